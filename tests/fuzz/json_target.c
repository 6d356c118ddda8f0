/* The JSON parser against the oracle's, for sets and for maps. */
#include "targets.h"

#include "../oracle/oracle_json.h"

#include <string.h>

enum { FRAME = 3, IS_BLOB = 4, IS_MAP = 8 };

static void expect_refusal(sqlite3 *db, struct value json, bool is_map) {
    sqlite3_stmt *query = statement_for(db, is_map ? "SELECT kmp_replace_each('text', :json)"
                                                   : "SELECT kmp_count('text', :json, 'any')");
    bind_value(query, ":json", json);
    if (sqlite3_step(query) != SQLITE_ERROR || !strstr(sqlite3_errmsg(db), "JSON") ||
        !strpbrk(sqlite3_errmsg(db), "0123456789")) {
        print_literal("JSON", json);
        fail(NULL, "expected an error with an offset; SQLite says: %s", sqlite3_errmsg(db));
    }
}

void fuzz_json(struct subject subject, unsigned settings, struct value input) {
    /* Without this help, few inputs would get past the first byte. */
    static const char *const frames[2][FRAME + 1][2] = {
        {{"", ""}, {"[", "]"}, {"[\"", "\"]"}, {"[1", "]"}},
        {{"", ""}, {"{", "}"}, {"{\"", "\":1}"}, {"{\"a\":", "}"}}};
    bool is_map = settings & IS_MAP;
    struct value json = {.is_blob = settings & IS_BLOB};
    append_string(&json, frames[is_map][settings & FRAME][0]);
    append(&json, input);
    append_string(&json, frames[is_map][settings & FRAME][1]);
    struct search search = {.text.is_blob = true, .options = ANY};
    struct values replacements = {0};
    if (is_map ? oracle_read_object(json, &search.terms, &replacements)
               : oracle_read_array(json, &search.terms)) {
        /* In this text a term that was lost, changed or made up shows as a wrong answer. */
        append(&search.text, json);
        for (size_t i = 0; i < search.terms.count; i++) {
            append(&search.text, search.terms.items[i]);
        }
        check_json_through_sql(subject.db, &search, json, is_map ? &replacements : NULL);
    } else {
        expect_refusal(subject.db, json, is_map);
    }
    free_search(&search);
    free_values(&replacements);
    free_value(&json);
}
