#include "second_connection.h"

#include "statements.h"

#ifdef __wasm__

/* In a browser, no file is an ordinary one. */
sqlite3 *open_second_connection(Call *call) {
    (void)call;
    return NULL;
}

#else

/* The name of the file's VFS if it is SQLite's own. Another may not expect a second reader. */
static const char *ordinary_vfs(sqlite3 *db, const char *schema) {
    sqlite3_vfs *vfs = NULL;
    int has_moved = 0;
    sqlite3_file_control(db, schema, SQLITE_FCNTL_VFS_POINTER, (void *)&vfs);
    sqlite3_file_control(db, schema, SQLITE_FCNTL_HAS_MOVED, &has_moved);
    return !has_moved && (!strcmp(vfs->zName, "unix") || !strcmp(vfs->zName, "win32")) ? vfs->zName
                                                                                       : NULL;
}

/*
 * Before 3.34, SQLite tells this only by refusing to begin a backup into a database that a
 * transaction has touched. The backup is abandoned before its first step, so nothing is copied.
 */
static bool is_untouched(const IndexTable *index) {
    int state = api_transaction_state(index->connection->api, index->db, index->schema);
    sqlite3 *empty = NULL;
    if (state == TRANSACTION_UNKNOWN &&
        sqlite3_open_v2(":memory:", &empty, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK) {
        sqlite3_backup *backup = sqlite3_backup_init(index->db, index->schema, empty, "main");
        state = backup ? TRANSACTION_NONE : state;
        sqlite3_backup_finish(backup);
    }
    sqlite3_close(empty);
    return state == TRANSACTION_NONE;
}

/* A second connection would wait in vain for one that keeps its lock, and needlessly for others if
 * the app's takes none. */
static bool shares_file(Call *call, const char *path) {
    Statement *mode = statement_take(call, "PRAGMA $schema.locking_mode");
    bool shares = statement_step(call, mode) && !strcmp(column_string(call, mode, 0), "normal");
    statement_release(mode);
    forget_refusal(call);
    return shares && !sqlite3_uri_boolean(path, "nolock", 0) &&
           !sqlite3_uri_boolean(path, "immutable", 0);
}

sqlite3 *open_second_connection(Call *call) {
    const IndexTable *index = called_index(call);
    sqlite3 *db = index->db, *second = NULL;
    const char *path = sqlite3_db_filename(db, index->schema);
    const char *vfs =
        !sqlite3_get_autocommit(db) && path && *path ? ordinary_vfs(db, index->schema) : NULL;
    if (!vfs || !shares_file(call, path) || !is_untouched(index) ||
        sqlite3_open_v2(path, &second, SQLITE_OPEN_READONLY | SQLITE_OPEN_PRIVATECACHE, vfs) !=
            SQLITE_OK) {
        sqlite3_close(second);
        return NULL;
    }
    sqlite3_db_config(second, SQLITE_DBCONFIG_ENABLE_VIEW, 0, (int *)NULL);
    sqlite3_drop_modules(second, NULL);
    for (int limit = SQLITE_LIMIT_LENGTH; limit <= SQLITE_LIMIT_WORKER_THREADS; limit++) {
        sqlite3_limit(second, limit, sqlite3_limit(db, limit, -1));
    }
    sqlite3_busy_timeout(second, (int)run_statement(call, "PRAGMA busy_timeout", 0));
    return second;
}

#endif
