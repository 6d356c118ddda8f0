/* The engine for sets, and for patterns that are read as UTF-8. */
#ifndef KMP_SEARCH_H
#define KMP_SEARCH_H

#include "../haystack.h"
#include "ring.h"

/* What the reader must remember of the characters that it has passed. */
typedef struct {
    bool after_word, after_space;
    uint32_t last_kept; /* under loose: the last character that folded to something */
    /* Under loose: what has vanished since the last place where a match could end. */
    bool gap_splits_word; /* that place is inside a word */
    uint64_t gap_bytes, gap_units;
} Context;

typedef struct {
    Haystack haystack;
    size_t node;
    Context context;
    BackOff back_off;
    Ring ring;
} AhoCorasickSearch;

/* What the search may read around `at`: a prefilter's width, and whole characters. */
enum { SEARCH_LOOKAHEAD = MAX_PROBES + MAX_UTF8_SIZE, SEARCH_LOOKBEHIND = 2 * MAX_UTF8_SIZE };

/* For a text of at most `max_size` bytes. Close it afterwards, whatever this returns. */
INTERNAL Status aho_corasick_open(AhoCorasickSearch *search, size_t max_size);
INTERNAL void aho_corasick_close(AhoCorasickSearch *search);
/* Stops at the next match, or else returns false at the chunk's end. */
INTERNAL bool aho_corasick_next(AhoCorasickSearch *search, Match *match);
/* Counts the matches up to the chunk's end. */
INTERNAL uint64_t aho_corasick_count_chunk(AhoCorasickSearch *search);
/* From now on counts each key only once. `seen` is zeros: one for each key, and one more. */
INTERNAL void aho_corasick_count_keys_once(AhoCorasickSearch *search, uint32_t *seen);
/* No match that is still to come starts before this offset. */
INTERNAL size_t aho_corasick_horizon(const AhoCorasickSearch *search);
/* Tells the search that so many bytes have left the front of its window. */
INTERNAL void aho_corasick_slide(AhoCorasickSearch *search, size_t dropped);

#endif
