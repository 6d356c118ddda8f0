/* A compiled pattern or set: immutable, and shared by reference count. */
#ifndef KMP_COMPILED_H
#define KMP_COMPILED_H

#include "filter.h"
#include "pattern.h"
#include "plain.h"
#include "trie.h"

enum { ASCII_WORD = 0x80 };

/* With neither `pi` nor `trie`, it matches nowhere. */
struct Pattern {
    size_t references;
    unsigned options; /* the COMPILED_OPTIONS */
    const Connection *connection;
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
};

#endif
