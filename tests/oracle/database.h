/* An in-memory database with kmp in it. Whatever goes wrong here fails the test. */
#ifndef TEST_DATABASE_H
#define TEST_DATABASE_H

#include "support.h"

#include <sqlite3.h>

/* Gives NULL, having said why, if the processor lacks the kernel that SQLITE_KMP_KERNEL names. */
sqlite3 *open_database(void);
void close_database(sqlite3 *db);
void execute(sqlite3 *db, const char *sql);
/* The statement, reset, and prepared only the first time. It belongs to the database. */
sqlite3_stmt *statement_for(sqlite3 *db, const char *sql);
/* These do nothing if the statement has no such parameter. The bytes are not copied. */
void bind_value(sqlite3_stmt *statement, const char *name, struct value value);
void bind_number(sqlite3_stmt *statement, const char *name, int64_t number);
struct value column_value(sqlite3_stmt *statement, int column);

#endif
