/* What the functions that rewrite a text around its matches have in common. */
#ifndef KMP_EDIT_H
#define KMP_EDIT_H

#include "arguments.h"
#include "marker.h"

enum { MAX_INSERTS = 3 };

typedef struct {
    Search search;
    Slice inserts[MAX_INSERTS]; /* the replacement; or open, close and the ellipsis */
    const Terms *replacements;  /* a map's, one for each of its terms */
    int64_t context;            /* a snippet's */
    Cursor cursor;
    Status status; /* the cursor's last */
    Match next;    /* read, but not yet part of a span */
    bool holds_next;
    bool is_over; /* the cursor is not to be asked again */
    bool is_lazy; /* asks the cursor to read no further than it must */
    bool is_null; /* the result */
    Output output;
} Edit;

/* How one function's arguments differ from another's. */
typedef struct {
    const char *name;
    int required;            /* how many arguments precede the options */
    int inserts;             /* how many after the pattern go into the result */
    unsigned output_options; /* as for search_read */
    bool takes_map;
} EditSignature;

/* Reads the arguments. Returns false if the call is over, as search_read does. */
INTERNAL bool edit_read(Edit *edit, const EditSignature *signature, sqlite3_context *context,
                        int argc, sqlite3_value **argv);

/* Writes the whole result from a cursor that is just started. It may be asked to twice. */
typedef void (*EditWriter)(Edit *edit);

/* Sets the call's result. `flags` are for the cursor, beside the user's options. */
INTERNAL void edit_write(Edit *edit, unsigned flags, EditWriter write, size_t expected_size);

/* Room for the text, and for what a typical edit adds. */
static inline size_t about_the_text(const Edit *edit) {
    return edit->search.text.slice.size + edit->search.text.slice.size / 8;
}

/* A match within another adds nothing to a span, but under nooverlap the other may be dropped. */
static inline unsigned flags_for_spans(const Edit *edit) {
    return edit->search.flags & OPTION_NOOVERLAP ? 0 : CURSOR_WIDEST;
}

/* Its marks are the first two inserts. */
ALWAYS_INLINE Marker marker_of(Edit *edit) {
    return (Marker){&edit->output,           edit->search.call.connection,
                    edit->search.text.slice, edit->inserts[0],
                    edit->inserts[1],        edit->search.flags & OPTION_HTML};
}

/* Copies a range of the text to the result. */
ALWAYS_INLINE void write_text(Edit *edit, size_t start, size_t end) {
    copy_text(marker_of(edit), start, end);
}

/* Takes the next match, if it starts before `limit`. */
ALWAYS_INLINE bool take_before(Edit *edit, size_t limit) {
    if (!edit->holds_next && !edit->is_over) {
        if (edit->is_lazy) {
            cursor_limit(&edit->cursor, limit);
        }
        edit->status = cursor_next(&edit->cursor, &edit->next);
        edit->holds_next = edit->status == STATUS_OK;
        edit->is_over = edit->status == STATUS_INTERRUPTED;
    }
    bool taken = edit->holds_next && edit->next.start < limit;
    edit->holds_next &= !taken;
    return taken;
}

/* Merges the next match that starts before `limit` with those that overlap it, cut at `limit`. */
ALWAYS_INLINE bool take_span(Edit *edit, size_t limit, Span *span) {
    if (edit->output.status != STATUS_OK || !take_before(edit, limit)) {
        return false;
    }
    span->start = span->end = edit->next.start;
    do {
        span->end = smaller(larger(span->end, edit->next.end), limit);
    } while (take_before(edit, span->end));
    return true;
}

#endif
