/* The text that an engine searches, and how far it has come. Each engine's state begins with one.
 */
#ifndef KMP_HAYSTACK_H
#define KMP_HAYSTACK_H

#include "pattern.h"
#include "prefilter/candidates.h"

typedef struct {
    size_t start, end; /* byte offsets; of no use once the window has slid */
    uint64_t position; /* from 1; bytes, or characters with CURSOR_TEXT and CURSOR_POSITIONS */
    uint64_t length;   /* likewise; of no use in a stream if it is 2^32 or more */
    size_t term;       /* index in the pattern's Terms */
} Match;

typedef struct {
    const Pattern *pattern;
    unsigned flags;
    Slice text;    /* the whole text, or the window on a stream */
    uint64_t base; /* bytes that have slid out of the window */
    size_t at;     /* the text before this is searched */
    /* The engine returns on reaching this, so that the cursor can hear an interrupt or stop early.
     */
    size_t chunk_end;
    size_t counted;      /* the characters before this offset... */
    uint64_t characters; /* ...are so many */
    Candidates candidates;
} Haystack;

/* The first candidate from `at` on, or the chunk's end. */
ALWAYS_INLINE size_t next_candidate(Haystack *haystack) {
    return candidates_peek(&haystack->candidates, &haystack->text, haystack->at,
                           haystack->chunk_end);
}

/* How many characters, or bytes, precede `offset`. Offsets must not go down. */
static inline uint64_t units_before(Haystack *haystack, size_t offset) {
    if (!(haystack->flags & CURSOR_POSITIONS)) {
        return haystack->base + offset;
    }
    if (offset > haystack->counted) {
        /* The first byte starts a character, whatever it is. */
        if (haystack->characters == 0) {
            haystack->characters = is_continuation(haystack->text.bytes[0]);
        }
        haystack->characters +=
            haystack->candidates.kernel->count_starts(haystack->text, haystack->counted, offset);
        haystack->counted = offset;
    }
    return haystack->characters;
}

/* The match of `size` bytes at `start`, which are so many characters of TEXT. */
static inline Match match_at(Haystack *haystack, size_t start, size_t size, size_t characters,
                             size_t term) {
    ASSERT(start >= haystack->counted && start + size <= haystack->text.size);
    return (Match){start, start + size, units_before(haystack, start) + 1,
                   haystack->flags & CURSOR_POSITIONS ? characters : size, term};
}

#endif
