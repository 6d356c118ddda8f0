/*
 * Direct verification of a candidate for a few short keys: compares each with the fold of the text
 * from there on. That takes a fraction of the time in which the automaton would start, and leaves
 * the automaton only what is rare: several matches at one place, and what vanishes after a match.
 */
#ifndef KMP_VERIFY_H
#define KMP_VERIFY_H

#include "../../scan/kernel.h"
#include "../../unicode/fold.h"
#include "keys.h"

/* Longer keys are rare in a text, and the caps bound the work on each candidate. */
enum { MAX_VERIFIED_KEY = 64, MAX_VERIFIED_TEXT = 2 * MAX_VERIFIED_KEY };

/* How a mode reads an ASCII character. */
typedef struct {
    uint8_t fold;
    bool is_word;  /* and the options mind words */
    bool vanishes; /* it folds to nothing */
    bool is_space; /* and runs of spaces are joined */
} AsciiFold;

typedef struct {
    size_t size;
    uint32_t term;
    /* These are for each offset, and are padded to be read by the word. */
    uint8_t bytes[MAX_VERIFIED_KEY + 8];
    uint8_t
        plain_bits[MAX_VERIFIED_KEY + 8]; /* all but an ASCII letter's case, if that is folded */
    uint8_t characters_before[MAX_VERIFIED_KEY + 8];
} VerifiedKey;

typedef struct {
    unsigned mode;
    /* What makes a word character at a match's start and at its end; 0 where that is no matter. */
    unsigned start_trait, end_trait;
    const AsciiFold *ascii;
    size_t key_count;
    VerifiedKey keys[MAX_OUTLINED_KEYS];
} Verifier;

typedef enum { VERDICT_NO, VERDICT_YES, VERDICT_UNSURE } Verdict;

/* The text that was compared with a key. */
typedef struct {
    size_t end, characters;
    uint32_t term;
} Compared;

/* Returns false for keys that are too many or too long or have a stray byte, and for an option that
 * it does not know. */
INTERNAL bool verifier_build(Verifier *verifier, const Keys *keys, unsigned options,
                             unsigned word_trait, const AsciiFold *ascii);

/*
 * How much of the key the text begins with as it stands, but for the case of ASCII: all of it, in
 * most matches. It reads whole words, and stops early where the next would reach past `size`.
 */
ALWAYS_INLINE size_t plain_prefix(const VerifiedKey *key, const uint8_t *text, size_t size) {
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        uint64_t unequal =
            (load_word(text + at) ^ load_word(key->bytes + at)) & load_word(key->plain_bits + at);
        if (unequal) {
            at += lowest_bit(unequal) / 8;
            break;
        }
        if (at + 8 >= key->size) {
            return key->size;
        }
    }
    while (is_continuation(key->bytes[at])) {
        at--;
    }
    return at;
}

/* Compares a key with the fold of the characters that begin from `from` on, short of `limit`. */
ALWAYS_INLINE Verdict compare_folded(const Verifier *verifier, const VerifiedKey *key, Slice text,
                                     size_t from, size_t limit, Compared *compared) {
    size_t matched = plain_prefix(key, text.bytes + from, text.size - from);
    size_t at = from + matched, characters = key->characters_before[matched];
    for (; matched < key->size; characters++) {
        if (at >= limit) {
            return limit == text.size ? VERDICT_NO : VERDICT_UNSURE;
        }
        bool is_gap;
        if (text.bytes[at] < 0x80) {
            AsciiFold ascii = verifier->ascii[text.bytes[at++]];
            if (ascii.fold == key->bytes[matched] && !ascii.vanishes) {
                matched++;
                continue;
            }
            is_gap =
                matched && (ascii.vanishes | (ascii.is_space & (key->bytes[matched - 1] == ' ')));
        } else {
            FoldBuffer buffer;
            Character character = utf8_read(text, at);
            Slice fold = fold_character(verifier->mode, character, text.bytes + at, &buffer);
            at += character.size;
            size_t same = 0, most = smaller(fold.size, key->size - matched);
            while (same < most && fold.bytes[same] == key->bytes[matched + same]) {
                same++;
            }
            if (same == fold.size && same) {
                matched += same;
                continue;
            }
            is_gap = matched &&
                     (fold.size == 0 || (fold.bytes[0] == ' ' && key->bytes[matched - 1] == ' ' &&
                                         fold_traits(verifier->mode).joins_spaces));
        }
        if (!is_gap) {
            compared->end = at;
            return VERDICT_NO;
        }
    }
    *compared = (Compared){at, characters, key->term};
    return VERDICT_YES;
}

/* Whether text that spells a key may be a match, by what stands on either side of it. */
ALWAYS_INLINE Verdict judge_edges(const Verifier *verifier, Slice text, size_t from, size_t to) {
    bool is_match = true;
    if (verifier->start_trait && from > 0) {
        is_match = !(traits_of_previous(text, from) & verifier->start_trait &
                     character_traits(utf8_read(text, from).code));
    }
    if (to == text.size) {
        return (Verdict)is_match;
    }
    Character next = utf8_read(text, to);
    /* If that vanishes, the match may take it in, or be spoilt by one further on. */
    FoldBuffer buffer;
    if (UNLIKELY(may_vanish(verifier->mode, text.bytes[to])) &&
        fold_character(verifier->mode, next, text.bytes + to, &buffer).size == 0) {
        return VERDICT_UNSURE;
    }
    if (verifier->end_trait) {
        is_match &=
            !(traits_of_previous(text, to) & character_traits(next.code) & verifier->end_trait);
    }
    if (next.code >= 0x80 && fold_traits(verifier->mode).minds_joining &&
        (character_traits(next.code) & TRAIT_MAY_JOIN)) {
        is_match &= !characters_join(utf8_read(text, utf8_start(text, to - 1)).code, next.code);
    }
    return (Verdict)is_match;
}

/*
 * Whether just one match starts at `from`, and which. It is unsure of one that ends past `limit`,
 * which must be the text's end, or have a whole character after it.
 */
ALWAYS_INLINE Verdict verify_at(const Verifier *verifier, Slice text, size_t from, size_t limit,
                                Compared *match) {
    Verdict overall = VERDICT_NO;
    limit = smaller(limit, from + MAX_VERIFIED_TEXT);
    match->end = from;
    const VerifiedKey *key = verifier->keys;
    do {
        Compared compared = {from, 0, 0};
        Verdict verdict = compare_folded(verifier, key, text, from, limit, &compared);
        if (verdict == VERDICT_YES) {
            verdict = compared.end > limit ? VERDICT_UNSURE
                                           : judge_edges(verifier, text, from, compared.end);
        }
        if (UNLIKELY(verdict + overall >= VERDICT_UNSURE)) {
            return VERDICT_UNSURE;
        }
        if (overall == VERDICT_NO) {
            *match = compared;
            overall = verdict;
        }
    } while (++key < verifier->keys + verifier->key_count);
    return overall;
}

#endif
