/* The bits that select how to search. */
#ifndef KMP_OPTIONS_H
#define KMP_OPTIONS_H

#include "../unicode/fold.h"

enum {
    /* These are compiled into a pattern. */
    OPTION_NOCASE = FOLD_CASE,
    OPTION_NOACCENT = FOLD_ACCENTS,
    OPTION_WORD = 1 << 2,
    OPTION_ANY = 1 << 3,
    /* These are not. */
    OPTION_NOOVERLAP = 1 << 4,
    OPTION_HTML = 1 << 5,
    /* These are for a cursor, and are no user's to give. */
    CURSOR_TEXT = 1 << 6,      /* TEXT, not a BLOB: no match starts on a continuation byte */
    CURSOR_POSITIONS = 1 << 7, /* in TEXT, count the characters for `position` and `length` */
    CURSOR_WIDEST = 1 << 8,    /* a match that lies within another may be left out */
    CURSOR_EAGER = 1 << 9,     /* every match will be taken, so it pays to look ahead */

    FOLD_OPTIONS = OPTION_NOCASE | OPTION_NOACCENT,
    UTF8_OPTIONS = FOLD_OPTIONS | OPTION_WORD,
    COMPILED_OPTIONS = UTF8_OPTIONS | OPTION_ANY,
};

#endif
