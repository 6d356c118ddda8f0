/* Chooses the parts of a text to show for a query, and the matches to mark in them. */
#ifndef KMP_PASSAGES_H
#define KMP_PASSAGES_H

#include "hits.h"

enum { MAX_PASSAGES = 3 };

typedef struct {
    TermMask found;              /* the terms to mark that occur in the text... */
    TermMask start_words;        /* ...and those of them that do at the start of a word */
    size_t count;                /* at least 1 */
    Span passages[MAX_PASSAGES]; /* in order, with text left out between any two */
} Excerpt;

/* Chooses at most `size` characters. Fails only for want of memory, or if interrupted. */
INTERNAL Status choose_excerpt(Query *query, Slice text, uint64_t size, Excerpt *excerpt);

/* A match inside a word is marked only for want of a better one. */
static inline bool is_marked(const Excerpt *excerpt, Hit hit) {
    return hit.fit != FIT_INSIDE || !(excerpt->start_words >> hit.term & 1);
}

#endif
