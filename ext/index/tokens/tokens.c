#include "tokens.h"

_Static_assert(TOKEN_LIMIT % 64 == 0 && TOKEN_LIMIT / 64 <= UINT16_MAX, "SeenTokens must fit");

size_t spell_token(GramToken token, uint8_t out[MAX_TOKEN_SIZE]) {
    ASSERT(token < TOKEN_LIMIT);
    if (token >= HASHED_TOKENS) {
        return utf8_write(token - HASHED_TOKENS, out);
    }
    out[0] = (uint8_t)('#' + token / TOKEN_BASE / TOKEN_BASE);
    out[1] = (uint8_t)('#' + token / TOKEN_BASE % TOKEN_BASE);
    out[2] = (uint8_t)('#' + token % TOKEN_BASE);
    return 3;
}

typedef struct {
    SeenTokens *seen;
    TokenVisitor *visit;
    void *context;
} TokenSieve;

static bool visit_if_new(void *context, Gram gram) {
    TokenSieve *sieve = context;
    SeenTokens *seen = sieve->seen;
    uint64_t *word = &seen->bits[gram.token / 64];
    uint64_t bit = UINT64_C(1) << gram.token % 64;
    if (*word & bit) {
        return true;
    }
    if (*word == 0) {
        seen->used_words[seen->used_count++] = (uint16_t)(gram.token / 64);
    }
    *word |= bit;
    return sieve->visit(sieve->context, gram.token);
}

Status visit_tokens(const Host *host, Slice text, SeenTokens *seen, TokenVisitor *visit,
                    void *context) {
    ASSERT(seen->used_count == 0);
    Status status = STATUS_OK;
    if (visit(context, EVERY_ROW_TOKEN)) {
        status = visit_grams(host, text, visit_if_new, &(TokenSieve){seen, visit, context});
    }
    while (seen->used_count > 0) {
        seen->bits[seen->used_words[--seen->used_count]] = 0;
    }
    return status;
}

size_t copy_well_formed(Slice text, uint8_t *out) {
    size_t size = 0;
    for (size_t at = 0; at < text.size;) {
        Character character = utf8_read(text, at);
        if (character.code != STRAY_BYTE) {
            if (out) {
                memcpy(out + size, text.bytes + at, character.size);
            }
            size += character.size;
        }
        at += character.size;
    }
    return size;
}
