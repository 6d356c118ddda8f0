/*
 * The filter for a folded pattern, which must pass every way to spell it in the unfolded text.
 *
 * It looks at a window of up to four rare characters. A spelling of one is regular if it folds to
 * just that character and is as long, like K for k. While spellings are regular, each byte of the
 * window has a known offset: bucket 0 passes those. The first irregular one (the Kelvin sign, half
 * of an eszett, an accent) shifts all that follows, so the other buckets each pass regular
 * spellings up to some character, then an irregular one, then anything.
 */
#include "filter.h"

#include "../unicode/fold.h"
#include "rarity.h"

/* Each candidate backs up to the pattern's start, so a window far into it does not pay. */
enum { MAX_LEAD_IN = 24 };

enum { MAX_EXAMINED = 256 };

typedef struct {
    Buckets *buckets;
    unsigned mode;
    Slice folded;  /* the character of the window whose spellings are being added */
    size_t offset; /* of its spelling in the window */
    size_t index;  /* of the character in the window */
    bool has_variant;
} Spellings;

/* Two buckets a character keep 2-byte spellings from mixing nibbles with longer ones. */
static size_t irregular_bucket(size_t index, uint8_t lead) {
    return smaller(1 + 2 * index + (lead >= 0xE0), BUCKET_COUNT - 1);
}

static void allow_regular(Spellings *spellings, Slice spelling) {
    buckets_allow(spellings->buckets, 0, spellings->offset, spelling, false);
    for (size_t bucket = 3 + 2 * spellings->index; bucket < BUCKET_COUNT; bucket++) {
        buckets_allow(spellings->buckets, bucket, spellings->offset, spelling, false);
    }
}

static void allow_irregular(Spellings *spellings, Slice spelling) {
    size_t bucket = irregular_bucket(spellings->index, spelling.bytes[0]);
    buckets_allow(spellings->buckets, bucket, spellings->offset, spelling, true);
}

static void add_variant(void *context, uint32_t code) {
    Spellings *spellings = context;
    Slice wanted = spellings->folded;
    uint8_t bytes[MAX_UTF8_SIZE];
    FoldBuffer buffer;
    Slice spelling = {bytes, utf8_write(code, bytes)};
    Slice fold = fold_character(spellings->mode, utf8_read(spelling, 0), bytes, &buffer);

    /* The window may begin inside a character's fold. Later characters begin where a fold does. */
    bool fits = false;
    for (size_t at = 0; at + wanted.size <= fold.size && (at == 0 || spellings->index == 0); at++) {
        fits |= memcmp(fold.bytes + at, wanted.bytes, wanted.size) == 0;
    }
    spellings->has_variant |= fits;
    if (!fits || !spellings->buckets) {
        return;
    }
    if (fold.size == wanted.size && spelling.size == wanted.size) {
        allow_regular(spellings, spelling);
    } else {
        allow_irregular(spellings, spelling);
    }
}

bool has_one_spelling(Slice term, unsigned mode) {
    /* Any character may have an accent after it. A long term is not worth a look-up a character. */
    Spellings spellings = {.mode = mode,
                           .has_variant = (mode & FOLD_ACCENTS) || term.size > MAX_EXAMINED};
    for (size_t at = 0; !spellings.has_variant && at < term.size;) {
        FoldBuffer buffer;
        Character character = utf8_read(term, at);
        spellings.folded = fold_character(mode, character, term.bytes + at, &buffer);
        spellings.has_variant = spellings.folded.bytes != term.bytes + at;
        visit_variants(mode, character.code, add_variant, &spellings);
        at += character.size;
    }
    return !spellings.has_variant;
}

/* The offset of the character at which the rarest window begins. */
static size_t rarest_window(Slice key) {
    size_t best = 0;
    unsigned best_worth = 0;
    for (size_t at = 0; at < smaller(key.size, MAX_LEAD_IN); at++) {
        unsigned worth = (unsigned)(MAX_LEAD_IN - at);
        for (size_t i = at; i < smaller(key.size, at + BUCKET_STAGE); i++) {
            worth += 4 * rarity_of(key.bytes[i]);
        }
        if (!is_continuation(key.bytes[at]) && worth > best_worth) {
            best = at;
            best_worth = worth;
        }
    }
    return best;
}

void buckets_for_folded(Filter *filter, Slice key, unsigned mode) {
    Spellings spellings = {.buckets = filter->buckets, .mode = mode};
    size_t at = filter->lead_in = rarest_window(key);
    for (; at < key.size && spellings.offset < BUCKET_WIDTH && spellings.index < BUCKET_COUNT / 2;
         spellings.index++) {
        Character character = utf8_read(key, at);
        Slice spelling = {key.bytes + at, character.size};
        uint8_t stray;
        if (character.code == STRAY_BYTE) {
            stray = (uint8_t)(key.bytes[at] << 6 | key.bytes[at + 1]);
            spelling.bytes = &stray;
            at++;
        }
        at += character.size;
        spellings.folded = spelling;
        allow_regular(&spellings, spelling);
        visit_variants(mode, character.code, add_variant, &spellings);
        for (uint8_t byte = 0xFF; spellings.index > 0 && byte > 0; byte--) {
            if (may_vanish(mode, byte)) {
                allow_irregular(&spellings, (Slice){&byte, 1});
            }
        }
        spellings.offset += spelling.size;
    }
    buckets_allow(filter->buckets, 0, spellings.offset, (Slice){NULL, 0}, true);
}
