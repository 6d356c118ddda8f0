/* Seeded searches, made so that matches, near misses and periods are all common. */
#ifndef TEST_GENERATE_H
#define TEST_GENERATE_H

#include "support.h"

struct shape {
    size_t shortest_text, longest_text; /* in bytes, roughly */
    size_t longest_term;                /* in letters */
    size_t fewest_terms, most_terms;    /* 0 for one pattern instead of a set */
    enum { EXACT, FOLDED, LOOSELY, EITHER } reading;
    size_t raw_letters; /* if above 0, the alphabet is so many byte values */
    size_t longest_gap; /* if above 0, runs of up to so many ignorable characters are common */
};

struct search random_search(const struct shape *shape);
/* Views of the text, some of them empty, that join to give it. */
struct values random_chunks(struct value text);
/* Every way to cut the text, numbered from 0. Past its first 10 bytes a text is left whole. */
size_t count_splits(struct value text);
struct values nth_split(struct value text, size_t n);

#endif
