#include "cursor_checker.h"

#include "generate.h"
#include "oracle.h"

#include "../../ext/match/exact/one_shot.h"

#include <stdio.h>
#include <stdlib.h>
#ifndef __wasi__
#include <sys/mman.h>
#include <unistd.h>
#endif

/* Guarded memory ------------------------------------------------------------------------------ */

enum { ARENA_SIZE = 8 << 20 };
/* A placement is a distance from the front guard, or this. */
enum { AGAINST_BACK_GUARD = BLOCK_SIZE };

static uint8_t *guarded_arena(void) {
#ifdef __wasi__
    return zeroed_array(ARENA_SIZE, 1); /* WebAssembly cannot protect a page */
#else
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint8_t *pages =
        mmap(NULL, ARENA_SIZE + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + page, ARENA_SIZE, PROT_READ | PROT_WRITE)) {
        fail(NULL, "could not map the guard pages");
    }
    return pages + page;
#endif
}

static Slice place(uint8_t **arena, struct value value, size_t placement) {
    *arena = *arena ? *arena : guarded_arena();
    if (value.size + placement > ARENA_SIZE) {
        fail(NULL, "a value does not fit between the guard pages");
    }
    uint8_t *at = *arena + (placement == AGAINST_BACK_GUARD ? ARENA_SIZE - value.size : placement);
    if (value.size > 0) {
        memcpy(at, value.bytes, value.size);
    }
    return (Slice){at, value.size};
}

static uint8_t *text_arena, *pattern_arena;

/* Comparing ----------------------------------------------------------------------------------- */

struct trial {
    const struct search *search;
    struct occurrences expected;
    Pattern *pattern;
    unsigned flags;
    size_t placement;
};

static void require(const struct trial *trial, bool holds, const char *what) {
    if (!holds) {
        fail(trial->search, "%s, at placement %d", what, (int)trial->placement);
    }
}

static struct trial begin_trial(const Kernel *kernel, const struct search *search) {
    /* In the order of the oracle's bits; html is nothing to a cursor. */
    static const unsigned flag_of_option[] = {OPTION_NOOVERLAP, OPTION_NOCASE,
                                              OPTION_NOACCENT,  OPTION_WORD,
                                              OPTION_ANY,       0,
                                              OPTION_LOOSE,     OPTION_LOOSE | OPTION_NOPUNCT,
                                              OPTION_WORDSTART, OPTION_ANY | OPTION_ALL};
    struct occurrences all = oracle_all_matches(search);
    struct trial trial = {search, oracle_select(all, search->options, 1), NULL,
                          search->text.is_blob ? 0 : CURSOR_TEXT, 0};
    free(all.items);
    for (size_t i = 0; i < COUNT_OF(flag_of_option); i++) {
        trial.flags |= search->options >> i & 1 ? flag_of_option[i] : 0;
    }
    Terms *terms = terms_create();
    Status status = terms ? STATUS_OK : STATUS_OUT_OF_MEMORY;
    for (size_t i = 0; i < search->terms.count && status == STATUS_OK; i++) {
        struct value term = search->terms.items[i];
        status = terms_add_copy(terms, (Slice){term.bytes, term.size}, term.is_blob);
    }
    if (status == STATUS_OK) {
        static const Host never_interrupted;
        status = pattern_compile(&never_interrupted, kernel, terms, trial.flags & COMPILED_OPTIONS,
                                 &trial.pattern);
    }
    require(&trial, status == STATUS_OK, "the pattern did not compile");
    terms_release(terms);
    return trial;
}

static void end_trial(struct trial *trial) {
    pattern_release(trial->pattern);
    free(trial->expected.items);
}

/* Adds the window's matches to the count, and unless it only counts, compares each. */
static void drain(const struct trial *trial, Cursor *cursor, unsigned flags, bool is_whole,
                  uint64_t *count) {
    if (!(flags & CURSOR_POSITIONS)) {
        require(trial, cursor_count(cursor, count) == STATUS_DRAINED, "cursor_count gave up");
        return;
    }
    Match match;
    Status status;
    while ((status = cursor_next(cursor, &match)) == STATUS_OK) {
        require(trial, *count < trial->expected.count, "a match too many");
        struct occurrence expected = trial->expected.items[(*count)++];
        Slice term = term_at(pattern_terms(trial->pattern), match.term);
        require(trial, match.position == expected.pos, "wrong position");
        require(trial, match.length == expected.len, "wrong length");
        require(trial, same_bytes(view(term.bytes, term.size, false), *expected.term),
                "wrong term");
        require(trial, !is_whole || (match.start == expected.from && match.end == expected.to),
                "wrong offsets");
    }
    require(trial, status == STATUS_DRAINED, "cursor_next gave up");
}

static void check_whole(const struct trial *trial, unsigned flags) {
    Cursor cursor;
    uint64_t count = 0;
    Slice text = place(&text_arena, trial->search->text, trial->placement);
    Status status = cursor_start(&cursor, trial->pattern, flags, text);
    if (status != STATUS_DRAINED) {
        require(trial, status == STATUS_OK, "the cursor did not start");
        drain(trial, &cursor, flags, true, &count);
    }
    cursor_close(&cursor);
    require(trial, count == trial->expected.count, "wrong count in the whole text");
}

/* Unlike the aggregates, this slides after every chunk, so that short texts test the slide too. */
static void check_sliding(const struct trial *trial, unsigned flags, struct values chunks) {
    Cursor cursor;
    uint64_t count = 0;
    Status status = cursor_open(&cursor, trial->pattern, flags, SIZE_MAX);
    require(trial, status == STATUS_OK, "the cursor did not open");
    for (size_t i = 0, from = 0, to = 0; i < chunks.count; i++) {
        bool is_final = i + 1 == chunks.count;
        to += chunks.items[i].size;
        struct value window = slice(trial->search->text, from, to);
        cursor_feed(&cursor, place(&text_arena, window, trial->placement), is_final);
        drain(trial, &cursor, flags, false, &count);
        if (!is_final) {
            from += cursor_slide(&cursor);
            require(trial, to - from <= cursor_overlap(&cursor), "the window keeps too much");
        }
    }
    cursor_close(&cursor);
    require(trial, count == trial->expected.count, "wrong count in chunks");
}

/* This is the one search that reads the pattern where the caller has it. */
static void check_uncompiled(const struct trial *trial) {
    const struct search *search = trial->search;
    if (search->options != 0 || search->terms.items[0].size == 0 ||
        search->terms.items[0].bytes[0] >> 6 == 2) {
        return;
    }
    Slice text = place(&text_arena, search->text, trial->placement);
    Slice pattern = place(&pattern_arena, search->terms.items[0], trial->placement);
    Probes probes = uncompiled_probes(pattern);
    OneShot one_shot = {pattern_kernel(trial->pattern), &probes};
    ptrdiff_t count = one_shot_count(one_shot, text), offset = one_shot_find(one_shot, text);
    struct occurrences expected = trial->expected;
    ptrdiff_t first = expected.count ? (ptrdiff_t)expected.items[0].from : ONE_SHOT_NONE;
    require(trial, count == ONE_SHOT_UNDECIDED || count == (ptrdiff_t)expected.count,
            "wrong one-shot count");
    require(trial, offset == ONE_SHOT_UNDECIDED || offset == first, "wrong one-shot find");
}

static void check_chunks(struct trial *trial, struct values chunks) {
    if (trial->flags & OPTION_ALL) {
        return; /* it needs the whole text */
    }
    for (size_t placement = 0; placement <= AGAINST_BACK_GUARD; placement += AGAINST_BACK_GUARD) {
        trial->placement = placement;
        check_sliding(trial, trial->flags | CURSOR_POSITIONS, chunks);
        check_sliding(trial, trial->flags, chunks);
    }
}

void check_through_cursor(const Kernel *kernel, const struct search *search, enum depth depth) {
    struct trial trial = begin_trial(kernel, search);
    struct value text = search->text;
    size_t unaligned = depth == EVERYTHING ? random_below(BLOCK_SIZE) : 0;
    for (size_t placement = 0; placement <= AGAINST_BACK_GUARD; placement++) {
        if (placement % AGAINST_BACK_GUARD == 0 || placement == unaligned ||
            depth == EVERY_ALIGNMENT) {
            trial.placement = placement;
            check_whole(&trial, trial.flags | CURSOR_POSITIONS);
            check_whole(&trial, trial.flags);
            check_uncompiled(&trial);
        }
    }
    size_t splits = depth == EVERY_SPLIT ? count_splits(text) : depth == EVERYTHING;
    for (size_t n = 0; n < splits; n++) {
        struct values chunks = depth == EVERY_SPLIT ? nth_split(text, n) : random_chunks(text);
        check_chunks(&trial, chunks);
        free_values(&chunks);
    }
    end_trial(&trial);
}

void check_chunks_through_cursor(const Kernel *kernel, const struct search *search,
                                 struct values chunks) {
    struct trial trial = begin_trial(kernel, search);
    check_chunks(&trial, chunks);
    end_trial(&trial);
}
