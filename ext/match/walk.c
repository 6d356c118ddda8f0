/*
 * Sets, and patterns read as UTF-8: folds the text a character at a time and walks the trie with
 * it. While the walk is at the root, the filter skips ahead.
 *
 * The trie finds a key where it ends, in folded bytes. A ring of boundaries, as long as the longest
 * key, leads back from there to the text. It also puts matches in order: each waits at the boundary
 * where it starts until the trie is too shallow to find one that starts there or earlier.
 */
#include "skip.h"

Status walk_open(Cursor *cursor, size_t max_size) {
    WalkState *walk = &cursor->walk;
    memset(walk, 0, offsetof(WalkState, small_ring));
    walk->credit = FIRST_CREDIT;
    size_t longest = cursor->pattern->trie->longest;
    size_t size =
        smaller(longest, MAX_FOLD_GROWTH * smaller(max_size, longest)) + MAX_FOLD_SIZE + 2;
    walk->head = walk->ring = size <= COUNT_OF(walk->small_ring)
                                  ? walk->small_ring
                                  : memory_allocate(size, sizeof(Boundary));
    if (!walk->ring) {
        return STATUS_OUT_OF_MEMORY;
    }
    walk->ring_end = walk->ring + larger(size, COUNT_OF(walk->small_ring));
    return STATUS_OK;
}

void walk_close(Cursor *cursor) {
    if (cursor->walk.ring != cursor->walk.small_ring) {
        memory_free(cursor->walk.ring);
    }
}

static inline Boundary *boundary_at(const WalkState *walk, uint64_t place) {
    ptrdiff_t index = walk->head - walk->ring - (ptrdiff_t)(walk->fed - place);
    return (index < 0 ? walk->ring_end : walk->ring) + index;
}

static inline void pass_boundary(WalkState *walk) {
    walk->fed++;
    if (UNLIKELY(++walk->head == walk->ring_end)) {
        walk->head = walk->ring;
    }
}

/* ---- Finding ---- */

/* Whether a key that ends here starts at a place where a match may. */
static inline bool starts_well(const Cursor *cursor, const Ending *ending, const Boundary *start) {
    METER(steps, 1);
    return start->is_edge &&
           !(ending->only_leads && (cursor->flags & CURSOR_TEXT) && start->position > 0);
}

/* The number of matches that end here. */
static inline uint64_t count_endings(const Cursor *cursor, uint32_t index) {
    const Ending *endings = cursor->pattern->trie->endings;
    const WalkState *walk = &cursor->walk;
    bool is_text = cursor->flags & CURSOR_TEXT;
    uint64_t count = 0;
    for (; index != NO_ENDING; index = endings[index].suffix[is_text]) {
        const Ending *ending = &endings[index];
        uint64_t start = walk->fed - ending->size;
        if (start >= walk->blocked && !ending->only_leads) {
            return count + ending->total[is_text];
        }
        count += starts_well(cursor, ending, boundary_at(walk, start)) ? term_count(ending) : 0;
    }
    return count;
}

/* Leaves each key that ends here at the boundary where it starts. */
static inline void note_endings(Cursor *cursor, uint32_t index) {
    const Ending *endings = cursor->pattern->trie->endings;
    WalkState *walk = &cursor->walk;
    bool is_text = cursor->flags & CURSOR_TEXT;
    for (; index != NO_ENDING; index = endings[index].suffix[is_text]) {
        uint64_t start = walk->fed - endings[index].size;
        Boundary *boundary = boundary_at(walk, start);
        if (!starts_well(cursor, &endings[index], boundary)) {
            continue;
        }
        bool is_leftmost = walk->pending == 0 || start <= walk->next;
        walk->next = is_leftmost ? start : walk->next;
        walk->pending += boundary->ending == NO_ENDING;
        boundary->ending = index;
        /* The shorter keys lie within this one, and within whichever replaces it. */
        if ((cursor->flags & CURSOR_WIDEST) ||
            (is_leftmost && (cursor->flags & OPTION_NOOVERLAP))) {
            return;
        }
    }
}

/* Where the walk stands: a copy of some of the cursor's state, which stays in registers. */
typedef struct {
    size_t at, node;
    uint64_t position; /* units_before(at) */
    bool after_word;
    uint64_t *tally; /* if not NULL, counts the matches in place of keeping them */
} Stride;

/* Records the boundary before the character at `at`, and the matches that end there. */
ALWAYS_INLINE void mark_boundary(Cursor *cursor, const Trie *trie, Stride *stride, bool is_word) {
    WalkState *walk = &cursor->walk;
    bool is_edge = !(is_word & stride->after_word);
    *walk->head = (Boundary){stride->position, stride->tally ? 0 : stride->at & INT32_MAX, is_edge,
                             NO_ENDING};
    uint32_t ending = trie->nodes[stride->node].ending;
    if (ending != NO_ENDING && is_edge) {
        if (stride->tally) {
            *stride->tally += count_endings(cursor, ending);
        } else {
            note_endings(cursor, ending);
        }
    }
    pass_boundary(walk);
    if (stride->tally) {
        walk->blocked = is_edge ? walk->blocked : walk->fed;
    }
}

/* Walks over what starts with a byte outside ASCII: a character, or that byte if not in UTF-8. */
ALWAYS_INLINE void walk_character(Cursor *cursor, const Trie *trie, Stride *stride,
                                  bool minds_words) {
    const uint8_t *spelling = cursor->text.bytes + stride->at;
    unsigned options = cursor->pattern->options;
    WalkState *walk = &cursor->walk;
    FoldBuffer buffer;
    Character character = {STRAY_BYTE, 1};
    Slice fold = {spelling, 1};
    if (options & UTF8_OPTIONS) {
        character = utf8_read(cursor->text, stride->at);
        fold = fold_character(options & FOLD_OPTIONS, character, spelling, &buffer);
    }
    bool is_word = minds_words && is_word_character(character.code);
    if (fold.size > 0) {
        mark_boundary(cursor, trie, stride, is_word);
        stride->node = trie_step(trie, stride->node, fold.bytes[0]);
    }
    for (size_t i = 1; i < fold.size; i++) {
        *walk->head = (Boundary){.offset = stride->at & INT32_MAX};
        pass_boundary(walk);
        /* No key starts with a continuation byte, so only a fold of several characters blocks. */
        walk->blocked = is_continuation(fold.bytes[i]) ? walk->blocked : walk->fed;
        stride->node = trie_step(trie, stride->node, fold.bytes[i]);
    }
    METER(steps, 1);
    stride->after_word = is_word;
    stride->at += character.size;
    stride->position += !(cursor->flags & CURSOR_POSITIONS)
                            ? character.size
                            : !is_continuation(*spelling) || stride->position == 0;
}

/* Whether all matches that start at `next` are known. */
static inline bool is_settled(const Cursor *cursor, size_t node) {
    const WalkState *walk = &cursor->walk;
    return !is_deeper_than(cursor->pattern->trie, node, walk->fed - walk->next - 1);
}

/* Walks on from `at`, at least one character, for as long as there is no reason to stop. */
ALWAYS_INLINE bool walk_run(Cursor *cursor, uint64_t *tally, bool minds_words) {
    const Pattern *pattern = cursor->pattern;
    const Trie *trie = pattern->trie;
    WalkState *walk = &cursor->walk;
    Stride stride = {cursor->at, walk->node, units_before(cursor, cursor->at), walk->after_word,
                     tally};
    bool settled;
    do {
        uint8_t byte = cursor->text.bytes[stride.at];
        if (byte < 0x80) {
            bool is_word = minds_words && (pattern->ascii[byte] & ASCII_WORD);
            mark_boundary(cursor, trie, &stride, is_word);
            stride.node = trie_step(trie, stride.node,
                                    pattern->ascii[byte] & (minds_words ? ASCII_WORD - 1 : 0xFF));
            stride.after_word = is_word;
            stride.at++;
            stride.position++;
        } else {
            walk_character(cursor, trie, &stride, minds_words);
        }
        settled = !tally && walk->pending && is_settled(cursor, stride.node);
    } while (!settled && stride.at < cursor->pause &&
             (stride.node != TRIE_ROOT || stride.at < walk->committed));
    cursor->counted = cursor->at = stride.at;
    cursor->characters = stride.position;
    walk->node = stride.node;
    walk->after_word = stride.after_word;
    return settled;
}

static inline bool may_skip(const Cursor *cursor) {
    return cursor->walk.node == TRIE_ROOT && cursor->at >= cursor->walk.committed;
}

/* Walks until a pending match may be settled, and returns true; or else up to the pause. */
ALWAYS_INLINE bool walk_on(Cursor *cursor, uint64_t *tally) {
    WalkState *walk = &cursor->walk;
    while (cursor->at < cursor->pause) {
        if (tally && cursor->pattern->plain.count && may_skip(cursor)) {
            *tally += judge_count(cursor);
        }
        if (may_skip(cursor) && (cursor->at = skip_ahead(cursor, cursor->at)) >= cursor->pause) {
            break;
        }
        if (cursor->pattern->options & OPTION_WORD ? walk_run(cursor, tally, true)
                                                   : walk_run(cursor, tally, false)) {
            return true;
        }
    }
    /* Only the last window is walked to its end. */
    if (walk->node != TRIE_ROOT && cursor->at == cursor->text.size) {
        Stride end = {cursor->at, walk->node, units_before(cursor, cursor->at), false, tally};
        mark_boundary(cursor, cursor->pattern->trie, &end, false);
        walk->node = TRIE_ROOT;
        return walk->pending > 0;
    }
    return false;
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
        while (shorter && !boundary_at(walk, walk->next + trie->endings[shorter].size)->is_edge) {
            shorter = trie->endings[shorter].prefix;
            METER(steps, 1);
        }
    }
    start->ending = shorter;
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
        if (cursor->pattern->plain.count && may_skip(cursor) && judge_next(cursor, match)) {
            return true;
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
        count = tally_bytewise(cursor);
    }
    return count;
}
