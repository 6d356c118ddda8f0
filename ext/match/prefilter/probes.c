/* The prefilter for one pattern that has one spelling: chooses which of its bytes to test. */
#include "prefilter.h"

#include "rarity.h"

/*
 * Where the longest repetition in the pattern breaks off, or 0 if none is worth a probe. Text that
 * goes on repeating fails there, which makes a search of it up to nine times as fast.
 */
static size_t period_break(Slice pattern, const uint32_t *pi) {
    size_t best = 0;
    uint32_t longest = 3;
    for (size_t q = 1; q < pattern.size; q++) {
        if (pi[q] > longest && pi[q + 1] <= pi[q]) {
            longest = pi[q];
            best = q;
        }
    }
    return best;
}

/* Moves the most telling offsets to the front: rare bytes that differ and are not neighbours. */
static void rank_probes(uint32_t *offsets, size_t count, const uint8_t *pattern, size_t must_lead) {
    unsigned worth[MAX_PROBES];
    for (size_t i = 0; i < count; i++) {
        worth[i] =
            must_lead && offsets[i] == must_lead ? 1 << 16 : 16 * rarity_of(pattern[offsets[i]]);
    }
    for (size_t rank = 0; rank < smaller(count, WIDE_PROBES); rank++) {
        size_t best = rank;
        for (size_t i = rank + 1; i < count; i++) {
            best = worth[i] > worth[best] ? i : best;
        }
        uint32_t chosen = offsets[best];
        offsets[best] = offsets[rank];
        worth[best] = worth[rank];
        offsets[rank] = chosen;
        for (size_t i = rank + 1; i < count; i++) {
            if (pattern[offsets[i]] == pattern[chosen]) {
                worth[i] -= worth[i] / 2;
            }
            if (offsets[i] + 1 == chosen || offsets[i] == chosen + 1) {
                worth[i] -= worth[i] / 4;
            }
        }
    }
}

/* Whether the first `count` bytes take at most four values, as those of DNA do. */
static bool has_small_alphabet(Slice pattern, size_t count) {
    size_t values = 0;
    for (size_t i = 0; i < count; i++) {
        values += !memchr(pattern.bytes, pattern.bytes[i], i);
    }
    return count > NARROW_PROBES && values <= 4;
}

void prefilter_by_probes(Prefilter *prefilter, Slice pattern, const uint32_t *pi) {
    ASSERT(pattern.size > 0);
    size_t count = smaller(pattern.size, MAX_PROBES);
    size_t broken = pi ? period_break(pattern, pi) : 0;
    for (size_t i = 0; i < count; i++) {
        prefilter->offsets[i] = (uint32_t)i;
    }
    prefilter->offsets[count - 1] =
        (uint32_t)(broken >= count - 1 && broken ? broken : pattern.size - 1);
    rank_probes(prefilter->offsets, count, pattern.bytes, broken);
    prefilter->kind = PREFILTER_PROBES;
    prefilter->reach = pattern.size;
    prefilter->probes =
        (Probes){pattern, prefilter->offsets, count, has_small_alphabet(pattern, count)};
}
