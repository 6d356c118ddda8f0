/* The largest values, patterns and streams, each within a stated peak of SQLite's heap. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "../support/harness.h"

#define MIB ((size_t)1 << 20)
#define PATTERN_LIMIT (64 * MIB)

/* The test's one large value. It lies outside SQLite's heap, so that the peak is kmp's alone. */
static char *value;

static void fill_value(size_t size, const char *unit) {
    size_t unit_size = strlen(unit);
    free(value);
    value = malloc(size + 1);
    REQUIRE(value && size % unit_size == 0);
    memcpy(value, unit, unit_size + 1);
    for (size_t done = unit_size; done < size; done *= 2) {
        memcpy(value + done, value, done < size - done ? done : size - done);
    }
    value[size] = '\0';
}

/*
 * Runs `sql` with the value as :text or :blob, on a new connection with that length limit (or
 * SQLite's own, for -1). An `expected` that ends in * is a pattern for the error message.
 */
static size_t run_limited(int length_limit, const char *sql, const char *expected, size_t most) {
    sqlite3 *db = open_with_kmp();
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, length_limit);
    sqlite3_stmt *statement = prepare(db, sql);
    int text = sqlite3_bind_parameter_index(statement, ":text");
    int blob = sqlite3_bind_parameter_index(statement, ":blob");
    REQUIRE(!text || !sqlite3_bind_text(statement, text, value, -1, SQLITE_STATIC));
    REQUIRE(!blob || !sqlite3_bind_blob64(statement, blob, value, strlen(value), SQLITE_STATIC));
    sqlite3_memory_highwater(1);
    struct outcome got = finish(statement);
    size_t peak = (size_t)sqlite3_memory_highwater(0);
    printf("%8.1f MiB  %s\n", (double)peak / (double)MIB, sql);
    CHECK(got.code ? !sqlite3_strglob(expected, got.text) : !strcmp(expected, got.text),
          "expected %s, got %s", expected, got.text);
    CHECK(peak <= most, "the heap may reach only %zu MiB", most / MIB);
    close_database(db);
    REQUIRE(sqlite3_memory_used() == 0);
    return peak;
}

static size_t run(const char *sql, const char *expected, size_t most) {
    return run_limited(-1, sql, expected, most);
}

static void a_value_near_a_gigabyte(void) {
    enum { SIZE = 999999000 };
    /* 100 bytes, 99 characters */
    fill_value(SIZE, "The café opens at nine, and closes whenever the last of its regulars has run "
                     "out of things to say. ");
    memcpy(value + SIZE - 5, "End!", 5 - 1);
    run("SELECT kmp_find(:text, 'End!'), kmp_find(:blob, 'End!')", "989999006 999998996", MIB);
    run("SELECT kmp_count(:text, 'café'), kmp_find(:text, 'café', 1, -2)", "9999990 989998817",
        MIB);
    run("SELECT kmp_count(:text, 'CAFE', 'nocase noaccent word')", "9999990", MIB);
    run("SELECT kmp_count(:text, '[\"nine\",\"End!\"]', 'any nooverlap')", "9999991", MIB);
    run("SELECT kmp_snippet(:text, 'End', '[', ']', '…', 3)", "…to [End]! ", MIB);
    run("SELECT pos, byte_pos FROM kmp_matches(:text, 'End!')", "989999006 999998996", SIZE + MIB);
    run("SELECT kmp_part(:text, ' ', -2), kmp_part(:text, ', ', -99) GLOB 'and*nine'", "End! 1",
        MIB);
    run("SELECT count(*), max(length(part)) FROM kmp_split(:text, ',')", "9999991 98", SIZE + MIB);
    run("SELECT length(kmp_replace(:blob, 'End!', ''))", "999998996", SIZE + 64 * MIB);
    run("SELECT kmp_highlight(:text, 'café', '[', ']')", "*too big*", MIB);
    run("SELECT kmp_snippet(:text, kmp_terms('end \"to end\"'), '[', ']', '…', 9, 'all nocase "
        "loose wordstart tidy')",
        "…things [to End]! ", MIB);
    run("SELECT utf16_pos FROM kmp_matches(:text, 'End!')", "989999006", SIZE + SIZE / 32 + MIB);
    run("SELECT length(kmp_redact(:blob, 'End!', ''))", "999998996", SIZE + 64 * MIB);
    run("SELECT kmp_replace_each(:text, '{\"café\":\"tea room\"}')", "*too big*", MIB);
    run("SELECT kmp_score('Notes', :text, 'cafe end! -tea') > 0", "1", MIB);
    run("SELECT kmp_suggest(:text, 'regluars ends')", "regulars End", MIB);
    run("SELECT kmp_excerpt(:text, 'end \"The cafe\"', 24, '[', ']', '')",
        "[The café] opens…to [End]! ", MIB);
}

static void patterns_at_the_limit(void) {
    fill_value(PATTERN_LIMIT, "a");
    run("SELECT kmp_count(:text || 'a', :text)", "2", 8 * PATTERN_LIMIT);
    run("SELECT kmp_count(:text || 'A', :text, 'nocase')", "2", 40 * PATTERN_LIMIT);
    run("SELECT kmp_count(:text || 'ａ', :text, 'loose')", "2", 44 * PATTERN_LIMIT);
    run("SELECT length(kmp_query(:text, 'nocase')) < 100000", "1", 4 * PATTERN_LIMIT);
    run("SELECT kmp_count(:text, kmp_set(column1), 'any') FROM (VALUES (substr(:text, 2)), ('b'))",
        "2", 40 * PATTERN_LIMIT);

    fill_value(MIB, "a");
    run(NUMBERS(64) "SELECT kmp_count(:text, kmp_set(:text), 'any') FROM up", "1",
        5 * PATTERN_LIMIT);
    run(NUMBERS(64) "SELECT kmp_count(:text, json_group_array(:text), 'any') FROM up", "1",
        7 * PATTERN_LIMIT);

    /* U+0390 folds to three times its bytes. */
    fill_value(PATTERN_LIMIT, "\u0390");
    run("SELECT kmp_count(:text, :text, 'nocase')", "out of memory*", 40 * PATTERN_LIMIT);
}

/* No query within a pattern's limit is an error, though its spellings together are past it. */
static void queries_at_the_limit(void) {
    fill_value(PATTERN_LIMIT, "a-");
    run("SELECT kmp_score('a-a', :text), kmp_excerpt('a-a', :text)", "0.0 a-a", 9 * PATTERN_LIMIT);
    fill_value(PATTERN_LIMIT, "\u00bc");
    run("SELECT kmp_score('a', :text)", "0.0", 9 * PATTERN_LIMIT);
    fill_value(PATTERN_LIMIT, "a ");
    run("SELECT kmp_score('a', :text) > 0", "1", 3 * PATTERN_LIMIT);
    /*
     * The third spelling has no room in the set of the other two. Soft hyphens keep the keys short.
     */
    fill_value(PATTERN_LIMIT / 2 - 8, "\u00ad");
    run("SELECT kmp_score(column1, 'wi-fi' || :text) > 0 FROM (VALUES ('wi fi'), ('wifi'), ('wi'))",
        "1 1 0", 9 * PATTERN_LIMIT);
    /* The second suggestion would be past the limit, and so no query at all. */
    fill_value(PATTERN_LIMIT - 8, "x");
    run("SELECT substr(kmp_suggest(column1, 'hoyse -' || :text), 1, 8), "
        "substr(kmp_suggest('hoysery', 'hoyze -' || :text), 1, 8) "
        "FROM (VALUES ('house'), ('horse'), ('horse'), ('horse'))",
        "horse -x hoyze -x", 18 * PATTERN_LIMIT + MIB);
}

static void patterns_past_the_limit(void) {
    fill_value(PATTERN_LIMIT + 1, "a");
    run("SELECT kmp_find('a', :text)", "kmp_find: *64 MiB*", MIB);
    run("SELECT kmp_count(:blob, :blob, 'nocase')", "kmp_count: *64 MiB*", MIB);
    run("SELECT pos FROM kmp_matches('a', :text)", "kmp_matches: *64 MiB*", MIB);
    run("SELECT kmp_part('a', :text, 1)", "kmp_part: *64 MiB*", MIB);
    run("SELECT part FROM kmp_split('a', :text)", "kmp_split: *64 MiB*", MIB);
    run("SELECT kmp_group_count('a', :text)", "kmp_group_count: *64 MiB*", MIB);
    run("SELECT kmp_pi(:text)", "kmp_pi: *64 MiB*", MIB);
    run("SELECT kmp_set(:blob)",
        "kmp_set: the set's terms have more than 64 MiB together; split the set", MIB);
    run("SELECT kmp_set('a', :blob)",
        "kmp_set: the set's terms, or their replacements, have more than 64 MiB together; "
        "split the set",
        MIB);
    run("SELECT kmp_set(:blob, NULL)", "kmp_set: *64 MiB*", MIB);
    run("SELECT kmp_set(:blob, '')", "kmp_set: *64 MiB*", MIB);
    run("SELECT kmp_redact('a', :text, '', 'loose')", "kmp_redact: *64 MiB*", MIB);
    run("SELECT kmp_score('a', :text)", "kmp_score: *64 MiB*", MIB);
    run("SELECT kmp_suggest('a', :text)", "kmp_suggest: *64 MiB*", MIB);
    run("SELECT kmp_excerpt('a', :blob)", "kmp_excerpt: *64 MiB*", MIB);
    run("SELECT kmp_query(:text)", "kmp_query: *64 MiB*", MIB);

    /* Terms count together, repeats too, and are refused before anything is built from them. */
    fill_value(MIB, "a");
    run(NUMBERS(65) "SELECT kmp_set(iif(n < 65, :text, 'b')) FROM up", "kmp_set: *64 MiB*",
        3 * PATTERN_LIMIT);
    run(NUMBERS(
            65) "SELECT kmp_count('a', json_group_array(iif(n < 65, :text, 'b')), 'any') FROM up",
        "kmp_count: *64 MiB*", 5 * PATTERN_LIMIT);
}

static void a_lowered_length_limit(void) {
    enum { LIMIT = 50000000 };
    fill_value(LIMIT / 2, "<");
    run_limited(LIMIT, "SELECT length(kmp_replace(:blob, '<', 'ab'))", "50000000", LIMIT + MIB);
    run_limited(LIMIT, "SELECT kmp_replace(:text, '<', :text)", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_replace(:text, '<', 'abc')", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_highlight(:text, 'a', '', '', 'html')", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_snippet(:text, '<', :text, '', '', 9)", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_group_positions(:text, '<')", "*too big*", LIMIT + MIB);
    run_limited(LIMIT, "SELECT kmp_redact(:text, '<', 'abc')", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_replace_each(:text, '{\"<\":123}')", "*too big*", MIB);
    run_limited(LIMIT, "SELECT kmp_excerpt(:text, 'a', 1e9)", "*too big*", LIMIT + MIB);
    /* JSON takes six bytes for this character, and UTF-8 three for the next. */
    fill_value(LIMIT / 2, "\x01");
    run_limited(LIMIT, "SELECT kmp_terms(:text)", "*too big*", LIMIT + MIB);
    fill_value(LIMIT / 2, "\x80");
    run_limited(LIMIT, "SELECT line FROM kmp_lines(:blob, 'latin1')", "*too big*",
                2 * (size_t)LIMIT + MIB);
}

static void many_patterns(void) {
#define SEARCHES                                                                                   \
    "SELECT sum(kmp_count(n, n) + kmp_count(-n, -n, 'nocase') + kmp_count(n, '[' || n || ']', "    \
    "'any') + (SELECT pos FROM kmp_matches(n, n))) FROM up"
    size_t usual = run(NUMBERS(100000) SEARCHES, "400000", 34 * MIB);
    run(NUMBERS(1000000) SEARCHES, "4000000", usual + usual / 4);
    run(NUMBERS(20000) "SELECT sum(kmp_score(n, n || ' OR a-b') > 0) FROM up", "20000", 34 * MIB);
    /* Each row has a rewriting of its own, and all are equally near. */
    run(NUMBERS(100000) "SELECT length(kmp_suggest('ab' || char(0xa000 + n % 1000) || 'd', "
                        "'abcd')) FROM up",
        "4", 2 * MIB);
}

static void large_patterns(void) {
    fill_value(MIB, "a");
    run(NUMBERS(20) "SELECT sum(kmp_count(:text || n, :text || n)) FROM up", "20", 44 * MIB);
}

static void streams_past_32_bits(void) {
    fill_value(MIB, "a");
    run(NUMBERS(4097) "SELECT kmp_group_count(:text, 'aa') FROM up", "4296015871", MIB);
#define CHUNK "CASE n WHEN 4098 THEN 'éb' ELSE :text END"
    run(NUMBERS(4098) "SELECT kmp_group_find(" CHUNK ", 'aéb') FROM up", "4296015872", MIB);
    run(NUMBERS(4098) "SELECT kmp_group_positions(" CHUNK ", 'B', 'nocase') FROM up",
        "[4296015874]", MIB);
    run(NUMBERS(4098) "SELECT kmp_group_positions(" CHUNK ", '[\"é\",\"b\"]', 'any') FROM up",
        "[4296015873,4296015874]", MIB);
}

/* A gigabyte that folds to one space or to nothing, inside a match or between it and the character
 * that settles it. */
static void gaps_of_a_gigabyte(void) {
#define ACROSS(first, last, call)                                                                  \
    NUMBERS(1026)                                                                                  \
    "SELECT kmp_group_" call " FROM (SELECT CASE n WHEN 1 THEN " first " WHEN 1026 THEN " last     \
    " ELSE :text END AS chunk FROM up)"
    fill_value(MIB, " \n");
    run(ACROSS("'-a'", "'b a b'", "positions(chunk, 'a b', 'loose')"), "[2,1073741829]", MIB);
    fill_value(MIB, ",.");
    run(ACROSS("'-a'", "'b'", "positions(chunk, '[\"ab\",\"b\"]', 'any nopunct word')"),
        "[2,1073741827]", MIB);
    fill_value(MIB, "\u00ad");
    run(ACROSS("'-a'", "'b'", "find(chunk, 'AB', 'loose nocase')"), "2", MIB);
    run(ACROSS("'a a'", "char(769)", "count(chunk, 'a', 'loose')"), "1", MIB);
}

static void a_file_of_many_lines(void) {
    enum { SIZE = 400000000 };
    fill_value(SIZE, "A line of 20 bytes\r\n");
    run("SELECT max(number), sum(length(line)) FROM kmp_lines(:blob)", "20000000 360000000",
        SIZE + MIB);
    run("SELECT line FROM kmp_lines(:text) LIMIT 1", "A line of 20 bytes", SIZE + MIB);
    /* The keys that an OR collects must not hold the text. */
    run("SELECT count(*) FROM kmp_split WHERE (kmp_text = :text AND kmp_pattern = 'A' AND "
        "number < 99) OR (kmp_text = 'b' AND kmp_pattern = 'A')",
        "99", SIZE + MIB);
    fill_value(SIZE, "Nineteen and a caf\xe9\r");
    run("SELECT max(number), max(line) FROM kmp_lines(:blob, 'latin1')",
        "20000000 Nineteen and a café", SIZE + MIB);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {
        {"value", a_value_near_a_gigabyte}, {"pattern", patterns_at_the_limit},
        {"query", queries_at_the_limit},    {"refusals", patterns_past_the_limit},
        {"length", a_lowered_length_limit}, {"variety", many_patterns},
        {"eviction", large_patterns},       {"stream", streams_past_32_bits},
        {"gaps", gaps_of_a_gigabyte},       {"lines", a_file_of_many_lines},
    };
    /* ASan reserves terabytes of address space; the checks on the heap still hold there. */
#ifndef __SANITIZE_ADDRESS__
    struct rlimit cap = {.rlim_cur = 4000 * MIB, .rlim_max = 4000 * MIB};
    REQUIRE(setrlimit(RLIMIT_AS, &cap) == 0);
#endif
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; argc == 2 && i < COUNT(tests); i++) {
        if (!strcmp(argv[1], tests[i].name)) {
            tests[i].run();
            return 0;
        }
    }
    FAIL("name one test");
}
