/*
 * The plain spellings of one short key: each character as the key has it, or as its capital. Nearly
 * all matches are spelt so, and judge.c finds those at a fraction of what a walk costs.
 */
#ifndef KMP_PLAIN_H
#define KMP_PLAIN_H

#include "../unicode/fold.h"

/* Longer keys are rare in a text, and the cap bounds the work on each candidate. */
enum { MAX_PLAIN_CHARACTERS = 16 };

/* The bytes of each spelling as load_half_word gives them. */
typedef struct {
    uint32_t offset, mask, lower, capital;
} PlainCharacter;

typedef struct {
    size_t count; /* 0 for a set, a long key or one with a stray byte */
    size_t size;
    size_t first_size;           /* of the first character */
    bool starts_word, ends_word; /* under `word`: that end is a word character */
    PlainCharacter characters[MAX_PLAIN_CHARACTERS];
} Plain;

/* Builds into a zeroed Plain. */
INTERNAL void plain_build(Plain *plain, Slice key, unsigned options);

#endif
