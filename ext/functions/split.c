/* kmp_split: a table with a row for each part of a text. */
#include "functions.h"
#include "support/table.h"

enum { SPLIT_NUMBER, SPLIT_PART, SPLIT_TEXT };

typedef struct {
    TableCursor table;
    Pattern *pattern; /* NULL when there is no row */
    sqlite3_int64 number;
    Span part;
    bool is_last;
    size_t next_start; /* unless it is */
    Cursor cursor;
} PartsCursor;

static int parts_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **error) {
    static const TableSignature signature = {
        .name = "kmp_split",
        .schema = "CREATE TABLE x(number INTEGER, part TEXT,"
                  " kmp_text BLOB HIDDEN, kmp_pattern BLOB HIDDEN, kmp_options BLOB HIDDEN)",
        .first_column = "number",
        .usage = "text, separator [, options]",
        .roles = {"text", "separator", "string of options"},
        .first_argument = SPLIT_TEXT,
        .argument_count = 3,
        .cost = 100,
        .rows = 10,
        .cursor_size = sizeof(PartsCursor),
        .zeroed_size = offsetof(PartsCursor, cursor),
    };
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, &signature, connected);
}

static void end_parts(PartsCursor *rows) {
    if (rows->pattern) {
        cursor_close(&rows->cursor);
        pattern_release(rows->pattern);
        rows->pattern = NULL;
    }
}

static int parts_close(sqlite3_vtab_cursor *base) {
    end_parts((PartsCursor *)base);
    return table_close(base);
}

/* Moves to the next part. `status` is the cursor's last. */
ALWAYS_INLINE int take_part(PartsCursor *rows, Status status) {
    size_t size = rows->table.arguments[ARGUMENT_TEXT].slice.size;
    Match separator;
    status = status == STATUS_OK ? cursor_next(&rows->cursor, &separator) : status;
    if (status != STATUS_OK && status != STATUS_DRAINED) {
        Call call = table_call(&rows->table.base);
        end_parts(rows);
        call_fail(&call, status);
        return call.code;
    }
    rows->number++;
    rows->is_last = status == STATUS_DRAINED;
    rows->part = (Span){rows->next_start, rows->is_last ? size : separator.start};
    rows->next_start = rows->is_last ? size : separator.end;
    return SQLITE_OK;
}

static int parts_next(sqlite3_vtab_cursor *base) {
    PartsCursor *rows = (PartsCursor *)base;
    if (rows->is_last) {
        end_parts(rows);
        return SQLITE_OK;
    }
    return take_part(rows, STATUS_OK);
}

static int parts_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                        sqlite3_value **argv) {
    (void)plan_name;
    PartsCursor *rows = (PartsCursor *)base;
    Search search = {.call = table_call(base)};
    end_parts(rows);
    Pattern *pattern = table_search(&search, plan, argc, argv);
    if (!pattern ||
        !call_survives(&search.call, table_keep_arguments(&rows->table, argc, argv,
                                                          search.set ? ARGUMENT_PATTERN : -1))) {
        pattern_release(pattern);
        return search.call.code;
    }
    if (search.set) {
        /* Its terms tell this scan's rowids from those of a scan with another set. */
        rows->table.arguments[ARGUMENT_PATTERN].slice = terms_source(pattern_terms(pattern));
    }
    rows->pattern = pattern;
    rows->number = 0;
    rows->next_start = 0;
    return take_part(rows, cursor_start(&rows->cursor, pattern,
                                        search.flags | OPTION_NOOVERLAP | CURSOR_EAGER,
                                        rows->table.arguments[ARGUMENT_TEXT].slice));
}

static int parts_eof(sqlite3_vtab_cursor *base) {
    return ((PartsCursor *)base)->pattern == NULL;
}

static int parts_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    PartsCursor *rows = (PartsCursor *)base;
    const Argument *text = &rows->table.arguments[ARGUMENT_TEXT];
    if (column == SPLIT_PART) {
        result_span(context, (Bytes){text->slice, text->type == SQLITE_BLOB}, rows->part);
    } else if (column == SPLIT_NUMBER) {
        sqlite3_result_int64(context, rows->number);
    } else {
        return table_result_argument(&rows->table, context, column);
    }
    return SQLITE_OK;
}

static int parts_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    PartsCursor *rows = (PartsCursor *)base;
    *rowid = table_rowid(&rows->table, rows->number);
    return SQLITE_OK;
}

const sqlite3_module *split_module(void) {
    static const sqlite3_module module = {
        .xConnect = parts_connect,
        .xBestIndex = table_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = table_open,
        .xClose = parts_close,
        .xFilter = parts_filter,
        .xNext = parts_next,
        .xEof = parts_eof,
        .xColumn = parts_column,
        .xRowid = parts_rowid,
    };
    return &module;
}
