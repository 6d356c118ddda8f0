#include "arguments.h"

#include "../../text/json.h"
#include "options.h"

/* Parsed options are kept as auxdata that points into this, and so needs no memory. */
static char option_tokens[USER_OPTIONS + 1];

inline int kept_options(sqlite3_context *context, int argument) {
    const char *token = sqlite3_get_auxdata(context, argument);
    return token ? (int)(token - option_tokens) : -1;
}

int count_before_options(sqlite3_context *context, int argc, sqlite3_value **argv, int fewest) {
    bool ends_in_options =
        argc == 5 || (argc > fewest && (kept_options(context, argc - 1) >= 0 ||
                                        sqlite3_value_numeric_type(argv[argc - 1]) == SQLITE_TEXT));
    return argc - ends_in_options;
}

/* The options argument, between reading it and checking it: a NULL elsewhere forestalls a fault. */
typedef struct {
    int argument; /* its index; 0 if there is nothing to check */
    Slice unknown;
} OptionsCheck;

NEVER_INLINE bool read_option_words(Search *search, sqlite3_value *value, OptionsCheck *check) {
    Bytes words;
    if (sqlite3_value_type(value) == SQLITE_NULL || !read_bytes(&search->call, value, &words)) {
        return false;
    }
    search->flags = parse_options(words.slice, &check->unknown);
    return true;
}

/* Reads the options, if they are given, from `argv[at]`. False if they are NULL or unreadable. */
ALWAYS_INLINE bool read_options(Search *search, int argc, sqlite3_value **argv, int at,
                                OptionsCheck *check) {
    Call *call = &search->call;
    int kept = argc <= at ? 0 : call->has_auxdata ? kept_options(call->context, at) : -1;
    *check = (OptionsCheck){kept < 0 ? at : 0, {NULL, 0}};
    if (kept >= 0) {
        search->flags = (unsigned)kept;
        return true;
    }
    return read_option_words(search, argv[at], check);
}

/* Refuses options that do not fit the call, and otherwise keeps them for its next row. */
NEVER_INLINE bool check_options(Search *search, const OptionsCheck *check,
                                unsigned output_options) {
    Call *call = &search->call;
    if (check->unknown.size) {
        return refuse_unknown_option(call, check->unknown);
    }
    if (!options_suit_function(call, search->flags, output_options)) {
        return false;
    }
    if (search->flags & OPTION_ALL) {
        if (search->flags & OPTION_ANY) {
            return call_refuse(call, "the options any and all contradict each other; keep one");
        }
        if (call_is_aggregate(call)) {
            return call_refuse(call, "the option all does not work across rows; use any, or call "
                                     "kmp_group_find for each term");
        }
        search->flags |= OPTION_ANY;
    }
    if (call->has_auxdata) {
        sqlite3_set_auxdata(call->context, check->argument, option_tokens + search->flags, NULL);
    }
    return true;
}

/* Whether a pattern of type SQLITE_NULL is a usable set. A lost one must not pass for no match. */
NEVER_INLINE bool is_usable_set(Search *search, const OptionsCheck *check) {
    Call *call = &search->call;
    bool wants_set = search->takes_map || (search->flags & (OPTION_ANY | OPTION_ALL));
    search->set = set_in_value(search->pattern_value);
    if (!search->set) {
        return wants_set &&
               call_refuse(
                   call,
                   "the set is NULL; a kmp_set does not survive a table or a CTE, so write "
                   "(SELECT kmp_set(term%s) FROM ...) in the call itself, or pass a JSON %s",
                   search->takes_map ? ", replacement" : "",
                   search->takes_map ? "object" : "array");
    }
    if (search->takes_map && !search->set->replacements) {
        return call_refuse(call,
                           "the kmp_set has no replacements; write kmp_set(term, replacement)");
    }
    return wants_set || check->unknown.size ||
           call_refuse(call, "the pattern is a kmp_set; add the option 'any' or 'all'");
}

inline bool search_read(Search *search, int argc, sqlite3_value **argv, int required,
                        unsigned output_options) {
    Call *call = &search->call;
    OptionsCheck check;
    if (!read_options(search, argc, argv, required, &check)) {
        return false;
    }

    search->pattern_value = argv[1];
    search->kept = call->has_auxdata ? sqlite3_get_auxdata(call->context, 1) : NULL;
    search->set = NULL;
    if (!search->kept && sqlite3_value_type(argv[1]) == SQLITE_NULL &&
        !is_usable_set(search, &check)) {
        return false;
    }

    int text_type = sqlite3_value_type(argv[0]);
    bool has_null = text_type == SQLITE_NULL;
    for (int i = 2; i < required; i++) {
        has_null |= sqlite3_value_type(argv[i]) == SQLITE_NULL;
    }
    if (has_null || (check.argument && !check_options(search, &check, output_options))) {
        return false;
    }
    search->flags |=
        (text_type == SQLITE_BLOB ? 0 : CURSOR_TEXT) | (search->takes_map ? OPTION_ANY : 0);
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

static bool fill_terms(Search *search, Bytes source, Terms *terms) {
    Call *call = &search->call;
    if (!(search->flags & OPTION_ANY)) {
        return call_survives(call, terms_add_copy(terms, source.slice, source.is_blob));
    }
    if (search->takes_map && !(terms->replacements = terms_create())) {
        return call_survives(call, STATUS_OUT_OF_MEMORY);
    }
    JsonError error;
    Status status =
        json_read_terms(&call->connection->host, source.slice, source.is_blob, terms, &error);
    return set_survives(call, status, search->takes_map) &&
           (!error.problem ||
            call_refuse(call, "bad JSON in the %s at offset %d: %s",
                        search->takes_map ? "map" : "set", (int)error.offset, error.problem)) &&
           call_survives(call, terms_keep_source(terms, source.slice));
}

/* The terms of a pattern, or of a set or a map in JSON; NULL if the call fails. */
static Terms *parse_terms(Search *search, Bytes source) {
    Terms *terms = terms_create();
    if (terms ? fill_terms(search, source, terms)
              : call_survives(&search->call, STATUS_OUT_OF_MEMORY)) {
        return terms;
    }
    terms_release(terms);
    return NULL;
}

#ifndef SQLITE_KMP_OMIT_INDEX
Terms *search_read_terms(Search *search, int argc, sqlite3_value **argv) {
    OptionsCheck check;
    Bytes source;
    search->pattern_value = argv[0];
    search->set = NULL;
    if (!read_options(search, argc, argv, 1, &check) ||
        (sqlite3_value_type(argv[0]) == SQLITE_NULL && !is_usable_set(search, &check)) ||
        (check.argument && !check_options(search, &check, OPTION_HTML | OPTION_TIDY))) {
        return NULL;
    }
    if (search->set) {
        return terms_retain(search->set->terms);
    }
    return search_source(search, &source) ? parse_terms(search, source) : NULL;
}
#endif

/* Compiles a pattern into the cache, and returns it, borrowed from there; or NULL. */
static Pattern *compile_into_cache(Search *search, const CacheKey *key) {
    Call *call = &search->call;
    Connection *connection = call->connection;
    Terms *terms = parse_terms(search, (Bytes){key->source, key->is_blob});
    Pattern *pattern = NULL;
    bool cached = terms &&
                  call_survives(call, pattern_compile(&connection->host, connection->kernel, terms,
                                                      key->options, &pattern)) &&
                  call_survives(call, cache_add_pattern(&connection->cache, *key, pattern));
    terms_release(terms);
    pattern_release(pattern);
    return cached ? pattern : NULL;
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
    CacheKey key = {source.slice, NULL, options, source.is_blob, .is_map = search->takes_map};
    Pattern *pattern = cache_find(&connection->cache, &key);
    if (!pattern && !(pattern = compile_into_cache(search, &key))) {
        return NULL;
    }
    /* SQLite may release its reference at once; the cache and the caller still have theirs. */
    if (call->has_auxdata) {
        sqlite3_set_auxdata(call->context, 1, pattern_retain(pattern), release_pattern);
    }
    return pattern_retain(pattern);
}

inline Pattern *search_pattern(Search *search, size_t text_size) {
    if (search->kept && pattern_options(search->kept) == (search->flags & COMPILED_OPTIONS)) {
        METER_PATH(PATH_KEPT_PATTERN);
        return pattern_retain(search->kept);
    }
    return find_or_compile(search, text_size);
}
