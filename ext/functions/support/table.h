/*
 * What the table-valued functions share. Each is an eponymous virtual table whose first hidden
 * columns are its arguments: SQLite turns f(a, b) into the constraints `first = a AND second = b`,
 * and adds them after those of the WHERE clause. A plan has bit i set if it passes argument i.
 *
 * An argument's column is declared BLOB, the one type that converts nothing in an IN list. A bare
 * HIDDEN would count as numeric.
 */
#ifndef KMP_TABLE_H
#define KMP_TABLE_H

#include "arguments.h"

enum {
    MAX_TABLE_ARGUMENTS = 3,
    PLAN_PATTERN_IS_COMPARED = 1 << MAX_TABLE_ARGUMENTS, /* see table_search */
    PLAN_FIRST_FREE_BIT = PLAN_PATTERN_IS_COMPARED << 1,
};

/* The arguments of a table that searches. */
enum { ARGUMENT_TEXT, ARGUMENT_PATTERN, ARGUMENT_OPTIONS };

/* How one table function differs from another. Its rows come in the order of its first column. */
typedef struct {
    const char *name;
    const char *schema, *first_column;
    const char *usage;                      /* its arguments, as the reference writes them */
    const char *roles[MAX_TABLE_ARGUMENTS]; /* what errors call them; only the last is optional */
    int first_argument, argument_count;     /* among its columns */
    double cost;                            /* of one scan, for the planner */
    int rows;                               /* likewise */
    size_t cursor_size, zeroed_size;        /* only so much of a new cursor starts as zeros */
} TableSignature;

/* An argument that outlives xFilter, whose own may be freed between two rows. */
typedef struct {
    int type;
    union {
        sqlite3_int64 integer;
        double real;
    };
    Slice slice;
} Argument;

/* Each table function's cursor begins with this. */
typedef struct {
    sqlite3_vtab_cursor base;
    Argument arguments[MAX_TABLE_ARGUMENTS];
    int argument_count;
    uint8_t *copies; /* of their bytes; one scan leaves it for the next to use */
    size_t capacity;
    uint64_t rowid_base; /* see table_rowid; 0 until that needs it */
} TableCursor;

/* The body of xConnect; and xDisconnect, xBestIndex, xOpen and xClose. */
INTERNAL int table_connect(sqlite3 *db, Connection *connection, const TableSignature *signature,
                           sqlite3_vtab **connected);
INTERNAL int table_disconnect(sqlite3_vtab *table);
INTERNAL int table_best_index(sqlite3_vtab *table, sqlite3_index_info *info);
INTERNAL int table_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened);
INTERNAL int table_close(sqlite3_vtab_cursor *cursor);

INTERNAL Connection *table_connection(const sqlite3_vtab *table);
INTERNAL Call table_call(const sqlite3_vtab_cursor *cursor);

/*
 * For xBestIndex: passes those of the `count` arguments that the query gives, and notes the index
 * of each one's constraint, or -1. Returns how many; or -1 if one is not known at this place in the
 * join, which makes the plan unusable.
 */
INTERNAL int table_plan_arguments(sqlite3_index_info *info, int first_column, int count,
                                  int *constraints);

/* For xFilter: fails the call unless the plan passes each argument that the table needs. */
INTERNAL bool table_has_arguments(Call *call, int plan);

/*
 * For the xFilter of a table of (text, pattern [, options]): reads those, and returns a reference
 * to the compiled pattern. NULL if the call has failed, or an argument is NULL.
 */
INTERNAL Pattern *table_search(Search *search, int plan, int argc, sqlite3_value **argv);

/* Copies the arguments, all but the bytes of the one at index `borrowed`, if there is one. */
INTERNAL Status table_keep_arguments(TableCursor *cursor, int argc, sqlite3_value **argv,
                                     int borrowed);

/*
 * For xColumn: gives an argument back as its hidden column. A kmp_set reads as NULL, like any
 * pointer value. It is an error to read an argument that was not passed.
 */
INTERNAL int table_result_argument(TableCursor *cursor, sqlite3_context *context, int column);

/* For xRowid: the key of the scan's row with this number. */
INTERNAL sqlite3_int64 table_rowid(TableCursor *cursor, sqlite3_int64 number);

#endif
