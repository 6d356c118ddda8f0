/* Counts a set's overlapping matches, byte for byte. That needs neither folding nor boundaries. */
#include "skip.h"

enum {
    LANES = 6,                 /* as many walks as fit in the registers */
    LANES_CANDIDATE_COST = 24, /* lanes get further in the time that a candidate takes */
};

/*
 * Each step of a walk waits for the one before, so where the filter does not help, cut the text
 * into lanes and walk them side by side. A lane finds its first node from the bytes just before it.
 */
NEVER_INLINE uint64_t count_in_lanes(const Trie *trie, const uint8_t *text, size_t lane_size,
                                     size_t *node) {
    size_t nodes[LANES] = {*node};
    for (size_t back = trie->longest - 1; back > 0; back--) {
        UNROLLED for (size_t lane = 1; lane < LANES; lane++) {
            nodes[lane] = trie_step(trie, nodes[lane], text[lane * lane_size - back]);
        }
    }
    uint64_t count = 0;
    for (size_t at = 0; at < lane_size; at++) {
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
            nodes[lane] = trie_step(trie, nodes[lane], text[lane * lane_size + at]);
            count += total_at(trie, nodes[lane]);
        }
    }
    *node = nodes[LANES - 1];
    return count;
}

uint64_t tally_bytewise(Cursor *cursor) {
    const Trie *trie = cursor->pattern->trie;
    const uint8_t *text = cursor->text.bytes;
    WalkState *walk = &cursor->walk;
    /* A large set seldom returns to the root, so from two bytes deep back up and filter again. */
    const size_t retreat = smaller(2, trie->shortest - 1), shallow = trie->level_ends[retreat];
    const size_t pause = cursor->pause;
    size_t at = cursor->at, node = walk->node;
    uint64_t count = 0;
    /* A short row would be over before a weak filter had run out of credit. */
    if (cursor->pattern->filter.is_weak) {
        walk->committed = larger(walk->committed, FILTER_REST);
    }
    while (at < pause) {
        if (node < shallow && at >= walk->committed) {
            at = next_candidate(cursor, at - (node > TRIE_ROOT) - (node >= trie->level_ends[1]),
                                LANES_CANDIDATE_COST);
            walk->committed += retreat;
            node = TRIE_ROOT;
        }
        size_t lane_size = excess(smaller(walk->committed, pause), at) / LANES;
        if (lane_size >= 2 * trie->longest) {
            walk->node = node;
            count += count_in_lanes(trie, text + at, lane_size, &walk->node);
            node = walk->node;
            at += LANES * lane_size;
        }
        for (size_t committed = walk->committed;
             at < pause && (at < committed || node >= shallow);) {
            node = trie_step(trie, node, text[at++]);
            count += total_at(trie, node);
        }
    }
    cursor->at = at;
    walk->node = node;
    return count;
}
