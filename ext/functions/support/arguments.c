#include "arguments.h"

#include "json.h"
#include "options.h"

/* Parsed options are kept as auxdata that points into this, and so needs no memory. */
static char option_tokens[USER_OPTIONS + 1];

inline int kept_options(sqlite3_context *context, int argument) {
    const char *token = sqlite3_get_auxdata(context, argument);
    return token ? (int)(token - option_tokens) : -1;
}

/* Whether a pattern of type SQLITE_NULL is a usable set. A lost one must not pass for no match. */
static bool is_usable_set(Search *search, bool has_unknown_option) {
    bool wants_set = search->flags & OPTION_ANY;
    search->set = set_in_value(search->pattern_value);
    if (search->set) {
        return wants_set || has_unknown_option ||
               call_refuse(&search->call, "the pattern is a kmp_set; add the option 'any'");
    }
    return wants_set &&
           call_refuse(&search->call,
                       "the set is NULL; a kmp_set does not survive a table or a CTE, so write "
                       "(SELECT kmp_set(term) FROM ...) in the call itself, or pass a JSON array");
}

bool search_read(Search *search, int argc, sqlite3_value **argv, int required, bool marks) {
    Call *call = &search->call;
    Slice unknown = {NULL, 0};
    bool has_options = argc > required;
    int kept = has_options && call->has_auxdata ? kept_options(call->context, required) : -1;
    search->flags = kept < 0 ? 0 : (unsigned)kept;
    if (has_options && kept < 0) {
        Bytes words;
        if (sqlite3_value_type(argv[required]) == SQLITE_NULL ||
            !read_bytes(call, argv[required], &words)) {
            return false;
        }
        search->flags = parse_options(words.slice, &unknown);
        if (call->has_auxdata && unknown.size == 0) {
            sqlite3_set_auxdata(call->context, required, option_tokens + search->flags, NULL);
        }
    }

    search->pattern_value = argv[1];
    search->kept = call->has_auxdata ? sqlite3_get_auxdata(call->context, 1) : NULL;
    search->set = NULL;
    if (!search->kept && sqlite3_value_type(argv[1]) == SQLITE_NULL &&
        !is_usable_set(search, unknown.size > 0)) {
        return false;
    }

    int text_type = sqlite3_value_type(argv[0]);
    bool has_null = text_type == SQLITE_NULL;
    for (int i = 2; i < required; i++) {
        has_null |= sqlite3_value_type(argv[i]) == SQLITE_NULL;
    }
    if (has_null) {
        return false;
    }
    if (unknown.size) {
        return call_refuse(call, "unknown option '%.*s'; the options are " KNOWN_OPTIONS,
                           quoted_size(unknown), unknown.bytes);
    }
    if ((search->flags & OPTION_HTML) && !marks) {
        return call_refuse(
            call, "the option html is only for kmp_highlight and kmp_snippet; leave it out");
    }
    search->flags |= text_type == SQLITE_BLOB ? 0 : CURSOR_TEXT;
    return value_bytes(argv[0], text_type, &search->text) ||
           call_survives(call, STATUS_OUT_OF_MEMORY);
}

bool read_pattern(Call *call, sqlite3_value *value, Bytes *pattern) {
    /* A BLOB's size is known without reading it, which for a zeroblob means making it. */
    int type = sqlite3_value_type(value);
    pattern->slice.size = type == SQLITE_BLOB ? (size_t)sqlite3_value_bytes(value) : 0;
    if (pattern->slice.size <= MAX_PATTERN_SIZE && !value_bytes(value, type, pattern)) {
        return call_survives(call, STATUS_OUT_OF_MEMORY);
    }
    return pattern->slice.size <= MAX_PATTERN_SIZE ||
           call_refuse(call,
                       "the pattern has more than 64 MiB (got %d bytes); search for a part of it",
                       (int)pattern->slice.size);
}

bool search_source(Search *search, Bytes *source) {
    /* JSON may be longer than its terms, so the limit waits until those are known. */
    return (search->flags & OPTION_ANY ? read_bytes : read_pattern)(&search->call,
                                                                    search->pattern_value, source);
}

static bool read_terms(Call *call, const CacheKey *key, Terms *terms) {
    if (!(key->options & OPTION_ANY)) {
        return call_survives(call, terms_add_copy(terms, key->source, key->is_blob));
    }
    JsonError error;
    return set_survives(
               call, json_read_terms(call->connection, key->source, key->is_blob, terms, &error)) &&
           (!error.problem || call_refuse(call, "bad JSON in the set at offset %d: %s",
                                          (int)error.offset, error.problem)) &&
           call_survives(call, terms_keep_source(terms, key->source));
}

/* Compiles a pattern into the cache, and returns it, borrowed from there; or NULL. */
static Pattern *compile_into_cache(Call *call, const CacheKey *key) {
    Connection *connection = call->connection;
    Terms *terms = terms_create();
    Pattern *pattern = NULL;
    bool cached = (terms || call_survives(call, STATUS_OUT_OF_MEMORY)) &&
                  read_terms(call, key, terms) &&
                  call_survives(call, pattern_compile(connection, connection->kernel, terms,
                                                      key->options, &pattern)) &&
                  call_survives(call, cache_add(&connection->cache, key, pattern));
    terms_release(terms);
    pattern_release(pattern);
    return cached ? pattern : NULL;
}

static void release_auxdata(void *pattern) {
    pattern_release(pattern);
}

NEVER_INLINE Pattern *find_or_compile(Search *search, size_t text_size) {
    Call *call = &search->call;
    Connection *connection = call->connection;
    unsigned options = search->flags & COMPILED_OPTIONS;
    if (search->set) {
        return set_pattern(call, search->set, options);
    }

    Bytes source = {0};
    if (!search_source(search, &source)) {
        return NULL;
    }
    if (!(options & OPTION_ANY) && pattern_outgrows(source.slice, options, text_size)) {
        return pattern_retain(connection->nothing);
    }
    CacheKey key = {source.slice, NULL, options, source.is_blob};
    Pattern *pattern = cache_find(&connection->cache, &key);
    if (!pattern && !(pattern = compile_into_cache(call, &key))) {
        return NULL;
    }
    /* SQLite may release its reference at once; the cache and the caller still have theirs. */
    if (call->has_auxdata) {
        sqlite3_set_auxdata(call->context, 1, pattern_retain(pattern), release_auxdata);
    }
    return pattern_retain(pattern);
}

inline Pattern *search_pattern(Search *search, size_t text_size) {
    bool fits = search->kept && pattern_options(search->kept) == (search->flags & COMPILED_OPTIONS);
    return fits ? pattern_retain(search->kept) : find_or_compile(search, text_size);
}
