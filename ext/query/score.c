/*
 * A score needs no statistics of the table, so any view or join will do. It is BM25 in outline: in
 * each text, a term's matches add up to a frequency, whose worth levels off, and does so later in a
 * longer text. Terms that stand side by side count as one more term.
 */
#include "score.h"

#include "../match/characters.h"
#include "../unicode/category.h"
#include "hits.h"

/* What a match adds to its term's frequency, by its fit; and the share left if its accents differ.
 */
static const double fit_weights[] = {
    [FIT_INSIDE] = 0.05, [FIT_START] = 0.2, [FIT_PART] = 0.5, [FIT_WORD] = 1};
static const double other_accents = 0.7;

/* Whether the text's fold under `mode` is `key`. Stops at the first difference. */
static Status folds_to(const Host *host, unsigned mode, Slice text, Slice key, bool *is_equal) {
    bool owes_space = false;
    size_t matched = 0;
    *is_equal = false;
    for (size_t at = 0, turn = 0; at < text.size; turn++) {
        if (is_interrupted_on_turn(host, turn)) {
            return STATUS_INTERRUPTED;
        }
        FoldBuffer buffer;
        Character character = utf8_read(text, at);
        Slice fold = fold_character(mode, character, text.bytes + at, &buffer);
        at += character.size;
        if (fold.size == 1 && fold.bytes[0] == ' ') {
            owes_space = matched > 0;
        } else if (fold.size > 0) {
            if (owes_space + fold.size > key.size - matched ||
                (owes_space && key.bytes[matched++] != ' ')) {
                return STATUS_OK;
            }
            for (size_t i = 0; i < fold.size; i++) {
                if (key.bytes[matched++] != fold.bytes[i]) {
                    return STATUS_OK;
                }
            }
            owes_space = false;
        }
    }
    *is_equal = matched == key.size;
    return STATUS_OK;
}

/*
 * The square root of a positive number, to within 7%, and rising wherever the number does. Halving
 * the bits of a double halves its exponent. kmp does without libm.
 */
static double rough_root(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    bits = (bits >> 1) + (UINT64_C(1023) << 51);
    memcpy(&number, &bits, sizeof number);
    return number;
}

static double greater(double a, double b) {
    return a > b ? a : b;
}

/* What one text holds of a clause. */
typedef struct {
    double frequency, best_weight;
    double pair_frequency; /* of its standing right after the clause before */
    /* Of its latest hit: */
    size_t end; /* 0 if there is none */
    double weight;
    bool has_typed_accents;
} Tally;

/*
 * Whether two hits stand side by side, given the text between them. That may hold the rest of the
 * first one's word, as for `jo smi` in `John Smith`, and then only spaces and signs.
 */
static bool is_bare_gap(Slice text, Span gap) {
    enum { LONGEST_GAP = 32 }; /* in bytes; it bounds the work for each hit */
    if (gap.start > gap.end || gap.end - gap.start > LONGEST_GAP) {
        return false;
    }
    bool has_left_word = false;
    for (size_t at = gap.start; at < gap.end;) {
        Character character = utf8_read(text, at);
        if (character_category(character.code) == CATEGORY_OTHER) {
            has_left_word = true;
        } else if (has_left_word || !(character_traits(character.code) & TRAIT_WORD)) {
            return false;
        }
        at += character.size;
    }
    return has_left_word || gap.start == gap.end;
}

static inline Status tally_hit(const Query *query, Slice text, Hit hit, Tally *tallies) {
    const QueryTerm *term = &query->terms[hit.term];
    Tally *tally = &tallies[term->clause];
    Status status = STATUS_OK;
    /* Reading matches that overlap would take quadratic time, so those count as the first does. */
    if (hit.span.start >= tally->end) {
        Slice found = {text.bytes + hit.span.start, hit.span.end - hit.span.start};
        tally->has_typed_accents = term->is_ascii;
        if (!is_all_ascii(found)) {
            status = folds_to(query->host, ACCENTED_FOLD, found,
                              term_at(term->accented, hit.spelling), &tally->has_typed_accents);
        }
    }
    double weight = fit_weights[hit.fit] * (tally->has_typed_accents ? 1 : other_accents);
    if (term->clause > 0 && tally[-1].end &&
        is_bare_gap(text, (Span){tally[-1].end, hit.span.start})) {
        tally->pair_frequency += weight * tally[-1].weight;
    }
    tally->frequency += weight;
    tally->best_weight = greater(tally->best_weight, weight);
    tally->weight = weight;
    tally->end = hit.span.end;
    return status;
}

/* Sets `worth` to that of a text which is not empty. */
static Status weigh_text(Query *query, Slice text, double *worth) {
    Tally tallies[MAX_TYPED_TERMS];
    memset(tallies, 0, query->clause_count * sizeof *tallies);
    Status status = STATUS_OK;
    Hits hits;
    hits_open(&hits, query, query->wanted, text, 0);
    bool has_hits = hits.waiting;
    for (Hit hit; status == STATUS_OK && hits_next(&hits, &hit);) {
        status = tally_hit(query, text, hit, tallies);
    }
    *worth = 0;
    if (has_hits) {
        double length = (double)characters_within(query->kernel, text, text.size);
        double half = 2 * rough_root(rough_root(length / 2000));
        for (const Tally *each = tallies; each < tallies + query->clause_count; each++) {
            *worth += each->frequency / (each->frequency + half) * rough_root(each->best_weight) +
                      each->pair_frequency / (each->pair_frequency + half);
        }
    }
    Status closed = hits_close(&hits);
    return status == STATUS_OK ? closed : status;
}

/* STATUS_DRAINED if the row plainly does not answer. A lone clause is left to the weighing. */
static Status screen_row(Query *query, const Slice *texts, size_t count) {
    for (size_t i = 0; query->clause_count > 1 && i < query->clause_count; i++) {
        Status status = find_any_hit(query, query->clauses[i], texts, count);
        if (status != STATUS_OK) {
            return status;
        }
    }
    return STATUS_OK;
}

Status query_score(Query *query, const Slice *texts, size_t count, double *score) {
    double sum = 0;
    *score = 0;
    Status status = screen_row(query, texts, count);
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        double worth = 0;
        if (texts[i].size > 0) {
            status = weigh_text(query, texts[i], &worth);
        }
        sum += worth / (double)(i + 1);
    }
    if (status != STATUS_OK || (sum == 0 && query->clause_count > 0)) {
        return status == STATUS_DRAINED ? STATUS_OK : status;
    }
    if ((status = find_any_hit(query, query->excluded, texts, count)) != STATUS_DRAINED) {
        return status;
    }
    bool is_whole = true, is_plain = true;
    status = STATUS_OK;
    if (query->clause_count > 0 && (status = folds_to(query->host, QUERY_FOLD, texts[0],
                                                      query->whole, &is_whole)) == STATUS_OK) {
        status = folds_to(query->host, QUERY_FOLD, texts[0], query->plain, &is_plain);
    }
    *score = sum / (1 + sum) + 2 * is_whole + is_plain;
    return status;
}
