/*
 * The two engines behind a cursor, and what they share. Each works from `at` up to `pause`: a
 * `_next` until it has a match, a `_count` all the way.
 */
#ifndef KMP_ENGINE_H
#define KMP_ENGINE_H

#include "cursor.h"

INTERNAL bool exact_next(Cursor *cursor, Match *match);
INTERNAL uint64_t exact_count(Cursor *cursor);

INTERNAL Status walk_open(Cursor *cursor, size_t max_size);
INTERNAL void walk_close(Cursor *cursor);
INTERNAL bool walk_next(Cursor *cursor, Match *match);
INTERNAL uint64_t walk_count(Cursor *cursor);
/* No match that is still to come starts before this offset. */
INTERNAL size_t walk_horizon(const Cursor *cursor);

/* The walk's short cuts. The judges stop at the first candidate that needs a walk. */
INTERNAL uint64_t tally_bytewise(Cursor *cursor);
INTERNAL bool judge_next(Cursor *cursor, Match *match);
INTERNAL uint64_t judge_count(Cursor *cursor);

/* Replaces the candidates with the next ones from `from` on. */
INTERNAL void list_candidates(Cursor *cursor, size_t from);

/* The first candidate from `from` on, or the pause. `from` must not go down. */
ALWAYS_INLINE size_t peek_candidate(Cursor *cursor, size_t from) {
    const StartList *list = &cursor->candidates;
    for (;;) {
        for (; cursor->passed < list->count; cursor->passed++) {
            if (list->starts[cursor->passed] >= from) {
                return smaller(list->starts[cursor->passed], cursor->pause);
            }
        }
        if (larger(from, list->end) >= cursor->pause) {
            return cursor->pause;
        }
        list_candidates(cursor, larger(from, list->end));
    }
}

/* How many characters, or bytes, precede `offset`. Offsets must not go down. */
static inline uint64_t units_before(Cursor *cursor, size_t offset) {
    if (!(cursor->flags & CURSOR_POSITIONS)) {
        return cursor->base + offset;
    }
    if (offset > cursor->counted) {
        /* The first byte starts a character, whatever it is. */
        if (cursor->characters == 0) {
            cursor->characters = is_continuation(cursor->text.bytes[0]);
        }
        cursor->characters +=
            cursor->pattern->kernel->count_starts(cursor->text, cursor->counted, offset);
        cursor->counted = offset;
    }
    return cursor->characters;
}

/* Given a match's start and its extent, fills in the rest of where it lies. */
static inline void complete_match(Cursor *cursor, Match *match, size_t size, size_t characters) {
    match->end = match->start + size;
    match->position = units_before(cursor, match->start) + 1;
    match->length = cursor->flags & CURSOR_POSITIONS ? characters : size;
}

#endif
