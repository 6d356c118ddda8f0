/* Builds each kernel that the target might run, and ranks those that this processor can. */
#include "kernel.h"

/* The amalgamation has a header only where it is first included, which must be outside any #if. */
#include "outline.h"
#include "skeleton.h"

/* WebAssembly that uses vectors does not load without them, so it has no use for a fallback. */
#ifdef KERNELS_SIMD128
#include "simd128.h"
#else
#include "portable.h"
#endif

#ifdef KERNELS_X86
#include "avx2.h"
#include "avx512.h"
#include "sse2.h"
#endif

#ifdef KERNELS_NEON
#include "neon.h"
#endif

size_t list_kernels(const Kernel *kernels[MAX_KERNELS]) {
#if defined(KERNELS_X86)
    kernels[0] = &portable_kernel;
    kernels[1] = &sse2_kernel;
    kernels[2] = &avx2_kernel;
    kernels[3] = &avx512_kernel;
    return 2 + x86_level();
#elif defined(KERNELS_NEON)
    kernels[0] = &portable_kernel;
    kernels[1] = &neon_kernel;
    return 2;
#elif defined(KERNELS_SIMD128)
    kernels[0] = &simd128_kernel;
    return 1;
#else
    kernels[0] = &portable_kernel;
    return 1;
#endif
}
