#include "index_checker.h"

#include "oracle.h"
#include "oracle_unicode.h"

#include <stdio.h>
#include <stdlib.h>

void create_checked_index(sqlite3 *db, const char *detail) {
    char sql[200];
    snprintf(sql, sizeof sql,
             "CREATE VIRTUAL TABLE grams USING fts5(body, tokenize=kmp, detail=%s);"
             "CREATE TABLE sought(term)",
             detail);
    execute(db, sql);
}

static void run(sqlite3 *db, const char *sql, struct value value) {
    sqlite3_stmt *statement = statement_for(db, sql);
    bind_value(statement, ":value", value);
    if (sqlite3_step(statement) != SQLITE_DONE) {
        print_literal("value", value);
        fail(NULL, "%s: %s", sql, sqlite3_errmsg(db));
    }
}

/* Even where nothing matches, the query must be valid. */
static void check_selected(sqlite3 *db, const struct search *search) {
    const char *sql = "SELECT count(*) FROM grams(kmp_query(:pattern, :options))";
    if (search->options & SET_OPTIONS) {
        sql = "SELECT count(*) FROM grams(kmp_query((SELECT kmp_set(term) FROM sought), :options))";
        execute(db, "DELETE FROM sought");
        for (size_t i = 0; i < search->terms.count; i++) {
            run(db, "INSERT INTO sought VALUES (:value)", search->terms.items[i]);
        }
    }
    sqlite3_stmt *query = statement_for(db, sql);
    struct value options = options_as_words(search->options);
    bind_value(query, ":options", options);
    if (search->terms.count > 0) {
        bind_value(query, ":pattern", search->terms.items[0]);
    }
    if (sqlite3_step(query) != SQLITE_ROW) {
        fail(search, "%s: %s", sql, sqlite3_errmsg(db));
    }
    struct occurrences matches = oracle_all_matches(search);
    if (matches.count > 0 && sqlite3_column_int(query, 0) != 1) {
        fail(search, "the index lost a row that has a match");
    }
    sqlite3_reset(query);
    free(matches.items);
    free_value(&options);
}

/* Any bytes of the text, as they are or folded, under any fold: these nearly always match. */
static void check_excerpt(sqlite3 *db, struct value text) {
    size_t from = one_in(4) ? text.size - random_size(text.size) : random_below(text.size);
    struct value excerpt = slice(text, from, from + random_size(text.size - from)), pattern = {0};
    struct search search = {
        text, {&pattern, 1, 0}, fold_modes[one_in(4) ? 0 : random_below(FOLD_MODE_COUNT)]};
    unsigned fold = one_in(2) ? search.options : 0;
    for (size_t offset = 0; offset < excerpt.size;) {
        append_folded(&pattern, oracle_read_symbol(excerpt, &offset), fold);
    }
    check_selected(db, &search);
    free_value(&pattern);
}

void check_through_index(sqlite3 *db, const struct search *search) {
    struct search in_text = *search;
    in_text.text.is_blob = false;
    run(db, "REPLACE INTO grams(rowid, body) VALUES (1, :value)", in_text.text);
    check_selected(db, &in_text);
    for (int excerpts = 0; excerpts < 3; excerpts++) {
        check_excerpt(db, in_text.text);
    }
}
