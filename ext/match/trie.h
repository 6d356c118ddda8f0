/*
 * The Aho-Corasick automaton: pi on a trie. Nodes are numbered level by level, so the shallow ones,
 * where a search spends its time, come first. Those have a dense table of transitions; the others
 * search their children and fall back along `fail`.
 */
#ifndef KMP_TRIE_H
#define KMP_TRIE_H

#include "../scan/meter.h"
#include "keys.h"

enum { TRIE_ROOT = 0, NO_ENDING = 0 };

typedef struct {
    uint32_t first_child; /* the children run up to the next node's first */
    uint32_t fail;        /* the longest proper suffix that is a node */
    uint32_t ending;      /* the longest suffix, proper or not, that is a key */
} TrieNode;

/* A key, and the terms that fold to it. Arrays have an entry for BLOBs and one for TEXT. */
typedef struct {
    uint32_t size;
    uint32_t first_term; /* in `terms`; they run up to the next ending's first */
    uint32_t prefix;     /* the next shorter key with the same start */
    uint32_t suffix[2];  /* the next shorter key with the same end that may start inside a text */
    uint32_t total[2];   /* the terms of this key and of that chain */
    bool only_leads;     /* in TEXT it can match at the first byte only */
} Ending;

typedef struct {
    TrieNode *nodes;
    uint32_t *totals; /* for each dense node, its ending's total[0], close at hand */
    uint8_t *labels;  /* the byte that leads to each node; then 8 zeros, to be read by the word */
    uint32_t *level_ends; /* for each depth, the first deeper node */
    Ending *endings;
    uint32_t *terms; /* indexes in the Terms */
    uint16_t *dense; /* a column for each class of bytes, a row for each dense node */
    uint32_t columns[256];
    size_t dense_nodes;
    size_t shortest, longest; /* of the keys */
    bool some_only_lead;
    size_t memory;
} Trie;

/* Builds into a zeroed trie from at least one key. Call trie_free afterwards in any case. */
INTERNAL Status trie_build(Trie *trie, const Connection *connection, const Keys *keys);
INTERNAL void trie_free(Trie *trie);

ALWAYS_INLINE size_t trie_step(const Trie *trie, size_t node, uint8_t byte) {
    METER(steps, 1);
    for (; UNLIKELY(node >= trie->dense_nodes); node = trie->nodes[node].fail) {
        size_t end = trie->nodes[node + 1].first_child;
        for (size_t child = trie->nodes[node].first_child; child < end; child += 8) {
            uint64_t equal = zero_bytes(load_word(trie->labels + child) ^ EACH_BYTE(byte));
            size_t found = child + lowest_bit(equal | (uint64_t)1 << 63);
            if (found < smaller(end, child + 8)) {
                return found;
            }
        }
        METER(steps, 1);
    }
    return (trie->dense + trie->columns[byte])[node];
}

/* How many terms end at this node, wherever they start. */
ALWAYS_INLINE uint32_t total_at(const Trie *trie, size_t node) {
    return node < trie->dense_nodes ? trie->totals[node]
                                    : trie->endings[trie->nodes[node].ending].total[0];
}

static inline bool is_deeper_than(const Trie *trie, size_t node, uint64_t depth) {
    return depth < trie->longest && node >= trie->level_ends[depth];
}

static inline uint32_t term_count(const Ending *ending) {
    return ending[1].first_term - ending->first_term;
}

#endif
