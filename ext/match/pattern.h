/* A compiled pattern or set: immutable, and shared by reference count. */
#ifndef KMP_PATTERN_H
#define KMP_PATTERN_H

#include "filter.h"
#include "options.h"
#include "plain.h"
#include "trie.h"

enum { ASCII_WORD = 0x80 };

/* With neither `pi` nor `trie`, it matches nowhere. */
typedef struct {
    size_t references;
    unsigned options; /* the COMPILED_OPTIONS */
    const Host *host;
    const Kernel *kernel;
    Terms *terms;
    Slice exact;        /* one pattern, compared byte for byte, has this and the next two */
    uint32_t *pi;       /* see prefix.h */
    size_t characters;  /* in `exact`, as TEXT counts them */
    Trie *trie;         /* sets, and patterns read as UTF-8, have this instead */
    uint8_t ascii[128]; /* with a trie: each character's fold, and ASCII_WORD if that matters */
    Plain plain;
    Filter filter;
    size_t memory; /* about how many bytes all of it takes */
} Pattern;

/* Compiles `terms`, which are at most one without OPTION_ANY, and takes a reference to them. */
INTERNAL Status pattern_compile(const Host *host, const Kernel *kernel, Terms *terms,
                                unsigned options, Pattern **compiled);
INTERNAL void pattern_release(Pattern *pattern);

static inline Pattern *pattern_retain(Pattern *pattern) {
    pattern->references++;
    return pattern;
}

/* Whether one pattern is plainly too long for a text of this size; cheaper than compiling it. */
INTERNAL bool pattern_outgrows(Slice pattern, unsigned options, size_t text_size);

#endif
