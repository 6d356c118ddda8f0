/* Case folding, accent stripping and word characters, as of Unicode 17.0. */
#ifndef KMP_FOLD_H
#define KMP_FOLD_H

#include "utf8.h"

/* A mode is any choice of these, except that FOLD_PUNCTUATION needs FOLD_LOOSE. */
enum {
    FOLD_CASE = 1,
    FOLD_ACCENTS = 2,
    FOLD_LOOSE = 4,
    FOLD_PUNCTUATION = 8,
    FOLD_MODE_LIMIT = 16
};

enum {
    MAX_FOLD_SIZE = 12,     /* bytes in one character's fold */
    MAX_FOLD_GROWTH = 3,    /* bytes of fold for each byte folded */
    STRAY_FOLD_LEAD = 0xC0, /* begins the fold of a stray continuation byte; 0xC1, of the others */
};

typedef struct {
    uint8_t bytes[MAX_FOLD_SIZE];
} FoldBuffer;

static inline uint8_t fold_ascii(unsigned mode, uint8_t byte) {
    unsigned is_capital = (uint8_t)(byte - 'A') < 26;
    return (uint8_t)(byte + ((is_capital & mode & FOLD_CASE) << 5));
}

/*
 * What the character spelt at `spelling` folds to: UTF-8, and empty for an accent that is dropped.
 * A stray byte becomes an overlong pair of bytes, which is no character's fold and no part of one.
 */
INTERNAL Slice fold_character(unsigned mode, Character character, const uint8_t *spelling,
                              FoldBuffer *buffer);

/* Folds `text` into `out`, unless that is NULL, and returns the size. */
INTERNAL size_t fold_text(unsigned mode, Slice text, uint8_t *out);

/* Visits at least every other character whose fold under `mode` contains `code`. */
INTERNAL void visit_variants(unsigned mode, uint32_t code, void (*visit)(void *, uint32_t),
                             void *context);

/* The bytes with which accents begin. */
INTERNAL Slice accent_leads(void);

INTERNAL bool is_word_character(uint32_t code);

#endif
