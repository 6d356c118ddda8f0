/* The kernel for x86-64 with AVX2, BMI and BMI2: Haswell, Zen and later. */
#include "x86.h"

#define KERNEL(name) avx2_##name
#define KERNEL_NAME "avx2"
#define KERNEL_TARGET X86_TARGET("avx2,bmi,bmi2,popcnt")
#define VECTOR __m256i
#define V_LOAD(at) _mm256_loadu_si256((const void *)(at))
#define V_FROM_WORDS(w)                                                                            \
    _mm256_set_epi64x((int64_t)(w)[3], (int64_t)(w)[2], (int64_t)(w)[1], (int64_t)(w)[0])
#define V_SPLAT(byte) _mm256_set1_epi8((char)(byte))
#define V_AND _mm256_and_si256
#define V_OR _mm256_or_si256
#define V_XOR _mm256_xor_si256
#define V_TABLE(at) _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(at)))
#define V_LOOKUP(table, bytes) _mm256_shuffle_epi8(table, V_AND(bytes, V_SPLAT(0x0F)))
#define V_SHIFT_NIBBLE(bytes) _mm256_srli_epi16(bytes, 4)
#define POPCOUNT(bits) ((uint64_t)_mm_popcnt_u64(bits))

KERNEL_TARGET ALWAYS_INLINE uint64_t avx2_zero_bits(const __m256i *block) {
    __m256i zero = _mm256_setzero_si256();
    uint32_t low = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(block[0], zero));
    uint32_t high = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(block[1], zero));
    return low | (uint64_t)high << 32;
}

#include "generic.h"
