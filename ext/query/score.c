/*
 * A score needs no statistics of the table, so any view or join will do. It is BM25 in outline. In
 * each text, a term's matches add up to a *frequency* f, which is worth f / (f + h): the worth
 * levels off, and h, at which it is half, grows with the text's length. For `art` in the 24
 * characters of `Art and artists, in part`:
 *
 *     f = 1 + 0.2 + 0.05 = 1.25, for a word, a word's start and an inside
 *     h = 2 (24 / 2000)^(1/4) = 0.66, so the worth is 0.65
 *
 * Two terms that stand side by side count as a further term. The nth text counts for 1/n.
 * docs/performance.md has the benchmark by which these constants were chosen.
 */
#include "score.h"

#include "../match/characters.h"
#include "../unicode/category.h"
#include "hits.h"

/* What a match adds to the frequency. Chance puts a short term inside many words. */
static const double fit_weights[] = {
    [FIT_INSIDE] = 0.05, [FIT_START] = 0.2, [FIT_PART] = 0.5, [FIT_WORD] = 1};
/* The share of that for a match with other accents: more than for the next worse fit. */
static const double other_accents_weight = 0.7;
/* In a text of this length, so many words are half of what a term can be worth. */
static const double usual_length = 2000, usual_half = 2;
/* So that a phrase in the second text is a match for one of its words in the first. */
static const double pair_weight = 2;
/* For the share of a text that matches, which is what tells two short names apart. */
static const double coverage_weight = 0.5;
/* For the size of the whole row, which only breaks ties. */
static const double brevity_weight = 1e-4;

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

/* ---- One text ---- */

/* What a text holds of a clause. */
typedef struct {
    double frequency, best_weight;
    double covered;        /* characters, by the weights of their matches */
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
    double weight = fit_weights[hit.fit] * (tally->has_typed_accents ? 1 : other_accents_weight);
    if (term->clause > 0 && tally[-1].end &&
        is_bare_gap(text, (Span){tally[-1].end, hit.span.start})) {
        tally->pair_frequency += weight < tally[-1].weight ? weight : tally[-1].weight;
    }
    tally->frequency += weight;
    tally->best_weight = weight > tally->best_weight ? weight : tally->best_weight;
    tally->covered += weight * (double)term->length;
    tally->weight = weight;
    tally->end = hit.span.end;
    return status;
}

/* What a row holds of the query, over its texts so far. */
typedef struct {
    double clauses[MAX_TYPED_TERMS];
    double pairs;
} Worth;

/* In characters. A long text is judged by its start, since counting hears no interrupt. */
static double length_of(const Kernel *kernel, Slice text) {
    size_t sample = smaller(text.size, 256 << 10);
    return (double)characters_within(kernel, text, sample) * ((double)text.size / (double)sample);
}

static void add_tallies(Worth *worth, const Query *query, const Tally *tallies, Slice text,
                        double weight) {
    double length = length_of(query->kernel, text);
    double half = usual_half * rough_root(rough_root(length / usual_length));
    for (size_t i = 0; i < query->clause_count; i++) {
        const Tally *tally = &tallies[i];
        /* By its best match too, so that many insides do not add up to a word. */
        double level =
            tally->frequency / (tally->frequency + half) * rough_root(tally->best_weight);
        worth->clauses[i] += weight * (level + coverage_weight * tally->covered / length);
        worth->pairs += weight * tally->pair_frequency / (tally->pair_frequency + half);
    }
}

static Status weigh_text(Worth *worth, Query *query, Slice text, double weight) {
    Status status = STATUS_OK;
    Hits hits;
    hits_open(&hits, query, query->wanted, text, 0);
    if (hits.waiting) {
        Tally tallies[MAX_TYPED_TERMS];
        memset(tallies, 0, query->clause_count * sizeof *tallies);
        for (Hit hit; status == STATUS_OK && hits_next(&hits, &hit);) {
            status = tally_hit(query, text, hit, tallies);
        }
        add_tallies(worth, query, tallies, text, weight);
    }
    Status closed = hits_close(&hits);
    return status == STATUS_OK ? closed : status;
}

/* ---- The row ---- */

/* Sets `relevance` to a number between 0 and 1; or STATUS_DRAINED if a clause is missing. */
static Status weigh_row(Query *query, const Slice *texts, size_t count, double *relevance) {
    Status status = STATUS_OK;
    /* Most rows lack a clause, and need no weighing. A lone clause would only be sought twice. */
    for (size_t i = 0; query->clause_count > 1 && i < query->clause_count && status == STATUS_OK;
         i++) {
        status = find_any_hit(query, query->clauses[i], texts, count);
    }
    Worth worth;
    memset(worth.clauses, 0, query->clause_count * sizeof *worth.clauses);
    worth.pairs = 0;
    double size = 0;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        status = weigh_text(&worth, query, texts[i], 1 / (double)(i + 1));
        size += (double)texts[i].size;
    }
    if (status != STATUS_OK || worth.clauses[0] == 0) {
        return status == STATUS_OK ? STATUS_DRAINED : status;
    }
    double sum = pair_weight * worth.pairs + brevity_weight / rough_root(size);
    for (size_t i = 0; i < query->clause_count; i++) {
        /* By their roots, so that two fair matches beat a good one with a poor one. */
        sum += rough_root(worth.clauses[i]);
    }
    *relevance = sum / (1 + sum);
    return STATUS_OK;
}

/* Puts a row whose first text is the query before all others, and next one that is its terms. */
static Status add_title_bonus(const Query *query, Slice title, double *score) {
    bool is_whole = false, is_plain = false;
    Status status = folds_to(query->host, QUERY_FOLD, title, query->whole, &is_whole);
    if (status == STATUS_OK && !is_whole) {
        status = folds_to(query->host, QUERY_FOLD, title, query->plain, &is_plain);
    }
    *score += is_whole ? 2 : is_plain;
    return status;
}

Status query_score(Query *query, const Slice *texts, size_t count, double *score) {
    ASSERT(count > 0);
    double relevance = 1;
    *score = 0;
    Status status = query->wanted ? weigh_row(query, texts, count, &relevance) : STATUS_OK;
    if (status != STATUS_OK) {
        return status == STATUS_DRAINED ? STATUS_OK : status;
    }
    if ((status = find_any_hit(query, query->excluded, texts, count)) != STATUS_DRAINED) {
        return status;
    }
    *score = relevance;
    return query->wanted ? add_title_bonus(query, texts[0], score) : STATUS_OK;
}
