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
#define V_TABLE wasm_v128_load
#define V_LOOKUP(table, bytes) wasm_i8x16_swizzle(table, V_AND(bytes, V_SPLAT(0x0F)))
#define V_SHIFT_NIBBLE(bytes) wasm_u16x8_shr(bytes, 4)
#define POPCOUNT(bits) ((uint64_t)__builtin_popcountll(bits))

ALWAYS_INLINE uint64_t simd128_zero_bits(const v128_t *block) {
    uint64_t bits = 0;
    UNROLLED for (size_t v = 0; v < 4; v++) {
        v128_t zeros = wasm_i8x16_eq(block[v], V_SPLAT(0));
        bits |= (uint64_t)(uint32_t)wasm_i8x16_bitmask(zeros) << (16 * v);
    }
    return bits;
}

#include "generic.h"
