/* Settles candidates by their plain spellings, from the root of the trie and without a walk. */
#include "skip.h"

typedef enum { PLAIN_NO, PLAIN_YES, PLAIN_UNSURE } Verdict;

/* Whether the text begins with the key. Reads up to MAX_UTF8_SIZE bytes past the key's size. */
ALWAYS_INLINE Verdict plain_compare(const Plain *plain, const uint8_t *text) {
    uint64_t seen = 0;
    bool is_equal = true;
    for (size_t i = 0; i < plain->count; i++) {
        PlainCharacter wanted = plain->characters[i];
        uint64_t bytes = load_half_word(text + wanted.offset) & wanted.mask;
        is_equal &= (bytes == wanted.lower) | (bytes == wanted.capital);
        seen |= bytes;
    }
    /* Every other spelling has a byte outside ASCII. */
    return UNLIKELY(!is_equal & ((seen & EACH_BYTE(0x80)) != 0)) ? PLAIN_UNSURE : (Verdict)is_equal;
}

/* Whether an accent that folds to nothing is at `at`. */
ALWAYS_INLINE bool is_accent_at(Slice text, size_t at) {
    FoldBuffer buffer;
    return text.bytes[at] >= 0x80 &&
           fold_character(FOLD_ACCENTS, utf8_read(text, at), text.bytes + at, &buffer).size == 0;
}

/*
 * Unless it is unsure of the next candidate, sets `start` and moves on to where another match could
 * start. That is the floor for a later walk, which then cannot find this match again.
 */
ALWAYS_INLINE Verdict judge_candidate(Cursor *cursor, size_t *start) {
    const Pattern *pattern = cursor->pattern;
    const Plain *plain = &pattern->plain;
    size_t candidate = peek_candidate(cursor, cursor->at);
    /* If a spelling of another size makes this start wrong, its bytes make the verdict unsure. */
    size_t from = *start = candidate - pattern->filter.lead_in, to = from + plain->size;
    if (candidate < cursor->at + pattern->filter.lead_in || to + MAX_UTF8_SIZE > cursor->pause) {
        return PLAIN_UNSURE;
    }
    METER(steps, 1);
    Verdict verdict = plain_compare(plain, cursor->text.bytes + from);
    if (verdict == PLAIN_UNSURE ||
        ((pattern->options & OPTION_NOACCENT) && is_accent_at(cursor->text, to))) {
        return PLAIN_UNSURE;
    }
    if (pattern->options & OPTION_WORD) {
        bool follows_word = from > 0 && is_word_at(cursor, from - 1);
        bool precedes_word = is_word_at(cursor, to);
        verdict &= !((plain->starts_word & follows_word) | (plain->ends_word & precedes_word));
    }
    cursor->walk.credit += (ptrdiff_t)(from - cursor->at);
    cursor->at =
        (cursor->flags & OPTION_NOOVERLAP) && verdict == PLAIN_YES ? to : from + plain->first_size;
    cursor->passed++;
    return verdict;
}

uint64_t judge_count(Cursor *cursor) {
    uint64_t count = 0;
    size_t start;
    for (Verdict verdict; (verdict = judge_candidate(cursor, &start)) != PLAIN_UNSURE;) {
        count += verdict;
    }
    return count;
}

bool judge_next(Cursor *cursor, Match *match) {
    const Pattern *pattern = cursor->pattern;
    Verdict verdict;
    while ((verdict = judge_candidate(cursor, &match->start)) == PLAIN_NO) {
    }
    if (verdict == PLAIN_UNSURE) {
        return false;
    }
    complete_match(cursor, match, pattern->plain.size, pattern->plain.count);
    match->term = pattern->trie->terms[0];
    return true;
}
