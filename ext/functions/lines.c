/*
 * kmp_lines: a table with a row for each line of a file. A cursor keeps one copy of the file as it
 * was given, and decodes a line when it is asked for it.
 */
#include "../text/encoding.h"
#include "functions.h"
#include "support/table.h"

enum { LINES_NUMBER, LINES_LINE, LINES_FILE, LINES_ENCODING };
enum { LINES_ARGUMENTS = 2, LINES_PLAN_HAS_FILE = 1 };

/*
 * BLOB is the one type that converts nothing in an IN list; a bare HIDDEN would count as numeric.
 */
static const char lines_schema[] =
    "CREATE TABLE x(number INTEGER, line TEXT, kmp_file BLOB HIDDEN, kmp_encoding BLOB HIDDEN)";

#define WAYS_OUT "name the encoding in a second argument, from " KNOWN_ENCODINGS

typedef struct {
    sqlite3_vtab_cursor base;
    Arguments arguments;
    int argument_count;
    uint32_t scan_key; /* see lines_rowid; 0 until that needs it */
    Encoding encoding;
    bool assumes_utf8;  /* no encoding was named, so a line in UTF-16 is an error */
    uint8_t line_end;   /* LF, or CR in a file that has none */
    Slice text;         /* the file, less its mark */
    size_t well_formed; /* the size of the text before its first ill-formed byte */
    Slice rest;         /* what follows this row's line end */
    Slice line;
    sqlite3_int64 number; /* 0 when there is no row */
} LinesCursor;

static int lines_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **error) {
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, "kmp_lines", lines_schema, connected);
}

static int lines_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table;
    int constraints[LINES_ARGUMENTS];
    int passed = table_plan_arguments(info, LINES_FILE, LINES_ARGUMENTS, constraints);
    if (passed < 0) {
        return SQLITE_CONSTRAINT;
    }
    /* An argument that is missing here may be in each arm of an OR, which must then win. */
    bool lacks_encoding = (info->colUsed >> LINES_ENCODING & 1) && passed < LINES_ARGUMENTS;
    info->estimatedCost = !(info->idxNum & LINES_PLAN_HAS_FILE) ? 1e50 : lacks_encoding ? 1e9 : 1e5;
    info->estimatedRows = 1000;
    table_plan_order(info, LINES_NUMBER);
    return SQLITE_OK;
}

static int lines_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    (void)table;
    return table_open(sizeof(LinesCursor), sizeof(LinesCursor), opened);
}

static int lines_close(sqlite3_vtab_cursor *base) {
    memory_free(((LinesCursor *)base)->arguments.copies);
    memory_free(base);
    return SQLITE_OK;
}

static int lines_next(sqlite3_vtab_cursor *base) {
    LinesCursor *rows = (LinesCursor *)base;
    Slice rest = rows->rest;
    if (rest.size == 0) {
        rows->number = 0;
        return SQLITE_OK;
    }
    size_t unit = encoding_unit(rows->encoding);
    size_t size = encoding_find(rows->encoding, rest, rows->line_end);
    size_t end = rows->text.size - rest.size + size;
    rows->number++;
    if (rows->assumes_utf8 && line_looks_like_utf16(rows->text, end, rows->well_formed)) {
        Call call = table_call(base);
        call_refuse(&call,
                    "line %lld looks like UTF-16; if that was appended to UTF-8, as by Windows "
                    "PowerShell's >>, split the file there, and otherwise " WAYS_OUT,
                    rows->number);
        return call.code;
    }
    if (rows->well_formed < end) {
        Call call = table_call(base);
        call_refuse(&call, "line %lld is not well-formed %s; " WAYS_OUT, rows->number,
                    encoding_name(rows->encoding));
        return call.code;
    }
    rows->rest = slice_from(rest, smaller(size + unit, rest.size));
    bool ends_in_crlf = size > 0 && size < rest.size &&
                        encoding_read_unit(rows->encoding, rest.bytes + size - unit) == '\r';
    rows->line = (Slice){rest.bytes, size - (ends_in_crlf ? unit : 0)};
    return SQLITE_OK;
}

/* Settles the encoding from the arguments and the file's first bytes, and passes over its mark. */
static bool choose_encoding(LinesCursor *rows, Call *call) {
    const Argument *file = &rows->arguments.items[0];
    Slice name = rows->argument_count > 1 ? rows->arguments.items[1].slice : (Slice){NULL, 0};
    Encoding named = encoding_named(name);
    if (name.size && named == ENCODING_UNKNOWN) {
        return call_refuse(call, "unknown encoding '%.*s'; the encodings are " KNOWN_ENCODINGS,
                           quoted_size(name), name.bytes);
    }
    size_t mark_size;
    Encoding marked = encoding_marked(file->slice, &mark_size);
    if (file->type != SQLITE_BLOB) {
        rows->encoding = ENCODING_RAW;
        mark_size = marked == ENCODING_UTF8 ? mark_size : 0;
    } else if (named == ENCODING_RAW) {
        rows->encoding = ENCODING_RAW;
        mark_size = 0;
    } else if (has_utf32_mark(file->slice)) {
        return call_refuse(
            call, "line 1 begins with the byte-order mark of UTF-32; convert the file with iconv");
    } else if (marked != ENCODING_UNKNOWN) {
        if (name.size && named != marked) {
            return call_refuse(call,
                               "line 1 begins with the byte-order mark of %s, so it is not %s; "
                               "leave the encoding out, or use raw to pass any bytes",
                               encoding_name(marked), encoding_name(named));
        }
        rows->encoding = marked;
    } else if (!name.size && starts_like_utf16(file->slice)) {
        return call_refuse(call, "line 1 has a NUL at its start, and looks like UTF-16 (or UTF-32, "
                                 "which needs iconv); " WAYS_OUT);
    } else {
        rows->encoding = name.size ? named : ENCODING_UTF8;
    }
    rows->assumes_utf8 = !name.size && rows->encoding == ENCODING_UTF8;
    rows->text = rows->rest = slice_from(file->slice, mark_size);
    return true;
}

/* Refuses a file that would give rows of nonsense, or an error that misleads. */
static bool check_kind_of_file(const LinesCursor *rows, Call *call) {
    Slice file = rows->arguments.items[0].slice;
    bool is_unmarked = rows->text.size == file.size;
    if (rows->encoding == ENCODING_RAW || !is_unmarked) {
        return true;
    }
    /* Well-formed UTF-8 is text, even if it quotes a signature. */
    const char *compression = compression_marked(file);
    if (compression && (rows->encoding != ENCODING_UTF8 || rows->well_formed < file.size)) {
        return call_refuse(call, "the file is compressed with %s; unpack it first", compression);
    }
    /* In the wrong byte order an LF reads as U+0A00, which is no character. */
    Encoding swapped = rows->encoding == ENCODING_UTF16LE ? ENCODING_UTF16BE : ENCODING_UTF16LE;
    if (encoding_unit(rows->encoding) == 2 && rows->line_end != '\n' &&
        encoding_find(swapped, file, '\n') < file.size) {
        return call_refuse(call, "line 1 ends as in %s, so it is not %s; name the other byte order",
                           encoding_name(swapped), encoding_name(rows->encoding));
    }
    return true;
}

static int lines_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_name, int argc,
                        sqlite3_value **argv) {
    (void)plan_name;
    LinesCursor *rows = (LinesCursor *)base;
    Call call = table_call(base);
    rows->number = rows->scan_key = 0;
    rows->argument_count = argc;
    if (!(plan & LINES_PLAN_HAS_FILE)) {
        call_refuse(&call, "the file is missing; write kmp_lines(file [, encoding])");
        return call.code;
    }
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL ||
        sqlite3_value_type(argv[argc - 1]) == SQLITE_NULL ||
        !call_survives(&call, arguments_keep(&rows->arguments, argc, argv, -1)) ||
        !choose_encoding(rows, &call) ||
        !call_survives(&call, encoding_check(rows->encoding, &call.connection->host, rows->text,
                                             &rows->well_formed))) {
        return call.code;
    }
    rows->line_end =
        encoding_find(rows->encoding, rows->text, '\n') < rows->text.size ? '\n' : '\r';
    return check_kind_of_file(rows, &call) ? lines_next(base) : call.code;
}

static int lines_eof(sqlite3_vtab_cursor *base) {
    return ((LinesCursor *)base)->number == 0;
}

static void result_decoded(sqlite3_context *context, Encoding encoding, Slice line) {
    enum { SHORT_LINE = 512, MOST_GROWTH = 3 };
    uint8_t spare[MOST_GROWTH * SHORT_LINE + DECODING_SLACK];
    /* A long line is measured, then decoded into memory that SQLite takes over. */
    bool is_short = line.size <= SHORT_LINE;
    uint8_t *decoded =
        is_short ? spare
                 : memory_allocate(encoding_decode(encoding, line, NULL) + DECODING_SLACK, 1);
    if (decoded) {
        size_t size = (size_t)encoding_decode(encoding, line, decoded);
        result_bytes(context, (Bytes){{decoded, size}, false},
                     is_short ? SQLITE_TRANSIENT : memory_free);
    } else {
        sqlite3_result_error_nomem(context);
    }
}

static int lines_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    const LinesCursor *rows = (LinesCursor *)base;
    if (column == LINES_LINE && encoding_is_bytes(rows->encoding)) {
        result_bytes(context, (Bytes){rows->line, false}, SQLITE_TRANSIENT);
    } else if (column == LINES_LINE) {
        result_decoded(context, rows->encoding, rows->line);
    } else if (column == LINES_NUMBER) {
        sqlite3_result_int64(context, rows->number);
    } else if (column - LINES_FILE < rows->argument_count) {
        result_argument(context, &rows->arguments.items[column - LINES_FILE]);
    } else {
        /* SQLite is about to compare an encoding that it withheld, and would drop every row. */
        Call call = table_call(base);
        call_refuse(&call, "the encoding was not passed; it cannot come from the right of a CROSS "
                           "JOIN or LEFT JOIN, or from within an OR");
        return call.code;
    }
    return SQLITE_OK;
}

static uint32_t hash_arguments(const LinesCursor *rows) {
    uint64_t hash = 0;
    for (int i = 0; i < rows->argument_count; i++) {
        Slice slice = rows->arguments.items[i].slice;
        hash = (hash + 8 * slice.size + (uint64_t)rows->arguments.items[i].type) * HASH_MULTIPLIER;
        for (size_t at = 0; at < slice.size; at += 8) {
            hash = (hash ^ hash >> 32 ^ load_padded_word(slice.bytes + at, slice.size - at)) *
                   HASH_MULTIPLIER;
        }
    }
    return (uint32_t)(hash >> 32);
}

/*
 * A query with OR may scan several times and drop rows whose key repeats, so the key must tell
 * apart the rows of different files. With the file itself in the key, a FULL JOIN would store a
 * copy of it for each line; so the key is a hash of the arguments, then the line's number, which
 * has 31 bits.
 */
static int lines_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    LinesCursor *rows = (LinesCursor *)base;
    if (!rows->scan_key) {
        rows->scan_key = (uint32_t)larger(hash_arguments(rows), 1);
    }
    *rowid = (sqlite3_int64)rows->scan_key << 31 | rows->number;
    return SQLITE_OK;
}

const sqlite3_module *lines_module(void) {
    static const sqlite3_module module = {
        .xConnect = lines_connect,
        .xBestIndex = lines_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = lines_open,
        .xClose = lines_close,
        .xFilter = lines_filter,
        .xNext = lines_next,
        .xEof = lines_eof,
        .xColumn = lines_column,
        .xRowid = lines_rowid,
    };
    return &module;
}

#undef WAYS_OUT
