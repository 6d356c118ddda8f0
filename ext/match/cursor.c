/* Drives the pattern's engine over the window, in chunks between which an interrupt is heard. */
#include "cursor.h"

#include "all_terms.h"
#include "compiled.h"

/* A chunk takes well under a millisecond, unless a set has thousands of matches a byte. */
enum { EXACT_CHUNK = 256 << 10, AHO_CORASICK_CHUNK = 16 << 10 };

static inline void open_candidates(Cursor *cursor, const Pattern *pattern, unsigned flags) {
    candidates_open(&cursor->haystack.candidates, &pattern->prefilter, pattern->kernel,
                    flags & CURSOR_EAGER);
    candidates_clear(&cursor->haystack.candidates);
}

static inline Status open_engine(Cursor *cursor, const Pattern *pattern, unsigned flags,
                                 size_t max_size) {
    Haystack *haystack = &cursor->haystack;
    haystack->pattern = pattern;
    haystack->flags = (flags & CURSOR_TEXT ? flags : flags & ~(unsigned)CURSOR_POSITIONS) |
                      (pattern->options & UTF8_OPTIONS);
    haystack->base = haystack->characters = 0;
    haystack->at = haystack->counted = 0;
    cursor->limit = SIZE_MAX;
    if (!is_exact(pattern)) {
        return aho_corasick_open(&cursor->aho_corasick, max_size);
    }
    kmp_open(&cursor->kmp);
    return STATUS_OK;
}

Status cursor_open(Cursor *cursor, const Pattern *pattern, unsigned flags, size_t max_size) {
    open_candidates(cursor, pattern, flags);
    return open_engine(cursor, pattern, flags, max_size);
}

inline void cursor_close(Cursor *cursor) {
    if (cursor->haystack.pattern && !is_exact(cursor->haystack.pattern)) {
        aho_corasick_close(&cursor->aho_corasick);
    }
    cursor->haystack.pattern = NULL;
}

static inline void begin_chunk(Cursor *cursor) {
    Haystack *haystack = &cursor->haystack;
    size_t size = is_exact(haystack->pattern) ? EXACT_CHUNK : AHO_CORASICK_CHUNK;
    size_t wanted = larger(excess(cursor->limit, haystack->at), BLOCK_SIZE);
    haystack->chunk_end = smaller(cursor->end, haystack->at + smaller(size, wanted));
}

static inline void show_text(Cursor *cursor, Slice text, bool is_final) {
    ASSERT(text.size <= INT32_MAX && cursor->haystack.at <= text.size);
    cursor->haystack.text = text;
    cursor->end = is_exact(cursor->haystack.pattern)
                      ? kmp_feed(&cursor->kmp)
                      : excess(text.size, is_final ? 0 : SEARCH_LOOKAHEAD);
    begin_chunk(cursor);
}

void cursor_feed(Cursor *cursor, Slice text, bool is_final) {
    candidates_clear(&cursor->haystack.candidates);
    show_text(cursor, text, is_final);
}

/*
 * Most short rows have no candidate, and learning that before an engine is opened saves a fifth of
 * their time. The candidates that are found stay in the queue.
 */
static inline bool lacks_candidates(Cursor *cursor, const Pattern *pattern, Slice text) {
    if (text.size > SHORT_SCAN || pattern->prefilter.is_weak ||
        (is_exact(pattern) && pattern->strategy != STRATEGY_PROBES)) {
        return false;
    }
    candidates_refill(&cursor->haystack.candidates, text, 0, text.size);
    return cursor->haystack.candidates.list.count == 0;
}

NEVER_INLINE Status start_with_all_terms(Cursor *cursor, const Pattern *pattern, unsigned flags,
                                         Slice text) {
    size_t earliest;
    Status status = find_all_terms(pattern, flags, text, &earliest);
    if (status == STATUS_OK &&
        (status = cursor_open(cursor, pattern, flags, text.size)) == STATUS_OK) {
        show_text(cursor, text, true);
        cursor_skip(cursor, earliest);
    }
    return status;
}

/* Apart, so that the rest of cursor_start is small enough to be inlined. */
NEVER_INLINE Status start_engine(Cursor *cursor, const Pattern *pattern, unsigned flags,
                                 Slice text) {
    Status status = open_engine(cursor, pattern, flags, text.size);
    show_text(cursor, text, true);
    return status;
}

inline Status cursor_start(Cursor *cursor, const Pattern *pattern, unsigned flags, Slice text) {
    cursor->haystack.pattern = NULL;
    if ((flags & OPTION_ALL) && pattern->required_keys) {
        return start_with_all_terms(cursor, pattern, flags, text);
    }
    open_candidates(cursor, pattern, flags);
    if (lacks_candidates(cursor, pattern, text)) {
        METER_PATH(PATH_EMPTY_ROW);
        return STATUS_DRAINED;
    }
    return start_engine(cursor, pattern, flags, text);
}

void cursor_move_text(Cursor *cursor, const uint8_t *copy) {
    cursor->haystack.text.bytes = copy;
}

inline void cursor_skip(Cursor *cursor, size_t offset) {
    Haystack *haystack = &cursor->haystack;
    Slice text = haystack->text;
    if (offset < text.size && (haystack->pattern->options & UTF8_OPTIONS)) {
        size_t start = utf8_start(text, offset);
        offset = start < offset ? start + utf8_read(text, start).size : offset;
    }
    haystack->at = larger(haystack->at, smaller(offset, text.size));
    begin_chunk(cursor);
}

void cursor_limit(Cursor *cursor, size_t offset) {
    Haystack *haystack = &cursor->haystack;
    cursor->limit = offset;
    /* Only next_chunk moves a chunk's end on, so that a rising limit hides no interrupt. */
    haystack->chunk_end = smaller(haystack->chunk_end, larger(offset, haystack->at + BLOCK_SIZE));
}

/* After the engine has reached a chunk's end: STATUS_OK if there is another to search. */
static Status next_chunk(Cursor *cursor) {
    const Haystack *haystack = &cursor->haystack;
    ASSERT(haystack->at >= haystack->chunk_end);
    if (haystack->at >= cursor->end ||
        (haystack->at >= cursor->limit &&
         (is_exact(haystack->pattern) ||
          aho_corasick_horizon(&cursor->aho_corasick) >= cursor->limit))) {
        return STATUS_DRAINED;
    }
    begin_chunk(cursor);
    return host_is_interrupted(haystack->pattern->host) ? STATUS_INTERRUPTED : STATUS_OK;
}

inline Status cursor_next(Cursor *cursor, Match *match) {
    Status status = STATUS_OK;
    while (status == STATUS_OK && !(is_exact(cursor->haystack.pattern)
                                        ? kmp_next(&cursor->kmp, match)
                                        : aho_corasick_next(&cursor->aho_corasick, match))) {
        status = next_chunk(cursor);
    }
    return status;
}

Status cursor_first_match(const Pattern *pattern, unsigned flags, Slice text, Match *match) {
    Cursor cursor;
    Status status = cursor_start(&cursor, pattern, flags, text);
    status = status == STATUS_OK ? cursor_next(&cursor, match) : status;
    cursor_close(&cursor);
    return status;
}

Status cursor_count(Cursor *cursor, uint64_t *count) {
    Status status;
    do {
        *count += is_exact(cursor->haystack.pattern)
                      ? kmp_count_chunk(&cursor->kmp)
                      : aho_corasick_count_chunk(&cursor->aho_corasick);
        status = next_chunk(cursor);
    } while (status == STATUS_OK);
    return status;
}

size_t cursor_slide(Cursor *cursor) {
    Haystack *haystack = &cursor->haystack;
    /* A pattern that can match only at the first byte stops long before the window's end. */
    haystack->at = larger(haystack->at,
                          excess(haystack->text.size + SEARCH_LOOKBEHIND, cursor_overlap(cursor)));
    size_t dropped = excess(haystack->at, SEARCH_LOOKBEHIND);
    units_before(haystack, dropped);
    haystack->base += dropped;
    haystack->at -= dropped;
    haystack->counted = excess(haystack->counted, dropped);
    if (!is_exact(haystack->pattern)) {
        aho_corasick_slide(&cursor->aho_corasick, dropped);
    }
    return dropped;
}

size_t cursor_overlap(const Cursor *cursor) {
    return SEARCH_LOOKBEHIND + SEARCH_LOOKAHEAD + cursor->haystack.pattern->exact.size;
}
