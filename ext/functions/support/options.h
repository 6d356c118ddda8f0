/* The words of the options argument. */
#ifndef KMP_OPTION_WORDS_H
#define KMP_OPTION_WORDS_H

#include "../../match/options.h"
#include "call.h"

/*
 * Returns the OPTION_ bits that `text` names. Its first unknown word, if any, goes in `unknown`.
 * The word `all` does not set OPTION_ANY here, so that the caller can tell if both were written.
 */
INTERNAL unsigned parse_options(Slice text, Slice *unknown);

/* Fails the call, with a list of the options. Returns false. */
INTERNAL bool refuse_unknown_option(Call *call, Slice word);

/* Fails the call if it has an option that only some functions take, and that is not in `taken`. */
INTERNAL bool options_suit_function(Call *call, unsigned options, unsigned taken);

#endif
