/* The virtual table, where it takes SQLite's C interface to see what it does. */
#include <string.h>

#include "../support/harness.h"

#define CREATE "CREATE VIRTUAL TABLE notes_index USING kmp(notes, body)"

/* The loadable module, unlike the static library, runs on a host that is older than its headers. */
static sqlite3 *open_and_load(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_load_extension(db, KMP_MODULE, NULL, NULL) == SQLITE_OK);
    return db;
}

static sqlite3 *open_with_notes(const char *key_type) {
    char create[99];
    snprintf(create, sizeof create, "CREATE TABLE notes(id %s PRIMARY KEY, body)", key_type);
    sqlite3 *db = open_and_load();
    EXPECT(db, create, "");
    EXPECT(db,
           NUMBERS(3000) "INSERT INTO notes SELECT n, 'all row' || n || 'x' ||"
                         " CASE WHEN n % 10 = 0 THEN ' tenth' ELSE '' END ||"
                         " CASE WHEN n <= 200 THEN ' early' ELSE '' END FROM up",
           "");
    return db;
}

static int count_step(void *steps) {
    ++*(long *)steps;
    return 0;
}

static long steps_of(sqlite3 *db, const char *sql, const char *rows) {
    long steps = 0;
    sqlite3_progress_handler(db, 1, count_step, &steps);
    EXPECT(db, sql, rows);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    return steps;
}

/* Each search takes the cheap way, as SQLite's steps show. */
static void work_is_in_proportion(const char *key_type) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, CREATE, "");
    long scan = steps_of(db, "SELECT count(*) FROM notes_index('a')", "3000");
    REQUIRE(steps_of(db, "SELECT id FROM notes_index('row1234x')", "1234") < scan / 10);
    REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('tenth')", "300") < scan);
    REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('early')", "200") < scan);
    REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('all')", "3000") < scan + scan / 5);
    REQUIRE(steps_of(db, "SELECT count(*) FROM notes JOIN notes_index('row1234x') USING (id)",
                     "1") < scan / 10);
    REQUIRE(steps_of(db, "SELECT count(score) FROM notes LEFT JOIN notes_index('tenth') USING (id)",
                     "300") < 20 * scan);
    close_database(db);
}

/*
 * Statistics from when the table was new must not make a search or a write read it again and again.
 */
static void work_under_early_statistics(const char *key_type) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, "CREATE TABLE later AS SELECT * FROM notes WHERE rowid > 1", "");
    EXPECT(db, "DELETE FROM notes WHERE rowid > 1", "");
    EXPECT(db, CREATE, "");
    EXPECT(db, "ANALYZE", "");
    /* With a trigger of the user's, an upsert leaves a mark to be looked into. */
    EXPECT(db, "CREATE TRIGGER own AFTER DELETE ON later BEGIN SELECT 1; END", "");
    EXPECT(db, "INSERT INTO notes SELECT * FROM later", "");
    long scan = steps_of(db, "SELECT count(*) FROM notes_index('a')", "3000");
    REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('tenth')", "300") < scan + scan / 5);
    REQUIRE(
        steps_of(db,
                 "INSERT INTO notes VALUES (2999, '') ON CONFLICT(id) DO UPDATE SET body = 'new'",
                 "") < scan / 10);
    EXPECT(db, "ANALYZE", "");
    EXPECT(db, "SELECT id FROM notes_index('new')", "2999");
    REQUIRE(steps_of(db, "SELECT id FROM notes_index('row1234x')", "1234") < scan / 10);
    close_database(db);
}

/* A word in most rows is found by a scan, and one in few by its tokens, however the keys lie. */
static void work_with_keys_far_apart(void) {
    static const char *const keys[] = {"id * 1000003", "id + (id = 3000) * 4000000000000000000"};
    for (size_t i = 0; i < COUNT(keys); i++) {
        char update[99];
        snprintf(update, sizeof update, "UPDATE notes SET id = %s", keys[i]);
        sqlite3 *db = open_with_notes("INTEGER");
        EXPECT(db, update, "");
        EXPECT(db, CREATE, "");
        long scan = steps_of(db, "SELECT count(*) FROM notes_index('a')", "3000");
        EXPECT(db, "SELECT count(*) FROM notes_index('tenth')", "300");
        REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('all')", "3000") < scan + scan / 4);
        REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('tenth')", "300") < scan);
        close_database(db);
    }
}

static long steps_of_searches_and_upserts(const char *key_type, const char *setup, int count) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, CREATE, "");
    EXPECT(db, setup, "");
    EXPECT(db, "BEGIN", "");
    long steps = 0;
    for (int n = 1; n <= count; n++) {
        char sql[160];
        snprintf(sql, sizeof sql, "SELECT count(*) FROM notes_index('row%dx')", n);
        steps += steps_of(db, sql, "1");
        snprintf(sql, sizeof sql,
                 "INSERT INTO notes VALUES (%d, '') ON CONFLICT(id) DO UPDATE SET body = 'new'", n);
        steps += steps_of(db, sql, "");
    }
    close_database(db);
    return steps;
}

/* Another trigger makes each upsert leave marks, which must not pile up for the searches. */
static void work_of_searches_between_upserts(const char *key_type) {
    static const char *const others[] = {
        "CREATE TRIGGER own AFTER DELETE ON notes BEGIN SELECT 1; END",
        "CREATE VIRTUAL TABLE second USING kmp(notes, id)"};
    for (size_t i = 0; i < COUNT(others); i++) {
        long few = steps_of_searches_and_upserts(key_type, others[i], 50);
        long many = steps_of_searches_and_upserts(key_type, others[i], 200);
        CHECK(many < 6 * few, "%s: %ld steps, and then %ld", others[i], few, many);
    }
}

/* After a dump and restore, searches share the comparison out, and then use the tokens again. */
static void work_after_a_restore(const char *key_type, bool misses_last_row) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, CREATE, "");
    long scan = steps_of(db, "SELECT count(*) FROM notes_index('a')", "3000");
    REQUIRE(sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, !misses_last_row, NULL) ==
            SQLITE_OK);
    EXPECT(db, "INSERT INTO notes VALUES (3001, 'tea')", "");
    REQUIRE(sqlite3_exec(db,
                         "PRAGMA writable_schema = ON;"
                         "UPDATE sqlite_master SET rowid = rowid + 100 WHERE type = 'trigger';"
                         "PRAGMA writable_schema = OFF; CREATE TABLE later(a)",
                         NULL, NULL, NULL) == SQLITE_OK);
    long steps = 0;
    for (int search = 0; search < 65; search++) {
        steps = steps_of(db, "SELECT id FROM notes_index('tea')", "3001");
        CHECK(steps < 2 * scan, "search %d took %ld steps, and a scan %ld", search, steps, scan);
    }
    REQUIRE((steps < scan / 10) == !misses_last_row);
    close_database(db);
}

static int count_row(unsigned event, void *rows, void *statement, void *unused) {
    (void)event, (void)statement, (void)unused;
    ++*(int *)rows;
    return 0;
}

#define OWNED(typed) "SELECT count(*) FROM owned CROSS JOIN notes_index(" typed ") USING (id)"

/* A join that asks for thousands of keys reads only the rows that may match, and misses none. */
static void asking_for_many_keys(const char *key_type) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, "UPDATE notes SET id = 'k' || id WHERE typeof(id) = 'text'", "");
    EXPECT(db, CREATE, "");
    bool is_nocase = strstr(key_type, "NOCASE");
    EXPECT(db, is_nocase ? "CREATE TABLE owned(id COLLATE NOCASE)" : "CREATE TABLE owned(id)", "");
    EXPECT(db, "INSERT INTO owned SELECT id FROM notes ORDER BY rowid", "");
    int reads = 0;
    sqlite3_trace_v2(db, SQLITE_TRACE_ROW, count_row, &reads);
    EXPECT(db, OWNED("'row2999x'"), "1");
    sqlite3_trace_v2(db, 0, NULL, NULL);
    CHECK((reads < 1000) == !is_nocase, "%s: %d rows were read", key_type, reads);
    EXPECT(db, OWNED("'tenth'"), "300");
    EXPECT(db, OWNED("'TENTH', 'nocase'"), "300");
    EXPECT(db, OWNED("'all'"), "3000");
    EXPECT(db, OWNED("CASE WHEN owned.rowid < 2000 THEN 'early' ELSE 'tenth' END"), "301");
    EXPECT(db, OWNED("CASE WHEN owned.rowid < 2000 THEN 'early' ELSE 2999 END"), "201");
    EXPECT(db, OWNED("'early', CASE WHEN owned.rowid <= 100 THEN NULL ELSE '' END"), "100");

    REQUIRE(steps_of(db, "SELECT count(*) FROM notes_index('all') WHERE id = (SELECT NULL)", "0") <
            100);

    EXPECT(db, OWNED("CASE WHEN owned.rowid < 2000 THEN 2999 ELSE 'tenth' END"), "101");
    EXPECT(db, "SELECT count(*) FROM owned CROSS JOIN notes_index USING (id)", "3000");

    /* The same in the midst of a write. */
    EXPECT(db, "CREATE TABLE seen(count)", "");
    EXPECT(
        db,
        "CREATE TRIGGER own AFTER DELETE ON notes BEGIN INSERT INTO seen " OWNED("'tenth'") "; END",
        "");
    EXPECT(db, "DELETE FROM notes WHERE rowid IN (1, 2)", "");
    EXPECT(db, "SELECT count FROM seen", "300 300");

    /* A row that is written once the keys have been read. */
    sqlite3_stmt *found =
        prepare(db, "SELECT owned.rowid FROM owned CROSS JOIN notes_index('row2000x') USING (id)");
    REQUIRE(sqlite3_step(found) == SQLITE_ROW);
    EXPECT(db, "UPDATE notes SET body = 'row2000x' WHERE rowid = 2500", "");
    REQUIRE(!strcmp(finish(found).text, "2500"));

    /* Keys that are equal to the table's, but spelt otherwise. */
    EXPECT(db,
           "UPDATE owned SET id = CASE WHEN typeof(id) = 'text' THEN upper(id)"
           " WHEN id % 20 THEN id * 1.0 ELSE id || '' END",
           "");
    EXPECT(db,
           "SELECT count(*) FROM owned CROSS JOIN notes_index('tenth') AS hit ON hit.id = owned.id",
           strcmp(key_type, "TEXT") ? "299" : "0");
    close_database(db);
}

/* Keys of each type, of which a BLOB never equals a text. */
static void asking_for_keys_of_every_type(const char *encoding) {
    sqlite3 *db = open_bare(encoding);
    REQUIRE(sqlite3_load_extension(db, KMP_MODULE, NULL, NULL) == SQLITE_OK);
    EXPECT(db, "CREATE TABLE notes(id, part NUMERIC, body, PRIMARY KEY(id, part)) WITHOUT ROWID",
           "");
    EXPECT(
        db,
        NUMBERS(
            900) "INSERT INTO notes SELECT CASE WHEN n % 3 THEN n || '' ELSE CAST(n AS BLOB) END,"
                 " CASE WHEN n % 20 THEN n / 2.0 ELSE 'x' END, CASE WHEN n % 10 THEN '' ELSE 'tea' "
                 "END FROM up",
        "");
    /* In UTF-16 this is a lone surrogate, which would not survive being read as UTF-8. */
    EXPECT(db, "UPDATE notes SET id = CAST(x'ffdb4100' AS TEXT) WHERE id = '890'", "");
    EXPECT(db, CREATE, "");
    EXPECT(db, "SELECT count(*) FROM notes CROSS JOIN notes_index('tea') USING (id, part)", "90");
    close_database(db);
}

/* Numbers are read 64 at a time, and no number follows this one. */
static void a_batch_that_ends_in_the_greatest_key(void) {
    sqlite3 *db = open_with_notes("INTEGER");
    EXPECT(db, "UPDATE notes SET body = 'tea' WHERE id % 40 = 0 AND id > 440", "");
    EXPECT(db, "UPDATE notes SET id = 9223372036854775807 WHERE id = 3000", "");
    EXPECT(db, CREATE, "");
    EXPECT(db, "SELECT count(*) FROM notes_index('tea')", "64");
    close_database(db);
}

/* Inside BEGIN, the rows of `tenth` get tokens in pages of their own, which the ending takes away.
 */
static void rolling_back_during_a_search(const char *key_type, const char *ending) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, CREATE, "");
    EXPECT(db, "INSERT INTO notes_index_tokens(notes_index_tokens, rank) VALUES ('pgsz', 32)", "");
    EXPECT(db, "SAVEPOINT s", "");
    EXPECT(db, "UPDATE notes SET body = body || ' again'", "");
    EXPECT(db, "SAVEPOINT flushes", "");
    sqlite3_stmt *found = prepare(db, "SELECT 1 FROM notes_index('tenth')");
    REQUIRE(sqlite3_step(found) == SQLITE_ROW);
    EXPECT(db, ending, "");
    struct outcome rest = finish(found);
    CHECK(rest.code == SQLITE_OK && strlen(rest.text) == 299 * 2 - 1, "%s", rest.text);
    close_database(db);
}

/* Where the search cannot be finished, the error names the rollback. */
static void rolling_back_what_a_search_needs(const char *before, const char *undone) {
    sqlite3 *db = open_with_notes("INTEGER");
    REQUIRE(sqlite3_exec(db, before, NULL, NULL, NULL) == SQLITE_OK);
    EXPECT(db, "BEGIN", "");
    EXPECT(db, undone, "");
    sqlite3_stmt *found = prepare(db, "SELECT 1 FROM notes_index('tenth')");
    REQUIRE(sqlite3_step(found) == SQLITE_ROW);
    EXPECT(db, "ROLLBACK", "");
    struct outcome rest = finish(found);
    CHECK(rest.code == SQLITE_ABORT && sqlite3_strlike("%rollback%", rest.text, 0) == 0, "%s",
          rest.text);
    close_database(db);
}

/* A search between a write and the trigger that hides it must not vouch for those that follow. */
static void searching_inside_a_write(void) {
    sqlite3 *db = open_with_notes("INTEGER");
    EXPECT(db, "CREATE TABLE seen(count)", "");
    EXPECT(db,
           "CREATE TRIGGER early BEFORE INSERT ON notes BEGIN"
           " INSERT INTO seen SELECT count(*) FROM notes_index('tea'); END",
           "");
    EXPECT(db, CREATE, "");
    EXPECT(db,
           "CREATE TRIGGER hush AFTER INSERT ON notes BEGIN"
           " INSERT INTO seen SELECT count(*) FROM notes_index('tea'); SELECT RAISE(IGNORE); END",
           "");
    EXPECT(db, "BEGIN", "");
    EXPECT(db, "INSERT INTO notes(body) VALUES ('tea'), ('tea')", "");
    EXPECT(db, "INSERT INTO notes(body) VALUES ('tea')", "");
    EXPECT(db, "SELECT count FROM seen UNION ALL SELECT count(*) FROM notes_index('tea')",
           "0 1 1 2 2 3 3");
    close_database(db);
}

static void changing_keys_during_a_search(void) {
    sqlite3 *db = open_with_notes("TEXT");
    EXPECT(db, CREATE, "");
    sqlite3_stmt *found = prepare(db, "SELECT id FROM notes_index('tenth')");
    int count = 0;
    for (; count <= 300 && sqlite3_step(found) == SQLITE_ROW; count++) {
        sqlite3_stmt *update = prepare(db, "UPDATE notes SET id = id || 'x' WHERE id = ?");
        sqlite3_bind_value(update, 1, sqlite3_column_value(found, 0));
        REQUIRE(finish(update).code == SQLITE_OK);
    }
    sqlite3_finalize(found);
    CHECK(count == 300, "the loop saw %d rows", count);
    close_database(db);
}

/* A loop that rewrites each row that it finds sees each once; and then the connection can close. */
static void writing_during_a_search(const char *key_type, const char *search, int expected) {
    sqlite3 *db = open_with_notes(key_type);
    EXPECT(db, CREATE, "");
    EXPECT(db, "BEGIN", "");
    sqlite3_stmt *found = prepare(db, search);
    int count = 0;
    for (; sqlite3_step(found) == SQLITE_ROW; count++) {
        sqlite3_stmt *update = prepare(db, "UPDATE notes SET body = body || ' seen' WHERE id = ?");
        sqlite3_bind_value(update, 1, sqlite3_column_value(found, 0));
        REQUIRE(finish(update).code == SQLITE_OK && sqlite3_changes(db) == 1);
    }
    REQUIRE(sqlite3_reset(found) == SQLITE_OK && count == expected);
    REQUIRE(sqlite3_step(found) == SQLITE_ROW);
    expect(db, "DROP TABLE notes_index", SQLITE_LOCKED, "*locked*");
    REQUIRE(sqlite3_close(db) == SQLITE_BUSY);
    sqlite3_finalize(found);
    close_database(db);
    REQUIRE(sqlite3_memory_used() == 0);
}

static void a_host_without_fts5(void) {
    sqlite3 *db = open_with_notes("INTEGER");
    REQUIRE(sqlite3_create_module(db, "fts5", NULL, NULL) == SQLITE_OK);
    expect(db, CREATE, SQLITE_ERROR, "notes_index: no such module: fts5");
    EXPECT(db, "SELECT name FROM sqlite_master", "notes");
    close_database(db);
}

static void limits(void) {
    sqlite3 *db = open_and_load();
    EXPECT(db, "CREATE TABLE notes(id INTEGER PRIMARY KEY, body)", "");
    char sql[2000] = "CREATE VIRTUAL TABLE wide USING kmp(notes";
    size_t size = strlen(sql);
    for (int i = 0; i < 99; i++) {
        size += (size_t)snprintf(sql + size, sizeof sql - size, ", body");
    }
    snprintf(sql + size, sizeof sql - size, ", body)");
    expect(db, sql, SQLITE_ERROR, "wide: an index takes at most 99 columns*");
    snprintf(sql + size, sizeof sql - size, ")");
    EXPECT(db, sql, "");
    EXPECT(db, "REPLACE INTO notes VALUES (1, 'coffee'), (1, 'tea')", "");
    EXPECT(db, "SELECT * FROM wide('tea')", "1 tea");
    EXPECT(db, "DROP TABLE wide", "");

    size = (size_t)snprintf(sql, sizeof sql, "CREATE TABLE keyed(a, PRIMARY KEY(a");
    for (int i = 0; i < 32; i++) {
        size += (size_t)snprintf(sql + size, sizeof sql - size, ", a");
    }
    snprintf(sql + size, sizeof sql - size, "))");
    EXPECT(db, sql, "");
    expect(db, "CREATE VIRTUAL TABLE wide USING kmp(keyed, a)", SQLITE_ERROR, "*at most 32");

    EXPECT(db, CREATE, "");
    expect(db, "SELECT * FROM notes_index(zeroblob(67108865))", SQLITE_ERROR, "*more than 64 MiB*");
    EXPECT(db, "INSERT INTO notes VALUES (2, hex(zeroblob(5000)) || 'milk')", "");
    EXPECT(db, "SELECT id FROM notes_index(hex(zeroblob(4000)) || 'milk')", "2");
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 5000);
    expect(db, "SELECT id FROM notes_index('milk')", SQLITE_TOOBIG, "*too big");
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 50);
    expect(db,
           "SELECT 1 FROM notes_index('tea') AS a JOIN notes_index('tea') AS b USING (id) WHERE id "
           "= 1",
           SQLITE_TOOBIG, "*too big");
    close_database(db);
}

static int judge_pragmas(void *verdict, int action, const char *a, const char *b, const char *c,
                         const char *d) {
    (void)b, (void)c, (void)d;
    return action == SQLITE_PRAGMA && !strcmp(a, "schema_version") ? *(int *)verdict : SQLITE_OK;
}

/* Without the schema's version, the index looks at the schema each time. */
static void under_an_authorizer(void) {
    int verdict = SQLITE_IGNORE;
    sqlite3 *db = open_with_notes("INTEGER");
    EXPECT(db, CREATE, "");
    sqlite3_set_authorizer(db, judge_pragmas, &verdict);
    EXPECT(db, "SELECT id FROM notes_index('row7x')", "7");
    /* Nor can it tell that triggers which were put back once have not been away again. */
    struct outcome triggers =
        finish(prepare(db, "SELECT sql || ';' FROM sqlite_master WHERE name LIKE '%insert'"));
    for (int round = 0; round < 2; round++) {
        EXPECT(db, "DROP TRIGGER notes_index_before_insert", "");
        EXPECT(db, "DROP TRIGGER notes_index_after_insert", "");
        EXPECT(db, "INSERT INTO notes VALUES (NULL, 'tea')", "");
        REQUIRE(sqlite3_exec(db, triggers.text, NULL, NULL, NULL) == SQLITE_OK);
        EXPECT(db, "SELECT count(*) FROM notes_index('tea')", round ? "2" : "1");
        EXPECT(db, "UPDATE notes SET body = 'a write' WHERE id = 1", "");
    }
    EXPECT(db, "DROP TRIGGER notes_index_after_insert", "");
    expect(db, "SELECT id FROM notes_index('row7x')", SQLITE_ERROR, "*no longer follows*");
    verdict = SQLITE_DENY;
    sqlite3_set_authorizer(db, judge_pragmas, &verdict);
    expect(db, "SELECT id FROM notes_index('row7x')", SQLITE_AUTH, "notes_index: not authorized");
    close_database(db);
}

/* What docs/index.md says of the writes that fire no trigger, and of the remedy. */
static void writes_that_sql_cannot_see(void) {
    sqlite3 *db = open_with_notes("INTEGER");
    sqlite3_blob *blob = NULL;
    EXPECT(db, CREATE, "");
    REQUIRE(sqlite3_blob_open(db, "main", "notes", "body", 7, 1, &blob) == SQLITE_OK);
    REQUIRE(sqlite3_blob_write(blob, "tea", 3, 0) == SQLITE_OK);
    REQUIRE(sqlite3_blob_close(blob) == SQLITE_OK);
    REQUIRE(sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL) == SQLITE_OK);
    EXPECT(db, "INSERT INTO notes VALUES (0, 'tea')", "");
    REQUIRE(sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 1, NULL) == SQLITE_OK);
    EXPECT(db, "SELECT id FROM notes_index('tea')", "");
    EXPECT(db, "UPDATE notes SET body = body WHERE id IN (0, 7)", "");
    EXPECT(db, "SELECT id FROM notes_index('tea')", "0 7");
    close_database(db);
}

static void private_tables_under_defensive(void) {
    sqlite3 *db = open_with_notes("TEXT");
    REQUIRE(sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL) == SQLITE_OK);
    EXPECT(db, CREATE, "");
    expect(db, "DELETE FROM notes_index_rows", SQLITE_ERROR, "*may not be modified");
    EXPECT(db, "CREATE TABLE notes_index_log(a)", "");
    EXPECT(db, "DROP TABLE notes_index", "");
    EXPECT(db, "SELECT name FROM sqlite_master WHERE type <> 'index'", "notes notes_index_log");
    close_database(db);
}

int main(void) {
    work_is_in_proportion("INTEGER");
    work_is_in_proportion("TEXT");
    writing_during_a_search("INTEGER", "SELECT id FROM notes_index('tenth')", 300);
    writing_during_a_search("TEXT", "SELECT id FROM notes_index('early', '')", 200);
    work_under_early_statistics("INTEGER");
    work_under_early_statistics("TEXT");
    work_with_keys_far_apart();
    work_of_searches_between_upserts("INTEGER");
    work_of_searches_between_upserts("TEXT");
    work_after_a_restore("INTEGER", false);
    work_after_a_restore("TEXT", true);
    asking_for_many_keys("INTEGER");
    asking_for_many_keys("TEXT");
    asking_for_many_keys("TEXT COLLATE NOCASE");
    asking_for_keys_of_every_type("UTF-8");
    asking_for_keys_of_every_type("UTF-16");
    a_batch_that_ends_in_the_greatest_key();
    rolling_back_during_a_search("INTEGER", "ROLLBACK");
    rolling_back_during_a_search("TEXT", "ROLLBACK TO s");
    rolling_back_what_a_search_needs("", CREATE);
    rolling_back_what_a_search_needs(
        CREATE "; CREATE TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END;"
               "INSERT INTO notes(body) VALUES ('tenth')",
        "DELETE FROM notes WHERE id = 1");
    searching_inside_a_write();
    changing_keys_during_a_search();
    a_host_without_fts5();
    limits();
    under_an_authorizer();
    writes_that_sql_cannot_see();
    private_tables_under_defensive();
    return 0;
}
