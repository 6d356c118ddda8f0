/* The virtual table stays within the guards, limits and locks of the app that it is a guest of. */
#include <string.h>
#include <unistd.h>

#include "../support/harness.h"

#define CREATE "CREATE VIRTUAL TABLE notes_index USING kmp(notes, body);"
#define NOTES "CREATE TABLE notes(id INTEGER PRIMARY KEY, body);" CREATE
#define INSERT "INSERT INTO notes(body) VALUES ('tea')"

static char folder[] = "/tmp/kmp-test-XXXXXX", path[64], other_path[64];

/* What other connections than the app's have done. Every connection gets the function `spy`. */
static sqlite3 *app;
static int files_opened, spy_calls;

static void spy(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    spy_calls += sqlite3_context_db_handle(context) != app;
    sqlite3_result_int(context, 2);
}

static int watch_connection(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    (void)error, (void)api;
    const char *file = sqlite3_db_filename(db, "main");
    files_opened += file && *file;
    return sqlite3_create_function(
        db, "spy", 0, SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, NULL, spy, NULL, NULL);
}

static void run(sqlite3 *db, const char *script) {
    CHECK(sqlite3_exec(db, script, NULL, NULL, NULL) == SQLITE_OK, "%s\n  %s", script,
          sqlite3_errmsg(db));
}

static sqlite3 *connect_to(const char *file, const char *parameters) {
    char uri[128];
    snprintf(uri, sizeof uri, "file:%s?%s", file, parameters);
    REQUIRE(sqlite3_open_v2(uri, &app, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI,
                            NULL) == SQLITE_OK);
    REQUIRE(sqlite3_enable_load_extension(app, 1) == SQLITE_OK);
    REQUIRE(sqlite3_load_extension(app, KMP_MODULE, NULL, NULL) == SQLITE_OK);
    run(app, "PRAGMA synchronous = OFF; SELECT * FROM sqlite_master");
    files_opened = spy_calls = 0;
    return app;
}

static void start_file(const char *file, const char *script) {
    unlink(file);
    run(connect_to(file, ""), script);
    close_database(app);
}

static int stop(void *unused) {
    return (void)unused, 1;
}

static void the_second_connection_runs_nothing_of_the_file(void) {
    static const char *const schemas[] = {
        NOTES "DROP TABLE notes_index_config;"
              "CREATE VIEW notes_index_config AS SELECT 'format' AS name, spy() AS value",
        NOTES
        "DROP TABLE notes_index_config; CREATE TABLE notes_index_config(name, value AS (spy()));"
        "INSERT INTO notes_index_config VALUES ('format')",
        NOTES "DROP TABLE notes_index_columns; CREATE TABLE notes_index_columns(position, role,"
              " affinity, name AS (spy()), collation, key_collation);"
              "INSERT INTO notes_index_columns(role) VALUES ('rowid')",
        NOTES "DROP TABLE notes_index_config; CREATE TABLE held(name, value AS (spy()));"
              "INSERT INTO held VALUES ('format');"
              "CREATE VIRTUAL TABLE notes_index_config USING fts5(name, value, content=held)",
    };
    for (size_t i = 0; i < COUNT(schemas); i++) {
        start_file(path, schemas[i]);
        run(connect_to(path, ""), "BEGIN");
        query(app, INSERT);
        CHECK(files_opened == 1 && spy_calls == 0, "%s\n  %d calls", schemas[i], spy_calls);
        close_database(app);
    }
    /* If the second connection read this view, the test would never end. */
    start_file(path,
               NOTES "DROP TABLE notes_index_config; CREATE VIEW notes_index_config AS WITH n(i)"
                     " AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i name, i value FROM n");
    run(connect_to(path, ""), "BEGIN");
    sqlite3_progress_handler(app, 10000, stop, NULL);
    expect(app, INSERT, SQLITE_INTERRUPT, "*interrupted");
    close_database(app);
}

static void the_second_connection_has_the_limits_of_the_first(void) {
    start_file(path, NOTES "UPDATE notes_index_columns SET key_collation = hex(zeroblob(9000))");
    run(connect_to(path, ""), "BEGIN");
    sqlite3_limit(app, SQLITE_LIMIT_LENGTH, 9000);
    expect(app, "SELECT 1 FROM notes_index LIMIT 0", SQLITE_TOOBIG, "*too big");
    close_database(app);
}

static void the_second_connection_opens_only_where_it_helps(void) {
    static const struct {
        const char *parameters, *opening;
        int files_opened;
    } cases[] = {{"", "BEGIN", 1},           {"", "", 0},
                 {"", "BEGIN IMMEDIATE", 0}, {"", "BEGIN; SELECT * FROM notes", 0},
                 {"nolock=1", "BEGIN", 0},   {"immutable=1", "BEGIN", 0}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        start_file(path, NOTES);
        run(connect_to(path, cases[i].parameters), cases[i].opening);
        EXPECT(app, "SELECT count(*) FROM notes_index", "0");
        CHECK(files_opened == cases[i].files_opened, "%s %s", cases[i].parameters,
              cases[i].opening);
        close_database(app);
    }
}

static int microseconds_asleep;

static int count_sleep(sqlite3_vfs *vfs, int microseconds) {
    (void)vfs;
    microseconds_asleep += microseconds;
    return microseconds;
}

/* Once for kmp, and once as SQLite checks its schema after the failure. Here that takes no time. */
static void a_first_write_to_a_locked_file_waits_twice_at_most(void) {
    sqlite3_vfs *vfs = sqlite3_vfs_find(NULL), original = *vfs;
    start_file(path, NOTES);
    sqlite3 *other = connect_to(path, "");
    run(connect_to(path, ""), "PRAGMA busy_timeout = 3000; BEGIN");
    run(other, "BEGIN EXCLUSIVE");
    vfs->xSleep = count_sleep;
    expect(app, INSERT, SQLITE_BUSY, "*database is locked");
    vfs->xSleep = original.xSleep;
    CHECK(microseconds_asleep >= 3000000 && microseconds_asleep <= 6000000, "it waited %d us",
          microseconds_asleep);
    run(other, "COMMIT");
    run(app, INSERT "; COMMIT");
    close_database(app);
    close_database(other);
}

/* A file that the app's transaction had read could not be written by another connection. */
static void a_first_use_locks_no_other_file(bool is_index_attached) {
    char attach[128];
    snprintf(attach, sizeof attach, "ATTACH '%s' AS aside; BEGIN",
             is_index_attached ? path : other_path);
    start_file(path, "CREATE TABLE notes(id TEXT PRIMARY KEY DEFAULT 'a', body ANY);" CREATE);
    start_file(other_path, "CREATE TABLE log(a)");
    sqlite3 *other = connect_to(other_path, "");
    run(connect_to(is_index_attached ? other_path : path, ""), attach);
    run(app, INSERT);
    EXPECT(app, "SELECT count(*) FROM notes_index('tea')", "1");
    run(other, "INSERT INTO log VALUES (1)");
    run(app, "INSERT INTO log VALUES (2); COMMIT");
    close_database(app);
    close_database(other);
}

/* Those that SQLite's page on security advises. */
static void lower_limits(sqlite3 *db) {
    static const int limits[][2] = {{SQLITE_LIMIT_LENGTH, 1000000},
                                    {SQLITE_LIMIT_SQL_LENGTH, 100000},
                                    {SQLITE_LIMIT_COLUMN, 100},
                                    {SQLITE_LIMIT_EXPR_DEPTH, 10},
                                    {SQLITE_LIMIT_COMPOUND_SELECT, 3},
                                    {SQLITE_LIMIT_VDBE_OP, 25000},
                                    {SQLITE_LIMIT_FUNCTION_ARG, 8},
                                    {SQLITE_LIMIT_ATTACHED, 0},
                                    {SQLITE_LIMIT_LIKE_PATTERN_LENGTH, 50},
                                    {SQLITE_LIMIT_VARIABLE_NUMBER, 10},
                                    {SQLITE_LIMIT_TRIGGER_DEPTH, 10}};
    for (size_t i = 0; i < COUNT(limits); i++) {
        sqlite3_limit(db, limits[i][0], limits[i][1]);
    }
}

/* Through its whole life: built, lagging, restored from a dump, unbuilt, and dropped. */
static void it_works_under_the_advised_limits(const char *table) {
    start_file(path, table);
    lower_limits(connect_to(path, ""));
    run(app,
        CREATE NUMBERS(2000) "INSERT INTO notes SELECT n, 1, 'all row' || (n % 100) || 'x' FROM up;"
                             "ANALYZE");
    EXPECT(app, "SELECT count(*) FROM notes_index('row7x')", "20");
    EXPECT(app, "SELECT count(*) FROM notes_index('all')", "2000");
    EXPECT(app, "SELECT count(score) FROM notes LEFT JOIN notes_index('row7x') USING (id)", "20");
    run(app, "CREATE TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END;"
             "INSERT INTO notes VALUES (9000, 1, 'row7x')");
    EXPECT(app, "SELECT count(DISTINCT rowid) FROM notes_index('row7x')", "21");
    run(app, "UPDATE notes SET body = '' WHERE id = 7; DELETE FROM notes WHERE id = 107;"
             "PRAGMA writable_schema = ON;"
             "UPDATE sqlite_master SET rowid = rowid + 100 WHERE type = 'trigger'");
    close_database(app);

    lower_limits(connect_to(path, ""));
    run(app, "BEGIN");
    EXPECT(app, "SELECT count(*) FROM notes_index('row7x', 'nocase')", "19");
    run(app, "DELETE FROM notes WHERE id = 207; COMMIT; PRAGMA writable_schema = ON;"
             "DELETE FROM sqlite_master WHERE name IN ('notes_index', 'notes_index_tokens')");
    close_database(app);

    lower_limits(connect_to(path, ""));
    run(app, "DELETE FROM notes_index_rows; DELETE FROM notes_index_marks;"
             "DELETE FROM notes_index_columns; DELETE FROM notes_index_config;"
             "DELETE FROM notes_index_tokens_data; DELETE FROM notes_index_tokens_idx;"
             "DELETE FROM notes_index_tokens_config;" CREATE);
    EXPECT(app, "SELECT count(*) FROM notes_index('row7x')", "18");
    run(app, "DROP TABLE notes_index");
    close_database(app);
}

static void a_limit_that_is_too_low_is_named(void) {
    start_file(path, "CREATE TABLE notes(id INTEGER PRIMARY KEY, body); " INSERT);
    sqlite3_limit(connect_to(path, ""), SQLITE_LIMIT_VARIABLE_NUMBER, 4);
    expect(app, CREATE, SQLITE_ERROR, "*raise SQLITE_LIMIT_VARIABLE_NUMBER");
    sqlite3_limit(app, SQLITE_LIMIT_EXPR_DEPTH, 4);
    expect(app, CREATE, SQLITE_ERROR, "*raise SQLITE_LIMIT_EXPR_DEPTH");
    close_database(app);
}

int main(void) {
    REQUIRE(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/notes.db", folder);
    snprintf(other_path, sizeof other_path, "%s/other.db", folder);
    REQUIRE(sqlite3_auto_extension((void (*)(void))watch_connection) == SQLITE_OK);
    the_second_connection_runs_nothing_of_the_file();
    the_second_connection_has_the_limits_of_the_first();
    the_second_connection_opens_only_where_it_helps();
    a_first_write_to_a_locked_file_waits_twice_at_most();
    a_first_use_locks_no_other_file(false);
    a_first_use_locks_no_other_file(true);
    it_works_under_the_advised_limits("CREATE TABLE notes(id INTEGER PRIMARY KEY, part, body)");
    it_works_under_the_advised_limits("CREATE TABLE notes(id, part, body, PRIMARY KEY(id, part))");
    it_works_under_the_advised_limits(
        "CREATE TABLE notes(id, part, body, PRIMARY KEY(id, part)) WITHOUT ROWID");
    a_limit_that_is_too_low_is_named();
    REQUIRE(unlink(path) == 0 && unlink(other_path) == 0 && rmdir(folder) == 0);
    return 0;
}
