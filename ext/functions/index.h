/* kmp_query, which writes the queries that the tokenizer reads. */
#ifndef KMP_INDEX_FUNCTIONS_H
#define KMP_INDEX_FUNCTIONS_H

#include "functions.h"

INTERNAL SqlFunction sql_query;

#endif
