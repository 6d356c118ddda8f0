/* Where a text may be cut without harm: between words, and between grapheme clusters. */
#ifndef KMP_CUTS_H
#define KMP_CUTS_H

#include "../base.h"

/*
 * Each moves a cut, which is inside the text, towards `bound`, and no further. The first finds the
 * nearest edge of a run of white space that leaves the run out, and stays if there is none.
 */
INTERNAL size_t cut_between_words(Slice text, size_t cut, size_t bound, bool is_left);
INTERNAL size_t cut_between_graphemes(Slice text, size_t cut, size_t bound);

/* Widens a span to whole grapheme clusters. It lies in `room`, which splits none and is all that is
 * read. */
INTERNAL Span whole_graphemes(Slice text, Span span, Span room);

#endif
