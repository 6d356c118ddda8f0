/* The oracle's Unicode: UTF-8, folds, classes and graphemes, straight from their definitions. */
#ifndef TEST_ORACLE_UNICODE_H
#define TEST_ORACLE_UNICODE_H

#include "support.h"

/* A symbol is a code point, or STRAY + a byte that is outside any well-formed sequence. */
enum { STRAY = 0x110000 };

enum { LONGEST_FOLDING = 18, FIRST_LOOSE_MODE = 4, FOLD_MODE_COUNT = 12 };

struct folding {
    uint32_t symbols[LONGEST_FOLDING];
    size_t count;
};

/* The options of each way to fold, beginning with none. */
extern const unsigned fold_modes[FOLD_MODE_COUNT];

bool is_surrogate(uint32_t code_point);
bool is_well_formed(struct value text);
/* Reads the character at *offset and steps over it. */
uint32_t oracle_read_symbol(struct value text, size_t *offset);
void append_symbol(struct value *to, uint32_t symbol);
struct folding oracle_fold(uint32_t symbol, unsigned options);
void append_folded(struct value *to, uint32_t symbol, unsigned options);
enum category { UNCATEGORISED, NUMBER, MARK, CAPITAL, SMALL, CASELESS };
enum category oracle_category(uint32_t symbol);
bool oracle_is_space(uint32_t symbol);
bool oracle_is_nonspacing_mark(uint32_t symbol);
bool oracle_is_word(uint32_t symbol, unsigned options);
/* Whether, under LOOSE, the two are neighbouring parts of a composed character. */
bool oracle_joins(uint32_t before, uint32_t after);
/* A stray byte counts as a character of no special class, as U+FFFD would. */
bool oracle_begins_grapheme(const uint32_t *symbols, size_t at);

#endif
