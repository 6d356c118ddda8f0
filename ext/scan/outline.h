/*
 * An outline: the first characters of a few folded keys, in all their spellings. It is built by
 * match/prefilter/outline.c and sought by loops/outline.h. docs/internals/folding.md has a worked
 * example.
 */
#ifndef KMP_OUTLINE_H
#define KMP_OUTLINE_H

#include "kernel.h"

enum {
    OUTLINE_LENGTH = 5, /* in characters, each of which is a place */
    MASKED_PROBES = 3,
    MASKED_REACH = 9, /* their offsets are below this */
    /* Blocks overlap, so that each has the first few characters of all its candidates. */
    OUTLINE_STRIDE = BLOCK_SIZE + 1 - MASKED_REACH,
    OUTLINE_BATCH = 32, /* in blocks; a multiple of the words in any vector */
    /* A short row is first probed in groups of blocks, which overlap as the blocks of a batch do.
     */
    GROUP_BLOCKS = 4,
    GROUP_STRIDE = GROUP_BLOCKS * BLOCK_SIZE + 1 - MASKED_REACH,
};

/* A character's roles: a bit for each place that it may take, and three more. */
enum {
    /* Each says that a match may run across it. See add_crossings for why there are three. */
    CROSS_FOREIGN = 1 << 5,
    CROSS_NEAR = 1 << 6,
    CROSS_HOME = 1 << 7,
    CROSSING_ROLES = CROSS_FOREIGN | CROSS_NEAR | CROSS_HOME,
};

_Static_assert(CROSS_FOREIGN >= 1 << OUTLINE_LENGTH, "each place has a bit below these");

/* Position p passes if `text[p + offset] & mask` is `byte`. */
typedef struct {
    uint8_t offset, byte, mask;
} MaskedProbe;

/* A bit for each high nibble. Those of lead bytes have one to themselves. */
static const uint8_t high_nibble_bits[16] = {1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 16, 32, 64, 128};

/*
 * A spelling is regular if it leaves the probes where they expect to be, as K for k does, and the
 * Kelvin sign does not. A match in a block that has no irregular one passes some key's probes. Any
 * match begins with characters that may take the places in turn. Past the text's end are zeros.
 */
struct Outline {
    MaskedProbe probes[MAX_OUTLINED_KEYS][MASKED_PROBES];
    size_t key_count; /* those that share their probes count as one */
    bool needs_trace; /* what the probes pass is not to be listed as it is */
    /* By low nibble: the high_nibble_bits of the bytes with which irregular spellings begin. */
    uint8_t irregular[16];
    bool has_irregular, has_irregular_single; /* any such byte; any that is no lead byte */
    /* A character has the roles of its first byte in `single`, and those that its first two or
     * three bytes have in common. A lead is short if just one byte follows it. */
    NibbleTables single, short_lead, long_lead, third;
    uint8_t second[64]; /* by the low six bits */
    uint8_t any_middle; /* the roles for which the second byte after a long lead is no matter */
    /* 0xFF if one character may take both this place and the one before, as ß does in "ss". */
    uint8_t may_share[OUTLINE_LENGTH];
};

/* Some blocks of a text, on their way through the loops. */
typedef struct {
    size_t start, end, count;         /* `end` is where one more would start */
    uint64_t selected;                /* a bit for each that may have a candidate */
    uint64_t possible[OUTLINE_BATCH]; /* for those, a bit for each position that may be one */
} OutlineBatch;

/* For each selected block in turn, a bit for each byte that has a role, the last byte lowest. */
typedef struct {
    uint64_t places[OUTLINE_LENGTH][OUTLINE_BATCH], crossed[OUTLINE_BATCH];
} RoleMasks;

/* Sets out the blocks that start from `at` on and short of `end`, with none selected. */
ALWAYS_INLINE void begin_batch(OutlineBatch *batch, size_t at, size_t end) {
    batch->count = smaller((end - at + OUTLINE_STRIDE - 1) / OUTLINE_STRIDE, OUTLINE_BATCH);
    batch->selected = 0;
    batch->start = at;
    batch->end = at + OUTLINE_STRIDE * batch->count;
}

ALWAYS_INLINE size_t start_of_block(const OutlineBatch *batch, size_t index) {
    return batch->start + OUTLINE_STRIDE * index;
}

ALWAYS_INLINE uint64_t reverse_bits(uint64_t bits) {
    static const uint64_t lower_halves[] = {0x5555555555555555, 0x3333333333333333,
                                            0x0F0F0F0F0F0F0F0F, 0x00FF00FF00FF00FF,
                                            0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
    UNROLLED for (size_t i = 0; i < COUNT_OF(lower_halves); i++) {
        bits = (bits >> (1 << i) & lower_halves[i]) | (bits & lower_halves[i]) << (1 << i);
    }
    return bits;
}

#endif
