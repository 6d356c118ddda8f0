/* kmp_matches: an eponymous virtual table with a row for each match. */
#include "functions.h"
#include "support/arguments.h"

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
    ARGUMENT_COUNT = 3,
};

/*
 * A query with OR may scan several times and drop rows whose key repeats, so the key must tell
 * apart the rows of different scans. BLOB is the one type that converts nothing in an IN list; a
 * bare HIDDEN would count as numeric.
 */
static const char matches_schema[] =
    "CREATE TABLE x(pos INTEGER, len INTEGER, matched, term,"
    " kmp_text BLOB HIDDEN, kmp_pattern BLOB HIDDEN, kmp_options BLOB HIDDEN,"
    " byte_pos INTEGER HIDDEN, byte_len INTEGER HIDDEN,"
    " PRIMARY KEY(kmp_text, kmp_pattern, kmp_options, byte_pos, term)) WITHOUT ROWID";

typedef struct {
    sqlite3_vtab base;
    Connection *connection;
} MatchesTable;

/* An argument that outlives xFilter, whose own may be freed between two rows. */
typedef struct {
    int type;
    union {
        sqlite3_int64 integer;
        double real;
    };
    Slice slice;
} Argument;

typedef struct {
    sqlite3_vtab_cursor base;
    Pattern *pattern; /* NULL when there is no row */
    Argument arguments[ARGUMENT_COUNT];
    uint8_t *copies; /* the arguments' bytes */
    size_t capacity;
    Match match;
    Cursor cursor;
} MatchesCursor;

static int matches_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                           sqlite3_vtab **connected, char **error) {
    (void)argc, (void)argv, (void)error;
    int code = sqlite3_declare_vtab(db, matches_schema);
    if (code != SQLITE_OK) {
        return code;
    }
    MatchesTable *table = memory_allocate(1, sizeof *table);
    if (!table) {
        return SQLITE_NOMEM;
    }
    *table = (MatchesTable){.connection = connection};
    *connected = &table->base;
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

static int matches_disconnect(sqlite3_vtab *table) {
    memory_free(table);
    return SQLITE_OK;
}

/* A plan has a bit for each argument that it passes, and one if `pos` or `len` is used. */
enum { PLAN_NEEDED_ARGUMENTS = 3, PLAN_POSITIONS = 1 << ARGUMENT_COUNT };

static int matches_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    int passed = 0;
    for (int argument = 0; argument < ARGUMENT_COUNT; argument++) {
        bool is_given = false, is_usable = false;
        for (int i = 0; i < info->nConstraint && !is_usable; i++) {
            if (info->aConstraint[i].iColumn == COLUMN_TEXT + argument &&
                info->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_EQ) {
                is_given = true;
                is_usable = info->aConstraint[i].usable;
                info->aConstraintUsage[i].argvIndex = is_usable ? ++passed : 0;
                info->aConstraintUsage[i].omit = is_usable;
            }
        }
        if (is_given && !is_usable) {
            return SQLITE_CONSTRAINT;
        }
        info->idxNum |= is_usable << argument;
    }
    /* The planner also asks about parts of valid queries, so a missing argument is no error yet. */
    bool is_whole = (info->idxNum & PLAN_NEEDED_ARGUMENTS) == PLAN_NEEDED_ARGUMENTS;
    /* Options that are read but not passed may be in the arms of an OR, which must then win. */
    bool lacks_options = (info->colUsed >> COLUMN_OPTIONS & 1) && passed < ARGUMENT_COUNT;
    info->estimatedCost = !is_whole ? 1e50 : lacks_options ? 1e6 : 100;
    info->estimatedRows = 10;
    info->idxNum |= info->colUsed & (1 << COLUMN_POS | 1 << COLUMN_LEN) ? PLAN_POSITIONS : 0;
    info->orderByConsumed =
        info->nOrderBy == 1 && info->aOrderBy[0].iColumn == COLUMN_POS && !info->aOrderBy[0].desc;
    return SQLITE_OK;
}

static int matches_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    (void)table;
    MatchesCursor *rows = memory_allocate(1, sizeof *rows);
    if (!rows) {
        return SQLITE_NOMEM;
    }
    memset(rows, 0, offsetof(MatchesCursor, cursor));
    *opened = &rows->base;
    return SQLITE_OK;
}

static void end_rows(MatchesCursor *rows) {
    if (rows->pattern) {
        cursor_close(&rows->cursor);
        pattern_release(rows->pattern);
        rows->pattern = NULL;
    }
}

static int matches_close(sqlite3_vtab_cursor *base) {
    MatchesCursor *rows = (MatchesCursor *)base;
    end_rows(rows);
    memory_free(rows->copies);
    memory_free(rows);
    return SQLITE_OK;
}

static Call matches_call(const sqlite3_vtab_cursor *base) {
    return (Call){"kmp_matches", ((MatchesTable *)base->pVtab)->connection, .table = base->pVtab};
}

/* Ends the rows unless `status` is STATUS_OK, and returns it as SQLite's code. */
static int settle_rows(MatchesCursor *rows, Status status) {
    if (status == STATUS_OK) {
        return SQLITE_OK;
    }
    Call call = matches_call(&rows->base);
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
    uint64_t total = 1;
    rows->arguments[ARGUMENT_COUNT - 1] =
        (Argument){SQLITE_TEXT, .slice = {(const uint8_t *)"", 0}};
    for (int i = 0; i < argc; i++) {
        Argument *argument = &rows->arguments[i];
        Bytes bytes = {terms_source(pattern_terms(rows->pattern)), false};
        argument->type = sqlite3_value_type(argv[i]);
        if (argument->type == SQLITE_INTEGER) {
            argument->integer = sqlite3_value_int64(argv[i]);
        } else if (argument->type == SQLITE_FLOAT) {
            argument->real = sqlite3_value_double(argv[i]);
        }
        if (i != 1 && !value_bytes(argv[i], argument->type, &bytes)) {
            return STATUS_OUT_OF_MEMORY;
        }
        argument->slice = bytes.slice;
        total += i != 1 ? bytes.slice.size : 0;
    }
    if (total > rows->capacity) {
        memory_free(rows->copies);
        rows->copies = memory_allocate(total, 1);
        rows->capacity = rows->copies ? (size_t)total : 0;
        if (!rows->copies) {
            return STATUS_OUT_OF_MEMORY;
        }
    }
    uint8_t *place = rows->copies;
    for (int i = 0; i < argc; i += 2) {
        Slice *slice = &rows->arguments[i].slice;
        slice->bytes = memcpy(place, slice->bytes, slice->size);
        place += slice->size;
    }
    cursor_move_text(&rows->cursor, rows->arguments[0].slice.bytes);
    return STATUS_OK;
}

static int matches_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                          sqlite3_value **argv) {
    (void)plan_name;
    MatchesCursor *rows = (MatchesCursor *)base;
    Search search = {.call = matches_call(base)};
    end_rows(rows);
    if ((plan & PLAN_NEEDED_ARGUMENTS) != PLAN_NEEDED_ARGUMENTS) {
        call_refuse(&search.call, "the %s is missing; write kmp_matches(text, pattern [, options])",
                    plan & 1 ? "pattern" : "text");
    } else if (search_read(&search, argc, argv, 2, false)) {
        rows->pattern = search_pattern(&search, search.text.slice.size);
    }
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

/* A kmp_set reads as NULL, like any pointer value. */
static void result_argument(sqlite3_context *context, const Argument *argument) {
    if (argument->type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, argument->integer);
    } else if (argument->type == SQLITE_FLOAT) {
        sqlite3_result_double(context, argument->real);
    } else if (argument->type != SQLITE_NULL) {
        result_bytes(context, (Bytes){argument->slice, argument->type == SQLITE_BLOB},
                     SQLITE_TRANSIENT);
    }
}

static int matches_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const MatchesCursor *rows = (MatchesCursor *)base;
    const Match *match = &rows->match;
    const Terms *terms = pattern_terms(rows->pattern);
    Slice matched = {rows->arguments[0].slice.bytes + match->start, match->end - match->start};
    switch (column) {
    case COLUMN_POS:
        sqlite3_result_int64(context, (sqlite3_int64)match->position);
        break;
    case COLUMN_LEN:
        sqlite3_result_int64(context, (sqlite3_int64)match->length);
        break;
    case COLUMN_MATCHED:
        result_bytes(context, (Bytes){matched, rows->arguments[0].type == SQLITE_BLOB},
                     SQLITE_TRANSIENT);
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
    default:
        result_argument(context, &rows->arguments[column - COLUMN_TEXT]);
    }
    return SQLITE_OK;
}

const sqlite3_module *matches_module(void) {
    static const sqlite3_module module = {
        .xConnect = matches_connect,
        .xBestIndex = matches_best_index,
        .xDisconnect = matches_disconnect,
        .xOpen = matches_open,
        .xClose = matches_close,
        .xFilter = matches_filter,
        .xNext = matches_next,
        .xEof = matches_eof,
        .xColumn = matches_column,
    };
    return &module;
}
