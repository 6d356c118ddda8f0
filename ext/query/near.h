/* Finds a row's nearest match for each typed word, with its cost and the row's own spelling. */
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
    size_t length;       /* in letters; at least 1, even if it is all signs */
    uint64_t letter_set; /* a bit for each of its letters' ids, modulo 64 */
    bool is_sought;      /* as a whole: not if it is too long, or all signs */
    /* A word that may split into pieces has these masks, with a bit for each of its letters: */
    uint64_t cuts;             /* where a piece may begin */
    uint64_t places[ID_COUNT]; /* where it has the letter with each id */

    /* What the last row had of it: */
    unsigned cost;   /* LETTER_COST for each letter, if the row has nothing near */
    size_t found;    /* how many of its letters the pieces cover */
    uint64_t pieces; /* a bit for each letter at which a piece begins; a whole match is one piece */
    Slice spellings[MAX_WORD_LETTERS];       /* of the longest piece that begins at each letter */
    uint8_t piece_lengths[MAX_WORD_LETTERS]; /* of the same, in letters */
    Slice whole;                             /* the spelling of the nearest whole match */
} NearWord;

/*
 * The quick test that near.c opens with, for four words at once. Each byte of a mask is a *lane*,
 * with a bit for each of a word's first eight letters. A word has two lanes: one that allows its
 * slips, and one for its stem with none, which lets other endings through.
 */
typedef struct {
    uint64_t places[ID_COUNT]; /* where the words have the letter with each id */
    uint64_t reach[10];        /* the places to which slips could move the text's nth letter */
    uint64_t needed;           /* the places that have a letter */
    uint64_t limits; /* in each lane, 0x80 plus how many letters may be missing. If more are, then
                        taking their count from this clears the lane's top bit */
    uint64_t lanes;  /* the top bit of each lane that is in use */
} Sieve;

/* It starts as zeros. */
typedef struct {
    size_t count;
    NearWord *words;
    Sieve *sieves;
    uint64_t splitting;           /* a bit for each word that may split */
    uint64_t followers[ID_COUNT]; /* in those, the set of the letters that follow each letter */
    uint64_t row_letter_set;      /* as a word's, of the last row; all ones if that was long */
    LetterReader letters;
} NearSearch;

/* Makes room for words, each of which must be set before the first search. */
INTERNAL Status near_open(NearSearch *search, Slice folded_query, size_t count);
INTERNAL const NearWord *near_set_word(NearSearch *search, size_t index, Slice typed);
INTERNAL void near_close(NearSearch *search);

/* Fills in what the row has of each word. STATUS_OK or STATUS_INTERRUPTED. */
INTERNAL Status near_read_row(NearSearch *search, const Host *host, const Slice *texts,
                              size_t count);

/*
 * On a short row, an exact search for each word takes longer than all the rest. Such a row seldom
 * has all of a word's letters, and then the search can be spared.
 */
static inline bool near_rules_out(const NearSearch *search, const NearWord *word) {
    return (word->letter_set & ~search->row_letter_set) != 0;
}

#endif
