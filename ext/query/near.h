/* Finds a row's nearest match for each typed word, with its cost and the row's own spelling. */
#ifndef KMP_NEAR_H
#define KMP_NEAR_H

#include "../text/fixed_parts.h"
#include "letters.h"

enum {
    MAX_NEAR_WORDS = 64,
    MAX_WORD_LETTERS = 64, /* of a longer word, only pieces of the first so many are sought */
    LETTER_COST = 100,     /* of a typed letter that the row lacks; other costs are in proportion */
    WORDS_IN_SIEVE = 4,
};

typedef struct {
    Letter letters[MAX_WORD_LETTERS + 1];
    size_t length; /* in letters; at least 1, even if it is all signs */
    FixedParts fixed;
    uint8_t first_ids[MAX_PROBES];
    Probes probes; /* for those */
    /* A word that may split into pieces has these masks, with a bit for each of its letters: */
    uint64_t cuts;             /* where a piece may begin */
    uint64_t places[ID_COUNT]; /* where it has the letter with each id */

    /* What the last row had of it: */
    bool may_be_held; /* false if the row lacks its letters, which spares an exact search */
    unsigned cost;    /* LETTER_COST for each letter, if the row has nothing near */
    bool is_slip;     /* the match differs by more than its ending or its signs */
    uint64_t pieces; /* a bit for each letter at which a piece begins; a whole match is one piece */
    uint64_t half_typed_pieces;
    Slice spellings[MAX_WORD_LETTERS];       /* of the longest piece that begins at each letter */
    uint8_t piece_lengths[MAX_WORD_LETTERS]; /* of the same, in letters */
    Slice whole;                             /* the spelling of the nearest whole match */
} NearWord;

/*
 * The quick test that near.c opens with, for four words at once. Each byte of a mask is a *mesh*,
 * with a bit for each of a word's first eight letters. A word has two meshes: one that allows its
 * slips, and one for its stem with none, which lets other endings through.
 */
typedef struct {
    uint64_t places[ID_COUNT]; /* where the words have the letter with each id */
    uint64_t reach[10];        /* the places to which slips could move the text's nth letter */
    uint64_t needed;           /* the places that have a letter */
    uint64_t limits; /* in each mesh, 0x80 plus how many letters may be missing. If more are, then
                        taking their count from this clears the mesh's top bit */
    uint64_t meshes; /* the top bit of each mesh that is in use */
} Sieve;

/* It starts as zeros. */
typedef struct {
    const Query *query;
    size_t count;
    NearWord *words;
    Sieve *sieves;
    uint64_t splitting;           /* a bit for each word that may split */
    uint64_t followers[ID_COUNT]; /* in those, the set of the letters that follow each letter */
    LetterReader letters;
} NearSearch;

/* Makes room for words, each of which must be set before the first search. */
INTERNAL Status near_open(NearSearch *search, const Query *query, size_t count);
INTERNAL const NearWord *near_set_word(NearSearch *search, size_t index, Slice typed);
INTERNAL void near_close(NearSearch *search);

/* Fills in what the row has of each word. STATUS_OK or STATUS_INTERRUPTED. */
INTERNAL Status near_read_row(NearSearch *search, Row row);

#endif
