/* Reaching FTS5 takes an SQL statement. That must never fail a load, nor touch the database. */
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include "../support/harness.h"

#define CREATE_INDEX "CREATE VIRTUAL TABLE temp.words USING fts5(body, tokenize=kmp)"
#define LOAD_ON_SECOND_ROW "CASE a WHEN 2 THEN load_extension('" KMP_MODULE "') END IS NULL"

static char path[] = "index-loading-XXXXXX";

/*
 * The module's, since the static library needs a host as new as the headers that it was built with.
 */
static int (*entry_point)(sqlite3 *db, char **error, const sqlite3_api_routines *api);

static void load(sqlite3 *db) {
    char *error = NULL;
    REQUIRE(sqlite3_enable_load_extension(db, 1) == SQLITE_OK);
    CHECK(sqlite3_load_extension(db, KMP_MODULE, NULL, &error) == SQLITE_OK, "%s", error);
    REQUIRE(sqlite3_errcode(db) == SQLITE_OK);
}

static sqlite3 *open_file(void) {
    sqlite3 *db = NULL;
    CHECK(sqlite3_open(path, &db) == SQLITE_OK, "%s", sqlite3_errmsg(db));
    return db;
}

static void overwrite_file(const char *content) {
    FILE *file = fopen(path, "w");
    REQUIRE(file && fputs(content, file) >= 0 && fclose(file) == 0);
}

static void expect_an_index(sqlite3 *db) {
    EXPECT(db, CREATE_INDEX, "");
    EXPECT(db, "INSERT INTO words VALUES ('milk'), ('green tea')", "");
    EXPECT(db, "SELECT rowid FROM words(kmp_query('tea'))", "2");
}

static void expect_no_tokenizer(sqlite3 *db) {
    expect(db, CREATE_INDEX, SQLITE_ERROR, "no such tokenizer: kmp");
}

static int hide_fts5(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    (void)error, (void)api;
    return sqlite3_create_function(db, "fts5", 1, SQLITE_UTF8, NULL, NULL, NULL, NULL);
}

static void automatically(bool has_fts5) {
    REQUIRE(has_fts5 || sqlite3_auto_extension((void (*)(void))hide_fts5) == SQLITE_OK);
    REQUIRE(sqlite3_auto_extension((void (*)(void))entry_point) == SQLITE_OK);
    sqlite3 *db = open_file(), *in_utf16 = NULL;
    REQUIRE(sqlite3_open16(u":memory:", &in_utf16) == SQLITE_OK);
    sqlite3_reset_auto_extension();
    EXPECT(db, "SELECT kmp_find('ab', 'b'), typeof(kmp_query('ab'))", "2 text");
    (has_fts5 ? expect_an_index : expect_no_tokenizer)(db);
    EXPECT(in_utf16, "SELECT length(CAST('a' AS BLOB))", "2");
    close_database(db);
    close_database(in_utf16);
}

static void from_sql_and_again(void) {
    sqlite3 *db = open_bare("UTF-8");
    EXPECT(db, "SELECT load_extension('" KMP_MODULE "')", "NULL");
    expect_an_index(db);
    load(db);
    REQUIRE(sqlite3_kmp_init(db, NULL, NULL) == SQLITE_OK); /* another copy of the tokenizer */
    load(db);
    EXPECT(db, "BEGIN", "");
    EXPECT(db, "INSERT INTO words VALUES ('teapot')", "");
    expect(db, "SELECT load_extension('" KMP_MODULE "')", SQLITE_ERROR, "*already loaded*");
    EXPECT(db, "INSERT INTO words VALUES ('steam')", "");
    EXPECT(db, "COMMIT", "");
    EXPECT(db, "SELECT rowid FROM words(kmp_query('tea'))", "2 3 4");
    close_database(db);
}

static void in_a_transaction(void) {
    sqlite3 *db = open_bare("UTF-8");
    EXPECT(db, "BEGIN", "");
    EXPECT(db, "CREATE TABLE t AS SELECT 7 AS a", "");
    load(db);
    expect_an_index(db);
    EXPECT(db, "COMMIT", "");
    EXPECT(db, "SELECT a FROM t", "7");
    close_database(db);
}

static void while_rows_are_read_or_written(const char *sql, const char *rows) {
    sqlite3 *db = open_bare("UTF-8");
    EXPECT(db, "CREATE TABLE t AS SELECT 1 AS a UNION SELECT 2 UNION SELECT 3", "");
    EXPECT(db, sql, rows);
    EXPECT(db, "SELECT a FROM t", *rows ? "1 2 3" : "2 3 4");
    expect_an_index(db);
    close_database(db);
}

static void loading_again_strands_no_memory(void) {
    sqlite3 *db = open_bare("UTF-8");
    load(db);
    sqlite3_int64 before = sqlite3_memory_used();
    EXPECT(db, "SELECT kmp_find(zeroblob(1000000), zeroblob(1000000), 'nocase')", "1");
    REQUIRE(sqlite3_memory_used() > before + 1000000);
    for (int loads = 0; loads < 100; loads++) {
        load(db);
    }
    REQUIRE(sqlite3_memory_used() < before + 20000);
    close_database(db);
}

/* To SQLite, a file that awaits its key is no database either. */
static void on_a_file_that_is_no_database(void) {
    overwrite_file("Not a database, although it is longer than the header of one would be, which "
                   "has one hundred bytes in all.");
    sqlite3 *db = open_file();
    load(db);
    expect(db, "SELECT * FROM sqlite_master", SQLITE_NOTADB, "*");
    overwrite_file("");
    expect_an_index(db);
    close_database(db);
}

static int count_wait(void *waits, int turn) {
    (void)turn;
    ++*(int *)waits;
    return 0;
}

static void on_a_locked_file(const char *first_statement) {
    sqlite3 *writer = open_file(), *db = open_file();
    int waits = 0;
    sqlite3_busy_handler(db, count_wait, &waits);
    EXPECT(writer, "BEGIN EXCLUSIVE", "");
    EXPECT(db, first_statement, "");
    load(db);
    REQUIRE(waits == 0);
    expect(db, "SELECT * FROM sqlite_master", SQLITE_BUSY, "*");
    close_database(writer);
    expect_an_index(db);
    close_database(db);
}

static void before_the_encoding_is_chosen(void) {
    overwrite_file("");
    sqlite3 *db = open_file();
    load(db);
    EXPECT(db, "PRAGMA encoding = 'UTF-16be'", "");
    EXPECT(db, "CREATE TABLE t AS SELECT 'a' AS a", "");
    EXPECT(db, "SELECT hex(a) FROM t", "0061");
    expect_an_index(db);
    close_database(db);
}

static int answer_always(void *answer, int action, const char *first, const char *second,
                         const char *database, const char *trigger) {
    (void)action, (void)first, (void)second, (void)database, (void)trigger;
    return *(int *)answer;
}

static void under_an_authorizer(int answer) {
    sqlite3 *db = open_bare("UTF-8");
    sqlite3_set_authorizer(db, answer_always, &answer);
    load(db);
    sqlite3_set_authorizer(db, NULL, NULL);
    EXPECT(db, "SELECT kmp_find('ab', 'b')", "2");
    expect_no_tokenizer(db);
    load(db);
    expect_an_index(db);
    close_database(db);
}

static int find_no_tokenizer(fts5_api *api, const char *name, void **context,
                             fts5_tokenizer *methods) {
    (void)api, (void)name, (void)context, (void)methods;
    return SQLITE_ERROR;
}

static int refuse_tokenizer(fts5_api *api, const char *name, void *context, fts5_tokenizer *methods,
                            void (*destroy)(void *)) {
    (void)api, (void)name, (void)context, (void)methods, (void)destroy;
    return SQLITE_NOMEM;
}

static void fts5_without_memory(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static fts5_api api = {
        .iVersion = 2, .xCreateTokenizer = refuse_tokenizer, .xFindTokenizer = find_no_tokenizer};
    (void)context, (void)argc;
    *(fts5_api **)sqlite3_value_pointer(argv[0], "fts5_api_ptr") = &api;
}

/* SQLite unloads the module then, so nothing of it may stay registered. */
static void when_the_last_step_fails(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_create_function(db, "fts5", 1, SQLITE_UTF8, NULL, fts5_without_memory, NULL,
                                    NULL) == SQLITE_OK);
    REQUIRE(entry_point(db, NULL, host_api()) == SQLITE_NOMEM);
    expect(db, "SELECT kmp_query('a')", SQLITE_ERROR, "no such function*");
    expect(db, "SELECT * FROM kmp_matches('a', 'a')", SQLITE_ERROR, "no such table*");
    expect(db, "SELECT * FROM kmp_lines('a')", SQLITE_ERROR, "no such table*");
    expect_no_tokenizer(db);
    close_database(db);
}

static void with_comments_switched_off(void) {
    enum { ENABLE_COMMENTS = 1022 }; /* from 3.49; older hosts refuse it */
    sqlite3 *writer = open_file(), *db = open_file();
    sqlite3_db_config(db, ENABLE_COMMENTS, 0, NULL);
    EXPECT(writer, "BEGIN EXCLUSIVE", "");
    load(db);
    close_database(writer);
    expect_an_index(db);
    close_database(db);
}

/* The tests below take the way of new hosts on any from 3.34, by telling kmp another version. */
static int claimed_version, vacuums;
static bool lacks_vacuum;

static int claim_version(void) {
    return claimed_version;
}

static int watch_prepare(sqlite3 *db, const char *sql, int size, sqlite3_stmt **statement,
                         const char **rest) {
    bool is_vacuum = strncmp(sql, "VACUUM", 6) == 0;
    vacuums += is_vacuum;
    return sqlite3_prepare_v2(db, is_vacuum && lacks_vacuum ? "NO SUCH WORD" : sql, size, statement,
                              rest);
}

static int load_as(sqlite3 *db, int version) {
    /* The routines that came after 3.34 stay NULL, and kmp does without them. */
    static union {
        sqlite3_api_routines routines;
        void *slots[300];
    } api;
    enum { SLOTS_IN_3_34 = 253 };
    memcpy(&api, host_api(), SLOTS_IN_3_34 * sizeof(void *));
    api.routines.libversion_number = claim_version;
    api.routines.prepare_v2 = watch_prepare;
    claimed_version = version;
    vacuums = 0;
    return entry_point(db, NULL, &api.routines);
}

static void on_each_side_of_the_change(void) {
    for (int is_new = 0; is_new <= 1; is_new++) {
        sqlite3 *db = open_bare("UTF-8");
        REQUIRE(load_as(db, is_new ? 3048000 : 3047002) == SQLITE_OK && vacuums == is_new);
        expect_an_index(db);
        close_database(db);
    }
}

static void without_vacuum(void) {
    sqlite3 *db = open_bare("UTF-8");
    lacks_vacuum = true;
    REQUIRE(load_as(db, 3048000) == SQLITE_OK && vacuums == 1);
    lacks_vacuum = false;
    expect_an_index(db);
    close_database(db);
}

static void with_foreign_keys_deferred(const char *setting, const char *value) {
    sqlite3 *db = open_bare("UTF-8");
    EXPECT(db, setting, "");
    REQUIRE(load_as(db, 3048000) == SQLITE_OK && vacuums == 1);
    EXPECT(db, "PRAGMA defer_foreign_keys", value);
    close_database(db);
}

static void load_in_a_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_int(context, load_as(sqlite3_context_db_handle(context), 3048000));
}

static void while_a_write_is_under_way(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_create_function(db, "load", 0, SQLITE_UTF8, NULL, load_in_a_function, NULL,
                                    NULL) == SQLITE_OK);
    EXPECT(db, "CREATE TABLE t AS SELECT load() AS code", "");
    REQUIRE(vacuums == 0);
    EXPECT(db, "BEGIN", "");
    REQUIRE(load_as(db, 3048000) == SQLITE_OK && vacuums == 1 && !sqlite3_get_autocommit(db));
    EXPECT(db, "INSERT INTO t VALUES (7)", "");
    REQUIRE(load_as(db, 3048000) == SQLITE_OK && vacuums == 0);
    EXPECT(db, "SELECT code FROM t", "0 7");
    expect_an_index(db);
    close_database(db);
}

static void fts5_interrupted(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_error_code(context, SQLITE_INTERRUPT);
}

/* The app must learn that its transaction is gone. */
static void interrupted_after_begin(void) {
    sqlite3 *db = open_bare("UTF-8");
    REQUIRE(sqlite3_create_function(db, "fts5", 1, SQLITE_UTF8, NULL, fts5_interrupted, NULL,
                                    NULL) == SQLITE_OK);
    EXPECT(db, "BEGIN", "");
    REQUIRE(load_as(db, 3048000) == SQLITE_INTERRUPT && sqlite3_get_autocommit(db));
    REQUIRE(load_as(db, 3048000) == SQLITE_OK); /* with none to lose */
    close_database(db);
}

static void as_on_a_new_host(void) {
    if (sqlite3_libversion_number() < 3034000) {
        puts("skipped: the way of new hosts, which needs SQLite 3.34");
        return;
    }
    on_each_side_of_the_change();
    without_vacuum();
    with_foreign_keys_deferred("PRAGMA defer_foreign_keys = ON", "1");
    with_foreign_keys_deferred("PRAGMA defer_foreign_keys = OFF", "0");
    while_a_write_is_under_way();
    interrupted_after_begin();
}

int main(void) {
    void *module = dlopen(KMP_MODULE, RTLD_NOW);
    CHECK(module, "%s", dlerror());
    *(void **)&entry_point = dlsym(module, "sqlite3_kmp_init");
    int descriptor = mkstemp(path);
    REQUIRE(descriptor >= 0 && close(descriptor) == 0);
    automatically(true);
    automatically(false);
    from_sql_and_again();
    in_a_transaction();
    while_rows_are_read_or_written("SELECT a FROM t WHERE " LOAD_ON_SECOND_ROW, "1 2 3");
    while_rows_are_read_or_written("UPDATE t SET a = a + (" LOAD_ON_SECOND_ROW ")", "");
    loading_again_strands_no_memory();
    on_a_file_that_is_no_database();
    on_a_locked_file("PRAGMA cell_size_check = ON");
    on_a_locked_file("BEGIN");
    with_comments_switched_off();
    as_on_a_new_host();
    before_the_encoding_is_chosen();
    under_an_authorizer(SQLITE_DENY);
    under_an_authorizer(SQLITE_IGNORE);
    when_the_last_step_fails();
    REQUIRE(remove(path) == 0);
    REQUIRE(sqlite3_memory_used() == 0);
    return 0;
}
