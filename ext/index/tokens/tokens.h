/* What the index stores for a text: the spelling of each distinct token. Part of format 1. */
#ifndef KMP_TOKENS_H
#define KMP_TOKENS_H

#include "grams.h"

enum { MAX_TOKEN_SIZE = MAX_UTF8_SIZE };

/* Writes the token as it is stored, which is UTF-8 without NUL, and returns its size. */
INTERNAL size_t spell_token(GramToken token, uint8_t out[MAX_TOKEN_SIZE]);

/* The tokens seen in a text. It starts as zeros, and is empty again after each text. */
typedef struct {
    uint64_t bits[TOKEN_LIMIT / 64];
    uint16_t used_words[TOKEN_LIMIT / 64]; /* so that a short text costs little to forget */
    size_t used_count;
} SeenTokens;

/* Returns whether to go on. */
typedef bool TokenVisitor(void *context, GramToken token);

/* Visits EVERY_ROW_TOKEN, then the token of each gram unless an earlier one had it. */
INTERNAL Status visit_tokens(const Host *host, Slice text, SeenTokens *seen, TokenVisitor *visit,
                             void *context);

/* Copies the well-formed characters, which alone give tokens, if `out` is not NULL, and gives their
 * size. */
INTERNAL size_t copy_well_formed(Slice text, uint8_t *out);

#endif
