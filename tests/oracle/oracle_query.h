/* What a search box should find and mark, worked out naively from the reference. */
#ifndef TEST_ORACLE_QUERY_H
#define TEST_ORACLE_QUERY_H

#include "oracle.h"

enum { MOST_TYPED_TERMS = 32 };

struct typed_term {
    struct values spellings;
    unsigned options;
    bool is_excluded, is_alternative; /* to the term before */
    bool shuns_words;                 /* it does not match after a letter or a number */
};

struct typed {
    struct typed_term terms[MOST_TYPED_TERMS];
    size_t count, exclusions;
    struct typed_term whole; /* all that was typed; it has no spelling if nothing is excluded */
};

struct typed oracle_read_typed(struct value query);
void free_typed(struct typed *typed);

bool oracle_answers(const struct typed *typed, struct values texts);

/* The matches of a term that an excerpt marks. Release the items with free(). */
struct occurrences oracle_marked(const struct typed_term *term, struct value text);

/* Under `nocase noaccent loose`, with runs of spaces joined and none at the ends. */
struct value oracle_fold_typed(struct value text);

#endif
