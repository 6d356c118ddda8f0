/* The kernel for WebAssembly with its 128-bit vector instructions. */
#include "kernel.h"

#include <wasm_simd128.h>

#define KERNEL(name) simd128_##name
#define KERNEL_NAME "simd128"
#define KERNEL_TARGET
#define VECTOR v128_t
#define V_LOAD wasm_v128_load
#define V_FROM_WORDS(w) wasm_i64x2_make((int64_t)(w)[0], (int64_t)(w)[1])
#define V_SPLAT(byte) wasm_i8x16_splat((int8_t)(byte))
#define V_AND wasm_v128_and
#define V_OR wasm_v128_or
#define V_XOR wasm_v128_xor
#define V_ADD_WORDS wasm_i64x2_add
#define V_TABLE wasm_v128_load
#define V_LOOKUP(table, bytes) wasm_i8x16_swizzle(table, V_AND(bytes, V_SPLAT(0x0F)))
#define V_SHIFT_NIBBLE(bytes) wasm_u16x8_shr(bytes, 4)
#define V_ANY wasm_v128_any_true
#define POPCOUNT(bits) ((uint64_t)__builtin_popcountll(bits))

ALWAYS_INLINE uint64_t simd128_zero_bits(const v128_t *block) {
    uint64_t bits = 0;
    UNROLLED for (size_t v = 0; v < 4; v++) {
        v128_t zeros = wasm_i8x16_eq(block[v], V_SPLAT(0));
        bits |= (uint64_t)(uint32_t)wasm_i8x16_bitmask(zeros) << (16 * v);
    }
    return bits;
}

ALWAYS_INLINE v128_t simd128_reverse(v128_t bytes) {
    return wasm_i8x16_shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

/* A swizzle gives 0 for an index past its table. */
ALWAYS_INLINE v128_t simd128_look_up_64(const uint8_t *table, v128_t bytes) {
    v128_t index = V_AND(bytes, V_SPLAT(63)), found = V_SPLAT(0);
    UNROLLED for (size_t at = 0; at < 64; at += 16) {
        found = V_OR(found, wasm_i8x16_swizzle(V_TABLE(table + at), V_XOR(index, V_SPLAT(at))));
    }
    return found;
}

#include "generic.h"
