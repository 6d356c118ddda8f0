/*
 * The loops of a kernel, written once. Each instruction set's file includes this after defining:
 *
 *   KERNEL(name), KERNEL_NAME   a prefix for what is defined here, and the name users see
 *   KERNEL_TARGET               the attribute that lets a function use the instruction set
 *   VECTOR                      a type whose size divides BLOCK_SIZE
 *   V_LOAD, V_SPLAT, V_AND, V_OR, V_XOR, POPCOUNT
 *   V_ADD_WORDS                 adds the vectors' 64-bit words
 *   KERNEL(zero_bits)           a bit for each zero byte in a block's worth of vectors
 *   HAVING_BITS(block, bits)    optional: marks the bytes with a given bit, or any of the top few
 *   V_LOAD_FIRST(at, size)      optional: loads part of a block, and zeros for the rest
 *   V_SLIDE(first, second, n)   with that: the block that starts n bytes into two blocks
 *   V_FROM_WORDS(words)         without it: a vector made of 64-bit words
 *   V_COMPRESS(block, bits)     optional: moves the bytes that have a bit to the block's front
 *   V_TABLE, V_LOOKUP, V_SHIFT_NIBBLE   optional: looks up each byte's low nibble in a table
 *   V_ANY, KERNEL(reverse)      with those: whether any bit is set; the bytes in reverse order
 *   KERNEL(look_up_64)          and looks up each byte's low six bits in a table in memory
 */
#include "outline.h"
#include "skeleton.h"

#define VECTORS (BLOCK_SIZE / sizeof(VECTOR))
#ifdef V_LOAD_FIRST
#define HAS_MASKED_LOAD true
#else
#define HAS_MASKED_LOAD false
#endif
#define BY_LOW(table, bytes) V_LOOKUP(V_TABLE(table), bytes)
#define BY_HIGH(table, bytes) V_LOOKUP(V_TABLE(table), V_SHIFT_NIBBLE(bytes))
#define BY_NIBBLES(tables, bytes) V_AND(BY_LOW((tables).low, bytes), BY_HIGH((tables).high, bytes))
#define KERNEL_INLINE KERNEL_TARGET ALWAYS_INLINE
#define KERNEL_ENTRY KERNEL_TARGET static

#include "loops/bytes.h"

#include "loops/hash.h"
#include "loops/outline.h"
#include "loops/probes.h"
#include "loops/skeleton.h"
#include "loops/sweeps.h"
#include "loops/teddy.h"

static const Kernel KERNEL(kernel) = {
    KERNEL_NAME,        KERNEL(find_probes),   KERNEL(count_probes),  KERNEL(list_probes),
    KERNEL(list_teddy), KERNEL(list_outlined), KERNEL(list_hashed),   KERNEL(place_symbols),
    KERNEL(pack),       KERNEL(equal_bytes),   KERNEL(common_prefix), KERNEL(count_starts),
};

#undef KERNEL
#undef KERNEL_NAME
#undef KERNEL_TARGET
#undef KERNEL_INLINE
#undef KERNEL_ENTRY
#undef VECTOR
#undef VECTORS
#undef HAS_MASKED_LOAD
#undef V_LOAD
#undef V_LOAD_FIRST
#undef V_SLIDE
#undef V_FROM_WORDS
#undef V_SPLAT
#undef V_AND
#undef V_OR
#undef V_XOR
#undef V_TABLE
#undef V_LOOKUP
#undef V_SHIFT_NIBBLE
#undef V_ADD_WORDS
#undef HAVING_BITS
#undef V_ANY
#undef V_COMPRESS
#undef BY_NIBBLES
#undef BY_LOW
#undef BY_HIGH
#undef POPCOUNT
