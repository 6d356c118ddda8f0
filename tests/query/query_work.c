/* Counts the search box's work, in a build with SQLITE_KMP_METERED. */
#include "../support/harness.h"

#define SQLITE_KMP_METERED 1
#include "scan/meter.h"

struct sqlite_kmp_meters sqlite_kmp_meters;

/* The query has three terms, and with its exclusion is sought whole too. Each statement gives 300.
 */
static void compiles_once(void) {
#define TYPED "'tea \"green leaf\" -milk'"
#define BOX(typed, from)                                                                           \
    "SELECT count(a || b) FROM (SELECT kmp_excerpt(title, " typed ") a, kmp_excerpt(body, " typed  \
    ") b, kmp_score(title, body, " typed ") score FROM " from                                      \
    " WHERE score ORDER BY score LIMIT 999)"
    static const char *const statements[] = {
        BOX(TYPED, "notes"),
        BOX("typed", "notes CROSS JOIN box"),
        BOX("typed", "box CROSS JOIN notes"),
        BOX("(SELECT typed FROM box)", "notes"),
        "SELECT sum((SELECT kmp_score(title, body, typed) > 0 FROM box)) FROM notes",
    };
    for (size_t i = 0; i < COUNT(statements); i++) {
        sqlite3 *db = open_with_kmp();
        EXPECT(db, "CREATE TABLE box AS SELECT " TYPED " AS typed", "");
        EXPECT(db,
               "CREATE TABLE notes AS " NUMBERS(300) "SELECT 'Tea ' || n AS title, "
                                                     "'a green leaf' AS body FROM up",
               "");
        sqlite_kmp_meters.compiles = 0;
        EXPECT(db, statements[i], "300");
        CHECK(sqlite_kmp_meters.compiles == 4, "%s\n  compiled %d patterns", statements[i],
              (int)sqlite_kmp_meters.compiles);
        close_database(db);
    }
}

static uint64_t steps_for(sqlite3 *db, const char *sql, int text_size, int term_size) {
    sqlite3_stmt *statement = prepare(db, sql);
    sqlite3_bind_int(statement, 1, text_size);
    sqlite3_bind_int(statement, 2, term_size);
    sqlite_kmp_meters.steps = 0;
    struct outcome got = finish(statement);
    CHECK(got.code == SQLITE_OK && got.text[0] == '1', "%s: %s", sql, got.text);
    return sqlite_kmp_meters.steps;
}

/* Matches that overlap at every place must not each be read again. */
static void time_is_linear(void) {
#define RUN(size, unit) "replace(hex(zeroblob(" size ")), '00', '" unit "')"
#define BOTH(text, typed)                                                                          \
    "SELECT kmp_score(t, q) > 0 AND length(kmp_excerpt(t, q, 50)) FROM (SELECT " text " t, " typed \
    " q)"
    static const char *const statements[] = {
        BOTH(RUN("?1", "a"), RUN("?2", "a")),
        BOTH(RUN("?1", "é"), RUN("?2", "e") " || ' ' || " RUN("?2", "É")),
        BOTH(RUN("?1", "a-") " || 'b'", RUN("?2", "a-") " || 'a b'"),
        BOTH("'b ' || " RUN("?1", "a ") " || 'c'", "'c \"' || " RUN("?2", "a ") " || '\" b'"),
        BOTH(RUN("?1", "ab ") " || ?2", "'\"' || " RUN("?1", "ab ") " || '\"'"),
        BOTH(RUN("?1", "-a"), RUN("?2", "-a")),
        /* Each mark is widened to whole graphemes, which in a run of flags means looking back. */
        "SELECT length(kmp_excerpt(" RUN("?1", "🇪🇸") ", '🇸🇪 🇪🇸', 1e9)) > ?2",
    };
    sqlite3 *db = open_with_kmp();
    for (size_t i = 0; i < COUNT(statements); i++) {
        uint64_t small = steps_for(db, statements[i], 20000, 100);
        uint64_t large = steps_for(db, statements[i], 200000, 5000);
        CHECK(small > 20000 && large < 15 * small, "%s\n  took %llu steps, then %llu",
              statements[i], (unsigned long long)small, (unsigned long long)large);
    }
    close_database(db);
}

static void repeats_cost_nothing(void) {
#define SOUGHT(typed) "SELECT kmp_score(" RUN("?1", "the end ") ", " typed ") > ?2"
    sqlite3 *db = open_with_kmp();
    uint64_t once = steps_for(db, SOUGHT("'e'"), 50, 0);
    uint64_t often = steps_for(db, SOUGHT(RUN("10", "e E é, ")), 50, 0);
    CHECK(once > 50 && often < once + once / 2, "%llu steps, then %llu", (unsigned long long)once,
          (unsigned long long)often);
    close_database(db);
}

/* WHERE and ORDER BY each call the function, and the second call must cost no search. */
static void scores_a_row_once(void) {
#define SCORED(rest)                                                                               \
    NUMBERS(50) "SELECT kmp_score(n || hex(zeroblob(?1)), ?2) > 0 AS score FROM up " rest
    sqlite3 *db = open_with_kmp();
    uint64_t once = steps_for(db, SCORED(""), 500, 0);
    uint64_t twice = steps_for(db, SCORED("WHERE score ORDER BY score"), 500, 0);
    CHECK(once > 0 && twice < once + once / 10, "%llu steps, then %llu", (unsigned long long)once,
          (unsigned long long)twice);
    close_database(db);
}

int main(void) {
    compiles_once();
    time_is_linear();
    repeats_cost_nothing();
    scores_a_row_once();
    puts("each query compiled once, and took linear time");
    return 0;
}
