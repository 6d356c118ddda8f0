/* kmp_matches: a table with a row for each match. */
#include "../text/utf16.h"
#include "functions.h"
#include "support/arguments.h"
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

enum { ARGUMENT_TEXT, ARGUMENT_PATTERN, ARGUMENT_OPTIONS, ARGUMENT_COUNT };

/*
 * A query with OR may scan several times and drop rows whose key repeats, so the key must tell
 * apart the rows of different scans. BLOB is the one type that converts nothing in an IN list; a
 * bare HIDDEN would count as numeric.
 */
static const char matches_schema[] =
    "CREATE TABLE x(pos INTEGER, len INTEGER, matched, term,"
    " kmp_text BLOB HIDDEN, kmp_pattern BLOB HIDDEN, kmp_options BLOB HIDDEN,"
    " byte_pos INTEGER HIDDEN, byte_len INTEGER HIDDEN,"
    " utf16_pos INTEGER HIDDEN, utf16_len INTEGER HIDDEN,"
    " PRIMARY KEY(kmp_text, kmp_pattern, kmp_options, byte_pos, term)) WITHOUT ROWID";

/*
 * The bits of a plan, after those of the arguments.
 *
 * Past the 16th constraint, SQLite compares an argument with its column in spite of `omit`. A
 * kmp_set reads back as NULL, so that would drop every row, and an error is all that can be
 * offered.
 */
enum {
    PLAN_NEEDED_ARGUMENTS = 1 << ARGUMENT_TEXT | 1 << ARGUMENT_PATTERN,
    PLAN_POSITIONS = 1 << ARGUMENT_COUNT, /* `pos` or `len` is used */
    PLAN_PATTERN_IS_COMPARED = PLAN_POSITIONS << 1,
    OMITTED_CONSTRAINTS = 16,
};

typedef struct {
    sqlite3_vtab_cursor base;
    Pattern *pattern; /* NULL when there is no row */
    Arguments arguments;
    Utf16Offsets utf16;
    Match match;
    Cursor cursor;
} MatchesCursor;

static int matches_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                           sqlite3_vtab **connected, char **error) {
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, "kmp_matches", matches_schema, connected);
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
    int constraints[ARGUMENT_COUNT];
    int passed = table_plan_arguments(info, COLUMN_TEXT, ARGUMENT_COUNT, constraints);
    if (passed < 0) {
        return SQLITE_CONSTRAINT;
    }
    /* The planner also asks about parts of valid queries, so a missing argument is no error yet. */
    bool is_whole = (info->idxNum & PLAN_NEEDED_ARGUMENTS) == PLAN_NEEDED_ARGUMENTS;
    /* Options that are read but not passed may be in the arms of an OR, which must then win. */
    bool lacks_options = (info->colUsed >> COLUMN_OPTIONS & 1) && passed < ARGUMENT_COUNT;
    info->estimatedCost = !is_whole ? 1e50 : lacks_options ? 1e6 : 100;
    info->estimatedRows = 10;
    info->idxNum |=
        (info->colUsed & (1 << COLUMN_POS | 1 << COLUMN_LEN) ? PLAN_POSITIONS : 0) |
        (constraints[ARGUMENT_PATTERN] >= OMITTED_CONSTRAINTS ? PLAN_PATTERN_IS_COMPARED : 0);
    table_plan_order(info, COLUMN_POS);
    return passed == ARGUMENT_COUNT ? plan_stray_options(table_connection(table), info,
                                                         constraints[ARGUMENT_OPTIONS] + 1)
                                    : SQLITE_OK;
}

static int matches_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    (void)table;
    return table_open(sizeof(MatchesCursor), offsetof(MatchesCursor, cursor), opened);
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
    MatchesCursor *rows = (MatchesCursor *)base;
    end_rows(rows);
    memory_free(rows->arguments.copies);
    memory_free(rows);
    return SQLITE_OK;
}

/* Ends the rows unless `status` is STATUS_OK, and returns it as SQLite's code. */
static int settle_rows(MatchesCursor *rows, Status status) {
    if (status == STATUS_OK) {
        return SQLITE_OK;
    }
    Call call = table_call(&rows->base);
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
    Argument *items = rows->arguments.items;
    items[ARGUMENT_OPTIONS] = (Argument){SQLITE_TEXT, .slice = {(const uint8_t *)"", 0}};
    Status status = arguments_keep(&rows->arguments, argc, argv, ARGUMENT_PATTERN);
    if (status == STATUS_OK) {
        items[ARGUMENT_PATTERN].slice = terms_source(pattern_terms(rows->pattern));
        cursor_move_text(&rows->cursor, items[ARGUMENT_TEXT].slice.bytes);
    }
    return status;
}

static bool check_argument_count(Call *call, int plan, const char *stray_options) {
    if ((plan & PLAN_NEEDED_ARGUMENTS) != PLAN_NEEDED_ARGUMENTS) {
        return call_refuse(call, "the %s is missing; write kmp_matches(text, pattern [, options])",
                           plan & 1 << ARGUMENT_TEXT ? "pattern" : "text");
    }
    return !stray_options ||
           call_refuse(call,
                       "too many arguments (got '%s'); write the options as one string, "
                       "such as 'nocase word'",
                       stray_options);
}

static int matches_filter(sqlite3_vtab_cursor *base, int plan, const char *stray_options, int argc,
                          sqlite3_value **argv) {
    MatchesCursor *rows = (MatchesCursor *)base;
    Search search = {.call = table_call(base)};
    end_rows(rows);
    if (!check_argument_count(&search.call, plan, stray_options) ||
        !search_read(&search, argc, argv, ARGUMENT_OPTIONS, 0)) {
        return search.call.code;
    }
    if (search.set && (plan & PLAN_PATTERN_IS_COMPARED)) {
        call_refuse(&search.call,
                    "SQLite loses a kmp_set among so many comparisons with this table's "
                    "columns; write +pos for pos, and so on, or pass a JSON array");
        return search.call.code;
    }
    rows->pattern = search_pattern(&search, search.text.slice.size);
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
    Call call = table_call(&rows->base);
    Slice text = rows->arguments.items[ARGUMENT_TEXT].slice;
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
    const Argument *text = &rows->arguments.items[ARGUMENT_TEXT];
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
        result_argument(context, &rows->arguments.items[column - COLUMN_TEXT]);
    }
    return SQLITE_OK;
}

const sqlite3_module *matches_module(void) {
    static const sqlite3_module module = {
        .xConnect = matches_connect,
        .xBestIndex = matches_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = matches_open,
        .xClose = matches_close,
        .xFilter = matches_filter,
        .xNext = matches_next,
        .xEof = matches_eof,
        .xColumn = matches_column,
    };
    return &module;
}
