#include "second_connection.h"

#include "sql_text.h"

#ifdef __wasm__

/* In a browser, no file is an ordinary one. */
sqlite3 *open_second_connection(Connection *connection, const char *schema) {
    (void)connection, (void)schema;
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
 * SQLite refuses to begin a backup into a database that a transaction has touched. Before 3.34 it
 * has no other way to tell. The backup is abandoned before its first step, so nothing is copied.
 */
static bool is_untouched(sqlite3 *db, const char *schema, sqlite3 *second) {
    sqlite3_backup *backup = sqlite3_backup_init(db, schema, second, "main");
    sqlite3_backup_finish(backup);
    return backup != NULL;
}

/* Its first row, to be finalized. On a failure the columns read as NULL. */
static sqlite3_stmt *run_pragma(sqlite3 *db, const char *sql) {
    sqlite3_stmt *pragma = NULL;
    sqlite3_prepare_v2(db, sql ? sql : "", -1, &pragma, NULL);
    if (pragma) {
        sqlite3_step(pragma);
    }
    return pragma;
}

/* Under `locking_mode = EXCLUSIVE`, a second connection would wait in vain for the first. */
static bool shares_file(Connection *connection, const char *schema) {
    char *sql = sql_with_name(connection, "PRAGMA ", schema, ".locking_mode");
    sqlite3_stmt *mode = run_pragma(connection->host.db, sql);
    bool shares = sqlite3_stricmp((const char *)sqlite3_column_text(mode, 0), "normal") == 0;
    sqlite3_finalize(mode);
    memory_free(sql);
    return shares;
}

sqlite3 *open_second_connection(Connection *connection, const char *schema) {
    sqlite3 *db = connection->host.db;
    const char *path = sqlite3_db_filename(db, schema);
    const char *vfs =
        !sqlite3_get_autocommit(db) && path && *path ? ordinary_vfs(db, schema) : NULL;
    sqlite3 *second = NULL;
    if (vfs && shares_file(connection, schema) &&
        sqlite3_open_v2(path, &second, SQLITE_OPEN_READONLY | SQLITE_OPEN_PRIVATECACHE, vfs) ==
            SQLITE_OK &&
        is_untouched(db, schema, second)) {
        sqlite3_stmt *timeout = run_pragma(db, "PRAGMA busy_timeout");
        sqlite3_busy_timeout(second, sqlite3_column_int(timeout, 0));
        sqlite3_finalize(timeout);
        return second;
    }
    sqlite3_close(second);
    return NULL;
}

#endif
