#include "typed.h"

#include "arguments.h"

static void release_query(void *query) {
    query_release(query);
}

/* The query, borrowed from the cache; or NULL. */
static Query *cached_query(Call *call, Slice typed) {
    Connection *connection = call->connection;
    CacheKey key = {typed, .is_query = true};
    Query *query = cache_find(&connection->cache, &key);
    if (query) {
        return query;
    }
    if (!call_survives(call, query_compile(&connection->host, connection->kernel, typed, &query))) {
        return NULL;
    }
    key.source = terms_source(query->typed);
    CacheItem item = {query, release_query, query_memory(query)};
    return call_survives(call, cache_add(&connection->cache, key, item)) ? query : NULL;
}

NEVER_INLINE Query *read_new_query(Call *call, sqlite3_value *value, int argument) {
    Bytes typed = {{(const uint8_t *)"", 0}, false};
    if (set_in_value(value)) {
        call_refuse(call, "the query is a kmp_set; pass what was typed, as text");
        return NULL;
    }
    if (sqlite3_value_type(value) != SQLITE_NULL && !read_pattern(call, value, &typed)) {
        return NULL;
    }
    Query *query = cached_query(call, typed.slice);
    if (query && call->has_auxdata) {
        sqlite3_set_auxdata(call->context, argument, query_retain(query), release_query);
    }
    return query;
}

inline Query *read_query(Call *call, sqlite3_value **argv, int argument) {
    Query *query = call->has_auxdata ? sqlite3_get_auxdata(call->context, argument) : NULL;
    query = query ? query : read_new_query(call, argv[argument], argument);
    return query ? query_retain(query) : NULL;
}
