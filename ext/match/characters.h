/* Steps over TEXT's characters: one starts at the first byte and at each that is not 10xxxxxx. */
#ifndef KMP_CHARACTERS_H
#define KMP_CHARACTERS_H

#include "../scan/kernel.h"
#include "../unicode/utf8.h"

/* How many characters start in the first `size` bytes, which are at least one. */
ALWAYS_INLINE size_t characters_within(const Kernel *kernel, Slice text, size_t size) {
    return is_continuation(text.bytes[0]) + kernel->count_starts(text, 0, size);
}

/* Where the character starts that `count` others from `at` on precede, or the text's size. */
static inline size_t characters_forward(const Kernel *kernel, Slice text, size_t at,
                                        uint64_t count) {
    if (count == 0) {
        return at;
    }
    if (count >= text.size - at) {
        return text.size;
    }
    size_t left = (size_t)count;
    if (at == 0) {
        at = 1;
        left--;
    }
    /* So many bytes hold at most so many characters, which makes it safe to pass them. */
    while (left >= BLOCK_SIZE && at < text.size) {
        size_t stride = smaller(left, text.size - at);
        left -= kernel->count_starts(text, at, at + stride);
        at += stride;
    }
    while (at < text.size && (is_continuation(text.bytes[at]) || left-- > 0)) {
        at++;
    }
    return at;
}

/* Where the `count`th character before `at` starts, or 0. */
static inline size_t characters_back(Slice text, size_t at, uint64_t count) {
    while (count > 0 && at > 0) {
        count -= !is_continuation(text.bytes[--at]);
    }
    return at;
}

#endif
