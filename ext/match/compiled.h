/* The inside of a Pattern, which only the matcher sees. */
#ifndef KMP_COMPILED_H
#define KMP_COMPILED_H

#include "aho_corasick/automaton.h"
#include "aho_corasick/verify.h"
#include "pattern.h"
#include "prefilter/prefilter.h"

/* How a pattern is sought. The first three run in exact/, and the others in aho_corasick/. */
typedef enum {
    STRATEGY_NOTHING,    /* it matches nowhere */
    STRATEGY_PROBES,     /* one short pattern, byte for byte: each candidate is a match */
    STRATEGY_KMP,        /* one longer pattern, byte for byte */
    STRATEGY_BYTES,      /* a set, byte for byte */
    STRATEGY_CHARACTERS, /* a set or a pattern, folded or judged as words */
    STRATEGY_VERIFY,     /* the same for a few short keys, which are compared directly */
} Strategy;

/* Under OPTION_ALL: the terms that are sought one by one, rarest first. */
enum { MAX_REQUIRED_SINGLY = 8 };

struct Pattern {
    size_t references;
    unsigned options; /* the COMPILED_OPTIONS */
    Strategy strategy;
    const Host *host;
    const Kernel *kernel;
    Terms *terms;
    size_t memory;
    Prefilter prefilter;
    /* For exact/. */
    Slice exact;
    uint32_t *pi;      /* see exact/prefix.h */
    size_t characters; /* in `exact`, as TEXT counts them */
    /* For aho_corasick/. */
    Automaton *automaton;
    unsigned word_trait; /* what makes a word character, or 0 if the options do not mind words */
    AsciiFold ascii[128];
    Verifier verifier;
    /* For all_terms.c. */
    size_t required_keys; /* how many must each occur; 0 if any match will do */
    size_t singly_count;
    Pattern *singly[MAX_REQUIRED_SINGLY];
};

static inline bool is_exact(const Pattern *pattern) {
    return pattern->strategy <= STRATEGY_KMP;
}

#endif
