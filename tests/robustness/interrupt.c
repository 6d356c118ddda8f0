/*
 * A long call asks often enough whether it was interrupted, and stops when told so. Work is counted
 * in the steps of a metered build. The test stands between kmp and the host's
 * sqlite3_is_interrupted, and on a host that is too old to have one, plays its part.
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "../support/harness.h"
#define SQLITE_KMP_METERED 1
#include "scan/meter.h"

struct sqlite_kmp_meters sqlite_kmp_meters;

enum {
    FIRST_VERSION = 3041000,
    IS_INTERRUPTED_SLOT = 266,
    NEVER = 1 << 30,
    MOST_STEPS_UNASKED = 1 << 20, /* a few milliseconds; each text below is longer */
};

typedef int (*is_interrupted_routine)(sqlite3 *);

static is_interrupted_routine host_is_interrupted;
static union {
    sqlite3_api_routines named;
    is_interrupted_routine slots[IS_INTERRUPTED_SLOT + 1];
} api;

static long asked, interrupt_at;
static uint64_t most_steps_unasked;

static void end_stretch(void) {
    if (sqlite_kmp_meters.steps > most_steps_unasked) {
        most_steps_unasked = sqlite_kmp_meters.steps;
    }
    sqlite_kmp_meters.steps = 0;
}

static int is_interrupted(sqlite3 *db) {
    end_stretch();
    bool is_time = ++asked >= interrupt_at;
    if (host_is_interrupted && is_time) {
        sqlite3_interrupt(db);
    }
    return host_is_interrupted ? host_is_interrupted(db) : is_time;
}

static int first_version(void) {
    return FIRST_VERSION;
}

static void stand_between(void) {
    const sqlite3_api_routines *host = host_api();
    api.named = *host;
    if (sqlite3_libversion_number() >= FIRST_VERSION) {
        host_is_interrupted = ((const is_interrupted_routine *)host)[IS_INTERRUPTED_SLOT];
    } else {
        api.named.libversion_number = first_version;
    }
    api.slots[IS_INTERRUPTED_SLOT] = is_interrupted;
}

/* Says yes from question number `when` on, and returns how many there were. */
static long run(const char *sql, long when, int code) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_kmp_init(db, NULL, &api.named) == SQLITE_OK);
    interrupt_at = NEVER;
    EXPECT(db, "CREATE VIRTUAL TABLE grams USING fts5(body, tokenize=kmp, detail=none)", "");
    asked = 0;
    interrupt_at = when;
    most_steps_unasked = 0;
    struct outcome got = query(db, sql);
    end_stretch();
    CHECK(got.code == code, "%s\n  interrupted at %ld: %d %s", sql, when, got.code, got.text);
    CHECK(asked <= when + 1, "%s\n  asked %ld more times after a yes", sql, asked - when);
    CHECK(most_steps_unasked <= MOST_STEPS_UNASKED, "%s\n  took %llu steps without asking", sql,
          (unsigned long long)most_steps_unasked);
    long questions = asked;
    interrupt_at = NEVER;
    EXPECT(db, "SELECT kmp_count('aA', 'a', 'nocase')", "2");
    close_database(db);
    CHECK(sqlite3_memory_used() == 0, "%s\n  leaked when interrupted at %ld", sql, when);
    return questions;
}

#define LONG "zeroblob(1200000)"
#define ABSENT LONG ", x'000100'"
#define DENSE LONG ", x'0000'"
#define RUN(character) "replace(hex(zeroblob(600000)), '0', " character ")"
#define GAP(character) "'a' || " RUN(character) " || 'b'"
#define SET "'[\"\\u0000\\u0000\",\"a\"]', 'any"

int main(void) {
    static const char *const calls[] = {
        "SELECT kmp_find(" ABSENT ")",
        "SELECT kmp_find(" DENSE ", 1, -1)",
        "SELECT kmp_count(" ABSENT ")",
        "SELECT kmp_count(" DENSE ", 'nooverlap')",
        "SELECT kmp_count(" LONG ", 'é', 'nocase')",
        "SELECT kmp_count(" DENSE ", 'noaccent word')",
        "SELECT kmp_count(" LONG ", " SET "')",
        "SELECT kmp_count(" LONG ", " SET " nocase nooverlap')",
        "SELECT count(*) FROM kmp_matches(" ABSENT ")",
        "SELECT count(*) FROM kmp_matches(x'01' || " LONG ", x'01')",
        "SELECT kmp_part(" ABSENT ", 2)",
        "SELECT length(kmp_part(" DENSE ", -99, -9))",
        "SELECT count(*) FROM kmp_split(" ABSENT ")",
        "SELECT count(*) FROM kmp_split(x'01' || " LONG ", x'01')",
        "SELECT length(kmp_highlight(" DENSE ", '[', ']'))",
        "SELECT length(kmp_highlight(" ABSENT ", zeroblob(1000), ']', 'html'))",
        "SELECT kmp_snippet(" ABSENT ", '[', ']', '', 9)",
        "SELECT length(kmp_snippet(" DENSE ", '[', ']', '', 9))",
        "SELECT length(kmp_replace(" DENSE ", 'a'))",
        "SELECT kmp_group_find(" ABSENT ")",
        "SELECT kmp_group_count(" DENSE ", 'nocase')",
        "SELECT kmp_group_positions(" ABSENT ")",
        "SELECT kmp_count(" LONG ", 'é a', 'loose wordstart')",
        "SELECT kmp_count(" GAP("' '") ", 'a b', 'loose')",
        "SELECT kmp_count(" GAP("char(173)") ", 'ab', 'loose')",
        "SELECT kmp_count(" GAP("char(173)") ", 'a', 'loose')",
        "SELECT kmp_count(" GAP("char(173)") ", 'b', 'loose word')",
        "SELECT kmp_count(" GAP("char(769)") ", 'a', 'loose noaccent')",
        "SELECT kmp_count(" GAP("','") ", '[\"ab\",\"b\"]', 'any nopunct')",
        "SELECT kmp_group_count(" GAP("','") ", 'ab', 'nopunct')",
        "SELECT kmp_find(" LONG ", '[\"\\u0000\",\"a\"]', 'all')",
        "SELECT kmp_find(" GAP("'a'") ", '[\"A\",\"B\"]', 'all nocase')",
        "SELECT length(kmp_redact(" DENSE ", 'a'))",
        "SELECT length(kmp_replace_each(" LONG ", '{\"\\u0000\":1}'))",
        "SELECT length(kmp_snippet(" GAP("char(769)") ", 'b', '[', ']', '', 1000000, 'tidy'))",
        "SELECT utf16_pos FROM kmp_matches(" GAP("'é'") ", 'b')",
        "SELECT length(kmp_terms(" GAP("'a '") "))",
        "SELECT count(line) FROM kmp_lines(" LONG ", 'utf-8')",
        "SELECT count(line) FROM kmp_lines(" LONG ", 'utf-16le')",
        "INSERT INTO grams VALUES (" GAP("'é'") ")",
        "SELECT kmp_score('a', " GAP("'é'") ", 'e b -c')",
        "SELECT kmp_score(" GAP("char(173)") ", 'ab')",
        "SELECT length(kmp_excerpt(" GAP("'é'") ", 'a b e'))",
        "SELECT length(kmp_excerpt(" GAP("'<'") ", 'a', 9999999))",
        "SELECT kmp_suggest(" GAP("' '") ", 'abcd')",
        "SELECT kmp_suggest(" GAP("'a '") ", '\"aaab abaa\" -c')",
        "SELECT kmp_suggest(replace(hex(zeroblob(400)), '0', '的'), replace(hex(zeroblob(30)), "
        "'0', '的') || '了')",
        /* Here the work is in compiling. */
        "SELECT kmp_score('a', " GAP("' '") ")",
        "SELECT kmp_score(zeroblob(50000), zeroblob(50000))",
        NUMBERS(20000) "SELECT length(kmp_query(json_group_array(n), 'any')) FROM up",
        NUMBERS(20000) "SELECT kmp_replace_each('', json_group_object(n || '', n)) FROM up",
        "SELECT length(kmp_pi(zeroblob(200000)))",
        "SELECT kmp_count(zeroblob(200000), zeroblob(200000))",
        "SELECT kmp_count(zeroblob(50000), zeroblob(50000), 'nocase')",
        NUMBERS(20000) "SELECT kmp_count('', kmp_set(n * 7919), 'any') FROM up",
        NUMBERS(20000) "SELECT kmp_count('', json_group_array(n), 'any') FROM up",
    };
    stand_between();
    for (size_t i = 0; i < COUNT(calls); i++) {
        long total = run(calls[i], NEVER, SQLITE_OK);
        CHECK(total > 0, "%s\n  never asked", calls[i]);
        /* From the last question back to the first, in ever longer strides. */
        for (long back = 0; back < total - 1; back = 4 * back + 1) {
            run(calls[i], total - back, SQLITE_INTERRUPT);
        }
        run(calls[i], 1, SQLITE_INTERRUPT);
    }
    printf("%zu calls stopped on SQLite %s, %s sqlite3_is_interrupted\n", COUNT(calls),
           sqlite3_libversion(), host_is_interrupted ? "with its own" : "with a stand-in for");
    return 0;
}
