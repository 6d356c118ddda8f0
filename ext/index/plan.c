#include "plan.h"

/*
 * A lookup reads the token's whole list of rows, and pays only by the rows that it rules out. So
 * a term gets a few, and a set with too many terms for that is left to the scan.
 */
enum {
    LOOKUPS_PER_TERM = 4,
    LOOKUPS_FOR_ALL = 8, /* for a set under OPTION_ALL */
    MAX_CANDIDATES = 128,
    MAX_BYTES_READ = 4096,
};

/* The first grams of a term. */
typedef struct {
    Gram grams[MAX_CANDIDATES];
    uint8_t covered[MAX_CANDIDATES]; /* of each, a bit for each character in a chosen gram */
    size_t count;
} GramCandidates;

static bool add_gram_candidate(void *context, Gram gram) {
    GramCandidates *candidates = context;
    candidates->covered[candidates->count] = 0;
    candidates->grams[candidates->count++] = gram;
    return candidates->count < MAX_CANDIDATES;
}

/* About as many letters would be as rare. */
static unsigned gram_weight(Gram gram) {
    return gram.is_wide ? 3U * gram.length : gram.length;
}

/* Marks what `chosen` covers of each candidate, and drops those that it makes pointless. */
static void cover_with(GramCandidates *candidates, Gram chosen) {
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        Gram gram = candidates->grams[i];
        unsigned overlap = 0;
        for (uint32_t k = 0; k < gram.length; k++) {
            overlap |= (unsigned)(chosen.end - (gram.end - k) < chosen.length) << k;
        }
        if (gram.token != chosen.token && overlap != low_bits(gram.length)) {
            candidates->covered[kept] = (uint8_t)(candidates->covered[i] | overlap);
            candidates->grams[kept++] = gram;
        }
    }
    candidates->count = kept;
}

/* The heaviest candidate, and of those the one with the least already covered. There is one. */
static Gram best_gram(const GramCandidates *candidates) {
    size_t best = 0;
    uint64_t best_score = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        Gram gram = candidates->grams[i];
        uint64_t score = gram_weight(gram) + gram.length - count_bits(candidates->covered[i]);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return candidates->grams[best];
}

static void add_lookup(IndexPlan *plan, Token token, bool starts_clause) {
    ASSERT(plan->count < MAX_LOOKUPS);
    plan->tokens[plan->count] = token;
    plan->starts_clause[plan->count++] = starts_clause;
}

/* Adds up to `most` of the term's tokens, and returns whether it has any. */
static bool add_term_lookups(IndexPlan *plan, Slice term, size_t most, bool starts_clause) {
    GramCandidates candidates;
    candidates.count = 0;
    term.size = smaller(term.size, MAX_BYTES_READ);
    visit_grams(term, add_gram_candidate, &candidates);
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
        cover_with(&candidates, gram);
    }
    return added > 0;
}

static bool matches_nowhere(Slice term, unsigned options) {
    unsigned mode = options & FOLD_OPTIONS;
    return mode && fold_text(mode, term, NULL) == 0;
}

void plan_lookups(IndexPlan *plan, const Terms *terms, unsigned options) {
    bool needs_all = options & OPTION_ALL, may_match = false;
    size_t budget = needs_all ? LOOKUPS_FOR_ALL : MAX_LOOKUPS;
    size_t share = smaller(LOOKUPS_PER_TERM, larger(budget / larger(terms->count, 1), 2));
    plan->count = 0;
    for (size_t i = 0; i < terms->count; i++) {
        Slice term = term_at(terms, i);
        if (plan->count + share <= budget &&
            add_term_lookups(plan, term, share, !needs_all || plan->count == 0)) {
            may_match = true;
        } else if (!matches_nowhere(term, options)) {
            /* This term could be in any row. Under OPTION_ALL the others still narrow the search.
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
