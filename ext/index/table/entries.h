/*
 * What the index stores for one row: its tokens, under a number, and an entry with that number and
 * a digest of the texts that gave them. The number is the key itself if that is the rowid.
 */
#ifndef KMP_ENTRIES_H
#define KMP_ENTRIES_H

#include "statements.h"

/*
 * SQLite's versions write a REAL with different digits, so one is indexed as this character,
 * U+FDD0, and a search for what may be part of a number asks for its token too. Part of format 2.
 */
#define REAL_STAND_IN "\xEF\xB7\x90"
enum { REAL_STAND_IN_CODE = 0xFDD0 };

typedef struct {
    bool exists;
    int64_t number, digest;
    int64_t rowid; /* where the row was last seen, which is the quick way to it; 0 if it has none */
} Entry;

/* A row of the table, borrowed from a statement. */
typedef struct {
    int64_t rowid;
    sqlite3_value **key;
    sqlite3_value **texts; /* NULL if the row is gone */
} TableRow;

/* Rows of the table as `t`: the rowid, the key and the texts. */
#define SELECT_FIELDS "SELECT $rowid, {keys|, |t.$name}, {texts|, |t.$name} FROM "
#define SELECT_EVERY_ROW SELECT_FIELDS "$schema.$table AS t NOT INDEXED"
enum { ROWID_PLACE, FIRST_FIELD_PLACE };

/*
 * Any number of rows may share a key that has a NULL in it. They get no tokens, but one entry with
 * a negative number, and every search reads the rows of such entries.
 */
INTERNAL bool is_shared_key(const Call *call, sqlite3_value **key);

/* A statement, to be stepped and released, for the fields of the rows that have this key. */
INTERNAL Statement *take_rows_by_key(Call *call, sqlite3_value **key);

INTERNAL Entry find_entry(Call *call, sqlite3_value **key);

/* Looks up `row->key`, with room in `row->texts`. Returns the statement to release after. */
INTERNAL Statement *find_row(Call *call, TableRow *row);

/* Whether the row's tokens are those that the entry stands for. */
INTERNAL bool entry_fits(Call *call, Entry entry, TableRow row);

/*
 * Makes the index agree with a row. `former`, unless NULL, are the texts that it is thought to have
 * had: only with those can FTS5 take its tokens out.
 */
INTERNAL void index_row(Call *call, Entry entry, TableRow row, sqlite3_value **former);

/*
 * FTS5 holds new tokens in memory until the next statement begins. If it then fails to write them,
 * a recent one forgets them, and only that statement is undone. So the statement that made them has
 * them written as it ends, where a failure undoes the whole transaction.
 */
INTERNAL void flush_tokens(Call *call);

#endif
