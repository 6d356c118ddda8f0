/*
 * What the table-valued functions share. Each is an eponymous virtual table whose first hidden
 * columns are its arguments: SQLite turns f(a, b) into the constraints `first = a AND second = b`,
 * and adds them after those of the WHERE clause. A plan has bit i set if it passes argument i.
 */
#ifndef KMP_TABLE_H
#define KMP_TABLE_H

#include "call.h"

enum { MAX_TABLE_ARGUMENTS = 3 };

/* The bodies of xConnect, xDisconnect and xOpen. A cursor's first `zeroed` bytes start as zeros. */
INTERNAL int table_connect(sqlite3 *db, Connection *connection, const char *name,
                           const char *schema, sqlite3_vtab **connected);
INTERNAL int table_disconnect(sqlite3_vtab *table);
INTERNAL int table_open(size_t size, size_t zeroed, sqlite3_vtab_cursor **opened);

INTERNAL Connection *table_connection(const sqlite3_vtab *table);
INTERNAL Call table_call(const sqlite3_vtab_cursor *cursor);

/*
 * For xBestIndex: passes those of the `count` arguments that the query gives, and notes the index
 * of each one's constraint, or -1. Returns how many; or -1 if one is not known at this place in the
 * join, which makes the plan unusable.
 */
INTERNAL int table_plan_arguments(sqlite3_index_info *info, int first_column, int count,
                                  int *constraints);

/* Tells the planner that rows come in ascending order of `column`. */
INTERNAL void table_plan_order(sqlite3_index_info *info, int column);

/* An argument that outlives xFilter, whose own may be freed between two rows. */
typedef struct {
    int type;
    union {
        sqlite3_int64 integer;
        double real;
    };
    Slice slice;
} Argument;

/* Starts zeroed; the owner frees `copies`, which one scan leaves for the next to use. */
typedef struct {
    Argument items[MAX_TABLE_ARGUMENTS];
    uint8_t *copies;
    size_t capacity;
} Arguments;

/* Copies the arguments, all but the bytes of the one at index `borrowed`, if there is one. */
INTERNAL Status arguments_keep(Arguments *kept, int argc, sqlite3_value **argv, int borrowed);

/* Gives an argument back as its hidden column. A kmp_set reads as NULL, like any pointer value. */
INTERNAL void result_argument(sqlite3_context *context, const Argument *argument);

#endif
