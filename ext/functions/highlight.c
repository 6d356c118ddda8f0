/* kmp_highlight and kmp_snippet: the text, or a part of it, with its matches marked. */
#include "../match/characters.h"
#include "../text/cuts.h"
#include "functions.h"
#include "support/edit.h"

enum { INSERT_ELLIPSIS = 2 }; /* after the two marks */

static void write_span(Edit *edit, size_t written, Span span) {
    copy_marked(marker_of(edit), written, span);
}

static void write_marked(Edit *edit, size_t written, size_t limit) {
    for (Span span; take_span(edit, limit, &span); written = span.end) {
        write_span(edit, written, span);
    }
    write_text(edit, written, limit);
}

static void write_highlighted(Edit *edit) {
    write_marked(edit, 0, edit->search.text.slice.size);
}

/* Moves a cut in, at most to the span's `edge`, so that it spoils no word or grapheme. */
static size_t settle_cut(const Search *search, size_t cut, size_t edge, bool is_left) {
    Slice text = search->text.slice;
    if (search->flags & OPTION_TIDY) {
        cut = cut_between_words(text, cut, edge, is_left);
    }
    return search->flags & (OPTION_TIDY | CURSOR_TEXT) ? cut_between_graphemes(text, cut, edge)
                                                       : cut;
}

/* The part of the text that a snippet shows around its first span. */
static Span snippet_window(const Edit *edit, Span span) {
    const Search *search = &edit->search;
    Slice text = search->text.slice;
    size_t context = (uint64_t)edit->context < text.size ? (size_t)edit->context : text.size;
    Span window = {excess(span.start, context), smaller(span.end + context, text.size)};
    if (!search->text.is_blob) {
        window.start = characters_back(text, span.start, context);
        window.end = characters_forward(search->call.connection->kernel, text, span.end, context);
    }
    if (window.start > 0) {
        window.start = settle_cut(search, window.start, span.start, true);
    }
    if (window.end < text.size) {
        window.end = settle_cut(search, window.end, span.end, false);
    }
    return window;
}

static void write_snippet(Edit *edit) {
    size_t size = edit->search.text.slice.size;
    Span span;
    edit->is_lazy = true;
    edit->is_null = !take_span(edit, size, &span);
    if (edit->is_null) {
        return;
    }
    Span window = snippet_window(edit, span);
    if (window.start > 0) {
        output_append(&edit->output, edit->inserts[INSERT_ELLIPSIS]);
    }
    write_span(edit, window.start, span);
    write_marked(edit, span.end, window.end);
    if (window.end < size) {
        output_append(&edit->output, edit->inserts[INSERT_ELLIPSIS]);
    }
}

void sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const EditSignature signature = {"kmp_highlight", .required = 4, .inserts = 2,
                                            .output_options = OPTION_HTML};
    Edit edit;
    if (edit_read(&edit, &signature, context, argc, argv)) {
        edit_write(&edit, flags_for_spans(&edit) | CURSOR_EAGER, write_highlighted,
                   about_the_text(&edit));
    }
}

void sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const EditSignature signature = {"kmp_snippet", .required = 6, .inserts = 3,
                                            .output_options = OPTION_HTML | OPTION_TIDY};
    Edit edit;
    if (!edit_read(&edit, &signature, context, argc, argv) ||
        !read_integer(&edit.search.call, argv[5], "context", &edit.context)) {
        return;
    }
    if (edit.context < 0) {
        call_refuse(&edit.search.call,
                    "context must not be negative (got %lld); use 0 for the match alone",
                    (long long)edit.context);
    } else {
        edit_write(&edit, flags_for_spans(&edit), write_snippet, 0);
    }
}
