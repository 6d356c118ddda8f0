/* How near a row comes to each of some typed words, and how the row writes them. */
#ifndef KMP_NEAR_H
#define KMP_NEAR_H

#include "letters.h"

enum {
    MAX_NEAR_WORDS = 64,
    MAX_WORD_LETTERS = 64, /* of a longer word, only pieces of the first so many are sought */
    LETTER_COST = 100,     /* of a typed letter that the row lacks; other costs are in proportion */
    WORDS_IN_SIEVE = 4,
};

typedef struct {
    Letter letters[MAX_WORD_LETTERS + 1];
    size_t length;  /* in letters; at least 1, even if it is all signs */
    bool is_sought; /* as a whole */
    /* These have a bit for each letter, if it has any of a script without spaces: */
    uint64_t cuts;               /* where a piece may begin */
    uint64_t places[NAME_COUNT]; /* where each name stands */

    /* What the last row had of it: */
    unsigned cost;   /* LETTER_COST for each letter if the row has nothing */
    size_t found;    /* how many of its letters that accounts for */
    uint64_t pieces; /* a bit for each letter at which a piece begins; a whole match is one piece */
    Slice spellings[MAX_WORD_LETTERS], whole;
    uint8_t piece_lengths[MAX_WORD_LETTERS];
} NearWord;

/* A quick test of a few words at once. Each has two lanes of a byte, with a bit for each letter. */
typedef struct {
    uint64_t places[NAME_COUNT]; /* where the words have each letter */
    uint64_t reach[10];          /* the places for which the text's nth letter can stand */
    uint64_t needed;             /* the places in use */
    uint64_t limits;             /* in each lane, 0x80 plus how many letters may be missing */
    uint64_t lanes;              /* the top bit of each that is in use */
} Sieve;

/* It starts as zeros. */
typedef struct {
    size_t count;
    NearWord *words;
    Sieve *sieves;
    uint64_t splitting;             /* the words that may split */
    Letters letters;
} NearSearch;

/* Makes room for words, each of which must be set before the first search. */
INTERNAL Status near_open(NearSearch *search, size_t count);
INTERNAL const NearWord *near_set_word(NearSearch *search, size_t index, Slice typed);
INTERNAL void near_close(NearSearch *search);

/* Fills in what the row has of each word. STATUS_OK or STATUS_INTERRUPTED. */
INTERNAL Status near_read_row(NearSearch *search, const Host *host, const Slice *texts,
                              size_t count);

#endif
