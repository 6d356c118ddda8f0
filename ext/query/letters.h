/*
 * To count slips in any script, a text must first become a plain array of letters. This reads it as
 * the letters and digits of its fold. Signs and spaces are left out, and only flag the letter that
 * follows, so `Spider-Man` and `spiderman` have the same nine letters.
 *
 * Hangul is read as the keys that type it. On the way to `보를` (ㅂㅗㄹㅡㄹ) the screen shows `볼`
 * (ㅂㅗㄹ), which is then simply a prefix.
 */
#ifndef KMP_LETTERS_H
#define KMP_LETTERS_H

#include "query.h"

/*
 * Flags, and in the low byte an *id*, so that a letter can index a small table. An ASCII letter or
 * digit is its own id. The query's other letters are numbered from 0x80 as they come.
 */
typedef uint16_t Letter;

enum {
    ID_OF_END = 0,     /* pads the end of a text */
    ID_OF_UNTYPED = 1, /* shared by all the letters beyond ASCII that the query lacks */
    ID_COUNT = 256,

    /* A letter that begins a word has one of these, which says what comes before it. */
    AFTER_SIGN = 1 << 8,      /* or after a space, or at the text's start */
    AFTER_SMALL = 1 << 9,     /* the N of userName */
    AFTER_CAPITAL = 1 << 10,  /* or after a letter with no case: the 8 of UTF8 */
    AFTER_DIGIT = 1 << 11,    /* the p of 720p */
    AFTER_UNSPACED = 1 << 12, /* in Chinese or Thai, a word may end after any letter */
    BEGINS_WORD = AFTER_SIGN | AFTER_SMALL | AFTER_CAPITAL | AFTER_DIGIT | AFTER_UNSPACED,
    BEGINS_CHARACTER = 1 << 13, /* a mark lacks it, and so does the second s of ß */
    /* Korean has spaces, but people leave them out, so a typed word may split before these. */
    BEGINS_SYLLABLE = 1 << 14,

    MOST_BYTES_FOR_LETTER = 8, /* on average over a match; see letters_spelling */
    LETTERS_IN_VIEW = 80,      /* how far a comparison may read from a word's start */
    CACHED_CHARACTERS = 4096,
    STRETCH_SIZE = 2048, /* bytes of text that are read at a time */
    /* No character has more than two letters for each of its bytes. */
    LETTER_ROOM = 2 * STRETCH_SIZE + 3 * LETTERS_IN_VIEW,
};

static inline uint8_t id_of(Letter letter) {
    return (uint8_t)letter;
}

/*
 * What one character is read as. Whether it begins a word depends on the character before: `N` does
 * after `r`, but not after `R`. So its first letter has every AFTER_ flag under which it would, and
 * the `next_flags` of the character before mask out all but the one that is true.
 */
typedef struct {
    Letter letters[5];  /* the most that any has, as `괆` does */
    Letter next_flags;  /* 0 for a mark or a character that vanishes, which keeps the last mask */
    Letter match_flags; /* the AFTER_ flags under which a match may begin at it */
    uint16_t count;
} CharacterLetters;

typedef struct {
    bool is_reading_query; /* so a new letter gets an id of its own */
    bool parts_digits;     /* each digit counts as a word */
    size_t typed_count;
    uint32_t typed_codes[ID_COUNT / 2]; /* the letters whose ids are 0x80 and up */
    CharacterLetters ascii[0x80];
    CharacterLetters cache[CACHED_CHARACTERS]; /* of the others, by the low bits of their codes */
    uint32_t cached_codes[CACHED_CHARACTERS];

    Slice text;
    size_t at;
    Letter next_flags;

    /* The stretch that was last read: */
    size_t count, start_count, deferred_count; /* the deferred starts follow the others */
    Letter letters[LETTER_ROOM];
    uint32_t offsets[LETTER_ROOM]; /* in the text, of each letter that begins a character */
    uint16_t starts[LETTER_ROOM];  /* the letters at which a match may begin */
} LetterReader;

/* The reader starts as zeros. */
INTERNAL void letters_init(LetterReader *letters, bool parts_digits);
INTERNAL void letters_open(LetterReader *letters, Slice text);

/*
 * Reads the next stretch, and returns whether more of the text remains. A word that starts within
 * LETTERS_IN_VIEW of a stretch's end is left for the next stretch, which repeats those letters.
 */
INTERNAL bool letters_read(LetterReader *letters);

/*
 * How the text writes the letters from `first` up to `end`, in whole characters. It is empty if
 * they lie far apart, as in `ab.........cd` with many more dots: that is no match, and may not fit.
 */
INTERNAL Slice letters_spelling(const LetterReader *letters, size_t first, size_t end);

#endif
