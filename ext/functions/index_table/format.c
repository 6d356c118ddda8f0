#include "format.h"

#include "fields.h"
#include "lag.h"
#include "statements.h"

/*
 * The triggers only report to the index, which is innocuous. So they work where no trigger may
 * write to FTS5 or to a private table, and no conflict policy of the user's reaches our own SQL.
 * None has a WHEN: if a user's BEFORE trigger rewrites the row, old.* no longer says what is
 * indexed.
 */
#define REPORT_KEY(event)                                                                          \
    "INSERT INTO $index(kmp_event, {key_columns|, |$name}) VALUES ('" event                        \
    "', {key_columns|, |new.$name});"
#define REPORT_ROW "INSERT INTO $index(kmp_event, {columns|, |$name})"
#define TRIGGER(text)                                                                              \
    { "CREATE TRIGGER $schema." text, "CREATE TRIGGER " text }

static const struct {
    const char *creation, *stored;
} triggers[TRIGGER_COUNT] = {
    TRIGGER("$index_before_insert BEFORE INSERT ON $table BEGIN " REPORT_KEY("inserting") " END"),
    TRIGGER("$index_before_update BEFORE UPDATE$of_columns ON $table BEGIN " //
            REPORT_KEY("updating") " END"),
    TRIGGER("$index_after_insert AFTER INSERT ON $table BEGIN " REPORT_KEY("inserted") " END"),
    TRIGGER("$index_after_update AFTER UPDATE$of_columns ON $table BEGIN " REPORT_ROW
            " SELECT 'deleted', {columns|, |old.$name}"
            " WHERE {key_columns| OR |old.$name IS NOT new.$name COLLATE BINARY}; " REPORT_ROW
            " VALUES ('updated', {key_columns|, |new.$name}{other_columns||, old.$name}); END"),
    TRIGGER("$index_after_delete AFTER DELETE ON $table BEGIN " REPORT_ROW
            " VALUES ('deleted', {columns|, |old.$name}); END"),
};

const char *stored_trigger(size_t trigger) {
    return triggers[trigger].stored;
}

#define CREATE_ROWS "CREATE TABLE $schema.$index_rows(number INTEGER PRIMARY KEY, digest INTEGER"

void format_create(Call *call) {
    static const char keyed_rows[] =
        CREATE_ROWS ", seen_at INTEGER,"
                    " {keys|, |key$n COLLATE $key_collation}, UNIQUE({keys|, |key$n}))";
    run_script(call, has_rowid_key(&called_index(call)->fields) ? CREATE_ROWS ")" : keyed_rows);
    run_script(call, "CREATE TABLE $schema.$index_marks(mark INTEGER PRIMARY KEY, last_rowid"
                     " INTEGER, {keys|, |key$n});"
                     "CREATE TABLE $schema.$index_columns(position INTEGER PRIMARY KEY, role TEXT,"
                     " affinity TEXT, name TEXT, collation TEXT, key_collation TEXT);"
                     "CREATE TABLE $schema.$index_config(name TEXT UNIQUE, value)");
    fields_store(call);
    for (size_t i = 0; i < TRIGGER_COUNT; i++) {
        run_script(call, triggers[i].creation);
    }
    /* This must follow the triggers in sqlite_master; schema_check.c says why. */
    run_script(call, "CREATE VIRTUAL TABLE $schema.$index_tokens USING fts5({texts|, |text$n},"
                     " content='', tokenize=kmp, detail=none, columnsize=0)");
    /*
     * SQLite tells a new virtual table of a rollback only once that has seen a savepoint, and FTS5
     * would write out its tokens at the commit, even if the CREATE had been undone. An INSERT of
     * several rows opens a savepoint, so this must come before the tokens.
     */
    run_script(call, "INSERT INTO $schema.$index_config VALUES ('format', 2), ('compared', NULL)");
    index_whole_table(call);
}

void format_drop(Call *call) {
    run_script(call, "DROP TRIGGER IF EXISTS $schema.$index_before_insert;"
                     "DROP TRIGGER IF EXISTS $schema.$index_before_update;"
                     "DROP TRIGGER IF EXISTS $schema.$index_after_insert;"
                     "DROP TRIGGER IF EXISTS $schema.$index_after_update;"
                     "DROP TRIGGER IF EXISTS $schema.$index_after_delete;"
                     "DROP TABLE IF EXISTS $schema.$index_tokens;"
                     "DROP TABLE IF EXISTS $schema.$index_rows;"
                     "DROP TABLE IF EXISTS $schema.$index_marks;"
                     "DROP TABLE IF EXISTS $schema.$index_columns;"
                     "DROP TABLE IF EXISTS $schema.$index_config");
}

int is_private_suffix(const char *suffix) {
    static const char *const suffixes[] = {"rows", "marks", "columns", "config"};
    bool is_private = false;
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        is_private |= sqlite3_stricmp(suffix, suffixes[i]) == 0;
    }
    return is_private;
}
