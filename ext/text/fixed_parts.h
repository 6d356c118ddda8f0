/*
 * The parts of a word that carry its value, and so must stay as they are when it is respelt: its
 * number, the signs that lead `-5` and `.net`, and those that end `c++`.
 */
#ifndef KMP_FIXED_PARTS_H
#define KMP_FIXED_PARTS_H

#include "../base.h"

enum { MAX_RESPELT_SIZE = 768 }; /* of a word's fold, and of another spelling of it */

typedef struct {
    unsigned mode;
    uint8_t fold[MAX_RESPELT_SIZE];
    size_t size, lead_size, tail_size;
} FixedParts;

static inline bool is_ascii_digit(unsigned code) {
    return code >= '0' && code <= '9';
}

/* Whether a fold has digits enough for a phone number. */
INTERNAL bool may_hold_phone_number(Slice fold);

/* Returns false if the word is too long to be respelt. */
INTERNAL bool find_fixed_parts(FixedParts *parts, unsigned mode, Slice word);

/* Widens `found`, a part of `text`, by the word's lead or tail. Empty if the text lacks that. */
INTERNAL Slice with_fixed_signs(const FixedParts *parts, Slice text, Slice found, bool needs_lead,
                                bool needs_tail);

/*
 * Whether the spelling has the same digits, with the same things between them. In a phone number
 * signs may be put in, or else left out; to do both could move one: `2024-1-12`, `2024-11-2`.
 */
INTERNAL bool has_same_number(const FixedParts *parts, Slice spelling, bool may_be_phone_number);

#endif
