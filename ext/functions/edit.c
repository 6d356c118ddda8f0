/* kmp_highlight, kmp_snippet and kmp_replace: the text, rewritten around its matches. */
#include "../match/characters.h"
#include "functions.h"
#include "support/arguments.h"
#include "support/output.h"

enum { LONGEST_ENTITY = 6 };

typedef struct {
    Search search;
    Slice inserts[3]; /* the replacement; or open, close and the ellipsis */
    int64_t context;  /* a snippet's */
    Cursor cursor;
    Status status; /* the cursor's last */
    Match next;    /* read, but not yet part of a span */
    bool holds_next;
    bool is_over; /* the cursor is not to be asked again */
    bool is_lazy; /* asks the cursor to read no further than it must */
    bool is_null; /* the result */
    Output output;
} Edit;

typedef void (*Writer)(Edit *edit);

static void write_escaped(Output *output, const Connection *connection, Slice text) {
    static const char *const entities['>' + 1] = {
        ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;",
    };
    size_t written = 0;
    for (size_t at = 0; at < text.size; at++) {
        if (is_interrupted_on_turn(connection, at)) {
            output->status = STATUS_INTERRUPTED;
            return;
        }
        const char *entity = text.bytes[at] <= '>' ? entities[text.bytes[at]] : NULL;
        if (entity) {
            output_append(output, (Slice){text.bytes + written, at - written});
            output_append(output, (Slice){(const uint8_t *)entity, strlen(entity)});
            written = at + 1;
        }
    }
    output_append(output, (Slice){text.bytes + written, text.size - written});
}

ALWAYS_INLINE void write_text(Edit *edit, size_t start, size_t end) {
    Slice piece = {edit->search.text.slice.bytes + start, end - start};
    if (edit->search.flags & OPTION_HTML) {
        write_escaped(&edit->output, edit->search.call.connection, piece);
    } else {
        output_append_first(&edit->output,
                            (Slice){piece.bytes, edit->search.text.slice.size - start}, piece.size,
                            BLOCK_SIZE);
    }
}

static void write_replaced(Edit *edit) {
    const size_t size = edit->inserts[0].size;
    /* A short replacement is padded so that it can be copied in one move. */
    uint8_t padded[16] = {0};
    memcpy(padded, edit->inserts[0].bytes, smaller(size, sizeof padded));
    const Slice replacement =
        size < sizeof padded ? (Slice){padded, sizeof padded} : edit->inserts[0];
    size_t written = 0;
    Match match;
    while (edit->status == STATUS_OK && edit->output.status == STATUS_OK &&
           (edit->status = cursor_next(&edit->cursor, &match)) == STATUS_OK) {
        write_text(edit, written, match.start);
        output_append_first(&edit->output, replacement, size, sizeof padded);
        written = match.end;
    }
    write_text(edit, written, edit->search.text.slice.size);
}

/* Takes the next match, if it starts before `limit`. */
static bool take_before(Edit *edit, size_t limit) {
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
static bool take_span(Edit *edit, size_t limit, size_t *start, size_t *end) {
    if (!take_before(edit, limit)) {
        return false;
    }
    *start = *end = edit->next.start;
    do {
        *end = smaller(larger(*end, edit->next.end), limit);
    } while (take_before(edit, *end));
    return true;
}

static void write_span(Edit *edit, size_t written, size_t start, size_t end) {
    write_text(edit, written, start);
    output_append(&edit->output, edit->inserts[0]);
    write_text(edit, start, end);
    output_append(&edit->output, edit->inserts[1]);
}

static void write_marked(Edit *edit, size_t written, size_t limit) {
    for (size_t start, end;
         edit->output.status == STATUS_OK && take_span(edit, limit, &start, &end); written = end) {
        write_span(edit, written, start, end);
    }
    write_text(edit, written, limit);
}

static void write_highlighted(Edit *edit) {
    write_marked(edit, 0, edit->search.text.slice.size);
}

static void write_snippet(Edit *edit) {
    Slice text = edit->search.text.slice;
    size_t start, end;
    edit->is_lazy = true;
    edit->is_null = !take_span(edit, text.size, &start, &end);
    if (edit->is_null) {
        return;
    }
    size_t context = (uint64_t)edit->context < text.size ? (size_t)edit->context : text.size;
    size_t first = excess(start, context), limit = smaller(end + context, text.size);
    if (!edit->search.text.is_blob) {
        first = characters_back(text, start, context);
        limit = characters_forward(edit->search.call.connection->kernel, text, end, context);
    }
    if (first > 0) {
        output_append(&edit->output, edit->inserts[2]);
    }
    write_span(edit, first, start, end);
    write_marked(edit, end, limit);
    if (limit < text.size) {
        output_append(&edit->output, edit->inserts[2]);
    }
}

static void write_once(Edit *edit, const Pattern *pattern, unsigned flags, Writer write) {
    edit->holds_next = false;
    edit->status =
        cursor_start(&edit->cursor, pattern, edit->search.flags | flags, edit->search.text.slice);
    edit->is_over = edit->status != STATUS_OK;
    if (edit->status != STATUS_OUT_OF_MEMORY) {
        write(edit);
    }
    cursor_close(&edit->cursor);
}

/* Measures the result first if it might be too big, so that the error comes before the expense. */
static void write_result(Edit *edit, unsigned flags, Writer write, size_t expected_size) {
    Call *call = &edit->search.call;
    uint64_t size = edit->search.text.slice.size;
    Pattern *pattern = search_pattern(&edit->search, (size_t)size);
    if (!pattern) {
        return;
    }
    Output *output = &edit->output;
    *output = output_create(call->connection);
    uint64_t most_per_byte =
        (uint64_t)LONGEST_ENTITY + edit->inserts[0].size + edit->inserts[1].size;
    output->only_measures =
        size * most_per_byte + 2 * (uint64_t)edit->inserts[2].size > output->limit;
    if (output->only_measures) {
        write_once(edit, pattern, flags, write);
        expected_size = output->size;
        output->size = 0;
        output->only_measures = false;
    }
    if (call_survives(call, edit->status)) {
        if (output_grow(output, smaller(expected_size, output->limit))) {
            write_once(edit, pattern, flags, write);
        }
        if (edit->is_null && edit->status == STATUS_DRAINED) {
            memory_free(output->bytes);
        } else {
            output_finish(output, call, edit->status, edit->search.text.is_blob);
        }
    }
    pattern_release(pattern);
}

/* Reads the arguments, of which the first `inserts` after the pattern go into the result. */
static bool read_edit(Edit *edit, const char *name, sqlite3_context *context, int argc,
                      sqlite3_value **argv, int required, int inserts) {
    edit->search.call = scalar_call(name, context);
    edit->status = STATUS_OK;
    edit->is_lazy = edit->is_null = false;
    bool readable = search_read(&edit->search, argc, argv, required,
                                inserts > 2   ? OPTION_HTML | OPTION_TIDY
                                : inserts > 1 ? OPTION_HTML
                                              : 0);
    for (int i = 0; readable && i < (int)COUNT_OF(edit->inserts); i++) {
        Bytes insert = {{NULL, 0}, false};
        readable = i >= inserts || read_bytes(&edit->search.call, argv[2 + i], &insert);
        edit->inserts[i] = insert.slice;
    }
    return readable;
}

/* Room for the text, and for what a typical edit adds. */
static size_t about_the_text(const Edit *edit) {
    return edit->search.text.slice.size + edit->search.text.slice.size / 8;
}

/* A match within another adds nothing to a span, but under nooverlap the other may be dropped. */
static unsigned for_spans(const Edit *edit) {
    return edit->search.flags & OPTION_NOOVERLAP ? 0 : CURSOR_WIDEST;
}

void sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Edit edit;
    if (read_edit(&edit, "kmp_replace", context, argc, argv, 3, 1)) {
        write_result(&edit, OPTION_NOOVERLAP | CURSOR_EAGER, write_replaced, about_the_text(&edit));
    }
}

void sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Edit edit;
    if (read_edit(&edit, "kmp_highlight", context, argc, argv, 4, 2)) {
        write_result(&edit, for_spans(&edit) | CURSOR_EAGER, write_highlighted,
                     about_the_text(&edit));
    }
}

void sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Edit edit;
    if (!read_edit(&edit, "kmp_snippet", context, argc, argv, 6, 3) ||
        !read_integer(&edit.search.call, argv[5], "context", &edit.context)) {
        return;
    }
    if (edit.context < 0) {
        call_refuse(&edit.search.call,
                    "context must not be negative (got %lld); use 0 for the match alone",
                    (long long)edit.context);
    } else {
        write_result(&edit, for_spans(&edit), write_snippet, 0);
    }
}
