/* What to search for instead of a query that no row answers. suggestion.c has an example. */
#ifndef KMP_SUGGESTION_H
#define KMP_SUGGESTION_H

#include "query.h"

typedef struct Suggester Suggester;

/* Takes a reference to the query. Call suggester_free afterwards, whatever this returns. */
INTERNAL Status suggester_create(Query *query, Suggester **suggester);
INTERNAL void suggester_free(Suggester *suggester);

/* Fails only for want of memory, or if interrupted. */
INTERNAL Status suggester_add_row(Suggester *suggester, Row row);

/* A query that one of the rows answers; empty if one answers what was typed, or none comes near. */
INTERNAL Status suggester_result(Suggester *suggester, Slice *suggestion);

#endif
