/*
 * Fails each allocation in turn, once and then from there on. The outcome must be the right answer
 * or SQLITE_NOMEM, nothing may leak, and the connection must still work.
 */
#include <stdio.h>
#include <string.h>

#include "../support/faults.h"

static bool same(const struct outcome *a, const struct outcome *b) {
    return a->code == b->code && !strcmp(a->text, b->text);
}

/* What the statement under test gives in a UTF-8 database with memory to spare. */
static struct outcome right;
static bool failing_prepare;
static const char *schema = "";

static sqlite3 *open_with_schema(const char *encoding) {
    sqlite3 *db = open_bare(encoding);
    REQUIRE(sqlite3_kmp_init(db, NULL, NULL) == SQLITE_OK);
    CHECK(sqlite3_exec(db, schema, NULL, NULL, NULL) == SQLITE_OK, "%s", sqlite3_errmsg(db));
    return db;
}

static void attempt_query(const char *sql) {
    sqlite3 *db = open_with_schema(fault.encoding);
    sqlite3_stmt *statement = failing_prepare ? NULL : prepare(db, sql);
    fault.armed = true;
    struct outcome got = statement ? finish(statement) : query(db, sql);
    fault.armed = false;
    /* Without the memory to copy an error's message, SQLite reports only its code. */
    bool lost_message = got.code == right.code && !strcmp(got.text, sqlite3_errstr(got.code));
    bool excused = fault.seen >= fault.first && (got.code == SQLITE_NOMEM || lost_message);
    CHECK_FAULT(same(&got, &right) || excused, sql, got.text);
    got = query(db, sql);
    CHECK_FAULT(same(&got, &right), sql, "the next run went wrong");
    close_database(db);
}

static void sweep_query(const char *sql, int code) {
    sqlite3 *db = open_with_schema("UTF-8");
    right = query(db, sql);
    close_database(db);
    CHECK(right.code == code && right.text[0], "%s: %s", sql, right.text);
    sweep(attempt_query, sql);
}

static void every_function_with_every_option(void) {
    static const char *const calls[] = {
        "SELECT kmp_find(column1, %s, '2', -2, '%s') FROM %s",
        "SELECT kmp_count(column1, %s, '%s') FROM %s",
        "SELECT pos, matched, quote(term) FROM kmp_matches(column1, %s, '%s'), %s",
        "SELECT quote(kmp_part(column1, %s, -1, '%s')) FROM %s",
        "SELECT quote(kmp_part(column1, %s, '1', -2, '%s')) FROM %s",
        "SELECT number, part FROM kmp_split(column1, %s, '%s'), %s",
        "SELECT kmp_highlight(column1, %s, '[', 1, 'html %s') FROM %s",
        "SELECT kmp_snippet(column1, %s, '[', ']', '…', 9, '%s') FROM %s",
        "SELECT kmp_replace(column1, %s, 'a longer replacement', '%s') FROM %s",
        "SELECT kmp_snippet(column1, %s, '[', ']', '…', 9, 'tidy %s') FROM %s",
        "SELECT kmp_redact(column1, %s, 'a longer replacement', '%s') FROM %s",
        "SELECT utf16_pos, utf16_len FROM kmp_matches(column1, %s, '%s'), %s",
        "SELECT length(kmp_query(%s, '%s')) FROM %s",
        "SELECT kmp_group_find(column1, %s, '%s') FROM %s",
        "SELECT kmp_group_count(column1, %s, '%s') FROM %s",
        "SELECT kmp_group_positions(column1, %s, '%s') FROM %s",
    };
    static const char json[] = "'[\"éa\",\"\\u00c9A\",\"é\",\"aéaéa\",\"ss\",12]'";
    static const char set[] = "(SELECT kmp_set(column1) FROM (VALUES ('éa'), (x'61'), (12)))";
    static const char *const searches[][2] = {
        {"'éaé'", ""},
        {"'éa'", "nooverlap"},
        {"'ÉASS'", "nocase"},
        {"'ea'", "noaccent"},
        {"'éa'", "word"},
        {"'EA'", "nocase noaccent word nooverlap"},
        {json, "any"},
        {json, "any nocase noaccent word nooverlap"},
        {set, "any nooverlap"},
        {set, "any nocase"},
        {"' éa  ÉA'", "loose"},
        {"'EA, EA'", "nopunct nocase noaccent wordstart"},
        {json, "any loose nocase"},
        {set, "all"},
        {"kmp_terms('EA \"and a\" &')", "all nopunct nocase noaccent wordstart"},
    };
    static const char rows[] =
        "(VALUES ('<éa> éaéaéaéa ÉA éaß 12 and a tail that is longer than any vector: éa é'), "
        "('aé éa'))";
    for (size_t call = 0; call < COUNT(calls); call++) {
        for (size_t search = 0; search < COUNT(searches); search++) {
            char sql[1024];
            snprintf(sql, sizeof sql, calls[call], searches[search][0], searches[search][1], rows);
            sweep_query(sql,
                        strstr(sql, "kmp_group") && strstr(sql, "'all") ? SQLITE_ERROR : SQLITE_OK);
        }
    }
}

static void other_statements(void) {
    static const char *const answers[] = {
        "SELECT kmp_version() || kmp_kernel()",
        "SELECT kmp_pi('éaéaé'), kmp_pi(x'000100'), kmp_pi(1212), length(kmp_pi(zeroblob(900)))",
        "SELECT kmp_find(20261218, 12), kmp_count(1.5, '.'), kmp_find('a.a', 'a', '2', '1.0')",
        "SELECT kmp_find('aA', 'A', 'nocase'), kmp_find('aA', 'A', '2')",
        "SELECT kmp_count(zeroblob(99), zeroblob(9)), hex(kmp_replace(zeroblob(3), x'00', 1))",
        "SELECT length(kmp_highlight(zeroblob(3000), x'00', '<mark>', '</mark>'))",
        "SELECT kmp_replace('abc', 'x', ''), kmp_snippet('abc', 'b', 1, 2, 3, '1')",
        "SELECT length(kmp_group_positions(zeroblob(900), x'00'))",
        "SELECT kmp_group_count(12, column1, column2) FROM (VALUES (1, 'word'), ('1', 'WORD'))",
        "SELECT kmp_count('a', (SELECT kmp_set(1) WHERE 0), 'any'), kmp_count('a', '[]', 'any')",
        "SELECT kmp_find('abc', column1, column2) FROM (VALUES ('b', ''), ('C', 'nocase'))",
        "SELECT kmp_text, kmp_pattern, kmp_options, term FROM kmp_matches(121, 1, 'nocase')",
        "SELECT kmp_find(column1, column2) FROM (VALUES ('ab', 'a'), ('ab', 'b'), (12, 2))",
        "SELECT kmp_count(column1, 'a') FROM (VALUES ('a'), ('aa'), (12))",
        /* A long pattern's cursor needs memory of its own. */
        "SELECT kmp_count(zeroblob(900), zeroblob(800), 'nocase nooverlap')",
        "SELECT kmp_find(zeroblob(900), zeroblob(800), 1, -1, 'nocase')",
        "SELECT count(*) FROM kmp_matches(zeroblob(900), zeroblob(800), 'nocase')",
        "SELECT length(kmp_part(zeroblob(9000), zeroblob(800), -11, -1, 'nocase'))",
        "SELECT length(part) FROM kmp_split(zeroblob(900), zeroblob(800), 'nocase')",
        "SELECT part, kmp_text, kmp_pattern, kmp_part(121, 2, 2) FROM kmp_split(121, 2)",
        "SELECT length(kmp_replace(zeroblob(900), zeroblob(800), '', 'nocase'))",
        "SELECT kmp_group_find(zeroblob(900), zeroblob(800), 'nocase')",
        "SELECT kmp_count(zeroblob(900), zeroblob(800), 'loose word')",
        "SELECT kmp_terms(' a “b  c” \\ \"é'), kmp_terms(12), kmp_terms(NULL)",
        "SELECT length(kmp_terms(zeroblob(900)))",
        "SELECT kmp_count('ab', kmp_set('a', x'00'), 'any'), kmp_replace_each('a', '{}')",
        "SELECT * FROM kmp_lines('é' || char(13, 10, 10) || 'b'), kmp_lines(12) AS other",
        "SELECT number, line FROM kmp_lines(x'efbbbfc3a90d62')",
        "SELECT number, line FROM kmp_lines(x'fffee9000a003dd800de')",
        "SELECT line FROM (VALUES ('latin1'), ('utf-16be')), kmp_lines(x'41800a42', column1)",
        "SELECT number, line FROM kmp_lines(x'610d0a62', 'raw')",
        "SELECT number, line IS NULL FROM kmp_lines(zeroblob(5000), 'utf-16le')",
    };
    static const char *const over_two_rows[] = {
        "SELECT kmp_count(zeroblob(900), kmp_set(zeroblob(799 + column2)), 'all')",
        "SELECT kmp_group_count('b a' || printf('%.30000c', ' '), 'a b', 'loose')",
        "SELECT kmp_replace_each(column1, '{\"1\":\"\\u00e9\",\"2\":1.5,\"1\":0}')",
        "SELECT kmp_replace_each('É 12', kmp_set(column1, column2), 'nocase')",
    };
    static const char *const errors[] = {
        "SELECT kmp_find('a', 'a', -2)",
        "SELECT kmp_find('a', 'a', 1.5)",
        "SELECT kmp_find('a', 'a', 'x', 0)",
        "SELECT kmp_count('a', 'a', 'nocas')",
        "SELECT kmp_count('a', '[\"a\",', 'any')",
        "SELECT kmp_count('a', NULL, 'any')",
        "SELECT kmp_count('a', kmp_set('a'))",
        "SELECT * FROM kmp_matches('a')",
        "SELECT kmp_part('a', 'a', 1, 0)",
        "SELECT * FROM kmp_split('a')",
        "SELECT kmp_options FROM kmp_split('a', ',')",
        "SELECT * FROM kmp_matches('a', 'a', 'html')",
        "SELECT kmp_group_count(column1, 'a') FROM (VALUES ('a'), (x'61'))",
        "SELECT kmp_group_positions('a', column1) FROM (VALUES ('a'), ('b'))",
        "SELECT kmp_count('a', '[]', 'any all')",
        "SELECT kmp_replace_each('a', '{\"a\":\"b\",\"c\":null}')",
        "SELECT kmp_replace_each('a', '[\"a\"]')",
        "SELECT kmp_replace_each('a', kmp_set('a'))",
        "SELECT kmp_set(column1, column2) FROM (VALUES ('a', 'b'), ('c', NULL))",
        "SELECT * FROM kmp_lines(x'610ae9')",
        "SELECT * FROM kmp_lines(x'61006200')",
        "SELECT * FROM kmp_lines(x'61000000')",
        "SELECT * FROM kmp_lines(x'61', 'utf-16')",
        "SELECT * FROM kmp_lines(x'fffe61006469736b2066756c6c0a')",
        "SELECT * FROM kmp_lines(x'61', 'ebcdic')",
        "SELECT kmp_query('a', 'nocas')",
        "SELECT * FROM kmp_lines(x'1f8b08')",
        "SELECT kmp_excerpt('a', 'a', 9, '[', ']', 'tidy')",
        "SELECT kmp_excerpt('a', 'a', 'x')",
    };
    for (size_t i = 0; i < COUNT(answers); i++) {
        sweep_query(answers[i], SQLITE_OK);
    }
    for (size_t i = 0; i < COUNT(over_two_rows); i++) {
        char sql[1024];
        snprintf(sql, sizeof sql, "%s FROM (VALUES ('é', 3), (12, 'é'))", over_two_rows[i]);
        sweep_query(sql, SQLITE_OK);
    }
    sweep_query(NUMBERS(40) "SELECT sum(kmp_count(n, n, 'nocase')) FROM up", SQLITE_OK);
    sweep_query(NUMBERS(300) "SELECT kmp_count('1234567', kmp_set(n), 'any') FROM up", SQLITE_OK);
    sweep_query(NUMBERS(40) "SELECT count(*) FROM kmp_matches(zeroblob(300), "
                            "(SELECT kmp_set(zeroblob(n)) FROM up), 'any')",
                SQLITE_OK);
    sweep_query(NUMBERS(300) "SELECT kmp_replace_each('1234567', kmp_set(n, -n)) FROM up",
                SQLITE_OK);
    sweep_query(
        NUMBERS(300) "SELECT kmp_replace_each('1234567', json_group_object(n || '', -n)) FROM up",
        SQLITE_OK);
    sweep_query(NUMBERS(300) "SELECT kmp_count(group_concat(n), kmp_set(n), 'all') FROM up",
                SQLITE_OK);
    for (size_t i = 0; i < COUNT(errors); i++) {
        sweep_query(errors[i], SQLITE_ERROR);
    }
    /* Only the tables run any of kmp's code while a statement is prepared. */
    failing_prepare = true;
    sweep_query("SELECT pos FROM kmp_matches('aa', 'a') WHERE pos = 1 OR pos = 2", SQLITE_OK);
    sweep_query("SELECT part FROM kmp_split('a,b', ',') WHERE number = 1 OR number = 2", SQLITE_OK);
    sweep_query("SELECT line FROM kmp_lines('a') WHERE number = 1 OR number = 2", SQLITE_OK);
    failing_prepare = false;
}

static void the_search_box(void) {
#define LONG_TERM "printf('%.99c', 'a')"
#define APART "'Wi-Fi <é> ' || printf('%.99c', 'a') || ' and so on and on, to 12'"
    static const char *const calls[] = {
        "SELECT kmp_score('É', " APART ", 'wi-fi OR x \"e\" -y') > 0, kmp_score(NULL, 12, NULL)",
        "SELECT sum(kmp_score(column1, column2) > 0) FROM (VALUES ('é', 'E'), (12, 2), ('é', 'E'))",
        "SELECT kmp_score('run ls -la', 'ls LS - «ls» -la') > 0, kmp_excerpt('ls -la', 'ls -la')",
        "SELECT kmp_score(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, '17 1') > 0",
        /* A long term's cursor needs memory of its own, and a longer one is compiled late. */
        "SELECT kmp_score(" APART ", " LONG_TERM " || ' 12 -' || " LONG_TERM ")",
        "SELECT kmp_score(printf('%.13000c', 'a'), printf('%.12500c', 'A')) > 0",
        "SELECT kmp_suggest(column1, 12, '\"hoyse 12\" OR x -y') FROM (VALUES ('é'), ('hoarse'), "
        "('horse'), ('house'), ('House'))",
        "SELECT kmp_suggest(" APART ", '\"' || " LONG_TERM " || ' wifi\" -' || " LONG_TERM
        " || 'b')",
        "SELECT kmp_suggest('tar -xzf archive 2.5 ml', 'tar -xzf archvie 2.5ml')",
        "SELECT kmp_suggest(column1, 12), kmp_suggest(column1, 'é') FROM (VALUES (1), (12))",
        "SELECT kmp_excerpt(" APART ", 'wifi 12 ' || " LONG_TERM ", 110)",
        "SELECT kmp_excerpt(" APART ", 'E', '9', 1, 'é', 'HTML'), kmp_excerpt(12, NULL)",
    };
    for (size_t i = 0; i < COUNT(calls); i++) {
        sweep_query(calls[i], SQLITE_OK);
    }
}

#define SELECTED(arguments) "SELECT rowid FROM grams(kmp_query(" arguments "))"

/* For a statement that gives no rows. Returns whether it succeeded. */
static bool execute_with_fault(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement = prepare(db, sql);
    fault.armed = true;
    struct outcome got = finish(statement);
    fault.armed = false;
    CHECK_FAULT(got.code == SQLITE_OK || (got.code == SQLITE_NOMEM && fault.seen >= fault.first),
                sql, got.text);
    return got.code == SQLITE_OK;
}

/* A write that fails must add no row, and one that does not must be whole. */
static void attempt_write(const char *sql) {
    sqlite3 *db = open_with_schema(fault.encoding);
    bool is_written = execute_with_fault(db, sql);
    struct outcome got = query(db, SELECTED("'last words'"));
    CHECK_FAULT(!strcmp(got.text, is_written ? "1" : ""), sql,
                "the index disagrees with the outcome");
    /* After one of its own failed allocations FTS5 fails this check, whatever the tokenizer. */
    if (is_written) {
        got = query(db, "INSERT INTO grams(grams) VALUES ('integrity-check')");
        CHECK_FAULT(got.code == SQLITE_OK, sql, got.text);
    }
    close_database(db);
}

static void attempt_create(const char *sql) {
    sqlite3 *db = open_with_schema(fault.encoding);
    execute_with_fault(db, sql);
    close_database(db);
}

static void the_index(void) {
#define CREATE_INDEX "CREATE VIRTUAL TABLE grams USING fts5(body, tokenize=kmp, detail=none);"
    sweep(attempt_create, CREATE_INDEX);
    schema = CREATE_INDEX;
    sweep(attempt_write,
          "INSERT INTO grams VALUES ('软件 ' || printf('%.3000c', 'a') || ' last words')");
    schema = CREATE_INDEX "INSERT INTO grams VALUES ('Die Straße 软件')";
    sweep_query(SELECTED("'STRASSE', 'nocase'"), SQLITE_OK);
    sweep_query(SELECTED("'[\"软\",\"ie\"]', 'all loose'"), SQLITE_OK);
    sweep_query(SELECTED("(SELECT kmp_set(column1) FROM (VALUES ('e'), (x'c3'))), 'any'"),
                SQLITE_OK);
    schema = "";
}

static int load(sqlite3 *db, const char *route) {
    if (!strcmp(route, "SELECT load_extension")) {
        return query(db, "SELECT load_extension('" KMP_MODULE "')").code;
    }
    char *error = NULL;
    int code = strcmp(route, "sqlite3_kmp_init")
                   ? sqlite3_load_extension(db, KMP_MODULE, NULL, &error)
                   : sqlite3_kmp_init(db, &error, NULL);
    sqlite3_free(error);
    return code;
}

static void attempt_load(const char *route) {
    static const char *const probes[] = {
        "SELECT kmp_find('ab', 'b')",
        "SELECT pos FROM kmp_matches('ab', 'b')",
        "SELECT count(*) FROM kmp_split('a,b', ',')",
        "SELECT count(*) FROM kmp_lines(x'0a0a')",
        "SELECT kmp_group_count('aa', 'a')",
        "SELECT kmp_count('ab', kmp_set('a'), 'any') + 1",
    };
    sqlite3 *db = open_bare(fault.encoding);
    fault.armed = true;
    int code = load(db, route);
    fault.armed = false;
    /* SQLite's loader turns whatever an entry point returns into SQLITE_ERROR. */
    bool refused = code == SQLITE_NOMEM || (code == SQLITE_ERROR && strstr(route, "load_ext"));
    CHECK_FAULT(code == SQLITE_OK || (refused && fault.seen >= fault.first), route,
                sqlite3_errstr(code));
    /* Whatever a failed load left registered must be safe to call. */
    for (size_t i = 0; i < COUNT(probes); i++) {
        struct outcome got = query(db, probes[i]);
        bool absent = strstr(got.text, "no such") || strstr(got.text, "wrong number");
        CHECK_FAULT(!strcmp(got.text, "2") || (refused && absent), route, got.text);
    }
    CHECK_FAULT(code == SQLITE_OK || load(db, "sqlite3_load_extension") == SQLITE_OK, route,
                "the next load failed");
    for (size_t i = 0; i < COUNT(probes); i++) {
        EXPECT(db, probes[i], "2");
    }
    /* A load that succeeds may not have taken a lack of memory for a lack of FTS5. */
    EXPECT(db, "CREATE VIRTUAL TABLE grams USING fts5(body, tokenize=kmp)", "");
    close_database(db);
}

static void attempt_refused_load(const char *route) {
    sqlite3 *db = open_bare(fault.encoding);
    fault.armed = true;
    int code = load(db, route);
    fault.armed = false;
    CHECK_FAULT(code == (fault.seen < fault.first ? SQLITE_ERROR : SQLITE_NOMEM), route,
                sqlite3_errstr(code));
    close_database(db);
}

int main(void) {
    install_allocator();
    sweep(attempt_load, "sqlite3_kmp_init");
    sweep(attempt_load, "sqlite3_load_extension");
    sweep(attempt_load, "SELECT load_extension");
    every_function_with_every_option();
    other_statements();
    the_search_box();
    the_index();
    REQUIRE(setenv("SQLITE_KMP_KERNEL", "turbo", 1) == 0);
    sweep(attempt_refused_load, "sqlite3_kmp_init");
    printf("%ld attempts ended well\n", attempts);
    return 0;
}
