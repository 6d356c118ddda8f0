/* Declares a virtual table whose own tables exist already, which CREATE cannot do. */
#ifndef KMP_SCHEMA_ROW_H
#define KMP_SCHEMA_ROW_H

#include "connection.h"

/*
 * Writes the table's row of sqlite_master, as a dump does. DEFENSIVE is lifted for that one INSERT,
 * so `sql` must be our own, and the name free. The connection's next statement reads the schema
 * anew. So none may follow in an xCreate, where SQLite 3.31 would free the table that it is making.
 * Returns a result code.
 */
INTERNAL int insert_schema_row(Connection *connection, const char *schema, const char *name,
                               const char *sql);

#endif
