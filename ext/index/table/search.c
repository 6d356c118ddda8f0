/* The cursor: it tests each candidate row against the search. */
#include "../../functions/support/arguments.h"
#include "../../functions/support/table.h"
#include "../../functions/support/typed.h"
#include "../../query/score.h"
#include "../tokens/digest.h"
#include "candidate_rows.h"
#include "methods.h"
#include "schema_check.h"

typedef struct {
    sqlite3_vtab_cursor base;
    CandidateRows candidates;
    /* With neither of these, every row will do. */
    Query *query;
    Pattern *pattern;
    double score;
    sqlite3_value *arguments[2]; /* copies of those that are not NULL */
    int argument_count;
    KeyFilter filter;
    uint64_t key_searches;               /* how many have had these arguments */
    sqlite3_value *converted[MAX_TEXTS]; /* see read_row_text */
} IndexCursor;

int index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    (void)table;
    IndexCursor *cursor = memory_allocate(1, sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    *cursor = (IndexCursor){0};
    *opened = &cursor->base;
    return SQLITE_OK;
}

static void forget_arguments(IndexCursor *cursor) {
    close_key_filter(&cursor->filter);
    query_release(cursor->query);
    pattern_release(cursor->pattern);
    cursor->query = NULL;
    cursor->pattern = NULL;
    for (size_t i = 0; i < COUNT_OF(cursor->arguments); i++) {
        sqlite3_value_free(cursor->arguments[i]);
        cursor->arguments[i] = NULL;
    }
}

int index_close(sqlite3_vtab_cursor *base) {
    IndexCursor *cursor = (IndexCursor *)base;
    close_candidate_rows(&cursor->candidates);
    forget_arguments(cursor);
    for (size_t i = 0; i < ((IndexTable *)base->pVtab)->fields.text_count; i++) {
        sqlite3_value_free(cursor->converted[i]);
    }
    memory_free(cursor);
    return SQLITE_OK;
}

/*
 * Reads a text of the present row, of which NULL is empty. SQLite converts a value to UTF-8 in
 * place, which does not always undo, so that is done to a copy: xColumn must give the value as it
 * was.
 */
ALWAYS_INLINE bool read_row_text(Call *call, IndexCursor *cursor, size_t place, Bytes *text) {
    const IndexTable *index = called_index(call);
    sqlite3_value *value =
        sqlite3_column_value(cursor->candidates.rows->prepared,
                             (int)(FIRST_FIELD_PLACE + index->fields.key_count + place));
    int type = sqlite3_value_type(value);
    *text = (Bytes){slice_of_string(""), false};
    if (type == SQLITE_NULL) {
        return true;
    }
    if (type != SQLITE_BLOB && (type != SQLITE_TEXT || !index->is_utf8)) {
        sqlite3_value_free(cursor->converted[place]);
        value = cursor->converted[place] = sqlite3_value_dup(value);
    }
    return (value && value_bytes(value, type, text)) || call_survives(call, STATUS_OUT_OF_MEMORY);
}

static bool row_answers(Call *call, IndexCursor *cursor) {
    size_t count = called_index(call)->fields.text_count;
    Slice texts[MAX_TEXTS];
    for (size_t i = 0; i < count; i++) {
        Bytes text;
        if (!read_row_text(call, cursor, i, &text)) {
            return false;
        }
        texts[i] = text.slice;
    }
    Status status = STATUS_OK;
    cursor->score = query_score(cursor->query, (Row){texts, count}, &status);
    return call_survives(call, status) && cursor->score > 0;
}

static bool row_matches(Call *call, IndexCursor *cursor) {
    size_t count = called_index(call)->fields.text_count;
    Status status = STATUS_DRAINED;
    Bytes text;
    for (size_t i = 0;
         i < count && status == STATUS_DRAINED && read_row_text(call, cursor, i, &text); i++) {
        Match match;
        unsigned flags = pattern_options(cursor->pattern) | (text.is_blob ? 0 : CURSOR_TEXT);
        status = cursor_first_match(cursor->pattern, flags, text.slice, &match);
    }
    return status == STATUS_OK || (status != STATUS_DRAINED && call_survives(call, status));
}

static void find_next_row(Call *call, IndexCursor *cursor) {
    while (next_candidate_row(call, &cursor->candidates) &&
           !(cursor->query     ? row_answers(call, cursor)
             : cursor->pattern ? row_matches(call, cursor)
                               : true)) {
    }
}

/*
 * Beside a numeric column, SQLite takes the text '01' to equal 1, and a look-up of 1 would not find
 * it. We are not told where a value is from, so a number is no key to a column of texts.
 */
static bool is_usable_key(const Fields *fields, sqlite3_value **key) {
    bool is_usable = true;
    for (size_t i = 0; i < fields->key_count; i++) {
        int type = sqlite3_value_type(key[i]);
        is_usable &=
            fields->items[i].is_numeric || (type != SQLITE_INTEGER && type != SQLITE_FLOAT);
    }
    return is_usable;
}

/* Copies and compiles the arguments. Returns what to ask of FTS5, if that is wanted. */
static char *read_arguments(Call *call, IndexCursor *cursor, sqlite3_value **argv,
                            bool wants_lookups) {
    for (int i = 0; i < cursor->argument_count; i++) {
        if (sqlite3_value_type(argv[i]) != SQLITE_NULL &&
            !(cursor->arguments[i] = sqlite3_value_dup(argv[i]))) {
            call_survives(call, STATUS_OUT_OF_MEMORY);
            return NULL;
        }
    }
    char *lookups = NULL;
    if (cursor->argument_count == 1) {
        cursor->query = read_query(call, argv, 0);
        lookups = cursor->query && wants_lookups ? lookups_for_query(call, cursor->query) : NULL;
    } else if (cursor->argument_count == 2) {
        Search search = {.call = *call};
        Terms *terms = search_read_terms(&search, 2, argv);
        cursor->pattern = terms ? search_pattern(&search, INT32_MAX) : NULL;
        *call = search.call;
        lookups =
            cursor->pattern && wants_lookups ? lookups_for_terms(call, terms, search.flags) : NULL;
        terms_release(terms);
    }
    return lookups;
}

/* Whether the arguments are texts, and those that the cursor has compiled. */
static bool has_same_arguments(Call *call, const IndexCursor *cursor, int count,
                               sqlite3_value **argv) {
    bool are_same = called_index(call)->is_utf8 && count == cursor->argument_count;
    for (int i = 0; are_same && i < count; i++) {
        Bytes kept, given;
        are_same = cursor->arguments[i] &&
                   sqlite3_value_type(cursor->arguments[i]) == SQLITE_TEXT &&
                   sqlite3_value_type(argv[i]) == SQLITE_TEXT &&
                   read_bytes(call, cursor->arguments[i], &kept) &&
                   read_bytes(call, argv[i], &given) && slices_equal(kept.slice, given.slice);
    }
    return are_same && count > 0;
}

static void refuse_lost_argument(Call *call) {
    call_refuse(call,
                "an argument cannot reach the index in this query; in a CROSS or LEFT JOIN, "
                "put the table that it comes from first, and write a RIGHT JOIN as a LEFT one");
}

int index_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                 sqlite3_value **argv) {
    (void)unused, (void)argc;
    IndexCursor *cursor = (IndexCursor *)base;
    Call call = index_call(base->pVtab);
    const IndexTable *index = called_index(&call);
    int count = plan & SEARCH_HAS_OPTIONS ? 2 : plan & SEARCH_HAS_PATTERN ? 1 : 0;
    bool is_by_key = plan & SEARCH_HAS_KEY && is_usable_key(&index->fields, argv + count);
    close_candidate_rows(&cursor->candidates);
    /* A join searches for one key after another, and only the first needs the work below. */
    cursor->key_searches =
        is_by_key && has_same_arguments(&call, cursor, count, argv) ? cursor->key_searches + 1 : 0;
    bool opens_filter = cursor->key_searches == KEYS_BEFORE_FILTER;
    char *lookups = NULL;
    if (cursor->key_searches == 0 || opens_filter) {
        forget_arguments(cursor);
        cursor->argument_count = count;
        check_schema(&call);
        if (!index->check.follows) {
            refuse_with_repair(&call);
        } else if (plan & SEARCH_LACKS_ARGUMENT) {
            refuse_lost_argument(&call);
        } else {
            lookups = read_arguments(&call, cursor, argv, !is_by_key || opens_filter);
        }
    }
    if (count == 2 && !cursor->pattern) {
        return call.code; /* as kmp_find matches nothing if an argument is NULL */
    }
    if (opens_filter) {
        open_key_filter(&call, &cursor->filter, lookups);
    }
    if (!is_by_key) {
        candidates_by_lookups(&call, &cursor->candidates, lookups);
    } else {
        candidates_by_key(&call, &cursor->candidates, &cursor->filter, argv + count);
    }
    find_next_row(&call, cursor);
    return call.code;
}

int index_next(sqlite3_vtab_cursor *base) {
    Call call = index_call(base->pVtab);
    find_next_row(&call, (IndexCursor *)base);
    return call.code;
}

int index_eof(sqlite3_vtab_cursor *base) {
    return ((IndexCursor *)base)->candidates.rows == NULL;
}

int index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const IndexCursor *cursor = (IndexCursor *)base;
    Call call = index_call(base->pVtab);
    const Field *fields = called_index(&call)->fields.items;
    if (column >= FIRST_VISIBLE_COLUMN) {
        int field = column - FIRST_VISIBLE_COLUMN;
        while (fields[field].column != column) {
            field++;
        }
        sqlite3_result_value(context, sqlite3_column_value(cursor->candidates.rows->prepared,
                                                           FIRST_FIELD_PLACE + field));
    } else if (column == INDEX_SCORE && cursor->query) {
        sqlite3_result_double(context, cursor->score);
    } else if (column <= INDEX_OPTIONS && !sqlite3_vtab_nochange(context)) {
        /* SQLite is about to compare this with the argument, and a NULL would drop every row. */
        if (cursor->arguments[column]) {
            sqlite3_result_value(context, cursor->arguments[column]);
        } else {
            refuse_lost_argument(&call);
        }
    }
    return call.code;
}

/* A negative number that stands for the key, which has no NULL, in place of its entry's. */
static int64_t number_without_entry(Call *call, sqlite3_value **key) {
    uint64_t hash = 0;
    for (size_t i = 0; i < called_index(call)->fields.key_count; i++) {
        int type = sqlite3_value_type(key[i]);
        hash = digest_word(hash, (uint64_t)type);
        if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
            const uint8_t *bytes = sqlite3_value_blob(key[i]); /* which converts nothing */
            hash =
                digest_text(hash, (Slice){bytes, bytes ? (size_t)sqlite3_value_bytes(key[i]) : 0});
        } else {
            double real = sqlite3_value_double(key[i]);
            hash = digest_word(hash, (uint64_t)sqlite3_value_int64(key[i]));
            hash = digest_text(hash, (Slice){(const uint8_t *)&real, sizeof real});
        }
    }
    return -1 - (int64_t)(hash >> 1);
}

/* The table's own, if it has one. SQLite tells rows apart by this in an OR or a RIGHT JOIN. */
int index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    Statement *row = ((IndexCursor *)base)->candidates.rows;
    Call call = index_call(base->pVtab);
    const IndexTable *index = called_index(&call);
    *rowid = sqlite3_column_int64(row->prepared, ROWID_PLACE);
    if (index->fields.items[0].role == FIELD_KEY_WITHOUT_ROWID) {
        sqlite3_value *key[MAX_KEY_PARTS];
        column_values(row, FIRST_FIELD_PLACE, index->fields.key_count, key);
        Entry entry = index->is_unbuilt ? (Entry){0} : find_entry(&call, key);
        *rowid = entry.exists ? entry.number : number_without_entry(&call, key);
        if (is_shared_key(&call, key)) {
            call_refuse(&call,
                        "rows with a NULL in their key have no rowid here, since %s has a "
                        "column called _rowid_; rename that",
                        index->table);
        }
    }
    return call.code;
}
