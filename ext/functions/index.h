/* kmp_query, which writes the queries that the tokenizer reads. */
#ifndef KMP_INDEX_FUNCTIONS_H
#define KMP_INDEX_FUNCTIONS_H

#include "../index/plan.h"
#include "functions.h"
#include "support/output.h"

INTERNAL SqlFunction sql_query;

/* Writes a plan as an FTS5 query, in brackets. */
INTERNAL void append_plan(Output *output, const IndexPlan *plan);

#endif
