#include "writer.h"

#include "query.h"

static void append_word(QueryWriter *writer, Slice word) {
    ASSERT(word.size < writer->capacity - writer->size);
    if (writer->size > 0) {
        writer->bytes[writer->size++] = ' ';
    }
    memcpy(writer->bytes + writer->size, word.bytes, word.size);
    writer->size += word.size;
}

/* The text's first term, as the parser would read it. It has no size if there is none. */
static TypedTerm first_term(QueryWriter *writer, Slice text) {
    TypedTerms terms;
    writer->status =
        writer->status == STATUS_OK ? read_typed_terms(writer->host, text, &terms) : writer->status;
    return writer->status == STATUS_OK && terms.count > 0 ? terms.items[0] : (TypedTerm){0};
}

static void write_term(QueryWriter *writer, TypedTerm term) {
    if (term.is_excluded) {
        append_word(writer, term.typed);
        return;
    }
    bool is_new = term.key_size > 0 && writer->count < writer->most_terms;
    for (size_t i = 0; is_new && i < writer->count; i++) {
        is_new = !have_same_fold(writer->host, QUERY_FOLD, term.text, writer->sought[i],
                                 &writer->status);
    }
    if (is_new) {
        if (writer->owes_or) {
            append_word(writer, slice_of_string("OR"));
        }
        append_word(writer, term.typed);
        writer->sought[writer->count++] = term.text;
        writer->owes_or = false;
    }
}

void write_typed(QueryWriter *writer, Slice typed) {
    write_term(writer, first_term(writer, typed));
}

/* White space, and what would not survive a C string or a UTF-16 database. */
static bool parts_words(uint32_t code) {
    return code < ' ' || code == STRAY_BYTE || code == 0xFFFE || code == 0xFFFF ||
           (character_traits(code) & TRAIT_WHITE_SPACE);
}

void write_plainly(QueryWriter *writer, Slice text) {
    for (size_t at = 0, start = 0; at <= text.size && writer->count < writer->most_terms;) {
        Character next = at < text.size ? utf8_read(text, at) : (Character){' ', 1};
        if (parts_words(next.code)) {
            Slice word = {text.bytes + start, at - start};
            TypedTerm term = first_term(writer, word);
            for (; term.is_excluded || term.is_phrase; term = first_term(writer, word)) {
                word = slice_from(word, utf8_read(word, 0).size);
            }
            if (term.key_size > 0 && slices_equal(term.typed, slice_of_string("OR"))) {
                term.typed = slice_of_string("or");
            }
            write_term(writer, term);
            start = at + next.size;
        }
        at += next.size;
    }
}
