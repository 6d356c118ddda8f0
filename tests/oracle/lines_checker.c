#include "lines_checker.h"

#include "oracle_unicode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The oracle ---------------------------------------------------------------------------------- */

static const char *const byte_order_marks[ENCODING_COUNT] = {
    [UTF_8] = "\xef\xbb\xbf", [UTF_16LE] = "\xff\xfe", [UTF_16BE] = "\xfe\xff"};

static size_t mark_size(struct value file, enum encoding encoding) {
    const char *mark = byte_order_marks[encoding];
    return mark && file.size >= strlen(mark) && memcmp(file.bytes, mark, strlen(mark)) == 0
               ? strlen(mark)
               : 0;
}

static enum encoding marked_encoding(struct value file) {
    for (enum encoding encoding = UTF_8; encoding <= UTF_16BE; encoding++) {
        if (mark_size(file, encoding) > 0) {
            return encoding;
        }
    }
    return UNNAMED;
}

static bool looks_like_utf16(struct value file) {
    return file.size > 0 && memchr(file.bytes, 0, file.size < 2 ? 1 : 2);
}

static bool has_bytes(struct value file, size_t offset, const char *bytes, size_t size) {
    return file.size >= offset + size && memcmp(file.bytes + offset, bytes, size) == 0;
}

static bool is_marked_as_utf32(struct value file) {
    return has_bytes(file, 0, "\xff\xfe\0\0", 4) || has_bytes(file, 0, "\0\0\xfe\xff", 4);
}

static bool is_compressed(struct value file) {
    return has_bytes(file, 0, "\x1f\x8b\x08", 3) || has_bytes(file, 0, "\xfd\x37\x7a\x58\x5a", 5) ||
           has_bytes(file, 4, "\x31\x41\x59\x26\x53\x59", 6) ||
           has_bytes(file, 4, "\x17\x72\x45\x38\x50\x90", 6) ||
           has_bytes(file, 0, "\x28\xb5\x2f\xfd", 4) || has_bytes(file, 0, "\x04\x22\x4d\x18", 4) ||
           has_bytes(file, 0, "\x50\x4b\x03\x04", 4) ||
           has_bytes(file, 0, "\x37\x7a\xbc\xaf\x27\x1c", 6);
}

static uint32_t code_unit_at(struct value file, size_t offset, enum encoding encoding) {
    if (offset + 2 > file.size) {
        return STRAY;
    }
    uint32_t first = file.bytes[offset], second = file.bytes[offset + 1];
    return encoding == UTF_16LE ? first + 256 * second : 256 * first + second;
}

static bool has_code_unit(struct value file, enum encoding encoding, uint32_t unit) {
    size_t offset = 0;
    while (offset < file.size && code_unit_at(file, offset, encoding) != unit) {
        offset += 2;
    }
    return offset < file.size;
}

static bool is_in_other_byte_order(struct value file, enum encoding encoding) {
    return (encoding == UTF_16LE || encoding == UTF_16BE) &&
           has_code_unit(file, encoding, 0x0a00) && !has_code_unit(file, encoding, '\n');
}

/* Gives STRAY or more for what is ill-formed. */
static uint32_t decode(struct value file, size_t *offset, enum encoding encoding) {
    static const char from_80_to_9f[] =
        "€\xc2\x81‚ƒ„…†‡ˆ‰Š‹Œ\xc2\x8dŽ\xc2\x8f\xc2\x90‘’“”•–—˜™š›œ\xc2\x9džŸ";
    if (encoding == UTF_8 || encoding == RAW) {
        return oracle_read_symbol(file, offset);
    }
    if (encoding == WINDOWS_1252) {
        uint32_t byte = file.bytes[(*offset)++], symbol = byte;
        for (size_t at = 0, listed = 0x80; listed <= byte && byte < 0xa0; listed++) {
            symbol = oracle_read_symbol(view_string(from_80_to_9f), &at);
        }
        return symbol;
    }
    uint32_t unit = code_unit_at(file, *offset, encoding),
             next = code_unit_at(file, *offset + 2, encoding);
    bool is_pair = unit >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10;
    *offset += is_pair ? 4 : 2;
    return is_pair              ? 0x10000 + (unit & 0x3ff) * 0x400 + (next & 0x3ff)
           : is_surrogate(unit) ? STRAY
                                : unit;
}

/* The file in UTF-8. Where an encoding other than RAW is broken, there is a byte 0xFF. */
static struct value decode_file(struct value file, size_t offset, enum encoding encoding) {
    struct value text = {0};
    while (offset < file.size) {
        uint32_t symbol = decode(file, &offset, encoding);
        append_symbol(&text, symbol >= STRAY && encoding != RAW ? STRAY + 0xff : symbol);
    }
    return text;
}

static struct values split_lines(struct value text) {
    struct values lines = {0};
    unsigned char line_end = text.size > 0 && memchr(text.bytes, '\n', text.size) ? '\n' : '\r';
    size_t from = 0;
    for (size_t to = 0; to < text.size; to++) {
        if (text.bytes[to] == line_end) {
            add_value(&lines, slice(text, from, to - (to > from && text.bytes[to - 1] == '\r')));
            from = to + 1;
        }
    }
    if (from < text.size) {
        add_value(&lines, slice(text, from, text.size));
    }
    return lines;
}

/* Comparing ----------------------------------------------------------------------------------- */

struct reading {
    sqlite3_stmt *statement;
    struct value file;
    const char *encoding;
};

static void require(struct reading reading, bool holds, const char *what, size_t number) {
    if (!holds) {
        print_literal("file", reading.file);
        fail(NULL, "kmp_lines in encoding '%s': %s at line %lu; SQLite says: %s", reading.encoding,
             what, (unsigned long)number, sqlite3_errmsg(sqlite3_db_handle(reading.statement)));
    }
}

static void expect_error(struct reading reading, const char *glob, size_t number) {
    require(reading, sqlite3_step(reading.statement) == SQLITE_ERROR, "no error", number);
    const char *message = sqlite3_errmsg(sqlite3_db_handle(reading.statement));
    require(reading, sqlite3_strglob(glob, message) == 0, "the wrong error", number);
}

static void expect_lines(struct reading reading, struct values lines, bool is_strict) {
    for (size_t number = 1; number <= lines.count; number++) {
        struct value line = lines.items[number - 1];
        if (is_strict && !is_well_formed(line)) {
            char glob[60];
            snprintf(glob, sizeof glob, "kmp_lines: *line %lu[^0-9]*raw*", (unsigned long)number);
            expect_error(reading, glob, number);
            return;
        }
        require(reading, sqlite3_step(reading.statement) == SQLITE_ROW, "no row", number);
        require(reading, sqlite3_column_int64(reading.statement, 0) == (int64_t)number,
                "the wrong number", number);
        require(reading,
                sqlite3_column_type(reading.statement, 1) == SQLITE_TEXT &&
                    same_bytes(column_value(reading.statement, 1), line),
                "the wrong text", number);
    }
    require(reading, sqlite3_step(reading.statement) == SQLITE_DONE, "no end", lines.count + 1);
}

void check_lines(sqlite3 *db, struct value file, enum encoding named) {
    static const char *const names[ENCODING_COUNT][2] = {{"", ""},
                                                         {"utf-8", "UTF-8"},
                                                         {"utf-16le", "UTF-16le"},
                                                         {"utf-16be", "utf-16BE"},
                                                         {"Windows-1252", "CP1252"},
                                                         {"raw", "RAW"}};
    const char *sql = named == UNNAMED ? "SELECT number, line FROM kmp_lines(:file)"
                                       : "SELECT number, line FROM kmp_lines(:file, :encoding)";
    struct reading reading = {statement_for(db, sql), file, names[named][random_below(2)]};
    bind_value(reading.statement, ":file", file);
    bind_value(reading.statement, ":encoding", view_string(reading.encoding));
    enum encoding marked = marked_encoding(file), encoding = file.is_blob ? named : RAW;
    bool lacks_mark = encoding != RAW && marked == UNNAMED;
    if (encoding != RAW && is_marked_as_utf32(file)) {
        expect_error(reading, "kmp_lines: *mark of UTF-32*", 1);
    } else if (encoding == UNNAMED && marked == UNNAMED && looks_like_utf16(file)) {
        expect_error(reading, "kmp_lines: *utf-16le*", 1);
    } else if (encoding != UNNAMED && encoding != RAW && marked != UNNAMED && marked != encoding) {
        expect_error(reading, "kmp_lines: *line 1[^0-9]*", 1);
    } else if (lacks_mark && is_compressed(file) && (encoding > UTF_8 || !is_well_formed(file))) {
        expect_error(reading, "kmp_lines: *compressed*", 1);
    } else if (lacks_mark && is_in_other_byte_order(file, encoding)) {
        expect_error(reading, "kmp_lines: line 1 *byte order", 1);
    } else {
        encoding = encoding != UNNAMED ? encoding : marked != UNNAMED ? marked : UTF_8;
        struct value text =
            decode_file(file, mark_size(file, file.is_blob ? encoding : UTF_8), encoding);
        struct values lines = split_lines(text);
        expect_lines(reading, lines, encoding != RAW);
        free_values(&lines);
        free_value(&text);
    }
    sqlite3_reset(reading.statement);
}
