#include "search.h"

#include "../../query/score.h"
#include "../support/arguments.h"
#include "../support/table.h"
#include "../support/typed.h"
#include "candidate_rows.h"
#include "entries.h"
#include "lookups.h"
#include "planner.h"
#include "standing.h"

typedef struct {
    sqlite3_vtab_cursor base;
    CandidateRows candidates;
    /* With neither of these, every row will do. */
    Query *query;
    Pattern *pattern;
    double score;
    Arguments arguments;
    int argument_count;
} IndexCursor;

int index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    (void)table;
    return table_open(sizeof(IndexCursor), sizeof(IndexCursor), opened);
}

static void end_search(IndexCursor *cursor) {
    close_candidate_rows(&cursor->candidates);
    query_release(cursor->query);
    pattern_release(cursor->pattern);
    cursor->query = NULL;
    cursor->pattern = NULL;
}

int index_close(sqlite3_vtab_cursor *base) {
    IndexCursor *cursor = (IndexCursor *)base;
    end_search(cursor);
    memory_free(cursor->arguments.copies);
    memory_free(cursor);
    return SQLITE_OK;
}

static sqlite3_value *text_of_row(const IndexCursor *cursor, const Shape *shape, size_t text) {
    return sqlite3_column_value(cursor->candidates.rows->prepared,
                                (int)(FIRST_FIELD_PLACE + shape->key_count + text));
}

static bool row_answers(Call *call, IndexCursor *cursor) {
    const Shape *shape = &called_index(call)->shape;
    Slice texts[MAX_TEXTS];
    for (size_t i = 0; i < shape->text_count; i++) {
        if (!read_text_or_empty(call, text_of_row(cursor, shape, i), &texts[i])) {
            return false;
        }
    }
    return call_survives(call,
                         query_score(cursor->query, texts, shape->text_count, &cursor->score)) &&
           cursor->score > 0;
}

static bool row_matches(Call *call, const IndexCursor *cursor) {
    const Shape *shape = &called_index(call)->shape;
    Status status = STATUS_DRAINED;
    for (size_t i = 0; i < shape->text_count && status == STATUS_DRAINED; i++) {
        sqlite3_value *value = text_of_row(cursor, shape, i);
        int type = sqlite3_value_type(value);
        Bytes text;
        if (type == SQLITE_NULL) {
            continue;
        }
        if (!value_bytes(value, type, &text)) {
            return call_survives(call, STATUS_OUT_OF_MEMORY);
        }
        Cursor matches;
        Match match;
        unsigned flags = pattern_options(cursor->pattern) | (text.is_blob ? 0 : CURSOR_TEXT);
        status = cursor_start(&matches, cursor->pattern, flags, text.slice);
        status = status == STATUS_OK ? cursor_next(&matches, &match) : status;
        cursor_close(&matches);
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
static bool is_usable_key(const Shape *shape, sqlite3_value **key) {
    bool is_usable = true;
    for (size_t i = 0; i < shape->key_count; i++) {
        int type = sqlite3_value_type(key[i]);
        is_usable &= shape->fields[i].affinity >= AFFINITY_NUMERIC ||
                     (type != SQLITE_INTEGER && type != SQLITE_FLOAT);
    }
    return is_usable;
}

static void start_search(Call *call, IndexCursor *cursor, sqlite3_value **argv, bool has_key) {
    sqlite3_value **key = argv + cursor->argument_count;
    has_key = has_key && is_usable_key(&called_index(call)->shape, key);
    char *lookups = NULL;
    if (cursor->argument_count == 1) {
        cursor->query = read_query(call, argv, 0);
        lookups = cursor->query && !has_key ? lookups_for_query(call, cursor->query) : NULL;
    } else if (cursor->argument_count == 2) {
        Search search = {.call = *call};
        Terms *terms = search_read_terms(&search, 2, argv);
        cursor->pattern = terms ? search_pattern(&search, INT32_MAX) : NULL;
        *call = search.call;
        lookups = cursor->pattern && !has_key ? lookups_for_terms(call, terms, search.flags) : NULL;
        terms_release(terms);
        if (!cursor->pattern) {
            return; /* as kmp_find matches nothing if an argument is NULL */
        }
    }
    if (has_key) {
        candidates_by_key(call, &cursor->candidates, key);
    } else {
        candidates_by_lookups(call, &cursor->candidates, lookups);
    }
    find_next_row(call, cursor);
}

static void refuse_lost_argument(Call *call) {
    call_refuse(call, "an argument cannot reach the index in this query; in a CROSS or LEFT JOIN, "
                      "put the table that it comes from first");
}

int index_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                 sqlite3_value **argv) {
    (void)unused, (void)argc;
    IndexCursor *cursor = (IndexCursor *)base;
    Call call = index_call(base->pVtab);
    end_search(cursor);
    cursor->argument_count = plan & SEARCH_HAS_OPTIONS ? 2 : plan & SEARCH_HAS_PATTERN ? 1 : 0;
    standing_refresh(&call);
    if (!called_index(&call)->standing.follows) {
        refuse_with_repair(&call);
    } else if (plan & SEARCH_LACKS_ARGUMENT) {
        refuse_lost_argument(&call);
    } else if (call_survives(
                   &call, arguments_keep(&cursor->arguments, cursor->argument_count, argv, -1))) {
        start_search(&call, cursor, argv, plan & SEARCH_HAS_KEY);
    }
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
    const Field *fields = called_index(&call)->shape.fields;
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
        if (column < cursor->argument_count &&
            cursor->arguments.items[column].type != SQLITE_NULL) {
            result_argument(context, &cursor->arguments.items[column]);
        } else {
            refuse_lost_argument(&call);
        }
    }
    return call.code;
}

/* SQLite tells rows apart by this in an OR or a RIGHT JOIN. It is the table's own if that has one.
 */
int index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    Statement *row = ((IndexCursor *)base)->candidates.rows;
    Call call = index_call(base->pVtab);
    const Shape *shape = &called_index(&call)->shape;
    *rowid = sqlite3_column_int64(row->prepared, ROWID_PLACE);
    if (shape->fields[0].role == ROLE_KEY_WITHOUT_ROWID) {
        sqlite3_value *key[MAX_KEY_PARTS];
        column_values(row, FIRST_FIELD_PLACE, shape->key_count, key);
        Entry entry = find_entry(&call, key);
        *rowid = entry.number;
        if (entry.number <= 0) {
            refuse_with_repair(&call);
        }
    }
    return call.code;
}
