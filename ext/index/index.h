/*
 * The index. Outside this folder only kmp.c knows of it, and not under SQLITE_KMP_OMIT_INDEX.
 *
 *   tokens/        the grams of a text, and the choice among them; it needs no SQLite
 *   tokenizer.c    gives those to FTS5, which reach_fts5.c finds
 *   fts5_query.c   asks FTS5 for them, as kmp_query does
 *   table/         the virtual table that keeps an FTS5 table current; start at index_table.h
 */
#ifndef KMP_INDEX_H
#define KMP_INDEX_H

#include "../functions/functions.h"
#include "../functions/support/output.h"
#include "tokens/plan.h"

INTERNAL SqlFunction sql_query;
INTERNAL const sqlite3_module *index_module(void);

/*
 * Gives FTS5 the tokenizer, if it lacks it and can be reached; find_fts5 says when that fails. FTS5
 * cannot give it back, so nothing that may fail the load can come after this. A load may not reach
 * FTS5, so whatever needs the tokenizer may call this again, also inside a statement.
 */
INTERNAL int ensure_tokenizer(Connection *loaded);

/*
 * Sets `*fts5`, which starts as NULL, if FTS5 can be reached. It is never the first to read the
 * file, which may be locked, or await its key or its encoding. It fails only if memory runs out, or
 * if an interrupt ends a transaction that the app has just begun.
 */
INTERNAL int find_fts5(const Connection *connection, fts5_api **fts5);

/* These write FTS5 queries: the word that asks for a token, and a whole plan in brackets. */
INTERNAL void append_lookup(Output *output, GramToken token);
INTERNAL void append_plan(Output *output, const IndexPlan *plan);

#endif
