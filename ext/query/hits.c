#include "hits.h"

#include "../scan/meter.h"
#include "../unicode/category.h"

/* ---- How a match fits its word ---- */

typedef enum { EDGE_NONE, EDGE_OF_PART, EDGE_OF_WORD } Edge;

/* The category of the character before `at`. A letter's marks count as the letter. */
static Category category_before(Slice text, size_t at) {
    Category category = CATEGORY_MARK;
    while (at > 0 && category == CATEGORY_MARK) {
        METER(steps, 1);
        at = utf8_start(text, at - 1);
        category = character_category(utf8_read(text, at).code);
    }
    return category;
}

NEVER_INLINE Edge edge_between_any(Slice text, size_t at) {
    uint32_t code = utf8_read(text, at).code;
    if (!(character_traits(code) & traits_of_previous(text, at) & TRAIT_LOOSE_WORD)) {
        return EDGE_OF_WORD;
    }
    if (code == '_' || text.bytes[at - 1] == '_') {
        return EDGE_OF_PART;
    }
    /* A run of marks is read only from the character that ends it, which keeps the time linear. */
    Category after = character_category(code);
    Category before = after == CATEGORY_MARK ? CATEGORY_OTHER : category_before(text, at);
    return (before == CATEGORY_SMALL && after == CATEGORY_CAPITAL) ||
                   (before == CATEGORY_NUMBER && is_letter(after)) ||
                   (is_letter(before) && after == CATEGORY_NUMBER)
               ? EDGE_OF_PART
               : EDGE_NONE;
}

/*
 * What an ASCII character is to a word: no part of it, a small letter, a capital, a digit or `_`.
 */
static const char ascii_kinds[] = "00000000000000000000000000000000"
                                  "00000000000000003333333333000000"
                                  "02222222222222222222222222200004"
                                  "01111111111111111111111111100000";

/*
 * Between two ASCII characters, a table of their kinds answers in place of edge_between_any. For a
 * term of one letter that spares many mispredicted branches (the benchmark `typing`).
 */
static inline Edge edge_at(Slice text, size_t at) {
    enum { W = EDGE_OF_WORD, P = EDGE_OF_PART, N = EDGE_NONE };
    static const uint8_t edges[5][5] = {
        {W, W, W, W, W}, {W, N, P, P, P}, {W, N, N, P, P}, {W, P, P, N, P}, {W, P, P, P, P}};
    if (at == 0 || at == text.size) {
        return EDGE_OF_WORD;
    }
    uint8_t before = text.bytes[at - 1], after = text.bytes[at];
    return (before | after) < 0x80
               ? (Edge)edges[ascii_kinds[before] - '0'][ascii_kinds[after] - '0']
               : edge_between_any(text, at);
}

static inline Fit fit_of(Slice text, Span span) {
    static const uint8_t fits[3][3] = {
        [EDGE_NONE] = {FIT_INSIDE, FIT_INSIDE, FIT_INSIDE},
        [EDGE_OF_PART] = {FIT_START, FIT_PART, FIT_PART},
        [EDGE_OF_WORD] = {FIT_START, FIT_PART, FIT_WORD},
    };
    return (Fit)fits[edge_at(text, span.start)][edge_at(text, span.end)];
}

/* ---- Accents ---- */

/* Notes whether a match has the accents that were typed. */
static inline Status judge_accents(TermHits *hits, const Match *match) {
    Slice found = {hits->text.bytes + match->start, match->end - match->start};
    /* Reading matches that overlap would take quadratic time, so those count as the first does. */
    if (match->start < hits->judged_end) {
        return STATUS_OK;
    }
    METER(steps, found.size / BLOCK_SIZE);
    hits->judged_end = match->end;
    Status status = STATUS_OK;
    hits->has_typed_accents =
        is_all_ascii(found)
            ? hits->term->is_ascii
            : compare_fold(hits->host, ACCENTED_FOLD, found,
                           term_at(hits->term->accented, match->term), &status) == FOLD_EQUALS;
    return status;
}

/* ---- One term ---- */

inline Status term_hits_open(TermHits *hits, Query *query, size_t index, Slice text) {
    QueryTerm *term = &query->terms[index];
    Cursor *cursor = &query->cursors[index];
    *hits = (TermHits){
        .host = query->host, .term = term, .index = index, .cursor = cursor, .text = text};
    Status status = term_pattern(query, term, text.size);
    if (status == STATUS_OK &&
        (status = cursor_start(cursor, term->pattern, CURSOR_EAGER | CURSOR_TEXT, text)) !=
            STATUS_OK) {
        cursor_close(cursor);
    }
    return status;
}

static inline Status next_term_match(const TermHits *hits, Match *match) {
    Status status;
    while ((status = cursor_next(hits->cursor, match)) == STATUS_OK &&
           UNLIKELY(hits->term->shuns_words) &&
           is_letter_or_number(category_before(hits->text, match->start))) {
    }
    return status;
}

inline Status term_hits_next(TermHits *hits, Hit *hit) {
    Match match;
    Status status = next_term_match(hits, &match);
    if (status == STATUS_OK) {
        Span span = {match.start, match.end};
        status = judge_accents(hits, &match);
        *hit = (Hit){span, hits->index, fit_of(hits->text, span), hits->has_typed_accents};
    }
    return status;
}

inline void term_hits_close(TermHits *hits) {
    cursor_close(hits->cursor);
}

/* ---- Merging ---- */

static void note_status(Hits *hits, size_t term, Status status) {
    if (status == STATUS_DRAINED) {
        hits_drop(hits, term_bit(term));
    } else if (status != STATUS_OK) {
        hits->status = status;
        hits->waiting = 0;
    }
}

NEVER_INLINE void advance_term(Hits *hits, size_t term) {
    note_status(hits, term, term_hits_next(&hits->readers[term], &hits->next[term]));
}

void hits_open(Hits *hits, Query *query, TermMask terms, Slice text, size_t from) {
    hits->opened = 0;
    hits->waiting = terms;
    hits->status = STATUS_OK;
    for (; terms && hits->status == STATUS_OK; terms &= terms - 1) {
        size_t term = lowest_bit(terms);
        Status status = term_hits_open(&hits->readers[term], query, term, text);
        if (status != STATUS_OK) {
            note_status(hits, term, status);
            continue;
        }
        hits->opened |= term_bit(term);
        if (from > 0) {
            cursor_skip(&query->cursors[term], from);
        }
        advance_term(hits, term);
    }
}

bool hits_next(Hits *hits, Hit *hit) {
    if (!hits->waiting) {
        return false;
    }
    size_t first = lowest_bit(hits->waiting);
    for (TermMask others = hits->waiting; (others &= others - 1);) {
        size_t other = lowest_bit(others);
        first = hits->next[other].span.start <= hits->next[first].span.start ? other : first;
    }
    *hit = hits->next[first];
    advance_term(hits, first);
    return true;
}

Status hits_close(Hits *hits) {
    for (; hits->opened; hits->opened &= hits->opened - 1) {
        term_hits_close(&hits->readers[lowest_bit(hits->opened)]);
    }
    return hits->status;
}

bool has_hit(Query *query, TermMask terms, Fit least, Row row, Status *status) {
    Status last = *status == STATUS_OK ? STATUS_DRAINED : *status;
    for (size_t i = 0; i < row.count && last == STATUS_DRAINED; i++) {
        for (TermMask left = terms; left && last == STATUS_DRAINED; left &= left - 1) {
            TermHits hits;
            if ((last = term_hits_open(&hits, query, lowest_bit(left), row.texts[i])) ==
                STATUS_OK) {
                for (Match match; (last = next_term_match(&hits, &match)) == STATUS_OK &&
                                  least > FIT_INSIDE &&
                                  fit_of(hits.text, (Span){match.start, match.end}) < least;) {
                }
                term_hits_close(&hits);
            }
        }
    }
    *status = last == STATUS_DRAINED ? STATUS_OK : last;
    return last == STATUS_OK;
}
