/* Which vector instructions this x86-64 processor has, and its operating system allows. */
#ifndef KMP_X86_H
#define KMP_X86_H

#include "kernel.h"

#include <immintrin.h>

#ifdef __GNUC__
#include <cpuid.h>
#define X86_TARGET(features) __attribute__((target(features)))
#else
#define X86_TARGET(features)
#endif

typedef struct {
    unsigned eax, ebx, ecx, edx;
} CpuidLeaf;

static inline CpuidLeaf x86_leaf(unsigned number) {
    CpuidLeaf leaf;
#ifdef __GNUC__
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
#else
    __cpuidex((int *)&leaf, (int)number, 0);
#endif
    return leaf;
}

/* 0 for SSE2 alone, 1 with AVX2, 2 with AVX-512 too. */
X86_TARGET("xsave") static inline size_t x86_level(void) {
    const uint64_t popcnt_osxsave_avx = 1U << 23 | 1U << 27 | 1U << 28;
    const uint64_t bmi_avx2_bmi2 = 1U << 3 | 1U << 5 | 1U << 8;
    const uint64_t avx512_f_bw_vbmi_vbmi2 =
        1U << 16 | 1U << 30 | UINT64_C(1) << 33 | UINT64_C(1) << 38;
    const uint64_t saves_ymm = 0x06, saves_zmm = 0xE6;

    /* Every processor with AVX has leaves up to 13, where it describes its saved state. */
    if (~(uint64_t)x86_leaf(1).ecx & popcnt_osxsave_avx) {
        return 0;
    }
    CpuidLeaf leaf = x86_leaf(7);
    uint64_t features = leaf.ebx | (uint64_t)leaf.ecx << 32, saved = (uint64_t)_xgetbv(0);
    size_t avx2 = ((~features & bmi_avx2_bmi2) | (~saved & saves_ymm)) == 0;
    size_t avx512 = ((~features & avx512_f_bw_vbmi_vbmi2) | (~saved & saves_zmm)) == 0;
    return avx2 + (avx2 & avx512);
}

#endif
