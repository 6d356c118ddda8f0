/*
 * One pattern, byte for byte: Knuth-Morris-Pratt, with a filter to say where the pattern is worth
 * aligning. The pattern lies at `at`, and `at + matched` never goes down.
 */
#include "engine.h"
#include "prefix.h"

/* For a long pattern, whose probes change as it learns: the next candidate, or the pause. */
static inline size_t next_alignment(Cursor *cursor) {
    ExactState *exact = &cursor->exact;
    if (cursor->at < exact->block_end) {
        exact->bits &= UINT64_MAX << excess(cursor->at, exact->block);
        if (exact->bits) {
            return exact->block + lowest_bit(exact->bits);
        }
    }
    Probes probes = cursor->pattern->filter.probes;
    if (exact->lessons) {
        probes.offsets = exact->offsets;
        probes.count += LEARNT_PROBES;
    }
    size_t from = larger(cursor->at, exact->block_end), block = from;
    exact->bits =
        cursor->pattern->kernel->find_probes(&probes, cursor->text.bytes, &block, cursor->pause);
    exact->block = exact->bits ? block : cursor->pause;
    exact->block_end = smaller(exact->block + BLOCK_SIZE, cursor->pause);
    METER(steps, excess(exact->block_end, from));
    return exact->bits ? block + lowest_bit(exact->bits) : cursor->pause;
}

/*
 * Makes a probe of the offset at which a candidate failed. Text that repeats fails there again and
 * again, and the filter now rejects all of that a block at a time.
 */
static void learn_probe(Cursor *cursor, size_t offset) {
    const Pattern *pattern = cursor->pattern;
    uint32_t *offsets = cursor->exact.offsets, *learnt = offsets + NARROW_PROBES;
    if (cursor->exact.lessons == 0) {
        memcpy(offsets + LEARNT_PROBES, pattern->filter.offsets, sizeof pattern->filter.offsets);
        memcpy(offsets, pattern->filter.offsets, NARROW_PROBES * sizeof *offsets);
    }
    learnt[cursor->exact.lessons++ % LEARNT_PROBES] = (uint32_t)offset;

    ExactState *exact = &cursor->exact;
    exact->bits &=
        pattern->kernel->equal_bytes(cursor->text.bytes + exact->block + offset,
                                     exact->block_end - exact->block, pattern->exact.bytes[offset]);
}

/* Slides the pattern so that `matched` of the bytes it has read lie under it. */
static inline void slide_to(Cursor *cursor, size_t matched) {
    cursor->at += cursor->exact.matched - matched;
    cursor->exact.matched = matched;
}

/* Falls back along pi until the byte that mismatched extends a border, and takes that byte. */
static void take_mismatch(Cursor *cursor) {
    const uint8_t *pattern = cursor->pattern->exact.bytes;
    const uint32_t *pi = cursor->pattern->pi;
    size_t q = cursor->exact.matched;
    uint8_t byte = cursor->text.bytes[cursor->at + q];
    while (q > 0 && pattern[q] != byte) {
        /* One byte follows all the borders that are no shorter than the period. */
        q = pattern[pi[q]] == byte ? pi[q] : border_within(pi, q, q - pi[q] - 1);
    }
    cursor->exact.matched++;
    slide_to(cursor, q + (pattern[q] == byte));
}

/* Moves to the next whole match of a pattern that the probes do not cover. */
static bool align_long(Cursor *cursor) {
    const Pattern *pattern = cursor->pattern;
    while (cursor->at < cursor->pause) {
        size_t candidate = next_alignment(cursor);
        size_t read = cursor->at + cursor->exact.matched;
        if (candidate >= read) {
            cursor->at = candidate;
            cursor->exact.matched = 0;
        } else {
            slide_to(cursor, border_within(pattern->pi, cursor->exact.matched, read - candidate));
        }
        if (cursor->at != candidate || candidate >= cursor->pause) {
            continue;
        }
        size_t q = cursor->exact.matched;
        size_t extent = pattern->kernel->common_prefix(
            cursor->text.bytes + candidate + q, pattern->exact.bytes + q, pattern->exact.size - q);
        METER(steps, extent + 1);
        cursor->exact.matched += extent;
        if (cursor->exact.matched == pattern->exact.size) {
            return true;
        }
        learn_probe(cursor, cursor->exact.matched);
        take_mismatch(cursor);
    }
    return false;
}

/* Finds the next match, and moves on to where another could start. */
static inline bool next_start(Cursor *cursor, size_t *start) {
    const Pattern *pattern = cursor->pattern;
    size_t size = pattern->exact.size;
    size_t overlap;
    if (size > MAX_PROBES) {
        if (!align_long(cursor)) {
            return false;
        }
        overlap = cursor->exact.matched = cursor->flags & OPTION_NOOVERLAP ? 0 : pattern->pi[size];
    } else {
        size_t candidate = peek_candidate(cursor, cursor->at);
        cursor->at = larger(cursor->at, candidate);
        if (candidate == cursor->pause) {
            return false;
        }
        cursor->passed++;
        overlap = cursor->flags & OPTION_NOOVERLAP ? 0 : size - 1;
    }
    *start = cursor->at;
    cursor->at += size - overlap;
    return true;
}

inline bool exact_next(Cursor *cursor, Match *match) {
    const Pattern *pattern = cursor->pattern;
    if (!next_start(cursor, &match->start)) {
        return false;
    }
    complete_match(cursor, match, pattern->exact.size, pattern->characters);
    match->term = 0;
    return true;
}

/* After a match that overlaps itself, each further period that the text repeats is another. */
static uint64_t count_repeats(Cursor *cursor) {
    size_t matched = cursor->exact.matched;
    size_t period = cursor->pattern->exact.size - matched;
    if (period > matched || cursor->at >= cursor->pause) {
        return 0;
    }
    const uint8_t *unread = cursor->text.bytes + cursor->at + matched;
    size_t room = cursor->pause - cursor->at + period - 1;
    size_t run = cursor->pattern->kernel->common_prefix(unread, unread - period, room);
    METER(steps, run + 1);
    size_t repeats = run / period; /* NOLINT(*DivideZero): a border is shorter than the whole */
    cursor->at += repeats * period;
    cursor->exact.matched += run - repeats * period;
    return repeats;
}

uint64_t exact_count(Cursor *cursor) {
    const Pattern *pattern = cursor->pattern;
    size_t start = cursor->at, size = pattern->exact.size;
    if (start >= cursor->pause) {
        return 0;
    }
    if (size <= MAX_PROBES && (!(cursor->flags & OPTION_NOOVERLAP) || pattern->pi[size] == 0)) {
        cursor->at = cursor->pause;
        return pattern->kernel->count_probes(&pattern->filter.probes, cursor->text.bytes, start,
                                             cursor->pause);
    }
    uint64_t count = 0;
    while (next_start(cursor, &start)) {
        count += 1 + count_repeats(cursor);
    }
    return count;
}
