#include "api.h"

/* Places in the table never change, so a build against older headers can find newer routines. */
enum {
    TXN_STATE_SLOT = 252,
    RHS_VALUE_SLOT = 257,
    VALUE_ENCODING_SLOT = 265,
    IS_INTERRUPTED_SLOT = 266,
};

#if SQLITE_VERSION_NUMBER >= 3041000
#define HAS_SLOT(routine, slot)                                                                    \
    (offsetof(sqlite3_api_routines, routine) == (slot) * sizeof(IsInterrupted))
_Static_assert(HAS_SLOT(txn_state, TXN_STATE_SLOT) && HAS_SLOT(vtab_rhs_value, RHS_VALUE_SLOT) &&
                   HAS_SLOT(is_interrupted, IS_INTERRUPTED_SLOT),
               "a routine has moved");
#undef HAS_SLOT
#endif

/* Copies a routine's address to `routine`, if the host is at least of `version`. */
static void fetch_routine(const sqlite3_api_routines *api, int version, size_t slot,
                          void *routine) {
    if (api && api->libversion_number() >= version) {
        memcpy(routine, (const char *)api + slot * sizeof(IsInterrupted), sizeof(IsInterrupted));
    }
}

#ifdef SQLITE_KMP_LOADABLE

/* Connections may load the module at once, and SQLite's mutexes lie behind the very pointer that
 * this guards. */
static volatile long api_lock;
static size_t api_users;

#ifdef __GNUC__
#define SWAP_API_LOCK(value) __atomic_exchange_n(&api_lock, value, __ATOMIC_ACQ_REL)
#else
#define SWAP_API_LOCK(value) _InterlockedExchange(&api_lock, value)
#endif

static void lock_api(void) {
    while (SWAP_API_LOCK(1)) {
    }
}

#endif

bool api_attach(const sqlite3_api_routines *api) {
#ifdef SQLITE_KMP_LOADABLE
    lock_api();
    if (api_users == 0) {
        sqlite3_api = api;
        api_value_encoding = NULL;
        fetch_routine(api, 3040000, VALUE_ENCODING_SLOT, &api_value_encoding);
    }
    bool attached = sqlite3_api == api;
    api_users += attached;
    (void)SWAP_API_LOCK(0);
    return attached;
#else
    (void)api;
    return true;
#endif
}

void api_detach(void) {
#ifdef SQLITE_KMP_LOADABLE
    lock_api();
    api_users--;
    (void)SWAP_API_LOCK(0);
#endif
}

IsInterrupted api_is_interrupted(const sqlite3_api_routines *api) {
    IsInterrupted routine = NULL;
#if SQLITE_VERSION_NUMBER >= 3041000 && !defined(SQLITE_KMP_LOADABLE)
    routine = sqlite3_is_interrupted;
#endif
    fetch_routine(api, 3041000, IS_INTERRUPTED_SLOT, &routine);
    return routine;
}

#ifndef SQLITE_KMP_OMIT_INDEX
int api_transaction_state(const sqlite3_api_routines *api, sqlite3 *db, const char *schema) {
#if SQLITE_VERSION_NUMBER >= 3034000 && !defined(SQLITE_KMP_LOADABLE)
    (void)api;
    return sqlite3_txn_state(db, schema);
#else
    int (*txn_state)(sqlite3 *, const char *) = NULL;
    fetch_routine(api, 3034000, TXN_STATE_SLOT, &txn_state);
    return txn_state ? txn_state(db, schema) : TRANSACTION_UNKNOWN;
#endif
}
#endif

int api_constraint_literal(const sqlite3_api_routines *api, sqlite3_index_info *info,
                           int constraint, sqlite3_value **literal) {
#if SQLITE_VERSION_NUMBER >= 3038000 && !defined(SQLITE_KMP_LOADABLE)
    (void)api;
    return sqlite3_vtab_rhs_value(info, constraint, literal);
#else
    int (*rhs_value)(sqlite3_index_info *, int, sqlite3_value **) = NULL;
    fetch_routine(api, 3038000, RHS_VALUE_SLOT, &rhs_value);
    return rhs_value ? rhs_value(info, constraint, literal) : SQLITE_NOTFOUND;
#endif
}
