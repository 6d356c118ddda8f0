/*
 * Reads a text as the letters and digits of its fold, so that `Spider-Man` and `spiderman` differ
 * only in their flags, and one slip is one letter in any script. Hangul is read as the keys that
 * type it, which makes a half-typed syllable a prefix of the whole: `볼` begins `보를`.
 */
#ifndef KMP_LETTERS_H
#define KMP_LETTERS_H

#include "query.h"

/* A name in the low byte, and flags. An ASCII letter or digit is its own name. */
typedef uint16_t Letter;

enum {
    NAME_OF_END = 0,      /* pads the end of a text */
    NAME_OF_STRANGER = 1, /* any letter beyond ASCII that the query lacks */
    NAME_COUNT = 256,

    /* A letter that begins a word has one of these, which says what the word follows. */
    AFTER_SIGN = 1 << 8,      /* or a space, or nothing */
    AFTER_SMALL = 1 << 9,     /* the N of userName */
    AFTER_CAPITAL = 1 << 10,  /* or a letter with no case: the 8 of UTF8 */
    AFTER_DIGIT = 1 << 11,    /* the p of 720p */
    AFTER_UNSPACED = 1 << 12, /* each letter of Chinese or Thai may end a word */
    BEGINS_WORD = AFTER_SIGN | AFTER_SMALL | AFTER_CAPITAL | AFTER_DIGIT | AFTER_UNSPACED,
    BEGINS_CHARACTER = 1 << 13, /* as neither a mark does, nor the second s of ß */
    /* A stranger in a script without spaces. No match need begin there, which halves the work. */
    IS_PASSED_OVER = 1 << 14,

    MOST_BYTES_FOR_LETTER = 8, /* on average, in a spelling */
    LETTERS_IN_VIEW = 80,      /* how many can be read from each word's start */
    STRETCH_SIZE = 2048,       /* bytes of text that are read at a time */
    /* No character has more than two letters for each of its bytes. */
    LETTER_ROOM = 2 * STRETCH_SIZE + 3 * LETTERS_IN_VIEW,
};

static inline uint8_t name_of(Letter letter) {
    return (uint8_t)letter;
}

/* What a character is read as. */
typedef struct {
    Letter letters[5]; /* the first has each flag with which it would begin a word */
    Letter next_flags; /* a mask for the letter that follows; 0 to pass on the one before */
    unsigned code : 24;
    unsigned count : 8;
} LetterReading;

typedef struct {
    bool is_naming; /* the query is being read, whose letters get names of their own */
    size_t named_count;
    uint32_t named[NAME_COUNT / 2];
    LetterReading ascii[0x80];
    LetterReading others[4096]; /* a cache, by the low bits of a character's code */

    Slice text;
    size_t at;
    Letter next_flags;
    size_t count, start_count;
    Letter letters[LETTER_ROOM];
    uint32_t offsets[LETTER_ROOM]; /* in the text, of each letter that begins a character */
    uint16_t starts[LETTER_ROOM];  /* the letters at which a match may begin */
} Letters;

INTERNAL void letters_init(Letters *letters);
INTERNAL void letters_open(Letters *letters, Slice text);

/*
 * Reads on, and returns whether more of the text remains. Each word's start is listed once, when
 * LETTERS_IN_VIEW can be read from it.
 */
INTERNAL bool letters_read(Letters *letters);

/*
 * The text of the characters that hold the letters from `first` up to `end`. It is empty if they
 * lie far apart, among signs or among characters that vanish.
 */
INTERNAL Slice letters_spelling(const Letters *letters, size_t first, size_t end);

#endif
