#include "automaton.h"

/* 2 MiB. Rows beyond would cost more to fill, and to fetch from memory, than they save. */
enum { MAX_DENSE_ENTRIES = 1 << 20 };

static void *automaton_allocate(Automaton *automaton, size_t count, size_t item_size) {
    automaton->memory += count * item_size;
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
static size_t plan_levels(Automaton *automaton, const Keys *keys) {
    uint32_t *levels = automaton->level_ends;
    memset(levels, 0, (automaton->longest + 2) * sizeof *levels);
    levels[0] = 1;
    for (size_t i = 0; i < keys->count; i++) {
        for (size_t depth = shared_with_previous(keys, i); depth < keys->items[i].size; depth++) {
            levels[depth + 1]++;
        }
    }
    uint32_t total = 0;
    for (size_t depth = 0; depth < automaton->longest + 2; depth++) {
        uint32_t width = levels[depth];
        levels[depth] = total;
        total += width;
    }
    return total;
}

/* Sorted keys reach the nodes of each level in order, so a node's children are neighbours. */
static Status add_keys(Automaton *automaton, const Host *host, const Keys *keys) {
    uint32_t *next_node = automaton->level_ends;
    uint32_t last = NO_OUTPUT;
    automaton->nodes[next_node[0]++] = (TrieNode){.first_child = 1};
    automaton->outputs[NO_OUTPUT] = (KeyOutput){0};
    for (size_t i = 0; i < keys->count; i++) {
        Key key = keys->items[i];
        automaton->terms[i] = key.term;
        size_t shared = shared_with_previous(keys, i);
        if (shared == key.size) {
            continue;
        }
        uint32_t node = ROOT_NODE;
        for (size_t depth = shared; depth < key.size; depth++) {
            node = next_node[depth + 1]++;
            automaton->nodes[node] = (TrieNode){.first_child = next_node[depth + 2]};
            automaton->labels[node] = key.bytes[depth];
            if (is_interrupted_on_turn(host, node)) {
                return STATUS_INTERRUPTED;
            }
        }
        uint32_t prefix = last;
        while (automaton->outputs[prefix].size > shared) {
            prefix = automaton->outputs[prefix].prefix;
        }
        bool only_at_start =
            keys->folded ? key.bytes[0] == STRAY_FOLD_LEAD : is_continuation(key.bytes[0]);
        automaton->some_only_at_start |= only_at_start;
        automaton->nodes[node].output = ++last;
        automaton->outputs[last] =
            (KeyOutput){key.size, (uint32_t)i, prefix, .only_at_start = only_at_start};
    }
    automaton->outputs[last + 1].first_term = (uint32_t)keys->count;
    return STATUS_OK;
}

/* Gives each byte in a key a column, and all others one to share. Returns the table's size. */
static size_t plan_columns(Automaton *automaton, size_t node_count) {
    uint32_t classes = 1;
    for (size_t node = 1; node < node_count; node++) {
        if (!automaton->columns[automaton->labels[node]]) {
            automaton->columns[automaton->labels[node]] = classes++;
        }
    }
    automaton->dense_nodes = smaller(node_count, MAX_DENSE_ENTRIES / classes);
    /* An entry has 16 bits, which the children of every dense node must fit. */
    while (automaton->nodes[automaton->dense_nodes].first_child > UINT16_MAX) {
        automaton->dense_nodes--;
    }
    /* An odd height keeps the columns from competing for the same lines of the cache. */
    uint32_t height = (uint32_t)automaton->dense_nodes | 1;
    for (size_t byte = 0; byte < 256; byte++) {
        automaton->columns[byte] *= height;
    }
    return (size_t)classes * height;
}

static inline void link_node(Automaton *automaton, TrieNode *node, size_t fail) {
    /* In a large automaton, a node that is too shallow to have an output is not worth fetching. */
    uint32_t shorter = is_deeper_than(automaton, fail, automaton->shortest - 1)
                           ? automaton->nodes[fail].output
                           : NO_OUTPUT;
    ASSERT(fail < (size_t)(node - automaton->nodes));
    node->fail = (uint32_t)fail;
    if (node->output == NO_OUTPUT) {
        node->output = shorter;
        return;
    }
    KeyOutput *output = &automaton->outputs[node->output];
    output->suffix[0] = shorter;
    output->suffix[1] =
        automaton->outputs[shorter].only_at_start ? automaton->outputs[shorter].suffix[1] : shorter;
    for (size_t kind = 0; kind < 2; kind++) {
        output->total[kind] =
            term_count(output) + automaton->outputs[output->suffix[kind]].total[kind];
    }
}

/*
 * Asks in good time for what linking the children of later nodes will read from all over memory.
 * That saves a quarter of the time to compile a million terms.
 */
ALWAYS_INLINE void prefetch_links(const Automaton *automaton, size_t node, size_t node_count) {
    enum { LEAD = 12 };
    if (node + 3 * (size_t)LEAD < node_count) {
        const TrieNode *nodes = automaton->nodes;
        const TrieNode *soon = &nodes[nodes[node + 2 * (size_t)LEAD].fail];
        PREFETCH(&nodes[nodes[node + 3 * (size_t)LEAD].fail]);
        PREFETCH(&automaton->labels[soon->first_child]);
        PREFETCH(&nodes[soon->fail]);
        PREFETCH(&automaton->labels[nodes[nodes[nodes[node + LEAD].fail].fail].first_child]);
    }
}

/* Fills the dense rows and the links. Each depends only on those of shallower nodes. */
static Status link_nodes(Automaton *automaton, const Host *host, size_t node_count,
                         size_t dense_size) {
    size_t height = automaton->dense_nodes | 1;
    for (size_t node = ROOT_NODE; node < node_count; node++) {
        if (is_interrupted_on_turn(host, node)) {
            return STATUS_INTERRUPTED;
        }
        prefetch_links(automaton, node, node_count);
        if (node < automaton->dense_nodes) {
            automaton->totals[node] = automaton->outputs[automaton->nodes[node].output].total[0];
        }
        size_t fail = automaton->nodes[node].fail;
        bool is_dense = node < automaton->dense_nodes;
        for (size_t column = 0; is_dense && column < dense_size; column += height) {
            automaton->dense[column + node] =
                node == ROOT_NODE ? ROOT_NODE : automaton->dense[column + fail];
        }
        size_t end = automaton->nodes[node + 1].first_child;
        for (size_t child = automaton->nodes[node].first_child; child < end; child++) {
            uint8_t label = automaton->labels[child];
            link_node(automaton, &automaton->nodes[child], automaton_step(automaton, fail, label));
            if (is_dense) {
                automaton->dense[automaton->columns[label] + node] = (uint16_t)child;
            }
        }
    }
    return STATUS_OK;
}

Status automaton_build(Automaton *automaton, const Host *host, const Keys *keys) {
    ASSERT(keys->count > 0);
    automaton->shortest = SIZE_MAX;
    for (size_t i = 0; i < keys->count; i++) {
        automaton->shortest = smaller(automaton->shortest, keys->items[i].size);
        automaton->longest = larger(automaton->longest, keys->items[i].size);
    }
    automaton->level_ends =
        automaton_allocate(automaton, automaton->longest + 2, sizeof *automaton->level_ends);
    automaton->outputs = automaton_allocate(automaton, keys->count + 2, sizeof *automaton->outputs);
    automaton->terms = automaton_allocate(automaton, keys->count, sizeof *automaton->terms);
    if (!automaton->level_ends || !automaton->outputs || !automaton->terms) {
        return STATUS_OUT_OF_MEMORY;
    }
    size_t node_count = plan_levels(automaton, keys);
    automaton->nodes = automaton_allocate(automaton, node_count + 1, sizeof *automaton->nodes);

    automaton->labels = automaton_allocate(automaton, node_count + 8, 1);
    if (!automaton->nodes || !automaton->labels) {
        return STATUS_OUT_OF_MEMORY;
    }
    automaton->nodes[node_count].first_child = (uint32_t)node_count;
    memset(automaton->labels + node_count, 0, 8);
    Status status = add_keys(automaton, host, keys);
    if (status != STATUS_OK) {
        return status;
    }
    size_t dense_size = plan_columns(automaton, node_count);
    automaton->dense = automaton_allocate(automaton, dense_size, sizeof *automaton->dense);
    automaton->totals =
        automaton_allocate(automaton, automaton->dense_nodes, sizeof *automaton->totals);
    return automaton->dense && automaton->totals
               ? link_nodes(automaton, host, node_count, dense_size)
               : STATUS_OUT_OF_MEMORY;
}

void automaton_free(Automaton *automaton) {
    memory_free(automaton->nodes);
    memory_free(automaton->totals);
    memory_free(automaton->labels);
    memory_free(automaton->level_ends);
    memory_free(automaton->outputs);
    memory_free(automaton->terms);
    memory_free(automaton->dense);
}
