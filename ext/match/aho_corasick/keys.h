/* The terms as the automaton needs them: folded, in order, and each once. */
#ifndef KMP_KEYS_H
#define KMP_KEYS_H

#include "../terms.h"

typedef struct {
    const uint8_t *bytes;
    uint32_t size;
    uint32_t term; /* index in the Terms */
} Key;

typedef struct {
    Key *items; /* none is empty; equal keys are in the order of their terms' bytes */
    size_t count;
    uint8_t *folded; /* holds the keys' bytes, where they are not the terms' own */
} Keys;

/* Call keys_free afterwards, whatever this returns. */
INTERNAL Status keys_build(Keys *keys, const Host *host, const Terms *terms, unsigned options);
/* Replaces each key by its term as it was given. */
INTERNAL void keys_unfold(Keys *keys, const Terms *terms);
INTERNAL void keys_free(Keys *keys);

static inline Slice key_slice(Key key) {
    return (Slice){key.bytes, key.size};
}

#endif
