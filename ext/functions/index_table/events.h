/* The methods by which the index hears of writes and transactions. */
#ifndef KMP_EVENTS_H
#define KMP_EVENTS_H

#include "index_table.h"

INTERNAL int index_update(sqlite3_vtab *table, int argc, sqlite3_value **argv,
                          sqlite3_int64 *rowid);
INTERNAL int index_begin(sqlite3_vtab *table);
INTERNAL int index_sync(sqlite3_vtab *table);

/* Frees the copy of a row that a REPLACE might have displaced. */
INTERNAL void forget_replaced_texts(IndexTable *index);

#endif
