/* kmp_matches: a table with a row for each match. */
#include "../text/utf16.h"
#include "functions.h"
#include "support/options.h"
#include "support/table.h"

enum {
    COLUMN_POS,
    COLUMN_LEN,
    COLUMN_MATCHED,
    COLUMN_TERM,
    COLUMN_TEXT, /* the arguments are the first hidden columns, in order */
    COLUMN_PATTERN,
    COLUMN_OPTIONS,
    COLUMN_BYTE_POS,
    COLUMN_BYTE_LEN,
    COLUMN_UTF16_POS,
    COLUMN_UTF16_LEN,
};

/*
 * A query with OR may scan several times and drop rows whose key repeats, so the key must tell
 * apart the rows of different scans.
 */
static const char matches_schema[] =
    "CREATE TABLE x(pos INTEGER, len INTEGER, matched, term,"
    " kmp_text BLOB HIDDEN, kmp_pattern BLOB HIDDEN, kmp_options BLOB HIDDEN,"
    " byte_pos INTEGER HIDDEN, byte_len INTEGER HIDDEN,"
    " utf16_pos INTEGER HIDDEN, utf16_len INTEGER HIDDEN,"
    " PRIMARY KEY(kmp_text, kmp_pattern, kmp_options, byte_pos, term)) WITHOUT ROWID";

enum { PLAN_POSITIONS = PLAN_FIRST_FREE_BIT }; /* `pos` or `len` is used */

typedef struct {
    TableCursor table;
    Pattern *pattern; /* NULL when there is no row */
    Utf16Offsets utf16;
    Match match;
    Cursor cursor;
} MatchesCursor;

static int matches_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                           sqlite3_vtab **connected, char **error) {
    static const TableSignature signature = {
        .name = "kmp_matches",
        .schema = matches_schema,
        .first_column = "pos",
        .usage = "text, pattern [, options]",
        .roles = {"text", "pattern"},
        .first_argument = COLUMN_TEXT,
        .argument_count = 3,
        .cost = 100,
        .rows = 10,
        .cursor_size = sizeof(MatchesCursor),
        .zeroed_size = offsetof(MatchesCursor, cursor),
    };
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, &signature, connected);
}

/*
 * kmp_matches(text, 'tea', 'nocase', 'word') reaches xBestIndex as `byte_pos = 'word'`, right after
 * the options, and would give no rows in silence. If the constraint there is with a literal that
 * spells options, this makes it the plan's name, for xFilter to refuse.
 *
 * Any other value is left alone, since a join on byte_pos looks the same, and to have its value
 * passed to xFilter would make the other table a prerequisite of this one.
 */
static int plan_stray_options(const Connection *connection, sqlite3_index_info *info, int next) {
    if (next == info->nConstraint || info->aConstraint[next].iColumn != COLUMN_BYTE_POS ||
        info->aConstraint[next].op != SQLITE_INDEX_CONSTRAINT_EQ) {
        return SQLITE_OK;
    }
    sqlite3_value *literal = NULL;
    int code = api_constraint_literal(connection->api, info, next, &literal);
    if (code != SQLITE_OK || sqlite3_value_type(literal) != SQLITE_TEXT) {
        return code == SQLITE_NOTFOUND ? SQLITE_OK : code;
    }
    Bytes words;
    Slice unknown;
    if (!value_bytes(literal, SQLITE_TEXT, &words)) {
        return SQLITE_NOMEM;
    }
    if (!parse_options(words.slice, &unknown) || unknown.size > 0) {
        return SQLITE_OK;
    }
    info->idxStr = sqlite3_mprintf("%.*s", quoted_size(words.slice), words.slice.bytes);
    info->needToFreeIdxStr = true;
    return info->idxStr ? SQLITE_OK : SQLITE_NOMEM;
}

static int matches_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    int code = table_best_index(table, info);
    info->idxNum |= info->colUsed & (1 << COLUMN_POS | 1 << COLUMN_LEN) ? PLAN_POSITIONS : 0;
    for (int i = 0; code == SQLITE_OK && i < info->nConstraint; i++) {
        if (info->aConstraintUsage[i].argvIndex == ARGUMENT_OPTIONS + 1) {
            code = plan_stray_options(table_connection(table), info, i + 1);
        }
    }
    return code;
}

static void end_rows(MatchesCursor *rows) {
    if (rows->pattern) {
        cursor_close(&rows->cursor);
        pattern_release(rows->pattern);
        rows->pattern = NULL;
    }
    if (rows->utf16.counts) {
        memory_free(rows->utf16.counts);
        rows->utf16.counts = NULL;
    }
}

static int matches_close(sqlite3_vtab_cursor *base) {
    end_rows((MatchesCursor *)base);
    return table_close(base);
}

/* Ends the rows unless `status` is STATUS_OK, and returns it as SQLite's code. */
static int settle_rows(MatchesCursor *rows, Status status) {
    if (status == STATUS_OK) {
        return SQLITE_OK;
    }
    Call call = table_call(&rows->table.base);
    end_rows(rows);
    call_survives(&call, status);
    return call.code;
}

static int matches_next(sqlite3_vtab_cursor *base) {
    MatchesCursor *rows = (MatchesCursor *)base;
    return settle_rows(rows, cursor_next(&rows->cursor, &rows->match));
}

/* Copies the arguments, all but the pattern's bytes, which the compiled pattern has. */
static Status keep_arguments(MatchesCursor *rows, int argc, sqlite3_value **argv) {
    Argument *arguments = rows->table.arguments;
    arguments[ARGUMENT_OPTIONS] = (Argument){SQLITE_TEXT, .slice = slice_of_string("")};
    Status status = table_keep_arguments(&rows->table, argc, argv, ARGUMENT_PATTERN);
    if (status == STATUS_OK) {
        /* Options that were left out read as '', which programs rely on since 0.1.0. */
        rows->table.argument_count = ARGUMENT_OPTIONS + 1;
        arguments[ARGUMENT_PATTERN].slice = terms_source(pattern_terms(rows->pattern));
        cursor_move_text(&rows->cursor, arguments[ARGUMENT_TEXT].slice.bytes);
    }
    return status;
}

static int matches_filter(sqlite3_vtab_cursor *base, int plan, const char *stray_options, int argc,
                          sqlite3_value **argv) {
    MatchesCursor *rows = (MatchesCursor *)base;
    Search search = {.call = table_call(base)};
    end_rows(rows);
    if (stray_options) {
        call_refuse(&search.call,
                    "too many arguments (got '%s'); write the options as one string, "
                    "such as 'nocase word'",
                    stray_options);
        return search.call.code;
    }
    rows->pattern = table_search(&search, plan, argc, argv);
    if (!rows->pattern) {
        return search.call.code;
    }
    Status status = cursor_start(&rows->cursor, rows->pattern,
                                 search.flags | (plan & PLAN_POSITIONS ? CURSOR_POSITIONS : 0),
                                 search.text.slice);
    /* Most texts have no match, and so need no copy. */
    if (status == STATUS_OK && (status = cursor_next(&rows->cursor, &rows->match)) == STATUS_OK) {
        status = keep_arguments(rows, argc, argv);
    }
    return settle_rows(rows, status);
}

static int matches_eof(sqlite3_vtab_cursor *base) {
    return ((MatchesCursor *)base)->pattern == NULL;
}

static int result_utf16(MatchesCursor *rows, sqlite3_context *context, int column) {
    Call call = table_call(&rows->table.base);
    Slice text = rows->table.arguments[ARGUMENT_TEXT].slice;
    size_t start = 0, end = 0;
    Status status =
        utf16_units_before(&rows->utf16, &call.connection->host, text, rows->match.start, &start);
    if (status == STATUS_OK && column == COLUMN_UTF16_LEN) {
        status =
            utf16_units_before(&rows->utf16, &call.connection->host, text, rows->match.end, &end);
    }
    if (call_survives(&call, status)) {
        sqlite3_result_int64(context,
                             (sqlite3_int64)(column == COLUMN_UTF16_LEN ? end - start : start + 1));
    }
    return call.code;
}

static int matches_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    MatchesCursor *rows = (MatchesCursor *)base;
    const Match *match = &rows->match;
    const Terms *terms = pattern_terms(rows->pattern);
    const Argument *text = &rows->table.arguments[ARGUMENT_TEXT];
    Slice matched = {text->slice.bytes + match->start, match->end - match->start};
    switch (column) {
    case COLUMN_POS:
        sqlite3_result_int64(context, (sqlite3_int64)match->position);
        break;
    case COLUMN_LEN:
        sqlite3_result_int64(context, (sqlite3_int64)match->length);
        break;
    case COLUMN_MATCHED:
        result_bytes(context, (Bytes){matched, text->type == SQLITE_BLOB}, SQLITE_TRANSIENT);
        break;
    case COLUMN_TERM:
        result_bytes(context,
                     (Bytes){term_at(terms, match->term), terms->marks[match->term].is_blob},
                     SQLITE_TRANSIENT);
        break;
    case COLUMN_BYTE_POS:
        sqlite3_result_int64(context, (sqlite3_int64)match->start + 1);
        break;
    case COLUMN_BYTE_LEN:
        sqlite3_result_int64(context, (sqlite3_int64)matched.size);
        break;
    case COLUMN_UTF16_POS:
    case COLUMN_UTF16_LEN:
        return result_utf16(rows, context, column);
    default:
        return table_result_argument(&rows->table, context, column);
    }
    return SQLITE_OK;
}

const sqlite3_module *matches_module(void) {
    static const sqlite3_module module = {
        .xConnect = matches_connect,
        .xBestIndex = matches_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = table_open,
        .xClose = matches_close,
        .xFilter = matches_filter,
        .xNext = matches_next,
        .xEof = matches_eof,
        .xColumn = matches_column,
    };
    return &module;
}
