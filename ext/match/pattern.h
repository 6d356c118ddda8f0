/* A compiled pattern or set: immutable, and shared by reference count. */
#ifndef KMP_PATTERN_H
#define KMP_PATTERN_H

#include "../scan/kernel.h"
#include "options.h"
#include "terms.h"

typedef struct Pattern Pattern;

/* Compiles `terms`, which are at most one without OPTION_ANY, and takes a reference to them. */
INTERNAL Status pattern_compile(const Host *host, const Kernel *kernel, Terms *terms,
                                unsigned options, Pattern **compiled);
INTERNAL Pattern *pattern_retain(Pattern *pattern);
INTERNAL void pattern_release(Pattern *pattern);

INTERNAL const Terms *pattern_terms(const Pattern *pattern);
/* Its COMPILED_OPTIONS. */
INTERNAL unsigned pattern_options(const Pattern *pattern);
/* About how many bytes it takes, with its terms. */
INTERNAL size_t pattern_memory(const Pattern *pattern);

/* Its probes if a one-shot search can use them, or else NULL. */
INTERNAL const Probes *pattern_probes(const Pattern *pattern);
INTERNAL const Kernel *pattern_kernel(const Pattern *pattern);

/* Whether one pattern is plainly too long for a text of this size; cheaper than compiling it. */
INTERNAL bool pattern_outgrows(Slice pattern, unsigned options, size_t text_size);

#endif
