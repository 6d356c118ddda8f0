/*
 * A suggestion must find something, so it is made from one row and not word by word. Each row
 * rewrites the query into one that it answers, and the cheapest *rewriting* wins. To drop a word
 * costs 100 for each letter, and near.c has the cost of each slip. For `my calender entrys`:
 *
 *     row                  my     calender      entrys        cost   rewriting
 *     My calendar          0      a slip, 110   dropped, 600   710   my calendar
 *     A calendar entry     200    a slip, 110   a slip, 110    420   calendar entry
 *     Entry to my garden   0      dropped, 800: already more than 420, so the row is given up
 *
 * Rows of equal cost vote for their rewritings, and only those are kept. A row's words may look
 * like syntax, so a rewriting counts only once it is compiled and its row is seen to answer it.
 */
#include "suggestion.h"

#include "../unicode/category.h"
#include "hits.h"
#include "near.h"
#include "score.h"

enum {
    MOST_REWRITINGS = 32,
    LONG_QUERY_SIZE = 1 << 16, /* beyond which only one rewriting is kept, to save memory */
    /* Bytes for a word as a row spells it, with spaces between its pieces and with brackets. */
    ROOM_FOR_WORD = 2 * MOST_BYTES_FOR_LETTER * LETTERS_IN_VIEW,
};

/* What a row lacks of a part of the query. The cost ranks rows; the letters say if one is near. */
typedef struct {
    uint64_t cost, letters;
} Loss;

/* A term is one word. A phrase that the row lacks is read again as its words. */
typedef struct {
    Query *unquoted; /* if it is a phrase */
    size_t first_word, word_count;
    Loss full_loss; /* for a row that has nothing of it */
} TermWords;

typedef struct {
    Query *query;
    uint64_t votes;
} Rewriting;

struct Suggester {
    Query *query;
    TermWords terms[MAX_QUERY_TERMS];
    Loss clause_losses[MAX_TYPED_TERMS]; /* for a row that has nothing of each */
    uint64_t letter_count;
    bool is_answered; /* as it was typed, so no more rows need be read */

    /* The cheapest rewritings so far: */
    uint64_t least_cost;
    size_t kept_count;
    Rewriting kept[MOST_REWRITINGS];

    /* For the row at hand: */
    TermMask held_terms; /* which it has as they were typed */
    uint64_t held_words; /* the same, for the words of the phrases that it lacks */
    uint8_t *rewriting;
    size_t size, capacity;
    NearSearch search;
};

static Slice whole_fold(const Query *query) {
    return (Slice){query->whole, query->whole_size};
}

/* ---- Writing a query ---- */

static void write_bytes(Suggester *suggester, Slice bytes) {
    ASSERT(bytes.size <= suggester->capacity - suggester->size);
    memcpy(suggester->rewriting + suggester->size, bytes.bytes, bytes.size);
    suggester->size += bytes.size;
}

static void write_term(Suggester *suggester, Slice term) {
    write_bytes(suggester, (Slice){(const uint8_t *)" ", suggester->size > 0});
    write_bytes(suggester, term);
}

/* White space, and what would not survive a C string or a UTF-16 database. */
static bool parts_words(uint32_t code) {
    return code < ' ' || code == STRAY_BYTE || (code | 1) == 0xFFFF ||
           (character_traits(code) & TRAIT_WHITE_SPACE);
}

/* Writes the words of a text so that none is read as an exclusion, a phrase or an OR. */
static void write_plainly(Suggester *suggester, Slice text) {
    for (size_t at = 0, start = 0; at <= text.size;) {
        Character next = at < text.size ? utf8_read(text, at) : (Character){' ', 1};
        bool is_syntax = next.code == '-' || next.code == '"' || next.code - 0x201C <= 2; /* “”„ */
        if (parts_words(next.code) || (at == start && is_syntax)) {
            Slice word = {text.bytes + start, at - start};
            if (word.size > 0) {
                write_term(suggester, slices_equal(word, slice_of_string("OR"))
                                          ? slice_of_string("or")
                                          : word);
            }
            start = at + next.size;
        }
        at += next.size;
    }
}

/* Writes what the row has of a term, which may be nothing. */
static void rewrite_term(Suggester *suggester, size_t index) {
    const TermWords *term = &suggester->terms[index];
    if (suggester->held_terms & term_bit(index)) {
        write_term(suggester, suggester->query->terms[index].typed);
        return;
    }
    for (size_t i = 0; i < term->word_count; i++) {
        const NearWord *word = &suggester->search.words[term->first_word + i];
        if (suggester->held_words >> (term->first_word + i) & 1) {
            write_term(suggester, term->unquoted->terms[i].typed);
            continue;
        }
        for (uint64_t left = word->pieces; left; left &= left - 1) {
            write_plainly(suggester, word->spellings[lowest_bit(left)]);
        }
    }
}

static void rewrite_query(Suggester *suggester) {
    const Query *query = suggester->query;
    size_t last_clause = SIZE_MAX;
    suggester->size = 0;
    suggester->held_terms |= excluded_terms(query);
    for (size_t i = 0; i < query->term_count; i++) {
        size_t clause = query->terms[i].is_excluded ? SIZE_MAX : query->terms[i].clause;
        size_t start = suggester->size;
        if (clause == last_clause && clause != SIZE_MAX) {
            write_term(suggester, slice_of_string("OR"));
        }
        size_t after_or = suggester->size;
        rewrite_term(suggester, i);
        if (suggester->size == after_or) {
            suggester->size = start;
        } else {
            last_clause = clause;
        }
    }
}

/* ---- What a row lacks ---- */

/* STATUS_OK if the row has the term as it was typed, STATUS_DRAINED if not, or an error. */
static Status weigh_term(Suggester *suggester, size_t index, const Slice *texts, size_t count,
                         Loss *loss) {
    const TermWords *term = &suggester->terms[index];
    const NearSearch *search = &suggester->search;
    Status status = term->word_count > 0 && near_rules_out(search, &search->words[term->first_word])
                        ? STATUS_DRAINED
                        : find_any_hit(suggester->query, term_bit(index), texts, count);
    suggester->held_terms |= status == STATUS_OK ? term_bit(index) : 0;
    *loss = status == STATUS_OK ? (Loss){0, 0} : term->full_loss;
    for (size_t i = 0; i < term->word_count && status == STATUS_DRAINED; i++) {
        const NearWord *word = &search->words[term->first_word + i];
        Status held =
            term->unquoted ? find_any_hit(term->unquoted, term_bit(i), texts, count) : status;
        suggester->held_words |= (uint64_t)(held == STATUS_OK) << (term->first_word + i);
        loss->cost -= LETTER_COST * word->length - (held == STATUS_OK ? 0 : word->cost);
        loss->letters -= held == STATUS_OK ? word->length : word->found;
        status = held == STATUS_OK ? status : held;
    }
    return status;
}

/*
 * Adds the clause's loss to `total`. Alternatives differ in length, so each is judged by the share
 * of it that is lost. Otherwise, in `a OR xylophone`, to lack `a` would cost less than one slip.
 */
static Status weigh_clause(Suggester *suggester, size_t clause, const Slice *texts, size_t count,
                           Loss *total) {
    Loss full = suggester->clause_losses[clause], least = full;
    for (TermMask left = suggester->query->clauses[clause]; left; left &= left - 1) {
        Loss loss, whole = suggester->terms[lowest_bit(left)].full_loss;
        Status status = weigh_term(suggester, lowest_bit(left), texts, count, &loss);
        if (status != STATUS_OK && status != STATUS_DRAINED) {
            return status;
        }
        uint64_t cost = (full.cost * loss.cost + whole.cost - 1) / whole.cost;
        uint64_t letters = full.letters * loss.letters / whole.letters;
        least.cost = cost < least.cost ? cost : least.cost;
        least.letters = letters < least.letters ? letters : least.letters;
    }
    total->cost += least.cost;
    total->letters += least.letters;
    return STATUS_OK;
}

/* STATUS_DRAINED once the row lacks over two thirds of the letters, or costs more than another. */
static Status weigh_clauses(Suggester *suggester, const Slice *texts, size_t count, Loss *loss) {
    const Query *query = suggester->query;
    Status status = near_read_row(&suggester->search, query->host, texts, count);
    suggester->held_terms = suggester->held_words = 0;
    for (size_t clause = 0; clause < query->clause_count && status == STATUS_OK; clause++) {
        if ((status = weigh_clause(suggester, clause, texts, count, loss)) == STATUS_OK &&
            (loss->cost > suggester->least_cost ||
             3 * loss->letters > 2 * suggester->letter_count)) {
            status = STATUS_DRAINED;
        }
    }
    return status;
}

/* ---- The vote ---- */

static void drop_kept(Suggester *suggester) {
    while (suggester->kept_count > 0) {
        query_release(suggester->kept[--suggester->kept_count].query);
    }
}

/*
 * Counts a vote for a rewriting that is kept and returns NULL, or else gives a place for a new one.
 * Any number may tie, and memory must not grow with the rows. So when there is no place, every kept
 * one loses a vote, and those with none give way. A common rewriting survives that (Misra and
 * Gries).
 */
static Rewriting *cast_vote(Suggester *suggester, Slice rewriting) {
    Rewriting *first = suggester->kept, *end = first + suggester->kept_count;
    Rewriting *place = NULL;
    for (Rewriting *other = first; other < end; other++) {
        if (slices_equal(terms_source(other->query->typed), rewriting)) {
            other->votes++;
            return NULL;
        }
        place = other->votes == 0 ? other : place;
    }
    if (suggester->kept_count < MOST_REWRITINGS && rewriting.size <= LONG_QUERY_SIZE) {
        return end;
    }
    for (Rewriting *other = first; !place && other < end; other++) {
        other->votes--;
    }
    return place;
}

static Status propose(Suggester *suggester, uint64_t cost, const Slice *texts, size_t count) {
    rewrite_query(suggester);
    Slice rewriting = {suggester->rewriting, suggester->size};
    bool is_better = cost < suggester->least_cost;
    Rewriting *place = is_better ? suggester->kept : cast_vote(suggester, rewriting);
    if (!place || rewriting.size > MAX_PATTERN_SIZE) {
        return STATUS_OK;
    }
    Query *query = NULL;
    Status status =
        query_compile(suggester->query->host, suggester->query->kernel, rewriting, &query);
    if (status != STATUS_OK || (status = query_answers(query, texts, count)) != STATUS_OK) {
        query_release(query);
        return status;
    }
    if (is_better) {
        drop_kept(suggester);
        suggester->least_cost = cost;
    }
    if (place == suggester->kept + suggester->kept_count) {
        suggester->kept_count++;
    } else {
        query_release(place->query);
    }
    *place = (Rewriting){query, 1};
    return STATUS_OK;
}

Status suggester_add_row(Suggester *suggester, const Slice *texts, size_t count) {
    Query *query = suggester->query;
    Loss loss = {0, 0};
    Status status =
        suggester->is_answered ? STATUS_DRAINED : weigh_clauses(suggester, texts, count, &loss);
    if (status == STATUS_OK && loss.cost == 0) {
        status = query_answers(query, texts, count);
        suggester->is_answered = status == STATUS_OK;
    } else if (status == STATUS_OK && (status = find_any_hit(query, excluded_terms(query), texts,
                                                             count)) == STATUS_DRAINED) {
        status = propose(suggester, loss.cost, texts, count);
    }
    return status == STATUS_DRAINED ? STATUS_OK : status;
}

const Query *suggester_result(const Suggester *suggester) {
    const Rewriting *first = suggester->kept, *end = first + suggester->kept_count;
    const Rewriting *best = NULL;
    uint64_t most = 0;
    for (const Rewriting *one = first; one < end && !suggester->is_answered; one++) {
        /* `Horse` and `horse` are one search, and pool their votes. */
        uint64_t votes = 0;
        for (const Rewriting *other = first; other < end; other++) {
            votes +=
                slices_equal(whole_fold(one->query), whole_fold(other->query)) ? other->votes : 0;
        }
        if (!best || votes > most || (votes == most && one->votes > best->votes)) {
            best = one;
            most = votes;
        }
    }
    return best ? best->query : NULL;
}

/* ---- The query's words ---- */

/* Sets how many words each term has. Words beyond MAX_NEAR_WORDS are not sought. */
static Status count_words(Suggester *suggester, size_t *total) {
    const Query *query = suggester->query;
    for (TermMask left = query->wanted; left; left &= left - 1) {
        const QueryTerm *typed = &query->terms[lowest_bit(left)];
        TermWords *term = &suggester->terms[lowest_bit(left)];
        if (typed->options & OPTION_WORDSTART) {
            suggester->size = 0;
            write_plainly(suggester, term_at(typed->spellings, 0));
            Slice words = {suggester->rewriting, suggester->size};
            Status status = query_compile(query->host, query->kernel, words, &term->unquoted);
            if (status != STATUS_OK) {
                return status;
            }
        }
        term->first_word = *total;
        term->word_count =
            smaller(term->unquoted ? term->unquoted->term_count : 1, MAX_NEAR_WORDS - *total);
        *total += term->word_count;
    }
    return STATUS_OK;
}

/* To drop a clause costs as much as its longest term. Its shortest has the letters that count. */
static void add_clause_words(Suggester *suggester, size_t clause) {
    Loss full = {0, UINT64_MAX};
    for (TermMask left = suggester->query->clauses[clause]; left; left &= left - 1) {
        TermWords *term = &suggester->terms[lowest_bit(left)];
        const QueryTerm *words =
            term->unquoted ? term->unquoted->terms : &suggester->query->terms[lowest_bit(left)];
        /* The cost of 1 puts a row that has `"write ahead"` before one that has only its words. */
        term->full_loss = (Loss){1, term->word_count == 0};
        for (size_t i = 0; i < term->word_count; i++) {
            const NearWord *word = near_set_word(&suggester->search, term->first_word + i,
                                                 term_at(words[i].spellings, 0));
            term->full_loss.cost += LETTER_COST * word->length;
            term->full_loss.letters += word->length;
        }
        full.cost = term->full_loss.cost > full.cost ? term->full_loss.cost : full.cost;
        full.letters =
            term->full_loss.letters < full.letters ? term->full_loss.letters : full.letters;
    }
    suggester->clause_losses[clause] = full;
    suggester->letter_count += full.letters;
}

Status suggester_create(Query *query, Suggester **created) {
    Suggester *suggester = *created = memory_allocate(1, sizeof *suggester);
    if (!suggester) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(suggester, 0, sizeof *suggester);
    suggester->query = query_retain(query);
    suggester->least_cost = UINT64_MAX;
    suggester->capacity = (size_t)MAX_NEAR_WORDS * ROOM_FOR_WORD;
    for (size_t i = 0; i < query->term_count; i++) {
        suggester->capacity += query->terms[i].typed.size + sizeof " OR ";
    }
    size_t word_count = 0;
    Status status = (suggester->rewriting = memory_allocate(suggester->capacity, 1))
                        ? count_words(suggester, &word_count)
                        : STATUS_OUT_OF_MEMORY;
    if (status != STATUS_OK ||
        (status = near_open(&suggester->search, whole_fold(query), word_count)) != STATUS_OK) {
        return status;
    }
    for (size_t clause = 0; clause < query->clause_count; clause++) {
        add_clause_words(suggester, clause);
    }
    return STATUS_OK;
}

void suggester_free(Suggester *suggester) {
    if (!suggester) {
        return;
    }
    for (size_t i = 0; i < suggester->query->term_count; i++) {
        query_release(suggester->terms[i].unquoted);
    }
    drop_kept(suggester);
    near_close(&suggester->search);
    query_release(suggester->query);
    memory_free(suggester->rewriting);
    memory_free(suggester);
}
