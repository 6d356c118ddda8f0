/* What every layer shares: linkage, hints to the compiler, and bit tricks. */
#ifndef KMP_BASE_H
#define KMP_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* The unity build makes this `static`, which keeps our names out of the app's namespace. */
#ifndef INTERNAL
#define INTERNAL extern
#endif

#ifdef __GNUC__
#if defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__) && !defined(SQLITE_KMP_METERED)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
/* One copy: to step through, to measure coverage on, and to instrument in reasonable time. */
#define ALWAYS_INLINE static inline
#endif
#define NEVER_INLINE static __attribute__((noinline))
/* Built for size, as is whatever it alone calls. */
#define RARELY_CALLED __attribute__((cold))
#if defined(__clang__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
/* Clang acts on GCC's form before inlining, when a loop's count is still unknown. */
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
#define PREFETCH __builtin_prefetch
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#else
#include <intrin.h>
#define ALWAYS_INLINE static __forceinline
#define NEVER_INLINE static __declspec(noinline)
#define RARELY_CALLED
#define UNROLLED
#define PREFETCH(address) ((void)(address))
#define UNLIKELY(condition) (condition)
#endif

/* An invariant. The tests and fuzzers define SQLITE_KMP_DEBUG; without it, this costs nothing. */
#ifdef SQLITE_KMP_DEBUG
#include <stdio.h>
#include <stdlib.h>
static inline void require_invariant(bool holds, const char *condition, const char *file,
                                     int line) {
    holds ? (void)0 : (fprintf(stderr, "%s:%d: broken: %s\n", file, line, condition), abort());
}
#define ASSERT(condition) require_invariant(condition, #condition, __FILE__, __LINE__)
#else
#define ASSERT(condition) ((void)sizeof((condition) ? 1 : 0))
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Slice;

/* A range of a text, by its byte offsets. */
typedef struct {
    size_t start, end;
} Span;

static inline Slice slice_of_string(const char *string) {
    return (Slice){(const uint8_t *)string, strlen(string)};
}

static inline Slice slice_from(Slice slice, size_t offset) {
    return (Slice){slice.bytes + offset, slice.size - offset};
}

static inline bool slices_equal(Slice a, Slice b) {
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

/* a - b, or 0 where that would be negative. */
static inline size_t excess(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

/* The index of the lowest set bit; `bits` is not 0. */
static inline unsigned lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned long index;
    if (_BitScanForward(&index, (unsigned long)bits)) {
        return index;
    }
    _BitScanForward(&index, (unsigned long)(bits >> 32));
    return index + 32;
#endif
}

/* A mask of `count` low bits, for 1 to 64. */
static inline uint64_t low_bits(size_t count) {
    return UINT64_MAX >> ((64 - count) & 63);
}

/* As a mask, a condition costs no branch. */
static inline uint64_t all_bits_if(bool condition) {
    return 0 - (uint64_t)condition;
}

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* In each byte, the number of bits set in that byte of `bits`. */
static inline uint64_t count_bits_by_byte(uint64_t bits) {
    bits -= (bits >> 1) & EACH_BYTE(0x55);
    bits = (bits & EACH_BYTE(0x33)) + ((bits >> 2) & EACH_BYTE(0x33));
    return (bits + (bits >> 4)) & EACH_BYTE(0x0F);
}

static inline uint64_t count_bits(uint64_t bits) {
    return (count_bits_by_byte(bits) * EACH_BYTE(1)) >> 56;
}

/* Words are little-endian on every processor. Compilers make each of these one load. */
ALWAYS_INLINE uint64_t load_half_word(const uint8_t *at) {
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

ALWAYS_INLINE uint64_t load_word(const uint8_t *at) {
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    return load_half_word(at) | load_half_word(at + 4) << 32;
#else
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
#endif
}

/* A word of the first `size` bytes (at least 1), padded with zeros. Reads no others. */
ALWAYS_INLINE uint64_t load_padded_word(const uint8_t *at, size_t size) {
    if (size >= 8) {
        return load_word(at);
    }
    if (size >= 4) {
        return load_half_word(at) | load_half_word(at + size - 4) << (8 * (size - 4));
    }
    return at[0] | (uint64_t)at[size / 2] << (8 * (size / 2)) |
           (uint64_t)at[size - 1] << (8 * (size - 1));
}

/* Bit i is set where byte i of the word is zero. */
ALWAYS_INLINE uint64_t zero_bytes(uint64_t word) {
    uint64_t tops = ~(((word & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | word) & EACH_BYTE(0x80);
    return (tops * UINT64_C(0x0002040810204081)) >> 56;
}

/*
 * The square root of a positive number, to within 7%, and rising wherever the number does. Halving
 * the bits of a double halves its exponent. kmp does without libm.
 */
static inline double rough_root(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    bits = (bits >> 1) + (UINT64_C(1023) << 51);
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* An odd constant near 2^64 / phi: the top bits of a product with it depend on all of the input. */
#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

#endif
