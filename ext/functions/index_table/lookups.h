/*
 * The FTS5 query that selects every row that may answer a search. It is for memory_free, and NULL
 * if that would be every row.
 */
#ifndef KMP_LOOKUPS_H
#define KMP_LOOKUPS_H

#include "../../query/query.h"
#include "index_table.h"

INTERNAL char *lookups_for_terms(Call *call, const Terms *terms, unsigned options);
INTERNAL char *lookups_for_query(Call *call, const Query *query);

#endif
