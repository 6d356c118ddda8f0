/*
 * A score needs no statistics of the table, so any view or join will do. It is BM25 in outline. In
 * each text, a term's matches add up to a *frequency* f, which is worth f / (f + h): the worth
 * levels off, and h, at which it is half, grows with the text's length. For `art` in the 24
 * characters of `Art and artists, in part`:
 *
 *     f = 1 + 0.2 + 0.05 = 1.25, for a word, a word's start and an inside
 *     h = 2 (24 / 2000)^(1/4) = 0.66, so the worth is 0.65
 *
 * Two terms that stand side by side count as a further term; see pairs.c. The nth text counts for
 * 1/n. docs/performance.md has the benchmark by which these constants were chosen.
 */
#include "score.h"

#include "../match/characters.h"
#include "hits.h"
#include "pairs.h"

/*
 * What a match adds to the frequency, with other accents than were typed and with those. Chance
 * puts a short term inside many words. Other accents cost less than the next worse fit does.
 */
static const double hit_weights[][2] = {[FIT_INSIDE] = {0.035, 0.05},
                                        [FIT_START] = {0.14, 0.2},
                                        [FIT_PART] = {0.35, 0.5},
                                        [FIT_WORD] = {0.7, 1}};
/* In a text of `usual_length`, a word that occurs `usual_half` times has half its greatest worth.
 */
static const double usual_length = 2000, usual_half = 2;
/* So that a phrase in the second text counts as much as one of its words in the first. */
static const double pair_weight = 2;
/* Among alternatives, having more of the words counts for more than a pair. */
static const double optional_pair_weight = 0.25;
/* An alternative of this length counts for half of what a required term does. */
static const double half_length = 8;
/* For the share of a text that matches, which is what tells two short names apart. */
static const double coverage_weight = 0.5;
/* For a first text that begins with the query: more than a few further words would cost it. */
static const double opening_factor = 1.25;
/* For the size of the whole row, which only breaks ties. */
static const double brevity_weight = 1e-4;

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
    /* Chance puts one or two letters inside any two neighbouring words, so those make no pair. */
    Fit least_to_pair = query->terms[term].length > 2 ? FIT_INSIDE : FIT_START;
    bool may_pair = query->term_count > 1 || query->terms[term].follows;
    double frequency = 0, best_weight = 0;
    size_t count = places->count;
    for (Hit hit; most > 0 && (status = term_hits_next(&hits, &hit)) == STATUS_OK; most--) {
        double weight = hit_weights[hit.fit][hit.has_typed_accents];
        frequency += weight;
        best_weight = weight > best_weight ? weight : best_weight;
        if (may_pair) {
            ASSERT(count < COUNT_OF(places->items));
            places->items[count] =
                (Place){(uint32_t)hit.span.start, (uint32_t)hit.span.end, weight};
            count += hit.fit >= least_to_pair; /* a branch here would often be mispredicted */
        }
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
    /* With shares, 32 common letters cost about ten times what one does, and not 32. */
    size_t most = larger(SHARED_HITS / query->term_count, LEAST_HITS_PER_TERM);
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

/* A positive number, or 0 if none of `terms` occurs. */
static double weigh_row(Query *query, TermMask terms, Row row, Status *status) {
    Worth worth;
    worth.found = 0;
    worth.pairs = 0;
    double size = 0;
    for (size_t i = 0; i < row.count && *status == STATUS_OK; i++) {
        *status = weigh_text(&worth, query, terms, row.texts[i], 1 / (double)(i + 1));
        size += (double)row.texts[i].size;
    }
    double sum = worth.found ? worth.pairs + brevity_weight / rough_root(size) : 0;
    for (TermMask left = worth.found; left; left &= left - 1) {
        sum += share_of_score(query, lowest_bit(left), worth.terms[lowest_bit(left)]);
    }
    return sum;
}

/*
 * Whether the row has a term of each clause, judged by the first match of as few terms as will do.
 * `terms` starts as the wanted ones, and loses those that prove to be missing.
 */
static bool has_clauses(Query *query, Row row, TermMask *terms, Status *status) {
    TermMask present = 0;
    for (size_t i = 0; i < query->clause_count; i++) {
        while (!(query->clauses[i] & present)) {
            TermMask untried = query->clauses[i] & *terms;
            if (!untried) {
                return false;
            }
            TermMask term = term_bit(lowest_bit(untried));
            if (has_hit(query, term, FIT_INSIDE, row, status)) {
                present |= term;
            } else {
                *terms &= ~term;
            }
        }
    }
    return true;
}

bool query_answers(Query *query, Row row, Status *status) {
    TermMask terms = query->wanted;
    return has_clauses(query, row, &terms, status) &&
           (!has_hit(query, excluded_terms(query), FIT_INSIDE, row, status) ||
            has_hit(query, whole_query_term(query), FIT_INSIDE, row, status)) &&
           *status == STATUS_OK;
}

double query_score(Query *query, Row row, Status *status) {
    /* Each outweighs all that those before it, and the relevance, can add up to. */
    enum { FOR_PLAIN_TITLE = 1, FOR_HOLDING_QUERY = 2, FOR_WHOLE_TITLE = 4 };
    ASSERT(row.count > 0);
    TermMask terms = query->wanted, pasted = whole_query_term(query);
    /* Most rows lack a clause, and need no weighing. A lone clause would only be sought twice. */
    if ((query->clause_count > 1 || pasted) && !has_clauses(query, row, &terms, status)) {
        return 0;
    }
    if (pasted && has_hit(query, pasted, FIT_INSIDE, row, status)) {
        terms |= pasted;
    } else if (pasted && has_hit(query, excluded_terms(query), FIT_INSIDE, row, status)) {
        return 0;
    }
    double sum = terms ? weigh_row(query, terms, row, status) : 0;
    if (sum == 0) {
        return terms ? 0 : 1; /* with nothing to weigh, every row is as good as any */
    }
    Slice whole_key = {query->whole, query->whole_size},
          plain_key = {query->plain, query->plain_size};
    Likeness whole = compare_fold(query->host, QUERY_FOLD, row.texts[0], whole_key, status);
    Likeness plain = query->plain
                         ? compare_fold(query->host, QUERY_FOLD, row.texts[0], plain_key, status)
                         : FOLD_DIFFERS;
    sum *= whole != FOLD_DIFFERS || plain != FOLD_DIFFERS ? opening_factor : 1;
    return sum / (1 + sum) + (terms & pasted ? FOR_HOLDING_QUERY : 0) +
           (whole == FOLD_EQUALS ? FOR_WHOLE_TITLE : 0) +
           (plain == FOLD_EQUALS ? FOR_PLAIN_TITLE : 0);
}
