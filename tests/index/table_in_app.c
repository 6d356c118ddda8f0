/* The virtual table in a file that several connections use. */
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "../support/harness.h"

#define CREATE "CREATE VIRTUAL TABLE notes_index USING kmp(notes, body);"
#define NOTES "CREATE TABLE notes(id INTEGER PRIMARY KEY, body);" CREATE
#define TEA "SELECT count(*) FROM notes_index('tea')"

static char folder[] = "/tmp/kmp-test-XXXXXX", path[64], other_path[64];

static void run(sqlite3 *db, const char *script) {
    CHECK(sqlite3_exec(db, script, NULL, NULL, NULL) == SQLITE_OK, "%s\n  %s", script,
          sqlite3_errmsg(db));
}

static void load_kmp(sqlite3 *db) {
    REQUIRE(sqlite3_enable_load_extension(db, 1) == SQLITE_OK);
    REQUIRE(sqlite3_load_extension(db, KMP_MODULE, NULL, NULL) == SQLITE_OK);
}

static sqlite3 *connect_through(const char *vfs, const char *file) {
    sqlite3 *db = NULL;
    REQUIRE(sqlite3_open_v2(file, &db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, vfs) ==
            SQLITE_OK);
    load_kmp(db);
    run(db, "PRAGMA busy_timeout = 60000; PRAGMA synchronous = OFF");
    return db;
}

static sqlite3 *connect_to(const char *file) {
    return connect_through(NULL, file);
}

static void start_file(const char *file, const char *script) {
    unlink(file);
    sqlite3 *db = connect_to(file);
    run(db, script);
    close_database(db);
}

/* A busy handler, which SQLite calls only for a connection that may wait. */
static int let_other_commit(void *other, int calls) {
    run(other, "COMMIT");
    return calls == 0;
}

/* The result of a script on `db`, which it closes, while another connection has begun to write. */
static int write_second(sqlite3 *db, const char *script) {
    sqlite3 *other = connect_to(path);
    run(other, "BEGIN IMMEDIATE; DELETE FROM notes");
    sqlite3_busy_handler(db, let_other_commit, other);
    int code = sqlite3_exec(db, script, NULL, NULL, NULL);
    close_database(db);
    close_database(other);
    return code;
}

static void a_writer_waits(const char *schema, const char *script) {
    static const char *const modes[] = {"PRAGMA journal_mode = WAL",
                                        "PRAGMA journal_mode = DELETE"};
    for (size_t i = 0; i < COUNT(modes); i++) {
        start_file(path, schema);
        sqlite3 *db = connect_to(path);
        run(db, modes[i]);
        CHECK(write_second(db, script) == SQLITE_OK, "%s\n  %s\n  %s", modes[i], schema, script);
        db = connect_to(path);
        EXPECT(db, "SELECT body FROM notes", "tea");
        close_database(db);
    }
}

static void writers_wait(void) {
    static const char insert[] = "BEGIN; INSERT INTO notes(body) VALUES ('tea'); COMMIT";
    a_writer_waits(NOTES, insert);
    a_writer_waits(NOTES, "SAVEPOINT a; SAVEPOINT b; UPDATE notes SET body = '';"
                          "INSERT INTO notes(body) VALUES ('tea'); RELEASE a");
    a_writer_waits("CREATE TABLE notes(id TEXT PRIMARY KEY DEFAULT 'a', body);" CREATE, insert);
    a_writer_waits("CREATE TABLE notes(a DEFAULT 1, b DEFAULT 2, body, PRIMARY KEY(b, a))"
                   " WITHOUT ROWID;" CREATE,
                   insert);
    a_writer_waits(NOTES "ALTER TABLE notes RENAME id TO number", insert);
    /* This leaves an index that is unbuilt. */
    a_writer_waits(NOTES
                   "PRAGMA writable_schema = ON;"
                   "DELETE FROM sqlite_master WHERE name = 'notes_index_tokens';"
                   "DELETE FROM notes_index_columns; DELETE FROM notes_index_config;"
                   "DELETE FROM notes_index_tokens_data; DELETE FROM notes_index_tokens_config",
                   insert);

    char attach[128];
    snprintf(attach, sizeof attach, "ATTACH '%s' AS \"a b\"; CREATE TABLE log(a)", path);
    start_file(path, NOTES);
    sqlite3 *db = connect_to(":memory:");
    run(db, attach);
    REQUIRE(write_second(db, "BEGIN; INSERT INTO log VALUES (1); DELETE FROM notes; COMMIT") ==
            SQLITE_OK);
}

/* What docs/index.md says is left, and the ways out. */
static void a_writer_through_another_vfs(void) {
    static sqlite3_vfs vfs;
    vfs = *sqlite3_vfs_find(NULL);
    vfs.zName = "own";
    REQUIRE(sqlite3_vfs_register(&vfs, 0) == SQLITE_OK);
    start_file(path, NOTES);
    REQUIRE(write_second(connect_through("own", path), "BEGIN; DELETE FROM notes") == SQLITE_BUSY);
    REQUIRE(write_second(connect_through("own", path), "BEGIN IMMEDIATE; DELETE FROM notes") ==
            SQLITE_OK);
    sqlite3 *db = connect_through("own", path);
    run(db, "SELECT 1 FROM notes_index LIMIT 0");
    REQUIRE(write_second(db, "BEGIN; DELETE FROM notes") == SQLITE_OK);
}

enum { WORKERS = 4, REQUESTS = 25 };

static void *serve_requests(void *unused) {
    for (int request = 0; request < REQUESTS; request++) {
        sqlite3 *db = connect_to(path);
        run(db, "BEGIN; INSERT INTO notes(body) VALUES ('tea'); COMMIT");
        close_database(db);
    }
    return unused;
}

static void a_connection_for_each_request(const char *schema) {
    pthread_t workers[WORKERS];
    start_file(path, schema);
    sqlite3 *db = connect_to(path);
    EXPECT(db, TEA, "0");
    for (size_t i = 0; i < WORKERS; i++) {
        REQUIRE(pthread_create(&workers[i], NULL, serve_requests, NULL) == 0);
    }
    for (size_t i = 0; i < WORKERS; i++) {
        REQUIRE(pthread_join(workers[i], NULL) == 0);
    }
    EXPECT(db, TEA, "100");
    close_database(db);
}

/* In each of these, another connection would see some other index than this one does, or none. */
static void files_that_only_this_connection_can_read(void) {
    start_file(path, NOTES);
    sqlite3 *db = connect_to(path);
    run(db,
        "BEGIN; DROP TABLE notes_index; DROP TABLE notes;"
        "CREATE TABLE notes(id TEXT PRIMARY KEY, body);" CREATE
        "ALTER TABLE notes ADD COLUMN reconnects; INSERT INTO notes(id, body) VALUES (1, 'tea')");
    EXPECT(db, TEA, "1");
    close_database(db);

    db = connect_to(path);
    /* Waiting for itself would take longer than the test may. */
    run(db, "PRAGMA busy_timeout = 2000000000; PRAGMA locking_mode = EXCLUSIVE; CREATE TABLE t(a);"
            "BEGIN; INSERT INTO notes(body) VALUES ('tea')");
    EXPECT(db, TEA, "1");
    close_database(db);

    db = connect_to(path);
    EXPECT(db, "SELECT count(*) FROM notes", "0");
    start_file(other_path, "CREATE TABLE notes(id TEXT PRIMARY KEY, body);" CREATE);
    REQUIRE(rename(other_path, path) == 0);
    run(db, "BEGIN");
    EXPECT(db, TEA, "0");
    close_database(db);
}

/* A search remembers that the index did not lag, but only until someone else commits. */
static void another_connection_makes_it_lag(const char *mode) {
    start_file(path,
               NOTES "CREATE TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END");
    sqlite3 *db = connect_to(path), *other = connect_to(path);
    run(db, mode);
    EXPECT(db, TEA, "0");
    EXPECT(db, TEA, "0");
    run(other, "INSERT INTO notes(body) VALUES ('tea')");
    EXPECT(db, TEA, "1");
    close_database(other);
    close_database(db);
}

static void defensive_needs_kmp_before_the_schema(void) {
    start_file(path, NOTES);
    for (int is_read_first = 0; is_read_first <= 1; is_read_first++) {
        sqlite3 *db = NULL;
        REQUIRE(sqlite3_open(path, &db) == SQLITE_OK);
        REQUIRE(sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL) == SQLITE_OK);
        run(db, is_read_first ? "SELECT * FROM notes" : "");
        load_kmp(db);
        int code = query(db, "DELETE FROM notes_index_rows").code;
        CHECK((code == SQLITE_OK) == is_read_first, "%d, if read first is %d", code, is_read_first);
        close_database(db);
    }
}

static int replace_on_conflict(void *context, int conflict, void *change) {
    enum { DATA = 1, CONFLICT = 3, OMIT = 0, REPLACE = 1 };
    (void)context, (void)change;
    return conflict == DATA || conflict == CONFLICT ? REPLACE : OMIT;
}

/* The session extension is not in every host, nor in the header unless it is asked for. */
static struct {
    int (*create)(sqlite3 *, const char *, void **);
    int (*attach)(void *, const char *);
    int (*changeset)(void *, int *, void **);
    void (*release)(void *);
    int (*apply)(sqlite3 *, int, void *, void *, int (*)(void *, int, void *), void *);
} session;

static bool find_routine(const char *name, void *routine) {
    void *program = dlopen(NULL, RTLD_NOW), *address = dlsym(program, name);
    memcpy(routine, (void *)&address, sizeof address);
    dlclose(program);
    return address != NULL;
}

/* Whether the target's own row is still found, after a changeset of `table`, or if NULL of all. */
static bool is_found_after_a_changeset(const char *table) {
    start_file(path, NOTES);
    start_file(other_path, NOTES "INSERT INTO notes VALUES (1, 'milk')");
    sqlite3 *source = connect_to(path), *target = connect_to(other_path);
    void *recording = NULL, *changes = NULL;
    int size = 0;
    REQUIRE(session.create(source, "main", &recording) == SQLITE_OK);
    REQUIRE(session.attach(recording, table) == SQLITE_OK);
    run(source, "INSERT INTO notes VALUES (2, 'tea')");
    REQUIRE(session.changeset(recording, &size, &changes) == SQLITE_OK);
    session.release(recording);
    REQUIRE(session.apply(target, size, changes, NULL, replace_on_conflict, NULL) == SQLITE_OK);
    sqlite3_free(changes);
    close_database(source);
    close_database(target);

    static const char either[] = "SELECT id FROM notes_index('milk OR tea')";
    target = connect_to(other_path);
    bool is_found = !strcmp(query(target, either).text, "1 2");
    run(target, "DROP TABLE notes_index;" CREATE);
    EXPECT(target, either, "1 2");
    close_database(target);
    return is_found;
}

/* A miss that docs/index.md lists, and both of its ways out. */
static void changesets(void) {
    if (find_routine("sqlite3session_create", (void *)&session.create) &&
        find_routine("sqlite3session_attach", (void *)&session.attach) &&
        find_routine("sqlite3session_changeset", (void *)&session.changeset) &&
        find_routine("sqlite3session_delete", (void *)&session.release) &&
        find_routine("sqlite3changeset_apply", (void *)&session.apply)) {
        REQUIRE(is_found_after_a_changeset("notes"));
        REQUIRE(!is_found_after_a_changeset(NULL));
    } else {
        puts("skipped: changesets, which this SQLite lacks");
    }
}

int main(void) {
    REQUIRE(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/notes.db", folder);
    snprintf(other_path, sizeof other_path, "%s/other.db", folder);
    writers_wait();
    a_writer_through_another_vfs();
    a_connection_for_each_request("PRAGMA journal_mode = WAL;" NOTES);
    a_connection_for_each_request(NOTES);
    files_that_only_this_connection_can_read();
    another_connection_makes_it_lag("PRAGMA journal_mode = WAL");
    another_connection_makes_it_lag("");
    defensive_needs_kmp_before_the_schema();
    changesets();
    REQUIRE(unlink(path) == 0 && (unlink(other_path), rmdir(folder)) == 0);
    return 0;
}
