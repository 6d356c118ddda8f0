#include "term_set.h"

static const char set_pointer_type[] = "sqlite_kmp_set";

TermSet *set_in_value(sqlite3_value *value) {
    return sqlite3_value_pointer(value, set_pointer_type);
}

bool set_survives(Call *call, Status status, bool is_map) {
    if (status != STATUS_TOO_BIG) {
        return call_survives(call, status);
    }
    return call_refuse(call, "the set's terms%s have more than 64 MiB together; split the set",
                       is_map ? ", or their replacements," : "");
}

/*
 * A trigger or a correlated subquery builds the same set again and again, so a new one asks the
 * cache. A large one stays out of it, and so is gone when its statement ends.
 */
static Status compile_set(Connection *connection, Terms *terms, unsigned options,
                          Pattern **compiled) {
    CacheKey key = {terms_source(terms), terms, .options = options};
    Pattern *known = cache_find(&connection->cache, &key);
    if (known) {
        *compiled = pattern_retain(known);
        return STATUS_OK;
    }
    Status status =
        pattern_compile(&connection->host, connection->kernel, terms, options, compiled);
    return status == STATUS_OK && pattern_memory(*compiled) <= MAX_CACHED_MEMORY
               ? cache_add_pattern(&connection->cache, key, *compiled)
               : status;
}

Pattern *set_pattern(Call *call, TermSet *set, unsigned options) {
    Pattern **compiled = &set->compiled[options & SET_FORM_OPTIONS];
    return *compiled ||
                   call_survives(call, compile_set(call->connection, set->terms, options, compiled))
               ? pattern_retain(*compiled)
               : NULL;
}

void set_free(void *pointer) {
    TermSet *set = pointer;
    for (size_t i = 0; i < COUNT_OF(set->compiled); i++) {
        pattern_release(set->compiled[i]);
    }
    terms_release(set->terms);
    terms_release(set->replacements);
    memory_free(set);
}

void result_set(sqlite3_context *context, TermSet *set) {
    sqlite3_result_pointer(context, set, set_pointer_type, set_free);
}
