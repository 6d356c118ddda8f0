/* kmp_matches: a table with a row for each match. */
#include "../text/utf16.h"
#include "functions.h"
#include "support/arguments.h"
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
 * The last two are about a kmp_set, which reads back as NULL: wherever SQLite compares the
 * pattern's column with the argument in spite of `omit`, it drops every row, and an error is all
 * that can be offered. It does so past the 16th constraint, and after scanning for each arm of an
 * OR.
 */
enum {
    PLAN_NEEDED_ARGUMENTS = 1 << ARGUMENT_TEXT | 1 << ARGUMENT_PATTERN,
    PLAN_POSITIONS = 1 << ARGUMENT_COUNT, /* `pos` or `len` is used */
    PLAN_PATTERN_IS_COMPARED = PLAN_POSITIONS << 1,
    PLAN_MAY_BE_ARM = PLAN_POSITIONS << 2, /* the options come first, as in an arm of an OR */
    OMITTED_CONSTRAINTS = 16,
};

typedef struct {
    sqlite3_vtab_cursor base;
    Pattern *pattern; /* NULL when there is no row */
    Arguments arguments;
    Utf16Offsets utf16;
    bool may_lose_set; /* the pattern is a kmp_set, and the plan has PLAN_MAY_BE_ARM */
    int pattern_reads; /* of this row's column */
    Match match;
    Cursor cursor;
} MatchesCursor;

static int matches_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                           sqlite3_vtab **connected, char **error) {
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, "kmp_matches", matches_schema, connected);
}

/*
 * An argument past the options constrains the next hidden column, and so comes right after them.
 * SQLite applies it, but it is passed on too, for xFilter to see if it is a stray option.
 */
static void plan_surplus_arguments(sqlite3_index_info *info, int options_constraint) {
    for (int i = options_constraint + 1, surplus = 1; i < info->nConstraint; i++, surplus++) {
        if (info->aConstraint[i].iColumn != COLUMN_OPTIONS + surplus ||
            info->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ || !info->aConstraint[i].usable) {
            return;
        }
        info->aConstraintUsage[i].argvIndex = ARGUMENT_COUNT + surplus;
    }
}

static int matches_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    int constraints[ARGUMENT_COUNT];
    int passed = table_plan_arguments(info, COLUMN_TEXT, ARGUMENT_COUNT, constraints);
    if (passed < 0) {
        return SQLITE_CONSTRAINT;
    }
    if (passed == ARGUMENT_COUNT) {
        plan_surplus_arguments(info, constraints[ARGUMENT_OPTIONS]);
    }
    /* The planner also asks about parts of valid queries, so a missing argument is no error yet. */
    bool is_whole = (info->idxNum & PLAN_NEEDED_ARGUMENTS) == PLAN_NEEDED_ARGUMENTS;
    /* Options that are read but not passed may be in the arms of an OR, which must then win. */
    bool lacks_options = (info->colUsed >> COLUMN_OPTIONS & 1) && passed < ARGUMENT_COUNT;
    info->estimatedCost = !is_whole ? 1e50 : lacks_options ? 1e6 : 100;
    info->estimatedRows = 10;
    int pattern_constraint = constraints[ARGUMENT_PATTERN];
    info->idxNum |= (info->colUsed & (1 << COLUMN_POS | 1 << COLUMN_LEN) ? PLAN_POSITIONS : 0) |
                    (pattern_constraint >= OMITTED_CONSTRAINTS ? PLAN_PATTERN_IS_COMPARED : 0) |
                    (constraints[ARGUMENT_OPTIONS] < pattern_constraint ? PLAN_MAY_BE_ARM : 0);
    table_plan_order(info, COLUMN_POS);
    return SQLITE_OK;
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
    rows->pattern_reads = 0;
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

static bool check_argument_count(Call *call, int plan, int argc, sqlite3_value **argv) {
    if ((plan & PLAN_NEEDED_ARGUMENTS) != PLAN_NEEDED_ARGUMENTS) {
        return call_refuse(call, "the %s is missing; write kmp_matches(text, pattern [, options])",
                           plan & 1 << ARGUMENT_TEXT ? "pattern" : "text");
    }
    for (int i = ARGUMENT_COUNT; i < argc; i++) {
        int type = sqlite3_value_numeric_type(argv[i]);
        Bytes surplus;
        if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
            return read_bytes(call, argv[i], &surplus) &&
                   call_refuse(call,
                               "too many arguments (got '%.*s'); write the options as one string, "
                               "such as 'nocase word'",
                               quoted_size(surplus.slice), surplus.slice.bytes);
        }
    }
    return true;
}

static bool refuse_compared_set(Call *call, const char *cause, const char *way_out) {
    return call_refuse(call, "SQLite loses a kmp_set %s; %s, or pass a JSON array", cause, way_out);
}

static int matches_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                          sqlite3_value **argv) {
    (void)plan_name;
    MatchesCursor *rows = (MatchesCursor *)base;
    Search search = {.call = table_call(base)};
    end_rows(rows);
    if (!check_argument_count(&search.call, plan, argc, argv) ||
        !search_read(&search, argc, argv, ARGUMENT_OPTIONS, 0)) {
        return search.call.code;
    }
    if (search.set && (plan & PLAN_PATTERN_IS_COMPARED)) {
        refuse_compared_set(&search.call, "among so many comparisons with this table's columns",
                            "write +pos for pos, and so on");
        return search.call.code;
    }
    rows->may_lose_set = search.set && (plan & PLAN_MAY_BE_ARM);
    rows->pattern = search_pattern(&search, search.text.slice.size);
    if (!rows->pattern) {
        return search.call.code;
    }
    Status status = cursor_start(&rows->cursor, rows->pattern,
                                 search.flags | (plan & PLAN_POSITIONS ? CURSOR_POSITIONS : 0),
                                 search.text.slice);
    /* Most texts have no match, and so need no copy. */
    if (status == STATUS_OK && (status = cursor_next(&rows->cursor, &rows->match)) == STATUS_OK) {
        status = keep_arguments(rows, argc < ARGUMENT_COUNT ? argc : ARGUMENT_COUNT, argv);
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
        /* An OR reads the pattern once for the row's key. A second time, it is to compare it. */
        if (column == COLUMN_PATTERN && rows->may_lose_set && ++rows->pattern_reads > 1) {
            Call call = table_call(base);
            refuse_compared_set(&call, "in an OR over the options", "use IN or UNION");
            return call.code;
        }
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
