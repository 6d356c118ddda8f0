/*
 * Exact search with the probes alone, which needs no cursor and no compiled pattern. Most rows are
 * short, and either of those would cost more than searching them: without this, kmp_find would be
 * slower there than instr.
 */
#ifndef KMP_ONE_SHOT_H
#define KMP_ONE_SHOT_H

#include "../pattern.h"

enum {
    /* Past this much text, a compiled pattern and a cursor cost nothing to speak of. */
    ONE_SHOT_REACH = 4096,
    /* After this many false candidates of a long pattern, pi takes over to keep the time linear. */
    ONE_SHOT_MISSES = 4,
    ONE_SHOT_NONE = -1,
    ONE_SHOT_UNDECIDED = -2,
};

typedef struct {
    const Kernel *kernel;
    const Probes *probes; /* of a pattern whose first byte is no continuation byte */
} OneShot;

/* Makes a one-shot search of a compiled pattern, if it is one term with one spelling. */
ALWAYS_INLINE bool one_shot_for(const Pattern *pattern, OneShot *search) {
    *search = (OneShot){pattern_kernel(pattern), pattern_probes(pattern)};
    return search->probes && has_only_options(pattern_options(pattern), FOLD_OPTIONS);
}

/* Probes the pattern's first bytes, for want of knowing better ones. */
static inline Probes uncompiled_probes(Slice pattern) {
    static const uint32_t descending[MAX_PROBES + PROBE_PADDING] = {
        31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16,
        15, 14, 13, 12, 11, 10, 9,  8,  7,  6,  5,  4,  3,  2,  1,  0};
    size_t count = smaller(pattern.size, MAX_PROBES);
    return (Probes){pattern, descending + MAX_PROBES - count, count, false};
}

/* The offset of the first match, ONE_SHOT_NONE or ONE_SHOT_UNDECIDED. */
ALWAYS_INLINE ptrdiff_t one_shot_find(OneShot search, Slice text) {
    Slice pattern = search.probes->pattern;
    METER_PATH(PATH_ONE_SHOT);
    size_t all = excess(text.size + 1, pattern.size), end = smaller(all, ONE_SHOT_REACH);
    for (size_t at = 0, misses = 0; misses < ONE_SHOT_MISSES; at++, misses++) {
        uint64_t bits = search.kernel->find_probes(search.probes, text.bytes, &at, end);
        METER(steps, bits ? at + BLOCK_SIZE : end);
        if (!bits) {
            return end == all ? ONE_SHOT_NONE : ONE_SHOT_UNDECIDED;
        }
        at += lowest_bit(bits);
        METER(steps, pattern.size);
        if (pattern.size <= MAX_PROBES ||
            memcmp(text.bytes + at, pattern.bytes, pattern.size) == 0) {
            return (ptrdiff_t)at;
        }
    }
    return ONE_SHOT_UNDECIDED;
}

/* The number of matches, or ONE_SHOT_UNDECIDED. */
ALWAYS_INLINE ptrdiff_t one_shot_count(OneShot search, Slice text) {
    Slice pattern = search.probes->pattern;
    size_t end = excess(text.size + 1, pattern.size);
    if (end > ONE_SHOT_REACH) {
        return ONE_SHOT_UNDECIDED;
    }
    if (pattern.size > MAX_PROBES) {
        return one_shot_find(search, text) == ONE_SHOT_NONE ? 0 : ONE_SHOT_UNDECIDED;
    }
    METER_PATH(PATH_ONE_SHOT);
    return (ptrdiff_t)search.kernel->count_probes(search.probes, text.bytes, 0, end);
}

/* A walk over all the matches in a short text. Without it, an early part takes a fifth longer. */
typedef struct {
    OneShot search;
    const uint8_t *text;
    size_t from, end; /* where the next match may start */
    size_t block;     /* the latest that had matches... */
    uint64_t bits;    /* ...and a bit for each that is left */
} OneShotWalk;

/* Returns whether the probes alone settle this pattern in this text. */
ALWAYS_INLINE bool one_shot_start(OneShotWalk *walk, const Pattern *pattern, Slice text,
                                  size_t from) {
    if (text.size > ONE_SHOT_REACH || !one_shot_for(pattern, &walk->search) ||
        walk->search.probes->pattern.size > MAX_PROBES) {
        return false;
    }
    METER_PATH(PATH_ONE_SHOT_WALK);
    walk->text = text.bytes;
    walk->from = from;
    walk->end = excess(text.size + 1, walk->search.probes->pattern.size);
    walk->bits = 0;
    return true;
}

ALWAYS_INLINE bool one_shot_next(OneShotWalk *walk, bool may_overlap, Span *match) {
    const Probes *probes = walk->search.probes;
    if (!walk->bits) {
        walk->block = walk->from;
        walk->bits = walk->search.kernel->find_probes(probes, walk->text, &walk->block, walk->end);
        if (!walk->bits) {
            return false;
        }
    }
    size_t start = walk->block + lowest_bit(walk->bits), size = probes->pattern.size;
    size_t step = may_overlap ? 1 : size;
    *match = (Span){start, start + size};
    walk->from = start + step;
    walk->bits &= ~(low_bits(step) << lowest_bit(walk->bits));
    return true;
}

#endif
