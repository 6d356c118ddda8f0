#include "encoding.h"

#include "../unicode/utf8.h"
#include "keyword.h"

static const struct {
    const char *name;
    Slice mark;
} encodings[ENCODING_UNKNOWN] = {
    [ENCODING_UTF8] = {"utf-8", BYTES_OF("\xEF\xBB\xBF")},
    [ENCODING_UTF16LE] = {"utf-16le", BYTES_OF("\xFF\xFE")},
    [ENCODING_UTF16BE] = {"utf-16be", BYTES_OF("\xFE\xFF")},
    [ENCODING_WINDOWS_1252] = {"windows-1252", {NULL, 0}},
    [ENCODING_RAW] = {"raw", {NULL, 0}},
    [ENCODING_UTF16] = {"utf-16", {NULL, 0}},
};

static bool is_name(Slice given, const char *name) {
    for (size_t at = 0; at < given.size; at++) {
        name += *name == '-';
        if (given.bytes[at] != '-' &&
            (!*name || lower_ascii(given.bytes[at]) != (uint8_t)*name++)) {
            return false;
        }
    }
    return !*name;
}

Encoding encoding_named(Slice name) {
    if (is_name(name, "cp1252") || is_name(name, "latin1") || is_name(name, "iso-8859-1")) {
        return ENCODING_WINDOWS_1252;
    }
    Encoding encoding = ENCODING_UTF8;
    while (encoding < ENCODING_UNKNOWN && !is_name(name, encodings[encoding].name)) {
        encoding++;
    }
    return encoding;
}

const char *encoding_name(Encoding encoding) {
    return encodings[encoding].name;
}

Encoding encoding_marked(Slice file, size_t *mark_size) {
    for (Encoding encoding = ENCODING_UTF8; encoding <= ENCODING_UTF16BE; encoding++) {
        Slice mark = encodings[encoding].mark;
        if (has_bytes_at(file, 0, mark)) {
            *mark_size = mark.size;
            return encoding;
        }
    }
    *mark_size = 0;
    return ENCODING_UNKNOWN;
}

size_t encoding_find(Encoding encoding, Slice text, uint8_t ascii) {
    size_t unit = encoding_unit(encoding);
    for (const uint8_t *found, *from = text.bytes, *end = from + (text.size & (0 - unit));
         (found = memchr(from, ascii, (size_t)(end - from))) != NULL; from = found + 1) {
        size_t at = (size_t)(found - text.bytes) & (0 - unit);
        if (encoding_read_unit(encoding, text.bytes + at) == ascii) {
            return at;
        }
    }
    return text.size;
}

/* Windows, like the web, reads the five bytes that have no character as the controls of Latin-1. */
static uint32_t read_windows_1252(uint8_t byte) {
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

ALWAYS_INLINE Character read_utf16(Encoding encoding, Slice text, size_t at) {
    const Character stray = {STRAY_BYTE, 1};
    if (text.size - at < 2) {
        return stray;
    }
    uint32_t high = encoding_read_unit(encoding, text.bytes + at);
    if (!is_surrogate(high)) {
        return (Character){high, 2};
    }
    uint32_t low = text.size - at < 4 ? 0 : encoding_read_unit(encoding, text.bytes + at + 2);
    return high < 0xDC00 && low >> 10 == 0xDC00 >> 10
               ? (Character){0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)), 4}
               : stray;
}

enum { CHECKED_RUN = 256, CHECKED_BETWEEN_POLLS = 64 << 10 };

/*
 * Whether each of CHECKED_RUN bytes may follow the three before it in UTF-8. Without a branch, so
 * that compilers make vector code of it.
 */
static bool continues_as_utf8(const uint8_t *bytes) {
    uint8_t faults = 0;
    for (int i = 0; i < CHECKED_RUN; i++) {
        uint8_t byte = bytes[i], last = bytes[i - 1];
        uint8_t is_awaited = (last >= 0xC0) | (bytes[i - 2] >= 0xE0) | (bytes[i - 3] >= 0xF0);
        uint8_t is_unused = ((byte & 0xFE) == 0xC0) | (byte > 0xF4);
        /* These would be overlong, a surrogate, or beyond U+10FFFF. */
        uint8_t is_out_of_range =
            ((last == 0xE0) & (byte < 0xA0)) | ((last == 0xED) & (byte >= 0xA0)) |
            ((last == 0xF0) & (byte < 0x90)) | ((last == 0xF4) & (byte >= 0x90));
        faults |= (uint8_t)((is_awaited ^ ((byte & 0xC0) == 0x80)) | is_unused | is_out_of_range);
    }
    return !faults;
}

#define EACH_UNIT(unit) (UINT64_C(0x0001000100010001) * (unit))

static bool has_no_surrogate(Encoding encoding, const uint8_t *bytes) {
    uint64_t borrows = 0;
    for (size_t at = 0; at < CHECKED_RUN; at += 8) {
        uint64_t high_bytes = load_word(bytes + at) >> (encoding == ENCODING_UTF16LE ? 8 : 0);
        borrows |= ((high_bytes & EACH_UNIT(0xF8)) ^ EACH_UNIT(0xD8)) - EACH_UNIT(1);
    }
    return !(borrows & EACH_UNIT(0x8000));
}

/* How many of CHECKED_RUN bytes that follow well-formed text are plainly so too: most, or none. */
static size_t check_run(Encoding encoding, const uint8_t *bytes) {
    if (encoding != ENCODING_UTF8) {
        return has_no_surrogate(encoding, bytes) ? CHECKED_RUN : 0;
    }
    /* The last character may reach past the run, and so is left out. */
    size_t size = continues_as_utf8(bytes) ? CHECKED_RUN - 1 : 0;
    while (size > 0 && is_continuation(bytes[size])) {
        size--;
    }
    return size;
}

Status encoding_check(Encoding encoding, const Host *host, Slice text, size_t *size) {
    size_t at = encoding == ENCODING_WINDOWS_1252 || encoding == ENCODING_RAW ? text.size : 0;
    size_t no_run_before = MAX_UTF8_SIZE - 1;
    for (size_t next_poll = CHECKED_BETWEEN_POLLS; at < text.size;) {
        if (at >= next_poll) {
            if (host_is_interrupted(host)) {
                return STATUS_INTERRUPTED;
            }
            next_poll = at + CHECKED_BETWEEN_POLLS;
        }
        if (at >= no_run_before && text.size - at >= CHECKED_RUN) {
            size_t checked = check_run(encoding, text.bytes + at);
            no_run_before = checked ? 0 : at + CHECKED_RUN;
            at += checked;
            continue;
        }
        Character character =
            encoding == ENCODING_UTF8 ? utf8_read(text, at) : read_utf16(encoding, text, at);
        if (character.code == STRAY_BYTE) {
            break;
        }
        at += character.size;
    }
    *size = at;
    return STATUS_OK;
}

/* If a word's worth of text is ASCII, writes it as such and returns true. */
ALWAYS_INLINE bool decode_ascii_word(Encoding encoding, uint64_t word, uint8_t *out) {
    size_t unit = encoding_unit(encoding), low_byte = encoding == ENCODING_UTF16BE;
    if (word & ~(unit == 1 ? EACH_BYTE(0x7F) : EACH_UNIT(0x7F) << 8 * low_byte)) {
        return false;
    }
    for (size_t i = 0; i < 8 / unit; i++) {
        out[i] = (uint8_t)(word >> 8 * (unit * i + low_byte));
    }
    return true;
}

ALWAYS_INLINE uint64_t decode_as(Encoding encoding, Slice text, uint8_t *out) {
    uint64_t size = 0;
    for (size_t at = 0; at < text.size;) {
        uint8_t spare[DECODING_SLACK];
        uint8_t *place = out ? out + size : spare;
        size_t step = smaller(text.size - at, 8);
        if (decode_ascii_word(encoding, load_padded_word(text.bytes + at, step), place)) {
            size += step / encoding_unit(encoding);
            at += step;
            continue;
        }
        Character character = encoding == ENCODING_WINDOWS_1252
                                  ? (Character){read_windows_1252(text.bytes[at]), 1}
                                  : read_utf16(encoding, text, at);
        ASSERT(character.code != STRAY_BYTE);
        size += utf8_write(character.code, place);
        at += character.size;
    }
    return size;
}

/* Each encoding gets a loop of its own. */
uint64_t encoding_decode(Encoding encoding, Slice text, uint8_t *out) {
    ASSERT(!encoding_is_bytes(encoding));
    return encoding == ENCODING_UTF16LE   ? decode_as(ENCODING_UTF16LE, text, out)
           : encoding == ENCODING_UTF16BE ? decode_as(ENCODING_UTF16BE, text, out)
                                          : decode_as(ENCODING_WINDOWS_1252, text, out);
}
