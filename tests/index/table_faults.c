/*
 * Fails each allocation of a statement in turn, and interrupts it all along. It must
 * do all of its work or none, leak nothing, and leave an index that agrees with the scan.
 *
 * Usage: table_faults [STRIDE], to fail only one allocation in so many.
 */
#include <string.h>
#include <unistd.h>

#include "../support/faults.h"

#define CREATE "CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, 'body');"
#define FILL                                                                                       \
    "INSERT INTO notes VALUES (1, 'Tea', 'green tea'), (2, 1.5, x'ff746561'), (3, 404, NULL);"
#define INTEGER_KEY "CREATE TABLE notes(id INTEGER PRIMARY KEY, title, body);" FILL
#define TEXT_KEY "CREATE TABLE notes(id TEXT PRIMARY KEY, title, body);" FILL
#define HUSH "CREATE TRIGGER hush AFTER INSERT ON notes BEGIN SELECT RAISE(IGNORE); END;"
/* What a dump and restore does to the order of sqlite_master. */
#define RESTORED                                                                                   \
    "PRAGMA writable_schema = ON;"                                                                 \
    "UPDATE sqlite_master SET rowid = rowid + 100 WHERE type = 'trigger';"                         \
    "PRAGMA writable_schema = OFF; CREATE TABLE later(a);"
/* What the schema of a vacuumed database has before the index. */
#define TABLES_FIRST                                                                               \
    "CREATE TABLE \"notes_index_rows\"(number INTEGER PRIMARY KEY, digest INTEGER);"               \
    "CREATE TABLE \"notes_index_marks\"(mark INTEGER PRIMARY KEY, last_rowid INTEGER, key1);"      \
    "CREATE TABLE \"notes_index_columns\"(position INTEGER PRIMARY KEY, role TEXT,"                \
    " affinity TEXT, name TEXT, collation TEXT, key_collation TEXT);"                              \
    "CREATE TABLE \"notes_index_config\"(name TEXT UNIQUE, value);"                                \
    "CREATE TABLE 'notes_index_tokens_data'(id INTEGER PRIMARY KEY, block BLOB);"                  \
    "CREATE TABLE 'notes_index_tokens_idx'(segid, term, pgno, PRIMARY KEY(segid, term))"           \
    " WITHOUT ROWID;"                                                                              \
    "CREATE TABLE 'notes_index_tokens_config'(k PRIMARY KEY, v) WITHOUT ROWID;"
#define WARM "SELECT * FROM notes_index('tea');"

static const struct subject {
    const char *setup, *sql;
} subjects[] = {
    {INTEGER_KEY, CREATE},
    {TEXT_KEY "BEGIN;", CREATE},
    {INTEGER_KEY TABLES_FIRST, CREATE},
    {INTEGER_KEY TABLES_FIRST CREATE "ALTER TABLE notes ADD COLUMN reconnects;", WARM},
    {INTEGER_KEY CREATE, "DROP TABLE notes_index"},
    {INTEGER_KEY CREATE "ALTER TABLE notes ADD COLUMN reconnects;",
     "SELECT id, title FROM notes_index('tea OR 1.5')"},
    {TEXT_KEY CREATE WARM, "SELECT rowid, body FROM notes_index('TEA', 'nocase') WHERE id = '2'"},
    {INTEGER_KEY CREATE WARM, "SELECT id FROM notes_index('[\"é\", \"tea\"]', 'any loose word')"},
    {TEXT_KEY CREATE RESTORED WARM "DROP TABLE later;", "SELECT id FROM notes_index(404, '')"},
    {TEXT_KEY CREATE WARM "BEGIN;", "REPLACE INTO notes VALUES (1, 5, x'ff746561'), (NULL, 1, 2)"},
    {INTEGER_KEY CREATE HUSH "INSERT INTO notes(body) VALUES ('steam');",
     "INSERT INTO notes VALUES (1, 1, 1) ON CONFLICT(id) DO UPDATE SET body = 'tea again'"},
    {INTEGER_KEY CREATE "ALTER TABLE notes RENAME body TO text;", "SELECT * FROM notes_index"},
};

/* All that a statement may change, and whether the index agrees with its table. */
static struct outcome state_of(sqlite3 *db) {
    struct outcome state = query(db, "SELECT name FROM sqlite_master UNION ALL SELECT quote(id) || "
                                     "quote(title) FROM notes UNION ALL SELECT 'end'");
    struct outcome found = query(db, "SELECT id FROM notes_index('tea') ORDER BY 1");
    if (found.code == SQLITE_OK) {
        EXPECT(db, "SELECT id FROM notes WHERE kmp_score(title, body, 'tea') ORDER BY 1",
               found.text);
        REQUIRE(strlen(state.text) + strlen(found.text) < sizeof state.text);
        memcpy(state.text + strlen(state.text), found.text, strlen(found.text) + 1);
    }
    return state;
}

static sqlite3 *open_for(const struct subject *subject) {
    sqlite3 *db = open_bare(fault.encoding);
    REQUIRE(sqlite3_load_extension(db, KMP_MODULE, NULL, NULL) == SQLITE_OK);
    CHECK(sqlite3_exec(db, subject->setup, NULL, NULL, NULL) == SQLITE_OK, "%s",
          sqlite3_errmsg(db));
    return db;
}

static int interrupt_in_turn(void *unused) {
    (void)unused;
    return ++fault.seen >= fault.first;
}

/* `failure` is SQLITE_NOMEM or SQLITE_INTERRUPT. */
static void sweep_subject(const struct subject *subject, int failure, long stride) {
    sqlite3 *db = open_for(subject);
    struct outcome before = state_of(db), right = query(db, subject->sql), after = state_of(db);
    close_database(db);
    fault.first = 0;
    do {
        /* An interrupt has nearly the same effect at neighbouring steps. */
        fault.first += failure == SQLITE_NOMEM ? stride : stride + fault.first / 50;
        fault.seen = 0;
        db = open_for(subject);
        fault.armed = failure == SQLITE_NOMEM;
        sqlite3_progress_handler(db, !fault.armed, interrupt_in_turn, NULL);
        struct outcome got = query(db, subject->sql);
        sqlite3_progress_handler(db, 0, NULL, NULL);
        fault.armed = false;
        bool is_right = got.code == right.code && !strcmp(got.text, right.text);
        /* FTS5, and SQLite around a constructor, may pass a failure on as a plain error. */
        bool has_failed =
            fault.seen >= fault.first && (got.code == failure || got.code == SQLITE_ERROR);
        CHECK_FAULT(is_right || has_failed, subject->sql, got.text);
        CHECK_FAULT(right.code != SQLITE_OK || !strstr(got.text, "no longer follows"), subject->sql,
                    got.text);
        CHECK_FAULT(sqlite3_get_autocommit(db) || query(db, "COMMIT").code == SQLITE_OK,
                    subject->sql, sqlite3_errmsg(db));
        struct outcome state = state_of(db);
        /* An interrupt may come after a statement has done its work. */
        bool is_done = is_right || failure == SQLITE_INTERRUPT;
        CHECK_FAULT((is_done && !strcmp(state.text, after.text)) ||
                        (!is_right && !strcmp(state.text, before.text)),
                    subject->sql, state.text);
        close_database(db);
        CHECK_FAULT(sqlite3_memory_used() == 0, subject->sql, "memory leaked");
        attempts++;
    } while (fault.seen >= fault.first);
}

/* FTS5 may hold an earlier statement's tokens in memory while a later one runs out of it. */
static void failing_between_two_writes(const char *setup, long stride) {
    static const char failing[] = "INSERT INTO notes VALUES (5, '', 'more tea')";
    fault = (struct fault){.encoding = "UTF-8"};
    do {
        /* Only a few of the allocations bring that about, and only on a recent host. */
        fault.first += sqlite3_libversion_number() < 3045000 ? stride : 1;
        fault.seen = 0;
        sqlite3 *db = open_for(&(struct subject){setup, failing});
        sqlite3_stmt *insert = prepare(db, failing);
        fault.armed = true;
        finish(insert);
        fault.armed = false;
        query(db, "INSERT INTO notes VALUES (6, '', 'last tea')");
        query(db, "COMMIT");
        state_of(db);
        close_database(db);
        attempts++;
    } while (fault.seen >= fault.first);
}

/* In a file, the first use after BEGIN reads the index through a second connection. */
static void failing_as_it_connects(long stride) {
    static const char search[] = "SELECT id FROM notes_index('green')";
    char path[] = "/tmp/kmp-test-XXXXXX", attach[64];
    REQUIRE(close(mkstemp(path)) == 0);
    fault = (struct fault){.encoding = "UTF-8"};
    snprintf(attach, sizeof attach, "VACUUM INTO '%s'", path);
    sqlite3 *source = open_for(&(struct subject){INTEGER_KEY CREATE, search});
    EXPECT(source, attach, "");
    close_database(source);
    snprintf(attach, sizeof attach, "ATTACH '%s' AS file; BEGIN", path);
    do {
        fault.first += stride;
        fault.seen = 0;
        sqlite3 *db = open_for(&(struct subject){attach, search});
        fault.armed = true;
        struct outcome got = query(db, search);
        fault.armed = false;
        CHECK_FAULT(got.code == SQLITE_OK ? !strcmp(got.text, "1") : !strstr(got.text, "follows"),
                    search, got.text);
        EXPECT(db, search, "1");
        close_database(db);
        CHECK_FAULT(sqlite3_memory_used() == 0, search, "memory leaked");
        attempts++;
    } while (fault.seen >= fault.first);
    REQUIRE(unlink(path) == 0);
}

int main(int argc, char **argv) {
    long stride = argc > 1 ? strtol(argv[1], NULL, 10) : 1;
    install_allocator();
    for (size_t i = 0; i < COUNT(subjects); i++) {
        fault = (struct fault){.encoding = "UTF-8"};
        sweep_subject(&subjects[i], SQLITE_INTERRUPT, stride);
        sweep_subject(&subjects[i], SQLITE_NOMEM, stride);
        fault = (struct fault){.encoding = "UTF-16", .persistent = true};
        sweep_subject(&subjects[i], SQLITE_NOMEM, stride);
    }
    failing_between_two_writes(
        INTEGER_KEY CREATE "BEGIN; INSERT INTO notes VALUES (4, '', 'first tea')", stride);
    failing_between_two_writes(TEXT_KEY "BEGIN;" CREATE, stride);
    failing_as_it_connects(stride);
    printf("%ld attempts on SQLite %s\n", attempts, sqlite3_libversion());
    return 0;
}
