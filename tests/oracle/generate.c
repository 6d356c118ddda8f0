/*
 * Terms and texts are first written in letters, as a value with one alphabet index a byte, and then
 * spelled. A letter has several spellings, which fold alike under some of the options, and may be
 * followed by a gap: a run of characters that some of the options ignore.
 */
#include "generate.h"

#include "oracle_unicode.h"

#include <string.h>

/* A slash ends each letter, and a bar parts its spellings. */
static const char *const alphabets[] = {
    "a|A/b|B/",
    "a|A/b|B/ /",
    "A|a/C|c/G|g/T|t/",
    "e|E/t|T/a|A/o|O/i|I/n|N/s|S/k|K/h|H/q|Q/z|Z/ / /,/_/0/1/7/",
    /* What HTML and JSON escape, and the ASCII signs that differ only in the case bit. */
    "a|A/&/</>/\"/'/\\/\n/\t/\b/\f/\r/\x01/@/`/[/{/z|Z/\x7f/",
    "s|S|ſ/ss|ß|ẞ|Sſ/",
    "s|S|ſ|ś/ss|ß|ẞ|SS/k|K|\u212a/i|I|İ|ı|i\u0307/st|ﬆ|ﬅ/ /",
    "f|F/i|I/l|L|Ł|ł/ff|ﬀ/fi|ﬁ/ffi|ﬃ|Fﬁ|ﬀI/ffl|ﬄ/-/",
    "ⱥ|Ⱥ/ⱦ|Ⱦ/å|Å|\u212b|a\u030a/ɐ|Ɐ/ω|Ω|\u2126/𐐨|𐐀/ǆ|Ǆ|ǅ/ŉ|ʼn/n|N/ /",
    "σ|ς|Σ/ι|Ι|\u0345|\u1fbe/α|Α|ά/ᾳ|ᾼ|αι/\u0390|\u1fd3|ι\u0308\u0301/θ|ϑ|ϴ|Θ/ᾷ|ᾶι/ /",
    "e|é|É|e\u0301|ệ|e\u0323\u0302/o|ø|Ø|ǿ/d|đ|Đ/\u0301/\u0308|\u1dc0|\ufe20/ /≠|=\u0338/=/",
    "a|á|A/\u0301|\u0300/",
    "ש|\ufb2c|ש\u05c1/\u05b4/\u05be/ا|آ|أ/\u064e|\u0670/\u0958|क\u093c/क/\u093e/ /",
    "\uac00|\u1100\u1161/\uac01|\uac00\u11a8|\u1100\u1161\u11a8/\u1100/\u1161/\u11a8/한/ /",
    "и|И|й|Й/е|Е|ё|Ё/о|О|\u1c82/т|Т|\u1c84|\u1c85/р|Р/я|Я/ч|Ч/ /",
    "软/件/包/\uf900|\u8c48/が|か\u3099/か/\u30fc/ก/\ufe0f/😀/x|X/\u203f/²/\U0002f800|\u4e3d/",
    /* Latin-1, halves of characters, overlong forms, a surrogate, and past the last code point. */
    "a|A/é|É/\xc3/\xa9|\x89/\xe9|\xc9/ /",
    "\xc3/\xa9/",
    "k|\u212a/\xe2\x84/\xaa/\xe2/\xcc/\x81/\u0301/\xf0\x90\x90/\x80|\xa8/𐐀/ /",
    "a/\xc1\xa1/\xe0\x81\xa1/\xf0\x80\x81\xa1/\xed\xa0\x80/\xf4\x90\x80\x80/\xff/\xbf/\ufffd/",
};

/* Each is about something that LOOSE rewrites. */
static const char *const loose_alphabets[] = {
    "a|A|ａ/b|B|ᵇ/ |\t|\r\n|  |\u00a0|\u3000/",
    "e|E/t|T/a|A/o|O/i|I/n|N/s|S/k|K/q|Q/z|Z/ |\n|  | - / |\u2009/,|./'|’/-|\u2010/1|١/",
    " |\v|\f|\xc2\x85|\u1680|\u2000|\u2003|\u2028|\u2029|\u202f|\u205f/a/\x1c/\u180e/\x85/",
    "a|A/ |\n/\u00ad|\u2060|\u200d/\u200b|\ufeff|\u3164/\ufe0f|\u034f|\U000e0100/\u0301/❤/",
    "'|‘|’|‛|ʼ|′|´|\u1ffd|›|＇/\"|“|”|„|«|＂/''|″/-|\u2011|–|—|−|﹘/n|N/'n|ŉ/ /¨/",
    "a|A/.|．|․/..|‥/...|…/,|，/_|＿/#/+|⁺/(a)|⒜|🄐/!?|⁉/¿|。/ |\u00a0/",
    "f|F|ｆ/i|I|ⅰ|𝐢/fi|ﬁ/ffi|ﬃ/ii|Ⅱ/a|ª/e|ℯ/ae|æ|Æ|ǽ/oe|œ|Œ/tm|™/s|ſ/ss|ß/ /",
    "1|１|¹|①|١|۱|१|𝟙/2|²|٢/12|⑫/1⁄2|½|1∕2/⁄|／/1.|⒈/0|٠/ /m2|㎡/m/",
    "か|カ|ｶ|㋕/が|ガ|ｶﾞ|か\u3099/\u3099|ﾞ/゛/は|ハ/ぱ|ﾊﾟ/ー|ｰ/ゞ|ヾ/ヷ|わ\u3099/㌔|キロ/㌀/、|､/",
    "가|\u1100\u1161|ㄱㅏ|㉮/각|가\u11a8|\u1100\u1161\u11a8/\u1100|ㄱ/\u1161|ㅏ/\u11a8/\u1160/㈎/",
    "ي|ى|ی|ﻲ/ك|ک|ﻛ/ا|ٱ|ﺎ/أ|ا\u0654/ل|لـ/لا|ﻻ/ة|ه/\u064e|ﹷ/\u0610|\u06e1/\u06de/ﷲ/ﷺ/،/ |\u200c/",
    "e|E/é|É|e\u0301|e\u0341/ệ|e\u0323\u0302|e\u0302\u0323/\u0301/\u0305/≠|=\u0338/=/,/ /",
    "α|Α|𝛂/ι|Ι|\u1fbe/ᾳ|α\u0345|ᾼ/\u0345/ά|\u1f71/μ|µ/;|\u037e/\u1fed|¨\u0300/ͺ/ /",
    "и|И/й|Й|и\u0306/е|ё|Ё/о|О/т|Т/№|No/«|\"/—|-/ |\u00a0|\n/",
    "क/\u0958|क\u093c/\u093c/\u0bc6/\u0bbe/\u0bca|\u0bc6\u0bbe/\u0e33|\u0e4d\u0e32/\u0f73/।/ /",
    /* Neighbours that join, and others much like them that do not. */
    "ব/\u09c7/\u09be/\u09cb|\u09c7\u09be/\u09d7/ড/\u09bc/\u09dc/न/ज/\u093c/\u0929/\u200d/",
    "다|ㄷㅏ|\u1103\u1161/ㅠ|ￗ|\u1172/ㅋ|ﾻ|\u110f|㉪/ㄳ|\u11aa/닧/\u1113/\u1176/\u11a7/\u11c3/",
    "i|I|ı|ⅰ/j|J|ǰ/x|X/\u0307/\u030c/\u0308|\u0344/\u0301/æ|ae/⒜|(a)/\xe9/𑂙/\U000110ba/",
    "a|ａ/ |\u00a0/\xc2/\xad|\xa0/\u00ad/\xe2\x80/\x99|\x8d/’|'/\xef\xb8/\xcc/",
    /* Fewer bytes than their folds have characters. */
    "1⁄2|½/3⁄4|¾/1/2/⁄/viii|ⅷ/i/kcal|㎉/(10)|⑽/ι\u0308\u0301|ΐ/rad∕s2|㎯/ /",
    /* What parts the terms of a query, and what joins into grapheme clusters. */
    "a/b/ |\u3000|\n/\"|“|”|„/‟|«/\\/\xe2\x80/",
    "🇪/🇸/a/ /",
    "🇪/🇸/a/ /\u200d/👩/🏽|\ufe0f/\r/\n/\u0600/क/\u094d/\u093e/\u0301/",
};

static const char *const gap_characters[] = {
    "\u00ad", "\u00ad", "\u200b", "\u200d", "\ufe0f", "\U000e0100", "\u0640", "\u06e1",
    "\u0301", ",",      ".",      "-",      "_",      "’",          "。",     "…"};

enum { MOST_LETTERS = 256 };

struct speller {
    struct values letters[MOST_LETTERS]; /* the spellings of each */
    size_t letter_count;
    size_t variant_odds;
    const char *gap_characters[3];
    size_t gap_odds, longest_gap;
    size_t gap_budget; /* how many more characters the gaps may have in all */
};

static void add_listed_letters(struct speller *speller, const char *list) {
    while (*list) {
        size_t size = strcspn(list, "|/");
        add_value(&speller->letters[speller->letter_count], view(list, size, false));
        speller->letter_count += list[size] == '/';
        list += size + 1;
    }
}

static void add_raw_bytes(struct speller *speller) {
    for (unsigned byte = 0; byte < MOST_LETTERS; byte++) {
        struct value spelling = {0};
        append_byte(&spelling, byte);
        add_value(&speller->letters[speller->letter_count++], spelling);
    }
}

static void add_random_characters(struct speller *speller) {
    static const size_t limits[] = {0x80, 0x600, 0x2200, 0x10000, 0x20000, STRAY};
    while (speller->letter_count < 12) {
        uint32_t symbol = (uint32_t)random_below(limits[random_below(COUNT_OF(limits))]);
        for (size_t mode = 0; mode < FOLD_MODE_COUNT; mode++) {
            struct value spelling = {0};
            append_folded(&spelling, symbol, fold_modes[mode]);
            add_value(&speller->letters[speller->letter_count], spelling);
        }
        speller->letter_count++;
    }
}

static void choose_alphabet(struct speller *speller, size_t raw_letters, bool is_loose) {
    if (raw_letters > 0 || one_in(10)) {
        add_raw_bytes(speller);
    } else if (one_in(10)) {
        add_random_characters(speller);
    } else if (is_loose ? !one_in(4) : one_in(6)) {
        size_t choices = one_in(4) ? 2 : COUNT_OF(loose_alphabets);
        add_listed_letters(speller, loose_alphabets[random_below(choices)]);
    } else {
        add_listed_letters(speller, alphabets[random_below(one_in(3) ? 4 : COUNT_OF(alphabets))]);
    }
    size_t kept = raw_letters;
    if (kept == 0) {
        kept = one_in(2) ? speller->letter_count : 2 + random_size(speller->letter_count - 2);
    }
    while (speller->letter_count > kept) {
        struct values *dropped = &speller->letters[random_below(speller->letter_count)];
        free_values(dropped);
        *dropped = speller->letters[--speller->letter_count];
    }
}

static void choose_gaps(struct speller *speller, const struct shape *shape, bool is_loose) {
    for (size_t i = 0; i < COUNT_OF(speller->gap_characters); i++) {
        speller->gap_characters[i] = i > 0 && one_in(2)
                                         ? speller->gap_characters[0]
                                         : gap_characters[random_below(COUNT_OF(gap_characters))];
    }
    if (shape->longest_gap > 0) {
        speller->gap_odds = 2 + random_size(20);
        speller->longest_gap = shape->longest_gap;
    } else if (one_in(is_loose ? 2 : 20)) {
        speller->gap_odds = 2 + random_size(200);
        speller->longest_gap = 1 + random_size(shape->longest_text / 4);
    }
}

static struct value choose_spelling(const struct speller *speller, const struct values *spellings) {
    if (spellings->count == 0) {
        fail(NULL, "a letter has no spelling");
    }
    return spellings->items[one_in(speller->variant_odds) ? random_below(spellings->count) : 0];
}

/* After a space, a gap may have more white space in it, or nothing else. */
static void add_gap(struct speller *speller, const struct values *spellings, struct value *to) {
    size_t most =
        speller->longest_gap < speller->gap_budget ? speller->longest_gap : speller->gap_budget;
    size_t length = one_in(8) ? random_between(0, most) : random_size(most);
    size_t spaces_in_two = same_bytes(spellings->items[0], view_string(" ")) ? random_below(3) : 0;
    speller->gap_budget -= length;
    while (length-- > 0) {
        if (random_below(2) < spaces_in_two) {
            append(to, choose_spelling(speller, spellings));
        } else {
            append_string(to,
                          speller->gap_characters[random_below(COUNT_OF(speller->gap_characters))]);
        }
    }
}

static void spell(struct speller *speller, struct value letters, struct value *to) {
    for (size_t i = 0; i < letters.size; i++) {
        const struct values *spellings = &speller->letters[letters.bytes[i]];
        append(to, choose_spelling(speller, spellings));
        if (speller->gap_odds > 0 && one_in(speller->gap_odds)) {
            add_gap(speller, spellings, to);
        }
    }
}

static void add_random_letters(const struct speller *speller, struct value *to, size_t count) {
    while (count-- > 0) {
        append_byte(to, (unsigned)random_below(speller->letter_count));
    }
}

static void add_periodic(struct value *to, struct value unit, size_t count) {
    for (size_t i = 0; i < count && unit.size > 0; i++) {
        append_byte(to, unit.bytes[i % unit.size]);
    }
}

static void add_flaw(const struct speller *speller, struct value letters) {
    if (letters.size > 0) {
        size_t from_edge = random_size(letters.size - 1);
        size_t at = one_in(3) ? from_edge : letters.size - 1 - from_edge;
        letters.bytes[at] = (unsigned char)random_below(speller->letter_count);
    }
}

/* Either random letters, or each stretch followed by a prefix of itself: borders within borders. */
static struct value new_term(const struct speller *speller, size_t length) {
    struct value term = {0};
    if (length == 0 || one_in(2)) {
        add_random_letters(speller, &term, length);
        return term;
    }
    add_random_letters(speller, &term, 1 + random_size((length - 1) / 2));
    size_t period = term.size, nesting_odds = one_in(3) ? 2 : 100000;
    for (size_t copied = 0; copied < term.size && term.size < length; copied++) {
        if (copied >= period && one_in(nesting_odds)) {
            period = term.size;
            copied = 0;
        }
        append_byte(&term, term.bytes[copied]);
    }
    if (one_in(2)) {
        add_flaw(speller, term);
    }
    return term;
}

/* A prefix, suffix, middle, extension or repeat of another term; spelling makes it a variant. */
static struct value related_term(const struct speller *speller, struct value other,
                                 size_t shortest) {
    struct value term = {0};
    size_t spare = other.size > shortest ? other.size - shortest : 0;
    size_t from = one_in(2) ? random_between(0, spare) : 0;
    size_t to = other.size - (one_in(2) ? random_between(0, spare - from) : 0);
    add_random_letters(speller, &term, one_in(6));
    append(&term, slice(other, from, to));
    add_random_letters(speller, &term, one_in(3) ? random_size(4) : 0);
    return term;
}

static struct values random_terms(const struct speller *speller, const struct shape *shape) {
    size_t count = shape->most_terms
                       ? shape->fewest_terms + random_size(shape->most_terms - shape->fewest_terms)
                       : 1;
    /* Long enough that only a few terms of a large set match at any one place. */
    size_t shortest = 1 + (one_in(2) ? random_size(shape->longest_term / 3) : 0);
    for (size_t ways = speller->letter_count; ways <= count / 8; ways *= speller->letter_count) {
        shortest++;
    }
    size_t spread = shape->longest_term > shortest ? shape->longest_term - shortest : 0;
    struct values terms = {0};
    while (terms.count < count) {
        if (terms.count > 0 && one_in(2)) {
            struct value other = terms.items[random_below(terms.count)];
            add_value(&terms, related_term(speller, other, other.size ? shortest : 0));
        } else {
            bool is_empty = terms.count < 8 && one_in(100);
            add_value(&terms, new_term(speller, is_empty ? 0 : shortest + random_size(spread)));
        }
    }
    return terms;
}

enum piece { NOISE, TERM, NEAR_MISS, PREFIX_REPEATED, LETTER_REPEATED, FILLER, PIECE_KINDS };

static void add_piece(struct speller *speller, enum piece kind, struct value term, size_t length,
                      struct value *text) {
    static const char *const fillers[] = {".", "y", "ж", "文", "Lorem ipsum "};
    struct value letters = {0};
    if (kind == FILLER) {
        struct value filler = view_string(fillers[random_below(COUNT_OF(fillers))]);
        append_repeated(text, filler, length / filler.size);
    } else if (kind == NOISE || term.size == 0) {
        add_random_letters(speller, &letters, 1 + length);
    } else if (kind == PREFIX_REPEATED) {
        add_periodic(&letters, slice(term, 0, 1 + random_size(term.size - 1)), length + term.size);
    } else if (kind == LETTER_REPEATED) {
        unsigned char letter = (unsigned char)random_below(speller->letter_count);
        add_periodic(&letters, view(&letter, 1, false), length);
    } else {
        append(&letters, term);
        if (kind == NEAR_MISS) {
            add_flaw(speller, letters);
        }
    }
    spell(speller, letters, text);
    free_value(&letters);
}

/* Each text leaves out some kinds of piece, so that some are dense with matches and some sparse. */
static struct value random_text(struct speller *speller, struct values terms, size_t size) {
    struct value text = {0};
    size_t kinds = random_below(1U << PIECE_KINDS) | (one_in(8) ? 1U << NOISE : 1U << TERM);
    size_t longest_piece = 1 + random_size(size / 2);
    while (text.size < size) {
        enum piece kind = (enum piece)random_below(PIECE_KINDS);
        struct value term = terms.count ? terms.items[random_below(terms.count)] : view_string("");
        if (kinds >> kind & 1) {
            add_piece(speller, kind, term, random_size(longest_piece), &text);
        }
        if (one_in(50)) {
            add_piece(speller, FILLER, term, 1, &text);
        }
    }
    text.size = one_in(8) ? size : text.size;
    return text;
}

enum { MOST_TERMS_PLANTED = 3000 };

/* Adds every term, or all but one: by chance alone a text would seldom satisfy ALL. */
static void plant_terms(struct speller *speller, struct values terms, struct value *text) {
    size_t left_out = random_below(3 * terms.count);
    for (size_t i = 0; i < terms.count; i++) {
        if (i != left_out) {
            append_string(text, " ");
            spell(speller, terms.items[i], text);
        }
    }
}

static unsigned random_options(const struct shape *shape) {
    static const unsigned edges[] = {
        0, 0, 0, 0, WORD, WORD, WORDSTART, WORDSTART, WORD | WORDSTART};
    static const unsigned loosenings[] = {LOOSE, LOOSE, LOOSE, NOPUNCT, NOPUNCT, LOOSE | NOPUNCT};
    unsigned reading = shape->reading == EITHER ? (unsigned)random_below(EITHER) : shape->reading;
    unsigned options = reading == LOOSELY ? loosenings[random_below(COUNT_OF(loosenings))] : 0;
    if (reading != EXACT) {
        do {
            options |= fold_modes[random_below(FIRST_LOOSE_MODE)];
            options |= edges[random_below(COUNT_OF(edges))];
        } while (options == 0);
    }
    options |= one_in(3) ? NOOVERLAP : 0;
    if (shape->most_terms > 0) {
        options |= shape->most_terms <= MOST_TERMS_PLANTED && one_in(4) ? ALL : ANY;
    }
    return options;
}

struct search random_search(const struct shape *shape) {
    static const size_t variant_odds[] = {1, 1, 4, 50, 100000};
    struct search search = {.options = random_options(shape)};
    struct speller speller = {.variant_odds = variant_odds[random_below(COUNT_OF(variant_odds))]};
    if (!(search.options & (NOCASE | NOACCENT | LOOSE_OPTIONS))) {
        speller.variant_odds *= 20;
    }
    choose_alphabet(&speller, shape->raw_letters, search.options & LOOSE_OPTIONS);
    choose_gaps(&speller, shape, search.options & LOOSE_OPTIONS);
    struct values terms = random_terms(&speller, shape);
    size_t size = shape->shortest_text + random_size(shape->longest_text - shape->shortest_text);
    speller.gap_budget = size;
    search.text = random_text(&speller, terms, size);
    if (search.options & ALL && !one_in(3)) {
        plant_terms(&speller, terms, &search.text);
    }
    speller.gap_budget = one_in(2) ? random_size(shape->longest_term) : 0;
    search.text.is_blob = one_in(3);
    size_t blob_percent = 50 * (one_in(2) ? random_below(3) : 0);
    for (size_t i = 0; i < terms.count; i++) {
        struct value term = {.is_blob = random_below(100) < blob_percent};
        spell(&speller, terms.items[i], &term);
        add_value(&search.terms, term);
    }
    free_values(&terms);
    for (size_t i = 0; i < speller.letter_count; i++) {
        free_values(&speller.letters[i]);
    }
    return search;
}

struct values random_chunks(struct value text) {
    struct values chunks = {0};
    size_t longest = 1 + text.size / 2000 + random_size(text.size), from = 0;
    do {
        size_t size = one_in(2) ? longest : random_size(longest);
        size_t to = size < text.size - from ? from + size : text.size;
        add_value(&chunks, slice(text, from, to));
        from = to;
    } while (from < text.size || one_in(8));
    return chunks;
}

enum { MOST_CUTS = 10 };

size_t count_splits(struct value text) {
    return (size_t)1 << (text.size > MOST_CUTS ? MOST_CUTS : text.size - (text.size > 0));
}

struct values nth_split(struct value text, size_t n) {
    struct values chunks = {0};
    size_t from = 0;
    for (size_t to = 1; n > 0; to++, n >>= 1) {
        if (n & 1) {
            add_value(&chunks, slice(text, from, to));
            from = to;
        }
    }
    add_value(&chunks, slice(text, from, text.size));
    return chunks;
}
