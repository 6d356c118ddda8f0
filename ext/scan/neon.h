/* The kernel for every little-endian AArch64 processor. */
#include "kernel.h"

#include <arm_neon.h>

#define KERNEL(name) neon_##name
#define KERNEL_NAME "neon"
#define KERNEL_TARGET
#define VECTOR uint8x16_t
#define V_LOAD vld1q_u8
#define V_FROM_WORDS(w) vcombine_u8(vcreate_u8((w)[0]), vcreate_u8((w)[1]))
#define V_SPLAT vdupq_n_u8
#define V_AND vandq_u8
#define V_OR vorrq_u8
#define V_XOR veorq_u8
#define V_ADD_WORDS(a, b)                                                                          \
    vreinterpretq_u8_u64(vaddq_u64(vreinterpretq_u64_u8(a), vreinterpretq_u64_u8(b)))
#define V_TABLE vld1q_u8
#define V_LOOKUP(table, bytes) vqtbl1q_u8(table, V_AND(bytes, V_SPLAT(0x0F)))
#define V_SHIFT_NIBBLE(bytes) vshrq_n_u8(bytes, 4)
#define V_ANY(bytes) (vmaxvq_u32(vreinterpretq_u32_u8(bytes)) != 0)
#define POPCOUNT(bits) ((uint64_t)vaddv_u8(vcnt_u8(vcreate_u8(bits))))

/* NEON cannot gather a bit from each lane, so give each lane its bit's value and add neighbours. */
ALWAYS_INLINE uint64_t neon_zero_bits(const uint8x16_t *block) {
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    uint8x16_t zeros[4];
    UNROLLED for (size_t v = 0; v < 4; v++) {
        zeros[v] = vandq_u8(vceqzq_u8(block[v]), weights);
    }
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(zeros[0], zeros[1]), vpaddq_u8(zeros[2], zeros[3]));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

ALWAYS_INLINE uint8x16_t neon_reverse(uint8x16_t bytes) {
    uint8x16_t halves = vrev64q_u8(bytes);
    return vextq_u8(halves, halves, 8);
}

ALWAYS_INLINE uint8x16_t neon_look_up_64(const uint8_t *table, uint8x16_t bytes) {
    uint8x16x4_t quarters = {
        {V_LOAD(table), V_LOAD(table + 16), V_LOAD(table + 32), V_LOAD(table + 48)}};
    return vqtbl4q_u8(quarters, V_AND(bytes, V_SPLAT(63)));
}

#include "generic.h"
