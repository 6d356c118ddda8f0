#include "plain.h"

#include "options.h"

typedef struct {
    PlainCharacter *plain;
    Slice lower;
    uint32_t code;
    unsigned mode;
} CapitalSearch;

static void consider_capital(void *context, uint32_t code) {
    CapitalSearch *search = context;
    uint8_t bytes[MAX_UTF8_SIZE] = {0};
    Character character = {code, (uint32_t)utf8_write(code, bytes)};
    FoldBuffer buffer;
    /* Of several, the last below the letter is the usual one: Greek Mu, not the micro sign. */
    bool is_better = code < search->code || search->plain->capital == search->plain->lower;
    if (is_better && character.size == search->lower.size &&
        slices_equal(fold_character(FOLD_CASE, character, bytes, &buffer), search->lower) &&
        slices_equal(fold_character(search->mode, character, bytes, &buffer), search->lower)) {
        search->plain->capital = (uint32_t)load_half_word(bytes);
    }
}

void plain_build(Plain *plain, Slice key, unsigned options) {
    size_t count = 0;
    for (size_t at = 0; at < key.size; count++) {
        Character character = utf8_read(key, at);
        if (count == MAX_PLAIN_CHARACTERS || character.code == STRAY_BYTE) {
            return;
        }
        /* A fold folds to itself, so the key is one of its own spellings. */
        uint32_t bytes = (uint32_t)load_padded_word(key.bytes + at, character.size);
        plain->characters[count] = (PlainCharacter){
            (uint32_t)at, (uint32_t)low_bits(8 * (size_t)character.size), bytes, bytes};
        CapitalSearch search = {&plain->characters[count],
                                {key.bytes + at, character.size},
                                character.code,
                                options & FOLD_OPTIONS};
        if (options & OPTION_NOCASE) {
            visit_variants(FOLD_CASE, character.code, consider_capital, &search);
        }
        /* A letter and its capital are both word characters, or neither is. */
        plain->ends_word = (options & OPTION_WORD) && is_word_character(character.code);
        if (at == 0) {
            plain->starts_word = plain->ends_word;
            plain->first_size = character.size;
        }
        at += character.size;
    }
    plain->count = count;
    plain->size = key.size;
}
