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
#include "../scan/meter.h"
#include "../unicode/category.h"
#include "hits.h"

/*
 * What a match adds to the frequency, with other accents than were typed and with those. Chance
 * puts a short term inside many words. Other accents cost less than the next worse fit does.
 */
static const double hit_weights[][2] = {[FIT_INSIDE] = {0.035, 0.05},
                                        [FIT_START] = {0.14, 0.2},
                                        [FIT_PART] = {0.35, 0.5},
                                        [FIT_WORD] = {0.7, 1}};
/* In a text of this length, so many words are half of what a term can be worth. */
static const double usual_length = 2000, usual_half = 2;
/* So that a phrase in the second text is a match for one of its words in the first. */
static const double pair_weight = 2;
/* Among alternatives, having more of the words counts for more than a pair. */
static const double optional_pair_weight = 0.25;
/* An alternative of this length counts for half of what a required term does. */
static const double half_length = 8;
/* For the share of a text that matches, which is what tells two short names apart. */
static const double coverage_weight = 0.5;
/* For the size of the whole row, which only breaks ties. */
static const double brevity_weight = 1e-4;

/*
 * The terms share so many hits in each text, and later ones are not read. So a query of 32 common
 * letters costs a few times as much as one of them, while two words are counted nearly in full.
 */
enum { LEAST_COUNTED = 32, HITS_COUNTED = MAX_QUERY_TERMS * LEAST_COUNTED };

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

/* ---- Terms side by side ---- */

typedef enum { GAP_WITHIN_WORD, GAP_TO_NEXT_WORD, GAP_WIDER } GapKind;

/*
 * How far apart two hits are, by the text between them. In `John Smith`, `jo` and `mith` are in
 * neighbouring words. Each letter of a script without spaces may be a word, and so parts them.
 */
static GapKind gap_between(Slice text, size_t end, size_t start) {
    enum { MOST_CHARACTERS = 80 }; /* which bounds the work for each hit */
    bool has_left_word = false, is_in_next_word = false;
    for (size_t count = 0; end < start; count++) {
        METER(steps, 1);
        Character character = utf8_read(text, end);
        bool is_sign = character_category(character.code) == CATEGORY_OTHER;
        if (count == MOST_CHARACTERS || (is_sign ? is_in_next_word : is_unspaced(character.code))) {
            return GAP_WIDER;
        }
        is_in_next_word = has_left_word && !is_sign;
        has_left_word |= is_sign;
        end += character.size;
    }
    return has_left_word ? GAP_TO_NEXT_WORD : GAP_WITHIN_WORD;
}

/* A hit that may be one of a pair. */
typedef struct {
    uint32_t start, end;
    double weight;
} Place;

/* The places in one text, term after term. */
typedef struct {
    Place items[MAX_QUERY_TERMS * LEAST_COUNTED];
    size_t count;
    Span of_term[MAX_QUERY_TERMS]; /* a range of the items */
} Places;

/* For `a smith`, the last `a` of `Anna` must not spoil the pair that the first would make. */
static double best_weight_in_word(Slice text, const Place *first, const Place *place) {
    double best = place->weight;
    for (; place > first && gap_between(text, place[-1].end, place->start) == GAP_WITHIN_WORD;
         place--) {
        best = greater(best, place[-1].weight);
    }
    return best;
}

/* The frequency with which a term comes right after one of `leaders`, or in the next word. */
static double pair_frequency(const Places *places, Slice text, size_t term, TermMask leaders) {
    size_t passed[MAX_QUERY_TERMS]; /* for each leader, its first place that is still ahead */
    for (TermMask left = leaders; left; left &= left - 1) {
        passed[lowest_bit(left)] = places->of_term[lowest_bit(left)].start;
    }
    double frequency = 0, leading_weight = 0;
    const Place *latest = NULL, *first = NULL; /* of the leaders; and of the same term as that */
    for (size_t i = places->of_term[term].start; i < places->of_term[term].end; i++) {
        const Place *place = &places->items[i];
        for (TermMask left = leaders; left; left &= left - 1) {
            Span range = places->of_term[lowest_bit(left)];
            for (size_t *next = &passed[lowest_bit(left)];
                 *next < range.end && places->items[*next].start < place->start; ++*next) {
                if (!latest || places->items[*next].start >= latest->start) {
                    latest = &places->items[*next];
                    first = &places->items[range.start];
                    leading_weight = 0;
                }
            }
        }
        if (latest && (latest->end == place->start ||
                       gap_between(text, latest->end, place->start) == GAP_TO_NEXT_WORD)) {
            leading_weight =
                leading_weight > 0 ? leading_weight : best_weight_in_word(text, first, latest);
            frequency += lesser(place->weight, leading_weight);
        }
    }
    return frequency;
}

/* ---- One text ---- */

/* What a text holds of a term. */
typedef struct {
    double frequency, best_weight;
} Tally;

/* Weighs up to `most` hits, and lists their places. STATUS_DRAINED if there are none. */
static inline Status tally_term(Query *query, size_t term, Slice text, size_t most, Tally *tally,
                                Places *places) {
    TermHits hits;
    Status status = term_hits_open(&hits, query, term, text);
    if (status != STATUS_OK) {
        return status;
    }
    /* Chance puts one or two letters inside any two neighbouring words. */
    Fit least_to_pair = query->terms[term].length > 2 ? FIT_INSIDE : FIT_START;
    double frequency = 0, best_weight = 0;
    size_t count = places->count;
    for (Hit hit; most > 0 && (status = term_hits_next(&hits, &hit)) == STATUS_OK; most--) {
        double weight = hit_weights[hit.fit][hit.has_typed_accents];
        frequency += weight;
        best_weight = greater(weight, best_weight);
        ASSERT(count < COUNT_OF(places->items));
        places->items[count] = (Place){(uint32_t)hit.span.start, (uint32_t)hit.span.end, weight};
        count += hit.fit >= least_to_pair;
    }
    term_hits_close(&hits);
    *tally = (Tally){frequency, best_weight};
    places->of_term[term] = (Span){places->count, count};
    places->count = count;
    return status == STATUS_DRAINED && frequency > 0 ? STATUS_OK : status;
}

/* What a row holds of the query, over its texts so far. */
typedef struct {
    TermMask found;
    double terms[MAX_QUERY_TERMS]; /* for those found */
    double pairs;
} Worth;

/* In characters. A long text is judged by its start, since counting hears no interrupt. */
static double length_of(const Kernel *kernel, Slice text) {
    size_t sample = smaller(text.size, 256 << 10);
    return (double)characters_within(kernel, text, sample) * ((double)text.size / (double)sample);
}

static void add_tallies(Worth *worth, const Query *query, TermMask found, const Tally *tallies,
                        const Places *places, Slice text, double text_weight) {
    double length = length_of(query->kernel, text);
    double half = usual_half * rough_root(rough_root(length / usual_length));
    for (TermMask left = found; left; left &= left - 1) {
        size_t i = lowest_bit(left);
        const QueryTerm *term = &query->terms[i];
        double frequency = tallies[i].frequency;
        /* By its best match too, so that many insides do not add up to a word. */
        double level = frequency / (frequency + half) * rough_root(tallies[i].best_weight);
        double coverage = frequency * (double)term->length / length;
        worth->terms[i] = (worth->found & term_bit(i) ? worth->terms[i] : 0) +
                          text_weight * (level + coverage_weight * coverage);
        if (term->follows & found) {
            double pairs = pair_frequency(places, text, i, term->follows & found);
            double weight = query->optional & term_bit(i) ? optional_pair_weight : pair_weight;
            worth->pairs += text_weight * weight * pairs / (pairs + half);
        }
    }
    worth->found |= found;
}

static Status weigh_text(Worth *worth, Query *query, TermMask terms, Slice text,
                         double text_weight) {
    size_t most = larger(HITS_COUNTED / (query->term_count + 1), LEAST_COUNTED);
    Tally tallies[MAX_QUERY_TERMS];
    Places places;
    places.count = 0;
    TermMask found = 0;
    for (; terms; terms &= terms - 1) {
        size_t term = lowest_bit(terms);
        Status status = tally_term(query, term, text, most, &tallies[term], &places);
        if (status != STATUS_OK && status != STATUS_DRAINED) {
            return status;
        }
        found |= status == STATUS_OK ? term_bit(term) : 0;
    }
    if (found) {
        add_tallies(worth, query, found, tallies, &places, text, text_weight);
    }
    return STATUS_OK;
}

/* ---- The row ---- */

/*
 * Terms add up by their roots, so that two fair matches beat a good one with a poor one. Of an
 * alternative, it matters far more that the row has it at all, hence a second root. And with no
 * statistics to say which words are rare, its length stands in: `password` outweighs `to`.
 */
static double share_of_score(const Query *query, size_t term, double worth) {
    double root = rough_root(worth), length = (double)query->terms[term].length;
    return query->optional & term_bit(term) ? rough_root(root) * length / (length + half_length)
                                            : root;
}

/* Sets `relevance` to a number between 0 and 1; or STATUS_DRAINED if none of `terms` occurs. */
static Status weigh_row(Query *query, TermMask terms, const Slice *texts, size_t count,
                        double *relevance) {
    Status status = STATUS_OK;
    Worth worth;
    worth.found = 0;
    worth.pairs = 0;
    double size = 0;
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        status = weigh_text(&worth, query, terms, texts[i], 1 / (double)(i + 1));
        size += (double)texts[i].size;
    }
    if (status != STATUS_OK || !worth.found) {
        return status == STATUS_OK ? STATUS_DRAINED : status;
    }
    double sum = worth.pairs + brevity_weight / rough_root(size);
    for (TermMask left = worth.found; left; left &= left - 1) {
        sum += share_of_score(query, lowest_bit(left), worth.terms[lowest_bit(left)]);
    }
    *relevance = sum / (1 + sum);
    return STATUS_OK;
}

/*
 * Decides whether the row answers, from the first match of as few terms as will do. `terms` starts
 * as the wanted ones. It loses those that prove to be missing, and gains the whole query if the row
 * holds that.
 */
static Status judge_row(Query *query, const Slice *texts, size_t count, TermMask *terms) {
    TermMask present = 0;
    for (size_t i = 0; i < query->clause_count; i++) {
        while (!(query->clauses[i] & present)) {
            TermMask untried = query->clauses[i] & *terms;
            if (!untried) {
                return STATUS_DRAINED;
            }
            TermMask term = term_bit(lowest_bit(untried));
            Status status = find_any_hit(query, term, texts, count);
            if (status == STATUS_OK) {
                present |= term;
            } else if (status == STATUS_DRAINED) {
                *terms &= ~term;
            } else {
                return status;
            }
        }
    }
    Status status = find_any_hit(query, whole_query_term(query), texts, count);
    if (status != STATUS_DRAINED) {
        *terms |= whole_query_term(query);
        return status;
    }
    status = find_any_hit(query, excluded_terms(query), texts, count);
    return status == STATUS_OK ? STATUS_DRAINED : status == STATUS_DRAINED ? STATUS_OK : status;
}

Status query_answers(Query *query, const Slice *texts, size_t count) {
    TermMask terms = query->wanted;
    return judge_row(query, texts, count, &terms);
}

Status query_score(Query *query, const Slice *texts, size_t count, double *score) {
    ASSERT(count > 0);
    TermMask terms = query->wanted;
    /* Most rows lack a clause, and need no weighing. A lone clause would only be sought twice. */
    Status status = query->clause_count > 1 || excluded_terms(query)
                        ? judge_row(query, texts, count, &terms)
                        : STATUS_OK;
    double relevance = 1;
    bool is_title = false;
    if (status == STATUS_OK && terms &&
        (status = weigh_row(query, terms, texts, count, &relevance)) == STATUS_OK) {
        status = folds_to(query->host, QUERY_FOLD, texts[0],
                          (Slice){query->whole, query->whole_size}, &is_title);
    }
    /* First come the rows whose first text is all that was typed, then those that hold it. */
    bool was_pasted = terms & whole_query_term(query);
    *score = status == STATUS_OK ? relevance + was_pasted + 2 * is_title : 0;
    return status == STATUS_DRAINED ? STATUS_OK : status;
}
