/*
 * Sets, and patterns read as UTF-8: folds the text a character at a time and walks the trie with
 * it. While the walk is at the root, the filter skips ahead.
 *
 * The trie finds a key where it ends, in folded bytes. A ring of boundaries, as long as the longest
 * key, leads back from there to the text. It also puts matches in order: each waits at the boundary
 * where it starts until the trie is too shallow to find one that starts there or earlier.
 */
#include "engine.h"

enum {
    /* Restarting the walk at a candidate costs about as much as walking this many bytes. */
    CANDIDATE_COST = 8,
    MAX_CREDIT = 256,
    /* A filter that has used up its credit rests for this many bytes. */
    FILTER_REST = 1024,
};

Status walk_open(Cursor *cursor, size_t max_size) {
    WalkState *walk = &cursor->walk;
    memset(walk, 0, offsetof(WalkState, small_ring));
    walk->credit = MAX_CREDIT;
    size_t longest = cursor->pattern->trie->longest;
    walk->ring_size =
        smaller(longest, MAX_FOLD_GROWTH * smaller(max_size, longest)) + MAX_FOLD_SIZE + 2;
    walk->ring = walk->ring_size <= COUNT_OF(walk->small_ring)
                     ? walk->small_ring
                     : host_allocate(walk->ring_size, sizeof *walk->ring);
    return walk->ring ? STATUS_OK : STATUS_NO_MEMORY;
}

void walk_close(Cursor *cursor) {
    if (cursor->walk.ring != cursor->walk.small_ring) {
        host_free(cursor->walk.ring);
    }
}

static inline Boundary *boundary_at(const WalkState *walk, uint64_t place) {
    size_t back = (size_t)(walk->fed - place);
    return &walk->ring[walk->head - back + (back > walk->head ? walk->ring_size : 0)];
}

static inline void pass_boundary(WalkState *walk) {
    walk->fed++;
    walk->head = walk->head + 1 == walk->ring_size ? 0 : walk->head + 1;
}

/* ---- Skipping ---- */

/* The first candidate from `at` on, or the pause. Commits the walk to going past it. */
static inline size_t next_candidate(Cursor *cursor, size_t at) {
    const Pattern *pattern = cursor->pattern;
    WalkState *walk = &cursor->walk;
    size_t candidate = known_candidate(&cursor->candidates, at);
    if (candidate == SIZE_MAX) {
        size_t from = larger(at, cursor->candidates.end), block = from;
        uint64_t bits =
            filter_find(&pattern->filter, pattern->kernel, cursor->text, &block, cursor->pause);
        candidate = keep_candidates(&cursor->candidates, from, cursor->pause, block, bits);
    }
    candidate = smaller(candidate, cursor->pause);
    walk->committed = candidate + 1;
    walk->credit += (ptrdiff_t)(candidate - at) - CANDIDATE_COST;
    if (walk->credit < 0) {
        walk->committed += FILTER_REST;
        walk->credit = MAX_CREDIT / 4;
    }
    walk->credit = walk->credit < MAX_CREDIT ? walk->credit : MAX_CREDIT;
    return candidate;
}

/* Backs up from a candidate to the earliest character on which its match could start. */
static inline size_t back_up(const Cursor *cursor, size_t candidate, size_t floor) {
    const Pattern *pattern = cursor->pattern;
    size_t at = utf8_start(cursor->text, candidate);
    for (size_t folded = 0; folded < pattern->filter.lead_in && at > floor;) {
        if (cursor->text.bytes[--at] < 0x80) {
            folded++;
            continue;
        }
        FoldBuffer buffer;
        at = utf8_start(cursor->text, at);
        folded += fold_character(pattern->options & FOLD_OPTIONS, utf8_read(cursor->text, at),
                                 cursor->text.bytes + at, &buffer)
                      .size;
    }
    return at;
}

/* From the root, moves to where the next match could start. */
static inline size_t skip_ahead(Cursor *cursor, size_t from) {
    unsigned options = cursor->pattern->options;
    size_t at = next_candidate(cursor, from);
    if (at == cursor->text.size || !(options & UTF8_OPTIONS)) {
        return at;
    }
    at = back_up(cursor, at, from);
    if ((options & OPTION_WORD) && at > 0) {
        Character before = utf8_read(cursor->text, utf8_start(cursor->text, at - 1));
        cursor->walk.after_word = is_word_character(before.code);
    }
    return at;
}

/* ---- Finding ---- */

/* Leaves each key that ends here at the boundary where it starts, or adds its terms to `tally`. */
static inline void note_endings(Cursor *cursor, uint32_t longest, uint64_t *tally) {
    const Ending *endings = cursor->pattern->trie->endings;
    WalkState *walk = &cursor->walk;
    bool is_text = cursor->flags & CURSOR_TEXT;
    for (uint32_t index = longest; index != NO_ENDING; index = endings[index].suffix[is_text]) {
        const Ending *ending = &endings[index];
        uint64_t start = walk->fed - ending->size;
        Boundary *boundary = boundary_at(walk, start);
        METER(steps, 1);
        if (!boundary->can_start) {
            continue;
        }
        if (tally) {
            bool all_can_start = start >= walk->blocked;
            *tally += all_can_start ? ending->total[is_text] : term_count(ending);
            if (all_can_start) {
                return;
            }
            continue;
        }
        bool is_leftmost = walk->pending == 0 || start <= walk->next;
        walk->next = is_leftmost ? start : walk->next;
        walk->pending += boundary->ending == NO_ENDING;
        boundary->ending = index & 0x3FFFFFFF;
        /* The shorter keys lie within this one, and within whichever replaces it. */
        if ((cursor->flags & CURSOR_WIDEST) ||
            (is_leftmost && (cursor->flags & OPTION_NOOVERLAP))) {
            return;
        }
    }
}

/* Records the boundary before the character at `at`, and the matches that end there. */
ALWAYS_INLINE void mark_boundary(Cursor *cursor, size_t node, size_t at, bool is_edge,
                                 bool can_start, uint64_t *tally) {
    WalkState *walk = &cursor->walk;
    uint64_t position = tally ? 0 : units_before(cursor, at);
    walk->ring[walk->head] = (Boundary){position, (uint32_t)at, NO_ENDING, can_start, is_edge};
    uint32_t ending = cursor->pattern->trie->nodes[node].ending;
    if (ending != NO_ENDING && is_edge) {
        note_endings(cursor, ending, tally);
    }
    pass_boundary(walk);
    walk->blocked = is_edge ? walk->blocked : walk->fed;
}

/* Whether all matches that start at `next` are known. */
static inline bool is_settled(const Cursor *cursor, size_t node) {
    const WalkState *walk = &cursor->walk;
    return !is_deeper_than(cursor->pattern->trie, node, walk->fed - walk->next - 1);
}

/* Walks until a pending match may be settled, and returns true; or else up to the pause. */
ALWAYS_INLINE bool walk_on(Cursor *cursor, uint64_t *tally) {
    const Trie *trie = cursor->pattern->trie;
    const unsigned options = cursor->pattern->options, mode = options & FOLD_OPTIONS;
    const Slice text = cursor->text;
    WalkState *walk = &cursor->walk;
    size_t at = cursor->at, node = walk->node;
    bool settled = false;
    while (at < cursor->pause && !settled) {
        if (node == TRIE_ROOT && at >= walk->committed &&
            (at = skip_ahead(cursor, at)) >= cursor->pause) {
            break;
        }
        uint8_t byte = text.bytes[at];
        if (byte < 0x80 || !(options & UTF8_OPTIONS)) {
            bool is_word = (options & OPTION_WORD) && is_word_character(byte);
            bool is_edge = !(is_word & walk->after_word);
            bool is_inside =
                is_continuation(byte) && (cursor->flags & CURSOR_TEXT) && cursor->base + at;
            walk->after_word = is_word;
            mark_boundary(cursor, node, at++, is_edge, is_edge & !is_inside, tally);
            node = trie_step(trie, node, fold_ascii(mode, byte));
        } else {
            FoldBuffer buffer;
            Character character = utf8_read(text, at);
            Slice fold = fold_character(mode, character, text.bytes + at, &buffer);
            bool is_word = (options & OPTION_WORD) && is_word_character(character.code);
            bool is_edge = !(is_word & walk->after_word);
            bool is_inside =
                is_continuation(byte) && (cursor->flags & CURSOR_TEXT) && cursor->base + at;
            walk->after_word = is_word;
            if (fold.size > 0) {
                mark_boundary(cursor, node, at, is_edge, is_edge & !is_inside, tally);
                node = trie_step(trie, node, fold.bytes[0]);
                for (size_t i = 1; i < fold.size; i++) {
                    walk->ring[walk->head] = (Boundary){.offset = (uint32_t)at};
                    pass_boundary(walk);
                    walk->blocked = is_continuation(fold.bytes[i]) ? walk->blocked : walk->fed;
                    node = trie_step(trie, node, fold.bytes[i]);
                }
            }
            METER(steps, 1);
            at += character.size;
        }
        settled = !tally && walk->pending && is_settled(cursor, node);
    }
    if (at == text.size && cursor->is_final && node != TRIE_ROOT && !settled) {
        mark_boundary(cursor, node, at, true, false, tally);
        node = TRIE_ROOT;
        settled = walk->pending > 0;
    }
    cursor->at = at;
    walk->node = node;
    return settled;
}

/* ---- Giving out ---- */

/* Gives out the next term of the key that waits at `start`, and queues what follows it. */
static void take_match(Cursor *cursor, Boundary *start, Match *match) {
    const Trie *trie = cursor->pattern->trie;
    WalkState *walk = &cursor->walk;
    const Ending *ending = &trie->endings[start->ending];
    const Boundary *end = boundary_at(walk, walk->next + ending->size);
    *match =
        (Match){start->offset, end->offset, start->position + 1, end->position - start->position,
                trie->terms[ending->first_term + walk->term_rank]};

    uint32_t shorter = NO_ENDING;
    if (cursor->flags & OPTION_NOOVERLAP) {
        walk->resume = walk->next + ending->size;
        while (is_deeper_than(trie, walk->node, walk->fed - walk->resume)) {
            walk->node = trie->nodes[walk->node].fail;
        }
    } else if (!(cursor->flags & CURSOR_WIDEST)) {
        if (++walk->term_rank < term_count(ending)) {
            return;
        }
        walk->term_rank = 0;
        shorter = ending->prefix;
        while (shorter && !boundary_at(walk, walk->next + trie->endings[shorter].size)->can_end) {
            shorter = trie->endings[shorter].prefix;
            METER(steps, 1);
        }
    }
    start->ending = shorter & 0x3FFFFFFF;
    walk->pending -= shorter == NO_ENDING;
}

bool walk_next(Cursor *cursor, Match *match) {
    WalkState *walk = &cursor->walk;
    do {
        for (; walk->pending && is_settled(cursor, walk->node); walk->next++) {
            Boundary *start = boundary_at(walk, walk->next);
            METER(steps, 1);
            if (start->ending != NO_ENDING && walk->next >= walk->resume) {
                take_match(cursor, start, match);
                return true;
            }
            walk->pending -= start->ending != NO_ENDING;
        }
    } while (walk_on(cursor, NULL));
    return false;
}

size_t walk_horizon(const Cursor *cursor) {
    const WalkState *walk = &cursor->walk;
    size_t depth = 0;
    for (size_t step = (size_t)1 << 30; step > 0; step /= 2) {
        depth += is_deeper_than(cursor->pattern->trie, walk->node, depth + step - 1) ? step : 0;
    }
    return depth ? boundary_at(walk, walk->fed - depth)->offset : cursor->at;
}

/* ---- Counting ---- */

/* Counts a set's overlapping matches, byte for byte. That needs no boundaries. */
static uint64_t count_bytewise(Cursor *cursor) {
    const Trie *trie = cursor->pattern->trie;
    const uint8_t *text = cursor->text.bytes;
    WalkState *walk = &cursor->walk;
    /* A large set seldom returns to the root, so from two bytes deep back up and filter again. */
    const size_t retreat = smaller(2, trie->shortest - 1), shallow = trie->level_ends[retreat];
    const size_t pause = cursor->pause;
    size_t at = cursor->at, node = walk->node;
    uint64_t count = 0;
    while (at < pause) {
        if (node < shallow && at >= walk->committed) {
            at = next_candidate(cursor, at - (node > TRIE_ROOT) - (node >= trie->level_ends[1]));
            walk->committed += retreat;
            node = TRIE_ROOT;
        }
        for (size_t committed = walk->committed;
             at < pause && (at < committed || node >= shallow);) {
            node = trie_step(trie, node, text[at++]);
            count += trie->endings[trie->nodes[node].ending].total[0];
        }
    }
    cursor->at = at;
    walk->node = node;
    return count;
}

uint64_t walk_count(Cursor *cursor) {
    const Pattern *pattern = cursor->pattern;
    uint64_t count = 0;
    if (cursor->flags & OPTION_NOOVERLAP) {
        for (Match match; walk_next(cursor, &match);) {
            count++;
        }
    } else if ((pattern->options & UTF8_OPTIONS) ||
               ((cursor->flags & CURSOR_TEXT) && pattern->trie->some_only_lead)) {
        walk_on(cursor, &count);
    } else {
        count = count_bytewise(cursor);
    }
    return count;
}
