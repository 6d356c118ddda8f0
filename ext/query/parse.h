/* The syntax of a query: exclusions, alternatives, stray punctuation and joints. */
#ifndef KMP_PARSE_H
#define KMP_PARSE_H

#include "query.h"

/* Fills in the terms of a query that has none yet, all but their patterns. */
INTERNAL Status parse_query(Query *query, Slice typed);

#endif
