/* What to ask of FTS5 for a search. */
#include "../index.h"
#include "candidate_rows.h"
#include "template.h"

/* A query in the making: plans, all of which a row must meet. */
typedef struct {
    Output output;
    size_t token_count;
    bool may_match_real;
} Lookups;

static void add_plan(Lookups *lookups, const Host *host, const Terms *terms, unsigned options) {
    IndexPlan plan;
    plan_lookups(&plan, host, terms, options);
    if (plan.tokens[0] == EVERY_ROW_TOKEN) {
        return;
    }
    append_sql(&lookups->output, lookups->token_count ? " AND " : "");
    append_plan(&lookups->output, &plan);
    lookups->token_count += plan.count;
    for (size_t i = 0; i < terms->count && !lookups->may_match_real; i++) {
        lookups->may_match_real = may_be_in_number(term_at(terms, i));
    }
}

static char *finish_lookups(Call *call, Lookups *lookups) {
    if (lookups->may_match_real) {
        append_sql(&lookups->output, " OR ");
        append_lookup(&lookups->output, HASHED_TOKENS + REAL_STAND_IN_CODE);
    }
    return lookups->token_count ? output_string(call, &lookups->output) : NULL;
}

char *lookups_for_terms(Call *call, const Terms *terms, unsigned options) {
    Lookups lookups = {.output = output_create(call->connection)};
    add_plan(&lookups, &call->connection->host, terms, options);
    return finish_lookups(call, &lookups);
}

/* Gathers the spellings of a term and of its alternatives. The start of each is enough. */
static Status gather_spellings(const Query *query, TermMask clause, Terms *spellings) {
    Status status = STATUS_OK;
    for (; clause; clause &= clause - 1) {
        const Terms *own = query->terms[lowest_bit(clause)].spellings;
        for (size_t i = 0; i < own->count && status == STATUS_OK; i++) {
            Slice spelling = term_at(own, i);
            spelling.size = smaller(spelling.size, MAX_BYTES_PLANNED);
            status = terms_add_copy(spellings, spelling, false);
        }
    }
    return status;
}

/* An excluded term is of no use here: a row that has all of its tokens may yet lack the term. */
char *lookups_for_query(Call *call, const Query *query) {
    enum { ENOUGH_TOKENS = 12 }; /* more would take longer to read than the rows that they spare */
    Lookups lookups = {.output = output_create(call->connection)};
    for (size_t i = 0; i < query->clause_count && lookups.token_count < ENOUGH_TOKENS; i++) {
        Terms *spellings = terms_create();
        if (!spellings) {
            call_survives(call, STATUS_OUT_OF_MEMORY);
        } else if (call_survives(call, gather_spellings(query, query->clauses[i], spellings))) {
            add_plan(&lookups, &call->connection->host, spellings, OPTION_ANY);
        }
        terms_release(spellings);
    }
    return finish_lookups(call, &lookups);
}
