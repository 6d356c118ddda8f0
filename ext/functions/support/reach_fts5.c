#include "reach_fts5.h"

/* Runs `sql`, which calls fts5(?1). Any failure but for memory just leaves `fts5` NULL. */
static int ask_for_fts5(sqlite3 *db, const char *sql, fts5_api **fts5) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    if (code == SQLITE_OK) {
        sqlite3_bind_pointer(statement, 1, fts5, "fts5_api_ptr", NULL);
        sqlite3_step(statement);
        code = sqlite3_finalize(statement);
    }
    /* This clears the connection's error, on which sqlite3_open would fail after an automatic
     * extension had run. */
    sqlite3_exec(db, "", NULL, NULL, NULL);
    return code == SQLITE_NOMEM ? SQLITE_NOMEM : SQLITE_OK;
}

/*
 * FTS5 gives out its interface only through an SQL function, and a load must not read the file,
 * which may be locked or await its key. But in newer hosts every SELECT reads the schema. VACUUM
 * INTO alone evaluates an expression without that; it then refuses a number as the name of a file,
 * before it does anything. A transaction is spared it, as an interrupt would roll that back.
 */
int find_fts5(sqlite3 *db, fts5_api **fts5) {
    enum { LAST_WITH_HARMLESS_SELECT = 3046001 };
    int code = SQLITE_OK;
    if (sqlite3_libversion_number() > LAST_WITH_HARMLESS_SELECT && sqlite3_get_autocommit(db)) {
        code = ask_for_fts5(db, "VACUUM INTO fts5(?1) IS NULL /* kmp: meant to fail */", fts5);
    }
    return code != SQLITE_OK || *fts5 ? code : ask_for_fts5(db, "SELECT fts5(?1)", fts5);
}
