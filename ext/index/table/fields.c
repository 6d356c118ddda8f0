#include "fields.h"

#include "statements.h"

/* Both lists are stored words of format 2. */
static const char *const role_names[] = {"rowid", "key", "key without rowid", "text",
                                         "generated text"};
static const char *const affinity_names[] = {"BLOB", "TEXT", "NUMERIC", "INTEGER", "REAL"};

unsigned place_of_word(const char *word, const char *const *list, unsigned count) {
    while (--count > 0 && sqlite3_stricmp(word, list[count]) != 0) {
    }
    return count;
}

static void add_field(Call *call, Fields *fields, FieldRole role, const char *affinity,
                      const char *name, const char *collation, const char *key_collation) {
    bool is_key = role < FIELD_TEXT;
    size_t count = field_count(fields);
    if (is_key ? count >= MAX_KEY_PARTS : fields->text_count >= MAX_TEXTS) {
        call_refuse(call, "an index takes at most %d columns, and a primary key of at most %d",
                    MAX_TEXTS, MAX_KEY_PARTS);
        return;
    }
    Field *items = memory_resize(fields->items, (count + 1) * sizeof *items);
    if (!items) {
        call_survives(call, STATUS_OUT_OF_MEMORY);
        return;
    }
    unsigned place = place_of_word(affinity, affinity_names, COUNT_OF(affinity_names));
    Field field = {
        .role = role,
        .affinity = affinity_names[place],
        .is_numeric = place > 1,
        .name = sqlite3_mprintf("%s", name),
        .collation = sqlite3_mprintf("%s", collation),
        .key_collation = sqlite3_mprintf("%s", key_collation),
        .column = FIRST_VISIBLE_COLUMN,
    };
    for (size_t i = 0; i < count && !field.is_repeat; i++) {
        field.is_repeat = sqlite3_stricmp(items[i].name, name) == 0;
        field.column = field.is_repeat ? items[i].column : field.column + !items[i].is_repeat;
    }
    items[count] = field;
    fields->items = items;
    fields->has_generated_text |= role == FIELD_GENERATED_TEXT;
    *(is_key ? &fields->key_count : &fields->text_count) += 1;
    bool is_whole = field.name && field.collation && field.key_collation;
    call_survives(call, is_whole ? STATUS_OK : STATUS_OUT_OF_MEMORY);
}

/*
 * The schema is read by PRAGMA statements, and not through the pragma_ tables. Those lock `main`,
 * and pragma_table_list every attached file, which would keep a transaction from writing there.
 */
enum { COLUMN_NAME_PLACE = 1, COLUMN_TYPE_PLACE, COLUMN_PK_PLACE = 5, COLUMN_HIDDEN_PLACE };
enum { INDEX_NAME_PLACE = 1, INDEX_ORIGIN_PLACE = 3, TABLE_STRICT_PLACE = 5 };
enum { PART_CID_PLACE = 1, PART_NAME_PLACE, PART_COLLATION_PLACE = 4, PART_KEY_PLACE };

/* Steps to the row that has `word` at `place`, in any case. Returns whether there is one. */
static bool step_to(Call *call, Statement *rows, int place, const char *word) {
    while (statement_step(call, rows)) {
        if (sqlite3_stricmp(column_string(call, rows, place), word) == 0) {
            return true;
        }
    }
    return false;
}

static bool pragma_has(Call *call, const char *sql_template, int place, const char *word) {
    Statement *rows = statement_take(call, sql_template);
    bool has = step_to(call, rows, place, word);
    statement_release(rows);
    return has;
}

/* SQLite's rules, in their order. ANY converts nothing, but only in a STRICT table. */
static const char *affinity_of(Call *call, const char *type) {
    static const char sql[] =
        "SELECT CASE WHEN instr(kind, 'INT') THEN 'INTEGER'"
        " WHEN instr(kind, 'CHAR') OR instr(kind, 'CLOB') OR instr(kind, 'TEXT') THEN 'TEXT'"
        " WHEN instr(kind, 'BLOB') OR kind = '' OR (kind = 'ANY' AND ?2) THEN 'BLOB'"
        " WHEN instr(kind, 'REAL') OR instr(kind, 'FLOA') OR instr(kind, 'DOUB') THEN 'REAL'"
        " ELSE 'NUMERIC' END FROM" /* older hosts take these two words for a part of the type: */
        " (SELECT trim(replace(upper(?1), 'GENERATED ALWAYS', '')) AS kind)";
    static const char tables[] = "PRAGMA $schema.table_list($table)";
    Statement *rule = statement_take(call, sql);
    bind_text(call, rule, slice_of_string(type));
    bind_integer(call, rule,
                 !sqlite3_strnicmp(type, "ANY", 3) &&
                     pragma_has(call, tables, TABLE_STRICT_PLACE, "1"));
    const char *affinity = statement_step(call, rule) ? column_string(call, rule, 0) : "";
    affinity = affinity_names[place_of_word(affinity, affinity_names, COUNT_OF(affinity_names))];
    statement_release(rule);
    return affinity;
}

static const char columns_sql[] = "PRAGMA $schema.table_xinfo($table)";

static void add_column(Call *call, Fields *fields, FieldRole role, const char *name,
                       const char *key_collation) {
    static const char *const reserved[] = {"", "score", "kmp_pattern", "kmp_options", "kmp_event"};
    const IndexTable *index = called_index(call);
    const char *collation = NULL;
    Statement *column = statement_take(call, columns_sql);
    if (step_to(call, column, COLUMN_NAME_PLACE, name)) {
        name = column_string(call, column, COLUMN_NAME_PLACE);
        role =
            sqlite3_column_int(column->prepared, COLUMN_HIDDEN_PLACE) ? FIELD_GENERATED_TEXT : role;
        const char *affinity = affinity_of(call, column_string(call, column, COLUMN_TYPE_PLACE));
        if (place_of_word(name, reserved, COUNT_OF(reserved))) {
            call_refuse(call,
                        "the index needs the name %s for a column of its own; rename that of %s",
                        name, index->table);
        } else if (call->code == SQLITE_OK &&
                   sqlite_survives(call, sqlite3_table_column_metadata(
                                             index->db, index->schema, index->table, name, NULL,
                                             &collation, NULL, NULL, NULL))) {
            add_field(call, fields, role, affinity, name, collation, key_collation);
        }
    } else if (call->code == SQLITE_OK) {
        call_refuse(call, "%s has no column named '%s'", index->table, name);
    }
    statement_release(column);
}

/* An index ends in the rowid if the table has one. That is of use only if no column hides it. */
static void add_indexed_key(Call *call, Fields *fields, const char *key_index) {
    Statement *part = take_pragma(call, "index_xinfo", key_index);
    bool has_rowid = step_to(call, part, PART_CID_PLACE, "-1") &&
                     !pragma_has(call, columns_sql, COLUMN_NAME_PLACE, "_rowid_");
    statement_release(part);
    for (part = take_pragma(call, "index_xinfo", key_index);
         step_to(call, part, PART_KEY_PLACE, "1");) {
        add_column(call, fields, has_rowid ? FIELD_KEY : FIELD_KEY_WITHOUT_ROWID,
                   column_string(call, part, PART_NAME_PLACE),
                   column_string(call, part, PART_COLLATION_PLACE));
    }
    statement_release(part);
}

/* A key is the rowid only if it has no index: INTEGER PRIMARY KEY DESC has one. */
static void add_key(Call *call, Fields *fields) {
    Statement *index = statement_take(call, "PRAGMA $schema.index_list($table)");
    Statement *column = statement_take(call, columns_sql);
    if (step_to(call, index, INDEX_ORIGIN_PLACE, "pk")) {
        add_indexed_key(call, fields, column_string(call, index, INDEX_NAME_PLACE));
    } else if (step_to(call, column, COLUMN_PK_PLACE, "1")) {
        add_column(call, fields, FIELD_ROWID, column_string(call, column, COLUMN_NAME_PLACE),
                   "BINARY");
    }
    statement_release(column);
    statement_release(index);
}

bool stored_fields_run_nothing(Call *call) {
    return !pragma_has(call, "PRAGMA $schema.table_xinfo($index_config)", COLUMN_HIDDEN_PLACE,
                       "2") &&
           !pragma_has(call, "PRAGMA $schema.table_xinfo($index_columns)", COLUMN_HIDDEN_PLACE,
                       "2");
}

RARELY_CALLED void fields_of_table(Call *call, Fields *fields) {
    const IndexTable *index = called_index(call);
    Statement *ordinary = statement_take(call, "SELECT rootpage > 0 FROM $schema.sqlite_master"
                                               " WHERE type = 'table' AND name = ? COLLATE NOCASE");
    bind_text(call, ordinary, slice_of_string(index->table));
    if (!statement_finish(call, ordinary, 0) && call->code == SQLITE_OK) {
        call_refuse(call,
                    "%s has no ordinary table named '%s'; an index must be in the same "
                    "database as its table",
                    index->schema, index->table);
    }
    add_key(call, fields);
    if (fields->key_count == 0 && call->code == SQLITE_OK) {
        call_refuse(call,
                    "%s has no primary key, so VACUUM may renumber its rows; give it one, "
                    "such as id INTEGER PRIMARY KEY",
                    index->table);
    }
    for (size_t i = 1; i < index->argument_count; i++) {
        add_column(call, fields, FIELD_TEXT, index->arguments[i], "");
    }
}

void fields_store(Call *call) {
    const Fields *fields = &called_index(call)->fields;
    for (size_t i = 0; i < field_count(fields); i++) {
        const Field *field = &fields->items[i];
        const char *words[] = {role_names[field->role], field->affinity, field->name,
                               field->collation, field->key_collation};
        Statement *insert =
            statement_take(call, "INSERT INTO $schema.$index_columns VALUES (NULL, ?, ?, ?, ?, ?)");
        for (size_t word = 0; word < COUNT_OF(words); word++) {
            bind_text(call, insert, slice_of_string(words[word]));
        }
        statement_finish(call, insert, 0);
    }
}

void fields_load(Call *call) {
    Statement *row = statement_take(call, "SELECT role, affinity, name, collation, key_collation"
                                          " FROM $schema.$index_columns ORDER BY position");
    while (statement_step(call, row)) {
        FieldRole role =
            (FieldRole)place_of_word(column_string(call, row, 0), role_names, COUNT_OF(role_names));
        add_field(call, &called_index(call)->fields, role, column_string(call, row, 1),
                  column_string(call, row, 2), column_string(call, row, 3),
                  column_string(call, row, 4));
    }
    statement_release(row);
}

bool fields_equal(const Fields *a, const Fields *b) {
    bool are_equal = field_count(a) == field_count(b);
    for (size_t i = 0; are_equal && i < field_count(a); i++) {
        const Field *one = &a->items[i], *other = &b->items[i];
        are_equal = one->role == other->role && one->affinity == other->affinity &&
                    sqlite3_stricmp(one->name, other->name) == 0 &&
                    sqlite3_stricmp(one->collation, other->collation) == 0 &&
                    sqlite3_stricmp(one->key_collation, other->key_collation) == 0;
    }
    return are_equal;
}

void fields_clear(Fields *fields) {
    for (size_t i = 0; i < field_count(fields); i++) {
        memory_free(fields->items[i].name);
        memory_free(fields->items[i].collation);
        memory_free(fields->items[i].key_collation);
    }
    memory_free(fields->items);
    *fields = (Fields){0};
}
