#include "lag.h"

#include "entries.h"

/*
 * A BEFORE trigger sees a rowid that SQLite has yet to choose as -1. It will be above the last, so
 * a mark records that too; unless the last is the greatest integer, when it may be any.
 */
static const char mark_rowid_sql[] =
    "INSERT INTO $schema.$index_marks(key1, last_rowid) VALUES (?, ifnull(nullif("
    "(SELECT max({keys||$name}) FROM $schema.$table), 9223372036854775807), -9223372036854775808))";

void mark_row(Call *call, sqlite3_value **key) {
    IndexTable *index = called_index(call);
    Statement *mark = statement_take(
        call, has_rowid_key(&index->fields)
                  ? mark_rowid_sql
                  : "INSERT INTO $schema.$index_marks({keys|, |key$n}) VALUES ({keys|, |?})");
    bind_values(call, mark, key, index->fields.key_count);
    statement_finish(call, mark, 0);
    index->has_marked = true;
}

/* A NULL in a mark's key stands for any row. So it must: a NOT NULL key may yet get its default. */
void mark_every_row(Call *call) {
    statement_finish(call,
                     statement_take(call, "REPLACE INTO $schema.$index_marks(mark) VALUES (0)"), 0);
}

/* They count from 1, beside the 0 of mark_every_row. -1 if there is none. */
static int64_t last_mark(Call *call) {
    return statement_finish(call,
                            statement_take(call, "SELECT max(mark) FROM $schema.$index_marks"), -1);
}

/*
 * Triggers nest, so among several marks we cannot tell which is this write's, and all stay until
 * the commit. One more then records the last rowid, which this write may have lowered for another.
 */
void unmark_row(Call *call, sqlite3_value **key, bool has_mark) {
    int64_t last = last_mark(call);
    if (has_mark && last == 1) {
        statement_finish(
            call, statement_take(call, "DELETE FROM $schema.$index_marks WHERE mark = 1"), 0);
    } else if (last > 0 && has_rowid_key(&called_index(call)->fields)) {
        mark_row(call, key);
    }
}

/*
 * Whether each of these rows fits its entry, until one has a rowid below `lowest`. If `mends`,
 * those that do not fit are indexed.
 */
static bool compare_rows(Call *call, Statement *rows, int64_t lowest, bool mends) {
    const Fields *fields = &called_index(call)->fields;
    sqlite3_value *values[MAX_KEY_PARTS + MAX_TEXTS];
    bool all_fit = true;
    while (all_fit && statement_step(call, rows) &&
           sqlite3_column_int64(rows->prepared, 0) >= lowest) {
        TableRow row = {sqlite3_column_int64(rows->prepared, 0), values,
                        values + fields->key_count};
        column_values(rows, 1, fields->key_count + fields->text_count, values);
        Entry entry = find_entry(call, row.key);
        bool fits = entry_fits(call, entry, row);
        if (mends && (!fits || entry.rowid != row.rowid)) {
            index_row(call, entry, row, row.texts);
        }
        all_fit = fits || mends;
    }
    statement_release(rows);
    return all_fit && call->code == SQLITE_OK;
}

static bool compare_table(Call *call, bool mends) {
    return compare_rows(call, statement_take(call, SELECT_EVERY_ROW), INT64_MIN, mends);
}

/* The rows whose rowids SQLite may have chosen after a mark was made. */
static bool compare_last_rows(Call *call, bool mends) {
    static const char lowest_sql[] = "SELECT min(min(last_rowid), (SELECT max({keys||$name}) FROM "
                                     "$schema.$table)) FROM $schema.$index_marks";
    int64_t lowest = statement_finish(call, statement_take(call, lowest_sql), INT64_MIN);
    return compare_rows(call,
                        statement_take(call, SELECT_EVERY_ROW " ORDER BY {keys||t.$name} DESC"),
                        lowest, mends);
}

/* Each mark's row is sought on its own, for the reason that find_entry gives. */
static bool compare_marked(Call *call, bool mends) {
    static const char any_row[] =
        "SELECT 1 FROM $schema.$index_marks WHERE {keys| OR |key$n IS NULL}";
    const Fields *fields = &called_index(call)->fields;
    if (statement_finish(call, statement_take(call, any_row), 0)) {
        return compare_table(call, mends);
    }
    bool all_fit = true;
    Statement *marks = statement_take(call, "SELECT {keys|, |key$n} FROM $schema.$index_marks");
    while (all_fit && statement_step(call, marks)) {
        sqlite3_value *key[MAX_KEY_PARTS];
        column_values(marks, 0, fields->key_count, key);
        Statement *row = statement_take(call, SELECT_ROW_BY_KEY);
        bind_values(call, row, key, fields->key_count);
        all_fit = compare_rows(call, row, INT64_MIN, mends);
    }
    statement_release(marks);
    return all_fit && call->code == SQLITE_OK &&
           (!has_rowid_key(fields) || compare_last_rows(call, mends));
}

void index_whole_table(Call *call) {
    compare_table(call, true);
}

static void settle_marks(Call *call, bool mends) {
    if (last_mark(call) >= 0 && compare_marked(call, mends)) {
        statement_finish(call, statement_take(call, "DELETE FROM $schema.$index_marks"), 0);
    }
}

void catch_up_with_marks(Call *call) {
    settle_marks(call, true);
}

void drop_idle_marks(Call *call) {
    settle_marks(call, false);
}

/*
 * While the schema keeps the version at which the index last caught up, no trigger has been
 * dropped. But a copy counts its versions anew, and could come to that one by chance. So it is
 * recorded in a rowid, which a dump leaves behind; and for a backup, with the schema's checksum.
 */
static int64_t comparison_stamp(const SchemaCheck *check) {
    return check->schema_version + (check->schema_checksum + 1) * (INT64_C(1) << 32);
}

static bool may_have_lost_triggers(Call *call) {
    static const char stamp[] = "SELECT rowid FROM $schema.$index_config WHERE name = 'compared'";
    const SchemaCheck *check = &called_index(call)->check;
    return !check->has_first_triggers &&
           (!check->is_known ||
            statement_finish(call, statement_take(call, stamp), 0) != comparison_stamp(check));
}

void catch_up_with_triggers(Call *call) {
    if (may_have_lost_triggers(call)) {
        compare_table(call, true);
        Statement *record = statement_take(
            call, "REPLACE INTO $schema.$index_config(rowid, name) VALUES (?, 'compared')");
        bind_integer(call, record, comparison_stamp(&called_index(call)->check));
        statement_finish(call, record, 0);
    }
}

bool index_lags(Call *call) {
    SchemaCheck *check = &called_index(call)->check;
    if (may_have_lost_triggers(call)) {
        /* Any write would have caught up, so the table is as it was when we last compared. */
        if (check->comparison == NOT_COMPARED) {
            bool is_current = compare_table(call, false);
            check->comparison = is_current                ? FOUND_CURRENT
                                : call->code == SQLITE_OK ? FOUND_LAGGING
                                                          : NOT_COMPARED;
        }
        if (check->comparison != FOUND_CURRENT) {
            return true;
        }
    }
    return last_mark(call) >= 0 && !compare_marked(call, false);
}
