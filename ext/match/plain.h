/*
 * A short cut for one short key. Nearly all of its matches are plain: they spell each character as
 * the key does, or with its capital. Comparing with those two settles most candidates at a fraction
 * of what a walk costs; the walk takes the rest.
 */
#ifndef KMP_PLAIN_H
#define KMP_PLAIN_H

#include "../unicode/fold.h"

/* Longer keys are rare in a text, and the cap bounds the work on each candidate. */
enum { MAX_PLAIN_CHARACTERS = 16 };

/* The bytes of each spelling as load_half_word gives them. */
typedef struct {
    uint32_t offset, mask, small, capital;
} PlainCharacter;

typedef struct {
    size_t count; /* 0 if the short cut does not apply */
    size_t size;
    size_t first_size;           /* of the first character */
    bool starts_word, ends_word; /* under `word`: that end is a word character */
    PlainCharacter characters[MAX_PLAIN_CHARACTERS];
} Plain;

typedef enum { PLAIN_NO, PLAIN_YES, PLAIN_UNSURE } Verdict;

/* Builds into a zeroed Plain. */
INTERNAL void plain_build(Plain *plain, Slice key, unsigned options);

/* Whether a text that has MAX_UTF8_SIZE bytes to spare begins with the key. */
ALWAYS_INLINE Verdict plain_compare(const Plain *plain, const uint8_t *text) {
    uint64_t seen = 0;
    bool is_equal = true;
    for (size_t i = 0; i < plain->count; i++) {
        PlainCharacter wanted = plain->characters[i];
        uint64_t bytes = load_half_word(text + wanted.offset) & wanted.mask;
        is_equal &= (bytes == wanted.small) | (bytes == wanted.capital);
        seen |= bytes;
    }
    /* Only what is not ASCII has other spellings. */
    return UNLIKELY(!is_equal & ((seen & EACH_BYTE(0x80)) != 0)) ? PLAIN_UNSURE : (Verdict)is_equal;
}

#endif
