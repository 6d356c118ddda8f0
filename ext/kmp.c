/* The entry point: checks the host, chooses a kernel and registers the SQL functions. */
#include "functions/functions.h"
#include "functions/support/connection.h"
#include "sqlite_kmp.h"

#ifndef SQLITE_KMP_OMIT_INDEX
#include "index/index.h"
#endif

#include <stdlib.h>

enum {
    SAFE_AND_STABLE = SQLITE_UTF8 | SQLITE_INNOCUOUS | SQLITE_DETERMINISTIC,
    SAFE = SQLITE_UTF8 | SQLITE_INNOCUOUS,
    ANY_NUMBER = -1, /* of arguments */
};

static const struct {
    const char *name;
    int fewest_arguments, most_arguments;
    int flags;
    SqlFunction *call; /* an aggregate's step */
    SqlFinal *final;
} sql_functions[] = {
    {"kmp_find", 2, 5, SAFE_AND_STABLE, sql_find, NULL},
    {"kmp_count", 2, 3, SAFE_AND_STABLE, sql_count, NULL},
    {"kmp_part", 3, 5, SAFE_AND_STABLE, sql_part, NULL},
    {"kmp_highlight", 4, 5, SAFE_AND_STABLE, sql_highlight, NULL},
    {"kmp_snippet", 6, 7, SAFE_AND_STABLE, sql_snippet, NULL},
    {"kmp_replace", 3, 4, SAFE_AND_STABLE, sql_replace, NULL},
    {"kmp_replace_each", 2, 3, SAFE_AND_STABLE, sql_replace_each, NULL},
    {"kmp_redact", 3, 4, SAFE_AND_STABLE, sql_redact, NULL},
    {"kmp_set", 1, 1, SAFE_AND_STABLE, sql_set_step, sql_set_final},
    {"kmp_set", 2, 2, SAFE_AND_STABLE, sql_set_step, sql_map_final},
    {"kmp_group_find", 2, 3, SAFE_AND_STABLE, sql_group_find_step, sql_group_final},
    {"kmp_group_count", 2, 3, SAFE_AND_STABLE, sql_group_count_step, sql_group_final},
    {"kmp_group_positions", 2, 3, SAFE_AND_STABLE, sql_group_positions_step, sql_group_final},
    {"kmp_score", ANY_NUMBER, ANY_NUMBER, SAFE, sql_score, NULL},
    {"kmp_excerpt", 2, 6, SAFE, sql_excerpt, NULL},
    {"kmp_suggest", ANY_NUMBER, ANY_NUMBER, SAFE, sql_suggest_step, sql_suggest_final},
    {"kmp_terms", 1, 1, SAFE_AND_STABLE, sql_terms, NULL},
    {"kmp_pi", 1, 1, SAFE_AND_STABLE, sql_pi, NULL},
    {"kmp_version", 0, 0, SAFE, sql_version, NULL},
    {"kmp_kernel", 0, 0, SAFE, sql_kernel, NULL},
#ifndef SQLITE_KMP_OMIT_INDEX
    {"kmp_query", 1, 2, SAFE_AND_STABLE, sql_query, NULL},
#endif
};

static const struct {
    const char *name;
    const sqlite3_module *(*module)(void);
} sql_tables[] = {
    {"kmp_matches", matches_module},
    {"kmp_split", split_module},
    {"kmp_lines", lines_module},
#ifndef SQLITE_KMP_OMIT_INDEX
    {"kmp", index_module},
#endif
};

/*
 * Each registration holds the Connection, and SQLite lets go of it even if the registration fails.
 */
static int register_all(sqlite3 *db, Connection *connection) {
    for (size_t i = 0; i < COUNT_OF(sql_functions); i++) {
        SqlFunction *call = sql_functions[i].call;
        SqlFinal *final = sql_functions[i].final;
        for (int argc = sql_functions[i].fewest_arguments; argc <= sql_functions[i].most_arguments;
             argc++) {
            connection->references++;
            int code = sqlite3_create_function_v2(
                db, sql_functions[i].name, argc, sql_functions[i].flags, connection,
                final ? NULL : call, final ? call : NULL, final, connection_release);
            if (code != SQLITE_OK) {
                return code;
            }
        }
    }
    int code = SQLITE_OK;
    for (size_t i = 0; code == SQLITE_OK && i < COUNT_OF(sql_tables); i++) {
        connection->references++;
        code = sqlite3_create_module_v2(db, sql_tables[i].name, sql_tables[i].module(), connection,
                                        connection_release);
    }
#ifndef SQLITE_KMP_OMIT_INDEX
    code = code == SQLITE_OK ? ensure_tokenizer(connection) : code;
#endif
    for (size_t i = 0; code != SQLITE_OK && i < COUNT_OF(sql_tables); i++) {
        sqlite3_create_module_v2(db, sql_tables[i].name, NULL, NULL, NULL);
    }
    return code;
}

/* Removes any functions with our names. SQLITE_BUSY if a running statement keeps one in place. */
static int unregister_all(sqlite3 *db) {
    bool is_busy = false;
    for (size_t i = 0; i < COUNT_OF(sql_functions); i++) {
        for (int argc = sql_functions[i].fewest_arguments; argc <= sql_functions[i].most_arguments;
             argc++) {
            is_busy |= sqlite3_create_function_v2(db, sql_functions[i].name, argc, SQLITE_UTF8,
                                                  NULL, NULL, NULL, NULL, NULL) == SQLITE_BUSY;
        }
    }
    return is_busy ? SQLITE_BUSY : SQLITE_OK;
}

/* Hands `message`, from sqlite3_mprintf, to the caller, and returns the code for it. */
static int refuse_load(char **error, char *message) {
    int code = message ? SQLITE_ERROR : SQLITE_NOMEM;
    if (error) {
        *error = message;
    } else {
        sqlite3_free(message);
    }
    return code;
}

/* The best kernel, or the one that the environment names. */
static int choose_kernel(const Kernel **chosen, char **error) {
    const Kernel *kernels[MAX_KERNELS];
    size_t count = list_kernels(kernels);
    const char *wanted = getenv("SQLITE_KMP_KERNEL");
    char names[64] = "";
    while (count-- > 0) {
        *chosen = kernels[count];
        if (!wanted || !*wanted || sqlite3_stricmp(wanted, (*chosen)->name) == 0) {
            return SQLITE_OK;
        }
        size_t used = strlen(names);
        sqlite3_snprintf((int)(sizeof names - used), names + used, "%s%s", (*chosen)->name,
                         count ? ", " : "");
    }
    return refuse_load(error,
                       sqlite3_mprintf("kmp: SQLITE_KMP_KERNEL names no kernel that this "
                                       "processor has (got '%.40s'); unset it or use one of %s",
                                       wanted, names));
}

static int open_connection(sqlite3 *db, char **error, const sqlite3_api_routines *api,
                           Connection **connection) {
    if (sqlite3_libversion_number() < OLDEST_SQLITE) {
        return refuse_load(
            error, sqlite3_mprintf("kmp: needs SQLite 3.31 or later (got %s); upgrade SQLite",
                                   sqlite3_libversion()));
    }
    const Kernel *kernel = NULL;
    int code = choose_kernel(&kernel, error);
    if (code == SQLITE_OK && !(*connection = connection_create(db, api, kernel))) {
        code = SQLITE_NOMEM;
    }
    return code;
}

/* The entry points do not call each other: the loader could bind that to another copy of kmp. */
RARELY_CALLED static int load_into(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
#ifdef SQLITE_KMP_LOADABLE
    if (!api) {
        return SQLITE_MISUSE;
    }
#endif
    if (!api_attach(api)) {
        if (error) {
            *error = api->mprintf("kmp: another copy of SQLite in this process is using this file; "
                                  "load a copy of the file instead");
        }
        return SQLITE_ERROR;
    }
    Connection *connection = NULL;
    int code = open_connection(db, error, api, &connection);
    if (code != SQLITE_OK) {
        api_detach();
        return code;
    }
    /* SQLite unloads a module whose entry point fails, so none of its functions may then stay. */
    code = unregister_all(db);
    if (code == SQLITE_BUSY) {
        refuse_load(
            error,
            sqlite3_mprintf(
                "kmp: already loaded, or the name of one of its functions is taken, and a running "
                "statement keeps that from being replaced; load it once a connection"));
    } else if ((code = register_all(db, connection)) != SQLITE_OK) {
        unregister_all(db);
    }
    connection_release(connection);
    return code;
}

int sqlite3_kmp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    return load_into(db, error, api);
}

#ifdef SQLITE_KMP_LOADABLE
/* SQLite tries this name first, so the file loads whatever it is called. */
SQLITE_KMP_API int sqlite3_extension_init(sqlite3 *db, char **error,
                                          const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    return load_into(db, error, api);
}
#endif
