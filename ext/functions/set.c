/* kmp_set. */
#include "set.h"

#include "functions.h"

static const char set_pointer_type[] = "sqlite_kmp_set";

TermSet *set_in_value(sqlite3_value *value) {
    return sqlite3_value_pointer(value, set_pointer_type);
}

bool set_survives(Call *call, Status status) {
    return status == STATUS_TOO_BIG
               ? call_refuse(call, "the set's terms have more than 64 MiB together; split the set")
               : call_survives(call, status);
}

/*
 * A trigger or a correlated subquery builds the same set again and again, so a new one asks the
 * cache. A large one stays out of it, and so is gone when its statement ends.
 */
static Status compile_set(Connection *connection, Terms *terms, unsigned options,
                          Pattern **compiled) {
    CacheKey key = {terms_source(terms), terms, options, false};
    Pattern *known = cache_find(&connection->cache, &key);
    if (known) {
        *compiled = pattern_retain(known);
        return STATUS_OK;
    }
    Status status = pattern_compile(connection, connection->kernel, terms, options, compiled);
    return status == STATUS_OK && pattern_memory(*compiled) <= MAX_CACHED_MEMORY
               ? cache_add(&connection->cache, &key, *compiled)
               : status;
}

Pattern *set_pattern(Call *call, TermSet *set, unsigned options) {
    Pattern **compiled = &set->compiled[options & UTF8_OPTIONS];
    return *compiled ||
                   call_survives(call, compile_set(call->connection, set->terms, options, compiled))
               ? pattern_retain(*compiled)
               : NULL;
}

static void set_free(void *pointer) {
    TermSet *set = pointer;
    for (size_t i = 0; i < COUNT_OF(set->compiled); i++) {
        pattern_release(set->compiled[i]);
    }
    terms_release(set->terms);
    memory_free(set);
}

/* The aggregate's terms so far, or NULL if out of memory. */
static Terms *gathered_terms(sqlite3_context *context) {
    Terms **terms = sqlite3_aggregate_context(context, sizeof(Terms *));
    if (terms && !*terms) {
        *terms = terms_create();
    }
    return terms ? *terms : NULL;
}

void sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    Call call = aggregate_call("kmp_set", context);
    int type = sqlite3_value_type(argv[0]);
    Terms *terms = gathered_terms(context);
    Bytes term;
    if (type == SQLITE_NULL) {
        if (set_in_value(argv[0])) {
            call_refuse(&call, "a term is itself a kmp_set; join the terms with UNION ALL instead");
        }
    } else if (type == SQLITE_BLOB && sqlite3_value_bytes(argv[0]) > MAX_PATTERN_SIZE) {
        set_survives(&call, STATUS_TOO_BIG);
    } else {
        set_survives(&call, terms && value_bytes(argv[0], type, &term)
                                ? terms_add_copy(terms, term.slice, term.is_blob)
                                : STATUS_OUT_OF_MEMORY);
    }
}

void sql_set_final(sqlite3_context *context) {
    Terms *terms = gathered_terms(context);
    TermSet *set = terms ? memory_allocate(1, sizeof *set) : NULL;
    if (set) {
        *set = (TermSet){.terms = terms};
        sqlite3_result_pointer(context, set, set_pointer_type, set_free);
    } else {
        terms_release(terms);
        sqlite3_result_error_nomem(context);
    }
}
