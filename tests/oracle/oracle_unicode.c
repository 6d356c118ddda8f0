#include "oracle_unicode.h"

#include <stdlib.h>

struct range {
    uint32_t first, last;
};

struct mapping {
    uint32_t from, to[LONGEST_FOLDING]; /* padded with zeros */
};

#include "ucd_extract.inc"

static const struct range accent_blocks[] = {{0x0300, 0x036f}, {0x0591, 0x05c7}, {0x064b, 0x065f},
                                             {0x0670, 0x0670}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff},
                                             {0xfe20, 0xfe2f}};

/* Ø ø Đ đ Ħ ħ ı Ł ł Ŧ ŧ */
static const struct mapping plain_letters[] = {
    {0x0d8, {'O'}}, {0x0f8, {'o'}}, {0x110, {'D'}}, {0x111, {'d'}}, {0x126, {'H'}}, {0x127, {'h'}},
    {0x131, {'i'}}, {0x141, {'L'}}, {0x142, {'l'}}, {0x166, {'T'}}, {0x167, {'t'}}};

static const struct range koranic_blocks[] = {{0x0610, 0x061a}, {0x06d6, 0x06ed}};

static const struct mapping look_alikes[] = {
    {0x00ab, {'"'}},      {0x00b4, {'\''}},     {0x00bb, {'"'}},      {0x00c6, {'A', 'E'}},
    {0x00e6, {'a', 'e'}}, {0x0152, {'O', 'E'}}, {0x0153, {'o', 'e'}}, {0x02bc, {'\''}},
    {0x0629, {0x0647}},   {0x0643, {0x06a9}},   {0x0649, {0x06cc}},   {0x064a, {0x06cc}},
    {0x0671, {0x0627}},   {0x2010, {'-'}},      {0x2012, {'-'}},      {0x2013, {'-'}},
    {0x2014, {'-'}},      {0x2015, {'-'}},      {0x2018, {'\''}},     {0x2019, {'\''}},
    {0x201a, {'\''}},     {0x201b, {'\''}},     {0x201c, {'"'}},      {0x201d, {'"'}},
    {0x201e, {'"'}},      {0x201f, {'"'}},      {0x2032, {'\''}},     {0x2039, {'\''}},
    {0x203a, {'\''}},     {0x2044, {'/'}},      {0x2212, {'-'}}};

static const struct range katakana[] = {{0x30a1, 0x30f6}, {0x30fd, 0x30fe}};

static const struct range joiners[] = {{0x00ad, 0x00ad}, {0x200c, 0x200d}, {0x2060, 0x2060}};

static const struct range hangul_compatibility_letters[] = {{0x3131, 0x318e}, {0xffa0, 0xffdc}};

const unsigned fold_modes[FOLD_MODE_COUNT] = {
    0,       NOCASE,           NOACCENT,           NOCASE | NOACCENT,
    LOOSE,   LOOSE | NOCASE,   LOOSE | NOACCENT,   LOOSE | NOCASE | NOACCENT,
    NOPUNCT, NOPUNCT | NOCASE, NOPUNCT | NOACCENT, NOPUNCT | NOCASE | NOACCENT};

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

/* Folding ------------------------------------------------------------------------------------- */

typedef void fold_step(struct folding *to, uint32_t symbol);

static void keep(struct folding *to, uint32_t symbol) {
    if (to->count == COUNT_OF(to->symbols)) {
        fail(NULL, "a character folds to more symbols than the oracle has room for");
    }
    to->symbols[to->count++] = symbol;
}

static void expand(struct folding *to, const struct mapping *mapping, fold_step *step) {
    for (size_t i = 0; i < COUNT_OF(mapping->to) && mapping->to[i] != 0; i++) {
        step(to, mapping->to[i]);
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
        keep(to, plain ? plain->to[0] : symbol);
    }
}

static bool is_hangul_syllable(uint32_t symbol) {
    return symbol >= 0xac00 && symbol <= 0xd7a3;
}

static void decompose(struct folding *to, uint32_t symbol) {
    const struct mapping *mapping = MAPPING_OF(symbol, canonical_decompositions);
    if (mapping) {
        expand(to, mapping, decompose);
    } else if (is_hangul_syllable(symbol)) {
        /* The database lists no Hangul syllable: the standard gives this rule instead. */
        uint32_t index = symbol - 0xac00;
        struct mapping jamo = {symbol,
                               {0x1100 + index / (21 * 28), 0x1161 + index / 28 % 21,
                                index % 28 ? 0x11a7 + index % 28 : 0}};
        expand(to, &jamo, keep);
    } else {
        keep(to, symbol);
    }
}

static void decompose_compatibly(struct folding *to, uint32_t symbol) {
    const struct mapping *mapping = MAPPING_OF(symbol, compatibility_decompositions);
    mapping = mapping ? mapping : MAPPING_OF(symbol, canonical_decompositions);
    if (mapping) {
        expand(to, mapping, decompose_compatibly);
    } else {
        decompose(to, symbol);
    }
}

static void decompose_letter(struct folding *to, uint32_t symbol) {
    (IS_IN(symbol, letters) ? decompose : keep)(to, symbol);
}

static void decompose_loosely(struct folding *to, uint32_t symbol) {
    if (oracle_is_space(symbol)) {
        keep(to, ' ');
        return;
    }
    struct folding compatible = {0};
    decompose_compatibly(&compatible, symbol);
    size_t size = 0;
    for (size_t i = 0; i < compatible.count; i++) {
        size += encoded_size(compatible.symbols[i]);
    }
    bool is_unfit = compatible.symbols[0] == ' ' || size > 3 * encoded_size(symbol);
    (is_unfit ? decompose : decompose_compatibly)(to, symbol);
}

static void drop_invisible(struct folding *to, uint32_t symbol) {
    if (!IS_IN(symbol, default_ignorables) && symbol != 0x0640 &&
        !(IS_IN(symbol, koranic_blocks) && IS_IN(symbol, nonspacing_marks))) {
        keep(to, symbol);
    }
}

static void unify(struct folding *to, uint32_t symbol) {
    const struct mapping *mapping = MAPPING_OF(symbol, look_alikes);
    /* Unicode promises that decimal digits come in unbroken runs from 0 to 9. */
    const struct range *digits = LOOK_UP(symbol, decimal_digits, compare_with_range);
    if (mapping) {
        expand(to, mapping, keep);
    } else if (digits) {
        keep(to, '0' + (symbol - digits->first) % 10);
    } else {
        keep(to, IS_IN(symbol, katakana) ? symbol - 0x60 : symbol);
    }
}

static void drop_punctuation(struct folding *to, uint32_t symbol) {
    if (!IS_IN(symbol, punctuation)) {
        keep(to, symbol);
    }
}

static void apply(struct folding *folding, fold_step *step) {
    struct folding before = *folding;
    folding->count = 0;
    for (size_t i = 0; i < before.count; i++) {
        step(folding, before.symbols[i]);
    }
}

static void strip_accents(struct folding *folding) {
    apply(folding, decompose_letter);
    apply(folding, drop_accent);
}

static struct folding fold_by_definition(uint32_t symbol, unsigned options) {
    struct folding folding = {{symbol}, 1};
    if (options & LOOSE_OPTIONS) {
        apply(&folding, decompose_loosely);
        apply(&folding, drop_invisible);
        apply(&folding, unify);
    }
    if (options & NOPUNCT) {
        apply(&folding, drop_punctuation);
    }
    if (options & NOACCENT) {
        strip_accents(&folding);
    }
    if (options & NOCASE) {
        apply(&folding, casefold);
        if (options & NOACCENT) {
            strip_accents(&folding);
        }
    }
    return folding;
}

/* Remembers recent answers, since a text repeats a few characters and the definition is slow. */
struct folding oracle_fold(uint32_t symbol, unsigned options) {
    static struct answer {
        uint32_t symbol;
        unsigned options;
        struct folding folding;
    } recent[1021];
    options &= NOCASE | NOACCENT | LOOSE_OPTIONS;
    if (options == 0) {
        return (struct folding){{symbol}, 1};
    }
    struct answer *answer = &recent[(symbol + 131 * options) % COUNT_OF(recent)];
    if (answer->symbol != symbol || answer->options != options) {
        *answer = (struct answer){symbol, options, fold_by_definition(symbol, options)};
    }
    return answer->folding;
}

void append_folded(struct value *to, uint32_t symbol, unsigned options) {
    struct folding folding = oracle_fold(symbol, options);
    for (size_t i = 0; i < folding.count; i++) {
        append_symbol(to, folding.symbols[i]);
    }
}

/* Classes of characters ----------------------------------------------------------------------- */

enum category oracle_category(uint32_t symbol) {
    if (IS_IN(symbol, letters)) {
        return IS_IN(symbol, capitals) ? CAPITAL : IS_IN(symbol, small_letters) ? SMALL : CASELESS;
    }
    if (IS_IN(symbol, nonspacing_marks) || IS_IN(symbol, spacing_marks) ||
        IS_IN(symbol, enclosing_marks)) {
        return MARK;
    }
    return IS_IN(symbol, numbers) ? NUMBER : UNCATEGORISED;
}

bool oracle_is_space(uint32_t symbol) {
    return IS_IN(symbol, white_space);
}

bool oracle_is_nonspacing_mark(uint32_t symbol) {
    return IS_IN(symbol, nonspacing_marks);
}

bool oracle_is_word(uint32_t symbol, unsigned options) {
    if (options & LOOSE_OPTIONS && IS_IN(symbol, joiners)) {
        return true;
    }
    return (IS_IN(symbol, letters) || IS_IN(symbol, nonspacing_marks) ||
            IS_IN(symbol, spacing_marks) || IS_IN(symbol, numbers) || IS_IN(symbol, connectors)) &&
           !IS_IN(symbol, variation_selectors) && symbol != 0x30fc &&
           !IS_IN(symbol, unspaced_scripts);
}

/* The symbols that some composed character's rewriting has right after a given one. */
struct followers {
    uint32_t symbols[32];
    size_t count;
};

static bool is_among(const struct followers *followers, uint32_t symbol) {
    bool found = false;
    for (size_t i = 0; followers && i < followers->count; i++) {
        found |= followers->symbols[i] == symbol;
    }
    return found;
}

static void note_neighbours(struct followers **followers_of, uint32_t composed) {
    struct folding parts = oracle_fold(composed, LOOSE);
    /* The accent of ǽ joins the e, but the a and the e are letters of their own. */
    bool has_ligature = parts.count == 3 && (parts.symbols[1] == 'e' || parts.symbols[1] == 'E');
    for (size_t i = has_ligature ? 2 : 1; i < parts.count; i++) {
        struct followers **followers = &followers_of[parts.symbols[i - 1]];
        *followers = *followers ? *followers : zeroed_array(1, sizeof **followers);
        if ((*followers)->count == COUNT_OF((*followers)->symbols)) {
            fail(NULL, "a symbol has more followers than the oracle has room for");
        }
        if (!is_among(*followers, parts.symbols[i])) {
            (*followers)->symbols[(*followers)->count++] = parts.symbols[i];
        }
    }
}

bool oracle_joins(uint32_t before, uint32_t after) {
    static struct followers *followers_of[STRAY + 256];
    if (!followers_of['e']) {
        for (size_t i = 0; i < COUNT_OF(canonical_decompositions); i++) {
            uint32_t composed = canonical_decompositions[i].from;
            if (!IS_IN(composed, composition_exclusions)) {
                note_neighbours(followers_of, composed);
            }
        }
        for (uint32_t syllable = 0xac00; is_hangul_syllable(syllable); syllable++) {
            note_neighbours(followers_of, syllable);
        }
    }
    struct folding left = oracle_fold(before, LOOSE), right = oracle_fold(after, LOOSE);
    return left.count > 0 && right.count > 0 &&
           is_among(followers_of[left.symbols[left.count - 1]], right.symbols[0]) &&
           !IS_IN(before, hangul_compatibility_letters) &&
           !IS_IN(after, hangul_compatibility_letters);
}

/* Grapheme clusters, by the numbered rules of UAX #29 ------------------------------------------ */

enum { ZERO_WIDTH_JOINER = 0x200d };

static bool is_control(uint32_t symbol) {
    return symbol == '\r' || symbol == '\n' || IS_IN(symbol, grapheme_control);
}

/* GB6 to GB8 */
static bool continues_syllable(uint32_t before, uint32_t after) {
    bool is_open = is_hangul_syllable(before) && (before - 0xac00) % 28 == 0;
    if (IS_IN(before, grapheme_l)) {
        return IS_IN(after, grapheme_l) || IS_IN(after, grapheme_v) || is_hangul_syllable(after);
    }
    if (is_open || IS_IN(before, grapheme_v)) {
        return IS_IN(after, grapheme_v) || IS_IN(after, grapheme_t);
    }
    return (is_hangul_syllable(before) || IS_IN(before, grapheme_t)) && IS_IN(after, grapheme_t);
}

/* GB9c */
static bool continues_conjunct(const uint32_t *symbols, size_t at) {
    if (!IS_IN(symbols[at], conjunct_consonant)) {
        return false;
    }
    bool is_linked = false;
    while (at > 1 &&
           (IS_IN(symbols[at - 1], conjunct_extend) || IS_IN(symbols[at - 1], conjunct_linker))) {
        at--;
        is_linked |= IS_IN(symbols[at], conjunct_linker);
    }
    return is_linked && IS_IN(symbols[at - 1], conjunct_consonant);
}

/* GB11 */
static bool continues_emoji(const uint32_t *symbols, size_t at) {
    if (!IS_IN(symbols[at], pictographs) || symbols[--at] != ZERO_WIDTH_JOINER) {
        return false;
    }
    while (at > 0 && IS_IN(symbols[at - 1], grapheme_extend)) {
        at--;
    }
    return at > 0 && IS_IN(symbols[at - 1], pictographs);
}

/* GB12 and GB13 */
static bool continues_flag(const uint32_t *symbols, size_t at) {
    size_t run = 0;
    while (run <= at && IS_IN(symbols[at - run], grapheme_regional_indicator)) {
        run++;
    }
    return run > 0 && run % 2 == 0;
}

bool oracle_begins_grapheme(const uint32_t *symbols, size_t at) {
    if (at == 0) {
        return true;
    }
    uint32_t before = symbols[at - 1], after = symbols[at];
    if (is_control(before) || is_control(after)) {
        return !(before == '\r' && after == '\n');
    }
    return !(continues_syllable(before, after) || IS_IN(after, grapheme_extend) ||
             after == ZERO_WIDTH_JOINER || IS_IN(after, grapheme_spacingmark) ||
             IS_IN(before, grapheme_prepend) || continues_conjunct(symbols, at) ||
             continues_emoji(symbols, at) || continues_flag(symbols, at));
}
