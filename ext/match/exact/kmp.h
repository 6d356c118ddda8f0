/* The engine for one pattern that is compared byte for byte. */
#ifndef KMP_KMP_H
#define KMP_KMP_H

#include "../haystack.h"

enum { LEARNT_PROBES = 2 };

/* The pattern lies at the haystack's `at`. Only STRATEGY_KMP needs the rest. */
typedef struct {
    Haystack haystack;
    size_t matched; /* this many bytes from `at` on equal the pattern's */
    size_t lessons; /* how many mismatches have become probes */
    uint32_t offsets[LEARNT_PROBES + MAX_PROBES + PROBE_PADDING]; /* the probes, with those */
    size_t block, block_end; /* the latest block with candidates... */
    uint64_t bits;           /* ...and a bit for each of them */
} KmpSearch;

INTERNAL void kmp_open(KmpSearch *search);
/* Takes up the haystack's new text, and returns how far `at` can go in it. */
INTERNAL size_t kmp_feed(KmpSearch *search);
/* Stops at the next match, or else returns false at the chunk's end. */
INTERNAL bool kmp_next(KmpSearch *search, Match *match);
/* Counts the matches up to the chunk's end. */
INTERNAL uint64_t kmp_count_chunk(KmpSearch *search);

#endif
