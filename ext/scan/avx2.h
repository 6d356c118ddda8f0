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
#define V_ADD_WORDS _mm256_add_epi64
#define V_TABLE(at) _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(at)))
#define V_LOOKUP(table, bytes) _mm256_shuffle_epi8(table, V_AND(bytes, V_SPLAT(0x0F)))
#define V_SHIFT_NIBBLE(bytes) _mm256_srli_epi16(bytes, 4)
#define V_ANY(bytes) (!_mm256_testz_si256(bytes, bytes))
#define HAVING_BITS avx2_having_bits
#define POPCOUNT(bits) ((uint64_t)_mm_popcnt_u64(bits))

KERNEL_TARGET ALWAYS_INLINE uint64_t avx2_zero_bits(const __m256i *block) {
    __m256i zero = _mm256_setzero_si256();
    uint32_t low = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(block[0], zero));
    uint32_t high = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(block[1], zero));
    return low | (uint64_t)high << 32;
}

KERNEL_TARGET ALWAYS_INLINE uint64_t avx2_having_bits(const __m256i *block, uint8_t bits) {
    uint64_t found = 0;
    UNROLLED for (size_t v = 0; v < 2; v++) {
        __m256i tops = bits & 0x80 ? _mm256_adds_epu8(block[v], V_SPLAT(bits & 0x7F))
                                   : _mm256_slli_epi16(block[v], 7 - (int)lowest_bit(bits));
        found |= (uint64_t)(uint32_t)_mm256_movemask_epi8(tops) << (32 * v);
    }
    return found;
}

KERNEL_TARGET ALWAYS_INLINE __m256i avx2_reverse(__m256i bytes) {
    static const uint8_t backwards[16] = {15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0};
    return _mm256_permute4x64_epi64(_mm256_shuffle_epi8(bytes, V_TABLE(backwards)), 0x4E);
}

/* A shuffle gives 0 for a negative index, so each quarter can undo the one before from there on. */
KERNEL_TARGET ALWAYS_INLINE __m256i avx2_look_up_64(const uint8_t *table, __m256i bytes) {
    __m256i index = V_AND(bytes, V_SPLAT(63)), found = _mm256_shuffle_epi8(V_TABLE(table), index);
    UNROLLED for (size_t at = 16; at < 64; at += 16) {
        __m256i change = V_XOR(V_TABLE(table + at - 16), V_TABLE(table + at));
        index = _mm256_sub_epi8(index, V_SPLAT(16));
        found = V_XOR(found, _mm256_shuffle_epi8(change, index));
    }
    return found;
}

#include "generic.h"
