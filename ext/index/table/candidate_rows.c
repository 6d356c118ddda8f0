#include "candidate_rows.h"

#include "../tokens/digest.h"
#include "lag.h"
#include "schema_check.h"

/*
 * One statement reads the rows of a batch of numbers, as starting it costs more than a row. Small
 * batches are for an app that has lowered SQLITE_LIMIT_VARIABLE_NUMBER.
 */
enum { SMALL_BATCH = 8, LARGE_BATCH = 64 };
#define EIGHT_TIMES(text) text "," text "," text "," text "," text "," text "," text "," text
#define ENTRIES " CROSS JOIN $schema.$index_rows AS r ON r.number = hit.column1"

/*
 * Under FIELD_KEY, a row is nearly always where it was last seen, as `t`. Going there spares a
 * search of the key's index, which with keys in no order, such as UUIDs, would double the time.
 */
#define BATCH_SQL(batch)                                                                           \
    {                                                                                              \
        [FIELD_ROWID] = SELECT_FIELDS batch                                                        \
            " CROSS JOIN $schema.$table AS t ON {keys||t.$name} = hit.column1",                    \
        [FIELD_KEY] =                                                                              \
            "SELECT ifnull(t._rowid_, moved._rowid_), {keys|, |ifnull(t.$name, moved.$name)},"     \
            " {texts|, |ifnull(t.$name, moved.$name)} FROM " batch ENTRIES                         \
            " LEFT JOIN $schema.$table AS t NOT INDEXED"                                           \
            " ON t._rowid_ = r.seen_at{keys|| AND t.$name = r.key$n COLLATE $key_collation}"       \
            " LEFT JOIN $schema.$table AS moved ON {keys| AND |moved.$name ="                      \
            " CASE WHEN t._rowid_ IS NULL THEN r.key$n END COLLATE $key_collation}"                \
            " WHERE ifnull(t._rowid_, moved._rowid_) NOT NULL",                                    \
        [FIELD_KEY_WITHOUT_ROWID] = SELECT_FIELDS batch ENTRIES                                    \
            " CROSS JOIN $schema.$table AS t"                                                      \
            " ON {keys| AND |t.$name = r.key$n COLLATE $key_collation}",                           \
    }
static const char *const small_batch_sql[] = BATCH_SQL("(VALUES " EIGHT_TIMES("(?)") ") AS hit");
static const char *const large_batch_sql[] =
    BATCH_SQL("(VALUES " EIGHT_TIMES(EIGHT_TIMES("(?)")) ") AS hit");

/* Rows with a NULL in their key have no tokens; see entries.h. */
static const char shared_keys_sql[] =
    SELECT_FIELDS "$schema.$index_rows AS r CROSS JOIN $schema.$table AS t"
                  " ON {keys| AND |t.$name IS r.key$n COLLATE $key_collation} WHERE r.number < 0";

typedef struct {
    int64_t numbers[LARGE_BATCH];
    size_t count, size;
} Batch;

static void read_batch(Call *call, Statement *numbers, Batch *batch) {
    int variables = sqlite3_limit(called_index(call)->db, SQLITE_LIMIT_VARIABLE_NUMBER, -1);
    batch->size = variables < LARGE_BATCH ? SMALL_BATCH : LARGE_BATCH;
    for (batch->count = 0; batch->count < batch->size && statement_step(call, numbers);) {
        batch->numbers[batch->count++] = sqlite3_column_int64(numbers->prepared, 0);
    }
}

static void open_batch(Call *call, CandidateRows *candidates, const Batch *batch) {
    const char *const *sql = batch->size == LARGE_BATCH ? large_batch_sql : small_batch_sql;
    candidates->rows = statement_take(call, sql[called_index(call)->fields.items[0].role]);
    for (size_t i = 0; i < batch->count; i++) {
        bind_integer(call, candidates->rows, batch->numbers[i]);
    }
    if (batch->count == batch->size && batch->numbers[batch->size - 1] < INT64_MAX) {
        candidates->last_number = batch->numbers[batch->size - 1];
    } else {
        statement_release(candidates->numbers);
        candidates->numbers = NULL;
    }
}

/*
 * Whether the batch has a quarter of the rows from the number `first` to its own last, so that a
 * scan is the faster way to them. Keys may lie far apart, so the rows are counted. A batch that is
 * not full reaches to the table's end.
 */
static bool is_dense(Call *call, const Batch *batch, int64_t first) {
    Statement *too_many = statement_take(
        call, "SELECT 1 FROM $schema.$index_rows WHERE number BETWEEN ? AND ? LIMIT 1 OFFSET ?");
    bind_integer(call, too_many, first);
    bind_integer(call, too_many,
                 batch->count == batch->size ? batch->numbers[batch->size - 1] : INT64_MAX);
    bind_integer(call, too_many, 4 * (int64_t)batch->size);
    return !statement_finish(call, too_many, 0);
}

/* A new key gets a higher number, so a loop that changes keys would never end but for the bound. */
static Statement *take_numbers(Call *call, const char *lookups, int64_t first) {
    Statement *numbers =
        statement_take(call, "SELECT rowid FROM $schema.$index_tokens(?) WHERE rowid >= ?"
                             " AND rowid <= (SELECT max(number) FROM $schema.$index_rows)");
    bind_text(call, numbers, slice_of_string(lookups));
    bind_integer(call, numbers, first);
    return numbers;
}

/* Rows on one subject often lie together, so this samples two other parts of the table too. */
static bool is_dense_throughout(Call *call, const char *lookups, const Batch *first_batch) {
    static const char place_sql[] =
        "SELECT (SELECT min(number) FROM $schema.$index_rows) / 3 * (3 - ?1)"
        " + (SELECT max(number) FROM $schema.$index_rows) / 3 * ?1";
    bool are_dense = first_batch->count == first_batch->size &&
                     is_dense(call, first_batch, first_batch->numbers[0]);
    for (int64_t thirds = 1; thirds <= 2 && are_dense; thirds++) {
        Statement *place = statement_take(call, place_sql);
        bind_integer(call, place, thirds);
        int64_t first = statement_finish(call, place, 0);
        Statement *sample = take_numbers(call, lookups, first);
        Batch batch;
        read_batch(call, sample, &batch);
        statement_release(sample);
        are_dense = is_dense(call, &batch, first);
    }
    return are_dense;
}

/* If ANALYZE saw only a row or two, SQLite would read the whole table for each row of a batch. */
static bool has_misleading_statistics(Call *call) {
    const IndexTable *index = called_index(call);
    Statement *tiny = statement_take(
        call, "SELECT 1 FROM $schema.sqlite_stat1 WHERE tbl COLLATE NOCASE IN (?, ? || '_rows')"
              " GROUP BY tbl HAVING max(CAST(stat AS INTEGER)) < 4");
    bind_text(call, tiny, slice_of_string(index->table));
    bind_text(call, tiny, slice_of_string(index->name));
    return statement_finish(call, tiny, 0);
}

/* A yes is kept until the next commit, event or rollback, but not from the midst of a write. */
static bool can_use_tokens(Call *call) {
    IndexTable *index = called_index(call);
    unsigned commits = 0;
    sqlite3_file_control(index->db, index->schema, SQLITE_FCNTL_DATA_VERSION, &commits);
    uint64_t now = UINT64_C(1) + commits + index->changes;
    if (index->check.trusted_at == now) {
        return true;
    }
    bool can =
        !index_may_lag(call) && !(index->check.has_statistics && has_misleading_statistics(call));
    index->check.trusted_at = can && !index->is_writing && call->code == SQLITE_OK ? now : 0;
    return can;
}

/* The numbers that FTS5 proposes, of which `batch` has the first. NULL if a scan is the way. */
static Statement *ask_fts5(Call *call, const char *lookups, Batch *batch) {
    if (!lookups || called_index(call)->is_unbuilt || !can_use_tokens(call)) {
        return NULL;
    }
    Statement *numbers = take_numbers(call, lookups, INT64_MIN);
    read_batch(call, numbers, batch);
    if (is_dense_throughout(call, lookups, batch)) {
        statement_release(numbers);
        return NULL;
    }
    return numbers;
}

void candidates_by_lookups(Call *call, CandidateRows *candidates, char *lookups) {
    const IndexTable *index = called_index(call);
    Batch batch;
    *candidates = (CandidateRows){.lookups = lookups, .rollbacks = index->rollbacks};
    if ((candidates->numbers = ask_fts5(call, lookups, &batch))) {
        candidates->awaits_shared_keys = !has_rowid_key(&index->fields);
        open_batch(call, candidates, &batch);
    } else {
        candidates->rows = statement_take(call, SELECT_EVERY_ROW);
    }
}

/*
 * After a rollback, FTS5 would read on in pages that are gone, and call the file malformed. So it
 * is asked afresh from the last number that it gave, unless the index now lags.
 */
static void resume_after_rollback(Call *call, CandidateRows *candidates) {
    const IndexTable *index = called_index(call);
    statement_release(candidates->numbers);
    candidates->rollbacks = index->rollbacks;
    check_schema(call);
    if ((!index->check.follows || index_may_lag(call)) && call->code == SQLITE_OK) {
        call_refuse(call, "a rollback has undone what this search was reading; search again");
        call->code = SQLITE_ABORT_ROLLBACK;
    }
    candidates->numbers = take_numbers(call, candidates->lookups, candidates->last_number + 1);
}

inline bool next_candidate_row(Call *call, CandidateRows *candidates) {
    while (candidates->rows && !statement_step(call, candidates->rows)) {
        statement_release(candidates->rows);
        candidates->rows = NULL;
        if (candidates->numbers) {
            if (candidates->rollbacks != called_index(call)->rollbacks) {
                resume_after_rollback(call, candidates);
            }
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

enum { FILTER_BITS = 20, FILTER_SIZE = (1 << FILTER_BITS) / 8, KEYS_READ_AT_ONCE = 4 };

/* Equal keys have one hash. Where 'A' may equal 'a', or '01' 1, it is 0, which always passes. */
static size_t hash_key(Call *call, sqlite3_value **key) {
    const IndexTable *index = called_index(call);
    uint64_t hash = 0;
    for (size_t i = 0; i < index->fields.key_count; i++) {
        const Field *part = &index->fields.items[i];
        int type = sqlite3_value_type(key[i]);
        Bytes bytes;
        if (type != SQLITE_TEXT && type != SQLITE_BLOB) {
            hash = digest_word(hash, (uint64_t)sqlite3_value_int64(key[i]));
        } else if (index->is_utf8 && !part->is_numeric &&
                   sqlite3_stricmp(part->key_collation, "BINARY") == 0 &&
                   read_bytes(call, key[i], &bytes)) {
            hash = digest_text(hash, bytes.slice);
        } else {
            return 0;
        }
    }
    return (size_t)(hash >> (64 - FILTER_BITS));
}

void open_key_filter(Call *call, KeyFilter *filter, char *lookups) {
    const IndexTable *index = called_index(call);
    Batch batch;
    Statement *numbers = index->is_writing ? NULL : ask_fts5(call, lookups, &batch);
    statement_release(numbers);
    *filter = (KeyFilter){.changes = index->changes, .lookups = lookups};
    if (numbers && (filter->bits = memory_allocate(FILTER_SIZE, 1))) { /* else every key passes */
        memset(filter->bits, 0, FILTER_SIZE);
        filter->keys = statement_take(
            call, has_rowid_key(&index->fields)
                      ? "SELECT rowid FROM $schema.$index_tokens(?)"
                      : "SELECT {keys|, |r.key$n} FROM $schema.$index_tokens(?) AS hit"
                        " CROSS JOIN $schema.$index_rows AS r ON r.number = hit.rowid");
        bind_text(call, filter->keys, slice_of_string(lookups));
    }
}

static bool key_may_match(Call *call, KeyFilter *filter, sqlite3_value **key) {
    const IndexTable *index = called_index(call);
    if (!filter->bits || filter->changes != index->changes) {
        return true;
    }
    for (int i = 0; i < KEYS_READ_AT_ONCE && filter->keys; i++) {
        if (statement_step(call, filter->keys)) {
            sqlite3_value *proposed[MAX_KEY_PARTS];
            column_values(filter->keys, 0, index->fields.key_count, proposed);
            size_t bit = hash_key(call, proposed);
            filter->bits[bit / 8] |= (uint8_t)(1 << (bit & 7));
        } else {
            statement_release(filter->keys);
            filter->keys = NULL;
        }
    }
    size_t bit = filter->keys ? 0 : hash_key(call, key);
    return bit == 0 || filter->bits[bit / 8] >> (bit & 7) & 1;
}

void candidates_by_key(Call *call, CandidateRows *candidates, KeyFilter *filter,
                       sqlite3_value **key) {
    bool may_match = !is_shared_key(call, key) && key_may_match(call, filter, key);
    candidates->rows = may_match ? take_rows_by_key(call, key) : NULL;
}

void close_key_filter(KeyFilter *filter) {
    statement_release(filter->keys);
    memory_free(filter->bits);
    memory_free(filter->lookups);
    *filter = (KeyFilter){0};
}
