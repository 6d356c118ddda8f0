/* kmp_suggest. query/suggestion.c says how the suggestion is chosen. */
#include "../query/suggestion.h"
#include "functions.h"
#include "support/term_set.h"
#include "support/typed.h"

/* The aggregate's context. */
typedef struct {
    sqlite3_value *given; /* the first row's query, which the others must repeat */
    Query *query;
    Suggester *suggester;
    Slice *texts;
    bool has_failed;
} SuggestGroup;

static bool start_suggesting(Call *call, SuggestGroup *group, sqlite3_value **argv, size_t count) {
    if (!(group->query = read_query(call, argv, (int)count))) {
        return false;
    }
    group->given = sqlite3_value_dup(argv[count]);
    group->texts = memory_allocate(count, sizeof *group->texts);
    if (!group->given || !group->texts) {
        return call_fail(call, STATUS_OUT_OF_MEMORY);
    }
    return call_survives(call, suggester_create(group->query, &group->suggester));
}

static bool has_same_query(Call *call, const SuggestGroup *group, sqlite3_value *value) {
    Slice typed;
    return read_text_or_empty(call, value, &typed) &&
           ((slices_equal(typed, terms_source(group->query->typed)) &&
             (typed.size > 0 || !set_in_value(value))) ||
            call_refuse(call, "the query changes within the group; keep it the same, and give it "
                              "as the last argument"));
}

void sql_suggest_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Call call = aggregate_call("kmp_suggest", context);
    if (argc < 2) {
        call_refuse(&call, "an argument is missing; write kmp_suggest(text [, text ...], query)");
        return;
    }
    SuggestGroup *group = sqlite3_aggregate_context(context, sizeof *group);
    if (!group) {
        call_fail(&call, STATUS_OUT_OF_MEMORY);
        return;
    }
    size_t count = (size_t)argc - 1;
    bool is_ok = group->query ? has_same_query(&call, group, argv[count])
                              : start_suggesting(&call, group, argv, count);
    for (size_t i = 0; is_ok && i < count; i++) {
        is_ok = read_text_or_empty(&call, argv[i], &group->texts[i]);
    }
    group->has_failed =
        !is_ok ||
        !call_survives(&call, suggester_add_row(group->suggester, (Row){group->texts, count}));
}

/* SQLite also calls this to clean up after an error. */
void sql_suggest_final(sqlite3_context *context) {
    SuggestGroup *group = sqlite3_aggregate_context(context, 0);
    if (!group) {
        return;
    }
    Call call = aggregate_call("kmp_suggest", context);
    Slice best;
    if (!group->has_failed && call_survives(&call, suggester_result(group->suggester, &best))) {
        /* What a BLOB holds may be no UTF-8, and would change as TEXT in a UTF-16 database. */
        bool is_blob = sqlite3_value_type(group->given) == SQLITE_BLOB;
        if (best.size > 0) {
            result_bytes(context, (Bytes){best, is_blob}, SQLITE_TRANSIENT);
        } else {
            sqlite3_result_value(context, group->given);
        }
    }
    suggester_free(group->suggester);
    query_release(group->query);
    memory_free(group->texts);
    sqlite3_value_free(group->given);
}
