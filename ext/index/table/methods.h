/* The methods of the virtual table that are not in module.c. */
#ifndef KMP_INDEX_METHODS_H
#define KMP_INDEX_METHODS_H

#include "index_table.h"

/* planner.c passes these to xFilter, whose values are the arguments and then the key's parts. */
enum {
    SEARCH_HAS_PATTERN = 1 << INDEX_PATTERN,
    SEARCH_HAS_OPTIONS = 1 << INDEX_OPTIONS,
    SEARCH_HAS_KEY = 1 << 2,
    SEARCH_LACKS_ARGUMENT = 1 << 3, /* the query has one that cannot reach us */
};

INTERNAL int index_best_index(sqlite3_vtab *table, sqlite3_index_info *info);

/* search.c */
INTERNAL int index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened);
INTERNAL int index_close(sqlite3_vtab_cursor *base);
INTERNAL int index_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                          sqlite3_value **argv);
INTERNAL int index_next(sqlite3_vtab_cursor *base);
INTERNAL int index_eof(sqlite3_vtab_cursor *base);
INTERNAL int index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
INTERNAL int index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

/* events.c */
INTERNAL int index_update(sqlite3_vtab *table, int argc, sqlite3_value **argv,
                          sqlite3_int64 *rowid);
INTERNAL int index_savepoint(sqlite3_vtab *table, int savepoint);
INTERNAL int index_release(sqlite3_vtab *table, int savepoint);
INTERNAL int index_rollback_to(sqlite3_vtab *table, int savepoint);
INTERNAL int index_reset_transaction(sqlite3_vtab *table); /* xBegin and xCommit */
INTERNAL int index_rollback(sqlite3_vtab *table);
INTERNAL int index_sync(sqlite3_vtab *table);

/* Frees the copy of a row that a REPLACE might have deleted. */
INTERNAL void forget_replaced_texts(IndexTable *index);

#endif
