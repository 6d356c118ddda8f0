/* What to search for instead of a query that no row answers. suggestion.c has an example. */
#ifndef KMP_SUGGESTION_H
#define KMP_SUGGESTION_H

#include "query.h"

typedef struct Suggester Suggester;

/* Takes a reference to the query. Call suggester_free afterwards, whatever this returns. */
INTERNAL Status suggester_create(Query *query, Suggester **suggester);
INTERNAL void suggester_free(Suggester *suggester);

/* An empty text stands for NULL. Fails only for want of memory, or if interrupted. */
INTERNAL Status suggester_add_row(Suggester *suggester, const Slice *texts, size_t count);

/* A query that one of the rows answers; NULL if one answers what was typed, or none comes near. */
INTERNAL const Query *suggester_result(const Suggester *suggester);

#endif
