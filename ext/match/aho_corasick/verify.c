#include "verify.h"

#include "../options.h"

/*
 * Returns false unless the key is short, and is its own fold, which one with a stray byte is not.
 */
static bool copy_key(VerifiedKey *copy, Key key, unsigned mode) {
    if (key.size > MAX_VERIFIED_KEY) {
        return false;
    }
    *copy = (VerifiedKey){.size = key.size, .term = key.term};
    memcpy(copy->bytes, key.bytes, key.size);
    for (size_t at = 0, count = 1; at < key.size; count++) {
        FoldBuffer buffer;
        Character character = utf8_read(key_slice(key), at);
        Slice own = {key.bytes + at, character.size};
        if (!slices_equal(fold_character(mode, character, own.bytes, &buffer), own)) {
            return false;
        }
        bool has_capital = (mode & FOLD_CASE) && character.code >= 'a' && character.code <= 'z';
        memset(copy->plain_bits + at, has_capital ? 0xFF ^ 'a' ^ 'A' : 0xFF, own.size);
        at += own.size;
        copy->characters_before[at] = (uint8_t)count;
    }
    return true;
}

bool verifier_build(Verifier *verifier, const Keys *keys, unsigned options, unsigned word_trait,
                    const AsciiFold *ascii) {
    verifier->mode = options & FOLD_OPTIONS;
    verifier->start_trait = word_trait;
    verifier->end_trait = options & OPTION_WORDEND ? word_trait : 0;
    verifier->ascii = ascii;
    verifier->key_count = keys->count;
    bool fits = keys->count <= COUNT_OF(verifier->keys) &&
                has_only_options(options, FOLD_OPTIONS | OPTION_WORD | OPTION_ANY | OPTION_ALL);
    for (size_t i = 0; fits && i < keys->count; i++) {
        fits = copy_key(&verifier->keys[i], keys->items[i], verifier->mode);
    }
    return fits;
}
