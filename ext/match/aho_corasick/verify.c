#include "verify.h"

#include "../options.h"

typedef struct {
    VerifiedCharacter *verified;
    Slice small;
    uint32_t code;
    unsigned mode;
} CapitalSearch;

static void consider_capital(void *context, uint32_t code) {
    CapitalSearch *search = context;
    uint8_t bytes[MAX_UTF8_SIZE] = {0};
    Character character = {code, (uint32_t)utf8_write(code, bytes)};
    FoldBuffer buffer;
    /* Of several, the last below the letter is the usual one: Greek Mu, not the micro sign. */
    bool is_better = code < search->code || search->verified->capital == search->verified->small;
    if (is_better && character.size == search->small.size &&
        slices_equal(fold_character(FOLD_CASE, character, bytes, &buffer), search->small) &&
        slices_equal(fold_character(search->mode, character, bytes, &buffer), search->small)) {
        search->verified->capital = (uint32_t)load_half_word(bytes);
    }
}

bool verifier_build(Verifier *verifier, Slice key, unsigned options, unsigned word_trait) {
    unsigned mode = options & FOLD_OPTIONS;
    FoldTraits traits = fold_traits(mode);
    *verifier =
        (Verifier){.size = key.size, .mode = mode, .is_plain_in_ascii = !traits.drops_ascii};
    for (size_t at = 0; at < key.size; verifier->count++) {
        FoldBuffer buffer;
        Character character = utf8_read(key, at);
        Slice small = {key.bytes + at, character.size};
        if (verifier->count == MAX_VERIFIED_CHARACTERS ||
            !slices_equal(fold_character(mode, character, small.bytes, &buffer), small)) {
            return false;
        }
        uint8_t padded[MAX_UTF8_SIZE] = {0};
        uint32_t bytes = (uint32_t)load_half_word(memcpy(padded, small.bytes, small.size));
        CapitalSearch search = {&verifier->characters[verifier->count], small, character.code,
                                mode};
        *search.verified =
            (VerifiedCharacter){(uint32_t)at, (uint32_t)low_bits(8 * small.size), bytes, bytes};
        if (mode & FOLD_CASE) {
            visit_variants(FOLD_CASE, character.code, consider_capital, &search);
        }
        verifier->is_plain_in_ascii &= !(character.code == ' ' && traits.joins_spaces);
        /* A letter and its capital are both word characters, or neither is. */
        unsigned word = character_traits(character.code) & word_trait;
        if (at == 0) {
            verifier->first_size = character.size;
            verifier->forbidden_before = word;
        }
        verifier->forbidden_after = options & OPTION_WORDEND ? word : 0;
        at += character.size;
    }
    return true;
}
