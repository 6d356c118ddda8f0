/* Compares a word that a user wrote with one of ours. */
#ifndef KMP_KEYWORD_H
#define KMP_KEYWORD_H

#include "../base.h"

static inline uint8_t lower_ascii(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

/* Whether `word` is `keyword`, which is in lower case, in any letter case. */
static inline bool is_keyword(Slice word, const char *keyword) {
    size_t at = 0;
    while (at < word.size && keyword[at] && lower_ascii(word.bytes[at]) == (uint8_t)keyword[at]) {
        at++;
    }
    return at == word.size && !keyword[at];
}

#endif
