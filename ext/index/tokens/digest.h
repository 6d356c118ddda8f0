/* The hash that both stored formats use, so no result here may ever change. */
#ifndef KMP_DIGEST_H
#define KMP_DIGEST_H

#include "../../base.h"

static inline uint64_t digest_word(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    return digest ^ digest >> 32;
}

static inline uint64_t digest_text(uint64_t digest, Slice text) {
    digest = digest_word(digest, text.size + 1);
    for (size_t at = 0; at < text.size; at += 8) {
        digest = digest_word(digest, load_padded_word(text.bytes + at, text.size - at));
    }
    return digest;
}

#endif
