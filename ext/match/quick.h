/*
 * Exact search with the probes alone, which needs no cursor and no compiled pattern. Most rows are
 * short, and either of those would cost more than searching them.
 */
#ifndef KMP_QUICK_H
#define KMP_QUICK_H

#include "filter.h"

enum {
    /* Past this much text, a compiled pattern and a cursor cost nothing to speak of. */
    QUICK_REACH = 4096,
    /* After this many false candidates of a long pattern, pi takes over to keep the time linear. */
    QUICK_MISSES = 4,
    QUICK_NONE = -1,
    QUICK_UNDECIDED = -2,
};

typedef struct {
    const Kernel *kernel;
    const Probes *probes; /* of a pattern whose first byte is no continuation byte */
} Quick;

/* Probes the pattern's first bytes, for want of knowing better ones. */
static inline Probes uncompiled_probes(Slice pattern) {
    static const uint32_t descending[MAX_PROBES + PROBE_PADDING] = {
        31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16,
        15, 14, 13, 12, 11, 10, 9,  8,  7,  6,  5,  4,  3,  2,  1,  0};
    size_t count = smaller(pattern.size, MAX_PROBES);
    return (Probes){pattern, descending + MAX_PROBES - count, count, false};
}

/* The offset of the first match, QUICK_NONE or QUICK_UNDECIDED. */
ALWAYS_INLINE ptrdiff_t quick_find(Quick quick, Slice text) {
    Slice pattern = quick.probes->pattern;
    size_t all = excess(text.size + 1, pattern.size), end = smaller(all, QUICK_REACH);
    for (size_t at = 0, misses = 0; misses < QUICK_MISSES; at++, misses++) {
        uint64_t bits = quick.kernel->find_probes(quick.probes, text.bytes, &at, end);
        METER(steps, bits ? at + BLOCK_SIZE : end);
        if (!bits) {
            return end == all ? QUICK_NONE : QUICK_UNDECIDED;
        }
        at += lowest_bit(bits);
        METER(steps, pattern.size);
        if (pattern.size <= MAX_PROBES ||
            memcmp(text.bytes + at, pattern.bytes, pattern.size) == 0) {
            return (ptrdiff_t)at;
        }
    }
    return QUICK_UNDECIDED;
}

/* The number of matches, or QUICK_UNDECIDED. */
ALWAYS_INLINE ptrdiff_t quick_count(Quick quick, Slice text) {
    Slice pattern = quick.probes->pattern;
    size_t end = excess(text.size + 1, pattern.size);
    if (end > QUICK_REACH) {
        return QUICK_UNDECIDED;
    }
    if (pattern.size > MAX_PROBES) {
        return quick_find(quick, text) == QUICK_NONE ? 0 : QUICK_UNDECIDED;
    }
    return (ptrdiff_t)quick.kernel->count_probes(quick.probes, text.bytes, 0, end);
}

#endif
