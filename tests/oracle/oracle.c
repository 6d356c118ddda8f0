#include "oracle.h"

#include "oracle_unicode.h"

#include <stdlib.h>
#include <string.h>

/* Whether SQL's positions count this byte, which is also where a match may start. */
static bool is_counted(struct value text, size_t offset) {
    return text.is_blob || offset == 0 || text.bytes[offset] >> 6 != 2;
}

static void add_occurrence(struct occurrences *list, struct occurrence item) {
    list->items = grown_array(list->items, &list->capacity, list->count + 1, sizeof item);
    list->items[list->count++] = item;
}

/* Matching ------------------------------------------------------------------------------------ */

/* A character under the Unicode options, and otherwise a byte. */
struct unit {
    uint32_t symbol;
    size_t offset, folded_offset;
};

/* units[count] marks the end. */
struct folded_text {
    struct unit *units;
    size_t count;
    uint32_t *symbols;
    size_t symbol_count;
};

static struct folded_text fold_whole(struct value text, unsigned options) {
    struct folded_text folded = {.units = zeroed_array(text.size + 1, sizeof(struct unit))};
    size_t capacity = 0;
    for (size_t offset = 0; offset < text.size;) {
        struct unit *unit = &folded.units[folded.count++];
        unit->offset = offset;
        unit->folded_offset = folded.symbol_count;
        unit->symbol =
            options & UNICODE_OPTIONS ? oracle_read_symbol(text, &offset) : text.bytes[offset++];
        struct folding folding = oracle_fold(unit->symbol, options);
        folded.symbols = grown_array(folded.symbols, &capacity, folded.symbol_count + folding.count,
                                     sizeof(uint32_t));
        for (size_t i = 0; i < folding.count; i++) {
            bool repeats_space = options & LOOSE_OPTIONS && folding.symbols[i] == ' ' &&
                                 folded.symbol_count > 0 &&
                                 folded.symbols[folded.symbol_count - 1] == ' ';
            if (!repeats_space) {
                folded.symbols[folded.symbol_count++] = folding.symbols[i];
            }
        }
    }
    folded.units[folded.count] = (struct unit){0, text.size, folded.symbol_count};
    return folded;
}

static bool splits_word(const struct folded_text *text, size_t unit, unsigned options) {
    return unit > 0 && unit < text->count &&
           oracle_is_word(text->units[unit - 1].symbol, options) &&
           oracle_is_word(text->units[unit].symbol, options);
}

static bool folds_to_nothing(const struct folded_text *text, size_t unit, unsigned options) {
    return unit < text->count && oracle_fold(text->units[unit].symbol, options).count == 0;
}

static size_t take_in_marks(const struct folded_text *text, size_t end, unsigned options) {
    while (folds_to_nothing(text, end, options) &&
           oracle_is_nonspacing_mark(text->units[end].symbol)) {
        end++;
    }
    return end;
}

/* Whether the nearest characters on either side that are not dropped join. */
static bool splits_composed(const struct folded_text *text, size_t end, unsigned options) {
    size_t before = end - 1, after = end;
    while (folds_to_nothing(text, before, options)) {
        before--;
    }
    while (folds_to_nothing(text, after, options)) {
        after++;
    }
    return after < text->count &&
           oracle_joins(text->units[before].symbol, text->units[after].symbol);
}

static bool has_fit_edges(const struct folded_text *text, size_t first, size_t end,
                          unsigned options) {
    return !(options & (WORD | WORDSTART) && splits_word(text, first, options)) &&
           !(options & WORD && splits_word(text, end, options)) &&
           !(options & LOOSE_OPTIONS && splits_composed(text, end, options));
}

/* A folded text with the look-ups that let thousands of terms be tried one by one. */
struct haystack {
    struct folded_text folded;
    /*
     * By folded offset: 1 + the first and the last unit there, or 0 inside a unit's folding. They
     * differ by the units that add nothing: a match starts on the last, or ends before the first.
     */
    size_t *first_unit_at, *last_unit_at;
    /* Chains of 1 + the folded offsets whose symbols are equal modulo the number of symbols. */
    size_t *first_alike, *next_alike;
};

static struct haystack index_text(const struct search *search) {
    struct folded_text folded = fold_whole(search->text, search->options);
    size_t size = folded.symbol_count;
    struct haystack haystack = {
        folded, zeroed_array(size + 1, sizeof(size_t)), zeroed_array(size + 1, sizeof(size_t)),
        zeroed_array(size, sizeof(size_t)), zeroed_array(size, sizeof(size_t))};
    for (size_t unit = 0; unit <= folded.count; unit++) {
        size_t at = folded.units[unit].folded_offset;
        haystack.first_unit_at[at] =
            haystack.first_unit_at[at] ? haystack.first_unit_at[at] : unit + 1;
        haystack.last_unit_at[at] = unit + 1;
    }
    for (size_t at = size; at-- > 0;) {
        size_t *chain = &haystack.first_alike[folded.symbols[at] % size];
        haystack.next_alike[at] = *chain;
        *chain = at + 1;
    }
    return haystack;
}

/* Returns whether the term is missing: it folds to something, and has no match. */
static bool search_term(const struct search *search, const struct haystack *haystack,
                        const struct value *term, struct occurrences *found) {
    const struct folded_text *text = &haystack->folded;
    struct folded_text folded_term = fold_whole(*term, search->options);
    const uint32_t *needle = folded_term.symbols;
    size_t size = folded_term.symbol_count, found_before = found->count;
    if (search->options & LOOSE_OPTIONS) {
        size -= size > 0 && needle[size - 1] == ' ';
        if (size > 0 && needle[0] == ' ') {
            needle++;
            size--;
        }
    }
    bool fits = size > 0 && size <= text->symbol_count;
    size_t link = fits ? haystack->first_alike[needle[0] % text->symbol_count] : 0;
    for (; link != 0 && link - 1 + size <= text->symbol_count;
         link = haystack->next_alike[link - 1]) {
        size_t at = link - 1;
        if (memcmp(text->symbols + at, needle, size * sizeof(uint32_t)) != 0 ||
            !haystack->last_unit_at[at] || !haystack->first_unit_at[at + size]) {
            continue;
        }
        size_t first = haystack->last_unit_at[at] - 1;
        size_t end = take_in_marks(text, haystack->first_unit_at[at + size] - 1, search->options);
        struct occurrence match = {text->units[first].offset, text->units[end].offset, 0, 0, term};
        if (is_counted(search->text, match.from) &&
            has_fit_edges(text, first, end, search->options)) {
            add_occurrence(found, match);
        }
    }
    free(folded_term.units);
    free(folded_term.symbols);
    return size > 0 && found->count == found_before;
}

static int compare_sizes(size_t a, size_t b) {
    return a < b ? -1 : a > b;
}

static int compare_terms(const struct value *a, const struct value *b) {
    int order = memcmp(a->bytes, b->bytes, a->size < b->size ? a->size : b->size);
    return order ? order : compare_sizes(a->size, b->size);
}

/* Row order. Of terms with the same bytes, the one given first comes first. */
static int compare_rows(const void *left, const void *right) {
    const struct occurrence *a = left, *b = right;
    int order = a->from != b->from ? compare_sizes(a->from, b->from) : compare_sizes(b->to, a->to);
    order = order ? order : compare_terms(a->term, b->term);
    return order ? order : (a->term > b->term) - (a->term < b->term);
}

struct occurrences oracle_all_matches(const struct search *search) {
    struct haystack haystack = index_text(search);
    struct occurrences found = {0}, rows = {0};
    for (size_t i = 0; i < search->terms.count; i++) {
        bool is_missing = search_term(search, &haystack, &search->terms.items[i], &found);
        if (is_missing && search->options & ALL) {
            found.count = 0;
            break;
        }
    }
    if (found.count > 0 && search->terms.count > 1) {
        qsort(found.items, found.count, sizeof *found.items, compare_rows);
    }
    size_t *counted_before = zeroed_array(search->text.size + 1, sizeof(size_t));
    for (size_t offset = 0; offset < search->text.size; offset++) {
        counted_before[offset + 1] = counted_before[offset] + is_counted(search->text, offset);
    }
    for (size_t i = 0; i < found.count; i++) {
        struct occurrence match = found.items[i];
        if (i == 0 || match.from != found.items[i - 1].from ||
            !same_bytes(*match.term, *found.items[i - 1].term)) {
            match.pos = counted_before[match.from] + 1;
            match.len = counted_before[match.to] - counted_before[match.from];
            add_occurrence(&rows, match);
        }
    }
    void *scratch[] = {haystack.folded.units, haystack.folded.symbols, haystack.first_unit_at,
                       haystack.last_unit_at, haystack.first_alike,    haystack.next_alike,
                       found.items,           counted_before};
    for (size_t i = 0; i < COUNT_OF(scratch); i++) {
        free(scratch[i]);
    }
    return rows;
}

struct occurrences oracle_select(struct occurrences all, unsigned options, int64_t start) {
    struct occurrences selected = {0};
    size_t free_from = 0;
    for (size_t i = 0; i < all.count; i++) {
        if ((int64_t)all.items[i].pos >= start && all.items[i].from >= free_from) {
            add_occurrence(&selected, all.items[i]);
            free_from = options & NOOVERLAP ? all.items[i].to : 0;
        }
    }
    return selected;
}

/* Results ------------------------------------------------------------------------------------- */

size_t oracle_find(struct occurrences all, unsigned options, int64_t start, int64_t n) {
    struct occurrences rest = oracle_select(all, options, start);
    int64_t index = n > 0 ? n - 1 : (int64_t)rest.count + n;
    size_t pos = start > 0 && index >= 0 && index < (int64_t)rest.count ? rest.items[index].pos : 0;
    free(rest.items);
    return pos;
}

static struct occurrences merge_into_spans(struct occurrences matches) {
    struct occurrences spans = {0};
    for (size_t i = 0; i < matches.count; i++) {
        struct occurrence *last = spans.count ? &spans.items[spans.count - 1] : NULL;
        if (!last || matches.items[i].from >= last->to) {
            add_occurrence(&spans, matches.items[i]);
        } else if (matches.items[i].to > last->to) {
            last->to = matches.items[i].to;
        }
    }
    return spans;
}

static void append_escaped(struct value *to, unsigned char byte, bool html) {
    static const char *const entities[256] = {
        ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;"};
    if (html && entities[byte]) {
        append_string(to, entities[byte]);
    } else {
        append_byte(to, byte);
    }
}

/* No span starts before the window does. */
static struct value mark_window(struct value text, struct occurrences spans, struct marks marks,
                                size_t from, size_t to) {
    struct value marked = {.is_blob = text.is_blob};
    append_repeated(&marked, marks.ellipsis, from > 0);
    size_t next = 0;
    for (size_t offset = from; offset < to; offset++) {
        bool inside = next < spans.count && offset >= spans.items[next].from;
        if (inside && offset == spans.items[next].from) {
            append(&marked, marks.open);
        }
        append_escaped(&marked, text.bytes[offset], marks.html);
        if (inside && (offset + 1 == spans.items[next].to || offset + 1 == to)) {
            append(&marked, marks.close);
            next++;
        }
    }
    append_repeated(&marked, marks.ellipsis, to < text.size);
    free(spans.items);
    return marked;
}

struct value oracle_highlight(struct value text, struct occurrences matches, struct marks marks) {
    return mark_window(text, merge_into_spans(matches), marks, 0, text.size);
}

typedef bool edge_test(const uint32_t *symbols, size_t at);

static bool ends_white_space(const uint32_t *symbols, size_t at) {
    return at > 0 && oracle_is_space(symbols[at - 1]) && !oracle_is_space(symbols[at]);
}

static bool begins_white_space(const uint32_t *symbols, size_t at) {
    return at > 0 && !oracle_is_space(symbols[at - 1]) && oracle_is_space(symbols[at]);
}

/* Of the edges that pass the test from the cut to the span, the nearest to the cut, if any. */
static size_t move_cut(struct value text, size_t cut, size_t span, edge_test *test,
                       size_t if_none) {
    size_t low = cut < span ? cut : span, high = cut < span ? span : cut, found = SIZE_MAX;
    uint32_t *symbols = zeroed_array(high + 1, sizeof *symbols);
    for (size_t at = 0, offset = 0; offset <= high && offset < text.size; at++) {
        size_t edge = offset;
        symbols[at] = oracle_read_symbol(text, &offset);
        if (edge >= low && (cut > span || found == SIZE_MAX) && test(symbols, at)) {
            found = edge;
        }
    }
    free(symbols);
    return found == SIZE_MAX ? if_none : found;
}

static size_t settle_cut(struct value text, size_t cut, size_t span, bool tidy) {
    if (cut == 0 || cut == text.size) {
        return cut;
    }
    if (tidy) {
        cut = move_cut(text, cut, span, cut < span ? ends_white_space : begins_white_space, cut);
    }
    return tidy || !text.is_blob ? move_cut(text, cut, span, oracle_begins_grapheme, span) : cut;
}

struct value oracle_snippet(struct value text, struct occurrences matches, struct marks marks,
                            size_t context) {
    struct occurrences spans = merge_into_spans(matches);
    if (spans.count == 0) {
        fail(NULL, "the oracle was asked for a snippet of no match");
    }
    size_t from = spans.items[0].from, to = spans.items[0].to;
    for (size_t taken = 0; taken < context && from > 0;) {
        taken += is_counted(text, --from);
    }
    for (size_t begun = 0; context > 0 && to < text.size; to++) {
        begun += is_counted(text, to);
        if (begun > context) {
            break;
        }
    }
    from = settle_cut(text, from, spans.items[0].from, marks.tidy);
    to = settle_cut(text, to, spans.items[0].to, marks.tidy);
    return mark_window(text, spans, marks, from, to);
}

/* With the terms, each has its own replacement; without, there is one. Frees the matches. */
static struct value substitute(struct value text, struct occurrences matches,
                               const struct value *replacements, const struct value *terms) {
    struct value replaced = {.is_blob = text.is_blob};
    size_t copied = 0;
    for (size_t i = 0; i < matches.count; i++) {
        append(&replaced, slice(text, copied, matches.items[i].from));
        append(&replaced, replacements[terms ? matches.items[i].term - terms : 0]);
        copied = matches.items[i].to;
    }
    append(&replaced, slice(text, copied, text.size));
    free(matches.items);
    return replaced;
}

struct value oracle_replace(struct value text, struct occurrences all, struct value replacement) {
    return substitute(text, oracle_select(all, NOOVERLAP, 1), &replacement, NULL);
}

struct occurrences oracle_parts(struct value text, struct occurrences all) {
    struct occurrences separators = oracle_select(all, NOOVERLAP, 1);
    size_t count = separators.count + 1;
    struct occurrences parts = {zeroed_array(count, sizeof *parts.items), count, count};
    for (size_t i = 0; i < separators.count; i++) {
        parts.items[i].to = separators.items[i].from;
        parts.items[i + 1].from = separators.items[i].to;
    }
    parts.items[count - 1].to = text.size;
    free(separators.items);
    return parts;
}

bool oracle_stretch(struct occurrences parts, int64_t first, int64_t last,
                    struct occurrence *stretch) {
    int64_t count = (int64_t)parts.count;
    bool is_found = false;
    for (int64_t number = 1; number <= count; number++) {
        int64_t from_end = number - count - 1;
        if ((first > 0 ? number : from_end) >= first && (last > 0 ? number : from_end) <= last) {
            stretch->from = is_found ? stretch->from : parts.items[number - 1].from;
            stretch->to = parts.items[number - 1].to;
            is_found = true;
        }
    }
    return is_found;
}

struct value oracle_redact(struct value text, struct occurrences matches,
                           struct value replacement) {
    return substitute(text, merge_into_spans(matches), &replacement, NULL);
}

struct value oracle_replace_each(const struct search *search, struct occurrences all,
                                 struct values replacements) {
    return substitute(search->text, oracle_select(all, NOOVERLAP, 1), replacements.items,
                      search->terms.items);
}

static bool is_quote(uint32_t symbol) {
    return symbol == '"' || symbol == 0x201c || symbol == 0x201d || symbol == 0x201e;
}

struct values oracle_terms(struct value query) {
    struct values terms = {0};
    for (size_t offset = 0; offset < query.size;) {
        size_t from = offset;
        uint32_t first = oracle_read_symbol(query, &offset);
        if (oracle_is_space(first)) {
            continue;
        }
        from = is_quote(first) ? offset : from;
        bool (*ends_term)(uint32_t) = is_quote(first) ? is_quote : oracle_is_space;
        size_t to = offset;
        while (offset < query.size && !ends_term(oracle_read_symbol(query, &offset))) {
            to = offset;
        }
        if (from < to) {
            add_value(&terms, slice(query, from, to));
        }
    }
    return terms;
}

/* Whether these bytes are one stray, or a well-formed character, or the beginning of one. */
static bool begins_character(struct value bytes) {
    unsigned char padded[4] = {0x80, 0x80, 0x80, 0x80};
    memcpy(padded, bytes.bytes, bytes.size);
    size_t size = 0;
    oracle_read_symbol(view(padded, sizeof padded, true), &size);
    return size >= bytes.size;
}

size_t *oracle_utf16_offsets(struct value text) {
    size_t *units_before = zeroed_array(text.size + 1, sizeof(size_t));
    for (size_t from = 0, to = 1; to <= text.size; to++) {
        if (to - from > 4 || !begins_character(slice(text, from, to))) {
            from = to - 1;
        }
        units_before[to] = units_before[to - 1] + (to - from == 1 || to - from == 4);
    }
    return units_before;
}

struct value oracle_positions(struct occurrences matches) {
    struct value json = {0};
    append_byte(&json, '[');
    for (size_t i = 0; i < matches.count; i++) {
        append_string(&json, i > 0 ? "," : "");
        append_number(&json, matches.items[i].pos);
    }
    append_byte(&json, ']');
    return json;
}

struct value oracle_pi(struct value pattern) {
    size_t *starts = zeroed_array(pattern.size + 1, sizeof(size_t));
    size_t length = 0;
    for (size_t offset = 0; offset < pattern.size; offset++) {
        if (is_counted(pattern, offset)) {
            starts[length++] = offset;
        }
    }
    starts[length] = pattern.size;
    struct value json = {0};
    append_byte(&json, '[');
    for (size_t end = 1; end <= length; end++) {
        size_t border = end - 1;
        while (!same_bytes(slice(pattern, 0, starts[border]),
                           slice(pattern, starts[end - border], starts[end]))) {
            border--;
        }
        append_string(&json, end > 1 ? "," : "");
        append_number(&json, border);
    }
    append_byte(&json, ']');
    free(starts);
    return json;
}
