#include "database.h"

#include "../../ext/sqlite_kmp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Those of statement_for. SQLite's own list also has FTS5's, which are not ours to finalize. */
static struct {
    sqlite3_stmt **items;
    size_t count, capacity;
} prepared;

static void require(sqlite3 *db, int code) {
    if (code != SQLITE_OK) {
        fail(NULL, "SQLite says: %s", sqlite3_errmsg(db));
    }
}

sqlite3 *open_database(void) {
    sqlite3 *db = NULL;
    int code = sqlite3_open(":memory:", &db);
    require(db, code);
    const char *kernel = getenv("SQLITE_KMP_KERNEL");
    char *error = NULL;
    if (sqlite3_kmp_init(db, &error, NULL) != SQLITE_OK) {
        if (!kernel || strcmp(kernel, "portable") == 0 || !error || !strstr(error, kernel)) {
            fail(NULL, "kmp did not load: %s", error ? error : "no message");
        }
        printf("skipped: %s\n", error);
        sqlite3_free(error);
        close_database(db);
        return NULL;
    }
    sqlite3_stmt *in_use = statement_for(db, "SELECT kmp_kernel()");
    if (sqlite3_step(in_use) != SQLITE_ROW ||
        (kernel && *kernel && !same_bytes(column_value(in_use, 0), view_string(kernel)))) {
        fail(NULL, "kmp_kernel() does not name the kernel that was asked for");
    }
    sqlite3_reset(in_use);
    return db;
}

void close_database(sqlite3 *db) {
    for (size_t i = prepared.count; i-- > 0;) {
        if (sqlite3_db_handle(prepared.items[i]) == db) {
            sqlite3_finalize(prepared.items[i]);
            prepared.items[i] = prepared.items[--prepared.count];
        }
    }
    require(db, sqlite3_close(db));
}

void execute(sqlite3 *db, const char *sql) {
    require(db, sqlite3_exec(db, sql, NULL, NULL, NULL));
}

sqlite3_stmt *statement_for(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement = NULL;
    for (size_t i = 0; i < prepared.count && !statement; i++) {
        sqlite3_stmt *known = prepared.items[i];
        statement =
            sqlite3_db_handle(known) == db && !strcmp(sqlite3_sql(known), sql) ? known : NULL;
    }
    if (!statement) {
        require(db, sqlite3_prepare_v2(db, sql, -1, &statement, NULL));
        prepared.items = grown_array(prepared.items, &prepared.capacity, prepared.count + 1,
                                     sizeof(sqlite3_stmt *));
        prepared.items[prepared.count++] = statement;
    }
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return statement;
}

void bind_value(sqlite3_stmt *statement, const char *name, struct value value) {
    int index = sqlite3_bind_parameter_index(statement, name);
    const char *bytes = value.size ? (const char *)value.bytes : "";
    int size = (int)value.size;
    if (index > 0) {
        require(sqlite3_db_handle(statement),
                value.is_blob ? sqlite3_bind_blob(statement, index, bytes, size, SQLITE_STATIC)
                              : sqlite3_bind_text(statement, index, bytes, size, SQLITE_STATIC));
    }
}

void bind_number(sqlite3_stmt *statement, const char *name, int64_t number) {
    int index = sqlite3_bind_parameter_index(statement, name);
    if (index > 0) {
        require(sqlite3_db_handle(statement), sqlite3_bind_int64(statement, index, number));
    }
}

struct value column_value(sqlite3_stmt *statement, int column) {
    bool is_blob = sqlite3_column_type(statement, column) == SQLITE_BLOB;
    const void *bytes = sqlite3_column_blob(statement, column);
    return view(bytes, (size_t)sqlite3_column_bytes(statement, column), is_blob);
}
