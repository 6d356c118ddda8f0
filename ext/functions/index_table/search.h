/* The methods of the index's cursor. */
#ifndef KMP_INDEX_SEARCH_H
#define KMP_INDEX_SEARCH_H

#include "index_table.h"

INTERNAL int index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened);
INTERNAL int index_close(sqlite3_vtab_cursor *base);
INTERNAL int index_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                          sqlite3_value **argv);
INTERNAL int index_next(sqlite3_vtab_cursor *base);
INTERNAL int index_eof(sqlite3_vtab_cursor *base);
INTERNAL int index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
INTERNAL int index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

#endif
