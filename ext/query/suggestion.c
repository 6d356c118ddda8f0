/*
 * A suggestion must find something, so it is made from one row and not word by word. Each row
 * rewrites the query into one that it answers. A word that it keeps *gains* 100 for each letter,
 * and one that it mends gains that less the cost in near.c. For `my calender entrys`:
 *
 *     row                  my     calender   entrys   rewriting
 *     My calendar          200    690        0        my calendar
 *     A calendar entry     0      690        490      calendar entry
 *     Entry                0      0          490      none: the row before is nowhere worse
 *
 * Which is best depends on all the rows. A word counts for less the more rows have it, and one that
 * is *known*, since some row has it whole, must be dropped rather than taken for a slip. So the
 * rewritings that nothing outdoes are kept to the end, with a vote from each row that makes one. A
 * row that answers a query still does when a word is dropped, so the row is not needed then.
 */
#include "suggestion.h"

#include "hits.h"
#include "near.h"
#include "score.h"
#include "writer.h"

enum {
    MOST_REWRITINGS = 64,
    FULL_WEIGHT = 1 << 12, /* of a word that at most one row has */
    FULL_SHARE = 1 << 16,
};

/* A term is one word. A phrase that the row lacks is read again as its words. */
typedef struct {
    Query *query; /* the one that was typed, or else that of the phrase's words */
    size_t term;  /* in that */
    uint64_t holding_rows, gaining_rows, weight; /* a row that comes near gains too */
} Word;

/* The masks but the first have a bit for each word. */
typedef struct {
    TermMask held_terms;
    uint64_t gaining, held, slipped;
    unsigned gains[MAX_NEAR_WORDS];
    Terms *mends;   /* the row's spelling of each word; empty for one that is held or dropped */
    bool is_pasted; /* its row is excluded but for holding all of it, so no word may be dropped */
    uint64_t worth, votes;
} Rewriting;

struct Suggester {
    Query *query;
    Query *unquoted[MAX_QUERY_TERMS];
    Span words_of[MAX_QUERY_TERMS];
    Word words[MAX_NEAR_WORDS];
    uint64_t known, row_count;
    bool is_answered; /* as it was typed, so no more rows need be read */
    size_t kept_count;
    Rewriting kept[MOST_REWRITINGS], next;
    Rewriting full; /* the gains of a row that has every word */
    QueryWriter writer;
    Query *last_written; /* compiled; row after row may write the same */
    NearSearch search;
};

static uint64_t word_bit(size_t index) {
    return UINT64_C(1) << index % MAX_NEAR_WORDS;
}

/* ---- What a rewriting is worth ---- */

/*
 * How much of the query it has. A clause is worth its heaviest term, times the best share that is
 * kept of any. Otherwise a row with `tea` would seem to lack most of `tea OR chocolate`.
 */
static uint64_t worth_of(const Suggester *suggester, const Rewriting *rewriting, bool by_weight) {
    const Query *query = suggester->query;
    uint64_t worth = 0, dropped = rewriting->slipped & suggester->known;
    for (size_t clause = 0; clause < query->clause_count; clause++) {
        uint64_t heaviest = 0, best_share = 0;
        for (TermMask left = query->clauses[clause]; left; left &= left - 1) {
            Span words = suggester->words_of[lowest_bit(left)];
            uint64_t full = 0, kept = 0;
            for (size_t i = words.start; i < words.end; i++) {
                uint64_t weight = by_weight ? suggester->words[i].weight : 1;
                full += weight * suggester->full.gains[i];
                kept += dropped & word_bit(i) ? 0 : weight * rewriting->gains[i];
            }
            uint64_t share = kept ? kept * FULL_SHARE / full : 0;
            heaviest = full > heaviest ? full : heaviest;
            best_share = share > best_share ? share : best_share;
        }
        worth += heaviest * best_share;
    }
    return rewriting->is_pasted && dropped ? 0 : worth;
}

/* A logarithm of the rows is too weak to save a rare name, and a square root loses on prose. */
static void weigh_again(Suggester *suggester) {
    for (size_t i = 0; i < suggester->search.count; i++) {
        Word *word = &suggester->words[i];
        /* If a row has `jsonnet`, then those with `JSON` do not make it common. */
        uint64_t rows = suggester->known & word_bit(i) ? word->holding_rows : word->gaining_rows;
        word->weight = 1 + (uint64_t)(FULL_WEIGHT / rough_root(rough_root((double)rows + !rows)));
    }
    for (size_t i = 0; i < suggester->kept_count; i++) {
        suggester->kept[i].worth = worth_of(suggester, &suggester->kept[i], true);
    }
}

/* Whether it has a third of the query, by weight or by letters. */
static bool comes_near(const Suggester *suggester, const Rewriting *rewriting) {
    return rewriting->worth >= worth_of(suggester, &suggester->full, true) / 3 ||
           worth_of(suggester, rewriting, false) >=
               worth_of(suggester, &suggester->full, false) / 3;
}

/* Whether one gains more by some word and less by none, whichever words prove to be known. */
static bool outdoes(const Rewriting *one, const Rewriting *other) {
    if ((other->gaining & ~one->gaining) || (other->gaining & one->slipped & ~other->slipped) ||
        (one->is_pasted && one->slipped)) {
        return false;
    }
    bool gains_more = false;
    for (uint64_t left = one->gaining; left; left &= left - 1) {
        size_t i = lowest_bit(left);
        if (one->gains[i] < other->gains[i]) {
            return false;
        }
        gains_more |= one->gains[i] > other->gains[i];
    }
    return gains_more;
}

/* ---- Writing ---- */

/* Whether one clause has all of these terms. */
static bool are_alternatives(const Query *query, TermMask terms) {
    size_t i = 0;
    while (i < query->clause_count && (terms & ~query->clauses[i])) {
        i++;
    }
    return i < query->clause_count;
}

static void write_rewriting(Suggester *suggester, const Rewriting *rewriting, uint64_t dropped) {
    const Query *query = suggester->query;
    QueryWriter *writer = &suggester->writer;
    writer_clear(writer);
    for (size_t term = 0, last = 0; term < query->term_count; term++) {
        size_t size = writer->size;
        writer->owes_or = size > 0 && are_alternatives(query, term_bit(last) | term_bit(term));
        if ((rewriting->held_terms | excluded_terms(query)) & term_bit(term)) {
            write_typed(writer, query->terms[term].typed);
        } else {
            for (size_t i = suggester->words_of[term].start; i < suggester->words_of[term].end;
                 i++) {
                const Word *word = &suggester->words[i];
                if (rewriting->held & word_bit(i)) {
                    write_typed(writer, word->query->terms[word->term].typed);
                } else if (!(dropped & word_bit(i))) {
                    write_plainly(writer, term_at(rewriting->mends, i));
                }
            }
        }
        last = writer->size > size ? term : last;
    }
    writer->size = writer->size <= MAX_PATTERN_SIZE ? writer->size : 0;
}

static bool answers_what_was_written(Suggester *suggester, Row row, Status *status) {
    const Query *query = suggester->query;
    Slice written = {suggester->writer.bytes, suggester->writer.size};
    Query **compiled = &suggester->last_written;
    *status = *status == STATUS_OK ? suggester->writer.status : *status;
    if (*status == STATUS_OK &&
        !(*compiled && slices_equal(terms_source((*compiled)->typed), written))) {
        query_release(*compiled);
        *compiled = NULL;
        *status = query_compile(query->host, query->kernel, written, compiled);
    }
    return *status == STATUS_OK && written.size > 0 && query_answers(*compiled, row, status);
}

/* ---- One row ---- */

/* Sets all of the `next` rewriting but its mends, and learns from the row about each word. */
static Status read_row(Suggester *suggester, Row row) {
    Query *query = suggester->query;
    Rewriting *next = &suggester->next;
    Status status = near_read_row(&suggester->search, row);
    next->held_terms = next->gaining = next->held = next->slipped = 0;
    for (TermMask left = query->wanted; left; left &= left - 1) {
        size_t term = lowest_bit(left);
        Span words = suggester->words_of[term];
        bool holds_term = suggester->search.words[words.start].may_be_held &&
                          has_hit(query, term_bit(term), FIT_INSIDE, row, &status);
        next->held_terms |= holds_term ? term_bit(term) : 0;
        for (size_t i = words.start; i < words.end; i++) {
            Word *word = &suggester->words[i];
            const NearWord *nearest = &suggester->search.words[i];
            bool is_held = word->query == query
                               ? holds_term
                               : nearest->may_be_held && has_hit(word->query, term_bit(word->term),
                                                                 FIT_INSIDE, row, &status);
            if (is_held && !(suggester->known & word_bit(i)) &&
                has_hit(word->query, term_bit(word->term), FIT_WORD, row, &status)) {
                suggester->known |= word_bit(i);
            }
            /* The last 1 of a full gain puts `"write ahead"` before its words apart. */
            unsigned gain = next->gains[i] =
                suggester->full.gains[i] - (holds_term ? 0
                                            : is_held  ? 1
                                                       : 1 + nearest->cost);
            word->holding_rows += is_held;
            word->gaining_rows += gain > 0;
            next->gaining |= gain > 0 ? word_bit(i) : 0;
            next->held |= is_held || holds_term ? word_bit(i) : 0;
            next->slipped |=
                gain > 0 && !is_held && !holds_term && nearest->is_slip ? word_bit(i) : 0;
        }
    }
    return status;
}

static Status list_mends(Suggester *suggester) {
    Rewriting *next = &suggester->next;
    if (!next->mends && !(next->mends = terms_create())) {
        return STATUS_OUT_OF_MEMORY;
    }
    next->mends->count = next->mends->size = 0;
    Status status = STATUS_OK;
    for (size_t i = 0; i < suggester->search.count && status == STATUS_OK; i++) {
        const NearWord *word = &suggester->search.words[i];
        writer_clear(&suggester->writer);
        for (uint64_t left = next->held & word_bit(i) ? 0 : word->pieces; left; left &= left - 1) {
            write_plainly(&suggester->writer, word->spellings[lowest_bit(left)]);
        }
        status = terms_add_even_empty(
            next->mends, (Slice){suggester->writer.bytes, suggester->writer.size}, false);
    }
    return status;
}

/* A match never covers part of a character, so a row need not answer its own spelling of a word. */
static bool answers_each_mend(Suggester *suggester, Row row, Status *status) {
    const Rewriting *next = &suggester->next;
    bool does = true;
    for (uint64_t left = next->gaining & ~next->held; does && left; left &= left - 1) {
        writer_clear(&suggester->writer);
        write_plainly(&suggester->writer, term_at(next->mends, lowest_bit(left)));
        does = answers_what_was_written(suggester, row, status);
    }
    return does;
}

/*
 * Counts a vote for the `next` rewriting if it is kept, or else gives a place for it, or NULL.
 * Memory must not grow with the rows. So when there is no room, the one of least worth gives way.
 * If that ties with the new one, each such loses a vote, and one with none gives way. A common
 * rewriting survives that (Misra and Gries).
 */
static Rewriting *cast_vote(Suggester *suggester) {
    Rewriting *next = &suggester->next, *end = suggester->kept + suggester->kept_count;
    Rewriting *least = suggester->kept, *outdone = NULL;
    for (Rewriting *other = suggester->kept; other < end; other++) {
        if (other->held == next->held && other->held_terms == next->held_terms &&
            other->is_pasted == next->is_pasted && terms_equal(other->mends, next->mends)) {
            other->votes++;
            return NULL;
        }
        outdone = outdoes(next, other) ? other : outdone;
        bool is_less = other->worth < least->worth ||
                       (other->worth == least->worth && other->votes < least->votes);
        least = is_less ? other : least;
    }
    next->worth = worth_of(suggester, next, true);
    if (outdone || suggester->kept_count < MOST_REWRITINGS) {
        return outdone ? outdone : end;
    }
    if (least->worth < next->worth || (least->worth == next->worth && least->votes == 0)) {
        return least;
    }
    for (Rewriting *other = suggester->kept; least->worth == next->worth && other < end; other++) {
        other->votes -= other->worth == next->worth;
    }
    return NULL;
}

static Status propose(Suggester *suggester, Row row) {
    Query *query = suggester->query;
    Rewriting *next = &suggester->next;
    for (size_t i = 0; i < suggester->kept_count; i++) {
        if (outdoes(&suggester->kept[i], next)) {
            return STATUS_OK;
        }
    }
    Status status = list_mends(suggester);
    if ((next->is_pasted = has_hit(query, excluded_terms(query), FIT_INSIDE, row, &status))) {
        write_rewriting(suggester, next, 0);
        if (!answers_what_was_written(suggester, row, &status)) {
            return status;
        }
    }
    Rewriting *place = status == STATUS_OK ? cast_vote(suggester) : NULL;
    if (place && answers_each_mend(suggester, row, &status)) {
        Terms *spare = place->mends;
        suggester->kept_count += place == suggester->kept + suggester->kept_count;
        *place = *next;
        place->votes = 1;
        next->mends = spare;
    }
    return status;
}

Status suggester_add_row(Suggester *suggester, Row row) {
    if (suggester->is_answered) {
        return STATUS_OK;
    }
    Query *query = suggester->query;
    Status status = read_row(suggester, row);
    bool has_clauses = true;
    for (size_t i = 0; i < query->clause_count; i++) {
        has_clauses &= (query->clauses[i] & suggester->next.held_terms) != 0;
    }
    suggester->is_answered = has_clauses && query_answers(query, row, &status);
    /* Until the end, weights only choose what gives way. They can be as old as half the rows. */
    if (count_bits(++suggester->row_count) == 1) {
        weigh_again(suggester);
    }
    return status == STATUS_OK && suggester->next.gaining ? propose(suggester, row) : status;
}

Status suggester_result(Suggester *suggester, Slice *suggestion) {
    QueryWriter *writer = &suggester->writer;
    const Rewriting *end = suggester->kept + (suggester->is_answered ? 0 : suggester->kept_count);
    const Rewriting *best = NULL;
    uint64_t most_votes = 0;
    weigh_again(suggester);
    for (const Rewriting *one = suggester->kept; one < end; one++) {
        if ((best && one->worth < best->worth) || !comes_near(suggester, one)) {
            continue;
        }
        /* `Horse` and `horse` are one search, and pool their votes. */
        uint64_t votes = 0;
        for (const Rewriting *other = suggester->kept; other < end; other++) {
            if (other->worth == one->worth && other->held == one->held &&
                have_same_fold(writer->host, QUERY_FOLD, terms_source(one->mends),
                               terms_source(other->mends), &writer->status)) {
                votes += other->votes;
            }
        }
        if (!best || one->worth > best->worth || votes > most_votes ||
            (votes == most_votes && one->votes > best->votes)) {
            best = one;
            most_votes = votes;
        }
    }
    writer_clear(writer);
    if (best) {
        write_rewriting(suggester, best, best->slipped & suggester->known);
    }
    *suggestion = (Slice){writer->bytes, writer->size};
    return writer->status;
}

/* ---- The query's words ---- */

/* Each term gets at least one word, and a phrase as many more as there is room for. */
static Status list_words(Suggester *suggester, size_t *total) {
    Query *query = suggester->query;
    QueryWriter *writer = &suggester->writer;
    for (TermMask left = query->wanted; left && writer->status == STATUS_OK; left &= left - 1) {
        size_t term = lowest_bit(left), first = *total;
        Query **unquoted = &suggester->unquoted[term];
        if (query->terms[term].options & OPTION_WORDSTART) {
            writer_clear(writer);
            write_plainly(writer, term_at(query->terms[term].spellings, 0));
            Status status = query_compile(query->host, query->kernel,
                                          (Slice){writer->bytes, writer->size}, unquoted);
            writer->status = status == STATUS_OK ? writer->status : status;
        }
        size_t room = MAX_NEAR_WORDS - first - (size_t)count_bits(left) + 1;
        for (size_t i = 0; *unquoted && i < smaller((*unquoted)->term_count, room); i++) {
            suggester->words[(*total)++] = (Word){.query = *unquoted, .term = i};
        }
        if (*total == first) {
            suggester->words[(*total)++] = (Word){.query = query, .term = term};
        }
        suggester->words_of[term] = (Span){first, *total};
    }
    return writer->status;
}

Status suggester_create(Query *query, Suggester **created) {
    Suggester *suggester = *created = memory_allocate(1, sizeof *suggester);
    if (!suggester) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(suggester, 0, sizeof *suggester);
    suggester->query = query_retain(query);
    QueryWriter *writer = &suggester->writer;
    /* Terms after the 32nd are ignored, and those must not be the exclusions. */
    *writer = (QueryWriter){
        .host = query->host,
        .most_terms = larger(excess(MAX_TYPED_TERMS, (size_t)count_bits(excluded_terms(query))), 1),
        .capacity =
            (size_t)MAX_TYPED_TERMS * (MAX_RESPELT_SIZE + MAX_RESPELT_SIZE + sizeof " OR ")};
    for (size_t i = 0; i < query->term_count; i++) {
        writer->capacity += query->terms[i].typed.size + 1;
    }
    size_t count = 0;
    Status status = (writer->bytes = memory_allocate(writer->capacity, 1))
                        ? list_words(suggester, &count)
                        : STATUS_OUT_OF_MEMORY;
    status = status == STATUS_OK ? near_open(&suggester->search, query, count) : status;
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        Word *word = &suggester->words[i];
        Slice typed = term_at(word->query->terms[word->term].spellings, 0);
        suggester->full.gains[i] =
            1 + LETTER_COST * (unsigned)near_set_word(&suggester->search, i, typed)->length;
    }
    return status;
}

void suggester_free(Suggester *suggester) {
    if (!suggester) {
        return;
    }
    for (size_t i = 0; i < MAX_QUERY_TERMS; i++) {
        query_release(suggester->unquoted[i]);
    }
    for (size_t i = 0; i < suggester->kept_count; i++) {
        terms_release(suggester->kept[i].mends);
    }
    terms_release(suggester->next.mends);
    near_close(&suggester->search);
    query_release(suggester->last_written);
    query_release(suggester->query);
    memory_free(suggester->writer.bytes);
    memory_free(suggester);
}
