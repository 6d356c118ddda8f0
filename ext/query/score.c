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

static double lesser(double a, double b) {
    return a < b ? a : b;
}

static double greater(double a, double b) {
    return a > b ? a : b;
}

/* ---- One text ---- */

/* What a text holds of a clause. */
typedef struct {
    double frequency, best_weight;
    double covered;        /* characters, by the weights of their matches */
    double pair_frequency; /* of its standing beside the clause before */
    size_t end;            /* of its latest hit; 0 if there is none */
    double word_weight;    /* that of its best hit in the same word */
    /* If the text begins with the clauses up to this one and nothing else, where they end; or 0. */
    size_t opening_end;
} Tally;

typedef enum { GAP_WITHIN_WORD, GAP_TO_NEXT_WORD, GAP_WIDER } GapKind;

/*
 * How far apart two hits are, by the text between them. In `John Smith`, `jo` and `mith` are in
 * neighbouring words. Each letter of a script without spaces may be a word, and so parts them.
 */
static GapKind gap_between(Slice text, size_t end, size_t start) {
    enum { MOST_CHARACTERS = 80 }; /* which bounds the work for each hit */
    bool has_left_word = false, is_in_next_word = false;
    for (size_t count = 0; end < start; count++) {
        Character character = utf8_read(text, end);
        bool is_sign = character_category(character.code) == CATEGORY_OTHER;
        if (count == MOST_CHARACTERS ||
            (is_sign ? is_in_next_word : !(character_traits(character.code) & TRAIT_WORD))) {
            return GAP_WIDER;
        }
        is_in_next_word = has_left_word && !is_sign;
        has_left_word |= is_sign;
        end += character.size;
    }
    return has_left_word ? GAP_TO_NEXT_WORD : GAP_WITHIN_WORD;
}

/* Whether a hit comes right after the one that ends at `end`, or in the next word. */
static bool stands_beside(Slice text, size_t end, Hit hit) {
    return end > 0 &&
           (end == hit.span.start || gap_between(text, end, hit.span.start) == GAP_TO_NEXT_WORD);
}

static inline void tally_hit(const Query *query, Slice text, Hit hit, Tally *tallies) {
    const QueryTerm *term = &query->terms[hit.term];
    Tally *tally = &tallies[term->clause];
    double weight = fit_weights[hit.fit] * (hit.has_typed_accents ? 1 : other_accents_weight);
    if (term->clause > 0 && stands_beside(text, tally[-1].end, hit)) {
        tally->pair_frequency += lesser(weight, tally[-1].word_weight);
    }
    size_t opening = term->clause > 0 ? tally[-1].opening_end : 0;
    /* One space or sign may part two terms. */
    if (opening ? hit.span.start - opening <= 1 && stands_beside(text, opening, hit)
                : term->clause == 0 && hit.span.start == 0) {
        tally->opening_end = larger(tally->opening_end, hit.span.end);
    }
    /* For `a smith`, the last `a` of `Anna` must not spoil the pair that the first would make. */
    bool is_in_same_word = term->clause + 1 < query->clause_count && tally->end > 0 &&
                           gap_between(text, tally->end, hit.span.start) == GAP_WITHIN_WORD;
    tally->word_weight = greater(weight, is_in_same_word ? tally->word_weight : 0);
    tally->frequency += weight;
    tally->best_weight = greater(weight, tally->best_weight);
    tally->covered += weight * (double)term->length;
    tally->end = hit.span.end;
}

/* What a row holds of the query, over its texts so far. */
typedef struct {
    double clauses[MAX_TYPED_TERMS];
    double pairs;
    bool has_terms_as_title; /* the first text is the terms, in order, and no more */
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

static Status weigh_text(Worth *worth, Query *query, Slice text, size_t place) {
    Hits hits;
    hits_open(&hits, query, query->wanted, text, 0);
    if (hits.waiting) {
        Tally tallies[MAX_TYPED_TERMS];
        memset(tallies, 0, query->clause_count * sizeof *tallies);
        for (Hit hit; hits_next(&hits, &hit);) {
            tally_hit(query, text, hit, tallies);
        }
        add_tallies(worth, query, tallies, text, 1 / (double)(place + 1));
        worth->has_terms_as_title |=
            place == 0 && tallies[query->clause_count - 1].opening_end == text.size;
    }
    return hits_close(&hits);
}

/* ---- The row ---- */

/* Sets `relevance` to a number between 0 and 2; or STATUS_DRAINED if a clause is missing. */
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
    worth.has_terms_as_title = false;
    double size = 0;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        status = weigh_text(&worth, query, texts[i], i);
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
    *relevance = sum / (1 + sum) + worth.has_terms_as_title;
    return STATUS_OK;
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
    /* A row whose first text is all that was typed comes before any other. */
    bool is_whole = false;
    status = query->wanted ? folds_to(query->host, QUERY_FOLD, texts[0],
                                      (Slice){query->whole, query->whole_size}, &is_whole)
                           : STATUS_OK;
    *score = relevance + 2 * is_whole;
    return status;
}
