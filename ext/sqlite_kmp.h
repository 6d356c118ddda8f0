/* kmp: literal substring search for SQLite. The C interface, for apps that link it in. */
#ifndef SQLITE_KMP_H
#define SQLITE_KMP_H

#include "sqlite3.h"

/* The build and every package read the version from this line. */
#define SQLITE_KMP_VERSION "0.5.0"

#ifndef SQLITE_KMP_API
#define SQLITE_KMP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Registers kmp's SQL functions on a connection. Call it with a null `api`, or hand it to
 * sqlite3_auto_extension(). Returns an SQLite result code. On failure, and unless `error` is null,
 * `*error` may receive a message, which the caller releases with sqlite3_free().
 */
SQLITE_KMP_API int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
