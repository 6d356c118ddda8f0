/* The rules are those of "What was typed" in docs/reference.md. */
#include "typed_terms.h"

#include "../unicode/category.h"
#include "query.h"
#include "split.h"

/* ---- Signs that belong to the sentence, or to another search engine's syntax ---- */

static const uint16_t opening_signs[] = {
    '*',    '(',    '[',    0xBF,   0xA1,                           /* and Spanish marks */
    0xAB,   0xBB,   0x2039, 0x203A,                                 /* guillemets, either way */
    0x300C, 0x300E, 0x300A, 0x3008, 0x3010, 0x3014, 0xFF08, 0xFF3B, /* East Asian brackets */
    0};
static const uint16_t closing_signs[] = {
    '*',    ',',    '.',    ';',    ':',    '!',    '?',    ')',
    ']',    0xAB,   0xBB,   0x2039, 0x203A, 0x2026,                 /* guillemets, the ellipsis */
    0x300D, 0x300F, 0x300B, 0x3009, 0x3011, 0x3015, 0xFF09, 0xFF3D, /* East Asian brackets */
    0x3001, 0x3002, 0xFF0C, 0xFF01, 0xFF1F, 0xFF1A, 0xFF1B, 0xFF0E, /* and stops */
    0x060C, 0x061F, 0x06D4, 0x061B,                                 /* Arabic stops */
    0x0964, 0x0965, 0x0589, 0x1362,                                 /* Indic, Armenian, Ethiopic */
    0};

static bool is_listed(uint32_t code, const uint16_t *list) {
    while (*list && *list != code) {
        list++;
    }
    return *list != 0;
}

/* Where the run of such signs that begins at `at` ends. */
static size_t end_of_signs(Slice text, size_t at, const uint16_t *signs) {
    for (Character next; at < text.size && is_listed((next = utf8_read(text, at)).code, signs);) {
        at += next.size;
    }
    return at;
}

static bool has_letter_or_number(Slice word) {
    for (size_t at = 0; at < word.size; at += utf8_read(word, at).size) {
        if (is_letter_or_number(category_at(word, at))) {
            return true;
        }
    }
    return false;
}

/* `(why?)` becomes `why`, while `:-)` stays as it is. */
static Slice without_signs(Slice word) {
    if (!has_letter_or_number(word)) {
        return word;
    }
    word = slice_from(word, end_of_signs(word, 0, opening_signs));
    for (size_t last;
         is_listed(utf8_read(word, last = utf8_start(word, word.size - 1)).code, closing_signs);) {
        word.size = last;
    }
    return word;
}

/* Passes the `?` of `"write ahead"?`, which would otherwise be a term. */
static void skip_signs_after_phrase(Splitter *splitter) {
    Slice typed = splitter->typed;
    size_t end = end_of_signs(typed, splitter->at, closing_signs);
    if (end == typed.size || (character_traits(utf8_read(typed, end).code) & TRAIT_WHITE_SPACE)) {
        splitter->at = end;
    }
}

/* Such as the dash in `Lila Fox - Paper Moon`. A lone `*` is more often meant, as in `select *`. */
static bool is_lone_sign(const TypedTerm *term) {
    Character first = utf8_read(term->typed, 0);
    bool is_dash = first.code == '-' || (first.code >= 0x2010 && first.code <= 0x2015);
    return first.size == term->typed.size && first.code != '*' &&
           (is_dash || is_listed(first.code, opening_signs) ||
            is_listed(first.code, closing_signs));
}

/* ---- Terms ---- */

static TypedTerm term_of_piece(Splitter *splitter, Piece piece) {
    TypedTerm term = {piece.text, piece.text, .is_phrase = piece.is_phrase,
                      .is_closed = piece.is_closed, .is_excluded = piece.has_minus};
    if (piece.is_phrase) {
        Slice typed = splitter->typed;
        size_t quote = utf8_start(typed, (size_t)(piece.text.bytes - typed.bytes) - 1);
        skip_signs_after_phrase(splitter);
        term.typed = slice_from((Slice){typed.bytes, splitter->at}, quote - piece.has_minus);
    } else {
        term.is_excluded = piece.text.bytes[0] == '-' && is_letter(category_at(piece.text, 1));
        term.text = without_signs(slice_from(piece.text, term.is_excluded));
    }
    term.key_size = fold_text(QUERY_FOLD, term.text, NULL);
    return term;
}

/* Reads the next term that folds to something. At the query's end, that is one of no size. */
static Status read_next_term(Splitter *splitter, TypedTerm *term) {
    Status status = STATUS_OK;
    *term = (TypedTerm){0};
    for (Piece piece; !term->key_size && (status = split_next(splitter, &piece)) == STATUS_OK;) {
        *term = term_of_piece(splitter, piece);
    }
    return status == STATUS_DRAINED ? STATUS_OK : status;
}

static bool is_or(const TypedTerm *term) {
    return slices_equal(term->typed, slice_of_string("OR"));
}

/* It reads one term ahead, since a lone sign stays if an OR is on either side of it. */
static Status gather_terms(const Host *host, Slice typed, bool skips_lone_signs,
                           TypedTerms *terms) {
    Splitter splitter = {host, typed, .takes_minus = true};
    TypedTerm term = {0}, next;
    bool may_take_or = false;  /* the last term is wanted, so an OR here would be the operator */
    bool has_taken_or = false; /* there was one, so the next term is an alternative */
    Status status = read_next_term(&splitter, &next);
    for (terms->count = 0;
         status == STATUS_OK && next.key_size && terms->count < MAX_TYPED_TERMS;) {
        bool is_after_or = is_or(&term);
        term = next;
        status = read_next_term(&splitter, &next);
        if (may_take_or && is_or(&term)) {
            may_take_or = false;
            has_taken_or = true;
        } else if (!skips_lone_signs || !is_lone_sign(&term) || is_after_or || is_or(&next)) {
            term.is_alternative = has_taken_or && !term.is_excluded;
            terms->items[terms->count++] = term;
            may_take_or = !term.is_excluded;
            has_taken_or = false;
        }
    }
    return status;
}

Status read_typed_terms(const Host *host, Slice typed, TypedTerms *terms) {
    Status status = gather_terms(host, typed, true, terms);
    bool wants_something = false;
    for (size_t i = 0; i < terms->count; i++) {
        wants_something |= !terms->items[i].is_excluded;
    }
    /* If there is nothing else to look for, the signs were meant. */
    return status != STATUS_OK || wants_something ? status
                                                  : gather_terms(host, typed, false, terms);
}
