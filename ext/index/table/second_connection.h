/*
 * A way to read a database without the app's connection seeing it.
 *
 * After BEGIN, a connection's first read fixes its view of the file until the transaction ends. If
 * it then writes while another connection does, SQLite cannot let it wait, and it fails at once
 * with "database is locked". An index must read what it has stored while `BEGIN; INSERT` is still
 * being prepared, so it reads that on a connection of its own.
 */
#ifndef KMP_SECOND_CONNECTION_H
#define KMP_SECOND_CONNECTION_H

#include "index_table.h"

/*
 * A read-only connection whose `main` is the index's schema, with the app's busy_timeout and
 * limits, to be closed at once. NULL unless the app's connection is in a transaction that has yet
 * to touch the schema, and that is an ordinary file which others may open.
 *
 * The app's authorizer, progress handler and interrupts do not reach it. So it must run nothing
 * that the file defines: it has no views and no virtual tables, and the caller reads no generated
 * column.
 */
INTERNAL sqlite3 *open_second_connection(Call *call);

/*
 * The second connection saw the file as it is, but the app's may know an older schema, whose
 * triggers name other columns. Returns SQLITE_SCHEMA if so, on which SQLite prepares its statement
 * again. SQLite checks its schema before it reports an unknown name, and fixes no view by that.
 */
static inline int confirm_schema(sqlite3 *db) {
    int code = sqlite3_exec(db, "SELECT kmp_meant_to_fail", NULL, NULL, NULL);
    return code == SQLITE_SCHEMA || code == SQLITE_NOMEM ? code : SQLITE_OK;
}

#endif
