/* A search's use of its prefilter: a queue of candidates, and when to stop asking for more. */
#ifndef KMP_CANDIDATES_H
#define KMP_CANDIDATES_H

#include "prefilter.h"

/*
 * Stopping the prefilter at each candidate would cost a mispredicted branch or two, so it lists
 * them in batches. They grow the more it is asked, so that a search which ends early wastes little.
 */
typedef struct {
    const Prefilter *prefilter;
    const Kernel *kernel;
    size_t taken; /* how many of the list are dealt with */
    CandidateList list;
} Candidates;

static inline void candidates_open(Candidates *candidates, const Prefilter *prefilter,
                                   const Kernel *kernel, bool wants_all) {
    candidates->prefilter = prefilter;
    candidates->kernel = kernel;
    candidates->list.wanted = wants_all ? MOST_WANTED : 1;
}

static inline void candidates_clear(Candidates *candidates) {
    candidates->taken = candidates->list.count = candidates->list.end = 0;
}

static inline void candidates_refill(Candidates *candidates, Slice text, size_t from, size_t end) {
    CandidateList *list = &candidates->list;
    prefilter_list(candidates->prefilter, candidates->kernel, text, from, end, list);
    list->wanted = smaller(list->wanted + list->count, MOST_WANTED);
    candidates->taken = 0;
}

/* The first candidate from `from` on, or else `end`. `from` must not go down. */
ALWAYS_INLINE size_t candidates_peek(Candidates *candidates, const Slice *text, size_t from,
                                     size_t end) {
    const CandidateList *list = &candidates->list;
    for (;;) {
        for (; candidates->taken < list->count; candidates->taken++) {
            if (list->starts[candidates->taken] >= from) {
                return smaller(list->starts[candidates->taken], end);
            }
        }
        if (larger(from, list->end) >= end) {
            return end;
        }
        candidates_refill(candidates, *text, larger(from, list->end), end);
    }
}

/*
 * Where candidates are dense, restarting the automaton at each costs more than letting it run: five
 * times as much for a set of short words. So the prefilter earns credit for the bytes that it
 * skips, pays for each candidate, and rests when it has none left.
 */
typedef struct {
    size_t no_prefilter_before; /* the automaton runs at least up to this offset */
    ptrdiff_t credit;
} BackOff;

enum { FIRST_CREDIT = 64, MAX_CREDIT = 256, PREFILTER_REST = 4096 };

/* Takes the first candidate from `from` on, or `end`, for the automaton to run past. */
ALWAYS_INLINE size_t candidates_take(Candidates *candidates, BackOff *back_off, const Slice *text,
                                     size_t from, size_t end, ptrdiff_t cost) {
    size_t candidate = candidates_peek(candidates, text, from, end);
    back_off->no_prefilter_before = candidate + 1;
    back_off->credit += (ptrdiff_t)(candidate - from) - cost;
    if (back_off->credit < 0) {
        METER_PATH(PATH_BACK_OFF);
        back_off->no_prefilter_before += PREFILTER_REST;
        back_off->credit = FIRST_CREDIT;
        candidates->list.wanted = 1;
    }
    back_off->credit = back_off->credit < MAX_CREDIT ? back_off->credit : MAX_CREDIT;
    return candidate;
}

#endif
