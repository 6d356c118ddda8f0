#include "parse.h"

#include "../match/characters.h"
#include "../unicode/category.h"
#include "split.h"

static Category category_at(Slice text, size_t at) {
    return at < text.size ? character_category(utf8_read(text, at).code) : CATEGORY_OTHER;
}

/* ---- Stray punctuation ---- */

static bool is_listed(uint32_t code, const uint16_t *list) {
    while (*list && *list != code) {
        list++;
    }
    return *list != 0;
}

static bool has_letter_or_number(Slice word) {
    for (size_t at = 0; at < word.size; at += utf8_read(word, at).size) {
        Category category = category_at(word, at);
        if (is_letter(category) || category == CATEGORY_NUMBER) {
            return true;
        }
    }
    return false;
}

/* Takes off what belongs to the sentence, or to another search engine's syntax: `(why?)`, `a*`. */
static Slice without_stray_punctuation(Slice word) {
    /* The Spanish inverted marks; then the Chinese and the Arabic commas, stops and marks. */
    static const uint16_t leading[] = {'*', '(', '[', 0xBF, 0xA1, 0};
    static const uint16_t trailing[] = {'*',    ',',    '.',    ';',    ':',    '!',
                                        '?',    ')',    ']',    0x3001, 0x3002, 0xFF0C,
                                        0xFF01, 0xFF1F, 0x060C, 0x061F, 0};
    if (!has_letter_or_number(word)) {
        return word;
    }
    for (Character first; is_listed((first = utf8_read(word, 0)).code, leading);) {
        word = slice_from(word, first.size);
    }
    for (size_t last;
         is_listed(utf8_read(word, last = utf8_start(word, word.size - 1)).code, trailing);) {
        word.size = last;
    }
    return word;
}

/* ---- Joints ---- */

/* The size of the hyphen, or of the run of white space, at `at`. */
static size_t separator_size(Slice term, size_t at) {
    size_t end = at;
    for (Character next; end < term.size && (character_traits((next = utf8_read(term, end)).code) &
                                             TRAIT_WHITE_SPACE);) {
        end += next.size;
    }
    return term.bytes[at] == '-' ? 1 : end - at;
}

/* Writes the term with `joint` for each of its joints, which makes it no longer. */
static Slice with_joints(Slice term, const char *joint, uint8_t *out) {
    size_t size = 0;
    bool follows_letter = false;
    for (size_t at = 0; at < term.size;) {
        Category category = category_at(term, at);
        size_t separator = separator_size(term, at);
        size_t step = separator ? separator : utf8_read(term, at).size;
        bool is_joint = separator && follows_letter && is_letter(category_at(term, at + step));
        Slice piece = is_joint ? slice_of_string(joint) : (Slice){term.bytes + at, step};
        memcpy(out + size, piece.bytes, piece.size);
        size += piece.size;
        follows_letter = is_letter(category) || category == CATEGORY_MARK;
        at += step;
    }
    return (Slice){out, size};
}

/* ---- Terms ---- */

/* Adds a spelling to the last term, or to a new one like `model` if `is_new` or it has no room. */
static Status add_spelling(Query *query, const QueryTerm *model, Slice spelling, bool is_new) {
    if (is_new ||
        spelling.size > MAX_PATTERN_SIZE - query->terms[query->term_count - 1].spellings->size) {
        ASSERT(query->term_count < MAX_QUERY_TERMS);
        Terms *spellings = terms_create();
        if (!spellings) {
            return STATUS_OUT_OF_MEMORY;
        }
        query->terms[query->term_count] = *model;
        query->terms[query->term_count++].spellings = spellings;
    }
    QueryTerm *term = &query->terms[query->term_count - 1];
    term->key_size = smaller(term->key_size, fold_text(QUERY_FOLD, spelling, NULL));
    term->options |= term->spellings->count ? OPTION_ANY : 0;
    return terms_add_copy(term->spellings, spelling, false);
}

static Status add_term(Query *query, const QueryTerm *model, Piece piece) {
    static const char *const joints[] = {" ", "-", ""};
    uint8_t *room = memory_allocate(piece.text.size, COUNT_OF(joints));
    if (!room) {
        return STATUS_OUT_OF_MEMORY;
    }
    /* A word has no white space and a phrase keeps its joints, so at most three of these differ. */
    Slice spellings[1 + COUNT_OF(joints)] = {piece.text};
    Status status = add_spelling(query, model, piece.text, true);
    for (size_t i = 1; i < COUNT_OF(spellings) - piece.is_phrase && status == STATUS_OK; i++) {
        spellings[i] = with_joints(piece.text, joints[i - 1], room + (i - 1) * piece.text.size);
        if (!slices_equal(spellings[i], spellings[0])) {
            status = add_spelling(query, model, spellings[i], false);
        }
    }
    memory_free(room);
    return status;
}

static bool is_or(Piece piece) {
    return !piece.is_phrase && slices_equal(piece.text, slice_of_string("OR"));
}

Status parse_query(Query *query, Slice typed) {
    Splitter splitter = {query->host, typed, .takes_minus = true};
    bool may_take_or = false, follows_or = false;
    Status status = STATUS_OK;
    Piece piece;
    for (size_t count = 0; count < MAX_TYPED_TERMS && status == STATUS_OK &&
                           (status = split_next(&splitter, &piece)) == STATUS_OK;) {
        if (may_take_or && is_or(piece)) {
            may_take_or = false;
            follows_or = true;
            continue;
        }
        QueryTerm term = {.is_excluded = piece.has_minus, .key_size = SIZE_MAX};
        if (!piece.is_phrase) {
            term.is_excluded = piece.text.bytes[0] == '-' && is_letter(category_at(piece.text, 1));
            piece.text = without_stray_punctuation(slice_from(piece.text, term.is_excluded));
        }
        if (fold_text(QUERY_FOLD, piece.text, NULL) == 0) {
            continue;
        }
        term.options = QUERY_FOLD | (term.is_excluded || piece.is_closed ? OPTION_WORD
                                     : piece.is_phrase                   ? OPTION_WORDSTART
                                                                         : 0U);
        term.length = characters_within(query->kernel, piece.text, piece.text.size);
        if (!term.is_excluded) {
            query->clause_count += !follows_or;
            term.clause = query->clause_count - 1;
        }
        status = add_term(query, &term, piece);
        may_take_or = !term.is_excluded;
        follows_or = false;
        count++;
    }
    return status == STATUS_DRAINED ? STATUS_OK : status;
}
