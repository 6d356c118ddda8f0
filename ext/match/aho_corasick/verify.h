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
INTERNAL Verdict verify_at(const Verifier *verifier, Slice text, size_t from);

#endif
