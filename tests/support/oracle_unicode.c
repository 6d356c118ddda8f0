#include "oracle_unicode.h"

#include <stdlib.h>

struct range {
    uint32_t first, last;
};

struct mapping {
    uint32_t from, first, second, third; /* padded with zeros */
};

#include "ucd_extract.inc"

static const struct range accent_blocks[] = {{0x0300, 0x036f}, {0x0591, 0x05c7}, {0x064b, 0x065f},
                                             {0x0670, 0x0670}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
                                             {0xfe20, 0xfe2f}};

/* Ø ø Đ đ Ħ ħ ı Ł ł Ŧ ŧ */
static const struct mapping plain_letters[] = {
    {0x0d8, 'O', 0, 0}, {0x0f8, 'o', 0, 0}, {0x110, 'D', 0, 0}, {0x111, 'd', 0, 0},
    {0x126, 'H', 0, 0}, {0x127, 'h', 0, 0}, {0x131, 'i', 0, 0}, {0x141, 'L', 0, 0},
    {0x142, 'l', 0, 0}, {0x166, 'T', 0, 0}, {0x167, 't', 0, 0}};

static int compare_with_range(const void *key, const void *item) {
    uint32_t symbol = *(const uint32_t *)key;
    const struct range *range = item;
    return symbol < range->first ? -1 : symbol > range->last;
}

static int compare_with_mapping(const void *key, const void *item) {
    uint32_t symbol = *(const uint32_t *)key;
    const struct mapping *mapping = item;
    return symbol < mapping->from ? -1 : symbol > mapping->from;
}

#define LOOK_UP(symbol, table, compare)                                                            \
    bsearch(&(symbol), table, COUNT_OF(table), sizeof((table)[0]), compare)
#define IS_IN(symbol, ranges) (LOOK_UP(symbol, ranges, compare_with_range) != NULL)
#define MAPPING_OF(symbol, table) LOOK_UP(symbol, table, compare_with_mapping)

bool is_surrogate(uint32_t code_point) {
    return code_point >= 0xd800 && code_point <= 0xdfff;
}

static size_t encoded_size(uint32_t code_point) {
    return 1U + (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
}

uint32_t oracle_read_symbol(struct value text, size_t *offset) {
    const unsigned char *bytes = text.bytes + *offset;
    size_t size = 0;
    while (bytes[0] & (0x80U >> size)) {
        size++;
    }
    if (size >= 2 && size <= 4 && size <= text.size - *offset) {
        uint32_t code_point = bytes[0] & (0x7fU >> size);
        size_t taken = 1;
        while (taken < size && bytes[taken] >> 6 == 2) {
            code_point = code_point << 6 | (bytes[taken++] & 0x3fU);
        }
        if (taken == size && encoded_size(code_point) == size && code_point < STRAY &&
            !is_surrogate(code_point)) {
            *offset += size;
            return code_point;
        }
    }
    *offset += 1;
    return size == 0 ? bytes[0] : STRAY + (uint32_t)bytes[0];
}

bool is_well_formed(struct value text) {
    for (size_t offset = 0; offset < text.size;) {
        if (oracle_read_symbol(text, &offset) >= STRAY) {
            return false;
        }
    }
    return true;
}

void append_symbol(struct value *to, uint32_t symbol) {
    if (symbol < 0x80 || symbol >= STRAY) {
        append_byte(to, symbol & 0xff);
        return;
    }
    size_t trailing = encoded_size(symbol) - 1;
    append_byte(to, (0xff80U >> trailing | symbol >> (6 * trailing)) & 0xff);
    while (trailing-- > 0) {
        append_byte(to, 0x80 | (symbol >> (6 * trailing) & 0x3f));
    }
}

typedef void fold_step(struct folding *to, uint32_t symbol);

static void keep(struct folding *to, uint32_t symbol) {
    if (to->count == COUNT_OF(to->symbols)) {
        fail(NULL, "a character folds to more symbols than the oracle has room for");
    }
    to->symbols[to->count++] = symbol;
}

static void expand(struct folding *to, const struct mapping *mapping, fold_step *step) {
    const uint32_t parts[] = {mapping->first, mapping->second, mapping->third};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i] != 0; i++) {
        step(to, parts[i]);
    }
}

static void casefold(struct folding *to, uint32_t symbol) {
    const struct mapping *mapping = MAPPING_OF(symbol, case_foldings);
    if (mapping) {
        expand(to, mapping, keep);
    } else {
        keep(to, symbol);
    }
}

static void drop_accent(struct folding *to, uint32_t symbol) {
    if (!(IS_IN(symbol, accent_blocks) && IS_IN(symbol, nonspacing_marks))) {
        const struct mapping *plain = MAPPING_OF(symbol, plain_letters);
        keep(to, plain ? plain->first : symbol);
    }
}

static void decompose_and_drop_accents(struct folding *to, uint32_t symbol) {
    const struct mapping *mapping = MAPPING_OF(symbol, canonical_decompositions);
    if (mapping) {
        expand(to, mapping, decompose_and_drop_accents);
    } else if (symbol >= 0xac00 && symbol <= 0xd7a3) {
        /* The database lists no Hangul syllable: the standard gives this rule instead. */
        uint32_t index = symbol - 0xac00;
        struct mapping jamo = {symbol, 0x1100 + index / (21 * 28), 0x1161 + index / 28 % 21,
                               index % 28 ? 0x11a7 + index % 28 : 0};
        expand(to, &jamo, keep);
    } else {
        drop_accent(to, symbol);
    }
}

static void strip(struct folding *to, uint32_t symbol) {
    (IS_IN(symbol, letters) ? decompose_and_drop_accents : drop_accent)(to, symbol);
}

static void apply(struct folding *folding, fold_step *step) {
    struct folding before = *folding;
    folding->count = 0;
    for (size_t i = 0; i < before.count; i++) {
        step(folding, before.symbols[i]);
    }
}

struct folding oracle_fold(uint32_t symbol, unsigned options) {
    struct folding folding = {{symbol}, 1};
    if (options & NOACCENT) {
        apply(&folding, strip);
    }
    if (options & NOCASE) {
        apply(&folding, casefold);
        if (options & NOACCENT) {
            apply(&folding, strip);
        }
    }
    return folding;
}

void append_folded(struct value *to, uint32_t symbol, unsigned options) {
    struct folding folding = oracle_fold(symbol, options);
    for (size_t i = 0; i < folding.count; i++) {
        append_symbol(to, folding.symbols[i]);
    }
}

bool oracle_is_word(uint32_t symbol) {
    return (IS_IN(symbol, letters) || IS_IN(symbol, nonspacing_marks) ||
            IS_IN(symbol, spacing_marks) || IS_IN(symbol, numbers) || IS_IN(symbol, connectors)) &&
           !IS_IN(symbol, variation_selectors) && symbol != 0x30fc &&
           !IS_IN(symbol, unspaced_scripts);
}
