/*
 * Most rows lack one of the terms, most likely the rarest, and seeking one term is several times
 * as fast as listing the matches of all, of which a term like `e` has very many. So the few rarest
 * are sought one by one. Only a larger set then needs one pass that ticks off every term.
 */
#include "all_terms.h"

#include "compiled.h"
#include "exact/one_shot.h"
#include "prefilter/rarity.h"

/* A longer key is not compiled a second time. */
enum { MAX_KEY_SOUGHT_SINGLY = 256 };

static Status compile_term(Pattern *pattern, size_t index) {
    Terms *term = terms_create();
    Pattern **compiled = &pattern->singly[pattern->singly_count];
    Status status =
        term ? terms_add_copy(term, term_at(pattern->terms, index), false) : STATUS_OUT_OF_MEMORY;
    if (status == STATUS_OK &&
        (status = pattern_compile(pattern->host, pattern->kernel, term,
                                  pattern->options & ~(unsigned)(OPTION_ANY | OPTION_ALL),
                                  compiled)) == STATUS_OK) {
        pattern->memory += (*compiled)->memory;
        pattern->singly_count++;
    }
    terms_release(term);
    return status;
}

Status require_all_terms(Pattern *pattern, const Keys *keys) {
    /* An insertion sort, whose last place takes the term that drops out. */
    struct {
        unsigned rarity;
        uint32_t term;
    } rarest[MAX_REQUIRED_SINGLY + 1] = {{0, 0}};
    for (const Key *key = keys->items; key < keys->items + keys->count; key++) {
        if (key > keys->items && slices_equal(key_slice(*key), key_slice(key[-1]))) {
            continue;
        }
        pattern->required_keys++;
        unsigned rarity = 0;
        for (size_t i = 0; key->size <= MAX_KEY_SOUGHT_SINGLY && i < key->size; i++) {
            rarity += rarity_of(key->bytes[i]);
        }
        size_t place = MAX_REQUIRED_SINGLY;
        for (; place > 0 && rarest[place - 1].rarity < rarity; place--) {
            rarest[place] = rarest[place - 1];
        }
        rarest[place].rarity = rarity;
        rarest[place].term = key->term;
    }
    Status status = STATUS_OK;
    for (size_t i = 0; i < MAX_REQUIRED_SINGLY && rarest[i].rarity && status == STATUS_OK; i++) {
        status = compile_term(pattern, rarest[i].term);
    }
    return status;
}

static Status find_term(const Pattern *term, unsigned flags, Slice text, size_t *start) {
    OneShot search;
    ptrdiff_t offset =
        one_shot_for(term, &search) ? one_shot_find(search, text) : ONE_SHOT_UNDECIDED;
    if (offset != ONE_SHOT_UNDECIDED) {
        *start = (size_t)offset;
        return offset == ONE_SHOT_NONE ? STATUS_DRAINED : STATUS_OK;
    }
    Match match = {0};
    Status status = cursor_first_match(term, flags, text, &match);
    *start = match.start;
    return status;
}

static Status tick_off_terms(const Pattern *pattern, unsigned flags, Slice text) {
    METER_PATH(PATH_ALL_IN_ONE_PASS);
    uint32_t *seen = memory_allocate(pattern->required_keys + 1, sizeof *seen);
    if (!seen) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(seen, 0, (pattern->required_keys + 1) * sizeof *seen);
    Cursor cursor;
    Status status = cursor_start(&cursor, pattern, flags, text);
    if (status == STATUS_OK) {
        aho_corasick_count_keys_once(&cursor.aho_corasick, seen);
        /* Reads twice as far each time, so as to stop soon after the last key has turned up. */
        uint64_t count = 0;
        size_t limit = 0;
        do {
            limit = smaller(limit, text.size / 2) * 2 + BLOCK_SIZE;
            cursor_limit(&cursor, limit);
            status = cursor_count(&cursor, &count);
        } while (status == STATUS_DRAINED && count < pattern->required_keys && limit < text.size);
        status = status == STATUS_DRAINED && count == pattern->required_keys ? STATUS_OK : status;
    }
    cursor_close(&cursor);
    memory_free(seen);
    return status;
}

Status find_all_terms(const Pattern *pattern, unsigned flags, Slice text, size_t *earliest) {
    flags &= CURSOR_TEXT;
    *earliest = SIZE_MAX;
    for (size_t i = 0; i < pattern->singly_count; i++) {
        METER_PATH(PATH_ALL_SINGLY);
        size_t start;
        Status status = find_term(pattern->singly[i], flags, text, &start);
        if (status != STATUS_OK) {
            return status;
        }
        *earliest = smaller(*earliest, start);
    }
    if (pattern->singly_count == pattern->required_keys) {
        return STATUS_OK;
    }
    *earliest = 0;
    return tick_off_terms(pattern, flags, text);
}
