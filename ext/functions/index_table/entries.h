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
} Entry;

INTERNAL Entry find_entry(Call *call, sqlite3_value **key);

/* Reads a row's texts from the table. Returns the statement that holds them, or NULL if none. */
INTERNAL Statement *find_row(Call *call, sqlite3_value **key, sqlite3_value **texts);

/* Whether the entry is that of a row with this key and these texts. */
INTERNAL bool entry_fits(Call *call, Entry entry, sqlite3_value **key, sqlite3_value **texts);

/*
 * Makes the index agree with a row. `texts` is NULL if the row is gone. `former`, unless NULL, are
 * the texts that it is thought to have had: only with those can FTS5 take its tokens out.
 */
INTERNAL void index_row(Call *call, Entry entry, sqlite3_value **key, sqlite3_value **texts,
                        sqlite3_value **former);

#endif
