/* The virtual table against the scan, through writes and searches that the input spells out. */
#include "targets.h"

#include "../oracle/database.h"

static const char *const tables[] = {
    "CREATE TABLE notes(id INTEGER PRIMARY KEY, title UNIQUE, body)",
    "CREATE TABLE notes(id TEXT PRIMARY KEY, title UNIQUE, body)",
    "CREATE TABLE notes(id COLLATE NOCASE PRIMARY KEY, title, body) WITHOUT ROWID",
    "CREATE TABLE notes(id, title, body, PRIMARY KEY(title, id))",
};

static const char *const triggers[] = {
    "CREATE TRIGGER a AFTER INSERT ON notes WHEN length(new.body) % 3 BEGIN"
    " SELECT RAISE(IGNORE); END",
    "CREATE TRIGGER b AFTER UPDATE ON notes BEGIN"
    " UPDATE notes SET body = substr(body, 2) WHERE id IS new.id; END",
    "CREATE TRIGGER c BEFORE INSERT ON notes WHEN length(new.title) % 2 BEGIN"
    " DELETE FROM notes WHERE id = (SELECT max(id) FROM notes); END",
    "CREATE TRIGGER d AFTER DELETE ON notes WHEN length(old.body) % 2 BEGIN"
    " INSERT OR IGNORE INTO notes(title, body) VALUES (old.body, old.title); END",
};

#define DIFFERENCE(ours, scan)                                                                     \
    "SELECT 1 WHERE EXISTS (" scan " EXCEPT " ours ") OR (SELECT count(*) FROM (" ours "))"        \
    " <> (SELECT count(*) FROM (" scan "))"
#define AS_TYPED(typed)                                                                            \
    DIFFERENCE("SELECT id, title, body, score FROM notes_index(" typed ")",                        \
               "SELECT id, title, body, kmp_score(title, body, " typed                             \
               ") AS s FROM notes WHERE s")
#define AS_PATTERN(arguments)                                                                      \
    DIFFERENCE("SELECT id, title, body FROM notes_index(" arguments ")",                           \
               "SELECT id, title, body FROM notes WHERE kmp_find(title, " arguments ")"            \
               " OR kmp_find(body, " arguments ")")

/* A step that gives a row has found a difference. */
static const char *const steps[] = {
    "INSERT OR IGNORE INTO notes(title, body) VALUES (:a, :b)",
    "REPLACE INTO notes VALUES (:key, :a, :b)",
    "UPDATE OR REPLACE notes SET body = :b, title = :a WHERE id = :key",
    "UPDATE OR REPLACE notes SET id = :key WHERE id = :key + 1",
    "DELETE FROM notes WHERE id = :key",
    "SAVEPOINT s",
    "ROLLBACK TO s",
    AS_TYPED(":a"),
    AS_TYPED("(SELECT substr(max(body), :key, 9) FROM notes)"),
    AS_PATTERN(":a, 'nocase nopunct'"),
    AS_PATTERN("(SELECT substr(min(body), :key, 6) FROM notes), ''"),
};

static struct value take_value(struct value *input) {
    unsigned head = take_byte(input);
    size_t size = head % 32 < input->size ? head % 32 : input->size;
    struct value value = view(input->bytes, size, head & 32);
    *input = view(input->bytes + size, input->size - size, false);
    return value;
}

void fuzz_table(struct subject subject, unsigned settings, struct value input) {
    execute(subject.db, tables[settings % COUNT_OF(tables)]);
    execute(subject.db, "CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body)");
    for (size_t i = 0; i < COUNT_OF(triggers); i++) {
        execute(subject.db, settings >> (2 + i) & 1 ? triggers[i] : "");
    }
    execute(subject.db, "SAVEPOINT s");
    while (input.size > 0) {
        const char *sql = steps[take_byte(&input) % COUNT_OF(steps)];
        sqlite3_stmt *step = statement_for(subject.db, sql);
        bind_number(step, ":key", take_byte(&input) % 6);
        bind_value(step, ":a", take_value(&input));
        bind_value(step, ":b", take_value(&input));
        int code = sqlite3_step(step);
        if (code != SQLITE_DONE && code != SQLITE_CONSTRAINT) {
            fail(NULL, "%s\n  %s", sql,
                 code == SQLITE_ROW ? "differs from the scan" : sqlite3_errmsg(subject.db));
        }
    }
}
