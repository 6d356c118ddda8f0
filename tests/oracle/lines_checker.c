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

static bool begins_as_utf16(struct value file) {
    return has_bytes(file, 0, "\0", 1)
               ? !has_bytes(file, 0, "\0\0\0\0", 4)
               : has_bytes(file, 1, "\0", 1) &&
                     (has_bytes(file, 3, "\0", 1) || has_code_unit(file, UTF_16LE, '\n'));
}

static bool begins_as_utf32(struct value file) {
    size_t count = file.size >= 32 ? 8 : file.size % 4 ? 0 : file.size / 4, little = 0, big = 0;
    for (size_t at = 0; at < 4 * count; at += 4) {
        uint32_t as_little =
            code_unit_at(file, at + 2, UTF_16LE) << 16 | code_unit_at(file, at, UTF_16LE);
        uint32_t as_big =
            code_unit_at(file, at, UTF_16BE) << 16 | code_unit_at(file, at + 2, UTF_16BE);
        little += as_little > 0 && as_little < 0x40000;
        big += as_big > 0 && as_big < 0x40000;
    }
    return count > 0 && (little == count || big == count);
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

static unsigned char line_end_of(struct value text) {
    return text.size > 0 && memchr(text.bytes, '\n', text.size) ? '\n' : '\r';
}

/* Whether the bytes from `from` to `to`, where a line stops, show that the line is UTF-16. */
static bool proves_utf16(struct value text, size_t from, size_t to, enum encoding order) {
    static const char telltale_bytes[] = "\0\4\5\6\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19";
    bool is_ended = to < text.size;
    uint32_t line_end = is_ended ? code_unit_at(text, to, order) : '\n', alphabets = 0;
    size_t telltales = is_ended;
    for (size_t at = from; at < to; at += 2) {
        uint32_t unit = code_unit_at(text, at, order);
        bool is_punctuation = unit >= 0x200c && unit <= 0x2026;
        if (unit == line_end || unit % 256 == 0 || (unit >= 0x2000 && !is_punctuation)) {
            return false;
        }
        alphabets |= is_punctuation || unit < 256 ? 0 : UINT32_C(1) << unit / 256;
        telltales += memchr(telltale_bytes, text.bytes[at], sizeof telltale_bytes - 1) ||
                     memchr(telltale_bytes, text.bytes[at + 1], sizeof telltale_bytes - 1);
    }
    bool is_whole_line = from == 0 || text.bytes[from - 1] == line_end ||
                         (from >= 2 && code_unit_at(text, from - 2, order) == line_end);
    return (alphabets & (alphabets - 1)) == 0 && telltales >= 2 &&
           (is_whole_line || (to - from) / 2 >= (is_ended ? 6 : 32) ||
            (is_ended && code_unit_at(text, from, order) == '\r'));
}

/* `end` is the offset of the byte that ends a line in UTF-8, or the text's size. */
static bool ends_as_utf16(struct value text, size_t end) {
    for (enum encoding order = UTF_16LE; order <= UTF_16BE; order++) {
        size_t to = end < text.size && end > 0 && order == UTF_16BE ? end - 1 : end;
        if (end < text.size && code_unit_at(text, to, order) != text.bytes[end]) {
            continue;
        }
        for (size_t size = 2; size <= to && size <= 64; size += 2) {
            if (proves_utf16(text, to - size, to, order)) {
                return true;
            }
        }
    }
    return false;
}

static bool is_lone_nul(struct value text, size_t at, size_t neighbour) {
    return at < text.size && text.bytes[at] == 0 &&
           (neighbour >= text.size || text.bytes[neighbour] != 0);
}

/* The number of the first line that is taken for UTF-16 when no encoding is named, or 0. */
static size_t first_utf16_line(struct value text) {
    unsigned char line_end = line_end_of(text);
    for (size_t number = 1, at = 0; at < text.size; number++, at++) {
        bool is_broken = false, breaks_at_a_mark = false;
        while (at < text.size && text.bytes[at] != line_end) {
            bool is_mark = has_bytes(text, at, "\xff\xfe", 2) || has_bytes(text, at, "\xfe\xff", 2);
            if (oracle_read_symbol(text, &at) >= STRAY && !is_broken) {
                is_broken = true;
                breaks_at_a_mark = is_mark;
            }
        }
        bool has_wide_end = is_lone_nul(text, at + 1, at + 2) || is_lone_nul(text, at - 1, at - 2);
        if (ends_as_utf16(text, at) || breaks_at_a_mark || (is_broken && has_wide_end)) {
            return number;
        }
    }
    return 0;
}

/* 2 if the code units from `from` to `to` prove that they are UTF-8, 1 if they suggest it. */
static int evidence_of_utf8(struct value text, size_t from, size_t to, enum encoding order) {
    size_t weight = 0, oddities = 0, first = (from + 1) / 2 * 2;
    for (size_t at = first; at + 2 <= to; at += 2) {
        uint32_t unit = code_unit_at(text, at, order), block = unit / 256;
        if (block != 0x0a && block != 0x30 && unit / 32 != 0x2020 / 32 &&
            (at == first || block != code_unit_at(text, at - 2, order) / 256)) {
            bool has_space = text.bytes[at] == ' ' || text.bytes[at + 1] == ' ';
            weight += 1 + 2 * has_space;
            oddities += has_space || (unit >= 0x2000 && unit < 0x4e00);
        }
    }
    return weight >= 18 && oddities >= 2 ? 2 : weight >= 3;
}

static bool is_unexplained_lf(struct value text, size_t at, enum encoding order) {
    size_t unit = at / 2 * 2, high = unit + (order == UTF_16LE);
    return unit + 1 == text.size || (at == high && !(at >= 2 && has_bytes(text, at - 2, "\n", 1)) &&
                                     !has_bytes(text, at + 2, "\n", 1));
}

static bool has_utf8(struct value text, size_t from, size_t to, enum encoding order) {
    struct value line = slice(text, 0, to);
    bool was_suggested = false;
    for (size_t at = from; at < to;) {
        uint32_t symbol = oracle_read_symbol(line, &at);
        if (symbol == '\n') {
            int evidence = evidence_of_utf8(text, from, at - 1, order);
            was_suggested |= evidence > 0;
            if (evidence == 2 || (was_suggested && is_unexplained_lf(text, at - 1, order))) {
                return true;
            }
        } else if (symbol >= STRAY ||
                   (symbol < 32 && symbol != '\t' && symbol != '\r' && symbol != 0x1B)) {
            from = at;
        }
    }
    return to == text.size && evidence_of_utf8(text, from, to, order) == 2;
}

/* The number of the first line of UTF-16 that is taken to have UTF-8 in it, or 0. */
static size_t first_utf8_line(struct value text, enum encoding order) {
    uint32_t line_end = has_code_unit(text, order, '\n') ? '\n' : '\r';
    bool spares_first = text.size <= 400 && code_unit_at(text, 0, order) > 0xff;
    for (size_t number = 1, from = 0; from < text.size; number++) {
        size_t to = from;
        while (to < text.size && code_unit_at(text, to, order) != line_end) {
            to += 2;
        }
        if ((number > 1 || !spares_first) &&
            has_utf8(text, from, to < text.size ? to : text.size, order)) {
            return number;
        }
        from = to + 2;
    }
    return 0;
}

static struct values split_lines(struct value text) {
    struct values lines = {0};
    unsigned char line_end = line_end_of(text);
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

static void expect_lines(struct reading reading, struct values lines, bool is_strict,
                         size_t foreign_line) {
    for (size_t number = 1; number <= lines.count; number++) {
        struct value line = lines.items[number - 1];
        if (number == foreign_line || (is_strict && !is_well_formed(line))) {
            char glob[80];
            snprintf(glob, sizeof glob, "kmp_lines: line %lu %s*", (unsigned long)number,
                     number == foreign_line ? "looks like UTF-" : "is not well-formed*iconv");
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
                                                         {"utf-8", "UTF8"},
                                                         {"utf-16le", "UTF-16le"},
                                                         {"utf-16be", "utf-16BE"},
                                                         {"Windows-1252", "ISO-8859-1"},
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
    } else if (lacks_mark && encoding != UTF_8 && encoding != WINDOWS_1252 &&
               begins_as_utf32(file)) {
        expect_error(reading, "kmp_lines: *like UTF-32*", 1);
    } else if (encoding == UNNAMED && marked == UNNAMED && begins_as_utf16(file)) {
        expect_error(reading, "kmp_lines: *utf-16le*", 1);
    } else if (encoding != UNNAMED && encoding != RAW && marked != UNNAMED && marked != encoding) {
        expect_error(reading, "kmp_lines: *line 1[^0-9]*", 1);
    } else if (lacks_mark && is_compressed(file) && (encoding > UTF_8 || !is_well_formed(file))) {
        expect_error(reading, "kmp_lines: *compressed*", 1);
    } else if (lacks_mark && is_in_other_byte_order(file, encoding)) {
        expect_error(reading, "kmp_lines: line 1 *byte order", 1);
    } else {
        encoding = encoding != UNNAMED ? encoding : marked != UNNAMED ? marked : UTF_8;
        size_t start = mark_size(file, file.is_blob ? encoding : UTF_8);
        struct value text = decode_file(file, start, encoding);
        struct value bytes = slice(file, start, file.size);
        struct values lines = split_lines(text);
        bool is_utf16 = encoding == UTF_16LE || encoding == UTF_16BE;
        expect_lines(reading, lines, encoding != RAW,
                     is_utf16                                ? first_utf8_line(bytes, encoding)
                     : named == UNNAMED && encoding == UTF_8 ? first_utf16_line(bytes)
                                                             : 0);
        free_values(&lines);
        free_value(&text);
    }
    sqlite3_reset(reading.statement);
}
