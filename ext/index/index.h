/*
 * All that the rest of kmp sees of the index: kmp.c registers these, unless SQLITE_KMP_OMIT_INDEX.
 *
 *   tokens/        the grams of a text, and the choice among them; it needs no SQLite
 *   tokenizer.c    gives those to FTS5, which reach_fts5.c finds
 *   fts5_query.c   asks FTS5 for them, as kmp_query does
 *   table/         the virtual table that keeps an FTS5 table current; start at index_table.h
 */
#ifndef KMP_INDEX_H
#define KMP_INDEX_H

#include "../functions/functions.h"
#include "tokenizer.h"

INTERNAL SqlFunction sql_query;
INTERNAL const sqlite3_module *index_module(void);

#endif
