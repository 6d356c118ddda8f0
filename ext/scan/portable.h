/* The kernel for any processor: its vectors are 64-bit words. */
#include "kernel.h"

#define KERNEL(name) portable_##name
#define KERNEL_NAME "portable"
#define KERNEL_TARGET
#define VECTOR uint64_t
#define V_LOAD load_word
#define V_FROM_WORDS(w) (*(w))
#define V_SPLAT EACH_BYTE
#define V_AND(a, b) ((a) & (b))
#define V_OR(a, b) ((a) | (b))
#define V_XOR(a, b) ((a) ^ (b))
#define V_ADD_WORDS(a, b) ((a) + (b))
#define POPCOUNT count_bits

ALWAYS_INLINE uint64_t portable_zero_bits(const uint64_t *block) {
    uint64_t bits = 0;
    UNROLLED for (size_t v = 0; v < 8; v++) {
        bits |= zero_bytes(block[v]) << (8 * v);
    }
    return bits;
}

#include "generic.h"
