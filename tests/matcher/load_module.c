/* Stands in for the static library, by loading the module that KMP_MODULE names. */
#include "../../ext/sqlite_kmp.h"

#include <stdlib.h>

int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    const char *module = getenv("KMP_MODULE");
    (void)api;
    sqlite3_enable_load_extension(db, 1);
    return module ? sqlite3_load_extension(db, module, NULL, error) : SQLITE_MISUSE;
}
