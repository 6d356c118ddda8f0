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
    expect(db, "SELECT id FROM notes_index('tea') WHERE id = 1", SQLITE_TOOBIG, "*too big");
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
    changing_keys_during_a_search();
    a_host_without_fts5();
    limits();
    under_an_authorizer();
    writes_that_sql_cannot_see();
    private_tables_under_defensive();
    return 0;
}
