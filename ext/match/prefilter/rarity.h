/* How rare a byte is in the texts that people search. It steers only speed. */
#ifndef KMP_RARITY_H
#define KMP_RARITY_H

#include "../../base.h"

/* Roughly -2 log2 of the byte's share of a text in which it is at home. */
static inline unsigned rarity_of(uint8_t byte) {
    /* English, a to z. */
    static const uint8_t letters[26] = {8, 13, 11, 10, 7, 11, 12, 9,  8,  19, 15, 10, 11,
                                        8, 8,  12, 20, 9, 9,  8,  11, 14, 12, 18, 12, 20};
    /* Continuation bytes, as in Russian: 0x80 to 0x8F end the letters from er to ya, and 0xB0 to
     * 0xBF those from a to pe. Other scripts spread more evenly. */
    static const uint8_t er_to_ya[16] = {11, 11, 11, 13, 18, 16, 17, 15,
                                         16, 18, 20, 14, 14, 18, 17, 14};
    static const uint8_t a_to_pe[16] = {10, 14, 12, 14, 13, 10, 16, 14,
                                        10, 15, 12, 12, 12, 10, 9,  13};
    if (byte >= 0xC0) {
        return 2; /* a few lead bytes begin all the characters of a script */
    }
    if (byte >= 0x80) {
        return byte < 0x90 ? er_to_ya[byte & 15] : byte >= 0xB0 ? a_to_pe[byte & 15] : 15;
    }
    unsigned letter = (byte | 0x20U) - 'a';
    if (letter < 26) {
        return letters[letter] + (byte < 'a' ? 6U : 0U);
    }
    if (byte == ' ' || byte == 0) {
        return 4;
    }
    return strchr("\n,.0123456789", byte) ? 11 : 14;
}

#endif
