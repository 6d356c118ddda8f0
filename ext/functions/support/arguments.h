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

/*
 * For a function of (pattern [, options]) alone: sets `flags`, and returns a reference to the
 * terms, uncompiled. NULL if the call is over, as above. It takes html and tidy, which mean nothing
 * to it.
 */
INTERNAL Terms *search_read_terms(Search *search, int argc, sqlite3_value **argv);

/* The options that search_read left as an argument's auxdata, or -1. */
INTERNAL int kept_options(sqlite3_context *context, int argument);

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
