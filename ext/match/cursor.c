/* Drives an engine over the window, in stretches between which an interrupt is heard. */
#include "engine.h"

enum {
    /* A stretch takes well under a millisecond, unless a set has thousands of matches a byte. */
    EXACT_STRETCH = 256 << 10,
    WALK_STRETCH = 16 << 10,
    /* What walk.c may read around `at`: a filter's width and whole characters. */
    WALK_LOOKAHEAD = MAX_PROBES + MAX_UTF8_SIZE,
    LOOKBEHIND = 2 * MAX_UTF8_SIZE,
};

static size_t first_wanted(unsigned flags) {
    return flags & CURSOR_EAGER ? MOST_WANTED : 1;
}

Status cursor_open(Cursor *cursor, const Pattern *pattern, unsigned flags, size_t max_size) {
    cursor->pattern = pattern;
    cursor->flags = flags & CURSOR_TEXT ? flags : flags & ~(unsigned)CURSOR_POSITIONS;
    cursor->base = cursor->characters = 0;
    cursor->at = cursor->counted = 0;
    cursor->limit = SIZE_MAX;
    cursor->candidates.wanted = first_wanted(flags);
    if (pattern->trie) {
        return walk_open(cursor, max_size);
    }
    cursor->exact.matched = cursor->exact.lessons = 0;
    return STATUS_OK;
}

inline void cursor_close(Cursor *cursor) {
    if (cursor->pattern && cursor->pattern->trie) {
        walk_close(cursor);
    }
}

static void set_pause(Cursor *cursor) {
    size_t stretch = cursor->pattern->trie ? WALK_STRETCH : EXACT_STRETCH;
    size_t wanted = larger(excess(cursor->limit, cursor->at), BLOCK_SIZE);
    cursor->pause = smaller(cursor->end, cursor->at + smaller(stretch, wanted));
}

void cursor_feed(Cursor *cursor, Slice text, bool is_final) {
    const Pattern *pattern = cursor->pattern;
    cursor->text = text;
    cursor->passed = cursor->candidates.count = cursor->candidates.end = 0;
    if (pattern->trie) {
        cursor->end = excess(text.size, is_final ? 0 : WALK_LOOKAHEAD);
    } else {
        /* How many more places a match could start at. */
        size_t starts = pattern->pi ? SIZE_MAX : 0;
        if (starts && (cursor->flags & CURSOR_TEXT) && is_continuation(pattern->exact.bytes[0])) {
            starts = cursor->base + cursor->at == 0;
        }
        cursor->exact.block_end = 0;
        cursor->at = starts ? cursor->at : text.size;
        cursor->end = smaller(starts, excess(text.size + 1, pattern->exact.size));
    }
    set_pause(cursor);
}

inline Status cursor_start(Cursor *cursor, const Pattern *pattern, unsigned flags, Slice text) {
    /* Most short rows have no candidate, and finding that out is cheaper than opening a cursor. */
    StartList *list = &cursor->candidates;
    size_t count = 0, end = 0;
    bool is_listed =
        pattern->trie ? !pattern->filter.is_weak : pattern->pi && pattern->exact.size <= MAX_PROBES;
    if (is_listed && text.size <= SHORT_SCAN) {
        list->wanted = first_wanted(flags);
        filter_list(&pattern->filter, pattern->kernel, text, 0, text.size, list);
        count = list->count;
        end = list->end;
        if (count == 0) {
            cursor->pattern = NULL;
            return STATUS_DRAINED;
        }
    }
    Status status = cursor_open(cursor, pattern, flags, text.size);
    cursor_feed(cursor, text, true);
    list->count = count;
    list->end = end;
    return status;
}

/*
 * Stopping the filter at each candidate would cost a mispredicted branch or two. It looks ahead the
 * further the more it has been asked, so that a search which ends early wastes little.
 */
void list_candidates(Cursor *cursor, size_t from) {
    const Pattern *pattern = cursor->pattern;
    StartList *list = &cursor->candidates;
    filter_list(&pattern->filter, pattern->kernel, cursor->text, from, cursor->pause, list);
    list->wanted = smaller(list->wanted + list->count, MOST_WANTED);
    cursor->passed = 0;
}

void cursor_move_text(Cursor *cursor, const uint8_t *copy) {
    cursor->text.bytes = copy;
}

void cursor_skip(Cursor *cursor, size_t offset) {
    Slice text = cursor->text;
    if (offset < text.size && (cursor->pattern->options & UTF8_OPTIONS)) {
        size_t start = utf8_start(text, offset);
        offset = start < offset ? start + utf8_read(text, start).size : offset;
    }
    cursor->at = larger(cursor->at, smaller(offset, text.size));
    set_pause(cursor);
}

void cursor_limit(Cursor *cursor, size_t offset) {
    cursor->limit = offset;
    /* Only next_stretch moves the pause on, so that a rising limit hides no interrupt. */
    cursor->pause = smaller(cursor->pause, larger(offset, cursor->at + BLOCK_SIZE));
}

/* After an engine has reached the pause: STATUS_OK if there is another stretch to search. */
static Status next_stretch(Cursor *cursor) {
    if (cursor->at >= cursor->end ||
        (cursor->at >= cursor->limit &&
         (!cursor->pattern->trie || walk_horizon(cursor) >= cursor->limit))) {
        return STATUS_DRAINED;
    }
    set_pause(cursor);
    return connection_is_interrupted(cursor->pattern->connection) ? STATUS_INTERRUPTED : STATUS_OK;
}

inline Status cursor_next(Cursor *cursor, Match *match) {
    Status status = STATUS_OK;
    while (status == STATUS_OK &&
           !(cursor->pattern->trie ? walk_next(cursor, match) : exact_next(cursor, match))) {
        status = next_stretch(cursor);
    }
    return status;
}

Status cursor_count(Cursor *cursor, uint64_t *count) {
    Status status;
    do {
        *count += cursor->pattern->trie ? walk_count(cursor) : exact_count(cursor);
        status = next_stretch(cursor);
    } while (status == STATUS_OK);
    return status;
}

size_t cursor_slide(Cursor *cursor) {
    /* A pattern that can match only at the first byte stops long before the window's end. */
    cursor->at = larger(cursor->at, excess(cursor->text.size + LOOKBEHIND, cursor_overlap(cursor)));
    size_t dropped = excess(cursor->at, LOOKBEHIND);
    units_before(cursor, dropped);
    cursor->base += dropped;
    cursor->at -= dropped;
    cursor->counted = excess(cursor->counted, dropped);
    if (cursor->pattern->trie) {
        cursor->walk.committed = excess(cursor->walk.committed, dropped);
    }
    return dropped;
}

size_t cursor_overlap(const Cursor *cursor) {
    return LOOKBEHIND + WALK_LOOKAHEAD + cursor->pattern->exact.size;
}
