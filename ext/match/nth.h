/*
 * A text's matches by their numbers: 1 is the first, and -1 the last. Counting back means reading
 * to the end, since under nooverlap the earlier matches decide which are the later ones. The latest
 * few are remembered, so only a match from further back takes a second pass.
 */
#ifndef KMP_NTH_H
#define KMP_NTH_H

#include "cursor.h"
#include "exact/one_shot.h"

enum { REMEMBERED_MATCHES = 8 };

typedef struct {
    const Pattern *pattern;
    unsigned flags;
    Slice text;
    size_t from;                     /* matches that start before this offset do not count */
    Status status;                   /* STATUS_OK while there may be more */
    uint64_t taken;                  /* how many matches have been read */
    Span latest[REMEMBERED_MATCHES]; /* each at its number, modulo their count */
    bool is_one_shot;
    union {
        OneShotWalk walk;
        Cursor cursor;
    };
} NumberedMatches;

ALWAYS_INLINE void numbered_start(NumberedMatches *matches) {
    matches->taken = 0;
    matches->is_one_shot =
        one_shot_start(&matches->walk, matches->pattern, matches->text, matches->from);
    matches->status = matches->is_one_shot ? STATUS_OK
                                           : cursor_start(&matches->cursor, matches->pattern,
                                                          matches->flags, matches->text);
    if (!matches->is_one_shot && matches->status == STATUS_OK && matches->from > 0) {
        cursor_skip(&matches->cursor, matches->from);
    }
}

/* Call numbered_close afterwards. A failure to open is reported by nth_match. */
ALWAYS_INLINE void numbered_open(NumberedMatches *matches, const Pattern *pattern, unsigned flags,
                                 Slice text, size_t from) {
    matches->pattern = pattern;
    matches->flags = flags;
    matches->text = text;
    matches->from = from;
    numbered_start(matches);
}

ALWAYS_INLINE void numbered_close(NumberedMatches *matches) {
    if (!matches->is_one_shot) {
        cursor_close(&matches->cursor);
    }
}

/* Finds match `n`, which is not 0. STATUS_DRAINED if the text has too few. */
INTERNAL Status nth_match(NumberedMatches *matches, int64_t n, Span *span);

#endif
