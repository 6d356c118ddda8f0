#include "schema_row.h"

#include "sql_text.h"

/* Returns the setting as it was. */
static int swap_setting(sqlite3 *db, int setting, int value) {
    int before = 0;
    sqlite3_db_config(db, setting, -1, &before);
    sqlite3_db_config(db, setting, value, (int *)NULL);
    return before;
}

static int insert_unguarded(sqlite3 *db, const char *insertion, const char *name, const char *sql) {
    int was_defensive = swap_setting(db, SQLITE_DBCONFIG_DEFENSIVE, 0);
    int was_writable = swap_setting(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1);
    sqlite3_stmt *insert = NULL;
    int code = sqlite3_prepare_v2(db, insertion, -1, &insert, NULL);
    if (code == SQLITE_OK &&
        (code = sqlite3_bind_text(insert, 1, name, -1, SQLITE_STATIC)) == SQLITE_OK &&
        (code = sqlite3_bind_text(insert, 2, sql, -1, SQLITE_STATIC)) == SQLITE_OK) {
        sqlite3_step(insert);
        code = sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    swap_setting(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, was_writable);
    swap_setting(db, SQLITE_DBCONFIG_DEFENSIVE, was_defensive);
    return code;
}

/* The file's own, which is read without comparing it with the connection's. -1 on a failure. */
static int64_t schema_version(sqlite3 *db, const char *pragma) {
    sqlite3_stmt *statement = NULL;
    sqlite3_prepare_v2(db, pragma, -1, &statement, NULL);
    int64_t version = statement && sqlite3_step(statement) == SQLITE_ROW
                          ? (uint32_t)sqlite3_column_int64(statement, 0)
                          : INT64_C(-1);
    sqlite3_finalize(statement);
    return version;
}

/*
 * A CREATE that fails leaves the connection's copy of the schema a version ahead of the file's, so
 * SQLite reads it again. No gentler way to that works on every host.
 *
 * If undoing that CREATE fails too, SQLite rolls back the whole transaction and frees the schema,
 * but reports only the first error. The file's version has then gone back.
 */
static int outdate_schema(sqlite3 *db, const char *failure, const char *pragma) {
    int64_t before = schema_version(db, pragma);
    int code = sqlite3_exec(db, failure, NULL, NULL, NULL);
    if (code != SQLITE_ERROR || sqlite3_strglob("no such module*", sqlite3_errmsg(db)) != 0) {
        return code; /* a table may have that very name */
    }
    return before >= 0 && before == schema_version(db, pragma) ? SQLITE_OK : SQLITE_ERROR;
}

int insert_schema_row(Connection *connection, const char *schema, const char *name,
                      const char *sql) {
    sqlite3 *db = connection->host.db;
    char *insertion = sql_with_name(connection, "INSERT INTO ", schema,
                                    ".sqlite_master VALUES ('table', ?1, ?1, 0, ?2)");
    char *failure = sql_with_name(connection, "CREATE VIRTUAL TABLE ", schema,
                                  ".\"kmp: meant to fail\" USING \"no module\"");
    char *pragma = sql_with_name(connection, "PRAGMA ", schema, ".schema_version");
    int code =
        insertion && failure && pragma ? insert_unguarded(db, insertion, name, sql) : SQLITE_NOMEM;
    if (code == SQLITE_OK) {
        code = outdate_schema(db, failure, pragma);
    }
    memory_free(insertion);
    memory_free(failure);
    memory_free(pragma);
    return code;
}
