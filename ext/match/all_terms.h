/* The test that OPTION_ALL adds to a set: whether each of its terms occurs in the text. */
#ifndef KMP_ALL_TERMS_H
#define KMP_ALL_TERMS_H

#include "aho_corasick/keys.h"
#include "cursor.h"

/* Prepares a pattern for the test. */
INTERNAL Status require_all_terms(Pattern *pattern, const Keys *keys);

/*
 * STATUS_OK if the text passes, and then no match starts before `*earliest`; STATUS_DRAINED if it
 * does not; or an error.
 */
INTERNAL Status find_all_terms(const Pattern *pattern, unsigned flags, Slice text,
                               size_t *earliest);

#endif
