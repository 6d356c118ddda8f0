/* What the kernel and match/prefilter/skeleton.c share in making a skeleton. */
#ifndef KMP_SKELETON_H
#define KMP_SKELETON_H

#include "kernel.h"

enum {
    SKELETON_BATCH = 32 * BLOCK_SIZE,
    /* The batch's last character may reach into one more block. */
    SKELETON_BLOCKS = SKELETON_BATCH / BLOCK_SIZE + 1,
    ASCII_SYMBOL_BIT = 0x20, /* set in an ASCII character's symbol, which hides its case */
};

/*
 * By the low nibble of a three-byte lead: whether every such character is Chinese (U+4000 to
 * U+9FFF) or a Hangul syllable (U+B000 to U+CFFF), and so has one symbol whatever the mode.
 */
static const uint8_t is_syllabic_lead[16] = {[4] = 0xFF, 0xFF, 0xFF,         0xFF,
                                             0xFF,       0xFF, [0xB] = 0xFF, 0xFF};

/* The symbol of a three-byte character is its last byte, changed by one of these for its second. */
static const uint8_t symbol_mixers[16] = {0x00, 0x53, 0xA6, 0xF9, 0x4C, 0x9F, 0xE2, 0x35,
                                          0x88, 0xDB, 0x2E, 0x71, 0xC4, 0x17, 0x6A, 0xBD};

/* By a lead byte's low nibble: its bit in `needed`. Syllabic leads need none, and share one. */
static const uint8_t lead_bits[16] = {1, 2, 4, 8, 16, 16, 16, 16, 16, 16, 32, 16, 16, 64, 16, 128};

/* Those of these tables that are indexed by a nibble hold 0xFF for yes. */
struct SkeletonTables {
    NibbleTables kept; /* the ASCII that has a symbol */
    /* One alphabet, as four pages of 64 characters, which differ only in their last byte. */
    NibbleTables is_alphabet; /* its lead bytes */
    size_t page_offset;       /* of the byte before the last, whose nibbles index the next two */
    uint8_t has_pages[16], is_page[4][16];
    uint8_t alphabet[4][64]; /* the symbols, or 0 where there is not just one */
    /* A character is needed if its fold has part of a key. The others may go without a symbol. */
    bool needs_page[4];
    uint8_t needed[64]; /* by the low six bits of a second byte: the lead_bits of the first */
};

#define BIT_OF(byte, i) ((uint64_t)(byte) >> (i)&1)
#define PLACE(byte, i, rest) ((uint64_t)(rest) << 8 * BIT_OF(byte, i) | BIT_OF(byte, i) * (i))
#define FOUR_PLACES(byte, i, rest)                                                                 \
    PLACE(byte, i, PLACE(byte, (i) + 1, PLACE(byte, (i) + 2, PLACE(byte, (i) + 3, rest))))
#define FOR_1(byte) FOUR_PLACES(byte, 0U, FOUR_PLACES(byte, 4U, 0))
#define FOR_4(byte) FOR_1(byte), FOR_1((byte) + 1), FOR_1((byte) + 2), FOR_1((byte) + 3)
#define FOR_16(byte) FOR_4(byte), FOR_4((byte) + 4), FOR_4((byte) + 8), FOR_4((byte) + 12)
#define FOR_64(byte) FOR_16(byte), FOR_16((byte) + 16), FOR_16((byte) + 32), FOR_16((byte) + 48)
/* For each byte, the places of its set bits, a byte each and the lowest first; then padding. */
static const uint64_t set_bit_places[256 + 1] = {FOR_64(0U), FOR_64(64U), FOR_64(128U),
                                                 FOR_64(192U)};
#undef BIT_OF
#undef PLACE
#undef FOUR_PLACES
#undef FOR_1
#undef FOR_4
#undef FOR_16
#undef FOR_64

/* A batch of text as a byte for each folded character; see match/prefilter/skeleton.c. */
struct Skeleton {
    uint8_t symbols[SKELETON_BLOCKS * BLOCK_SIZE + 8]; /* each at an offset within its character */
    uint64_t kept[SKELETON_BLOCKS];                    /* a bit for each offset that has one */
    uint64_t leads[SKELETON_BLOCKS];                   /* and for each character left to do */
    uint8_t packed[SKELETON_BLOCKS * BLOCK_SIZE];      /* the symbols, without the gaps */
    uint16_t packed_before[SKELETON_BLOCKS + 1];       /* how many of them precede each block */
};

_Static_assert(SKELETON_BLOCKS *BLOCK_SIZE <= UINT16_MAX, "packed_before has 16 bits");

#endif
