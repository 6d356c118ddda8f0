#include "lag.h"

#include "entries.h"

/*
 * When an INSERT leaves the rowid to SQLite, a BEFORE trigger sees -1, so the mark cannot name the
 * row. But SQLite will choose a rowid above the table's last, and the mark records that: with rows
 * 1 to 9, it says "look from 9 up". Once the last is the greatest integer, SQLite chooses at
 * random, and the mark says "look from the least".
 */
static const char mark_rowid_sql[] =
    "INSERT INTO $schema.$index_marks(key1, last_rowid) VALUES (?, ifnull(nullif("
    "(SELECT max({keys||$name}) FROM $schema.$table), 9223372036854775807), -9223372036854775808))";

void mark_row(Call *call, sqlite3_value **key) {
    const IndexTable *index = called_index(call);
    Statement *mark = statement_take(
        call, has_rowid_key(&index->fields)
                  ? mark_rowid_sql
                  : "INSERT INTO $schema.$index_marks({keys|, |key$n}) VALUES ({keys|, |?})");
    bind_values(call, mark, key, index->fields.key_count);
    statement_finish(call, mark, 0);
}

/* Any mark with a NULL key makes every row suspect, as a write may give that key its default. */
void mark_every_row(Call *call) {
    run_statement(call, "REPLACE INTO $schema.$index_marks(mark) VALUES (0)", 0);
}

/* The highest number of a mark, or -1 if there is none. mark_row numbers them from 1. */
static int64_t last_mark(Call *call) {
    return run_statement(call, "SELECT max(mark) FROM $schema.$index_marks", -1);
}

/*
 * A write's mark can go only if it is the sole one. With more, a trigger may have begun one write
 * inside another, and we cannot tell whose is whose. So all stay until the statement is over.
 *
 * The outer write may then be an INSERT that has yet to get its rowid. Say its mark reads "from 9
 * up", and the inner write deletes rows 5 to 9: the new row will be 5. So we add a mark, which
 * records the last rowid as it is now.
 */
void unmark_row(Call *call, sqlite3_value **key, bool has_mark) {
    int64_t last = last_mark(call);
    if (has_mark && last == 1) {
        run_statement(call, "DELETE FROM $schema.$index_marks WHERE mark = 1", 0);
    } else if (last > 0 && has_rowid_key(&called_index(call)->fields)) {
        mark_row(call, key);
    }
}

/*
 * Checks that each of these rows has the tokens of its present text, and stops at a rowid below
 * `lowest`. If `mends`, a row that lacks them is indexed. Returns how many rows there were, or -1
 * if one still lacks them or the call has failed.
 */
static int64_t compare_rows(Call *call, Statement *rows, int64_t lowest, bool mends) {
    const Fields *fields = &called_index(call)->fields;
    sqlite3_value *values[MAX_KEY_PARTS + MAX_TEXTS];
    int64_t count = 0;
    while (count >= 0 && statement_step(call, rows) &&
           sqlite3_column_int64(rows->prepared, ROWID_PLACE) >= lowest) {
        TableRow row = {sqlite3_column_int64(rows->prepared, ROWID_PLACE), values,
                        values + fields->key_count};
        column_values(rows, FIRST_FIELD_PLACE, fields->key_count + fields->text_count, values);
        Entry entry = find_entry(call, row.key);
        bool fits = entry_fits(call, entry, row);
        if (mends && (!fits || entry.rowid != row.rowid)) {
            index_row(call, entry, row, row.texts);
        }
        count = fits || mends ? count + 1 : -1;
    }
    statement_release(rows);
    return call->code == SQLITE_OK ? count : -1;
}

bool compare_table(Call *call, bool mends) {
    return compare_rows(call, statement_take(call, SELECT_EVERY_ROW), INT64_MIN, mends) >= 0;
}

/* The rows whose rowids SQLite may have chosen after a mark was made. */
static bool compare_last_rows(Call *call, bool mends) {
    static const char lowest_sql[] = "SELECT min(min(last_rowid), (SELECT max({keys||$name}) FROM "
                                     "$schema.$table)) FROM $schema.$index_marks";
    int64_t lowest = run_statement(call, lowest_sql, INT64_MIN);
    return compare_rows(call,
                        statement_take(call, SELECT_EVERY_ROW " ORDER BY {keys||t.$name} DESC"),
                        lowest, mends) >= 0;
}

/* Compares every row that a mark makes suspect. A join would be slow; find_entry says why. */
static bool compare_marked(Call *call, bool mends) {
    static const char any_row[] =
        "SELECT 1 FROM $schema.$index_marks WHERE {keys| OR |key$n IS NULL}";
    const Fields *fields = &called_index(call)->fields;
    if (run_statement(call, any_row, 0)) {
        return compare_table(call, mends);
    }
    bool all_fit = true;
    Statement *marks = statement_take(call, "SELECT {keys|, |key$n} FROM $schema.$index_marks");
    while (all_fit && statement_step(call, marks)) {
        sqlite3_value *key[MAX_KEY_PARTS];
        column_values(marks, 0, fields->key_count, key);
        all_fit = compare_rows(call, take_rows_by_key(call, key), INT64_MIN, mends) >= 0;
    }
    statement_release(marks);
    return all_fit && call->code == SQLITE_OK &&
           (!has_rowid_key(fields) || compare_last_rows(call, mends));
}

void settle_marks(Call *call, bool mends) {
    if (last_mark(call) >= 0 && compare_marked(call, mends)) {
        run_statement(call, "DELETE FROM $schema.$index_marks", 0);
    }
}

/*
 * If the triggers may have been dropped and put back, only a comparison with the whole table shows
 * that no write was missed. That is too slow to repeat, so the write that makes it stores a stamp.
 * Dropping a trigger changes the schema's version, so while the stamp has the present version, no
 * trigger has been dropped since.
 *
 * But a copy of the file counts its versions anew, and might reach the stamp's by chance. Against a
 * dump, the stamp is stored as a rowid, which a dump leaves out. Against a backup, it also has a
 * checksum of the schema.
 */
static int64_t comparison_stamp(const SchemaCheck *check) {
    return check->schema_version + (check->schema_checksum + 1) * (INT64_C(1) << 32);
}

static bool may_have_lost_triggers(Call *call) {
    static const char stamp[] = "SELECT rowid FROM $schema.$index_config WHERE name = 'compared'";
    const SchemaCheck *check = &called_index(call)->check;
    return !check->has_first_triggers &&
           (!check->is_known || run_statement(call, stamp, 0) != comparison_stamp(check));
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

/*
 * A search cannot store a stamp, and a whole comparison takes as long as 15 to 60 scans. So each
 * search compares the next 64th of the rows, and scans, until all have been compared. A write that
 * we hear of ends this by catching up. Any other must not move a row out of its turn: so the order
 * is the table's own, and we start again if an UPDATE OR REPLACE has deleted a row unreported.
 */
static void compare_next_share(Call *call, SchemaCheck *check) {
    int64_t row_count = run_statement(call, "SELECT count(*) FROM $schema.$table", 0);
    int64_t share = row_count / 64 + 8;
    check->rows_compared = row_count == check->row_count ? check->rows_compared : 0;
    check->row_count = row_count;
    Statement *rows = statement_take(
        call, called_index(call)->fields.items[0].role == FIELD_KEY_WITHOUT_ROWID
                  ? SELECT_EVERY_ROW " ORDER BY {keys|, |t.$name COLLATE $key_collation}"
                                     " LIMIT ? OFFSET ?"
                  : SELECT_EVERY_ROW " LIMIT ? OFFSET ?");
    bind_integer(call, rows, share);
    bind_integer(call, rows, check->rows_compared);
    int64_t count = compare_rows(call, rows, INT64_MIN, false);
    if (call->code == SQLITE_OK) {
        check->rows_compared += share;
        check->comparison = count < 0       ? FOUND_LAGGING
                            : count < share ? FOUND_CURRENT
                                            : STILL_COMPARING;
    }
}

bool index_may_lag(Call *call) {
    SchemaCheck *check = &called_index(call)->check;
    if (may_have_lost_triggers(call)) {
        if (check->comparison == STILL_COMPARING) {
            compare_next_share(call, check);
        }
        if (check->comparison != FOUND_CURRENT) {
            return true;
        }
    }
    return last_mark(call) >= 0 && !compare_marked(call, false);
}
