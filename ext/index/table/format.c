#include "format.h"

#include "entries.h"
#include "fields.h"
#include "lag.h"
#include "schema_row.h"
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
#define TOKENS                                                                                     \
    "$index_tokens USING fts5({texts|, |text$n}, content='', tokenize=kmp, detail=none,"           \
    " columnsize=0)"
#define DROP_TRIGGERS                                                                              \
    "DROP TRIGGER IF EXISTS $schema.$index_before_insert;"                                         \
    "DROP TRIGGER IF EXISTS $schema.$index_before_update;"                                         \
    "DROP TRIGGER IF EXISTS $schema.$index_after_insert;"                                          \
    "DROP TRIGGER IF EXISTS $schema.$index_after_update;"                                          \
    "DROP TRIGGER IF EXISTS $schema.$index_after_delete;"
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

/*
 * VACUUM moves virtual tables behind ordinary ones. So a script of the schema, as from `.schema`,
 * creates our four private tables and FTS5's three before it comes to the index. But tables of
 * those names might be someone's own. So each must be empty, have no trigger or index, and be
 * declared as in `tables` or by FTS5, but for spacing. The name of the tokens must be free.
 */
static bool tables_came_first(Call *call, const char *tables) {
    static const char are_ours[] =
        "SELECT count(*) = 7 AND min(rootpage AND instr(replace(replace(?2 ||"
        " '(id INTEGER PRIMARY KEY, block BLOB) (k PRIMARY KEY, v) WITHOUT ROWID (segid, term,"
        " pgno, PRIMARY KEY(segid, term)) WITHOUT ROWID', char(10), ''), ' ', ''), replace(replace("
        "replace(substr(sql, length('CREATE TABLE ')), quote(name), ''), char(10), ''), ' ', '')))"
        " FROM (SELECT * FROM $schema.sqlite_master"
        " UNION SELECT * FROM temp.sqlite_master WHERE type = 'trigger')"
        " WHERE name = ?1 || '_tokens' COLLATE NOCASE OR sql NOT NULL AND tbl_name COLLATE NOCASE"
        " IN (?1 || '_rows', ?1 || '_marks', ?1 || '_columns', ?1 || '_config',"
        " ?1 || '_tokens_data', ?1 || '_tokens_idx', ?1 || '_tokens_config')";
    static const char have_rows[] =
        "SELECT 1 FROM $schema.$index_rows UNION SELECT 1 FROM $schema.$index_marks UNION"
        " SELECT 1 FROM $schema.$index_columns UNION SELECT 1 FROM $schema.$index_config UNION"
        " SELECT 1 FROM $schema.$index_tokens_data UNION SELECT 1 FROM $schema.$index_tokens_idx"
        " UNION SELECT 1 FROM $schema.$index_tokens_config";
    char *script = template_expand(call, tables);
    Statement *found = statement_take(call, are_ours);
    bind_text(call, found, slice_of_string(called_index(call)->name));
    bind_text(call, found, slice_of_string(script ? script : ""));
    bool came_first = statement_finish(call, found, 0) && !run_statement(call, have_rows, 0);
    memory_free(script);
    return came_first;
}

/*
 * FTS5 will not create a table over those, and SQLite drops none during a CREATE. So they are given
 * the records of an empty FTS5 table. The first write then takes in any rows that the table has.
 */
static void adopt_tokens(Call *call) {
    IndexTable *index = called_index(call);
    index->needs_marks = true; /* so index_sync reads the schema, as insert_schema_row asks */
    run_script(call, "INSERT INTO $schema.$index_tokens_data VALUES (1, x''), (10, zeroblob(7));"
                     "INSERT INTO $schema.$index_tokens_config VALUES ('version', 4)");
    mark_every_row(call);
    char *sql = template_expand(call, "CREATE VIRTUAL TABLE " TOKENS);
    char *name = sqlite3_mprintf("%s_tokens", index->name);
    if (sql && call_survives(call, name ? STATUS_OK : STATUS_OUT_OF_MEMORY)) {
        sqlite_survives(call, insert_schema_row(index->connection, index->schema, name, sql));
    }
    memory_free(name);
    memory_free(sql);
}

void format_create(Call *call) {
    const char *tables = has_rowid_key(&called_index(call)->fields) ? rowid_tables : keyed_tables;
    bool has_tables = tables_came_first(call, tables);
    run_script(call, has_tables ? DROP_TRIGGERS : tables);
    fields_store(call);
    for (size_t i = 0; i < TRIGGER_COUNT; i++) {
        run_script(call, triggers[i].creation);
    }
    /* The tokens must follow the triggers in sqlite_master; schema_check.c says why. */
    run_script(call, has_tables ? "" : "CREATE VIRTUAL TABLE $schema." TOKENS);
    /*
     * SQLite tells a new virtual table of a rollback only once that has seen a savepoint, and FTS5
     * would write out its tokens at the commit, even if the CREATE had been undone. An INSERT of
     * several rows opens a savepoint, so this must come before the tokens.
     */
    run_script(call, "INSERT INTO $schema.$index_config VALUES ('format', 2), ('compared', NULL)");
    if (has_tables) {
        adopt_tokens(call);
    } else if (compare_table(call, true)) {
        flush_tokens(call);
    }
}

void format_drop(Call *call) {
    run_script(call, DROP_TRIGGERS "DROP TABLE IF EXISTS $schema.$index_tokens;"
                                   "DROP TABLE IF EXISTS $schema.$index_rows;"
                                   "DROP TABLE IF EXISTS $schema.$index_marks;"
                                   "DROP TABLE IF EXISTS $schema.$index_columns;"
                                   "DROP TABLE IF EXISTS $schema.$index_config");
}

int is_private_suffix(const char *suffix) {
    static const char *const suffixes[] = {"", "rows", "marks", "columns", "config"};
    return place_of_word(suffix, suffixes, COUNT_OF(suffixes)) > 0;
}
