/* Writes the queries that the tokenizer reads, for kmp_query and for the table. */
#ifndef KMP_FTS5_QUERY_H
#define KMP_FTS5_QUERY_H

#include "../functions/support/output.h"
#include "tokens/plan.h"

/* Writes a plan as an FTS5 query, in brackets. */
INTERNAL void append_plan(Output *output, const IndexPlan *plan);

#endif
