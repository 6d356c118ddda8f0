/*
 * The grams of a text: short runs of its characters, after a fold that is coarser than every
 * mode's.
 *
 * Whether a run is a gram depends on nothing outside it. So if a pattern matches in a text, under
 * whatever options, each of its grams is one of the text's, and that is all that the index needs.
 *
 * This is a stored format, described in docs/internals/index.md as format 1. No result here may
 * ever change, not even for a newer Unicode: indexes that were written before would lose rows.
 */
#ifndef KMP_GRAMS_H
#define KMP_GRAMS_H

#include "../../host/host.h"
#include "../../unicode/fold.h"

/* A number below HASHED_TOKENS is the hash of a gram; HASHED_TOKENS + code is one character. */
typedef uint32_t GramToken;

enum {
    TOKEN_BASE = 92, /* a hash is stored as three digits of this base */
    HASHED_TOKENS = TOKEN_BASE * TOKEN_BASE * TOKEN_BASE,
    TOKEN_LIMIT = HASHED_TOKENS + 0x110000,
    /* The fold drops punctuation, so no gram has these. */
    EVERY_ROW_TOKEN = HASHED_TOKENS + '*',
    NO_ROW_TOKEN = HASHED_TOKENS + '!',
};

typedef struct {
    GramToken token;
    uint32_t end;   /* how many of the fold's characters, spaces aside, reach to its end */
    uint8_t length; /* in such characters */
    bool is_wide;   /* it has a character that says as much as a few letters: Han, kana, a symbol */
} Gram;

/* Writes the codes of the index's fold of a character, and returns how many there are. */
INTERNAL size_t fold_for_index(Character character, const uint8_t *spelling,
                               uint32_t codes[MAX_FOLD_SIZE]);

/* Returns whether to go on. */
typedef bool GramVisitor(void *context, Gram gram);

/*
 * Visits the grams in order of their ends, and of those with one end the shortest first. Fails only
 * if interrupted.
 */
INTERNAL Status visit_grams(const Host *host, Slice text, GramVisitor *visit, void *context);

#endif
