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
    QUICK_UNDECIDED = -1,
};

typedef struct {
    const Kernel *kernel;
    Probes probes;
    size_t size; /* of the pattern: not 0, and it does not start with a continuation byte */
} Quick;

/* Probes the pattern's first bytes, for want of knowing better ones. */
static inline Quick quick_uncompiled(const Kernel *kernel, Slice pattern) {
    static const uint32_t in_order[MAX_PROBES] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                  11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                  22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    return (Quick){
        kernel, {pattern.bytes, in_order, smaller(pattern.size, MAX_PROBES)}, pattern.size};
}

/* The position of the first match, 0 for none, or QUICK_UNDECIDED. */
static inline int64_t quick_find(const Quick *quick, Slice text, bool is_text) {
    size_t end = excess(text.size + 1, quick->size), at = 0;
    uint64_t bits =
        quick->kernel->find_probes(&quick->probes, text.bytes, &at, smaller(end, QUICK_REACH));
    METER(steps, smaller(at + BLOCK_SIZE, end));
    if (!bits) {
        return end <= QUICK_REACH ? 0 : QUICK_UNDECIDED;
    }
    at += lowest_bit(bits);
    if (quick->size > MAX_PROBES &&
        memcmp(text.bytes + at, quick->probes.pattern, quick->size) != 0) {
        return QUICK_UNDECIDED;
    }
    return 1 + (int64_t)(is_text ? quick->kernel->count_starts(text.bytes + 1, at) : at);
}

/* The number of matches, or QUICK_UNDECIDED. */
static inline int64_t quick_count(const Quick *quick, Slice text) {
    size_t end = excess(text.size + 1, quick->size);
    if (end > QUICK_REACH) {
        return QUICK_UNDECIDED;
    }
    uint64_t count = quick->kernel->count_probes(&quick->probes, text.bytes, 0, end);
    return count == 0 || quick->size <= MAX_PROBES ? (int64_t)count : QUICK_UNDECIDED;
}

#endif
