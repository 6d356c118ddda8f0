/*
 * The cursor through which every SQL function finds its matches. Open it on a pattern, feed it a
 * text, and take matches: by start, then longest first, then by the term's bytes.
 *
 * The text may come as a window that slides over a longer one; stream.h does that.
 */
#ifndef KMP_CURSOR_H
#define KMP_CURSOR_H

#include "compiled.h"

typedef struct {
    size_t start, end; /* byte offsets; of no use once the window has slid */
    uint64_t position; /* from 1; bytes, or characters with CURSOR_TEXT and CURSOR_POSITIONS */
    uint64_t length;   /* likewise */
    size_t term;       /* index in the pattern's Terms */
} Match;

enum { LEARNT_PROBES = 2 };

/* The state of exact.c. */
typedef struct {
    size_t matched; /* KMP's state: this many bytes from `at` on equal the pattern's */
    size_t lessons; /* how many mismatches have become probes */
    uint32_t offsets[LEARNT_PROBES + MAX_PROBES + PROBE_PADDING];
    size_t block, block_end; /* a long pattern's latest block with candidates... */
    uint64_t bits;           /* ...and a bit for each of them */
} ExactState;

/* What walk.c remembers of the place before one folded byte. */
typedef struct {
    uint64_t position;
    unsigned offset : 31;
    unsigned is_edge : 1; /* a match may start or end here */
    uint32_t ending;      /* the longest key found to start here, and not yet given out */
} Boundary;

/* The state of walk.c. `fed`, `next` and `resume` count folded bytes given to the trie. */
typedef struct {
    size_t node;
    uint64_t fed;
    uint64_t blocked; /* just past the last place where no match could start */
    uint64_t next;    /* no pending match starts before this */
    uint64_t resume;  /* under nooverlap, the end of the last match */
    size_t pending;   /* boundaries that hold an ending */
    size_t term_rank; /* terms of the current ending already given out */
    size_t committed; /* the filter is not asked again before this offset */
    ptrdiff_t credit; /* bytes that the filter has saved, less what it has cost */
    bool after_word;
    Boundary *ring, *ring_end; /* the latest boundaries */
    Boundary *head;            /* the one at `fed` */
    Boundary small_ring[64];
} WalkState;

typedef struct {
    const Pattern *pattern;
    unsigned flags;
    Slice text;

    uint64_t base;       /* bytes that have slid out of the window */
    size_t at;           /* the text before this is searched */
    size_t pause;        /* where to look up from the work: see cursor.c */
    size_t end;          /* how far `at` can go in this window */
    size_t limit;        /* see cursor_limit */
    size_t counted;      /* the characters before this offset... */
    uint64_t characters; /* ...are so many */
    size_t passed;       /* how many of the candidates are dealt with */
    StartList candidates;
    union {
        ExactState exact;
        WalkState walk;
    };
} Cursor;

/*
 * Opens a cursor for a text of at most `max_size` bytes. The pattern must outlive it, and it must
 * not move. Call cursor_close afterwards, whatever this returns.
 */
INTERNAL Status cursor_open(Cursor *cursor, const Pattern *pattern, unsigned flags,
                            size_t max_size);
INTERNAL void cursor_close(Cursor *cursor);

/* Opens a cursor and feeds it a whole text. STATUS_DRAINED if it is plain that nothing matches. */
INTERNAL Status cursor_start(Cursor *cursor, const Pattern *pattern, unsigned flags, Slice text);

/* Gives the text, or the window after it has grown. `is_final` says that no more follows. */
INTERNAL void cursor_feed(Cursor *cursor, Slice text, bool is_final);

/* Has the cursor read on in a copy of its text. */
INTERNAL void cursor_move_text(Cursor *cursor, const uint8_t *copy);

/* Right after the first feed: drops the matches that start before the byte at `offset`. */
INTERNAL void cursor_skip(Cursor *cursor, size_t offset);

/* Lets cursor_next say STATUS_DRAINED once no match can start before `offset`. It may be raised. */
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
