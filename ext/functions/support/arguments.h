/*
 * The arguments that every search function has: the text first, the pattern second, and perhaps the
 * options last. This turns them into a cursor.
 */
#ifndef KMP_ARGUMENTS_H
#define KMP_ARGUMENTS_H

#include "../../match/cursor.h"
#include "term_set.h"

typedef struct {
    Call call;
    bool takes_map; /* the pattern has a replacement for each term, which implies `any` */
    Bytes text;
    unsigned flags; /* the options, and CURSOR_TEXT unless the text is a BLOB */
    sqlite3_value *pattern_value;
    Pattern *kept; /* the pattern argument's auxdata */
    TermSet *set;  /* if the pattern argument is one */
} Search;

/*
 * Reads the arguments, of which those past the first `required` are the options. Returns false if
 * the call is over: it has failed, or an argument is NULL. `output_options` says which of
 * OPTION_HTML and OPTION_TIDY the function takes.
 */
INTERNAL bool search_read(Search *search, int argc, sqlite3_value **argv, int required,
                          unsigned output_options);

#ifndef SQLITE_KMP_OMIT_INDEX
/*
 * For a function of (pattern [, options]) alone: sets `flags`, and returns a reference to the
 * terms, uncompiled. NULL if the call is over, as above. It takes html and tidy, which mean nothing
 * to it.
 */
INTERNAL Terms *search_read_terms(Search *search, int argc, sqlite3_value **argv);
#endif

/* The options that search_read left as an argument's auxdata, or -1. */
INTERNAL int kept_options(sqlite3_context *context, int argument);

/*
 * For a function with `fewest` to four arguments before its options: how many it was given. The
 * last is the options if it is the fifth, or text and not a number.
 */
INTERNAL int count_before_options(sqlite3_context *context, int argc, sqlite3_value **argv,
                                  int fewest);

/*
 * The pattern that an earlier row compiled, if the only argument past the `required` ones is its
 * constant options.
 */
ALWAYS_INLINE Pattern *kept_pattern(sqlite3_context *context, int argc, int required) {
    Pattern *kept = argc <= required + 1 ? sqlite3_get_auxdata(context, 1) : NULL;
    int options = !kept ? -1 : argc == required ? 0 : kept_options(context, required);
    return kept && options == (int)pattern_options(kept) ? kept : NULL;
}

/*
 * Stands in for search_read and search_pattern if there is a kept pattern and a text, since neither
 * the pattern nor the options can have changed. That saves a tenth of the time on short rows. It
 * sets only `flags` and `text`, and returns a reference to the pattern, or NULL.
 */
ALWAYS_INLINE Pattern *read_text_alone(Search *search, sqlite3_value *value, Pattern *kept) {
    int type = kept ? sqlite3_value_type(value) : SQLITE_NULL;
    if (type == SQLITE_NULL || !value_bytes(value, type, &search->text)) {
        return NULL;
    }
    METER_PATH(PATH_KEPT_PATTERN);
    search->flags = pattern_options(kept) | (type == SQLITE_BLOB ? 0 : CURSOR_TEXT);
    return pattern_retain(kept);
}

/* Reads the pattern argument, which is not a kmp_set. */
INTERNAL bool search_source(Search *search, Bytes *source);

/* A reference to the compiled pattern, for a text of `text_size` bytes; NULL if the call fails. */
INTERNAL Pattern *search_pattern(Search *search, size_t text_size);

/* The replacements for the terms of search_pattern's result, if the search takes a map; or NULL. */
static inline const Terms *search_replacements(const Search *search, const Pattern *pattern) {
    return !search->takes_map ? NULL
           : search->set      ? search->set->replacements
                              : pattern_terms(pattern)->replacements;
}

/* Reads one pattern, and refuses it if it is too long. */
INTERNAL bool read_pattern(Call *call, sqlite3_value *value, Bytes *pattern);

#endif
