/*
 * Direct verification of a candidate for one short key. Nearly every match is spelt plainly: each
 * character as the key has it, or as its capital. Comparing with those two settles most candidates
 * without the automaton, which saves 40% of the time for a common word.
 */
#ifndef KMP_VERIFY_H
#define KMP_VERIFY_H

#include "../../unicode/fold.h"

/* Longer keys are rare in a text, and the cap bounds the work on each candidate. */
enum { MAX_VERIFIED_CHARACTERS = 16 };

/* A character of the key. Its two spellings are as load_half_word gives them, under `mask`. */
typedef struct {
    uint32_t offset, mask, small, capital;
} VerifiedCharacter;

typedef struct {
    size_t count, size; /* of the key: characters and bytes */
    size_t first_size;  /* of its first character */
    unsigned mode;
    /* Whether text of ASCII alone spells the key plainly or not at all. */
    bool is_plain_in_ascii;
    /* The trait that the character before the match, or after it, must not have. */
    unsigned forbidden_before, forbidden_after;
    VerifiedCharacter characters[MAX_VERIFIED_CHARACTERS];
} Verifier;

typedef enum { VERDICT_NO, VERDICT_YES, VERDICT_UNSURE } Verdict;

/* Returns false for a key that is too long, or has a stray byte. */
INTERNAL bool verifier_build(Verifier *verifier, Slice key, unsigned options, unsigned word_trait);

/* Whether a match starts at `from`. A whole character more must follow the key's size. */
ALWAYS_INLINE Verdict verify_at(const Verifier *verifier, Slice text, size_t from) {
    size_t to = from + verifier->size;
    ASSERT(to + MAX_UTF8_SIZE <= text.size);
    uint64_t seen = 0;
    bool is_match = true;
    for (size_t i = 0; i < verifier->count; i++) {
        VerifiedCharacter wanted = verifier->characters[i];
        uint64_t bytes = load_half_word(text.bytes + from + wanted.offset) & wanted.mask;
        is_match &= (bytes == wanted.small) | (bytes == wanted.capital);
        seen |= bytes;
    }
    bool may_be_spelt_otherwise = ((seen & EACH_BYTE(0x80)) != 0) | !verifier->is_plain_in_ascii;
    if (UNLIKELY(!is_match & may_be_spelt_otherwise)) {
        return VERDICT_UNSURE;
    }
    /* If the next character vanishes, the match may take it in, or be spoilt by one further on. */
    FoldBuffer buffer;
    if (UNLIKELY(may_vanish(verifier->mode, text.bytes[to])) &&
        fold_character(verifier->mode, utf8_read(text, to), text.bytes + to, &buffer).size == 0) {
        return VERDICT_UNSURE;
    }
    if (verifier->forbidden_before && from > 0) {
        is_match &= !(traits_of_previous(text, from) & verifier->forbidden_before);
    }
    if (verifier->forbidden_after || fold_traits(verifier->mode).minds_joining) {
        unsigned traits = character_traits(utf8_read(text, to).code);
        if (UNLIKELY(traits & TRAIT_MAY_JOIN) && fold_traits(verifier->mode).minds_joining) {
            return VERDICT_UNSURE;
        }
        is_match &= !(traits & verifier->forbidden_after);
    }
    return (Verdict)is_match;
}

#endif
