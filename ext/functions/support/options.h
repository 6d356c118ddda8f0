/* The words of the options argument. */
#ifndef KMP_OPTION_WORDS_H
#define KMP_OPTION_WORDS_H

#include "../../match/options.h"

#define KNOWN_OPTIONS                                                                              \
    "nooverlap, nocase, noaccent, loose, nopunct, word, wordstart, any, all, html and tidy"

/*
 * Returns the OPTION_ bits that `text` names. Its first unknown word, if any, goes in `unknown`.
 * The word `all` does not set OPTION_ANY here, so that the caller can tell if both were written.
 */
INTERNAL unsigned parse_options(Slice text, Slice *unknown);

#endif
