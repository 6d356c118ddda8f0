/* How a walk of the trie uses its filter: where to go on from, and when to stop asking. */
#ifndef KMP_SKIP_H
#define KMP_SKIP_H

#include "engine.h"

enum {
    /* Restarting the walk at a candidate costs about as much as walking this many bytes. */
    CANDIDATE_COST = 16,
    FIRST_CREDIT = 4 * CANDIDATE_COST,
    MAX_CREDIT = 16 * CANDIDATE_COST,
    /* A filter that has used up its credit rests for this many bytes. */
    FILTER_REST = 4096,
};

/* The first candidate from `at` on, or the pause. Commits the walk to going past it. */
ALWAYS_INLINE size_t next_candidate(Cursor *cursor, size_t at, ptrdiff_t cost) {
    WalkState *walk = &cursor->walk;
    size_t candidate = peek_candidate(cursor, at);
    walk->committed = candidate + 1;
    walk->credit += (ptrdiff_t)(candidate - at) - cost;
    if (walk->credit < 0) {
        walk->committed += FILTER_REST;
        walk->credit = FIRST_CREDIT;
        cursor->candidates.wanted = 1;
    }
    walk->credit = walk->credit < MAX_CREDIT ? walk->credit : MAX_CREDIT;
    return candidate;
}

/* Backs up from a candidate to the earliest character on which its match could start. */
ALWAYS_INLINE size_t back_up(const Cursor *cursor, size_t candidate, size_t floor) {
    const Pattern *pattern = cursor->pattern;
    size_t at = utf8_start(cursor->text, candidate);
    for (size_t folded = 0; folded < pattern->filter.lead_in && at > floor;) {
        if (cursor->text.bytes[--at] < 0x80) {
            folded++;
            continue;
        }
        FoldBuffer buffer;
        at = utf8_start(cursor->text, at);
        folded += fold_character(pattern->options & FOLD_OPTIONS, utf8_read(cursor->text, at),
                                 cursor->text.bytes + at, &buffer)
                      .size;
    }
    return at;
}

/* Under `word`: whether the byte at `at` is part of a word character. */
ALWAYS_INLINE bool is_word_at(const Cursor *cursor, size_t at) {
    uint8_t byte = cursor->text.bytes[at];
    return byte < 0x80
               ? cursor->pattern->ascii[byte] & ASCII_WORD
               : is_word_character(utf8_read(cursor->text, utf8_start(cursor->text, at)).code);
}

/* From the root, moves to where the next match could start. */
ALWAYS_INLINE size_t skip_ahead(Cursor *cursor, size_t from) {
    unsigned options = cursor->pattern->options;
    size_t at = next_candidate(cursor, from, CANDIDATE_COST);
    if (at == cursor->text.size || !(options & UTF8_OPTIONS)) {
        return at;
    }
    at = back_up(cursor, at, from);
    cursor->walk.after_word = (options & OPTION_WORD) && at > 0 && is_word_at(cursor, at - 1);
    return at;
}

#endif
