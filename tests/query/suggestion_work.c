/* Counts kmp_suggest's work, in a build with SQLITE_KMP_METERED. */
#include "../support/harness.h"

#define SQLITE_KMP_METERED 1
#include "scan/meter.h"

struct sqlite_kmp_meters sqlite_kmp_meters;

#define TIMES(count, unit) "replace(hex(zeroblob(" count ")), '00', " unit ")"

/* Each text and query has a part that is repeated ?1 or ?2 times. */
static uint64_t count_steps(sqlite3 *db, const char *text, const char *typed, int scale) {
    char *sql = sqlite3_mprintf("SELECT length(kmp_suggest(%s, %s)) > 0", text, typed);
    sqlite3_stmt *statement = prepare(db, sql);
    sqlite3_bind_int(statement, 1, 2000 * scale);
    sqlite3_bind_int(statement, 2, 100 * scale);
    sqlite_kmp_meters.steps = 0;
    struct outcome got = finish(statement);
    CHECK(got.code == SQLITE_OK && got.text[0] == '1', "%s: %s", sql, got.text);
    sqlite3_free(sql);
    return sqlite_kmp_meters.steps;
}

/* Ten times the text, and ten times the query, may take only about ten times the steps. */
static void hostile_rows_take_linear_time(sqlite3 *db) {
    static const char *const calls[][2] = {
        {TIMES("?1", "'a '"), TIMES("?2", "'a'")},
        {TIMES("?1", "'a '"), TIMES("30", "'a'") " || 'bb'"},
        {TIMES("?1", "'aA'"), "'aaaaaaab aaaaaaba aaaaabaa aaaabaaa aaabaaaa'"},
        {TIMES("?1", "'a'"), "'aaab ' || " TIMES("?2", "'a'") " || 'b'"},
        {TIMES("?1", "'的'"), TIMES("?2", "'的'") " || '了'"},
        {"'abc' || " TIMES("?1", "'-'") " || 'd'", "'abcd'"},
        {"'abcd' || " TIMES("?1", "char(769)"), "'abdc'"},
        {TIMES("?1", "'ab '"), "'\"' || " TIMES("?2", "'ab '") " || 'c\"'"},
    };
    for (size_t i = 0; i < COUNT(calls); i++) {
        uint64_t few = count_steps(db, calls[i][0], calls[i][1], 1);
        uint64_t many = count_steps(db, calls[i][0], calls[i][1], 10);
        CHECK(few >= 2000 && many < 12 * few, "%s, %s\n  took %llu steps, then %llu", calls[i][0],
              calls[i][1], (unsigned long long)few, (unsigned long long)many);
    }
}

/* The query's two terms, and the one that is mended, however many rows vote for it. */
static void votes_compile_nothing(sqlite3 *db) {
    sqlite_kmp_meters.compiles = 0;
    EXPECT(db, NUMBERS(300) "SELECT kmp_suggest('green tea ' || n, 'grean tea') FROM up",
           "green tea");
    CHECK(sqlite_kmp_meters.compiles == 3, "compiled %d patterns", (int)sqlite_kmp_meters.compiles);
    /* Nor do rows that are excluded, though each must be asked if it holds the whole rewriting. */
    sqlite_kmp_meters.compiles = 0;
    EXPECT(db, NUMBERS(300) "SELECT kmp_suggest('green tea ' || n, 'grean -tea') FROM up",
           "grean -tea");
    CHECK(sqlite_kmp_meters.compiles == 6, "compiled %d patterns", (int)sqlite_kmp_meters.compiles);
}

/* Any exact search takes one of the metered paths; the probes of a row's letters take only this. */
static void rows_are_spared_the_exact_search(sqlite3 *db) {
    const uint64_t exact = ~(UINT64_C(1) << PATH_FEW_POSITIONS);
    sqlite_kmp_meters.paths = 0;
    EXPECT(db, "SELECT kmp_suggest('green tea', 'blacks coffee')", "blacks coffee");
    CHECK(!(sqlite_kmp_meters.paths & exact), "a row that lacks the letters was searched");
    EXPECT(db, "SELECT kmp_suggest('a cab lacks it', 'blacks coffee')", "lacks");
    CHECK(sqlite_kmp_meters.paths & exact, "a row that has the letters was not searched");
}

static void rows_after_an_answer_are_not_searched(sqlite3 *db) {
    sqlite_kmp_meters.steps = 0;
    EXPECT(db,
           NUMBERS(300) "SELECT kmp_suggest(CASE n WHEN 1 THEN 'tea' ELSE zeroblob(999) END, "
                        "'tea') FROM up",
           "tea");
    CHECK(sqlite_kmp_meters.steps < 999, "took %d steps", (int)sqlite_kmp_meters.steps);
}

int main(void) {
    sqlite3 *db = open_with_kmp();
    hostile_rows_take_linear_time(db);
    votes_compile_nothing(db);
    rows_are_spared_the_exact_search(db);
    rows_after_an_answer_are_not_searched(db);
    close_database(db);
    puts("each suggestion took linear time");
    return 0;
}
