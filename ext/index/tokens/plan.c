#include "plan.h"

enum {
    LOOKUPS_PER_TERM = 4,
    LOOKUPS_FOR_ALL = 8, /* for a set under OPTION_ALL */
    MAX_CANDIDATES = 128,
};

typedef struct {
    Gram gram;
    size_t distance; /* in characters, from the nearest gram chosen so far */
} GramCandidate;

/* The first grams of a term. */
typedef struct {
    GramCandidate items[MAX_CANDIDATES];
    size_t count;
} GramCandidates;

static bool add_gram_candidate(void *context, Gram gram) {
    GramCandidates *candidates = context;
    candidates->items[candidates->count++] = (GramCandidate){gram, SIZE_MAX};
    return candidates->count < MAX_CANDIDATES;
}

/* About as many letters would be as rare. */
static unsigned gram_weight(Gram gram) {
    return gram.is_wide ? 3U * gram.length : gram.length;
}

/* The heaviest, and of those the most distant: grams that lie close tend to share their rows. */
static Gram best_gram(const GramCandidates *candidates) {
    const GramCandidate *best = candidates->items;
    for (const GramCandidate *other = best; other < candidates->items + candidates->count;
         other++) {
        unsigned weight = gram_weight(other->gram), best_weight = gram_weight(best->gram);
        if (weight > best_weight || (weight == best_weight && other->distance > best->distance)) {
            best = other;
        }
    }
    return best->gram;
}

/* Drops the candidates that every row with `chosen` has too. */
static void discount_gram(GramCandidates *candidates, Gram chosen) {
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        GramCandidate candidate = candidates->items[i];
        Gram gram = candidate.gram;
        bool is_inside =
            gram.end <= chosen.end && gram.end - gram.length >= chosen.end - chosen.length;
        if (!is_inside && gram.token != chosen.token) {
            size_t distance = excess(gram.end, chosen.end) + excess(chosen.end, gram.end);
            candidates->items[kept++] =
                (GramCandidate){gram, smaller(distance, candidate.distance)};
        }
    }
    candidates->count = kept;
}

static void add_lookup(IndexPlan *plan, GramToken token, bool starts_clause) {
    ASSERT(plan->count < MAX_LOOKUPS);
    plan->tokens[plan->count] = token;
    plan->starts_clause[plan->count++] = starts_clause;
}

/*
 * Wherever the reading stops, even inside a character, the grams so far are the term's. It stops at
 * U+FFFE and U+FFFF, which SQLite replaces on their way to the tokenizer in a UTF-16 database.
 */
static Slice part_to_plan(Slice term) {
    size_t size = 0;
    while (size < smaller(term.size, MAX_BYTES_PLANNED) &&
           (utf8_read(term, size).code | 1) != 0xFFFF) {
        size++;
    }
    return (Slice){term.bytes, size};
}

bool may_be_in_number(Slice term) {
    static const char in_numbers[] = "0123456789e+inf ";
    term.size = smaller(term.size, MAX_BYTES_PLANNED);
    for (size_t at = 0; at < term.size;) {
        uint32_t codes[MAX_FOLD_SIZE];
        Character character = utf8_read(term, at);
        for (size_t i = fold_for_index(character, term.bytes + at, codes); i-- > 0;) {
            bool is_known = false;
            for (const char *known = in_numbers; *known; known++) {
                is_known |= codes[i] == (uint32_t)*known;
            }
            if (!is_known) {
                return false;
            }
        }
        at += character.size;
    }
    return true;
}

/* Adds up to `most` of the term's tokens, and returns whether it has any. */
static bool add_term_lookups(IndexPlan *plan, const Host *host, Slice term, size_t most,
                             bool starts_clause) {
    GramCandidates candidates;
    candidates.count = 0;
    visit_grams(host, part_to_plan(term), add_gram_candidate, &candidates);
    size_t added = 0, heavy = 0;
    for (; added < most && candidates.count > 0; added++) {
        Gram gram = best_gram(&candidates);
        /* After two rare tokens, a common one is a long list to read for little. */
        bool is_heavy = gram_weight(gram) > 3;
        if (heavy >= 2 && (!is_heavy || gram.is_wide)) {
            break;
        }
        heavy += is_heavy;
        add_lookup(plan, gram.token, starts_clause && added == 0);
        discount_gram(&candidates, gram);
    }
    return added > 0;
}

static bool matches_nowhere(Slice term, unsigned options) {
    unsigned mode = options & FOLD_OPTIONS;
    return mode && fold_text(mode, term, NULL) == 0;
}

void plan_lookups(IndexPlan *plan, const Host *host, const Terms *terms, unsigned options) {
    bool needs_all = options & OPTION_ALL;
    size_t budget = needs_all ? LOOKUPS_FOR_ALL : MAX_LOOKUPS;
    size_t share = smaller(LOOKUPS_PER_TERM, larger(budget / larger(terms->count, 1), 1));
    /* The folds are named one by one: a new one may find what the index's own, for ever, cannot. */
    bool is_known =
        has_only_options(options, OPTION_NOCASE | OPTION_NOACCENT | OPTION_LOOSE | OPTION_NOPUNCT |
                                      OPTION_WORD | OPTION_ANY | OPTION_ALL);
    bool may_match = !is_known;
    plan->count = 0;
    for (size_t i = 0; is_known && i < terms->count; i++) {
        Slice term = term_at(terms, i);
        if (plan->count + share <= budget &&
            add_term_lookups(plan, host, term, share, !needs_all || plan->count == 0)) {
            may_match = true;
        } else if (!matches_nowhere(term, options)) {
            /*
             * This term could be in any row. Under OPTION_ALL the others still narrow the search.
             */
            may_match = true;
            if (!needs_all) {
                plan->count = 0;
                break;
            }
        }
    }
    if (plan->count == 0) {
        add_lookup(plan, may_match ? EVERY_ROW_TOKEN : NO_ROW_TOKEN, true);
    }
}
