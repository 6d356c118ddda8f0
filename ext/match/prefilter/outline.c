/*
 * The prefilter for a few folded keys: builds the Outline, which passes every way to spell their
 * first characters in the unfolded text. docs/internals/folding.md works through an example.
 */
#include "prefilter.h"

#include "../../scan/outline.h"
#include "../../unicode/fold.h"
#include "rarity.h"

enum {
    /* A row's codes differ only in their last eight bits, as those of one alphabet do. */
    ROW_SIZE = 256,
    /* From here on are the scripts with thousands of characters: Chinese and Korean. */
    FIRST_IDEOGRAPH = 0x3400,
    /* In most alphabets, that in which a letter differs from its capital. */
    CASE_BIT = 0x20,
};

/* The start of a key, as its probes expect to find it. */
typedef struct {
    size_t reach; /* they test only bytes before this offset */
    uint8_t bytes[MASKED_REACH + MAX_UTF8_SIZE];
    uint8_t varying[MASKED_REACH + MAX_UTF8_SIZE]; /* the bits in which regular spellings differ */
} Regular;

/* The character of a key whose spellings are being added. */
typedef struct {
    Outline *outline;
    unsigned mode;
    Slice key;
    size_t at, place; /* how many bytes precede it, and how many characters */
    Regular regular;
} Speller;

static void allow_byte(NibbleTables *tables, uint8_t byte, unsigned roles) {
    tables->low[byte & 15] |= (uint8_t)roles;
    tables->high[byte >> 4] |= (uint8_t)roles;
}

static void allow_character(Outline *outline, uint32_t code, unsigned roles) {
    uint8_t bytes[MAX_UTF8_SIZE];
    size_t size = utf8_write(code, bytes);
    if (size == 1) {
        allow_byte(&outline->single, bytes[0], roles);
        return;
    }
    if (size == 2) {
        outline->second[bytes[1] & 63] |= (uint8_t)roles;
        allow_byte(&outline->short_lead, bytes[0], roles);
    } else {
        outline->second[bytes[1] & 63] |= (uint8_t)(roles & ~outline->any_middle);
        allow_byte(&outline->long_lead, bytes[0], roles);
        allow_byte(&outline->third, bytes[2], roles);
    }
}

static void mark_irregular(Outline *outline, uint8_t first_byte) {
    outline->irregular[first_byte & 15] |= high_nibble_bits[first_byte >> 4];
    outline->has_irregular = true;
    outline->has_irregular_single |= first_byte < 0xC0;
}

/* Has the probes pass a spelling, or else has the blocks that may hold it traced. */
static void probe_for_spelling(Speller *speller, uint32_t code, Slice fold) {
    uint8_t bytes[MAX_UTF8_SIZE];
    Slice spelling = {bytes, utf8_write(code, bytes)};
    Regular *regular = &speller->regular;
    Character own = utf8_read((Slice){regular->bytes, sizeof regular->bytes}, speller->at);
    bool shifts_probes = fold.size != own.size && speller->at + own.size < regular->reach;
    /* One from another row would leave a probe too few bits to test. */
    if (shifts_probes || spelling.size != own.size || code / ROW_SIZE != own.code / ROW_SIZE) {
        mark_irregular(speller->outline, spelling.bytes[0]);
        return;
    }
    for (size_t i = 0; i < own.size; i++) {
        regular->varying[speller->at + i] |= spelling.bytes[i] ^ regular->bytes[speller->at + i];
    }
}

/*
 * The roles of the key's character that ends at `end`, in that place. The last one of a short key
 * takes all the later places too. If anything could take those, the keys `er` and `e r` together
 * would pass every `e` before a space.
 */
static unsigned roles_at(const Speller *speller, size_t place, size_t end) {
    unsigned own = place < OUTLINE_LENGTH ? 1U << place : 0;
    return own && end == speller->key.size ? (1U << OUTLINE_LENGTH) - own : own;
}

/* Adds a character of the text, if its fold is how the key goes on. */
static void add_variant(void *context, uint32_t code) {
    Speller *speller = context;
    FoldBuffer buffer;
    Slice fold = fold_code(speller->mode, code, &buffer);
    Slice rest = slice_from(speller->key, speller->at);
    if (fold.size == 0 || fold.size > rest.size || memcmp(fold.bytes, rest.bytes, fold.size) != 0) {
        return;
    }
    /* One that folds to several characters, as ß does, takes all their places. */
    for (size_t at = 0, place = speller->place; at < fold.size && place < OUTLINE_LENGTH; place++) {
        speller->outline->may_share[place] |= at > 0 ? 0xFF : 0;
        at += utf8_size(fold.bytes[at]);
        allow_character(speller->outline, code, roles_at(speller, place, speller->at + at));
    }
    if (speller->at < speller->regular.reach) {
        probe_for_spelling(speller, code, fold);
    }
}

/* Adds every spelling of the character, and returns its size in the key. */
static size_t add_variants(Speller *speller) {
    const uint8_t *own = speller->key.bytes + speller->at;
    Character character = utf8_read(speller->key, speller->at);
    if (character.code == STRAY_BYTE) {
        uint8_t stray = (uint8_t)(own[0] << 6 | own[1]);
        allow_byte(&speller->outline->single, stray,
                   roles_at(speller, speller->place, speller->at + 2));
        mark_irregular(speller->outline, stray);
        return 2;
    }
    /*
     * A two-byte letter's longer spellings are rare, and their second bytes would let others pass.
     */
    if (character.size == 2 && speller->place < OUTLINE_LENGTH) {
        speller->outline->any_middle |= (uint8_t)(1U << speller->place);
    }
    add_variant(speller, character.code);
    visit_variants(speller->mode, character.code, add_variant, speller);
    Character syllable = compose_hangul(speller->key, speller->at);
    if (syllable.size) {
        add_variant(speller, syllable.code);
        add_variant(speller, without_final_jamo(syllable.code));
    }
    return character.size;
}

/* What to probe of a key, within its first `reach` bytes. */
static Regular regular_start(Slice key, size_t reach, unsigned mode) {
    Regular regular = {.reach = smaller(key.size, reach)};
    memcpy(regular.bytes, key.bytes, smaller(key.size, sizeof regular.bytes));
    /* Past a space, offsets depend on how many others join it. */
    const uint8_t *space = memchr(key.bytes, ' ', regular.reach);
    if (space && fold_traits(mode).joins_spaces) {
        regular.reach = (size_t)(space - key.bytes) + 1;
    }
    /* A character of a large script is rare enough alone, and then nothing can come between the
     * probes. That halves the time, as Chinese punctuation begins like characters that vanish. */
    Character syllable = compose_hangul(key, 0);
    Character first =
        syllable.size && fold_traits(mode).splits_hangul ? syllable : utf8_read(key, 0);
    if (first.code >= FIRST_IDEOGRAPH && first.code < HANGUL_FIRST + HANGUL_COUNT) {
        regular.reach = utf8_write(first.code, regular.bytes);
    }
    return regular;
}

/* Chooses the most telling bytes: rare, alike in all regular spellings, and apart. */
static void choose_probes(Outline *outline, const Regular *regular) {
    unsigned worth[MASKED_REACH] = {0};
    for (size_t i = 0; i < regular->reach; i++) {
        /* The characters of a script differ mostly in their last byte. */
        unsigned rarity = is_continuation(regular->bytes[i + 1]) ? 2 : rarity_of(regular->bytes[i]);
        worth[i] = 64 * rarity / (2 + (unsigned)count_bits(regular->varying[i] & (CASE_BIT - 1U)));
    }
    MaskedProbe *probes = outline->probes[outline->key_count];
    for (size_t k = 0; k < MASKED_PROBES; k++) {
        size_t best = 0;
        for (size_t i = 1; i < regular->reach; i++) {
            best = worth[i] > worth[best] ? i : best;
        }
        uint8_t mask = (uint8_t)~regular->varying[best];
        probes[k] = (MaskedProbe){(uint8_t)best, regular->bytes[best] & mask, mask};
        /* Outside ASCII, a mask lets many other letters through. */
        outline->needs_trace |= regular->bytes[best] >= 0x80;
        for (size_t i = 0; i < regular->reach; i++) {
            worth[i] -= i == best ? worth[i] : i + 1 == best || i == best + 1 ? worth[i] / 4 : 0;
        }
    }
    bool repeats =
        outline->key_count > 0 &&
        !memcmp(probes, outline->probes[outline->key_count - 1], sizeof *outline->probes);
    outline->key_count += !repeats;
    /* The loop keeps only the blocks that several keys pass, and not the positions. */
    outline->needs_trace |= outline->key_count > 1;
}

/* Returns whether a run of spaces may stand between two of the key's places. */
static bool outline_key(Outline *outline, Slice key, size_t reach, unsigned mode) {
    Speller speller = {outline, mode, key, 0, 0, regular_start(key, reach, mode)};
    bool has_space = false;
    for (; speller.at < key.size &&
           (speller.place < OUTLINE_LENGTH || speller.at < speller.regular.reach);
         speller.place++) {
        has_space |= key.bytes[speller.at] == ' ' && speller.place + 1 < OUTLINE_LENGTH;
        speller.at += add_variants(&speller);
    }
    for (size_t place = speller.place; place < OUTLINE_LENGTH; place++) {
        outline->may_share[place] = 0xFF;
    }
    /* What vanishes between two probed characters shifts the second. */
    bool probes_several = speller.regular.reach > utf8_size(speller.regular.bytes[0]);
    for (unsigned byte = 0; probes_several && byte < 256; byte++) {
        if (may_vanish(mode, (uint8_t)byte)) {
            mark_irregular(outline, (uint8_t)byte);
        }
    }
    choose_probes(outline, &speller.regular);
    return has_space && fold_traits(mode).joins_spaces;
}

/* Keys that begin alike, as "sign in" and "sign-in" do, share their probes if those stay there. */
static size_t common_reach(const Keys *keys) {
    Key first = keys->items[0], last = keys->items[keys->count - 1];
    size_t size = 0, characters = 0;
    for (; size < smaller(first.size, MASKED_REACH) && first.bytes[size] == last.bytes[size];
         size++) {
        characters += !is_continuation(first.bytes[size]);
    }
    return characters >= MASKED_PROBES ? size : MASKED_REACH;
}

/* ---- What a match may run across ---- */

/*
 * Between two of its places, a match may hold bytes that take no place: the continuation bytes of a
 * character, characters that vanish, and further spaces in a run. The trace must cross all of
 * those, or it would miss the match. To cross other characters too only makes false candidates.
 *
 * The tables cannot list just the characters that vanish, since they pass every mix of the bytes
 * that one role was given. So the first byte alone decides where it can: U+0301 is CC 81 and
 * vanishes, and thus everything that begins with CC is crossed.
 *
 * That would ruin a search in Arabic. Its vowel marks begin with the same bytes as its letters, as
 * the mark U+064E (D9 8E) and the letter U+0644 (D9 84) do. Every letter would be crossed, and the
 * key's letters would pass wherever they came in order, however far apart. So in the keys' own
 * script, the *home row*, only the characters that really vanish are entered.
 *
 * Even those mix. Under noaccent loose the marks U+0610 (D8 90) and U+06E7 (DB A7) vanish. Together
 * they would let D8 A7 be crossed, and that is alef, the commonest letter. Bytes mix only within
 * one role, so there are three roles that all mean "cross this", and characters that would mix
 * badly get different ones:
 *
 *                  CROSS_FOREIGN     CROSS_NEAR                   CROSS_HOME
 *   one byte       continuations     ASCII below '0'              the rest of ASCII
 *   two bytes      other scripts     the home row's first 192     its last 64
 *   three bytes    other scripts     other rows with its lead     the home row
 */

/*
 * Where the home row begins: the row of the first character, near the start of a key, that shares
 * its lead byte with one that vanishes. It is 0 if there is none, as in English or Chinese words.
 */
static uint32_t home_row(const Keys *keys, unsigned mode) {
    for (const Key *key = keys->items; key < keys->items + keys->count; key++) {
        for (size_t at = 0; at < smaller(key->size, (size_t)OUTLINE_LENGTH * MAX_UTF8_SIZE); at++) {
            uint8_t byte = key->bytes[at];
            if (byte >= 0xC2 && byte < 0xF0 && may_vanish(mode, byte)) {
                return utf8_read(key_slice(*key), at).code / ROW_SIZE * ROW_SIZE;
            }
        }
    }
    return 0;
}

/* Of `count` characters from `first` on, crosses those that vanish, and the spaces if asked. */
static void cross_exactly(Outline *outline, unsigned mode, bool has_space, uint32_t first,
                          uint32_t count, unsigned role) {
    for (uint32_t code = first; code < first + count; code++) {
        FoldBuffer buffer;
        Slice fold = fold_code(mode, code, &buffer);
        if (fold.size == 0 || (has_space && fold.bytes[0] == ' ')) {
            allow_character(outline, code, role);
        }
    }
}

/* `has_space` says that a run of spaces may stand between two places. */
static void add_crossings(Outline *outline, unsigned mode, bool has_space, uint32_t home) {
    uint8_t first[MAX_UTF8_SIZE] = {0}, last[MAX_UTF8_SIZE] = {0};
    bool home_has_three_bytes = utf8_write(home, first) > 2;
    utf8_write(home + ROW_SIZE - 1, last);

    /*
     * A continuation byte is crossed. And for a lead byte to decide alone, any bytes must do after
     * it. But a lead of three bytes serves sixteen rows, so after the home row's lead the second
     * byte decides: for kana, E3 80 to E3 83 is home, and the rest of E3 is crossed whole.
     */
    for (uint8_t byte = 0x80; byte < 0xC0; byte++) {
        allow_byte(&outline->single, byte, CROSS_FOREIGN);
        allow_byte(&outline->third, byte, CROSS_FOREIGN | CROSS_NEAR);
        bool is_near = home_has_three_bytes && (byte < first[1] || byte > last[1]);
        outline->second[byte & 63] |= CROSS_FOREIGN | (is_near ? CROSS_NEAR : 0);
    }

    /*
     * The leads with which some character vanishes. Each space outside ASCII has one of those too,
     * and so needs no entry. A home row of two bytes has its leads to itself, so they are left out.
     */
    for (uint8_t lead = 0xC2; lead < 0xF5; lead++) {
        bool is_home = home && lead >= first[0] && lead <= last[0];
        if (may_vanish(mode, lead) && (home_has_three_bytes || !is_home)) {
            allow_byte(lead < 0xE0   ? &outline->short_lead
                       : lead < 0xF0 ? &outline->long_lead
                                     : &outline->single,
                       lead, is_home ? CROSS_NEAR : CROSS_FOREIGN);
        }
    }

    /*
     * Even the halves of one byte mix. Under nopunct, ! (21) and @ (40) vanish, and if they had one
     * role, A (41) would be crossed.
     */
    cross_exactly(outline, mode, has_space, 0, '0', CROSS_NEAR);
    cross_exactly(outline, mode, has_space, '0', 0x80 - '0', CROSS_HOME);
    if (home) {
        cross_exactly(outline, mode, has_space, home, ROW_SIZE - 64,
                      home_has_three_bytes ? CROSS_HOME : CROSS_NEAR);
        cross_exactly(outline, mode, has_space, home + ROW_SIZE - 64, 64, CROSS_HOME);
    }
}

Status prefilter_by_outline(Prefilter *prefilter, const Keys *keys, unsigned mode) {
    ASSERT(keys->count <= MAX_OUTLINED_KEYS);
    Outline *outline = prefilter->outline = memory_allocate(1, sizeof *outline);
    if (!outline) {
        return STATUS_OUT_OF_MEMORY;
    }
    prefilter->kind = PREFILTER_OUTLINE;
    prefilter->reach = 1;
    prefilter->memory += sizeof *outline;
    memset(outline, 0, sizeof *outline);
    size_t reach = common_reach(keys);
    bool has_space = false;
    for (const Key *key = keys->items; key < keys->items + keys->count; key++) {
        has_space |= outline_key(outline, key_slice(*key), reach, mode);
    }
    add_crossings(outline, mode, has_space, home_row(keys, mode));
    return STATUS_OK;
}
