/* The FTS5 tokenizer `kmp`, and kmp_query, which writes the queries that it reads. */
#ifndef KMP_INDEX_FUNCTIONS_H
#define KMP_INDEX_FUNCTIONS_H

#include "../scan/kernel.h"
#include "functions.h"

INTERNAL SqlFunction sql_query;

/*
 * Gives FTS5 the tokenizer, if FTS5 can be reached, and fails only if memory runs out. FTS5 cannot
 * give it back, so nothing that may fail the load can come after this. `api` is attached already.
 */
INTERNAL int register_tokenizer(sqlite3 *db, const sqlite3_api_routines *api, const Kernel *kernel);

#endif
