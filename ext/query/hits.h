/* The matches of a query's terms in one text, and how each fits: of one term, or of several. */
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

/* ---- One term ---- */

typedef struct {
    const Host *host;
    const QueryTerm *term;
    size_t index; /* of that in the query's terms */
    Cursor *cursor;
    Slice text;
    size_t judged_end;      /* of the latest match whose accents were judged... */
    bool has_typed_accents; /* ...and the verdict */
} TermHits;

/* STATUS_DRAINED if it is plain that there are none. Only after STATUS_OK, call term_hits_close. */
INTERNAL Status term_hits_open(TermHits *hits, Query *query, size_t index, Slice text);

/* STATUS_OK with a hit, STATUS_DRAINED or STATUS_INTERRUPTED. */
INTERNAL Status term_hits_next(TermHits *hits, Hit *hit);
INTERNAL void term_hits_close(TermHits *hits);

/* ---- Several terms, merged in order ---- */

typedef struct {
    TermMask opened;  /* the terms whose `readers` are open */
    TermMask waiting; /* those with a hit in `next` */
    Status status;    /* STATUS_OK, or the error that ended the hits */
    TermHits readers[MAX_QUERY_TERMS];
    Hit next[MAX_QUERY_TERMS];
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
 * Whether one of `terms` occurs in the row, with at least this fit. Like every question here, it
 * sets `status` if it fails, and answers no if that is an error already.
 */
INTERNAL bool has_hit(Query *query, TermMask terms, Fit least, Row row, Status *status);

#endif
