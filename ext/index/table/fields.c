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

/* Takes a statement whose first two parameters are the table and its schema. */
static Statement *take_about_table(Call *call, const char *sql_template) {
    const IndexTable *index = called_index(call);
    Statement *statement = statement_take(call, sql_template);
    bind_text(call, statement, slice_of_string(index->table));
    bind_text(call, statement, slice_of_string(index->schema));
    return statement;
}

/* In a STRICT table, ANY converts nothing; elsewhere it is numeric like any unknown type. */
static bool is_strict(Call *call) {
    enum { FIRST_WITH_STRICT = 3037000 };
    static const char strict[] = "SELECT strict FROM pragma_table_list(?1) WHERE schema = ?2";
    return sqlite3_libversion_number() >= FIRST_WITH_STRICT &&
           statement_finish(call, take_about_table(call, strict), 0);
}

/* SQLite's rules for a column's affinity, in their order. */
static const char column_sql[] =
    "SELECT name, hidden > 1, CASE WHEN instr(kind, 'INT') THEN 'INTEGER'"
    " WHEN instr(kind, 'CHAR') OR instr(kind, 'CLOB') OR instr(kind, 'TEXT') THEN 'TEXT'"
    " WHEN instr(kind, 'BLOB') OR kind = '' OR (kind = 'ANY' AND ?4) THEN 'BLOB'"
    " WHEN instr(kind, 'REAL') OR instr(kind, 'FLOA') OR instr(kind, 'DOUB') THEN 'REAL'"
    " ELSE 'NUMERIC' END"
    /* Older hosts take these words for a part of the type. */
    " FROM (SELECT *, trim(replace(upper(type), 'GENERATED ALWAYS', '')) AS kind"
    " FROM pragma_table_xinfo(?1, ?2))"
    " WHERE name = ?3 COLLATE NOCASE";

static void add_column(Call *call, Fields *fields, FieldRole role, const char *name,
                       const char *key_collation) {
    static const char *const reserved[] = {"", "score", "kmp_pattern", "kmp_options", "kmp_event"};
    const IndexTable *index = called_index(call);
    const char *collation = NULL;
    Statement *column = take_about_table(call, column_sql);
    bind_text(call, column, slice_of_string(name));
    bind_integer(call, column, is_strict(call));
    if (statement_step(call, column)) {
        name = column_string(call, column, 0);
        role = sqlite3_column_int(column->prepared, 1) ? FIELD_GENERATED_TEXT : role;
        const char *affinity = column_string(call, column, 2);
        if (place_of_word(name, reserved, COUNT_OF(reserved))) {
            call_refuse(call,
                        "the index needs the name %s for a column of its own; rename that of "
                        "%s",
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

/*
 * Each part of the key, with its collation and FieldRole. A key is the rowid only if it has no
 * index: INTEGER PRIMARY KEY DESC has one. An index ends in the rowid if the table has any, and
 * that is of use only if no column hides its name.
 */
static const char key_sql[] =
    "WITH part AS (SELECT x.* FROM pragma_index_list(?1, ?2) AS list,"
    "  pragma_index_xinfo(list.name, ?2) AS x WHERE list.origin = 'pk')"
    " SELECT name, coll, 2 - (EXISTS (SELECT 1 FROM part WHERE cid = -1) AND NOT EXISTS"
    "  (SELECT 1 FROM pragma_table_xinfo(?1, ?2) WHERE lower(name) = '_rowid_')), seqno"
    " FROM part WHERE key"
    " UNION ALL SELECT name, 'BINARY', 0, 0 FROM pragma_table_xinfo(?1, ?2)"
    " WHERE pk AND NOT EXISTS (SELECT 1 FROM part) ORDER BY 4";
_Static_assert(FIELD_ROWID == 0 && FIELD_KEY == 1 && FIELD_KEY_WITHOUT_ROWID == 2, "as in key_sql");

void fields_of_table(Call *call, Fields *fields) {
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
    Statement *key = take_about_table(call, key_sql);
    while (statement_step(call, key)) {
        add_column(call, fields, (FieldRole)sqlite3_column_int(key->prepared, 2),
                   column_string(call, key, 0), column_string(call, key, 1));
    }
    statement_release(key);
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
