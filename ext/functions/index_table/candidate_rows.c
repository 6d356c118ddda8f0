#include "candidate_rows.h"

#include "entries.h"
#include "lag.h"

/* One statement reads the rows of a batch of numbers, as starting it costs more than a row. */
enum { BATCH_SIZE = 64 };
#define FOUR_TIMES(text) text "," text "," text "," text
#define BATCH "(VALUES " FOUR_TIMES(FOUR_TIMES(FOUR_TIMES("(?)"))) ") AS hit"

#define BATCH_ENTRIES BATCH " CROSS JOIN $schema.$index_rows AS r ON r.number = hit.column1"

static const char *const batch_sql[] = {
    [FIELD_ROWID] =
        SELECT_FIELDS BATCH " CROSS JOIN $schema.$table AS t ON {keys||t.$name} = hit.column1",
    /*
     * A row is nearly always where it was last seen, as `t`. Going there spares a search of the
     * key's index, which with keys in no order, such as UUIDs, would double the time.
     */
    [FIELD_KEY] = "SELECT ifnull(t._rowid_, moved._rowid_), {keys|, |ifnull(t.$name, moved.$name)},"
                  " {texts|, |ifnull(t.$name, moved.$name)} FROM " BATCH_ENTRIES
                  " LEFT JOIN $schema.$table AS t NOT INDEXED"
                  " ON t._rowid_ = r.seen_at{keys|| AND t.$name = r.key$n COLLATE $key_collation}"
                  " LEFT JOIN $schema.$table AS moved ON {keys| AND |moved.$name ="
                  " CASE WHEN t._rowid_ IS NULL THEN r.key$n END COLLATE $key_collation}"
                  " WHERE ifnull(t._rowid_, moved._rowid_) NOT NULL",
    [FIELD_KEY_WITHOUT_ROWID] =
        SELECT_FIELDS BATCH_ENTRIES " CROSS JOIN $schema.$table AS t"
                                    " ON {keys| AND |t.$name = r.key$n COLLATE $key_collation}",
};

/* Rows with a NULL in their key have no tokens; see entries.c. */
static const char shared_keys_sql[] =
    SELECT_FIELDS "$schema.$index_rows AS r CROSS JOIN $schema.$table AS t"
                  " ON {keys| AND |t.$name IS r.key$n COLLATE $key_collation} WHERE r.number < 0";

#define SELECT_NUMBERS "SELECT rowid FROM $schema.$index_tokens(?)"

typedef struct {
    int64_t numbers[BATCH_SIZE];
    size_t count;
} Batch;

static void read_batch(Call *call, Statement *numbers, Batch *batch) {
    for (batch->count = 0; batch->count < BATCH_SIZE && statement_step(call, numbers);) {
        batch->numbers[batch->count++] = sqlite3_column_int64(numbers->prepared, 0);
    }
}

static void open_batch(Call *call, CandidateRows *candidates, const Batch *batch) {
    candidates->rows = statement_take(call, batch_sql[called_index(call)->fields.items[0].role]);
    for (size_t i = 0; i < batch->count; i++) {
        bind_integer(call, candidates->rows, batch->numbers[i]);
    }
    if (batch->count < BATCH_SIZE) {
        statement_release(candidates->numbers);
        candidates->numbers = NULL;
    }
}

/* Whether it holds a quarter of the numbers in its range. A scan is then the faster way to them. */
static bool is_dense(const Batch *batch) {
    return batch->count == BATCH_SIZE &&
           (uint64_t)batch->numbers[BATCH_SIZE - 1] - (uint64_t)batch->numbers[0] <
               4 * (uint64_t)BATCH_SIZE;
}

/* Rows on one subject often lie together, so this samples two other parts of the table. */
static bool is_dense_throughout(Call *call, const char *lookups) {
    static const char sample_sql[] = SELECT_NUMBERS
        " WHERE rowid >= (SELECT min(number) FROM $schema.$index_rows) / 3 * (3 - ?2)"
        " + (SELECT max(number) FROM $schema.$index_rows) / 3 * ?2";
    bool are_dense = true;
    for (int64_t thirds = 1; thirds <= 2 && are_dense; thirds++) {
        Batch batch;
        Statement *sample = statement_take(call, sample_sql);
        bind_text(call, sample, slice_of_string(lookups));
        bind_integer(call, sample, thirds);
        read_batch(call, sample, &batch);
        statement_release(sample);
        are_dense = is_dense(&batch);
    }
    return are_dense;
}

/*
 * If ANALYZE ran when the table had a row or two, SQLite would read all of it for each row of a
 * batch. One scan is then far faster.
 */
static bool has_misleading_statistics(Call *call) {
    const IndexTable *index = called_index(call);
    if (!index->check.has_statistics) {
        return false;
    }
    Statement *tiny = statement_take(
        call, "SELECT 1 FROM $schema.sqlite_stat1 WHERE tbl COLLATE NOCASE IN (?, ? || '_rows')"
              " GROUP BY tbl HAVING max(CAST(stat AS INTEGER)) < 4");
    bind_text(call, tiny, slice_of_string(index->table));
    bind_text(call, tiny, slice_of_string(index->name));
    return statement_finish(call, tiny, 0);
}

void candidates_by_lookups(Call *call, CandidateRows *candidates, char *lookups) {
    candidates->lookups = lookups;
    if (lookups && !index_lags(call) && !has_misleading_statistics(call)) {
        /* A new key gets a higher number, so a loop that changes keys would otherwise never end. */
        candidates->numbers = statement_take(
            call, SELECT_NUMBERS " WHERE rowid <= (SELECT max(number) FROM $schema.$index_rows)");
        bind_text(call, candidates->numbers, slice_of_string(lookups));
        Batch batch;
        read_batch(call, candidates->numbers, &batch);
        if (!is_dense(&batch) || !is_dense_throughout(call, lookups)) {
            candidates->awaits_shared_keys = !has_rowid_key(&called_index(call)->fields);
            open_batch(call, candidates, &batch);
            return;
        }
        close_candidate_rows(candidates);
    }
    candidates->rows = statement_take(call, SELECT_EVERY_ROW);
}

void candidates_by_key(Call *call, CandidateRows *candidates, sqlite3_value **key) {
    candidates->rows = statement_take(call, SELECT_ROW_BY_KEY);
    bind_values(call, candidates->rows, key, called_index(call)->fields.key_count);
}

inline bool next_candidate_row(Call *call, CandidateRows *candidates) {
    while (candidates->rows && !statement_step(call, candidates->rows)) {
        statement_release(candidates->rows);
        candidates->rows = NULL;
        if (candidates->numbers) {
            Batch batch;
            read_batch(call, candidates->numbers, &batch);
            open_batch(call, candidates, &batch);
        } else if (candidates->awaits_shared_keys) {
            candidates->awaits_shared_keys = false;
            candidates->rows = statement_take(call, shared_keys_sql);
        }
    }
    return candidates->rows != NULL;
}

void close_candidate_rows(CandidateRows *candidates) {
    statement_release(candidates->rows);
    statement_release(candidates->numbers);
    memory_free(candidates->lookups);
    *candidates = (CandidateRows){0};
}
