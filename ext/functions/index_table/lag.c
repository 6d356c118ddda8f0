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
        call, has_rowid_key(&index->shape)
                  ? mark_rowid_sql
                  : "INSERT INTO $schema.$index_marks({keys|, |key$n}) VALUES ({keys|, |?})");
    bind_values(call, mark, key, index->shape.key_count);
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
    } else if (last > 0 && has_rowid_key(&called_index(call)->shape)) {
        mark_row(call, key);
    }
}

/* Rows of the table, as `t`, with their entries. The + keeps a column's affinity out of the join,
 * under which SQLite would not use the entries' index. */
#define ROW_COLUMNS ", $rowid, {keys|, |t.$name}, {texts|, |t.$name} FROM "
#define BY_ROWID(rows)                                                                             \
    "SELECT " ROWID_ENTRY ROW_COLUMNS rows                                                         \
    " LEFT JOIN $schema.$index_rows AS r ON r.number = {keys||t.$name}"
#define BY_KEY(rows)                                                                               \
    "SELECT " KEYED_ENTRY ROW_COLUMNS rows                                                         \
    " LEFT JOIN $schema.$index_rows AS r ON {keys| AND |r.key$n IS +t.$name}"
#define EVERY_ROW "$schema.$table AS t NOT INDEXED"
#define MARKED_ROWS                                                                                \
    "$schema.$index_marks AS m CROSS JOIN $schema.$table AS t"                                     \
    " ON {keys| AND |t.$name = +m.key$n COLLATE $key_collation}"

static const char last_rows_sql[] =
    BY_ROWID(EVERY_ROW) " WHERE {keys||t.$name} >= min("
                        "(SELECT min(last_rowid) FROM $schema.$index_marks), (SELECT "
                        "max({keys||$name}) FROM $schema.$table))";

/* Whether each of these rows fits its entry. If `mends`, those that do not are indexed. */
static bool compare_rows(Call *call, const char *sql_template, bool mends) {
    const Shape *shape = &called_index(call)->shape;
    sqlite3_value *values[MAX_KEY_PARTS + MAX_TEXTS];
    bool all_fit = true;
    Statement *rows = statement_take(call, sql_template);
    while (all_fit && statement_step(call, rows)) {
        Entry entry = read_entry(rows);
        TableRow row = {sqlite3_column_int64(rows->prepared, ENTRY_COLUMNS), values,
                        values + shape->key_count};
        column_values(rows, ENTRY_COLUMNS + 1, shape->key_count + shape->text_count, values);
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
    bool by_rowid = has_rowid_key(&called_index(call)->shape);
    return compare_rows(call, by_rowid ? BY_ROWID(EVERY_ROW) : BY_KEY(EVERY_ROW), mends);
}

static bool compare_marked(Call *call, bool mends) {
    static const char any_row[] =
        "SELECT 1 FROM $schema.$index_marks WHERE {keys| OR |key$n IS NULL}";
    if (statement_finish(call, statement_take(call, any_row), 0)) {
        return compare_table(call, mends);
    }
    return has_rowid_key(&called_index(call)->shape)
               ? compare_rows(call, BY_ROWID(MARKED_ROWS), mends) &&
                     compare_rows(call, last_rows_sql, mends)
               : compare_rows(call, BY_KEY(MARKED_ROWS), mends);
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
 * dropped. A restored dump counts its versions anew, and could come to that one by chance. So it is
 * recorded in a rowid, which a dump leaves behind.
 */
static int64_t comparison_stamp(const Standing *standing) {
    return standing->schema_version + (INT64_C(1) << 32);
}

static bool may_have_lost_triggers(Call *call) {
    static const char stamp[] = "SELECT rowid FROM $schema.$index_config WHERE name = 'compared'";
    const Standing *standing = &called_index(call)->standing;
    return !standing->has_first_triggers &&
           (!standing->is_known ||
            statement_finish(call, statement_take(call, stamp), 0) != comparison_stamp(standing));
}

void catch_up_with_triggers(Call *call) {
    if (may_have_lost_triggers(call)) {
        compare_table(call, true);
        Statement *record = statement_take(
            call, "REPLACE INTO $schema.$index_config(rowid, name) VALUES (?, 'compared')");
        bind_integer(call, record, comparison_stamp(&called_index(call)->standing));
        statement_finish(call, record, 0);
    }
}

bool index_lags(Call *call) {
    Standing *standing = &called_index(call)->standing;
    if (may_have_lost_triggers(call)) {
        /* Any write would have caught up, so the table is as it was when we last compared. */
        if (standing->comparison == NOT_COMPARED) {
            bool is_current = compare_table(call, false);
            standing->comparison = is_current                ? FOUND_CURRENT
                                   : call->code == SQLITE_OK ? FOUND_LAGGING
                                                             : NOT_COMPARED;
        }
        if (standing->comparison != FOUND_CURRENT) {
            return true;
        }
    }
    return last_mark(call) >= 0 && !compare_marked(call, false);
}
