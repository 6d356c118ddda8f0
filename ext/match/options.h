/* The bits that select how to search. */
#ifndef KMP_OPTIONS_H
#define KMP_OPTIONS_H

#include "../unicode/fold.h"

enum {
    /* These are compiled into a pattern. The first four are its fold mode. */
    OPTION_NOCASE = FOLD_CASE,
    OPTION_NOACCENT = FOLD_ACCENTS,
    OPTION_LOOSE = FOLD_LOOSE,
    OPTION_NOPUNCT = FOLD_PUNCTUATION, /* only with OPTION_LOOSE */
    OPTION_WORDSTART = 1 << 4,         /* no match begins inside a word */
    OPTION_WORDEND = 1 << 5,           /* nor ends inside one; only with OPTION_WORDSTART */
    OPTION_ALL = 1 << 6,               /* only with OPTION_ANY, and only for cursor_start */
    OPTION_ANY = 1 << 7,               /* the pattern is a set */
    /* These are not. */
    OPTION_NOOVERLAP = 1 << 8,
    OPTION_HTML = 1 << 9,
    OPTION_TIDY = 1 << 10,
    /* These are for a cursor, and are no user's to give. */
    CURSOR_TEXT = 1 << 11,      /* TEXT, not a BLOB: no match starts on a continuation byte */
    CURSOR_POSITIONS = 1 << 12, /* in TEXT, count the characters for `position` and `length` */
    CURSOR_WIDEST = 1 << 13,    /* a match that lies within another may be left out */
    CURSOR_EAGER = 1 << 14,     /* every match will be taken, so it pays to look ahead */

    OPTION_WORD = OPTION_WORDSTART | OPTION_WORDEND,
    FOLD_OPTIONS = OPTION_NOCASE | OPTION_NOACCENT | OPTION_LOOSE | OPTION_NOPUNCT,
    UTF8_OPTIONS = FOLD_OPTIONS | OPTION_WORD,
    SET_FORM_OPTIONS = UTF8_OPTIONS | OPTION_ALL,
    COMPILED_OPTIONS = SET_FORM_OPTIONS | OPTION_ANY,
    USER_OPTIONS = COMPILED_OPTIONS | OPTION_NOOVERLAP | OPTION_HTML | OPTION_TIDY,
};

/* Tables are indexed by these groups, so each must be a run of low bits. */
_Static_assert(FOLD_OPTIONS + 1 == FOLD_MODE_LIMIT, "the fold options are the fold mode");
_Static_assert(SET_FORM_OPTIONS + 1 == OPTION_ANY, "a kmp_set keeps a pattern for each of these");
_Static_assert(USER_OPTIONS + 1 == CURSOR_TEXT, "parsed options are kept as an index");

/*
 * Each short cut lists the options for which it is right, and asks this. So a new option goes the
 * long way, through the automaton and past the index, until someone adds it to a list.
 */
static inline bool has_only_options(unsigned options, unsigned known) {
    return !(options & COMPILED_OPTIONS & ~known);
}

#endif
