/* The kernel for x86-64 with AVX-512 F, BW, VBMI and VBMI2: Ice Lake, Zen 4 and later. */
#include "x86.h"

#define KERNEL(name) avx512_##name
#define KERNEL_NAME "avx512"
#define KERNEL_TARGET X86_TARGET("avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi,bmi2,popcnt")
#define VECTOR __m512i
#define V_LOAD _mm512_loadu_si512
#define V_LOAD_FIRST(at, size) _mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (unsigned)(size)), at)
#define V_SLIDE(first, second, count)                                                              \
    ((count) ? _mm512_permutex2var_epi8(first, avx512_lanes_from(count), second) : (first))
#define V_SPLAT(byte) _mm512_set1_epi8((char)(byte))
#define V_AND _mm512_and_si512
#define V_OR _mm512_or_si512
#define V_XOR _mm512_xor_si512
#define V_ADD_WORDS _mm512_add_epi64
#define V_TABLE(at) _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)(at)))
#define V_LOOKUP(table, bytes) _mm512_permutexvar_epi8(bytes, table)
#define V_SHIFT_NIBBLE(bytes) _mm512_srli_epi16(bytes, 4)
#define V_ANY(bytes) (_mm512_test_epi8_mask(bytes, bytes) != 0)
#define V_COMPRESS(bytes, bits) _mm512_maskz_compress_epi8(bits, bytes)
#define HAVING_BITS(block, bits) _mm512_test_epi8_mask(*(block), V_SPLAT(bits))
#define POPCOUNT(bits) ((uint64_t)_mm_popcnt_u64(bits))

KERNEL_TARGET ALWAYS_INLINE __m512i avx512_lanes_from(size_t first) {
    const long long row = 0x0706050403020100, step = 0x0808080808080808;
    __m512i lanes = _mm512_set_epi64(row + 7 * step, row + 6 * step, row + 5 * step, row + 4 * step,
                                     row + 3 * step, row + 2 * step, row + step, row);
    return _mm512_add_epi8(lanes, V_SPLAT(first));
}

KERNEL_TARGET ALWAYS_INLINE uint64_t avx512_zero_bits(const __m512i *block) {
    return _mm512_testn_epi8_mask(block[0], block[0]);
}

KERNEL_TARGET ALWAYS_INLINE __m512i avx512_reverse(__m512i bytes) {
    return _mm512_permutexvar_epi8(V_XOR(avx512_lanes_from(0), V_SPLAT(63)), bytes);
}

KERNEL_TARGET ALWAYS_INLINE __m512i avx512_look_up_64(const uint8_t *table, __m512i bytes) {
    return _mm512_permutexvar_epi8(bytes, V_LOAD(table));
}

#include "generic.h"
