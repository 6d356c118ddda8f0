#include "fold.h"

#include "tables.h"

/* Hangul syllables decompose by arithmetic (The Unicode Standard, section 3.12). */
enum {
    HANGUL_LEAD_FIRST = 0x1100,
    HANGUL_LEAD_COUNT = 19,
    HANGUL_VOWEL_FIRST = 0x1161,
    HANGUL_VOWEL_COUNT = 21,
    HANGUL_NO_TAIL = 0x11A7,
    HANGUL_TAIL_COUNT = 28,
};

enum { JAMO_SIZE = 3 };

static Slice decompose_hangul(uint32_t syllable, uint8_t *out) {
    uint32_t index = syllable - HANGUL_FIRST, tail = index % HANGUL_TAIL_COUNT;
    index /= HANGUL_TAIL_COUNT;
    size_t size = utf8_write(HANGUL_LEAD_FIRST + index / HANGUL_VOWEL_COUNT, out);
    size += utf8_write(HANGUL_VOWEL_FIRST + index % HANGUL_VOWEL_COUNT, out + size);
    return (Slice){out, size + (tail ? utf8_write(HANGUL_NO_TAIL + tail, out + size) : 0)};
}

/* How far the character at `at` lies past `first`; very far if it lies before, or there is none. */
static uint32_t jamo_index(Slice text, size_t at, uint32_t first) {
    return at < text.size ? utf8_read(text, at).code - first : UINT32_MAX;
}

Character compose_hangul(Slice text, size_t at) {
    uint32_t lead = jamo_index(text, at, HANGUL_LEAD_FIRST);
    uint32_t vowel = jamo_index(text, at + JAMO_SIZE, HANGUL_VOWEL_FIRST);
    uint32_t tail = jamo_index(text, at + JAMO_SIZE + JAMO_SIZE, HANGUL_NO_TAIL);
    if (lead >= HANGUL_LEAD_COUNT || vowel >= HANGUL_VOWEL_COUNT) {
        return (Character){0, 0};
    }
    tail = tail < HANGUL_TAIL_COUNT ? tail : 0;
    return (Character){HANGUL_FIRST + (lead * HANGUL_VOWEL_COUNT + vowel) * HANGUL_TAIL_COUNT +
                           tail,
                       (tail ? 3U : 2U) * JAMO_SIZE};
}

uint32_t without_final_jamo(uint32_t syllable) {
    return syllable - (syllable - HANGUL_FIRST) % HANGUL_TAIL_COUNT;
}

/* The character's fold as a size and its bytes, or fold_strings itself if it has none. */
static inline const uint8_t *listed_fold(unsigned mode, uint32_t code) {
    size_t page = fold_index[fold_index_starts[mode] + code / FOLD_PAGE_SIZE];
    return fold_strings + fold_pages[page * FOLD_PAGE_SIZE + code % FOLD_PAGE_SIZE];
}

inline Slice fold_character(unsigned mode, Character character, const uint8_t *spelling,
                            FoldBuffer *buffer) {
    uint32_t code = character.code;
    if (code < FOLD_LIMIT) {
        const uint8_t *fold = listed_fold(mode, code);
        if (fold != fold_strings) {
            return (Slice){fold + 1, fold[0]};
        }
        if (is_hangul_syllable(code) && fold_traits(mode).splits_hangul) {
            return decompose_hangul(code, buffer->bytes);
        }
    } else if (code == STRAY_BYTE) {
        buffer->bytes[0] = (uint8_t)(STRAY_FOLD_LEAD | (spelling[0] >> 6 & 1));
        buffer->bytes[1] = (uint8_t)(0x80 | (spelling[0] & 0x3F));
        return (Slice){buffer->bytes, 2};
    } else if (code - TAG_BLOCK_FIRST < TAG_BLOCK_SIZE && (mode & FOLD_LOOSE)) {
        return (Slice){buffer->bytes, 0};
    }
    return (Slice){spelling, character.size};
}

Slice fold_code(unsigned mode, uint32_t code, FoldBuffer *buffer) {
    ASSERT(code != STRAY_BYTE);
    Character character = {code, (uint32_t)utf8_write(code, buffer->bytes)};
    return fold_character(mode, character, buffer->bytes, buffer);
}

inline Slice read_fold(FoldReader *reader) {
    Character character = utf8_read(reader->text, reader->at);
    Slice fold =
        fold_character(reader->mode, character, reader->text.bytes + reader->at, &reader->buffer);
    if (fold.size == 1 && fold.bytes[0] == ' ' && fold_traits(reader->mode).joins_spaces) {
        reader->owes_space = reader->size > 0;
        fold.size = 0;
    } else if (fold.size > 0 && reader->owes_space) {
        /* The space goes first, and the next call reads this character again. */
        reader->owes_space = false;
        fold = slice_of_string(" ");
        character.size = 0;
    }
    reader->at += character.size;
    reader->size += fold.size;
    return fold;
}

size_t fold_text(unsigned mode, Slice text, uint8_t *out) {
    FoldReader reader = {.mode = mode, .text = text};
    while (reader.at < text.size) {
        Slice piece = read_fold(&reader);
        if (out) {
            memcpy(out + reader.size - piece.size, piece.bytes, piece.size);
        }
    }
    return reader.size;
}

/* A variant of a character is another whose fold contains it, as É and ǽ are of e. */
static uint32_t variant_code(size_t index) {
    return (uint32_t)variant_high_bytes[index] << 16 | (uint32_t)variant_middle_bytes[index] << 8 |
           variant_low_bytes[index];
}

/* The lowest mode in which it is a variant. */
static unsigned variant_mode(size_t index) {
    return variant_places[index] >> 4;
}

/* The character that it is a variant of, by which the variants are ordered. */
static uint32_t variant_key(size_t index) {
    const uint8_t *fold = listed_fold(variant_mode(index), variant_code(index));
    return utf8_read((Slice){fold + 1, fold[0]}, variant_places[index] & 0xF).code;
}

void visit_variants(unsigned mode, uint32_t code, void (*visit)(void *, uint32_t), void *context) {
    size_t first = 0;
    for (size_t end = COUNT_OF(variant_places); first < end;) {
        size_t middle = first + (end - first) / 2;
        if (variant_key(middle) < code) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t i = first; i < COUNT_OF(variant_places) && variant_key(i) == code; i++) {
        if (variant_mode(i) <= mode) {
            visit(context, variant_code(i));
        }
    }
}

static void note_variant(void *has_variant, uint32_t code) {
    (void)code;
    *(bool *)has_variant = true;
}

bool has_one_spelling(unsigned mode, Slice term) {
    bool has_variant = fold_traits(mode).drops_characters;
    for (size_t at = 0; !has_variant && at < term.size;) {
        FoldBuffer buffer;
        Character character = utf8_read(term, at);
        has_variant =
            fold_character(mode, character, term.bytes + at, &buffer).bytes != term.bytes + at;
        visit_variants(mode, character.code, note_variant, &has_variant);
        at += character.size;
    }
    return !has_variant;
}

inline bool may_vanish(unsigned mode, uint8_t first_byte) {
    return vanishing_modes[first_byte] >> mode & 1;
}

/* Characters of one kind have the same traits and category. Those of kind 0 have none. */
static inline size_t kind_of_character(uint32_t code) {
    if (code >= TRAITS_LIMIT) {
        return 0;
    }
    size_t page = traits_index[code / TRAITS_PAGE_SIZE];
    return traits_pages[page * TRAITS_PAGE_SIZE + code % TRAITS_PAGE_SIZE];
}

inline unsigned character_traits(uint32_t code) {
    return traits_values[kind_of_character(code)];
}

inline Category character_category(uint32_t code) {
    return (Category)category_values[kind_of_character(code)];
}

/* The first or the last code point of what FOLD_LOOSE makes of a character that it keeps. */
static uint32_t edge_of_rewriting(uint32_t code, bool is_last) {
    FoldBuffer buffer;
    Slice rewriting = fold_code(FOLD_LOOSE, code, &buffer);
    ASSERT(rewriting.size > 0);
    return utf8_read(rewriting, is_last ? utf8_start(rewriting, rewriting.size - 1) : 0).code;
}

/* These stand alone, as in the emoticon ㅠㅠ, though they are rewritten as jamo. */
static bool is_hangul_compatibility_letter(uint32_t code) {
    return (code >= 0x3131 && code <= 0x318E) || (code >= 0xFFA0 && code <= 0xFFDC);
}

bool characters_join(uint32_t before, uint32_t after) {
    ASSERT(character_traits(after) & TRAIT_MAY_JOIN);
    if (before == STRAY_BYTE || is_hangul_compatibility_letter(before)) {
        return false;
    }
    uint32_t first = edge_of_rewriting(before, true), second = edge_of_rewriting(after, false);
    if (second - HANGUL_VOWEL_FIRST < HANGUL_VOWEL_COUNT) {
        return first - HANGUL_LEAD_FIRST < HANGUL_LEAD_COUNT;
    }
    if (second - HANGUL_NO_TAIL < HANGUL_TAIL_COUNT) {
        return first - HANGUL_VOWEL_FIRST < HANGUL_VOWEL_COUNT;
    }
    uint64_t pair = (uint64_t)first << SECOND_BITS | (second & low_bits(SECOND_BITS));
    const uint32_t *found = joining_pairs;
    for (size_t count = COUNT_OF(joining_pairs); count > 1; count -= count / 2) {
        found += found[count / 2] <= pair ? count / 2 : 0;
    }
    return *found == pair;
}
