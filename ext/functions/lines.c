/*
 * kmp_lines: a table with a row for each line of a file. A cursor keeps one copy of the file as it
 * was given, and decodes a line when it is asked for it.
 */
#include "../text/misreading.h"
#include "functions.h"
#include "support/table.h"

enum { LINES_NUMBER, LINES_LINE, LINES_FILE, LINES_ENCODING };

#define WAYS_OUT "name the encoding in a second argument, from " KNOWN_ENCODINGS

typedef struct {
    TableCursor table;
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
    static const TableSignature signature = {
        .name = "kmp_lines",
        .schema = "CREATE TABLE x(number INTEGER, line TEXT,"
                  " kmp_file BLOB HIDDEN, kmp_encoding BLOB HIDDEN)",
        .usage = "file [, encoding]",
        .roles = {"file", "encoding"},
        .first_argument = LINES_FILE,
        .argument_count = 2,
        .cost = 1e5,
        .rows = 1000,
        .cursor_size = sizeof(LinesCursor),
        .zeroed_size = sizeof(LinesCursor),
    };
    (void)argc, (void)argv, (void)error;
    return table_connect(db, connection, &signature, connected);
}

/* Refuses the next line, which has `size` bytes, unless it is in the file's encoding. */
static bool check_line(const LinesCursor *rows, Call *call, size_t size) {
    size_t start = rows->text.size - rows->rest.size, end = start + size;
    bool has_utf8 = false;
    if (rows->assumes_utf8 && line_looks_like_utf16(rows->text, end, rows->well_formed)) {
        return call_refuse(call,
                           "line %lld looks like UTF-16; if that was appended to UTF-8, as by "
                           "Windows PowerShell's >>, split the file there, and otherwise " WAYS_OUT,
                           rows->number);
    }
    if (encoding_unit(rows->encoding) == 2 &&
        !call_survives(call, line_looks_like_utf8(rows->encoding, &call->connection->host,
                                                  rows->text, start, end, &has_utf8))) {
        return false;
    }
    if (has_utf8) {
        return call_refuse(call,
                           "line %lld looks like UTF-8; if that was appended to UTF-16, split the "
                           "file there, and otherwise convert the file with iconv",
                           rows->number);
    }
    return rows->well_formed >= end ||
           call_refuse(call,
                       "line %lld is not well-formed %s; convert the file with iconv, or " WAYS_OUT,
                       rows->number, encoding_name(rows->encoding));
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
    Call call = table_call(base);
    rows->number++;
    if (!check_line(rows, &call, size)) {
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
    const Argument *file = &rows->table.arguments[0];
    Slice name = rows->table.argument_count > 1 ? rows->table.arguments[1].slice : (Slice){NULL, 0};
    Encoding named = encoding_named(name);
    if (name.size && named == ENCODING_UNKNOWN) {
        return call_refuse(call, "unknown encoding '%.*s'; the encodings are " KNOWN_ENCODINGS,
                           quoted_size(name), name.bytes);
    }
    size_t mark_size;
    Encoding marked = encoding_marked(file->slice, &mark_size);
    if (named == ENCODING_UTF16 && encoding_unit(marked) == 2) {
        named = marked;
    }
    bool may_be_wide = !name.size || named == ENCODING_UTF16 || encoding_unit(named) == 2;
    if (file->type != SQLITE_BLOB || file->slice.size == 0) {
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
    } else if (may_be_wide && starts_like_utf32(file->slice)) {
        return call_refuse(call, "line 1 looks like UTF-32; convert the file with iconv");
    } else if (named == ENCODING_UTF16) {
        return call_refuse(call, "line 1 has no byte-order mark, which utf-16 needs; name utf-16le "
                                 "or utf-16be");
    } else if (!name.size && starts_like_utf16(file->slice)) {
        return call_refuse(call, "line 1 has a NUL at its start, and looks like UTF-16; " WAYS_OUT);
    } else {
        rows->encoding = name.size ? named : ENCODING_UTF8;
    }
    rows->assumes_utf8 = !name.size && rows->encoding == ENCODING_UTF8;
    rows->text = rows->rest = slice_from(file->slice, mark_size);
    return true;
}

/* Refuses a file that would give rows of nonsense, or an error that misleads. */
static bool check_kind_of_file(const LinesCursor *rows, Call *call) {
    Slice file = rows->table.arguments[0].slice;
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
    rows->number = 0;
    if (!table_has_arguments(&call, plan) || sqlite3_value_type(argv[0]) == SQLITE_NULL ||
        sqlite3_value_type(argv[argc - 1]) == SQLITE_NULL ||
        !call_survives(&call, table_keep_arguments(&rows->table, argc, argv, -1)) ||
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
    LinesCursor *rows = (LinesCursor *)base;
    if (column == LINES_LINE && encoding_is_bytes(rows->encoding)) {
        result_bytes(context, (Bytes){rows->line, false}, SQLITE_TRANSIENT);
    } else if (column == LINES_LINE) {
        result_decoded(context, rows->encoding, rows->line);
    } else if (column == LINES_NUMBER) {
        sqlite3_result_int64(context, rows->number);
    } else {
        return table_result_argument(&rows->table, context, column);
    }
    return SQLITE_OK;
}

static int lines_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    LinesCursor *rows = (LinesCursor *)base;
    *rowid = table_rowid(&rows->table, rows->number);
    return SQLITE_OK;
}

const sqlite3_module *lines_module(void) {
    static const sqlite3_module module = {
        .xConnect = lines_connect,
        .xBestIndex = table_best_index,
        .xDisconnect = table_disconnect,
        .xOpen = table_open,
        .xClose = table_close,
        .xFilter = lines_filter,
        .xNext = lines_next,
        .xEof = lines_eof,
        .xColumn = lines_column,
        .xRowid = lines_rowid,
    };
    return &module;
}

#undef WAYS_OUT
