/* What the tests against SQLite's C API share: checks, connections and query results as text. */
#ifndef HARNESS_H
#define HARNESS_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define SQLITE_CORE 1 /* for the type of the table of routines, without the macros that use it */
#include "sqlite3ext.h"
#include "sqlite_kmp.h"

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define FAIL(...) (printf("%s:%d: ", __FILE__, __LINE__), printf(__VA_ARGS__), puts(""), exit(1))
#define CHECK(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))
#define REQUIRE(condition) CHECK(condition, "%s", #condition)
#define EXPECT(db, sql, rows) expect(db, sql, SQLITE_OK, rows)

/* Starts a query that reads n = 1, 2, ... from the table `up`. */
#define NUMBERS(last) "WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < " #last ") "

/* A result code, with the error message or else all the values, separated by spaces. */
struct outcome {
    int code;
    char text[4096];
};

/* For an error, `text` is a GLOB pattern. */
void expect(sqlite3 *db, const char *sql, int code, const char *text);

/* An in-memory database that may load extensions, without kmp. */
sqlite3 *open_bare(const char *encoding);
/* The same in UTF-8, with the static library's kmp. */
sqlite3 *open_with_kmp(void);
void close_database(sqlite3 *db);

sqlite3_stmt *prepare(sqlite3 *db, const char *sql);
/* Steps to the end and finalizes. */
struct outcome finish(sqlite3_stmt *statement);
struct outcome query(sqlite3 *db, const char *sql);

/* The table of routines that SQLite hands to extensions. */
const sqlite3_api_routines *host_api(void);

#endif
