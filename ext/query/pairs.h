/* How often, in one text, a term stands right after the one that was typed before it. */
#ifndef KMP_PAIRS_H
#define KMP_PAIRS_H

#include "query.h"

/* A score counts so many hits in a text, in equal shares for the terms, and reads no further. */
enum { SHARED_HITS = 1024, LEAST_HITS_PER_TERM = 32 };

/* A hit that may be one of a pair. */
typedef struct {
    uint32_t start, end;
    double weight; /* positive */
} Place;

/* The places in one text: each term's together, and in order. */
typedef struct {
    Place items[MAX_QUERY_TERMS * LEAST_HITS_PER_TERM];
    size_t count;
    Span of_term[MAX_QUERY_TERMS]; /* a range of the items */
} Places;

_Static_assert(SHARED_HITS <= MAX_QUERY_TERMS * LEAST_HITS_PER_TERM, "every hit has a place");

/* Adds up the weights of the pairs that `term` makes with any of `leaders`. All must have a range.
 */
INTERNAL double pair_frequency(const Places *places, Slice text, size_t term, TermMask leaders);

#endif
