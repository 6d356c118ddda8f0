/* Proves the promises about cost by counting work in a build with SQLITE_KMP_METERED. */
#include "../oracle/database.h"

/* As the build defines it for ext/. */
#define SQLITE_KMP_METERED 1
#include "../../ext/scan/meter.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sqlite_kmp_meters sqlite_kmp_meters;

static unsigned checks, failures;

static void expect_between(uint64_t least, uint64_t actual, uint64_t most, const char *what,
                           const char *where) {
    checks++;
    bool failed = actual < least || actual > most;
    failures += failed;
    if (failed || getenv("KMP_TEST_VERBOSE")) {
        printf("%s: %" PRIu64 " %s, allowed %" PRIu64 " to %" PRIu64 "\n  in: %s\n",
               failed ? "FAILED" : "ok", actual, what, least, most, where);
    }
}

/* Runs to the last row with the meters zeroed first, and gives that row's first value. */
static uint64_t run_metered(sqlite3_stmt *statement) {
    sqlite_kmp_meters = (struct sqlite_kmp_meters){0};
    int64_t answer = 0;
    int code;
    while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
        answer = sqlite3_column_int64(statement, 0);
    }
    if (code != SQLITE_DONE) {
        fail(NULL, "%s\n  in: %s", sqlite3_errmsg(sqlite3_db_handle(statement)),
             sqlite3_sql(statement));
    }
    return (uint64_t)answer;
}

/* Compiling ----------------------------------------------------------------------------------- */

enum { ROWS = 600 };

/* Each of the ROWS docs holds 'needle' once. Of the `terms`, only that one occurs. */
static sqlite3 *open_corpus(size_t term_count) {
    sqlite3 *db = open_database();
    char *sql = sqlite3_mprintf(
        "CREATE VIEW numbers AS WITH n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n) "
        "  SELECT i FROM n;"
        "CREATE TABLE docs AS SELECT i AS id, printf('%%.500c needle %%d', '.', i) AS body "
        "  FROM numbers LIMIT %d;"
        "CREATE TABLE terms AS SELECT CASE i WHEN 1 THEN 'needle' ELSE 'term' || i END AS term "
        "  FROM numbers LIMIT %d;"
        "CREATE TABLE query AS SELECT 'needle' AS word, json_group_array(term) AS json FROM terms;"
        "CREATE TABLE inbox(body); CREATE TABLE tally(hits)",
        ROWS, (int)term_count);
    execute(db, sql);
    sqlite3_free(sql);
    return db;
}

/* Each %s is the pattern and options. Each query gives ROWS. */
static const char *const query_shapes[] = {
    "SELECT sum(kmp_count(body, %s)) FROM query CROSS JOIN docs",
    "SELECT sum(kmp_count(body, %s)) FROM docs CROSS JOIN query",
    "SELECT sum(kmp_find(body, %s) = 502) FROM docs, query",
    "SELECT sum(kmp_find(body, %s) > 0 AND kmp_count(body, %s)) FROM docs, query",
    "SELECT sum((SELECT kmp_count(body, %s) FROM query)) FROM docs",
    "SELECT count(*) FROM docs, query, kmp_matches(body, %s)",
    "SELECT sum(number = 2) FROM docs, query, kmp_split(body, %s)",
    "SELECT sum((SELECT count(*) FROM query, kmp_matches(body, %s))) FROM docs",
    "SELECT count(*) FROM docs WHERE EXISTS (SELECT 1 FROM query, kmp_matches(body, %s))",
    "SELECT kmp_group_count(body, %s) FROM docs, query",
    "SELECT sum(n) FROM (SELECT kmp_group_count(body, %s) AS n FROM docs, query GROUP BY id)",
    "SELECT sum((SELECT kmp_group_find(d.body || hex(word), %s) > 0 FROM query)) FROM docs d",
};

/* These take further arguments, so they have a %s for the pattern and one for the options. */
static const char *const editing_shapes[] = {
    "SELECT sum(kmp_highlight(body, %s, '[', ']'%s) != body) FROM docs, query",
    "SELECT sum(kmp_snippet(body, %s, '[', ']', '', 0%s) = '[needle]') FROM docs, query",
    "SELECT sum(kmp_replace(body, %s, ''%s) != body) FROM docs, query",
    "SELECT sum(kmp_part(body, %s, 2%s) = ' ' || id) FROM docs, query",
};

static const struct source {
    const char *pattern, *options;
} sources[] = {
    {"'needle'", ""},
    {":word", ""},
    {"word", ""},
    {"(SELECT word FROM query)", ""},
    {"'needle'", ", 'nooverlap'"},
    {":word", ", 'nocase'"},
    {"word", ", 'word'"},
    {"(SELECT upper(word) FROM query)", ", 'nocase noaccent word'"},
    {"'[\"needle\", \"pin\"]'", ", 'any'"},
    {"json", ", 'any nocase'"},
    {"json", ", 'any nopunct wordstart'"},
    {"(SELECT json_group_array(term) FROM terms)", ", 'any'"},
    {"(SELECT kmp_set(term) FROM terms)", ", 'any'"},
    {"(SELECT kmp_set(term) FROM terms)", ", 'any nocase word'"},
};

/* On a new connection, whose cache cannot hide a meter that never moves. Frees the SQL. */
static void expect_compiles(size_t term_count, char *sql, uint64_t least, uint64_t most) {
    sqlite3 *db = open_corpus(term_count);
    sqlite3_stmt *statement = statement_for(db, sql);
    bind_value(statement, ":word", view_string("needle"));
    expect_between(ROWS, run_metered(statement), ROWS, "as the answer", sql);
    expect_between(least, sqlite_kmp_meters.compiles, most, "compiles", sql);
    close_database(db);
    sqlite3_free(sql);
}

static void check_trigger(const char *arguments, uint64_t least) {
    sqlite3 *db = open_corpus(50);
    char *sql = sqlite3_mprintf("CREATE TRIGGER count_hits AFTER INSERT ON inbox BEGIN "
                                "INSERT INTO tally SELECT kmp_count(new.body, %s) FROM query; END",
                                arguments);
    execute(db, sql);
    run_metered(statement_for(db, "INSERT INTO inbox SELECT body FROM docs"));
    expect_between(least, sqlite_kmp_meters.compiles, 1, "compiles", sql);
    expect_between(ROWS, run_metered(statement_for(db, "SELECT sum(hits) FROM tally")), ROWS,
                   "as the answer", sql);
    close_database(db);
    sqlite3_free(sql);
}

static void check_compiles_once(void) {
    for (const struct source *source = sources; source < sources + COUNT_OF(sources); source++) {
        char *both = sqlite3_mprintf("%s%s", source->pattern, source->options);
        /* A short exact pattern may be sought without being compiled at all. */
        uint64_t least = strstr(source->options, "any") || strstr(source->options, "nocase");
        for (size_t i = 0; i < COUNT_OF(query_shapes); i++) {
            expect_compiles(50, sqlite3_mprintf(query_shapes[i], both, both), least, 1);
        }
        for (size_t i = 0; i < COUNT_OF(editing_shapes); i++) {
            expect_compiles(
                50, sqlite3_mprintf(editing_shapes[i], source->pattern, source->options), least, 1);
        }
        if (source->pattern[0] != ':') { /* a trigger has no parameters */
            check_trigger(both, least);
        }
        sqlite3_free(both);
    }
}

static void check_compiles_once_each(void) {
    static const char *const patterns[] = {"'needle', ''", "word, ''", "json, 'any '",
                                           "(SELECT kmp_set(term) FROM terms), 'any '"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        char *varying = sqlite3_mprintf(
            "%s || CASE id %% 3 WHEN 0 THEN 'nocase' WHEN 1 THEN 'noaccent' ELSE 'word' END",
            patterns[i]);
        expect_compiles(50, sqlite3_mprintf(query_shapes[0], varying), 2, 3);
        expect_compiles(50, sqlite3_mprintf(query_shapes[5], varying), 2, 3);
        sqlite3_free(varying);
    }
    /* Any number of patterns in a join's outer loop, and a few in its inner loop. */
    const char *join = "SELECT sum(kmp_count(body, term, 'nocase')) FROM %s";
    expect_compiles(100, sqlite3_mprintf(join, "terms CROSS JOIN docs"), 100, 100);
    expect_compiles(4, sqlite3_mprintf(join, "docs CROSS JOIN terms"), 4, 4);
    /* A set may be too large for the cache to keep for long, yet its statement still needs it. */
    const char *large = "(SELECT json_group_array(term) FROM terms), 'any'";
    expect_compiles(100000, sqlite3_mprintf(query_shapes[0], large), 1, 1);
    expect_compiles(100000, sqlite3_mprintf(query_shapes[6], large), 1, 1);
    const char *giant = "kmp_count(body, (SELECT json_array('needle', printf('%.1000000c', term))"
                        " FROM terms LIMIT 1 OFFSET ";
    const char *both = "SELECT sum(%s0), 'any') * %s1), 'any')) FROM docs";
    expect_compiles(2, sqlite3_mprintf(both, giant, giant), 2, 2);
    /* Large patterns that have left the cache give their room back. */
    const char *flood = "SELECT sum(kmp_count('', json_array(printf('%.900000c', 'x') || term),"
                        " 'any')) FROM terms";
    const char *after = "SELECT sum(kmp_count(body, term, 'nocase'))"
                        " FROM docs CROSS JOIN terms WHERE (%s) = 0";
    expect_compiles(10, sqlite3_mprintf(after, flood), 20, 20);
}

static void check_long_pattern_is_not_compiled(void) {
    static const char *const queries[] = {
        "SELECT sum(kmp_count(body, body || 'x'%s) = 0) FROM docs",
        "SELECT sum(kmp_find(body, body || 'x'%s) = 0) FROM docs",
        "SELECT sum(kmp_find(body, body || 'x', 2, -1%s) = 0) FROM docs",
        "SELECT sum(kmp_replace(body, body || 'x', ''%s) = body) FROM docs",
        "SELECT sum(kmp_highlight(body, body || 'x', '[', ']'%s) = body) FROM docs",
        "SELECT sum(kmp_snippet(body, body || 'x', '[', ']', '', 1%s) IS NULL) FROM docs",
        "SELECT sum(NOT EXISTS (SELECT 1 FROM kmp_matches(body, body || 'x'%s))) FROM docs",
    };
    /* Not under folding, where a longer pattern can match. */
    static const char *const options[] = {"", ", 'nooverlap'", ", 'word'"};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        for (size_t j = 0; j < COUNT_OF(options); j++) {
            expect_compiles(1, sqlite3_mprintf(queries[i], options[j]), 0, 0);
        }
    }
}

/* What ROWS rows cost when the set is compiled: the first row alone pays for that. */
static uint64_t cost_after_first_row(const char *shape, const char *set, size_t term_count,
                                     uint64_t *json_size) {
    uint64_t costs[2];
    char *sql = sqlite3_mprintf(shape, set);
    for (size_t run = 0; run < 2; run++) {
        sqlite3 *db = open_corpus(term_count);
        *json_size = run_metered(statement_for(db, "SELECT length(json) FROM query"));
        execute(db, run == 0 ? "DELETE FROM docs WHERE id > 1" : "");
        run_metered(statement_for(db, sql));
        costs[run] = sqlite_kmp_meters.key_bytes + sqlite_kmp_meters.steps;
        close_database(db);
    }
    sqlite3_free(sql);
    return (costs[1] - costs[0]) / (ROWS - 1);
}

static void check_cost_of_a_set_per_row(void) {
    /* Kinds of automaton differ by a small factor in the steps they take over a 500-byte row. */
    enum { MOST_FOR_THE_TEXT = 4 * 520 };
    static const size_t sizes[] = {10, 10000}, shapes[] = {0, 4, 5, 6, 8, 9};
    for (size_t i = 0; i < COUNT_OF(shapes) * COUNT_OF(sizes); i++) {
        const char *shape = query_shapes[shapes[i / COUNT_OF(sizes)]];
        size_t terms = sizes[i % COUNT_OF(sizes)];
        uint64_t json_size = 0;
        uint64_t cost = cost_after_first_row(shape, "(SELECT kmp_set(term) FROM terms), 'any'",
                                             terms, &json_size);
        expect_between(1, cost, MOST_FOR_THE_TEXT, "a row for a kmp_set", shape);
        cost = cost_after_first_row(shape, "(SELECT json FROM query), 'any'", terms, &json_size);
        expect_between(json_size / 2, cost, json_size + json_size / 8 + MOST_FOR_THE_TEXT,
                       "a row for a JSON set", shape);
    }
}

/* Linear time --------------------------------------------------------------------------------- */

/* In a recipe, {unit} repeats a unit to the wanted size, and the rest stands for itself. */
static const struct hostile {
    const char *text, *pattern, *second_term;
} hostile_inputs[] = {
    {"{a}", "{a}", NULL},
    {"{a}", "{a}b", NULL},
    {"{a}", "b{a}", NULL},
    {"{a}", "{a}b{a}", NULL},
    {"{a}", "{A}", NULL},
    {"{ab}", "{ab}ba{ab}", NULL},
    {"{abc}", "{abc}b{abc}", NULL},
    {"{a }", "{a }", NULL},
    {"{a }", "{a }aa", NULL},
    {"{aa }", "a {aa }", NULL},
    {"{?}", "{?}bb", NULL}, /* the Fibonacci word */
    {"{?}", "{?}", NULL},
    {"{é}", "\xa9{é}", NULL},
    {"{\x80}", "{\x80}", NULL},
    {"{ß}", "{s}", NULL},
    {"{ß}", "{ss}s", NULL},
    {"{s}", "{ß}", NULL},
    {"{ﬃ}", "fi{ffi}", NULL},
    {"{\u212a}", "{k}x", NULL},
    {"{\uac01}", "{\uac01}\uac00", NULL},
    {"a{\u0301}", "a", NULL},
    {"{\u0301}a", "\u0301a", NULL},
    {"{a\u0301\u0301}", "{a}b", NULL},
    {"{a}{\u0301}", "{a}", NULL},
    {"{\u0301}{a}", "{\u0301}a", NULL},
    {"{a}", "{a}b", "a"},
    {"{a}", "b{a}", "a"},
    {"{a }", "{a }b", "a"},
    {"{ß}", "{s}b", "ss"},
    {"a{\u0301}", "a{\u0301}b", "a"},
    {"a{ }b", "a b", NULL},
    {"{a }", "a{ }a", NULL},
    {"{,}a", "xyzzy,a", NULL},
    {"{a, \u00ad}", "{a }b", NULL},
    {"{ }{zq}", "{e }zq", NULL},
    {"{½}", "{1/2}3", NULL},
    {"{½.......................}", "2x", "x1"},
    {"{\u1100\u1161}", "{\uac00}", "\uac00"},
};

static void append_fibonacci_word(struct value *to, size_t size) {
    size_t start = to->size;
    append_string(to, "ab");
    for (size_t next = start + 1; to->size < start + size; next++) {
        append_string(to, to->bytes[next] == 'a' ? "ab" : "a");
    }
}

static struct value cook(const char *recipe, size_t size) {
    struct value cooked = {0};
    for (; *recipe; recipe++) {
        if (*recipe != '{') {
            append_byte(&cooked, (unsigned char)*recipe);
            continue;
        }
        struct value unit = view(recipe + 1, strcspn(recipe + 1, "}"), false);
        if (unit.bytes[0] == '?') {
            append_fibonacci_word(&cooked, size);
        } else {
            append_repeated(&cooked, unit, size / unit.size);
        }
        recipe += unit.size + 1;
    }
    return cooked;
}

/* A matcher that went back over the pattern at each position would take thousands. */
enum { MOST_STEPS_A_BYTE = 16 };

static uint64_t count_steps(sqlite3 *db, const char *sql, struct value text, struct value pattern,
                            unsigned options) {
    struct value words = options_as_words(options);
    sqlite3_stmt *statement = statement_for(db, sql);
    bind_value(statement, ":text", text);
    bind_value(statement, ":bytes", view(text.bytes, text.size, true));
    bind_value(statement, ":pattern", pattern);
    bind_value(statement, ":options", words);
    run_metered(statement);
    snprintf(replay_hint, sizeof replay_hint, "%s with '%.*s'", sql, (int)words.size,
             words.size ? (const char *)words.bytes : "");
    free_value(&words);
    return sqlite_kmp_meters.steps;
}

static void expect_linear(sqlite3 *db, const char *input, const char *sql, struct value text,
                          struct value pattern, unsigned options, uint64_t occurrences) {
    uint64_t steps = count_steps(db, sql, text, pattern, options);
    char *what = sqlite3_mprintf("steps for %s", input);
    expect_between(1, steps, MOST_STEPS_A_BYTE * (text.size + pattern.size + occurrences), what,
                   replay_hint);
    sqlite3_free(what);
}

static const char *const consumers[] = {
    "SELECT kmp_count(:text, :pattern, :options)",
    "SELECT sum(pos + len) FROM kmp_matches(:text, :pattern, :options)",
    "SELECT kmp_find(:text, :pattern, 1, -2, :options)",
    "SELECT kmp_highlight(:text, :pattern, '[', ']', :options)",
    "SELECT kmp_snippet(:text, :pattern, '[', ']', '', 1000000, :options)",
    "SELECT kmp_replace(:text, :pattern, '', :options)",
    "SELECT kmp_part(:text, :pattern, -99, -9, :options)",
    "SELECT count(part) FROM kmp_split(:text, :pattern, :options)",
    ("WITH n(i) AS (VALUES (1) UNION ALL SELECT i + 70 FROM n LIMIT length(:bytes) / 70 + 1) "
     "SELECT kmp_group_count(substr(:bytes, i, 70), :pattern, :options) FROM n"),
};

/* The pattern alone or with the second term, as a set. */
static struct value as_json(struct value pattern, const char *second_term) {
    struct value json = {0};
    append_string(&json, "[\"");
    append(&json, pattern);
    append_string(&json, "\", \"");
    append_string(&json, second_term ? second_term : "unseen");
    append_string(&json, "\"]");
    return json;
}

static void check_hostile_input(sqlite3 *db, const struct hostile *input, size_t pattern_size) {
    struct value text = cook(input->text, 24000), pattern = cook(input->pattern, pattern_size);
    struct value json = as_json(pattern, input->second_term);
    char *name = sqlite3_mprintf("%s of %d in %s", input->pattern, (int)pattern_size, input->text);
    static const unsigned newer[] = {LOOSE,
                                     NOPUNCT | NOCASE | NOACCENT | WORDSTART,
                                     ANY | NOPUNCT | NOOVERLAP,
                                     ANY | LOOSE | NOCASE | WORD,
                                     ALL,
                                     ALL | NOPUNCT | NOCASE};
    for (unsigned n = input->second_term ? ANY : 0; n < 2 * ANY + (unsigned)COUNT_OF(newer); n++) {
        unsigned options = n < 2 * ANY ? n : newer[n - 2 * ANY];
        struct value sought = options & (ANY | ALL) ? json : pattern;
        /* The last consumer is an aggregate, which refuses `all`. */
        for (size_t i = 0; i < COUNT_OF(consumers) - !!(options & ALL); i++) {
            expect_linear(db, name, consumers[i], text, sought, options, 0);
        }
    }
    if (!input->second_term) {
        expect_linear(db, name, "SELECT kmp_count(:text, :pattern), kmp_find(:text, :pattern)",
                      slice(text, 0, 4000), slice(pattern, 0, pattern.size / 8 + 1), 0, 0);
        /* From a subquery, the pattern is first tried without being compiled. */
        expect_linear(db, name, "SELECT kmp_find(:text, (SELECT :pattern))", slice(text, 0, 8000),
                      pattern, 0, 0);
    }
    sqlite3_free(name);
    free_value(&text);
    free_value(&pattern);
    free_value(&json);
}

/* {a, aa, aaa, …}: a plain count does not pay for the occurrences, and the rest pay once each. */
static void check_nested_terms(sqlite3 *db) {
    enum { TERMS = 200 };
    struct value json = {0}, text = cook("{a}", 100000);
    for (size_t length = 1; length <= TERMS; length++) {
        append_string(&json, length == 1 ? "[\"" : "\",\"");
        append_repeated(&json, view_string("a"), length);
    }
    append_string(&json, "\",\"b\"]");
    expect_linear(db, "a, aa, …", consumers[0], text, json, ALL, 0);
    expect_linear(db, "a, aa, …", consumers[0], text, json, ALL | NOCASE | LOOSE, 0);
    for (unsigned options = ANY; options < 2 * ANY; options++) {
        if (options == ANY) {
            expect_linear(db, "a, aa, …", consumers[0], text, json, options, 0);
        }
        for (size_t i = 0; i < COUNT_OF(consumers); i++) {
            expect_linear(db, "a, aa, …", consumers[i], slice(text, 0, 400), json, options,
                          (uint64_t)400 * TERMS);
        }
    }
    free_value(&json);
    free_value(&text);
}

/* Terms that fold alike are one key, and `all` pays for its occurrences once. */
static void check_terms_that_fold_alike(sqlite3 *db) {
    struct value json = {0}, text = cook("{e }", 20000);
    append_string(&json, "[\"");
    append_repeated(&json, view_string("z"), 300);
    for (size_t dots = 0; dots < 100; dots++) {
        append_string(&json, "\",\"e");
        append_repeated(&json, view_string("."), dots);
    }
    append_string(&json, "\"]");
    expect_linear(db, "e, e., e.., …", consumers[0], text, json, ALL | NOPUNCT, 0);
    free_value(&json);
    free_value(&text);
}

/* Reading no further than needed -------------------------------------------------------------- */

static void check_early_stops(sqlite3 *db) {
    /* The matcher may read a little ahead, but the text is a thousand times as long. */
    enum { MOST_STEPS = 2000 };
    static const char *const queries[] = {
        "SELECT kmp_find(:text, :pattern, :options)",
        "SELECT kmp_find(:text, :pattern, 3, 2, :options)",
        "SELECT kmp_snippet(:text, :pattern, '[', ']', '…', 30, :options)",
        "SELECT pos FROM kmp_matches(:text, :pattern, :options) LIMIT 2",
        "SELECT pos FROM kmp_matches(:text, :pattern, :options) ORDER BY pos LIMIT 2",
    };
    static const char *const recipes[] = {"{é needle }", "é needle, needle {é.}"};
    for (size_t r = 0; r < COUNT_OF(recipes); r++) {
        struct value text = cook(recipes[r], (size_t)1000 * MOST_STEPS);
        for (unsigned options = 0; options < 2 * ANY; options++) {
            struct value sought = view_string(options & ANY ? "[\"needle\", \"pin\"]" : "needle");
            for (size_t i = 0; i < COUNT_OF(queries); i++) {
                uint64_t steps = count_steps(db, queries[i], text, sought, options);
                expect_between(1, steps, MOST_STEPS, "steps", replay_hint);
            }
        }
        const char *sql = "SELECT kmp_find(:text, :pattern)";
        expect_between(0, count_steps(db, sql, text, view_string("needle"), 0), MOST_STEPS, "steps",
                       sql);
        /* The meter does see a search that has to read on. */
        expect_between(text.size / 2, count_steps(db, sql, text, view_string("pin"), 0), UINT64_MAX,
                       "steps", sql);
        free_value(&text);
    }
}

/* Search paths -------------------------------------------------------------------------------- */

/*
 * Each call runs on the rows of `docs`, and must take its path and not the one that it avoids. One
 * path is for kernels without masked loads, so this test runs on the portable kernel.
 */
static const struct route {
    enum sqlite_kmp_path path, avoided;
    const char *call;
    uint64_t answer; /* for each row */
} routes[] = {
    {PATH_ONE_SHOT, PATH_KMP, "kmp_find(body, 'needle')", 502},
    {PATH_KEPT_PATTERN, PATH_ONE_SHOT, "kmp_count(body, 'NEEDLE', 'nocase')", 1},
    {PATH_EMPTY_ROW, PATH_AHO_CORASICK, "kmp_count(body, 'pin', 'nocase')", 0},
    {PATH_ONE_SHOT_WALK, PATH_PROBES, "length(kmp_part(body, 'needle', -2))", 501},
    {PATH_PROBES, PATH_KMP, "kmp_find(body || hex(zeroblob(3000)), 'needle', 2)", 502},
    {PATH_POPULATION_COUNT, PATH_PROBES, "kmp_count(body || hex(zeroblob(3000)), 'ee')", 1},
    {PATH_MORE_PROBES, PATH_KMP, "kmp_count(printf('%.9000c', 'a') || id, 'aaaa')", 8997},
    {PATH_LONE_CANDIDATE, PATH_KMP,
     "kmp_count(replace(hex(zeroblob(99)), '00', substr(body, 410, 99)), '. needle ')", 99},
    {PATH_KMP, PATH_PROBES, "kmp_find(body, printf('%.40c n', '.'), 2)", 461},
    {PATH_LEARNT_PROBE, PATH_PROBES,
     "kmp_count(body, printf('%.40c', '.') || 'x' || printf('%.40c.x', '.'), 'nooverlap')", 0},
    {PATH_REPEATS, PATH_PROBES, "kmp_count(body, printf('%.40c', '.'))", 461},
    {PATH_VERIFY, PATH_AHO_CORASICK, "kmp_find(body || ' and more', 'NEEDLE', 'nocase')", 502},
    {PATH_AHO_CORASICK, PATH_VERIFY, "kmp_count(body || ' x' || char(769), 'x', 'noaccent')", 1},
    {PATH_BYTE_COUNT, PATH_AHO_CORASICK, "kmp_count(body, '[\"ne\", \"pin\"]', 'any')", 1},
    {PATH_LANES, PATH_AHO_CORASICK,
     "kmp_count(replace(body, '..', '. '), '[\".\", \"pin\"]', 'any')", 250},
    {PATH_BACK_OFF, PATH_BYTE_COUNT,
     "kmp_count(replace(body, '..', '. '), kmp_terms('. pin nail tack peg'), 'any word')", 250},
    {PATH_TEDDY, PATH_OUTLINE, "kmp_count(body, '[\"needle\", \"pin\"]', 'any')", 1},
    {PATH_OUTLINE, PATH_TRACE, "kmp_count(body, '[\"nail\", \"pin\"]', 'any nocase loose')", 0},
    {PATH_TRACE, PATH_AHO_CORASICK, "kmp_count(body || ' żółty kot', 'zolty', 'noaccent')", 1},
    {PATH_HASH, PATH_TEDDY,
     "kmp_count(body, (SELECT kmp_set(substr(term, 3)) FROM terms "
     "WHERE rowid > 1), 'any')",
     0},
    {PATH_HASH_STRIDE, PATH_SKELETON, "kmp_count(body, json, 'any')", 1},
    {PATH_SKELETON, PATH_TEDDY, "kmp_count(body, json, 'any loose')", 1},
    {PATH_ALL_SINGLY, PATH_ALL_IN_ONE_PASS, "kmp_count(body, '[\"e\", \"dl\"]', 'all')", 4},
    {PATH_ALL_IN_ONE_PASS, PATH_KMP, "kmp_find(body, kmp_terms('n e d l ne ee ed dl le'), 'all')",
     502},
    {PATH_FEW_POSITIONS, PATH_KMP, "kmp_count(substr(body, 490), 'needle')", 1},
};
_Static_assert(COUNT_OF(routes) == PATH_COUNT, "each path needs a query that takes it");

static void check_routes(void) {
    uint64_t covered = 0;
    for (const struct route *route = routes; route < routes + COUNT_OF(routes); route++) {
        sqlite3 *db = open_corpus(50);
        char *sql = sqlite3_mprintf("SELECT sum(%s) FROM docs, query", route->call);
        uint64_t answer = run_metered(statement_for(db, sql)), paths = sqlite_kmp_meters.paths;
        expect_between(ROWS * route->answer, answer, ROWS * route->answer, "as the answer", sql);
        expect_between(1, paths >> route->path & 1, 1, "for the path to take", sql);
        expect_between(0, paths >> route->avoided & 1, 0, "for the path to avoid", sql);
        covered |= UINT64_C(1) << route->path;
        sqlite3_free(sql);
        close_database(db);
    }
    uint64_t all = (UINT64_C(1) << PATH_COUNT) - 1;
    expect_between(all, covered, all, "as the bits of the paths", "the table of routes");
}

int main(int argc, char **argv) {
    sqlite3 *db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    if (argc == 2 && strcmp(argv[1], "compiles") == 0) {
        check_compiles_once();
        check_compiles_once_each();
        check_long_pattern_is_not_compiled();
        check_cost_of_a_set_per_row();
    } else if (argc == 2 && strcmp(argv[1], "steps") == 0) {
        for (size_t i = 0; i < COUNT_OF(hostile_inputs); i++) {
            check_hostile_input(db, &hostile_inputs[i], 30);
            check_hostile_input(db, &hostile_inputs[i], 3000);
        }
        check_nested_terms(db);
        check_terms_that_fold_alike(db);
        check_early_stops(db);
    } else if (argc == 2 && strcmp(argv[1], "paths") == 0) {
        check_routes();
    } else {
        fail(NULL, "usage: count_work compiles|steps|paths");
    }
    close_database(db);
    printf("%u counts checked, %u out of bounds\n", checks, failures);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
