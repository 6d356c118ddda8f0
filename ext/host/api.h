/* SQLite's interface: a table of routines for the loadable module, else linked directly. */
#ifndef KMP_API_H
#define KMP_API_H

#include "host.h"

#if !defined(SQLITE_KMP_LOADABLE) && !defined(SQLITE_CORE)
#define SQLITE_CORE 1
#endif

#include "sqlite3ext.h"

#ifdef SQLITE_KMP_LOADABLE
/* Set by api_attach. The macros of sqlite3ext.h expect this name. */
static const sqlite3_api_routines *sqlite3_api;
static int (*api_value_encoding)(sqlite3_value *value);
#endif

/* Whether the value, if it is TEXT, is held as UTF-8. A host before 3.40 cannot say so. */
static inline bool is_held_as_utf8(sqlite3_value *value) {
#if defined(SQLITE_KMP_LOADABLE)
    return api_value_encoding && api_value_encoding(value) == SQLITE_UTF8;
#elif SQLITE_VERSION_NUMBER >= 3040000
    return sqlite3_value_encoding(value) == SQLITE_UTF8;
#else
    return (void)value, false;
#endif
}

#define OLDEST_SQLITE 3031000

#if SQLITE_VERSION_NUMBER < OLDEST_SQLITE
#error "kmp needs the headers of SQLite 3.31 or later"
#endif

/* Starts a use of `api`. Fails while another copy of SQLite in this process is using the module. */
INTERNAL bool api_attach(const sqlite3_api_routines *api);
INTERNAL void api_detach(void);

/* The host's sqlite3_is_interrupted, or NULL if it has none. `api` is NULL in a direct call. */
INTERNAL IsInterrupted api_is_interrupted(const sqlite3_api_routines *api);

#ifndef SQLITE_KMP_OMIT_INDEX
enum { TRANSACTION_UNKNOWN = -1, TRANSACTION_NONE };

/* sqlite3_txn_state of a schema, or if that is NULL, of all. A host before 3.34 cannot tell. */
INTERNAL int api_transaction_state(const sqlite3_api_routines *api, sqlite3 *db,
                                   const char *schema);
#endif

/* sqlite3_vtab_rhs_value, which gives SQLITE_NOTFOUND unless the constraint is with a literal; as
 * does a host before 3.38. */
INTERNAL int api_constraint_literal(const sqlite3_api_routines *api, sqlite3_index_info *info,
                                    int constraint, sqlite3_value **literal);

#endif
