/* The kernel for every x86-64 processor. */
#include "kernel.h"

#include <emmintrin.h>

#define KERNEL(name) sse2_##name
#define KERNEL_NAME "sse2"
#define KERNEL_TARGET
#define VECTOR __m128i
#define V_LOAD(at) _mm_loadu_si128((const void *)(at))
#define V_FROM_WORDS(w) _mm_set_epi64x((int64_t)(w)[1], (int64_t)(w)[0])
#define V_SPLAT(byte) _mm_set1_epi8((char)(byte))
#define V_AND _mm_and_si128
#define V_OR _mm_or_si128
#define V_XOR _mm_xor_si128
#define V_ADD_WORDS _mm_add_epi64
#define POPCOUNT count_bits

ALWAYS_INLINE uint64_t sse2_zero_bits(const __m128i *block) {
    uint64_t bits = 0;
    UNROLLED for (size_t v = 0; v < 4; v++) {
        __m128i zeros = _mm_cmpeq_epi8(block[v], _mm_setzero_si128());
        bits |= (uint64_t)(uint32_t)_mm_movemask_epi8(zeros) << (16 * v);
    }
    return bits;
}

#include "generic.h"
