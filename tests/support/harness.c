#include "harness.h"

#include <string.h>

void expect(sqlite3 *db, const char *sql, int code, const char *text) {
    struct outcome got = query(db, sql);
    bool same = code == SQLITE_OK ? !strcmp(text, got.text) : !sqlite3_strglob(text, got.text);
    CHECK(got.code == code && same, "%s\n  expected %d: %s\n  got      %d: %s", sql, code, text,
          got.code, got.text);
}

sqlite3 *open_bare(const char *encoding) {
    sqlite3 *db = NULL;
    char pragma[64];
    snprintf(pragma, sizeof pragma, "PRAGMA encoding = '%s'", encoding);
    REQUIRE(sqlite3_open(":memory:", &db) == SQLITE_OK);
    REQUIRE(sqlite3_enable_load_extension(db, 1) == SQLITE_OK);
    EXPECT(db, pragma, "");
    return db;
}

sqlite3 *open_with_kmp(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_kmp_init(db, NULL, NULL) == SQLITE_OK);
    return db;
}

void close_database(sqlite3 *db) {
    REQUIRE(sqlite3_close(db) == SQLITE_OK);
}

sqlite3_stmt *prepare(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    CHECK(code == SQLITE_OK, "%s: %s", sql, sqlite3_errmsg(db));
    return statement;
}

static void append(struct outcome *outcome, const char *text) {
    size_t used = strlen(outcome->text);
    size_t room = sizeof outcome->text - used;
    REQUIRE((size_t)snprintf(outcome->text + used, room, used ? " %s" : "%s", text) < room);
}

static struct outcome last_error(sqlite3 *db) {
    struct outcome outcome = {0};
    append(&outcome, sqlite3_errmsg(db));
    outcome.code = sqlite3_errcode(db);
    return outcome;
}

struct outcome finish(sqlite3_stmt *statement) {
    sqlite3 *db = sqlite3_db_handle(statement);
    struct outcome outcome = {0};
    while (outcome.code == SQLITE_OK && sqlite3_step(statement) == SQLITE_ROW) {
        for (int column = 0; column < sqlite3_column_count(statement); column++) {
            const char *text = "NULL";
            if (sqlite3_column_type(statement, column) != SQLITE_NULL) {
                text = (const char *)sqlite3_column_text(statement, column);
            }
            if (!text) {
                outcome.code = SQLITE_NOMEM;
                break;
            }
            append(&outcome, text);
        }
    }
    return sqlite3_finalize(statement) == SQLITE_OK ? outcome : last_error(db);
}

struct outcome query(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    return code == SQLITE_OK ? finish(statement) : last_error(db);
}

static const sqlite3_api_routines *seen_api;

static int remember_api(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    (void)db;
    (void)error;
    seen_api = api;
    return SQLITE_OK;
}

const sqlite3_api_routines *host_api(void) {
    REQUIRE(sqlite3_auto_extension((void (*)(void))remember_api) == SQLITE_OK);
    close_database(open_bare("UTF-8"));
    sqlite3_reset_auto_extension();
    return seen_api;
}
