#include "format.h"

#include "entries.h"
#include "fields.h"
#include "lag.h"
#include "template.h"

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
#define OTHER_TABLES                                                                               \
    "CREATE TABLE $schema.$index_marks(mark INTEGER PRIMARY KEY, last_rowid INTEGER,"              \
    " {keys|, |key$n});"                                                                           \
    "CREATE TABLE $schema.$index_columns(position INTEGER PRIMARY KEY, role TEXT, affinity TEXT,"  \
    " name TEXT, collation TEXT, key_collation TEXT);"                                             \
    "CREATE TABLE $schema.$index_config(name TEXT UNIQUE, value)"
static const char rowid_tables[] = CREATE_ROWS ");" OTHER_TABLES;
static const char keyed_tables[] =
    CREATE_ROWS ", seen_at INTEGER, {keys|, |key$n COLLATE $key_collation},"
                " UNIQUE({keys|, |key$n}));" OTHER_TABLES;

bool format_is_unbuilt(Call *call) {
    static const char has_tables[] =
        "SELECT count(*) = 7 AND min(type = 'table' AND rootpage"
        " AND name <> ?1 || '_tokens' COLLATE NOCASE) FROM $schema.sqlite_master WHERE name"
        " COLLATE NOCASE IN (?1 || '_rows', ?1 || '_marks', ?1 || '_columns', ?1 || '_config',"
        " ?1 || '_tokens', ?1 || '_tokens_data', ?1 || '_tokens_idx', ?1 || '_tokens_config')";
    /* Tables with rows might be someone's own, and would be dropped with the index. */
    static const char have_rows[] =
        "SELECT coalesce((SELECT 1 FROM $schema.$index_rows), (SELECT 1 FROM $schema.$index_marks),"
        " (SELECT 1 FROM $schema.$index_columns), (SELECT 1 FROM $schema.$index_config),"
        " (SELECT 1 FROM $schema.$index_tokens_data), (SELECT 1 FROM $schema.$index_tokens_idx),"
        " (SELECT 1 FROM $schema.$index_tokens_config))";
    Statement *found = statement_take(call, has_tables);
    bind_text(call, found, slice_of_string(called_index(call)->name));
    return statement_finish(call, found, 0) && !run_statement(call, have_rows, 0);
}

void format_create(Call *call) {
    run_script(call, has_rowid_key(&called_index(call)->fields) ? rowid_tables : keyed_tables);
    fields_store(call);
    for (size_t i = 0; i < TRIGGER_COUNT; i++) {
        run_script(call, triggers[i].creation);
    }
    /* The tokens must follow the triggers in sqlite_master; schema_check.c says why. */
    run_script(call, "CREATE VIRTUAL TABLE $schema.$index_tokens USING fts5({texts|, |text$n},"
                     " content='', tokenize=kmp, detail=none, columnsize=0)");
    /*
     * SQLite tells a new virtual table of a rollback only once that has seen a savepoint, and FTS5
     * would write out its tokens at the commit, even if the CREATE had been undone. An INSERT of
     * several rows opens a savepoint, so this must come before the tokens.
     */
    run_script(call, "INSERT INTO $schema.$index_config VALUES ('format', 2), ('compared', NULL)");
    if (compare_table(call, true)) {
        flush_tokens(call);
    }
}

/* FTS5 drops its own three tables with the tokens, but an unbuilt index has only those. */
void format_drop(Call *call) {
#define DROP(kind, suffix) "DROP " #kind " IF EXISTS $schema.$index_" #suffix ";"
    run_script(call, DROP(TRIGGER, before_insert) DROP(TRIGGER, before_update));
    run_script(call, DROP(TRIGGER, after_insert) DROP(TRIGGER, after_update));
    run_script(call, DROP(TRIGGER, after_delete) DROP(TABLE, tokens) DROP(TABLE, tokens_data));
    run_script(call, DROP(TABLE, tokens_idx) DROP(TABLE, tokens_config) DROP(TABLE, rows));
    run_script(call, DROP(TABLE, marks) DROP(TABLE, columns) DROP(TABLE, config));
#undef DROP
}

int is_private_suffix(const char *suffix) {
    static const char *const suffixes[] = {"", "rows", "marks", "columns", "config"};
    return place_of_word(suffix, suffixes, COUNT_OF(suffixes)) > 0;
}
