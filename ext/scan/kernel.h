/*
 * A kernel is the set of scanning loops for one instruction set. None reads outside the bytes it is
 * given, and all give the same answers.
 */
#ifndef KMP_KERNEL_H
#define KMP_KERNEL_H

#include "../base.h"
#include "meter.h"

#if defined(_MSC_VER) && defined(__clang__)
/* clang-cl hides the intrinsics that the whole unit may not use, so it has no vector kernel. */
#elif defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define KERNELS_X86
#elif (defined(__aarch64__) && !defined(__AARCH64EB__)) || defined(_M_ARM64)
#define KERNELS_NEON
#elif defined(__wasm_simd128__)
#define KERNELS_SIMD128
#endif

enum {
    MAX_KERNELS = 4,
    BLOCK_SIZE = 64,
    PADDED_BLOCK_SIZE = BLOCK_SIZE + 8,
    HALF_BLOCK = BLOCK_SIZE / 2,
    NARROW_PROBES = 3, /* to test on every block: enough for prose */
    WIDE_PROBES = 8,   /* the most to test on every block, as DNA needs */
    /* A pattern up to this size is probed whole, and each candidate is a match. Of a longer one
     * this much is, so candidates lie far enough apart, or repeat regularly enough, to be cheap. */
    MAX_PROBES = 32,
    PROBE_GROUP = 4, /* further probes are tested so many at a time */
    PROBE_PADDING = WIDE_PROBES - 1,
    SHORT_SCAN = 16 * BLOCK_SIZE, /* too short for a choice of loops to pay */
    LAST_SWEEP = 0,               /* see loops/sweeps.h */
    TEDDY_WIDTH = 8,
    TEDDY_STAGE = 4, /* offsets that are tested together; few blocks get past the first four */
    TEDDY_BUCKETS = 8,
    MAX_OUTLINED_KEYS = 4,
};

/*
 * Position p is a candidate if text[p + offset] == pattern[offset] for each of the offsets, which
 * are all of the pattern's if it has at most MAX_PROBES bytes. Of a longer pattern, a position that
 * matches the first MAX_PROBES bytes may pass in any case.
 */
typedef struct {
    Slice pattern;
    const uint32_t *offsets; /* the most telling first; then PROBE_PADDING harmless zeros */
    size_t count;
    bool has_small_alphabet; /* so that the first few probes are likely to pass somewhere */
} Probes;

/*
 * Teddy, the byte-shuffle prefilter from Hyperscan. Position p is a candidate if some bucket allows
 * each of the TEDDY_WIDTH bytes from p on. An entry has a bit for each bucket, and a bucket allows
 * a byte if it allows both of its nibbles. Bytes past the end of the text read as zero.
 */
typedef struct {
    uint8_t low[TEDDY_WIDTH][16];
    uint8_t high[TEDDY_WIDTH][16];
    uint64_t by_byte[256]; /* the same, for loops without a byte shuffle: a byte for each offset */
} Teddy;

/*
 * The `width` bytes at every `stride`th position are hashed to a slot. It has a bit for each of the
 * `stride` positions up to that one, the earliest lowest, which is set for a candidate. Bytes past
 * the end of the text read as zero.
 */
typedef struct {
    uint8_t *slots;
    size_t width;        /* 1 to 8 */
    size_t stride;       /* 1 or 2 */
    uint64_t multiplier; /* shifted so that the bytes beyond the width overflow */
    unsigned shift;
} PrefixHash;

ALWAYS_INLINE size_t hash_slot(const PrefixHash *hash, uint64_t word) {
    return (size_t)((word * hash->multiplier) >> hash->shift);
}

/* A table for bytes that a shuffle can read: a byte has the bits that both of its nibbles have. */
typedef struct {
    uint8_t low[16], high[16];
} NibbleTables;

ALWAYS_INLINE uint8_t by_nibbles(const NibbleTables *tables, uint8_t byte) {
    return tables->low[byte & 15] & tables->high[byte >> 4];
}

/* See outline.h and skeleton.h. */
typedef struct Outline Outline;
typedef struct SkeletonTables SkeletonTables;
typedef struct Skeleton Skeleton;

enum { MOST_WANTED = 3 * BLOCK_SIZE };

/* A `list_` loop refills this from `end` on, and stops after the block that makes up `wanted`. */
typedef struct {
    size_t end;
    size_t wanted; /* 1 to MOST_WANTED */
    size_t count;
    uint32_t starts[MOST_WANTED + BLOCK_SIZE];
} CandidateList;

/* Where a loop puts its candidates: it counts them and, with `starts`, lists them. */
typedef struct {
    size_t count, wanted;
    uint32_t *starts;
} Emitter;

ALWAYS_INLINE bool wants_more(const Emitter *emitter) {
    return !emitter || !emitter->starts || emitter->count < emitter->wanted;
}

/* How much of the block at `at`, and of a word more, lies inside the text. */
ALWAYS_INLINE size_t readable_from(Slice text, size_t at) {
    return smaller(text.size - at, PADDED_BLOCK_SIZE);
}

/* The block at `at` and a word more: in place, or in `spare` with zeros past the text's end. */
ALWAYS_INLINE const uint8_t *padded_block(Slice text, size_t at, uint8_t spare[PADDED_BLOCK_SIZE]) {
    if (text.size - at >= PADDED_BLOCK_SIZE) {
        return text.bytes + at;
    }
    memset(spare, 0, PADDED_BLOCK_SIZE);
    return memcpy(spare, text.bytes + at, text.size - at);
}

/* The loops that take an `end` test the positions before it. */
typedef struct {
    const char *name;
    /* Stops at the first block with a candidate, leaves its position in `*at`, and returns a bit
     * for each candidate in it. With no candidate it returns 0. */
    uint64_t (*find_probes)(const Probes *probes, const uint8_t *text, size_t *at, size_t end);
    uint64_t (*count_probes)(const Probes *probes, const uint8_t *text, size_t at, size_t end);
    void (*list_probes)(const Probes *probes, const uint8_t *text, size_t end, CandidateList *list);
    void (*list_teddy)(const Teddy *teddy, Slice text, size_t end, CandidateList *list);
    void (*list_outlined)(const Outline *outline, Slice text, size_t end, CandidateList *list);
    void (*list_hashed)(const PrefixHash *hash, Slice text, size_t end, CandidateList *list);
    /* Puts in those symbols of the first `size` bytes that it can. Of the other characters, it
     * lists in `leads` at least those that are needed. */
    void (*place_symbols)(const SkeletonTables *tables, Slice text, size_t size,
                          Skeleton *skeleton);
    /* Fills `packed` and `packed_before` from so many blocks of symbols. */
    void (*pack)(Skeleton *skeleton, size_t blocks);
    /* A bit for each of the `size` bytes (1 to BLOCK_SIZE) that equals `byte`. */
    uint64_t (*equal_bytes)(const uint8_t *text, size_t size, uint8_t byte);
    size_t (*common_prefix)(const uint8_t *a, const uint8_t *b, size_t size);
    /* The number of bytes that are not 10xxxxxx, in a range that is not empty. */
    size_t (*count_starts)(Slice text, size_t from, size_t to);
} Kernel;

/* Lists the kernels that this processor can run, the best last, and returns their number. */
INTERNAL size_t list_kernels(const Kernel *kernels[MAX_KERNELS]);

#endif
