#include "count.h"

#include "../compiled.h"

enum {
    LANES = 6,                 /* as many runs of the automaton as fit in the registers */
    LANES_CANDIDATE_COST = 24, /* the bytes that lanes cover in the time that a candidate takes */
};

/*
 * Each step of the automaton waits for the one before. So where the prefilter rests, cut the text
 * into lanes and run them side by side, which halves the time for a set of short words. A lane
 * finds its first node from the bytes just before it.
 */
NEVER_INLINE uint64_t count_in_lanes(const Automaton *automaton, const uint8_t *text,
                                     size_t lane_size, size_t *node) {
    METER_PATH(PATH_LANES);
    size_t nodes[LANES] = {*node};
    for (size_t back = automaton->longest - 1; back > 0; back--) {
        UNROLLED for (size_t lane = 1; lane < LANES; lane++) {
            nodes[lane] = automaton_step(automaton, nodes[lane], text[lane * lane_size - back]);
        }
    }
    uint64_t count = 0;
    for (size_t at = 0; at < lane_size; at++) {
        UNROLLED for (size_t lane = 0; lane < LANES; lane++) {
            nodes[lane] = automaton_step(automaton, nodes[lane], text[lane * lane_size + at]);
            count += total_at(automaton, nodes[lane]);
        }
    }
    *node = nodes[LANES - 1];
    return count;
}

uint64_t count_bytewise(Haystack *haystack, BackOff *back_off, size_t *last_node) {
    METER_PATH(PATH_BYTE_COUNT);
    const Automaton *automaton = haystack->pattern->automaton;
    const uint8_t *text = haystack->text.bytes;
    /* A large set, or one of DNA, seldom returns to the root. So from up to two bytes deep, give
     * those back and ask the prefilter again, which is up to seven times as fast. */
    const size_t retreat = smaller(2, automaton->shortest - 1);
    const size_t shallow = automaton->level_ends[retreat], end = haystack->chunk_end;
    size_t at = haystack->at, node = *last_node;
    uint64_t count = 0;
    /* A short row would be over before a weak prefilter had used up its credit: a third slower. */
    if (haystack->pattern->prefilter.is_weak) {
        back_off->no_prefilter_before = larger(back_off->no_prefilter_before, PREFILTER_REST);
    }
    while (at < end) {
        if (node < shallow && at >= back_off->no_prefilter_before) {
            size_t depth = (size_t)(node > ROOT_NODE) + (node >= automaton->level_ends[1]);
            at = candidates_take(&haystack->candidates, back_off, &haystack->text, at - depth, end,
                                 LANES_CANDIDATE_COST);
            back_off->no_prefilter_before += retreat;
            node = ROOT_NODE;
        }
        size_t unfiltered_end = back_off->no_prefilter_before;
        size_t lane_size = excess(smaller(unfiltered_end, end), at) / LANES;
        if (lane_size >= 2 * automaton->longest) {
            *last_node = node;
            count += count_in_lanes(automaton, text + at, lane_size, last_node);
            node = *last_node;
            at += LANES * lane_size;
        }
        while (at < end && (at < unfiltered_end || node >= shallow)) {
            node = automaton_step(automaton, node, text[at++]);
            count += total_at(automaton, node);
        }
    }
    haystack->at = at;
    *last_node = node;
    return count;
}
