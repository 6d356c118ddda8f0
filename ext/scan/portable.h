/* The kernel for any processor: its vectors are 64-bit words. */
#include "kernel.h"

/*
 * Beside a vector kernel that every such processor has, this one runs only when it is named. It is
 * then built for size: inlined and unrolled, it would be half of all the kernels' code.
 */
#pragma push_macro("ALWAYS_INLINE")
#pragma push_macro("UNROLLED")
#if defined(__GNUC__) && (defined(KERNELS_X86) || defined(KERNELS_NEON))
#undef ALWAYS_INLINE
#undef UNROLLED
#define ALWAYS_INLINE static inline
#define UNROLLED
#define KERNEL_TARGET RARELY_CALLED
#else
#define KERNEL_TARGET
#endif

#define KERNEL(name) portable_##name
#define KERNEL_NAME "portable"
#define VECTOR uint64_t
#define V_LOAD load_word
#define V_FROM_WORDS(w) (*(w))
#define V_SPLAT EACH_BYTE
#define V_AND(a, b) ((a) & (b))
#define V_OR(a, b) ((a) | (b))
#define V_XOR(a, b) ((a) ^ (b))
#define V_ADD_WORDS(a, b) ((a) + (b))
#define POPCOUNT count_bits

KERNEL_TARGET ALWAYS_INLINE uint64_t portable_zero_bits(const uint64_t *block) {
    uint64_t bits = 0;
    UNROLLED for (size_t v = 0; v < 8; v++) {
        bits |= zero_bytes(block[v]) << (8 * v);
    }
    return bits;
}

#include "generic.h"

#pragma pop_macro("UNROLLED")
#pragma pop_macro("ALWAYS_INLINE")
