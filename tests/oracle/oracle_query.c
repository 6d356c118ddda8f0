#include "oracle_query.h"

#include "oracle_unicode.h"

#include <stdlib.h>
#include <string.h>

enum { FOLDED = NOCASE | NOACCENT | LOOSE, NO_SYMBOL = 0 };

static uint32_t symbol_at(struct value text, size_t offset) {
    return offset < text.size ? oracle_read_symbol(text, &offset) : NO_SYMBOL;
}

static size_t after_symbol(struct value text, size_t offset) {
    oracle_read_symbol(text, &offset);
    return offset;
}

static bool is_a_letter(uint32_t symbol) {
    enum category category = oracle_category(symbol);
    return category == CAPITAL || category == SMALL || category == CASELESS;
}

static bool is_among(uint32_t symbol, const char *list) {
    struct value members = view_string(list);
    for (size_t offset = 0; offset < members.size;) {
        if (oracle_read_symbol(members, &offset) == symbol) {
            return true;
        }
    }
    return false;
}

struct value oracle_fold_typed(struct value text) {
    struct value folded = {0}, joined = {0};
    for (size_t offset = 0; offset < text.size;) {
        uint32_t symbol = oracle_read_symbol(text, &offset);
        /* Stray bytes must not join into a character when what parts them is dropped. */
        append_string(&folded, symbol >= STRAY ? "\xff" : "");
        append_folded(&folded, symbol, FOLDED);
    }
    for (size_t i = 0; i < folded.size; i++) {
        if (folded.bytes[i] != ' ') {
            append_string(&joined, joined.size > 0 && folded.bytes[i - 1] == ' ' ? " " : "");
            append_byte(&joined, folded.bytes[i]);
        }
    }
    free_value(&folded);
    return joined;
}

static const char opening[] = "*([¿¡«»‹›「『《〈【〔（［";
static const char closing[] = "*,.;:!?)]、。，！？،؟«»‹›」』》〉】〕）］…：；．।॥۔؛։።";

static struct value trimmed(struct value word) {
    size_t from = word.size, to = 0;
    bool has_substance = false;
    for (size_t at = 0; at < word.size; at = after_symbol(word, at)) {
        uint32_t symbol = symbol_at(word, at);
        has_substance |= is_a_letter(symbol) || oracle_category(symbol) == NUMBER;
        from = from == word.size && !is_among(symbol, opening) ? at : from;
        to = is_among(symbol, closing) ? to : after_symbol(word, at);
    }
    return has_substance ? slice(word, from, to) : word;
}

static struct value rejoined(struct value term, const char *joint) {
    struct value result = {0};
    uint32_t previous = NO_SYMBOL;
    for (size_t at = 0, end; at < term.size; at = end) {
        uint32_t symbol = symbol_at(term, at);
        end = after_symbol(term, at);
        while (oracle_is_space(symbol) && oracle_is_space(symbol_at(term, end))) {
            end = after_symbol(term, end);
        }
        bool is_joint = (is_among(symbol, "-\u2010\u2011") || oracle_is_space(symbol)) &&
                        (is_a_letter(previous) || oracle_category(previous) == MARK) &&
                        is_a_letter(symbol_at(term, end));
        append(&result, is_joint ? view_string(joint) : slice(term, at, end));
        previous = symbol;
    }
    return result;
}

struct word {
    struct value text;
    bool is_phrase, is_closed, is_excluded, is_or, is_lone_sign;
};

/* Reads a word or a phrase, which may be empty, from a place that is not white space. */
static struct word read_word(struct value query, size_t *at) {
    static const char quotes[] = "\"“”„";
    struct word word = {0};
    bool has_minus = symbol_at(query, *at) == '-';
    uint32_t next = symbol_at(query, *at + has_minus);
    word.is_phrase = is_among(next, quotes);
    word.is_excluded = has_minus && (word.is_phrase || is_a_letter(next));
    size_t from = *at + word.is_excluded;
    *at = from = word.is_phrase ? after_symbol(query, from) : from;
    while (*at < query.size && !(word.is_phrase ? is_among(symbol_at(query, *at), quotes)
                                                : oracle_is_space(symbol_at(query, *at)))) {
        *at = after_symbol(query, *at);
    }
    word.text = slice(query, from, *at);
    word.is_closed = word.is_phrase && *at < query.size;
    *at = word.is_closed ? after_symbol(query, *at) : *at;
    size_t end = *at;
    while (word.is_closed && word.text.size > 0 && is_among(symbol_at(query, end), closing)) {
        end = after_symbol(query, end);
    }
    *at = end == query.size || oracle_is_space(symbol_at(query, end)) ? end : *at;
    if (!word.is_phrase && !word.is_excluded) {
        uint32_t first = symbol_at(word.text, 0);
        word.is_or = same_bytes(word.text, view_string("OR"));
        word.is_lone_sign = after_symbol(word.text, 0) == word.text.size && first != '*' &&
                            (is_among(first, "-\u2010\u2011\u2012\u2013\u2014\u2015") ||
                             is_among(first, opening) || is_among(first, closing));
    }
    word.text = word.is_phrase ? word.text : trimmed(word.text);
    return word;
}

/* All that fold to something, between two blank ones. */
static struct word *read_words(struct value query, size_t *count) {
    struct word *words = zeroed_array(query.size + 2, sizeof *words);
    *count = 0;
    for (size_t at = 0; at < query.size;) {
        if (oracle_is_space(symbol_at(query, at))) {
            at = after_symbol(query, at);
            continue;
        }
        struct word word = read_word(query, &at);
        struct value folded = oracle_fold_typed(word.text);
        if (folded.size > 0) {
            words[++*count] = word;
        }
        free_value(&folded);
    }
    return words;
}

static struct typed_term term_of(struct word word, bool follows_or) {
    struct typed_term term = {.is_excluded = word.is_excluded,
                              .is_alternative = follows_or && !word.is_excluded,
                              .options = ANY | FOLDED};
    term.options |= word.is_excluded || word.is_closed ? WORD : word.is_phrase ? WORDSTART : 0;
    add_value(&term.spellings, word.text);
    add_value(&term.spellings, rejoined(word.text, " "));
    add_value(&term.spellings, rejoined(word.text, "-"));
    if (!word.is_phrase) {
        add_value(&term.spellings, rejoined(word.text, ""));
    }
    return term;
}

static struct typed terms_of(const struct word *words, size_t count, bool skips_signs) {
    struct typed typed = {0};
    bool follows_or = false;
    for (size_t i = 1; i <= count && typed.count < MOST_TYPED_TERMS; i++) {
        if (words[i].is_or && !follows_or && typed.count > 0 &&
            !typed.terms[typed.count - 1].is_excluded) {
            follows_or = true;
        } else if (!(skips_signs && words[i].is_lone_sign && !words[i - 1].is_or &&
                     !words[i + 1].is_or)) {
            typed.terms[typed.count++] = term_of(words[i], follows_or);
            typed.exclusions += words[i].is_excluded;
            follows_or = false;
        }
    }
    return typed;
}

struct typed oracle_read_typed(struct value query) {
    query.is_blob = false;
    size_t count, start = 0;
    struct word *words = read_words(query, &count);
    struct typed typed = terms_of(words, count, true);
    if (typed.exclusions == typed.count) {
        free_typed(&typed);
        typed = terms_of(words, count, false);
    }
    free(words);
    while (oracle_is_space(symbol_at(query, start))) {
        start = after_symbol(query, start);
    }
    if (typed.exclusions > 0) {
        typed.whole.options = ANY | FOLDED;
        typed.whole.shuns_words = symbol_at(query, start) == '-';
        add_value(&typed.whole.spellings, slice(query, 0, query.size));
    }
    return typed;
}

void free_typed(struct typed *typed) {
    for (size_t i = 0; i < typed->count; i++) {
        free_values(&typed->terms[i].spellings);
    }
    free_values(&typed->whole.spellings);
}

/* The last symbol before `offset` that is no mark. */
static uint32_t base_before(struct value text, size_t offset) {
    uint32_t base = NO_SYMBOL;
    for (size_t at = 0; at < offset;) {
        uint32_t symbol = oracle_read_symbol(text, &at);
        base = oracle_category(symbol) == MARK ? base : symbol;
    }
    return base;
}

static struct occurrences matches_of(const struct typed_term *term, struct value text) {
    text.is_blob = false;
    struct occurrences matches =
        oracle_all_matches(&(struct search){text, term->spellings, term->options});
    size_t kept = 0;
    for (size_t i = 0; i < matches.count; i++) {
        uint32_t base = term->shuns_words ? base_before(text, matches.items[i].from) : NO_SYMBOL;
        if (!is_a_letter(base) && oracle_category(base) != NUMBER) {
            matches.items[kept++] = matches.items[i];
        }
    }
    matches.count = kept;
    return matches;
}

static bool occurs_in(const struct typed_term *term, struct values texts) {
    bool occurs = false;
    for (size_t i = 0; i < texts.count; i++) {
        struct occurrences matches = matches_of(term, texts.items[i]);
        occurs |= matches.count > 0;
        free(matches.items);
    }
    return occurs;
}

bool oracle_answers(const struct typed *typed, struct values texts) {
    bool answers = true, clause_holds = true, was_pasted = occurs_in(&typed->whole, texts);
    for (const struct typed_term *term = typed->terms; term < typed->terms + typed->count; term++) {
        bool occurs = occurs_in(term, texts);
        answers &= term->is_alternative || clause_holds;
        clause_holds = term->is_excluded ? was_pasted || !occurs
                                         : occurs || (term->is_alternative && clause_holds);
    }
    return answers && clause_holds;
}

static bool starts_word(struct value text, size_t offset) {
    uint32_t previous = NO_SYMBOL, base = base_before(text, offset), next = symbol_at(text, offset);
    for (size_t at = 0; at < offset;) {
        previous = oracle_read_symbol(text, &at);
    }
    return !oracle_is_word(previous, LOOSE) || !oracle_is_word(next, LOOSE) || previous == '_' ||
           next == '_' || (oracle_category(base) == SMALL && oracle_category(next) == CAPITAL) ||
           (is_a_letter(base) && oracle_category(next) == NUMBER) ||
           (oracle_category(base) == NUMBER && is_a_letter(next));
}

struct occurrences oracle_marked(const struct typed_term *term, struct value text) {
    struct occurrences matches = matches_of(term, text);
    size_t starts = 0;
    for (size_t i = 0; i < matches.count; i++) {
        if (starts_word(text, matches.items[i].from)) {
            matches.items[starts++] = matches.items[i];
        }
    }
    matches.count = term->is_excluded ? 0 : starts ? starts : matches.count;
    return matches;
}
