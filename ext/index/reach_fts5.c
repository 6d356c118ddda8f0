/* The way to FTS5's interface, which it gives out only through an SQL function. */
#include "index.h"

enum { FIRST_WHOSE_SELECT_READS_SCHEMA = 3048000 };

/* Runs `sql`, which calls fts5(?1). */
static int ask_for_fts5(sqlite3 *db, const char *sql, fts5_api **fts5) {
    sqlite3_stmt *statement = NULL;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    if (code == SQLITE_OK) {
        sqlite3_bind_pointer(statement, 1, fts5, "fts5_api_ptr", NULL);
        sqlite3_step(statement);
        code = sqlite3_finalize(statement);
    }
    return code;
}

/* Forgets any failure but for memory. */
static int forget_failure(sqlite3 *db, int code) {
    /* This clears the connection's error, on which sqlite3_open would fail after an automatic
     * extension had run. */
    sqlite3_exec(db, "", NULL, NULL, NULL);
    return code == SQLITE_NOMEM ? SQLITE_NOMEM : SQLITE_OK;
}

static int ask_through_select(sqlite3 *db, fts5_api **fts5) {
    return forget_failure(db, ask_for_fts5(db, "SELECT fts5(?1)", fts5));
}

static int note_flag(void *is_on, int count, char **values, char **names) {
    (void)count, (void)names;
    *(bool *)is_on = sqlite3_stricmp(values[0], "1") == 0; /* NULL if memory ran out */
    return 0;
}

/*
 * VACUUM INTO alone evaluates an expression without reading the schema. It then refuses a number as
 * the name of a file, before it does anything. The string is for whoever meets that in a log, since
 * a host may have comments switched off.
 */
static int ask_through_vacuum(sqlite3 *db, fts5_api **fts5) {
    bool is_in_transaction = !sqlite3_get_autocommit(db), defers_keys = false;
    if (sqlite3_exec(db, "PRAGMA defer_foreign_keys", note_flag, &defers_keys, NULL) ==
        SQLITE_NOMEM) {
        return SQLITE_NOMEM;
    }
    int code = ask_for_fts5(db, "VACUUM INTO fts5(?1) IS 'kmp: meant to fail'", fts5);
    if (is_in_transaction && sqlite3_get_autocommit(db)) {
        return code; /* else the app would go on, and each of its statements commit alone */
    }
    /*
     * A host built without VACUUM. After any other failure, a SELECT would read the file in vain.
     */
    if (sqlite3_strglob("*syntax error*", sqlite3_errmsg(db)) == 0) {
        return ask_through_select(db, fts5);
    }
    /* Outside a transaction, the failure counts as a rollback, which resets this. */
    if (defers_keys && code != SQLITE_NOMEM) {
        code = sqlite3_exec(db, "PRAGMA defer_foreign_keys = ON", NULL, NULL, NULL);
    }
    return forget_failure(db, code);
}

int find_fts5(const Connection *connection, fts5_api **fts5) {
    sqlite3 *db = connection->host.db;
    /* VACUUM counts as a write, so an interrupt in it would roll back whatever is under way. Then
     * the file is in use already, and there is nothing to spare. */
    return sqlite3_libversion_number() < FIRST_WHOSE_SELECT_READS_SCHEMA ||
                   api_transaction_state(connection->api, db, NULL) != TRANSACTION_NONE
               ? ask_through_select(db, fts5)
               : ask_through_vacuum(db, fts5);
}
