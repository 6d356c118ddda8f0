/*
 * Folds the text a character at a time and feeds the automaton with it, so no folded copy exists.
 * While the automaton is at its root, the prefilter skips ahead. ring.h keeps what is found.
 */
#include "search.h"

#include "../compiled.h"
#include "count.h"

/* Restarting the automaton at a candidate costs about as much as running it over so many bytes. */
enum { CANDIDATE_COST = 16 };

inline Status aho_corasick_open(AhoCorasickSearch *search, size_t max_size) {
    const Pattern *pattern = search->haystack.pattern;
    size_t longest = pattern->automaton->longest;
    search->node = ROOT_NODE;
    search->context = (Context){0};
    search->back_off = (BackOff){0, FIRST_CREDIT};
    return ring_open(&search->ring, pattern->automaton,
                     smaller(longest, MAX_FOLD_GROWTH * smaller(max_size, longest)),
                     fold_traits(pattern->options).leaves_gaps);
}

inline void aho_corasick_close(AhoCorasickSearch *search) {
    ring_close(&search->ring);
}

void aho_corasick_count_keys_once(AhoCorasickSearch *search, uint32_t *seen) {
    search->ring.seen = seen;
}

void aho_corasick_slide(AhoCorasickSearch *search, size_t dropped) {
    search->back_off.no_prefilter_before = excess(search->back_off.no_prefilter_before, dropped);
}

/* ---- Reading ---- */

/* What a reader must mind besides folding. Each includes the one before. */
typedef enum { READ_FOLDS, READ_WORDS, READ_LOOSELY } Reading;

/* The search's state while it reads, where the compiler can keep it in registers. */
typedef struct {
    size_t at, node;
    uint64_t position; /* units_before(at) */
    Context context;
    /* These are constants, so that each kind of search gets a loop without the others' work. */
    uint64_t *count; /* if not NULL, matches are counted here and not kept */
    bool minds_words, is_loose;
} Reader;

/*
 * Records the boundary before a character that folds to something, and the matches that end there.
 * `joiner` is that character if it may join the one before, and otherwise 0.
 */
ALWAYS_INLINE void mark_boundary(AhoCorasickSearch *search, const Automaton *automaton,
                                 Reader *reader, bool is_word, uint32_t joiner) {
    Ring *ring = &search->ring;
    Context *context = &reader->context;
    unsigned flags = search->haystack.flags;
    bool may_start = !(is_word & context->after_word);
    bool ends_in_word =
        reader->is_loose && context->gap_bytes ? context->gap_splits_word : !may_start;
    bool may_end = !(ends_in_word & ((flags & OPTION_WORDEND) != 0));
    uint32_t output = automaton->nodes[reader->node].output;
    if (joiner && output != NO_OUTPUT && characters_join(context->last_kept, joiner)) {
        may_end = false;
    }
    *ring->head = (Boundary){reader->position, reader->count ? 0 : reader->at & INT32_MAX,
                             may_start, NO_OUTPUT, may_end};
    if (reader->is_loose) {
        ring->gaps[ring->head - ring->first] =
            (Gap){(uint32_t)context->gap_bytes, (uint32_t)context->gap_units};
        context->gap_bytes = context->gap_units = 0;
    }
    if (output != NO_OUTPUT && may_end) {
        if (reader->count) {
            *reader->count += UNLIKELY(ring->seen != NULL) ? ring_tick_off(ring, flags, output)
                                                           : ring_count(ring, flags, output);
        } else {
            ring_hold(ring, flags, output);
        }
    }
    ring_advance(ring);
    if (reader->count) {
        ring->startable_from = may_start ? ring->startable_from : ring->fed;
    }
}

/* Under loose, notes a character that vanishes, or a space that joins the one before. */
ALWAYS_INLINE void widen_gap(Context *context, bool is_word, size_t size, size_t units) {
    if (context->gap_bytes == 0) {
        context->gap_splits_word = is_word & context->after_word;
    }
    context->gap_bytes += size;
    context->gap_units += units;
    METER(steps, 1);
}

ALWAYS_INLINE void read_ascii(AhoCorasickSearch *search, const Automaton *automaton, Reader *reader,
                              AsciiFold ascii) {
    Context *context = &reader->context;
    bool is_word = reader->minds_words && ascii.is_word;
    if (reader->is_loose && (ascii.vanishes | (ascii.is_space & context->after_space))) {
        widen_gap(context, is_word, 1, 1);
    } else {
        mark_boundary(search, automaton, reader, is_word, 0);
        reader->node = automaton_step(automaton, reader->node, ascii.fold);
        context->last_kept = search->haystack.text.bytes[reader->at];
        context->after_space = reader->is_loose && ascii.is_space;
    }
    context->after_word = is_word;
    reader->at++;
    reader->position++;
}

/* Reads what starts with a byte outside ASCII: a character, or under STRATEGY_BYTES that byte. */
ALWAYS_INLINE void read_other(AhoCorasickSearch *search, const Automaton *automaton,
                              Reader *reader) {
    const Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    const uint8_t *spelling = haystack->text.bytes + reader->at;
    Context *context = &reader->context;
    Ring *ring = &search->ring;
    FoldBuffer buffer;
    Character character = {STRAY_BYTE, 1};
    Slice fold = {spelling, 1};
    if (reader->minds_words || pattern->strategy != STRATEGY_BYTES) {
        character = utf8_read(haystack->text, reader->at);
        fold = fold_character(pattern->options & FOLD_OPTIONS, character, spelling, &buffer);
    }
    unsigned traits = reader->minds_words ? character_traits(character.code) : 0;
    bool is_word = traits & pattern->word_trait;
    bool is_space = reader->is_loose && (traits & TRAIT_WHITE_SPACE);
    size_t units = !(haystack->flags & CURSOR_POSITIONS)
                       ? character.size
                       : !is_continuation(*spelling) || reader->position == 0;
    if (fold.size > 0 && !(is_space && context->after_space)) {
        mark_boundary(search, automaton, reader, is_word,
                      reader->is_loose && (traits & TRAIT_MAY_JOIN) ? character.code : 0);
        reader->node = automaton_step(automaton, reader->node, fold.bytes[0]);
        context->last_kept = character.code;
        context->after_space = is_space;
        for (size_t i = 1; i < fold.size; i++) {
            *ring->head = (Boundary){.offset = reader->at & INT32_MAX};
            ring_advance(ring);
            /* No key starts with a continuation byte, so those need no check for a start. */
            if (reader->count && !is_continuation(fold.bytes[i])) {
                ring->startable_from = ring->fed;
            }
            reader->node = automaton_step(automaton, reader->node, fold.bytes[i]);
        }
    } else if (reader->is_loose && (context->gap_bytes || !(traits & TRAIT_NONSPACING_MARK))) {
        /* A mark right after a match belongs to it, and so is no part of the gap. */
        widen_gap(context, is_word, character.size, units);
    }
    METER(steps, 1);
    context->after_word = is_word;
    reader->at += character.size;
    reader->position += units;
}

ALWAYS_INLINE Reader reader_at(AhoCorasickSearch *search, uint64_t *count, Reading reading) {
    Haystack *haystack = &search->haystack;
    return (Reader){haystack->at,           search->node, units_before(haystack, haystack->at),
                    search->context,        count,        reading >= READ_WORDS,
                    reading == READ_LOOSELY};
}

/* Reads at least one character, and on until a match is settled (true) or it may skip (false). */
ALWAYS_INLINE bool read_on(AhoCorasickSearch *search, uint64_t *count, Reading reading) {
    METER_PATH(PATH_AHO_CORASICK);
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    const Automaton *automaton = pattern->automaton;
    Reader reader = reader_at(search, count, reading);
    bool is_settled;
    do {
        uint8_t byte = haystack->text.bytes[reader.at];
        if (byte < 0x80) {
            read_ascii(search, automaton, &reader, pattern->ascii[byte]);
        } else {
            read_other(search, automaton, &reader);
        }
        is_settled = !count && ring_is_settled(&search->ring, reader.node);
    } while (!is_settled && reader.at < haystack->chunk_end &&
             (reader.node != ROOT_NODE || reader.at < search->back_off.no_prefilter_before));
    haystack->counted = haystack->at = reader.at;
    haystack->characters = reader.position;
    search->node = reader.node;
    search->context = reader.context;
    return is_settled;
}

/* ---- Skipping ---- */

static inline bool may_skip(const AhoCorasickSearch *search) {
    return search->node == ROOT_NODE && search->haystack.at >= search->back_off.no_prefilter_before;
}

/* From the root, moves to where the next match could start. */
ALWAYS_INLINE void skip_ahead(AhoCorasickSearch *search) {
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    size_t at = candidates_take(&haystack->candidates, &search->back_off, &haystack->text,
                                haystack->at, haystack->chunk_end, CANDIDATE_COST);
    if (at < haystack->text.size && pattern->strategy != STRATEGY_BYTES) {
        at = utf8_start(haystack->text, at);
        ASSERT(at >= haystack->at);
        /* The rest of the context concerns a match that has begun, and at the root none has. */
        search->context.after_word = pattern->word_trait && at > 0 &&
                                     (traits_of_previous(haystack->text, at) & pattern->word_trait);
    }
    haystack->at = at;
}

/*
 * From the root, settles the next candidate without the automaton, unless it is unsure. The search
 * then moves past it, so that the automaton cannot find the same match again.
 *
 * Comparing is paid for from the prefilter's credit. So where candidates overlap, as in a run of
 * one letter, the automaton soon takes over and reads each byte once.
 */
ALWAYS_INLINE Verdict verify_candidate(AhoCorasickSearch *search, size_t *start, Compared *match) {
    enum { FREE_BYTES = 12 };
    Haystack *haystack = &search->haystack;
    size_t from = *start = next_candidate(haystack);
    if (from == haystack->chunk_end || search->back_off.credit < 0) {
        return VERDICT_UNSURE;
    }
    METER(steps, 1);
    Verdict verdict =
        verify_at(&haystack->pattern->verifier, haystack->text, from, haystack->chunk_end, match);
    if (verdict != VERDICT_UNSURE) {
        METER_PATH(PATH_VERIFY);
        bool skips_match = (haystack->flags & OPTION_NOOVERLAP) && verdict == VERDICT_YES;
        search->back_off.credit +=
            (ptrdiff_t)(from - haystack->at) - (ptrdiff_t)excess(match->end - from, FREE_BYTES);
        /* A false candidate may lie inside a character. */
        size_t first = utf8_start(haystack->text, from);
        haystack->at = skips_match ? match->end : first + utf8_read(haystack->text, first).size;
        haystack->candidates.taken++;
    }
    return verdict;
}

static inline bool may_verify(const AhoCorasickSearch *search) {
    return search->haystack.pattern->strategy == STRATEGY_VERIFY && may_skip(search);
}

static uint64_t count_verified(AhoCorasickSearch *search) {
    uint64_t count = 0;
    size_t start;
    Compared match;
    for (Verdict verdict; (verdict = verify_candidate(search, &start, &match)) != VERDICT_UNSURE;) {
        count += verdict;
    }
    return count;
}

static bool next_verified(AhoCorasickSearch *search, Match *match) {
    size_t start;
    Compared found;
    Verdict verdict;
    while ((verdict = verify_candidate(search, &start, &found)) == VERDICT_NO) {
    }
    if (verdict == VERDICT_YES) {
        *match =
            match_at(&search->haystack, start, found.end - start, found.characters, found.term);
    }
    return verdict == VERDICT_YES;
}

/* ---- Searching ---- */

/* Searches until a waiting match may be settled, and returns true; or else to the chunk's end. */
ALWAYS_INLINE bool search_chunk(AhoCorasickSearch *search, uint64_t *count) {
    Haystack *haystack = &search->haystack;
    unsigned options = haystack->pattern->options;
    FoldTraits traits = fold_traits(options);
    bool has_gaps = traits.leaves_gaps;
    /* One loop serves all of these, and the other two serve none. */
    ASSERT(has_gaps == (traits.drops_ascii | traits.joins_spaces | traits.minds_joining));
    while (haystack->at < haystack->chunk_end) {
        if (count && may_verify(search)) {
            *count += count_verified(search);
        }
        if (may_skip(search) && haystack->at < haystack->chunk_end) {
            ASSERT(search->ring.waiting == 0);
            skip_ahead(search);
        }
        if (haystack->at >= haystack->chunk_end) {
            break;
        }
        if (has_gaps                     ? read_on(search, count, READ_LOOSELY)
            : options & OPTION_WORDSTART ? read_on(search, count, READ_WORDS)
                                         : read_on(search, count, READ_FOLDS)) {
            return true;
        }
    }
    /* The text's end is a boundary too. Only the last window is read that far. */
    if (search->node != ROOT_NODE && haystack->at == haystack->text.size) {
        Reader reader = reader_at(search, count, has_gaps ? READ_LOOSELY : READ_WORDS);
        mark_boundary(search, haystack->pattern->automaton, &reader, false, 0);
        search->node = ROOT_NODE;
        return search->ring.waiting > 0;
    }
    return false;
}

bool aho_corasick_next(AhoCorasickSearch *search, Match *match) {
    do {
        if (ring_take(&search->ring, search->haystack.flags, &search->node, match) ||
            (may_verify(search) && next_verified(search, match))) {
            return true;
        }
    } while (search_chunk(search, NULL));
    return false;
}

uint64_t aho_corasick_count_chunk(AhoCorasickSearch *search) {
    Haystack *haystack = &search->haystack;
    const Pattern *pattern = haystack->pattern;
    uint64_t count = 0;
    if (haystack->flags & OPTION_NOOVERLAP) {
        for (Match match; aho_corasick_next(search, &match);) {
            count++;
        }
    } else if (pattern->strategy == STRATEGY_BYTES && !search->ring.seen &&
               !((haystack->flags & CURSOR_TEXT) && pattern->automaton->some_only_at_start)) {
        count = count_bytewise(haystack, &search->back_off, &search->node);
    } else {
        search_chunk(search, &count);
    }
    return count;
}

size_t aho_corasick_horizon(const AhoCorasickSearch *search) {
    const Ring *ring = &search->ring;
    size_t depth = 0;
    for (size_t step = (size_t)1 << 30; step > 0; step /= 2) {
        depth += is_deeper_than(ring->automaton, search->node, depth + step - 1) ? step : 0;
    }
    return depth ? boundary_at(ring, ring->fed - depth)->offset : search->haystack.at;
}
