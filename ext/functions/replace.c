/* kmp_replace, kmp_replace_each and kmp_redact: the text, with something in place of its matches.
 */
#include "functions.h"
#include "support/edit.h"

/* A replacement up to this size is copied in one move, if there are as many bytes to read. */
enum { SHORT_REPLACEMENT = 16 };

/* The replacement, with bytes after it that may be read: it is copied to `spare` if it is short. */
static Slice padded_replacement(Slice replacement, uint8_t spare[SHORT_REPLACEMENT]) {
    if (replacement.size >= SHORT_REPLACEMENT) {
        return replacement;
    }
    memset(spare, 0, SHORT_REPLACEMENT);
    return (Slice){memcpy(spare, replacement.bytes, replacement.size), SHORT_REPLACEMENT};
}

ALWAYS_INLINE bool take_any_match(Edit *edit, Match *match) {
    return edit->status == STATUS_OK && edit->output.status == STATUS_OK &&
           (edit->status = cursor_next(&edit->cursor, match)) == STATUS_OK;
}

static void write_replaced(Edit *edit) {
    uint8_t spare[SHORT_REPLACEMENT];
    const Slice padded = padded_replacement(edit->inserts[0], spare);
    const size_t size = edit->inserts[0].size;
    size_t written = 0;
    for (Match match; take_any_match(edit, &match); written = match.end) {
        write_text(edit, written, match.start);
        output_append_first(&edit->output, padded, size, SHORT_REPLACEMENT);
    }
    write_text(edit, written, edit->search.text.slice.size);
}

static void write_each_replaced(Edit *edit) {
    const Terms *replacements = edit->replacements;
    size_t written = 0;
    for (Match match; take_any_match(edit, &match); written = match.end) {
        ASSERT(match.term < replacements->count);
        Slice replacement = term_at(replacements, match.term);
        Slice padded = {replacement.bytes,
                        (size_t)(replacements->bytes + replacements->size - replacement.bytes)};
        write_text(edit, written, match.start);
        output_append_first(&edit->output, padded, replacement.size, SHORT_REPLACEMENT);
    }
    write_text(edit, written, edit->search.text.slice.size);
}

static void write_redacted(Edit *edit) {
    uint8_t spare[SHORT_REPLACEMENT];
    const Slice padded = padded_replacement(edit->inserts[0], spare);
    const size_t size = edit->inserts[0].size, text_size = edit->search.text.slice.size;
    size_t written = 0;
    for (Span span; take_span(edit, text_size, &span); written = span.end) {
        write_text(edit, written, span.start);
        output_append_first(&edit->output, padded, size, SHORT_REPLACEMENT);
    }
    write_text(edit, written, text_size);
}

void sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const EditSignature signature = {"kmp_replace", .required = 3, .inserts = 1};
    Edit edit;
    if (edit_read(&edit, &signature, context, argc, argv)) {
        edit_write(&edit, OPTION_NOOVERLAP | CURSOR_EAGER, write_replaced, about_the_text(&edit));
    }
}

void sql_replace_each(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const EditSignature signature = {"kmp_replace_each", .required = 2, .takes_map = true};
    Edit edit;
    if (edit_read(&edit, &signature, context, argc, argv)) {
        edit_write(&edit, OPTION_NOOVERLAP | CURSOR_EAGER, write_each_replaced,
                   about_the_text(&edit));
    }
}

void sql_redact(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const EditSignature signature = {"kmp_redact", .required = 3, .inserts = 1};
    Edit edit;
    if (edit_read(&edit, &signature, context, argc, argv)) {
        edit_write(&edit, flags_for_spans(&edit) | CURSOR_EAGER, write_redacted,
                   about_the_text(&edit));
    }
}
