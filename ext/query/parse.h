#ifndef KMP_PARSE_H
#define KMP_PARSE_H

#include "query.h"

/* Fills in a new query, which has its `typed` and its `whole`. No pattern is compiled yet. */
INTERNAL Status parse_query(Query *query);

#endif
