#include "misreading.h"

static const Slice utf32_marks[] = {BYTES_OF("\xFF\xFE\0\0"), BYTES_OF("\0\0\xFE\xFF")};

static const struct {
    const char *name;
    size_t offset;
    Slice signature;
} compressions[] = {
    {"gzip", 0, BYTES_OF("\x1F\x8B\x08")},     {"xz", 0, BYTES_OF("\xFD\x37zXZ")},
    {"bzip2", 4, BYTES_OF("1AY&SY")},       /* its first block, after "BZh" and a digit */
    {"bzip2", 4, BYTES_OF("\x17rE8P\x90")}, /* or its end, if it is empty */
    {"zstd", 0, BYTES_OF("\x28\xB5\x2F\xFD")}, {"lz4", 0, BYTES_OF("\x04\x22\x4D\x18")},
    {"zip", 0, BYTES_OF("PK\x03\x04")},        {"7z", 0, BYTES_OF("7z\xBC\xAF\x27\x1C")},
};

bool has_utf32_mark(Slice file) {
    return has_bytes_at(file, 0, utf32_marks[0]) || has_bytes_at(file, 0, utf32_marks[1]);
}

const char *compression_marked(Slice file) {
    for (size_t i = 0; i < COUNT_OF(compressions); i++) {
        if (has_bytes_at(file, compressions[i].offset, compressions[i].signature)) {
            return compressions[i].name;
        }
    }
    return NULL;
}

/* A run of four NULs is no character. A log begins so if it was emptied while open for writing. */
bool starts_like_utf16(Slice file) {
    return memchr(file.bytes, 0, smaller(file.size, 2)) &&
           !has_bytes_at(file, 0, (Slice){(const uint8_t *)"\0\0\0", 4});
}

/* Text has no use for these controls, unlike those that lay it out or separate its fields. */
static bool is_telltale(uint8_t byte) {
    return byte == 0 || (byte >= 0x04 && byte <= 0x06) || (byte >= 0x0E && byte <= 0x19);
}

/*
 * UTF-16 is often well-formed UTF-8 too: "да" and an LF are 34 04 30 04 0A 00. A NUL beside the LF
 * does not prove it, since a crash leaves NULs in a log, and some programs end each message with
 * one. What gives it away is that every second byte is the same control: 04 in Russian, 06 in
 * Arabic, 00 in ASCII.
 *
 * So this reads code units backward from `end`, for as long as they are of one such alphabet or
 * are punctuation. It is convinced once two of them have a telltale byte, if they fill the line or
 * are many. Few are enough before a line end in UTF-16, and a CR alone is. With no line end it
 * takes more, since a list that NULs separate may well finish with a few names of one letter.
 */
static bool ends_in_utf16_letters(Encoding order, Slice text, size_t end) {
    enum { FEW_UNITS = 6, MANY_UNITS = 32 };
    bool has_line_end = end < text.size;
    uint32_t line_end = has_line_end ? encoding_read_unit(order, text.bytes + end) : '\n';
    uint32_t alphabet = 0;
    size_t telltales = has_line_end;
    for (size_t count = 1; count <= smaller(MANY_UNITS, end / 2); count++) {
        size_t at = end - 2 * count;
        const uint8_t *bytes = text.bytes + at;
        uint32_t unit = encoding_read_unit(order, bytes);
        if (unit > 0xFF && (unit < 0x200C || unit > 0x2026)) { /* joiners, dashes and quotes */
            if (unit >= 0x2000 || (alphabet && unit >> 8 != alphabet)) {
                return false;
            }
            alphabet = unit >> 8;
        }
        if (unit == line_end || (unit & 0xFF) == 0) {
            return false;
        }
        telltales += is_telltale(bytes[0]) || is_telltale(bytes[1]);
        bool fills_line = at == 0 || bytes[-1] == line_end ||
                          (at >= 2 && encoding_read_unit(order, bytes - 2) == line_end);
        bool is_enough = has_line_end ? count >= FEW_UNITS || unit == '\r' : count == MANY_UNITS;
        if (telltales >= 2 && (fills_line || is_enough)) {
            return true;
        }
    }
    return false;
}

static bool has_nul_at(Slice text, size_t at) {
    return at < text.size && text.bytes[at] == 0;
}

bool line_looks_like_utf16(Slice text, size_t end, size_t well_formed) {
    bool nul_follows = has_nul_at(text, end + 1), nul_precedes = has_nul_at(text, end - 1);
    /* Chinese has no byte in common, but is seldom well-formed. The line fails either way. */
    size_t mark_size;
    if (well_formed < end &&
        ((nul_follows && !has_nul_at(text, end + 2)) ||
         (nul_precedes && !has_nul_at(text, end - 2)) ||
         encoding_marked(slice_from(text, well_formed), &mark_size) != ENCODING_UNKNOWN)) {
        return true;
    }
    if (end == text.size) {
        return ends_in_utf16_letters(ENCODING_UTF16LE, text, end) ||
               ends_in_utf16_letters(ENCODING_UTF16BE, text, end);
    }
    return (nul_follows && ends_in_utf16_letters(ENCODING_UTF16LE, text, end)) ||
           (nul_precedes && ends_in_utf16_letters(ENCODING_UTF16BE, text, end - 1));
}
