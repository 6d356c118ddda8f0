/* The encodings that text files are saved in: naming, checking and decoding them. */
#ifndef KMP_ENCODING_H
#define KMP_ENCODING_H

#include "../host/host.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16LE,
    ENCODING_UTF16BE,
    ENCODING_WINDOWS_1252,
    ENCODING_RAW,
    ENCODING_UTF16, /* only a name: the file's mark says which of the two is meant */
    ENCODING_UNKNOWN,
} Encoding;

#define KNOWN_ENCODINGS "utf-8, utf-16le, utf-16be, windows-1252 (or cp1252, latin1) and raw"

#define BYTES_OF(literal)                                                                          \
    { (const uint8_t *)(literal), sizeof(literal) - 1 }

static inline bool has_bytes_at(Slice file, size_t offset, Slice bytes) {
    return file.size >= offset + bytes.size &&
           slices_equal((Slice){file.bytes + offset, bytes.size}, bytes);
}

/* Letter case and hyphens make no difference to a name. */
INTERNAL Encoding encoding_named(Slice name);
INTERNAL const char *encoding_name(Encoding encoding);

/* The encoding that the file's byte-order mark declares, and the mark's size. */
INTERNAL Encoding encoding_marked(Slice file, size_t *mark_size);

/* The size of a code unit. */
static inline size_t encoding_unit(Encoding encoding) {
    return encoding == ENCODING_UTF16LE || encoding == ENCODING_UTF16BE ? 2 : 1;
}

/* The code unit at `at`. */
static inline uint32_t encoding_read_unit(Encoding encoding, const uint8_t *at) {
    return encoding == ENCODING_UTF16LE   ? at[0] | (uint32_t)at[1] << 8
           : encoding == ENCODING_UTF16BE ? at[1] | (uint32_t)at[0] << 8
                                          : at[0];
}

/* The offset of the first code unit that is this ASCII character, or the text's size. */
INTERNAL size_t encoding_find(Encoding encoding, Slice text, uint8_t ascii);

/* Sets `size` to that of the longest well-formed start of `text`. May be interrupted. */
INTERNAL Status encoding_check(Encoding encoding, const Host *host, Slice text, size_t *size);

/* Whether text in this encoding is used as it is. The others need encoding_decode. */
static inline bool encoding_is_bytes(Encoding encoding) {
    return encoding == ENCODING_UTF8 || encoding == ENCODING_RAW;
}

enum { DECODING_SLACK = 8 };

/*
 * Writes well-formed text to `out` as UTF-8, unless that is NULL, and returns the size. It may
 * write DECODING_SLACK bytes more.
 */
INTERNAL uint64_t encoding_decode(Encoding encoding, Slice text, uint8_t *out);

#endif
