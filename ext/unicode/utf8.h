/* Reads and writes UTF-8. A byte outside a well-formed sequence is a character of its own. */
#ifndef KMP_UTF8_H
#define KMP_UTF8_H

#include "../base.h"

enum {
    MAX_UTF8_SIZE = 4,
    STRAY_BYTE = 0x110000, /* the code of every byte outside a well-formed sequence */
};

typedef struct {
    uint32_t code;
    uint32_t size;
} Character;

static inline bool is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

static inline bool is_surrogate(uint32_t code) {
    return code >> 11 == 0xD800 >> 11;
}

/* The size of a well-formed character, from its first byte. */
static inline size_t utf8_size(uint8_t lead) {
    return lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

/* The character at `at`, which is inside the text. */
ALWAYS_INLINE Character utf8_read(Slice text, size_t at) {
    const uint8_t *bytes = text.bytes + at;
    const Character stray = {STRAY_BYTE, 1};
    size_t available = text.size - at;
    uint32_t lead = bytes[0];
    if (lead < 0x80) {
        return (Character){lead, 1};
    }
    if (lead < 0xC2 || available < 2 || !is_continuation(bytes[1])) {
        return stray;
    }
    uint32_t code = (lead & 0x1F) << 6 | (bytes[1] & 0x3FU);
    if (lead < 0xE0) {
        return (Character){code, 2};
    }
    if (available < 3 || !is_continuation(bytes[2])) {
        return stray;
    }
    code = code << 6 | (bytes[2] & 0x3FU);
    if (lead < 0xF0) {
        return code < 0x800 || is_surrogate(code) ? stray : (Character){code, 3};
    }
    if (available < 4 || !is_continuation(bytes[3])) {
        return stray;
    }
    code = (code & 0xFFFF) << 6 | (bytes[3] & 0x3FU);
    return code < 0x10000 || code > 0x10FFFF ? stray : (Character){code, 4};
}

/* Where the character that holds the byte at `at` starts. */
ALWAYS_INLINE size_t utf8_start(Slice text, size_t at) {
    size_t lead = at;
    while (is_continuation(text.bytes[lead]) && lead > excess(at, MAX_UTF8_SIZE - 1)) {
        lead--;
    }
    return lead == at || lead + utf8_read(text, lead).size <= at ? at : lead;
}

/* Writes a character and returns its size. */
static inline size_t utf8_write(uint32_t code, uint8_t *out) {
    if (code < 0x80) {
        out[0] = (uint8_t)code;
        return 1;
    }
    size_t size = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        out[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    out[0] = (uint8_t)(0xFF00U >> size | code);
    return size;
}

static inline bool is_all_ascii(Slice text) {
    size_t at = 0;
    while (at < text.size && text.bytes[at] < 0x80) {
        at++;
    }
    return at == text.size;
}

#endif
