/*
 * The prefilter for a few folded keys, which must pass every way to spell them in the unfolded
 * text.
 *
 * It looks at a window of up to four rare characters in each key. A spelling of one is regular if
 * it folds to just that character and is as long, like K for k. While spellings are regular, each
 * byte of the window has a known offset, and one bucket passes those. The first irregular one (the
 * Kelvin sign, half of an eszett, an accent that vanishes) shifts all that follows. So the other
 * buckets each pass regular spellings up to some character, then an irregular one, then anything.
 */
#include "prefilter.h"

#include "../../unicode/fold.h"
#include "rarity.h"

enum {
    WINDOW_CHARACTERS = 4,
    /* Each candidate backs up to the key's start, so a window far into it does not pay. */
    MAX_LEAD_IN = 24,
    JAMO_RARITY = 9,
    /* A longer term is not worth a look-up for each character. */
    MAX_EXAMINED = 256,
};

/*
 * A bucket passes every mix of the nibbles that it was given. So spellings that would mix into
 * common text, such as letters or CJK punctuation, go into different groups, each with a bucket.
 */
typedef enum {
    GROUP_TWO_BYTES,
    GROUP_LONGER,
    GROUP_BELOW_AT_SIGN,
    GROUP_AT_SIGN,
    GROUP_BRACKETS,
    GROUP_SYMBOLS,
    GROUP_KANA,
    GROUP_SQUARED,
    GROUP_FULLWIDTH,
    GROUP_COUNT,
} SpellingGroup;

/* The character of a window whose spellings are being added. */
typedef struct {
    Spellings *spellings; /* NULL if the question is only whether it has a variant */
    unsigned mode;
    Slice folded;
    size_t index, offset; /* its place in the window, in characters and in bytes */
    bool may_be_regular;  /* false while adding spellings that shift the window in any case */
    bool has_variant;
    Bucket regular;
    Bucket irregular[GROUP_COUNT];
} Speller;

/* The more regular characters come before it, the less it matters what a bucket passes. */
static SpellingGroup group_of(const Speller *speller, Slice spelling) {
    uint8_t lead = spelling.bytes[0];
    if (speller->index == WINDOW_CHARACTERS - 1) {
        return GROUP_LONGER;
    }
    if (lead < 0x80) {
        return lead < '@'                           ? GROUP_BELOW_AT_SIGN
               : lead == '@' && speller->index == 1 ? GROUP_AT_SIGN
                                                    : GROUP_BRACKETS;
    }
    if (lead < 0xE0) {
        return GROUP_TWO_BYTES;
    }
    if (speller->index > 0 || !(speller->mode & FOLD_LOOSE) || lead < 0xE2 || lead > 0xEF) {
        return GROUP_LONGER;
    }
    return lead == 0xE2                               ? GROUP_SYMBOLS
           : lead == 0xEF                             ? GROUP_FULLWIDTH
           : lead == 0xE3 && spelling.bytes[1] < 0x88 ? GROUP_KANA
                                                      : GROUP_SQUARED;
}

static void allow_irregular(Speller *speller, Slice spelling) {
    bucket_allow(&speller->irregular[group_of(speller, spelling)], speller->offset, spelling, true);
}

static void add_variant(void *context, uint32_t code) {
    Speller *speller = context;
    Slice wanted = speller->folded;
    uint8_t bytes[MAX_UTF8_SIZE];
    FoldBuffer buffer;
    Slice spelling = {bytes, utf8_write(code, bytes)};
    Slice fold = fold_character(speller->mode, utf8_read(spelling, 0), bytes, &buffer);

    /* The window may begin inside a character's fold. Later characters begin where a fold does. */
    bool fits = false;
    for (size_t at = 0; at + wanted.size <= fold.size && (at == 0 || speller->index == 0); at++) {
        fits |= memcmp(fold.bytes + at, wanted.bytes, wanted.size) == 0;
    }
    speller->has_variant |= fits;
    if (!fits || !speller->spellings) {
        return;
    }
    if (speller->may_be_regular && fold.size == wanted.size && spelling.size == wanted.size) {
        bucket_allow(&speller->regular, speller->offset, spelling, false);
    } else {
        allow_irregular(speller, spelling);
    }
}

/* Adds a folded character, and each other whose fold holds it. */
static void add_spellings(Speller *speller, Slice folded, bool may_be_regular) {
    speller->folded = folded;
    speller->may_be_regular = may_be_regular;
    if (may_be_regular) {
        bucket_allow(&speller->regular, speller->offset, folded, false);
    } else {
        allow_irregular(speller, folded);
    }
    visit_variants(speller->mode, utf8_read(folded, 0).code, add_variant, speller);
}

/* Adds the spellings of the key's character at `at`, and returns its size there and in the text. */
static size_t add_character(Speller *speller, Slice key, size_t at, size_t *regular_size) {
    Character character = utf8_read(key, at), syllable = compose_hangul(key, at);
    Slice first = {key.bytes + at, character.size};
    uint8_t bytes[MAX_UTF8_SIZE];
    if (character.code == STRAY_BYTE) {
        bytes[0] = (uint8_t)(key.bytes[at] << 6 | key.bytes[at + 1]);
        bucket_allow(&speller->regular, speller->offset, (Slice){bytes, 1}, false);
        *regular_size = 1;
        return 2;
    }
    if (syllable.size == 0 || !fold_traits(speller->mode).splits_hangul) {
        add_spellings(speller, first, true);
        return *regular_size = character.size;
    }
    /* Korean is nearly always composed, so a whole syllable is the regular spelling of its jamo. */
    *regular_size = utf8_write(syllable.code, bytes);
    bucket_allow(&speller->regular, speller->offset, (Slice){bytes, *regular_size}, false);
    if (without_final_jamo(syllable.code) != syllable.code) {
        allow_irregular(speller,
                        (Slice){bytes, utf8_write(without_final_jamo(syllable.code), bytes)});
    }
    add_spellings(speller, first, false);
    return syllable.size;
}

/* Adds what may stand between the last character and this one, and leave no trace in the fold. */
static void add_gaps(Speller *speller, bool follows_space) {
    FoldTraits traits = fold_traits(speller->mode);
    for (uint8_t lead = 0xFF; traits.drops_characters && lead > 0; lead--) {
        if (may_vanish(speller->mode, lead)) {
            allow_irregular(speller, (Slice){&lead, 1});
        }
    }
    if (follows_space && traits.joins_spaces) {
        add_spellings(speller, (Slice){(const uint8_t *)" ", 1}, false);
    }
}

static bool keep_bucket(Spellings *spellings, Bucket bucket) {
    if (spellings->count == COUNT_OF(spellings->buckets)) {
        return false;
    }
    spellings->buckets[spellings->count++] = bucket;
    return true;
}

/* The offset of the character at which the rarest window begins. */
static size_t rarest_window(Slice key, unsigned mode) {
    size_t best = 0;
    unsigned best_worth = 0;
    for (size_t at = 0; at < smaller(key.size, MAX_LEAD_IN);) {
        unsigned worth = (unsigned)(MAX_LEAD_IN - at);
        size_t syllable_size = compose_hangul(key, at).size;
        for (size_t i = at; i < smaller(key.size, at + TEDDY_STAGE); i++) {
            /* A space that joins others is so often irregular that the window tells little more. */
            if (key.bytes[i] == ' ' && fold_traits(mode).joins_spaces) {
                break;
            }
            /* The bytes of jamo say nothing of how rare their syllable is. */
            worth += 4 * (syllable_size ? JAMO_RARITY : rarity_of(key.bytes[i]));
        }
        if (!is_continuation(key.bytes[at]) && key.bytes[at] != ' ' && worth > best_worth) {
            best = at;
            best_worth = worth;
        }
        at += larger(syllable_size, 1);
    }
    return best;
}

static bool spell_key(Spellings *spellings, Slice key, unsigned mode) {
    Speller speller = {.spellings = spellings, .mode = mode};
    size_t at = rarest_window(key, mode);
    spellings->lead_in = larger(spellings->lead_in, at);
    for (; at < key.size && speller.offset < TEDDY_WIDTH && speller.index < WINDOW_CHARACTERS;
         speller.index++) {
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            speller.irregular[group] = speller.regular;
        }
        if (speller.index > 0) {
            add_gaps(&speller, key.bytes[at - 1] == ' ');
        }
        size_t regular_size;
        at += add_character(&speller, key, at, &regular_size);
        for (size_t group = 0; group < GROUP_COUNT; group++) {
            if (speller.irregular[group].low[speller.offset] &&
                !keep_bucket(spellings, speller.irregular[group])) {
                return false;
            }
        }
        speller.offset += regular_size;
    }
    bucket_allow(&speller.regular, speller.offset, (Slice){NULL, 0}, true);
    return keep_bucket(spellings, speller.regular);
}

bool spell_keys(Spellings *spellings, const Keys *keys, unsigned mode) {
    spellings->count = spellings->lead_in = 0;
    bool fits = keys->count <= COUNT_OF(spellings->buckets);
    for (size_t i = 0; fits && i < keys->count; i++) {
        fits = spell_key(spellings, key_slice(keys->items[i]), mode);
    }
    return fits;
}

bool has_one_spelling(Slice term, unsigned mode) {
    Speller speller = {.mode = mode,
                       .has_variant =
                           fold_traits(mode).drops_characters || term.size > MAX_EXAMINED};
    for (size_t at = 0; !speller.has_variant && at < term.size;) {
        FoldBuffer buffer;
        Character character = utf8_read(term, at);
        speller.folded = fold_character(mode, character, term.bytes + at, &buffer);
        speller.has_variant = speller.folded.bytes != term.bytes + at;
        visit_variants(mode, character.code, add_variant, &speller);
        at += character.size;
    }
    return !speller.has_variant;
}
