/* What an app can do to a statement through the C API, and the shell cannot. */
#include <stdlib.h>
#include <string.h>

#include "../support/harness.h"

/* Spoils a value as SQLite lets go of it, so that a stale pointer shows without a sanitizer. */
static void spoil(void *text) {
    for (volatile char *byte = text; *byte; byte++) {
        *byte = '#';
    }
    free(text);
}

static void bind(sqlite3_stmt *statement, int index, const char *text) {
    char *copy = strdup(text);
    REQUIRE(copy && sqlite3_bind_text(statement, index, copy, -1, spoil) == SQLITE_OK);
}

static sqlite3_stmt *prepare_search(sqlite3 *db, const char *sql, const char *text,
                                    const char *pattern, const char *options) {
    sqlite3_stmt *statement = prepare(db, sql);
    bind(statement, 1, text);
    bind(statement, 2, pattern);
    bind(statement, 3, options);
    return statement;
}

static void expect_rest(sqlite3_stmt *statement, const char *rows) {
    struct outcome got = finish(statement);
    CHECK(got.code == SQLITE_OK && !strcmp(got.text, rows), "expected %s, got %s", rows, got.text);
}

static void clearing_bindings_between_steps(sqlite3 *db) {
    static const char *const searches[][3] = {
        {"ab", "", "4 ab ab ab ab ab "},
        {"AB", "nocase", "4 ab AB ab ab AB nocase"},
        {"[\"ab\"]", "any", "4 ab ab ab ab [\"ab\"] any"},
    };
    for (size_t i = 0; i < COUNT(searches); i++) {
        sqlite3_stmt *statement =
            prepare_search(db,
                           "SELECT pos, matched, term, kmp_text, kmp_pattern, kmp_options "
                           "FROM kmp_matches(?, ?, ?)",
                           "ab ab", searches[i][0], searches[i][1]);
        REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
        REQUIRE(sqlite3_clear_bindings(statement) == SQLITE_OK);
        expect_rest(statement, searches[i][2]);
    }
}

static void clearing_the_file_between_lines(sqlite3 *db) {
    sqlite3_stmt *statement = prepare(db, "SELECT line FROM kmp_lines(?, ?)");
    bind(statement, 1, "a\nb\nc");
    bind(statement, 2, "utf-8");
    REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
    REQUIRE(sqlite3_clear_bindings(statement) == SQLITE_OK);
    expect_rest(statement, "b c");
}

static void clearing_the_text_between_parts(sqlite3 *db) {
    sqlite3_stmt *statement =
        prepare_search(db, "SELECT part, kmp_pattern, kmp_options FROM kmp_split(?, ?, ?)", "axbXc",
                       "x", "nocase");
    REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
    REQUIRE(sqlite3_clear_bindings(statement) == SQLITE_OK);
    expect_rest(statement, "b x nocase c x nocase");
}

static void rebinding(sqlite3 *db) {
    static const char *const queries[] = {
        "SELECT kmp_count(?, ?, ?)",
        "SELECT count(*) FROM kmp_matches(?, ?, ?)",
        "SELECT kmp_group_count(?, ?, ?)",
    };
    static const struct {
        const char *value;
        int index, count;
    } changes[] = {{"aAb", 1, 1}, {"nocase", 3, 2},     {"b", 2, 1}, {"[\"a\",\"B\"]", 2, 0},
                   {"any", 3, 1}, {"any nocase", 3, 3}, {"", 1, 0}};
    for (size_t i = 0; i < COUNT(queries); i++) {
        sqlite3_stmt *statement = prepare_search(db, queries[i], "", "a", "");
        for (size_t change = 0; change < COUNT(changes); change++) {
            bind(statement, changes[change].index, changes[change].value);
            REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
            REQUIRE(sqlite3_column_int(statement, 0) == changes[change].count);
            REQUIRE(sqlite3_reset(statement) == SQLITE_OK);
        }
        sqlite3_finalize(statement);
    }
}

static void reusing_one_buffer_for_each_pattern(sqlite3 *db) {
    sqlite3_stmt *statement = prepare(db, "SELECT pos FROM kmp_matches('abc', ?, 'nocase')");
    char letter;
    for (int position = 1; position <= 3; position++) {
        letter = "ABC"[position - 1];
        REQUIRE(sqlite3_bind_text(statement, 1, &letter, 1, SQLITE_STATIC) == SQLITE_OK);
        REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
        REQUIRE(sqlite3_column_int(statement, 0) == position);
        sqlite3_reset(statement);
    }
    sqlite3_finalize(statement);
}

static void a_pointer_of_another_kind_is_null(sqlite3 *db) {
    sqlite3_stmt *statement = prepare(db, "SELECT kmp_count('a', ?, 'any')");
    REQUIRE(sqlite3_bind_pointer(statement, 1, db, "carray", NULL) == SQLITE_OK);
    struct outcome got = finish(statement);
    REQUIRE(got.code == SQLITE_ERROR && strstr(got.text, "NULL"));
}

static void deleting_the_row_that_is_being_searched(sqlite3 *db) {
    EXPECT(db, "CREATE TABLE doc AS SELECT 'a.a.a' AS body", "");
    sqlite3_stmt *statement = prepare(db, "SELECT pos, matched FROM doc, kmp_matches(body, 'a')");
    REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
    EXPECT(db, "DELETE FROM doc", "");
    EXPECT(db, "INSERT INTO doc(rowid, body) VALUES (0, 'xxxxx')", "");
    expect_rest(statement, "3 a 5 a");
}

/* sqlite3_close_v2 leaves the connection to its last statement, which still needs kmp's state. */
static void closing_before_the_last_statement(sqlite3 *db) {
    sqlite3_stmt *statement = prepare_search(
        db, "SELECT kmp_count(matched, ?2, ?3) FROM kmp_matches(?1, ?2, ?3)", "aa", "A", "nocase");
    REQUIRE(sqlite3_step(statement) == SQLITE_ROW);
    REQUIRE(sqlite3_close_v2(db) == SQLITE_OK);
    REQUIRE(sqlite3_finalize(statement) == SQLITE_OK);
}

int main(void) {
    sqlite3 *db = open_with_kmp();
    clearing_bindings_between_steps(db);
    clearing_the_file_between_lines(db);
    clearing_the_text_between_parts(db);
    rebinding(db);
    reusing_one_buffer_for_each_pattern(db);
    a_pointer_of_another_kind_is_null(db);
    deleting_the_row_that_is_being_searched(db);
    closing_before_the_last_statement(db);
    REQUIRE(sqlite3_memory_used() == 0);
    return 0;
}
