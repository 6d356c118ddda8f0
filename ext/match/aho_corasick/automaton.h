/*
 * The Aho-Corasick automaton: pi on a trie. Nodes are numbered level by level, so the shallow ones,
 * where a search spends its time, come first. Those have a dense table of transitions; the others
 * search their children and fall back along `fail`.
 */
#ifndef KMP_AUTOMATON_H
#define KMP_AUTOMATON_H

#include "../../scan/meter.h"
#include "../../unicode/fold.h"
#include "keys.h"

enum { ROOT_NODE = 0, NO_OUTPUT = 0 };

_Static_assert((uint64_t)MAX_PATTERN_SIZE *MAX_FOLD_GROWTH < INT32_MAX,
               "nodes and outputs are numbered in 31 bits");

typedef struct {
    uint32_t first_child; /* the children run up to the next node's first */
    uint32_t fail;        /* the longest proper suffix that is a node */
    uint32_t output;      /* the longest suffix, proper or not, that is a key */
} TrieNode;

/*
 * A key, and the terms that fold to it. The arrays have an entry for BLOBs and one for TEXT, where
 * a key that begins with a continuation byte can match at the very start alone.
 */
typedef struct {
    uint32_t size;
    uint32_t first_term; /* in `terms`; they run up to the next output's first */
    uint32_t prefix;     /* the next shorter key with the same start */
    uint32_t suffix[2];  /* the next shorter key with the same end that may start inside a text */
    uint32_t total[2];   /* the terms of this key and of that chain */
    bool only_at_start;  /* it begins with a continuation byte */
} KeyOutput;

typedef struct {
    TrieNode *nodes;
    uint32_t *totals; /* for each dense node, its output's total[0], close at hand */
    uint8_t *labels;  /* the byte that leads to each node; then 8 zeros, to be read by the word */
    uint32_t *level_ends; /* for each depth, the first deeper node */
    KeyOutput *outputs;
    uint32_t *terms; /* indexes in the Terms */
    uint16_t *dense; /* a column for each class of bytes, a row for each dense node */
    uint32_t columns[256];
    size_t dense_nodes;
    size_t shortest, longest; /* of the keys */
    bool some_only_at_start;
    size_t memory;
} Automaton;

/* Builds into a zeroed trie from at least one key. Call automaton_free afterwards in any case. */
INTERNAL Status automaton_build(Automaton *automaton, const Host *host, const Keys *keys);
INTERNAL void automaton_free(Automaton *automaton);

ALWAYS_INLINE size_t automaton_step(const Automaton *automaton, size_t node, uint8_t byte) {
    METER(steps, 1);
    for (; UNLIKELY(node >= automaton->dense_nodes); node = automaton->nodes[node].fail) {
        size_t end = automaton->nodes[node + 1].first_child;
        for (size_t child = automaton->nodes[node].first_child; child < end; child += 8) {
            uint64_t equal = zero_bytes(load_word(automaton->labels + child) ^ EACH_BYTE(byte));
            size_t found = child + lowest_bit(equal | (uint64_t)1 << 63);
            if (found < smaller(end, child + 8)) {
                return found;
            }
        }
        METER(steps, 1);
    }
    return (automaton->dense + automaton->columns[byte])[node];
}

/* How many terms end at this node, wherever they start. */
ALWAYS_INLINE uint32_t total_at(const Automaton *automaton, size_t node) {
    return node < automaton->dense_nodes
               ? automaton->totals[node]
               : automaton->outputs[automaton->nodes[node].output].total[0];
}

static inline bool is_deeper_than(const Automaton *automaton, size_t node, uint64_t depth) {
    return depth < automaton->longest && node >= automaton->level_ends[depth];
}

static inline uint32_t term_count(const KeyOutput *output) {
    return output[1].first_term - output->first_term;
}

#endif
