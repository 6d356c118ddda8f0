/* kmp_query, which writes the queries that the tokenizer reads. */
#include "../functions/support/arguments.h"
#include "index.h"

/* AND binds tighter than OR, and FTS5 flattens a chain of either, so the depth is two. */
void append_plan(Output *output, const IndexPlan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        output_append(output, slice_of_string(i == 0                   ? "("
                                              : plan->starts_clause[i] ? " OR "
                                                                       : " AND "));
        append_lookup(output, plan->tokens[i]);
    }
    output_append(output, slice_of_string(")"));
}

void sql_query(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Search search = {.call = scalar_call("kmp_query", context)};
    Terms *terms = search_read_terms(&search, argc, argv);
    if (search.call.code != SQLITE_OK) {
        return;
    }
    /* For a NULL argument too there must be a query, since MATCH NULL is a syntax error. */
    IndexPlan plan;
    plan_lookups(&plan, &search.call.connection->host, terms ? terms : &(Terms){0}, search.flags);
    terms_release(terms);

    Output output = output_create(search.call.connection);
    append_plan(&output, &plan);
    output_finish(&output, &search.call, STATUS_OK, false);
}
