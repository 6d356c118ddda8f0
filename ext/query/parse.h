#ifndef KMP_PARSE_H
#define KMP_PARSE_H

#include "query.h"

/* Fills in the terms and clauses of a new query, from its `typed`. No pattern is compiled yet. */
INTERNAL Status parse_query(Query *query);

#endif
