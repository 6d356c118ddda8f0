/* The words of the options argument. */
#ifndef KMP_OPTION_WORDS_H
#define KMP_OPTION_WORDS_H

#include "../../match/options.h"

#define KNOWN_OPTIONS "nooverlap, nocase, noaccent, word, any and html"

/* Returns the OPTION_ bits that `text` names. Its first unknown word, if any, goes in `unknown`. */
INTERNAL unsigned parse_options(Slice text, Slice *unknown);

#endif
