/*
 * The automaton finds a key where it ends, and knows its size only in folded bytes. A ring, as long
 * as the longest key, leads back from there to the text: it has a boundary for the place before
 * each folded byte. A "place" below counts the folded bytes that the automaton has been fed.
 *
 * The ring also puts matches in order. Each waits at the boundary where it starts, until the
 * automaton is too shallow to find one that starts there or earlier.
 */
#ifndef KMP_RING_H
#define KMP_RING_H

#include "../haystack.h"
#include "automaton.h"

typedef struct {
    uint64_t position; /* the units before the character that follows */
    unsigned offset : 31;
    unsigned may_start : 1;
    unsigned output : 31; /* the longest key found to start here, and not yet given out */
    unsigned may_end : 1;
} Boundary;

/* Under loose, a match ends this far before its boundary: vanished punctuation stays outside. */
typedef struct {
    uint32_t bytes, units;
} Gap;

enum { SMALL_RING = 64 };

typedef struct {
    const Automaton *automaton;
    uint64_t fed;            /* the place of `head` */
    uint64_t startable_from; /* when counting: from here on, a match may start at any character */
    uint64_t next;           /* no waiting match starts before this place */
    uint64_t resume;         /* under nooverlap, the place where the last match ended */
    size_t waiting;          /* boundaries that hold an output */
    size_t term_rank;        /* terms of the output at `next` that are given out already */
    Boundary *first, *end, *head;
    Gap *gaps;      /* one for each boundary, or NULL if the mode leaves none */
    uint32_t *seen; /* if not NULL, each key counts once; see first_unseen */
    Boundary small_boundaries[SMALL_RING];
    Gap small_gaps[SMALL_RING];
} Ring;

/* Holds keys of up to `longest` bytes. Call ring_close afterwards, whatever this returns. */
static inline Status ring_open(Ring *ring, const Automaton *automaton, size_t longest,
                               bool has_gaps) {
    size_t size = longest + MAX_FOLD_SIZE + 2;
    memset(ring, 0, offsetof(Ring, small_boundaries));
    ring->automaton = automaton;
    if (size <= SMALL_RING) {
        size = SMALL_RING;
        ring->first = ring->small_boundaries;
        ring->gaps = has_gaps ? ring->small_gaps : NULL;
    } else if (!(ring->first = memory_allocate(size, sizeof(Boundary))) ||
               (has_gaps && !(ring->gaps = memory_allocate(size, sizeof(Gap))))) {
        return STATUS_OUT_OF_MEMORY;
    }
    ring->head = ring->first;
    ring->end = ring->first + size;
    return STATUS_OK;
}

static inline void ring_close(Ring *ring) {
    if (ring->first != ring->small_boundaries) {
        memory_free(ring->first);
        memory_free(ring->gaps);
    }
}

static inline Boundary *boundary_at(const Ring *ring, uint64_t place) {
    ASSERT(ring->fed - place < (uint64_t)(ring->end - ring->first));
    ptrdiff_t index = ring->head - ring->first - (ptrdiff_t)(ring->fed - place);
    return (index < 0 ? ring->end : ring->first) + index;
}

static inline void ring_advance(Ring *ring) {
    ring->fed++;
    if (UNLIKELY(++ring->head == ring->end)) {
        ring->head = ring->first;
    }
}

/* Whether a key that ends at the head starts at a place where a match may. */
static inline bool starts_well(unsigned flags, const KeyOutput *output, const Boundary *start) {
    METER(steps, 1);
    return start->may_start &&
           !(output->only_at_start && (flags & CURSOR_TEXT) && start->position > 0);
}

/*
 * The first of an output and its suffixes that has not been seen. An entry of `seen` is 0, or else
 * 1 + a later output to try. Each look-up shortens those links, so that no chain is walked twice.
 */
static inline uint32_t first_unseen(uint32_t *seen, uint32_t index) {
    uint32_t found = index;
    for (; seen[found]; found = seen[found] - 1) {
        METER(steps, 1);
    }
    while (index != found) {
        uint32_t next = seen[index] - 1;
        seen[index] = found + 1;
        index = next;
    }
    return found;
}

/* Ticks off the keys that end at the head and have not matched before, and returns how many. */
static inline uint64_t ring_tick_off(const Ring *ring, unsigned flags, uint32_t index) {
    uint64_t count = 0;
    while ((index = first_unseen(ring->seen, index)) != NO_OUTPUT) {
        const KeyOutput *output = &ring->automaton->outputs[index];
        uint32_t suffix = output->suffix[(flags & CURSOR_TEXT) != 0];
        if (starts_well(flags, output, boundary_at(ring, ring->fed - output->size))) {
            ring->seen[index] = suffix + 1;
            count++;
        }
        index = suffix;
    }
    return count;
}

/* The number of matches that end at the head: those of an output, and of its suffixes. */
static inline uint64_t ring_count(const Ring *ring, unsigned flags, uint32_t index) {
    const KeyOutput *outputs = ring->automaton->outputs;
    bool is_text = flags & CURSOR_TEXT;
    uint64_t count = 0;
    for (; index != NO_OUTPUT; index = outputs[index].suffix[is_text]) {
        const KeyOutput *output = &outputs[index];
        uint64_t start = ring->fed - output->size;
        if (start >= ring->startable_from && !output->only_at_start) {
            return count + output->total[is_text];
        }
        count += starts_well(flags, output, boundary_at(ring, start)) ? term_count(output) : 0;
    }
    return count;
}

/* Leaves each of those matches to wait at the boundary where it starts. */
static inline void ring_hold(Ring *ring, unsigned flags, uint32_t index) {
    const KeyOutput *outputs = ring->automaton->outputs;
    bool is_text = flags & CURSOR_TEXT;
    for (; index != NO_OUTPUT; index = outputs[index].suffix[is_text]) {
        uint64_t start = ring->fed - outputs[index].size;
        Boundary *boundary = boundary_at(ring, start);
        if (!starts_well(flags, &outputs[index], boundary)) {
            continue;
        }
        bool is_leftmost = ring->waiting == 0 || start <= ring->next;
        ring->next = is_leftmost ? start : ring->next;
        ring->waiting += boundary->output == NO_OUTPUT;
        boundary->output = index & INT32_MAX;
        /* The shorter keys lie within this one, and within whichever replaces it. */
        if ((flags & CURSOR_WIDEST) || (is_leftmost && (flags & OPTION_NOOVERLAP))) {
            return;
        }
    }
}

/* Whether a match waits, and all that start at `next` are known, with the automaton at `node`. */
static inline bool ring_is_settled(const Ring *ring, size_t node) {
    return ring->waiting && !is_deeper_than(ring->automaton, node, ring->fed - ring->next - 1);
}

/* Gives out the next term of the key that waits at `start`, and queues what follows it. */
static inline Match take_match(Ring *ring, unsigned flags, Boundary *start, size_t *node) {
    const Automaton *automaton = ring->automaton;
    const KeyOutput *output = &automaton->outputs[start->output];
    const Boundary *end = boundary_at(ring, ring->next + output->size);
    ASSERT(start->may_start && end->may_end);
    Gap gap = ring->gaps ? ring->gaps[end - ring->first] : (Gap){0, 0};
    Match match = {start->offset, (size_t)end->offset - gap.bytes, start->position + 1,
                   end->position - gap.units - start->position,
                   automaton->terms[output->first_term + ring->term_rank]};

    uint32_t shorter = NO_OUTPUT;
    if (flags & OPTION_NOOVERLAP) {
        /* Falls back to a node that starts after the match, so that nothing is read again. */
        ring->resume = ring->next + output->size;
        while (is_deeper_than(automaton, *node, ring->fed - ring->resume)) {
            *node = automaton->nodes[*node].fail;
        }
    } else if (!(flags & CURSOR_WIDEST)) {
        if (++ring->term_rank < term_count(output)) {
            return match;
        }
        ring->term_rank = 0;
        for (shorter = output->prefix;
             shorter &&
             !boundary_at(ring, ring->next + automaton->outputs[shorter].size)->may_end;) {
            shorter = automaton->outputs[shorter].prefix;
            METER(steps, 1);
        }
    }
    start->output = shorter & INT32_MAX;
    ring->waiting -= shorter == NO_OUTPUT;
    return match;
}

/* Gives out the first match that is settled, if any. Under nooverlap that moves `*node` back. */
static inline bool ring_take(Ring *ring, unsigned flags, size_t *node, Match *match) {
    for (; ring_is_settled(ring, *node); ring->next++) {
        Boundary *start = boundary_at(ring, ring->next);
        METER(steps, 1);
        if (start->output != NO_OUTPUT && ring->next >= ring->resume) {
            *match = take_match(ring, flags, start, node);
            return true;
        }
        ring->waiting -= start->output != NO_OUTPUT;
    }
    return false;
}

#endif
