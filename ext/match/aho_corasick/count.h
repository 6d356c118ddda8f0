/* Counts a set's overlapping matches, byte for byte. That needs neither folding nor their starts.
 */
#ifndef KMP_COUNT_H
#define KMP_COUNT_H

#include "../haystack.h"

/* Runs the automaton from `*node` to the chunk's end, and returns how many terms end on the way. */
INTERNAL uint64_t count_bytewise(Haystack *haystack, BackOff *back_off, size_t *node);

#endif
