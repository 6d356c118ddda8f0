/* Declares a virtual table whose own tables exist already, which CREATE cannot do. */
#ifndef KMP_SCHEMA_ROW_H
#define KMP_SCHEMA_ROW_H

#include "../../functions/support/connection.h"

/*
 * Writes the table's row of sqlite_master, as a dump does. DEFENSIVE is lifted for that one INSERT,
 * so `sql` must be our own, and the name free. Returns a result code.
 *
 * The connection's next statement reads the schema anew. It must come after xCreate has returned,
 * or SQLite 3.31 frees the table that it is making. And it must come before the commit, or another
 * connection's change of schema could make the stale copy look current.
 */
INTERNAL int insert_schema_row(Connection *connection, const char *schema, const char *name,
                               const char *sql);

#endif
