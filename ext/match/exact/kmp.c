/*
 * Knuth-Morris-Pratt, with probes to say where the pattern is worth aligning. The time is linear
 * because `at + matched`, the next byte to compare, never goes down. A short pattern needs none of
 * that: the probes cover it whole, so each candidate is a match.
 */
#include "kmp.h"

#include "../compiled.h"
#include "prefix.h"

inline void kmp_open(KmpSearch *search) {
    search->matched = search->lessons = 0;
}

inline size_t kmp_feed(KmpSearch *search) {
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    /* How many more places a match could start at. In TEXT, a continuation byte has only one. */
    size_t starts = pattern->strategy == STRATEGY_NOTHING ? 0 : SIZE_MAX;
    if (starts && (haystack->flags & CURSOR_TEXT) && is_continuation(pattern->exact.bytes[0])) {
        starts = haystack->base + haystack->at == 0;
    }
    search->block_end = 0;
    haystack->at = starts ? haystack->at : haystack->text.size;
    return smaller(starts, excess(haystack->text.size + 1, pattern->exact.size));
}

/* The next candidate, or the chunk's end. They are not queued, since the probes keep changing. */
static inline size_t next_alignment(KmpSearch *search) {
    const Haystack *haystack = &search->haystack;
    size_t end = haystack->chunk_end;
    if (haystack->at < search->block_end) {
        search->bits &= UINT64_MAX << excess(haystack->at, search->block);
        if (search->bits) {
            return search->block + lowest_bit(search->bits);
        }
    }
    Probes probes = haystack->pattern->prefilter.probes;
    if (search->lessons) {
        probes.offsets = search->offsets;
        probes.count += LEARNT_PROBES;
    }
    size_t from = larger(haystack->at, search->block_end), block = from;
    search->bits =
        haystack->pattern->kernel->find_probes(&probes, haystack->text.bytes, &block, end);
    search->block = search->bits ? block : end;
    search->block_end = smaller(search->block + BLOCK_SIZE, end);
    METER(steps, excess(search->block_end, from));
    return search->bits ? block + lowest_bit(search->bits) : end;
}

/*
 * Makes a probe of the offset at which a candidate failed. Text that repeats fails there again and
 * again, and the probes now reject all of that a block at a time, up to sixteen times as fast.
 */
static void learn_probe(KmpSearch *search, size_t offset) {
    METER_PATH(PATH_LEARNT_PROBE);
    const Pattern *pattern = search->haystack.pattern;
    const Prefilter *prefilter = &pattern->prefilter;
    uint32_t *offsets = search->offsets, *learnt = offsets + NARROW_PROBES;
    if (search->lessons == 0) {
        memcpy(offsets + LEARNT_PROBES, prefilter->offsets, sizeof prefilter->offsets);
        memcpy(offsets, prefilter->offsets, NARROW_PROBES * sizeof *offsets);
    }
    learnt[search->lessons++ % LEARNT_PROBES] = (uint32_t)offset;
    search->bits &= pattern->kernel->equal_bytes(
        search->haystack.text.bytes + search->block + offset, search->block_end - search->block,
        pattern->exact.bytes[offset]);
}

/* Slides the pattern so that `matched` of the bytes it has read lie under it. */
static inline void slide_to(KmpSearch *search, size_t matched) {
    ASSERT(matched <= search->matched);
    search->haystack.at += search->matched - matched;
    search->matched = matched;
}

/*
 * Falls back along pi to the longest border that the mismatched byte extends, and takes that byte.
 *
 * The q bytes matched repeat with the period q - pi[q]. Every border at least that long is q less
 * some whole periods, so the same byte follows all of them. If it is the wrong one for the longest,
 * the fallback goes straight to the borders that are shorter than the period.
 */
static void take_mismatch(KmpSearch *search) {
    const Haystack *haystack = &search->haystack;
    const uint8_t *pattern = haystack->pattern->exact.bytes;
    const uint32_t *pi = haystack->pattern->pi;
    size_t q = search->matched;
    uint8_t byte = haystack->text.bytes[haystack->at + q];
    while (q > 0 && pattern[q] != byte) {
        q = pattern[pi[q]] == byte ? pi[q] : border_within(pi, q, q - pi[q] - 1);
    }
    search->matched++;
    slide_to(search, q + (pattern[q] == byte));
}

/* Moves to the next whole match of a pattern that the probes do not cover. */
static bool align_long(KmpSearch *search) {
    METER_PATH(PATH_KMP);
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    while (haystack->at < haystack->chunk_end) {
        size_t candidate = next_alignment(search);
        size_t read = haystack->at + search->matched;
        if (candidate >= read) {
            haystack->at = candidate;
            search->matched = 0;
        } else {
            slide_to(search, border_within(pattern->pi, search->matched, read - candidate));
        }
        ASSERT(haystack->at + search->matched >= read);
        if (haystack->at != candidate || candidate >= haystack->chunk_end) {
            continue;
        }
        size_t q = search->matched;
        size_t extent =
            pattern->kernel->common_prefix(haystack->text.bytes + candidate + q,
                                           pattern->exact.bytes + q, pattern->exact.size - q);
        METER(steps, extent + 1);
        search->matched += extent;
        if (search->matched == pattern->exact.size) {
            return true;
        }
        learn_probe(search, search->matched);
        take_mismatch(search);
    }
    return false;
}

/* Finds the next match, and moves on to where another could start. */
static inline bool next_start(KmpSearch *search, size_t *start) {
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    size_t size = pattern->exact.size;
    size_t overlap;
    if (pattern->strategy == STRATEGY_KMP) {
        if (!align_long(search)) {
            return false;
        }
        overlap = search->matched = haystack->flags & OPTION_NOOVERLAP ? 0 : pattern->pi[size];
    } else {
        METER_PATH(PATH_PROBES);
        size_t candidate = next_candidate(haystack);
        haystack->at = larger(haystack->at, candidate);
        if (candidate == haystack->chunk_end) {
            return false;
        }
        haystack->candidates.taken++;
        overlap = haystack->flags & OPTION_NOOVERLAP ? 0 : size - 1;
    }
    *start = haystack->at;
    ASSERT(size > MAX_PROBES || !memcmp(haystack->text.bytes + *start, pattern->exact.bytes, size));
    haystack->at += size - overlap;
    return true;
}

inline bool kmp_next(KmpSearch *search, Match *match) {
    const Pattern *pattern = search->haystack.pattern;
    size_t start;
    if (!next_start(search, &start)) {
        return false;
    }
    *match = match_at(&search->haystack, start, pattern->exact.size, pattern->characters, 0);
    return true;
}

/*
 * After a match that overlaps itself, each further period that the text repeats is another. One
 * comparison counts them all, a hundred times as fast in a long run of one byte.
 */
static uint64_t count_repeats(KmpSearch *search) {
    Haystack *haystack = &search->haystack;
    size_t matched = search->matched, period = haystack->pattern->exact.size - matched;
    if (period > matched || haystack->at >= haystack->chunk_end) {
        return 0;
    }
    METER_PATH(PATH_REPEATS);
    const uint8_t *unread = haystack->text.bytes + haystack->at + matched;
    size_t room = haystack->chunk_end - haystack->at + period - 1;
    size_t run = haystack->pattern->kernel->common_prefix(unread, unread - period, room);
    METER(steps, run + 1);
    size_t repeats = run / period; /* NOLINT(*DivideZero): a border is shorter than the whole */
    haystack->at += repeats * period;
    search->matched += run - repeats * period;
    return repeats;
}

uint64_t kmp_count_chunk(KmpSearch *search) {
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    size_t start = haystack->at;
    if (start >= haystack->chunk_end) {
        return 0;
    }
    /* Every candidate counts, unless nooverlap has overlaps to drop. */
    if (pattern->strategy == STRATEGY_PROBES &&
        (!(haystack->flags & OPTION_NOOVERLAP) || pattern->pi[pattern->exact.size] == 0)) {
        haystack->at = haystack->chunk_end;
        return pattern->kernel->count_probes(&pattern->prefilter.probes, haystack->text.bytes,
                                             start, haystack->chunk_end);
    }
    uint64_t count = 0;
    while (next_start(search, &start)) {
        count += 1 + count_repeats(search);
    }
    return count;
}
