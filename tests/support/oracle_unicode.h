/* The oracle's Unicode: UTF-8, folding and word characters, straight from their definitions. */
#ifndef TEST_ORACLE_UNICODE_H
#define TEST_ORACLE_UNICODE_H

#include "support.h"

/* A symbol is a code point, or STRAY + a byte that is outside any well-formed sequence. */
enum { STRAY = 0x110000 };

struct folding {
    uint32_t symbols[16];
    size_t count;
};

bool is_surrogate(uint32_t code_point);
bool is_well_formed(struct value text);
/* Reads the character at *offset and steps over it. */
uint32_t oracle_read_symbol(struct value text, size_t *offset);
void append_symbol(struct value *to, uint32_t symbol);
struct folding oracle_fold(uint32_t symbol, unsigned options);
void append_folded(struct value *to, uint32_t symbol, unsigned options);
bool oracle_is_word(uint32_t symbol);

#endif
