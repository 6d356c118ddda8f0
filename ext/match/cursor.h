/*
 * The cursor, through which the SQL functions find their matches. Open it on a pattern, feed it a
 * text, and take matches: by start, then longest first, then by the term's bytes.
 *
 * The text may come as a window that slides over a longer one; stream.h does that.
 */
#ifndef KMP_CURSOR_H
#define KMP_CURSOR_H

#include "aho_corasick/search.h"
#include "exact/kmp.h"

/* Its fields are for the matcher alone. The type is whole so that a cursor can live on the stack.
 */
typedef struct {
    size_t end;   /* how far the search can go in this window */
    size_t limit; /* see cursor_limit */
    union {
        Haystack haystack; /* with which either engine's state begins */
        KmpSearch kmp;
        AhoCorasickSearch aho_corasick;
    };
} Cursor;

/*
 * Opens a cursor for a text of at most `max_size` bytes. The pattern must outlive it, and it must
 * not move. Call cursor_close afterwards, whatever this returns.
 */
INTERNAL Status cursor_open(Cursor *cursor, const Pattern *pattern, unsigned flags,
                            size_t max_size);
INTERNAL void cursor_close(Cursor *cursor);

/*
 * Opens a cursor and feeds it a whole text. STATUS_DRAINED if it is plain that nothing matches, as
 * when a term that OPTION_ALL requires is missing. It may also run out of memory or be interrupted.
 */
INTERNAL Status cursor_start(Cursor *cursor, const Pattern *pattern, unsigned flags, Slice text);

/* The first match in a whole text, by a cursor of its own. STATUS_DRAINED if there is none. */
INTERNAL Status cursor_first_match(const Pattern *pattern, unsigned flags, Slice text,
                                   Match *match);

/* Gives the text, or the window after it has grown. `is_final` says that no more follows. */
INTERNAL void cursor_feed(Cursor *cursor, Slice text, bool is_final);

/* Has the cursor read on in a copy of its text. */
INTERNAL void cursor_move_text(Cursor *cursor, const uint8_t *copy);

/* Right after the first feed: drops the matches that start before the byte at `offset`. */
INTERNAL void cursor_skip(Cursor *cursor, size_t offset);

/* Lets the cursor say STATUS_DRAINED once no match can start before `offset`. It may be raised. */
INTERNAL void cursor_limit(Cursor *cursor, size_t offset);

/* STATUS_OK with a match, STATUS_DRAINED or STATUS_INTERRUPTED. */
INTERNAL Status cursor_next(Cursor *cursor, Match *match);

/* Adds up the window's matches, in place of cursor_next. STATUS_DRAINED or STATUS_INTERRUPTED. */
INTERNAL Status cursor_count(Cursor *cursor, uint64_t *count);

/* Once drained: returns how many bytes to drop from the window's front before the next feed. */
INTERNAL size_t cursor_slide(Cursor *cursor);

/* The most that a drained cursor keeps of its window. */
INTERNAL size_t cursor_overlap(const Cursor *cursor);

#endif
