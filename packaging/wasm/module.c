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

/* JavaScript cannot pass C's variable arguments, so the host offers a form with fixed ones. */
int host_vtab_config(sqlite3 *db, int operation, int argument);

int sqlite3_vtab_config(sqlite3 *db, int operation, ...) {
    ASSERT(operation == SQLITE_VTAB_INNOCUOUS);
    return host_vtab_config(db, operation, 0);
}
