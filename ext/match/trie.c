#include "trie.h"

#include "../unicode/fold.h"

/* 2 MiB. Rows beyond would cost more to fill, and to fetch from memory, than they save. */
enum { MAX_DENSE_ENTRIES = 1 << 20 };

static void *trie_allocate(Trie *trie, size_t count, size_t item_size) {
    trie->memory += count * item_size;
    return memory_allocate(count, item_size);
}

/* How many bytes key `index` shares with the one before it. */
static size_t shared_with_previous(const Keys *keys, size_t index) {
    if (index == 0) {
        return 0;
    }
    /* Sorted keys lie all over memory. */
    PREFETCH(keys->items[smaller(index + 16, keys->count - 1)].bytes);
    Key a = keys->items[index - 1], b = keys->items[index];
    size_t shared = 0;
    for (size_t most = smaller(a.size, b.size);
         shared < most && a.bytes[shared] == b.bytes[shared];) {
        shared++;
    }
    return shared;
}

/* Sets level_ends[depth] to the level's first node, for add_keys to advance. Returns the total. */
static size_t plan_levels(Trie *trie, const Keys *keys) {
    uint32_t *levels = trie->level_ends;
    memset(levels, 0, (trie->longest + 2) * sizeof *levels);
    levels[0] = 1;
    for (size_t i = 0; i < keys->count; i++) {
        for (size_t depth = shared_with_previous(keys, i); depth < keys->items[i].size; depth++) {
            levels[depth + 1]++;
        }
    }
    uint32_t total = 0;
    for (size_t depth = 0; depth < trie->longest + 2; depth++) {
        uint32_t width = levels[depth];
        levels[depth] = total;
        total += width;
    }
    return total;
}

/* Sorted keys reach the nodes of each level in order, so a node's children are neighbours. */
static Status add_keys(Trie *trie, const Connection *connection, const Keys *keys) {
    uint32_t *next_node = trie->level_ends;
    uint32_t last = NO_ENDING;
    trie->nodes[next_node[0]++] = (TrieNode){.first_child = 1};
    trie->endings[NO_ENDING] = (Ending){0};
    for (size_t i = 0; i < keys->count; i++) {
        Key key = keys->items[i];
        trie->terms[i] = key.term;
        size_t shared = shared_with_previous(keys, i);
        if (shared == key.size) {
            continue;
        }
        uint32_t node = TRIE_ROOT;
        for (size_t depth = shared; depth < key.size; depth++) {
            node = next_node[depth + 1]++;
            trie->nodes[node] = (TrieNode){.first_child = next_node[depth + 2]};
            trie->labels[node] = key.bytes[depth];
            if (is_interrupted_on_turn(connection, node)) {
                return STATUS_INTERRUPTED;
            }
        }
        uint32_t prefix = last;
        while (trie->endings[prefix].size > shared) {
            prefix = trie->endings[prefix].prefix;
        }
        bool only_leads =
            keys->folded ? key.bytes[0] == STRAY_FOLD_LEAD : is_continuation(key.bytes[0]);
        trie->some_only_lead |= only_leads;
        trie->nodes[node].ending = ++last;
        trie->endings[last] = (Ending){key.size, (uint32_t)i, prefix, .only_leads = only_leads};
    }
    trie->endings[last + 1].first_term = (uint32_t)keys->count;
    return STATUS_OK;
}

/* Gives each byte in a key a column, and all others one to share. Returns the table's size. */
static size_t plan_columns(Trie *trie, size_t node_count) {
    uint32_t classes = 1;
    for (size_t node = 1; node < node_count; node++) {
        if (!trie->columns[trie->labels[node]]) {
            trie->columns[trie->labels[node]] = classes++;
        }
    }
    trie->dense_nodes = smaller(node_count, MAX_DENSE_ENTRIES / classes);
    /* An entry has 16 bits, which the children of every dense node must fit. */
    while (trie->nodes[trie->dense_nodes].first_child > UINT16_MAX) {
        trie->dense_nodes--;
    }
    /* An odd height keeps the columns from competing for the same lines of the cache. */
    uint32_t height = (uint32_t)trie->dense_nodes | 1;
    for (size_t byte = 0; byte < 256; byte++) {
        trie->columns[byte] *= height;
    }
    return (size_t)classes * height;
}

static inline void link_node(Trie *trie, TrieNode *node, size_t fail) {
    /* In a large trie, a node that is too shallow to have an ending is not worth fetching. */
    uint32_t shorter =
        is_deeper_than(trie, fail, trie->shortest - 1) ? trie->nodes[fail].ending : NO_ENDING;
    node->fail = (uint32_t)fail;
    if (node->ending == NO_ENDING) {
        node->ending = shorter;
        return;
    }
    Ending *ending = &trie->endings[node->ending];
    ending->suffix[0] = shorter;
    ending->suffix[1] =
        trie->endings[shorter].only_leads ? trie->endings[shorter].suffix[1] : shorter;
    for (size_t kind = 0; kind < 2; kind++) {
        ending->total[kind] = term_count(ending) + trie->endings[ending->suffix[kind]].total[kind];
    }
}

/* Asks in good time for what linking the children of later nodes will read from all over memory. */
ALWAYS_INLINE void prefetch_links(const Trie *trie, size_t node, size_t node_count) {
    enum { LEAD = 12 };
    if (node + 3 * (size_t)LEAD < node_count) {
        const TrieNode *nodes = trie->nodes;
        const TrieNode *soon = &nodes[nodes[node + 2 * (size_t)LEAD].fail];
        PREFETCH(&nodes[nodes[node + 3 * (size_t)LEAD].fail]);
        PREFETCH(&trie->labels[soon->first_child]);
        PREFETCH(&nodes[soon->fail]);
        PREFETCH(&trie->labels[nodes[nodes[nodes[node + LEAD].fail].fail].first_child]);
    }
}

/* Fills the dense rows and the links. Each depends only on those of shallower nodes. */
static Status link_nodes(Trie *trie, const Connection *connection, size_t node_count,
                         size_t dense_size) {
    size_t height = trie->dense_nodes | 1;
    for (size_t node = TRIE_ROOT; node < node_count; node++) {
        if (is_interrupted_on_turn(connection, node)) {
            return STATUS_INTERRUPTED;
        }
        prefetch_links(trie, node, node_count);
        if (node < trie->dense_nodes) {
            trie->totals[node] = trie->endings[trie->nodes[node].ending].total[0];
        }
        size_t fail = trie->nodes[node].fail;
        bool is_dense = node < trie->dense_nodes;
        for (size_t column = 0; is_dense && column < dense_size; column += height) {
            trie->dense[column + node] = node == TRIE_ROOT ? TRIE_ROOT : trie->dense[column + fail];
        }
        size_t end = trie->nodes[node + 1].first_child;
        for (size_t child = trie->nodes[node].first_child; child < end; child++) {
            uint8_t label = trie->labels[child];
            link_node(trie, &trie->nodes[child], trie_step(trie, fail, label));
            if (is_dense) {
                trie->dense[trie->columns[label] + node] = (uint16_t)child;
            }
        }
    }
    return STATUS_OK;
}

Status trie_build(Trie *trie, const Connection *connection, const Keys *keys) {
    trie->shortest = SIZE_MAX;
    for (size_t i = 0; i < keys->count; i++) {
        trie->shortest = smaller(trie->shortest, keys->items[i].size);
        trie->longest = larger(trie->longest, keys->items[i].size);
    }
    trie->level_ends = trie_allocate(trie, trie->longest + 2, sizeof *trie->level_ends);
    trie->endings = trie_allocate(trie, keys->count + 2, sizeof *trie->endings);
    trie->terms = trie_allocate(trie, keys->count, sizeof *trie->terms);
    if (!trie->level_ends || !trie->endings || !trie->terms) {
        return STATUS_OUT_OF_MEMORY;
    }
    size_t node_count = plan_levels(trie, keys);
    trie->nodes = trie_allocate(trie, node_count + 1, sizeof *trie->nodes);

    trie->labels = trie_allocate(trie, node_count + 8, 1);
    if (!trie->nodes || !trie->labels) {
        return STATUS_OUT_OF_MEMORY;
    }
    trie->nodes[node_count].first_child = (uint32_t)node_count;
    memset(trie->labels + node_count, 0, 8);
    Status status = add_keys(trie, connection, keys);
    if (status != STATUS_OK) {
        return status;
    }
    size_t dense_size = plan_columns(trie, node_count);
    trie->dense = trie_allocate(trie, dense_size, sizeof *trie->dense);
    trie->totals = trie_allocate(trie, trie->dense_nodes, sizeof *trie->totals);
    return trie->dense && trie->totals ? link_nodes(trie, connection, node_count, dense_size)
                                       : STATUS_OUT_OF_MEMORY;
}

void trie_free(Trie *trie) {
    memory_free(trie->nodes);
    memory_free(trie->totals);
    memory_free(trie->labels);
    memory_free(trie->level_ends);
    memory_free(trie->endings);
    memory_free(trie->terms);
    memory_free(trie->dense);
}
