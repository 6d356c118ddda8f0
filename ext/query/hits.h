/* The matches of several of a query's terms in one text, merged in order, and how each fits. */
#ifndef KMP_HITS_H
#define KMP_HITS_H

#include "query.h"

/*
 * How a match lies in its word, from worst to best. A *part* of a word ends at `_`, before a
 * capital that follows a small letter, and where letters meet digits. For the term `name`:
 */
typedef enum {
    FIT_INSIDE, /* rename, renamed */
    FIT_START,  /* names, user_names */
    FIT_PART,   /* UserName, name_2 */
    FIT_WORD,   /* Name */
} Fit;

typedef struct {
    Span span;
    size_t term; /* index in the query's terms */
    Fit fit;
    bool has_typed_accents; /* and no others */
} Hit;

typedef struct {
    Query *query;
    Slice text;
    TermMask opened,
        waiting;   /* the terms whose cursors are open, and those with a match in `next` */
    Status status; /* STATUS_OK, or the error that ended the hits */
    Match next[MAX_QUERY_TERMS];
    struct {
        size_t judged_end;
        bool are_as_typed;
    } accents[MAX_QUERY_TERMS]; /* of each term's latest match */
} Hits;

/* Starts on the matches of `terms` from the byte at `from` on. Call hits_close afterwards. */
INTERNAL void hits_open(Hits *hits, Query *query, TermMask terms, Slice text, size_t from);

/* Gives the hits by their start; of two that start together, the later term's first. */
INTERNAL bool hits_next(Hits *hits, Hit *hit);

/* Gives no more hits of these terms. */
static inline void hits_drop(Hits *hits, TermMask terms) {
    hits->waiting &= ~terms;
}

/* STATUS_OK, or the error that ended the hits early. */
INTERNAL Status hits_close(Hits *hits);

/*
 * STATUS_OK if one of `terms` occurs in one of the texts, STATUS_DRAINED if none does, or an error.
 */
INTERNAL Status find_any_hit(Query *query, TermMask terms, const Slice *texts, size_t count);

/* Whether the text's fold under a loose `mode` is `key`. Stops at the first difference. */
INTERNAL Status folds_to(const Host *host, unsigned mode, Slice text, Slice key, bool *is_equal);

#endif
