/* kmp_query, which writes the queries that the tokenizer reads. */
#ifndef KMP_FTS5_QUERY_H
#define KMP_FTS5_QUERY_H

#include "../functions/functions.h"
#include "../functions/support/output.h"
#include "tokens/plan.h"

INTERNAL SqlFunction sql_query;

/* Writes a plan as an FTS5 query, in brackets. */
INTERNAL void append_plan(Output *output, const IndexPlan *plan);

#endif
