/* What each character folds to, and its other traits, as of Unicode 17.0. */
#ifndef KMP_FOLD_H
#define KMP_FOLD_H

#include "utf8.h"

/* A mode is any choice of these, except that FOLD_PUNCTUATION needs FOLD_LOOSE. */
enum {
    FOLD_CASE = 1,
    FOLD_ACCENTS = 2,
    FOLD_LOOSE = 4,
    FOLD_PUNCTUATION = 8,
    FOLD_MODE_LIMIT = 16
};

enum {
    MAX_FOLD_SIZE = 12,     /* bytes in one character's fold */
    MAX_FOLD_GROWTH = 3,    /* bytes of fold for each byte folded */
    STRAY_FOLD_LEAD = 0xC0, /* begins the fold of a stray continuation byte; 0xC1, of the others */
};

/* How a mode departs from folding one character to one, which each short cut must mind. */
typedef struct {
    bool drops_characters; /* some fold to nothing, and so may stand anywhere in a match */
    bool drops_ascii;      /* some of those are ASCII */
    bool joins_spaces;     /* any run of white space stands for one space */
    bool splits_hangul;    /* a syllable folds to its two or three jamo */
    bool leaves_gaps;      /* what vanishes after a match stays outside it, marks aside */
    bool minds_joining;    /* no match ends between two characters that join */
} FoldTraits;

static inline FoldTraits fold_traits(unsigned mode) {
    bool is_loose = mode & FOLD_LOOSE, decomposes = mode & (FOLD_ACCENTS | FOLD_LOOSE);
    return (FoldTraits){decomposes, mode & FOLD_PUNCTUATION, is_loose, decomposes, is_loose,
                        is_loose};
}

typedef struct {
    uint8_t bytes[MAX_FOLD_SIZE];
} FoldBuffer;

/*
 * What the character spelt at `spelling` folds to: UTF-8, and empty if it vanishes, as an accent
 * may. A stray byte becomes an overlong pair of bytes, which is no character's fold and no part of
 * one.
 */
INTERNAL Slice fold_character(unsigned mode, Character character, const uint8_t *spelling,
                              FoldBuffer *buffer);

/* The same for a character that is known only by its code, and so is no stray byte. */
INTERNAL Slice fold_code(unsigned mode, uint32_t code, FoldBuffer *buffer);

/* Reads a text's fold piece by piece. All but `mode` and `text` start as 0. */
typedef struct {
    unsigned mode;
    Slice text;
    size_t at, size; /* of the text read, and of the fold given */
    bool owes_space;
    FoldBuffer buffer;
} FoldReader;

/*
 * The fold's next piece, which may be empty. Call it while `at` is inside the text. Under
 * FOLD_LOOSE a run of spaces becomes one, and those at the ends go.
 */
INTERNAL Slice read_fold(FoldReader *reader);

/* Writes all of those pieces to `out`, unless that is NULL, and returns their size. */
INTERNAL size_t fold_text(unsigned mode, Slice text, uint8_t *out);

enum { HANGUL_FIRST = 0xAC00, HANGUL_COUNT = 11172 };

static inline bool is_hangul_syllable(uint32_t code) {
    return code - HANGUL_FIRST < HANGUL_COUNT;
}

/* The Hangul syllable whose jamo begin at `at`, with their size; that is 0 if there is none. */
INTERNAL Character compose_hangul(Slice text, size_t at);
INTERNAL uint32_t without_final_jamo(uint32_t syllable);

/* Visits at least every other character whose fold contains `code`, Hangul syllables aside. */
INTERNAL void visit_variants(unsigned mode, uint32_t code, void (*visit)(void *, uint32_t),
                             void *context);

/* Whether, under a mode that folds, plainly nothing but the term's own bytes can match it. */
INTERNAL bool has_one_spelling(unsigned mode, Slice term);

/* Whether some character that begins with this byte folds to nothing. */
INTERNAL bool may_vanish(unsigned mode, uint8_t first_byte);

enum {
    TRAIT_WORD = 1 << 0,
    TRAIT_LOOSE_WORD = 1 << 1, /* the word characters under FOLD_LOOSE, joiners among them */
    TRAIT_WHITE_SPACE = 1 << 2,
    TRAIT_NONSPACING_MARK = 1 << 3,
    TRAIT_MAY_JOIN = 1 << 4, /* it joins some characters that might precede it */
    /* For UAX #29: Extended_Pictographic, Indic_Conjunct_Break, then Grapheme_Cluster_Break. */
    TRAIT_PICTOGRAPHIC = 1 << 5,
    TRAIT_CONJUNCT_CONSONANT = 1 << 6,
    TRAIT_CONJUNCT_LINKER = 1 << 7,
    TRAIT_CONJUNCT_EXTEND = 1 << 8,
    GRAPHEME_CLASS_SHIFT = 9,
};

/* A character's traits, shifted right by GRAPHEME_CLASS_SHIFT. */
enum {
    GRAPHEME_OTHER,
    GRAPHEME_CR,
    GRAPHEME_LF,
    GRAPHEME_CONTROL,
    GRAPHEME_EXTEND,
    GRAPHEME_ZWJ,
    GRAPHEME_REGIONAL_INDICATOR,
    GRAPHEME_PREPEND,
    GRAPHEME_SPACINGMARK,
    GRAPHEME_L,
    GRAPHEME_V,
    GRAPHEME_T,
    GRAPHEME_LV,
    GRAPHEME_LVT,
};

/* A stray byte has none. */
INTERNAL unsigned character_traits(uint32_t code);

/*
 * Whether two characters are parts of one composed character, as e and U+0301 are of é. The second
 * must have TRAIT_MAY_JOIN. That is judged under FOLD_LOOSE alone, whatever else the mode has.
 */
INTERNAL bool characters_join(uint32_t before, uint32_t after);

/* The traits of the character that ends at `at`, which is not 0. */
ALWAYS_INLINE unsigned traits_of_previous(Slice text, size_t at) {
    uint8_t byte = text.bytes[at - 1];
    return character_traits(byte < 0x80 ? byte : utf8_read(text, utf8_start(text, at - 1)).code);
}

#endif
