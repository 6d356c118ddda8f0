/*
 * kmp as a WebAssembly side module. It calls SQLite directly, and index.js binds those calls to the
 * exports of @sqlite.org/sqlite-wasm. The routines that the package leaves out are supplied here.
 */
#define SQLITE_KMP_API __attribute__((visibility("default")))

#include "../../ext/sqlite_kmp.c"

#include "printf.c"

/* There is no environment to name a kernel, so the best is chosen. */
char *getenv(const char *name) {
    (void)name;
    return NULL;
}

/* The loader has checked that the host was built without UTF-16. */
int sqlite3_value_encoding(sqlite3_value *value) {
    (void)value;
    return SQLITE_UTF8;
}

/* A result lies in one of SQLite's allocations, and the size of each of those fits an int. */
void sqlite3_result_text64(sqlite3_context *context, const char *text, sqlite3_uint64 size,
                           void (*release)(void *), unsigned char encoding) {
    ASSERT(encoding == SQLITE_UTF8 && size <= INT32_MAX);
    sqlite3_result_text(context, text, (int)size, release);
}

void sqlite3_result_blob64(sqlite3_context *context, const void *bytes, sqlite3_uint64 size,
                           void (*release)(void *)) {
    ASSERT(size <= INT32_MAX);
    sqlite3_result_blob(context, bytes, (int)size, release);
}

int sqlite3_bind_value(sqlite3_stmt *statement, int place, const sqlite3_value *given) {
    sqlite3_value *value = (sqlite3_value *)given;
    int type = sqlite3_value_type(value);
    if (type != SQLITE_TEXT && type != SQLITE_BLOB) {
        return type == SQLITE_INTEGER
                   ? sqlite3_bind_int64(statement, place, sqlite3_value_int64(value))
               : type == SQLITE_FLOAT
                   ? sqlite3_bind_double(statement, place, sqlite3_value_double(value))
                   : sqlite3_bind_null(statement, place);
    }
    Bytes read;
    if (!value_bytes(value, type, &read)) {
        return SQLITE_NOMEM;
    }
    const char *bytes = (const char *)read.slice.bytes;
    int size = (int)read.slice.size;
    return type == SQLITE_TEXT ? sqlite3_bind_text(statement, place, bytes, size, SQLITE_TRANSIENT)
                               : sqlite3_bind_blob(statement, place, bytes, size, SQLITE_TRANSIENT);
}

void sqlite3_result_value(sqlite3_context *context, sqlite3_value *value) {
    int type = sqlite3_value_type(value);
    Bytes bytes;
    if (type == SQLITE_NULL) {
        sqlite3_result_null(context);
    } else if (type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, sqlite3_value_int64(value));
    } else if (type == SQLITE_FLOAT) {
        sqlite3_result_double(context, sqlite3_value_double(value));
    } else if (value_bytes(value, type, &bytes)) {
        result_bytes(context, bytes, SQLITE_TRANSIENT);
    } else {
        sqlite3_result_error_nomem(context);
    }
}

/* JavaScript cannot pass C's variable arguments, so the host offers forms with fixed ones. */
int host_vtab_config(sqlite3 *db, int operation, int argument);

int sqlite3_vtab_config(sqlite3 *db, int operation, ...) {
    ASSERT(operation == SQLITE_VTAB_INNOCUOUS);
    return host_vtab_config(db, operation, 0);
}

/* The host exports no log, and gives an app no way to read one. */
void sqlite3_log(int code, const char *format, ...) {
    (void)code, (void)format;
}
