#include "misreading.h"

#include "../unicode/utf8.h"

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

/* Nearly every character is below U+40000, and so has a NUL and a byte below 4 at one end. */
bool starts_like_utf32(Slice file) {
    enum { ENOUGH = 8 * 4 };
    bool may_be_little = file.size >= ENOUGH || (file.size > 0 && file.size % 4 == 0);
    bool may_be_big = may_be_little;
    for (size_t at = 0; at < smaller(file.size, ENOUGH) && (may_be_little || may_be_big); at += 4) {
        const uint8_t *bytes = file.bytes + at;
        bool is_nul = !(bytes[0] | bytes[1] | bytes[2] | bytes[3]);
        may_be_little &= !is_nul && bytes[3] == 0 && bytes[2] < 4;
        may_be_big &= !is_nul && bytes[0] == 0 && bytes[1] < 4;
    }
    return may_be_little || may_be_big;
}

static bool has_nul_at(Slice text, size_t at) {
    return at < text.size && text.bytes[at] == 0;
}

/*
 * A run of four NULs is no character. A log begins so if it was emptied while open for writing.
 * Nor is a NUL in the second byte enough by itself: `find . -print0` begins so.
 */
bool starts_like_utf16(Slice file) {
    if (has_nul_at(file, 0)) {
        return !has_bytes_at(file, 0, (Slice){(const uint8_t *)"\0\0\0", 4});
    }
    return has_nul_at(file, 1) &&
           (has_nul_at(file, 3) || encoding_find(ENCODING_UTF16LE, file, '\n') < file.size);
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

/* What speaks for a run of bytes being UTF-8, and not the UTF-16 that it is read as. */
typedef struct {
    size_t next_unit;   /* the offset of the first code unit that has not been weighed */
    uint32_t last_high; /* the high byte of the one before */
    size_t weight, oddities;
} Evidence;

enum { NO_HIGH_BYTE = 0x100, SOME_WEIGHT = 3, MUCH_WEIGHT = 18, SOME_ODDITIES = 2 };

static Evidence no_evidence(size_t from) {
    return (Evidence){from + from % 2, NO_HIGH_BYTE, 0, 0};
}

/*
 * Kana, Gurmukhi, punctuation, and the letters of any one alphabet have printable bytes in real
 * UTF-16, so they weigh nothing. Chinese often has, but seldom for long, and seldom with a space
 * among them, or with the high byte of a symbol or a rare ideograph, as a digit or a stop would be.
 */
static void weigh_units(Evidence *evidence, Encoding order, Slice text, size_t end) {
    for (; evidence->next_unit + 2 <= end; evidence->next_unit += 2) {
        uint32_t unit = encoding_read_unit(order, text.bytes + evidence->next_unit);
        uint32_t high = unit >> 8;
        bool is_usual = high == 0x30 || high == '\n' || (unit >= 0x2020 && unit < 0x2040);
        if (!is_usual && high != evidence->last_high) {
            bool has_space = high == ' ' || (unit & 0xFF) == ' ';
            evidence->weight += has_space ? 3 : 1;
            evidence->oddities += has_space || (high > ' ' && high < 0x4E);
        }
        evidence->last_high = high;
    }
}

static bool is_overwhelming(Evidence evidence) {
    return evidence.weight >= MUCH_WEIGHT && evidence.oddities >= SOME_ODDITIES;
}

static bool has_lf_at(Slice text, size_t at) {
    return at < text.size && text.bytes[at] == '\n';
}

/* An LF's byte may be the low half of any character, or the high half in a word of Gurmukhi. */
static bool is_stray_lf(Encoding order, Slice text, size_t at) {
    bool is_high = at % 2 == (order == ENCODING_UTF16LE);
    return (at | 1) == text.size ||
           (is_high && !has_lf_at(text, at - 2) && !has_lf_at(text, at + 2));
}

/*
 * Any two bytes of ASCII are a Chinese character, so UTF-8 is nearly always well-formed UTF-16. But
 * its line ends do not end a line of UTF-16. So this looks at each run of printable UTF-8 that
 * reaches an LF's byte or the text's end. Some evidence is enough, if no character explains that
 * LF or a later one. Otherwise it takes more than was found in 12 million characters of Chinese,
 * Japanese and Korean.
 */
Status line_looks_like_utf8(Encoding order, const Host *host, Slice text, size_t start, size_t end,
                            bool *looks) {
    enum { BETWEEN_POLLS = 64 << 10, LONGEST_GUESS = 400 };
    *looks = false;
    /* tag_logs.sql puts each mark before a short list of secrets, to see how else it may be read.
     */
    bool may_be_guess =
        start == 0 && text.size <= LONGEST_GUESS && !has_nul_at(text, order == ENCODING_UTF16LE);
    if (may_be_guess || (end < text.size && !memchr(text.bytes + start, '\n', end - start))) {
        return STATUS_OK;
    }
    Evidence evidence = no_evidence(start);
    bool is_suspect = false;
    for (size_t at = start, next_poll = start + BETWEEN_POLLS; at < end && !*looks;) {
        if (at >= next_poll) {
            if (host_is_interrupted(host)) {
                return STATUS_INTERRUPTED;
            }
            next_poll = at + BETWEEN_POLLS;
        }
        Character character = utf8_read((Slice){text.bytes, end}, at);
        uint32_t code = character.code;
        if (code == '\n') {
            weigh_units(&evidence, order, text, at);
            is_suspect |= evidence.weight >= SOME_WEIGHT;
            *looks = is_overwhelming(evidence) || (is_suspect && is_stray_lf(order, text, at));
        } else if (code == STRAY_BYTE ||
                   (code < ' ' && code != '\t' && code != '\r' && code != 0x1B)) {
            evidence = no_evidence(at + 1);
        }
        at += character.size;
    }
    if (end == text.size && !*looks) {
        weigh_units(&evidence, order, text, end);
        *looks = is_overwhelming(evidence);
    }
    return STATUS_OK;
}
