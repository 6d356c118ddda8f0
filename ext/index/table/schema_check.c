#include "schema_check.h"

#include "fields.h"
#include "format.h"
#include "statements.h"
#include "template.h"

/* Whether the index's arguments fit the table at all, and if so, the fields that they give. */
static bool try_fields_of_table(Call *call, Fields *fields) {
    if (call->code != SQLITE_OK) {
        return false;
    }
    fields_of_table(call, fields);
    bool fits = call->code == SQLITE_OK;
    forget_refusal(call);
    return fits;
}

/*
 * A tool may drop our triggers, write to the table, and create them again just as they were. The
 * index has then missed those writes, though all its parts are there. What gives this away is the
 * order of the rows of sqlite_master: we create the triggers before the table of tokens, and one
 * that is created again lands after it. VACUUM and backups keep that order. A dump and restore does
 * not, so a trigger out of place is only a suspicion, which lag.c settles.
 *
 * The parameters are the texts of the five triggers, and the index's name.
 */
static const char triggers_sql[] =
    "SELECT sum(is_ours OR name IN (?6 || '_tokens', ?6 || '_rows', ?6 || '_marks')),"
    " max(is_ours * place) < max((name = ?6 || '_tokens') * place),"
    " sum(type = 'trigger' AND NOT is_ours),"
    " max(name = 'sqlite_stat1'),"
    " sum(place * length(sql)) & 0x3FFFFFFF"
    " FROM (SELECT rowid AS place, type, name, sql,"
    " type = 'trigger' AND sql IN (?1, ?2, ?3, ?4, ?5) AS is_ours FROM $schema.sqlite_master)";
enum { OWN_PART_COUNT, TRIGGERS_COME_FIRST, OTHER_TRIGGER_COUNT, HAS_STATISTICS, SCHEMA_CHECKSUM };

static void read_triggers(Call *call, SchemaCheck *check) {
    enum { TABLE_COUNT = 3 }; /* those named above; the index read its others as it connected */
    char *texts[TRIGGER_COUNT];
    Statement *found = statement_take(call, triggers_sql);
    for (size_t i = 0; i < TRIGGER_COUNT; i++) {
        if ((texts[i] = template_expand(call, stored_trigger(i)))) {
            bind_text(call, found, slice_of_string(texts[i]));
        }
    }
    bind_text(call, found, slice_of_string(called_index(call)->name));
    if (statement_step(call, found)) {
        check->follows =
            sqlite3_column_int(found->prepared, OWN_PART_COUNT) == TRIGGER_COUNT + TABLE_COUNT;
        check->has_first_triggers = sqlite3_column_int(found->prepared, TRIGGERS_COME_FIRST);
        check->has_other_triggers = sqlite3_column_int(found->prepared, OTHER_TRIGGER_COUNT);
        check->has_statistics = sqlite3_column_int(found->prepared, HAS_STATISTICS);
        check->schema_checksum = sqlite3_column_int64(found->prepared, SCHEMA_CHECKSUM);
    }
    statement_release(found);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        memory_free(texts[i]);
    }
}

/*
 * Every change of schema raises its version, so the last check holds while the version does. One
 * number can stand for two schemas if a change is rolled back and another made. But SQLite connects
 * the virtual table afresh after such a rollback, and the last check goes with the old one.
 */
void check_schema(Call *call) {
    IndexTable *index = called_index(call);
    int64_t version = run_statement(call, "PRAGMA $schema.schema_version", INT64_MIN);
    if (index->check.is_known && index->check.schema_version == version) {
        return;
    }
    SchemaCheck check = {.schema_version = version};
    Fields fields = {0};
    bool fits = try_fields_of_table(call, &fields) && fields_equal(&fields, &index->fields);
    check.follows = fits && index->is_unbuilt;
    if (fits && index->is_intact) {
        read_triggers(call, &check);
    }
    fields_clear(&fields);
    check.is_known = call->code == SQLITE_OK && version != INT64_MIN;
    index->check = check;
}

static void append_index_name(Output *output, const IndexTable *index) {
    if (sqlite3_stricmp(index->schema, "main") != 0) {
        append_name(output, index->schema);
        append_sql(output, ".");
    }
    append_name(output, index->name);
}

/*
 * After a table or column is renamed, the repair must give its new name, and the index's arguments
 * still have the old. But ALTER TABLE writes new names into our triggers. If `body` is now `text`:
 *
 *   CREATE TRIGGER "ix_after_delete" AFTER DELETE ON "notes" BEGIN
 *   INSERT INTO "ix"(kmp_event, "id", "body") VALUES ('deleted', old."id", old."text"); END
 *
 * So the table is the second quoted name, and its columns come after three names and the index's
 * own columns. Returns nothing if the trigger has no such name.
 */
static Slice renamed_argument(const IndexTable *index, const char *trigger, size_t argument) {
    const Fields *fields = &index->fields;
    size_t columns = 0, field = fields->key_count + argument - 1;
    for (size_t i = 0; i < field_count(fields); i++) {
        columns += !fields->items[i].is_repeat;
    }
    if (argument == 0 || field >= field_count(fields)) {
        return quoted_name_at(trigger, argument == 0 ? 1 : SIZE_MAX);
    }
    return quoted_name_at(
        trigger, 3 + columns + (size_t)(fields->items[field].column - FIRST_VISIBLE_COLUMN));
}

/* The index's name, `reason`, and the statements that create it anew; for memory_free. */
RARELY_CALLED static char *describe_repair(Call *call, const char *reason) {
    const IndexTable *index = called_index(call);
    Fields fields = {0};
    bool names_fit = try_fields_of_table(call, &fields);
    fields_clear(&fields);
    Statement *found = statement_take(call, "SELECT sql FROM $schema.sqlite_master"
                                            " WHERE name = ? || '_after_delete'");
    bind_text(call, found, slice_of_string(index->name));
    const char *trigger =
        !names_fit && statement_step(call, found) ? column_string(call, found, 0) : "";

    Output message = output_create(call->connection);
    append_sql(&message, index->name);
    append_sql(&message, reason);
    append_sql(&message, ", run: DROP TABLE ");
    append_index_name(&message, index);
    append_sql(&message, "; CREATE VIRTUAL TABLE ");
    append_index_name(&message, index);
    for (size_t i = 0; i < index->argument_count; i++) {
        append_sql(&message, i == 0 ? " USING kmp(" : ", ");
        Slice renamed = renamed_argument(index, trigger, i);
        if (renamed.size > 0) {
            output_append(&message, renamed);
        } else {
            append_name(&message, index->arguments[i]);
        }
    }
    append_sql(&message, ");");
    statement_release(found);
    return output_string(call, &message);
}

void refuse_with_repair(Call *call) {
    char *text = describe_repair(call, ": the index no longer follows its table, which has been "
                                       "changed or rebuilt; to repair it");
    if (text) {
        memory_free(call->table->zErrMsg);
        call->table->zErrMsg = text;
        call->code = SQLITE_ERROR;
    }
}

void log_if_unbuilt(Call *call) {
    static const char reason[] = ": not built, so searches scan; to build it";
    char *text = called_index(call)->is_unbuilt ? describe_repair(call, reason) : NULL;
    if (text) {
        sqlite3_log(SQLITE_WARNING, "%s", text);
    }
    memory_free(text);
}
