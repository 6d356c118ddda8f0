#include "query_checker.h"

#include "oracle_query.h"
#include "oracle_unicode.h"

#include <stdlib.h>
#include <string.h>

static const char ellipsis[] = "…";

static _Noreturn void fail_query(struct values texts, struct value query, const char *problem) {
    for (size_t i = 0; i < texts.count; i++) {
        print_literal("text", texts.items[i]);
    }
    print_literal("query", query);
    fail(NULL, "%s", problem);
}

double score_through_sql(sqlite3 *db, struct values texts, struct value query) {
    static const char *const calls[] = {"SELECT kmp_score(:a, :query)",
                                        "SELECT kmp_score(:a, :b, :query)",
                                        "SELECT kmp_score(:a, :b, :c, :query)"};
    static const char *const names[] = {":a", ":b", ":c"};
    if (texts.count < 1 || texts.count > COUNT_OF(calls)) {
        fail(NULL, "the checker takes one to three texts");
    }
    sqlite3_stmt *statement = statement_for(db, calls[texts.count - 1]);
    for (size_t i = 0; i < texts.count; i++) {
        bind_value(statement, names[i], texts.items[i]);
    }
    bind_value(statement, ":query", query);
    if (sqlite3_step(statement) != SQLITE_ROW ||
        sqlite3_column_type(statement, 0) != SQLITE_FLOAT) {
        fail_query(texts, query, "kmp_score gave no REAL");
    }
    return sqlite3_column_double(statement, 0);
}

/* ---- Excerpts ---- */

struct page {
    struct value text;
    struct occurrences marked[MOST_TYPED_TERMS + 1]; /* for each term, then for the whole query */
    size_t term_count;
    bool *is_edge; /* for each offset: no grapheme is split there */
};

static bool *grapheme_edges(struct value text) {
    bool *is_edge = zeroed_array(text.size + 1, sizeof *is_edge);
    uint32_t *symbols = zeroed_array(text.size + 1, sizeof *symbols);
    for (size_t at = 0, count = 0; at < text.size; count++) {
        size_t from = at;
        symbols[count] = oracle_read_symbol(text, &at);
        is_edge[from] = count == 0 || oracle_begins_grapheme(symbols, count);
    }
    is_edge[text.size] = true;
    free(symbols);
    return is_edge;
}

static size_t characters_between(struct value text, size_t from, size_t to) {
    size_t count = 0;
    for (size_t at = from; at < to; at++) {
        count += at == 0 || text.bytes[at] >> 6 != 2;
    }
    return count;
}

static int compare_starts(const void *a, const void *b) {
    size_t from = ((const struct occurrence *)a)->from,
           other = ((const struct occurrence *)b)->from;
    return from < other ? -1 : from > other;
}

static struct occurrence in_whole_graphemes(const struct page *page, struct occurrence match) {
    while (!page->is_edge[match.from]) {
        match.from--;
    }
    while (!page->is_edge[match.to]) {
        match.to++;
    }
    return match;
}

/* The passage as HTML. A match that is cut is marked only if it begins the passage. */
static struct value passage_html(const struct page *page, size_t from, size_t to) {
    struct occurrences shown = {0};
    for (size_t term = 0; term < page->term_count; term++) {
        for (size_t i = 0; i < page->marked[term].count; i++) {
            struct occurrence match = page->marked[term].items[i];
            if (match.from == from || (match.from > from && match.to <= to)) {
                match = in_whole_graphemes(page, match);
                shown.items =
                    grown_array(shown.items, &shown.capacity, shown.count + 1, sizeof *shown.items);
                shown.items[shown.count++] = (struct occurrence){
                    .from = match.from - from, .to = (match.to < to ? match.to : to) - from};
            }
        }
    }
    if (shown.count > 0) {
        qsort(shown.items, shown.count, sizeof *shown.items, compare_starts);
    }
    struct marks marks = {view_string("<mark>"), view_string("</mark>"), .html = true};
    struct value html = oracle_highlight(slice(page->text, from, to), shown, marks);
    free(shown.items);
    return html;
}

static bool begins_with(struct value value, size_t at, const char *prefix) {
    size_t size = strlen(prefix);
    return size <= value.size - at && memcmp(value.bytes + at, prefix, size) == 0;
}

static size_t next_ellipsis(struct value value, size_t at) {
    while (at < value.size && !begins_with(value, at, ellipsis)) {
        at++;
    }
    return at;
}

/* How many bytes of the text some HTML stands for. */
static size_t unescaped_size(struct value html) {
    size_t size = 0;
    for (size_t at = 0; at < html.size; at++) {
        unsigned byte = html.bytes[at], closing = byte == '<' ? '>' : byte == '&' ? ';' : byte;
        while (at < html.size && html.bytes[at] != closing) {
            at++;
        }
        size += byte != '<';
    }
    return size;
}

/* The first offset in [first, last] at which a passage of `size` bytes gives this HTML, or -1. */
static ptrdiff_t locate(const struct page *page, struct value html, size_t size, size_t first,
                        size_t last) {
    for (size_t from = first; from <= last && from + size <= page->text.size; from++) {
        if (page->is_edge[from] && page->is_edge[from + size]) {
            struct value expected = passage_html(page, from, from + size);
            bool is_same = same_bytes(expected, html);
            free_value(&expected);
            if (is_same) {
                return (ptrdiff_t)from;
            }
        }
    }
    return -1;
}

/* Whether this HTML, for `size` bytes, is that of a passage with a whole marked match of a term. */
static bool shows_term(const struct page *page, struct value html, size_t size, size_t term) {
    for (size_t i = 0; i < page->marked[term].count; i++) {
        struct occurrence match = page->marked[term].items[i];
        if (locate(page, html, size, match.to > size ? match.to - size : 0, match.from) >= 0) {
            return true;
        }
    }
    return false;
}

/* The characters of the widest match, with the rest of the graphemes that it touches. */
static size_t widest_match(const struct page *page) {
    size_t widest = 0;
    for (size_t term = 0; term < page->term_count; term++) {
        for (size_t i = 0; i < page->marked[term].count; i++) {
            struct occurrence match = in_whole_graphemes(page, page->marked[term].items[i]);
            size_t width = characters_between(page->text, match.from, match.to);
            widest = width > widest ? width : widest;
        }
    }
    return widest;
}

/* What is wrong with the excerpt of a text that does not fit and has no ellipsis, or NULL. */
static const char *fault_of_passages(const struct page *page, struct value excerpt, size_t size) {
    size_t passages = 0, characters = 0, earliest = 0, occurring = 0, shown = 0;
    bool is_shown[MOST_TYPED_TERMS + 1] = {false};
    for (size_t at = 0, end; at < excerpt.size; at = end + strlen(ellipsis)) {
        end = next_ellipsis(excerpt, at);
        if (end == 0) {
            earliest = 1;
            continue;
        }
        struct value html = slice(excerpt, at, end);
        size_t bytes = unescaped_size(html), room = page->text.size - bytes;
        bool is_last = end == excerpt.size;
        ptrdiff_t from = bytes == 0 || bytes >= page->text.size || (is_last && room < earliest)
                             ? -1
                             : locate(page, html, bytes, is_last ? room : earliest,
                                      at == 0 ? 0 : room - !is_last);
        if (from < 0) {
            return "a passage is not the text's own, in whole graphemes and rightly marked";
        }
        earliest = (size_t)from + bytes + 1;
        characters += characters_between(page->text, (size_t)from, (size_t)from + bytes);
        passages++;
        for (size_t term = 0; term < page->term_count; term++) {
            is_shown[term] = is_shown[term] || shows_term(page, html, bytes, term);
        }
    }
    /* Where the text holds the whole query, that is what must be shown. */
    size_t whole = page->term_count - 1;
    for (size_t term = page->marked[whole].count > 0 ? whole : 0; term <= whole; term++) {
        occurring += page->marked[term].count > 0;
        shown += is_shown[term];
    }
    return excerpt.size == 0 || passages > 3 ? "it has no cut, or too many passages"
           : characters > size               ? "it is too long"
           : occurring == 0 && passages > 0 && next_ellipsis(excerpt, 0) == 0
               ? "with no match, it is not the text's start"
           : occurring <= 3 && 3 * widest_match(page) <= size && shown < occurring
               ? "a term is not shown, though there is room for all"
               : NULL;
}

static const char *fault_of_excerpt(const struct page *page, struct value excerpt, size_t size) {
    if (characters_between(page->text, 0, page->text.size) <= size) {
        struct value whole = passage_html(page, 0, page->text.size);
        bool is_right = same_bytes(whole, excerpt);
        free_value(&whole);
        return is_right ? NULL : "it is not the whole text, rightly marked";
    }
    /* The text's own ellipses could not be told from cuts. */
    return next_ellipsis(page->text, 0) < page->text.size ? NULL
                                                          : fault_of_passages(page, excerpt, size);
}

static void check_excerpt(sqlite3 *db, const struct typed *typed, struct value text,
                          struct value query, size_t size) {
    sqlite3_stmt *statement = statement_for(db, "SELECT kmp_excerpt(:text, :query, :size)");
    bind_value(statement, ":text", text);
    bind_value(statement, ":query", query);
    bind_number(statement, ":size", (int64_t)size);
    struct values texts = {&text, 1, 0};
    if (sqlite3_step(statement) != SQLITE_ROW || sqlite3_column_type(statement, 0) != SQLITE_TEXT) {
        fail_query(texts, query, "kmp_excerpt gave no TEXT");
    }
    struct page page = {
        .text = text, .term_count = typed->count + 1, .is_edge = grapheme_edges(text)};
    page.text.is_blob = false;
    for (size_t i = 0; i < page.term_count; i++) {
        page.marked[i] = oracle_marked(i < typed->count ? &typed->terms[i] : &typed->whole, text);
    }
    struct value excerpt = column_value(statement, 0);
    const char *fault = fault_of_excerpt(&page, excerpt, size);
    if (fault) {
        print_literal("excerpt", excerpt);
        char problem[200];
        fail_query(texts, query,
                   sqlite3_snprintf(sizeof problem, problem, "at size %d, %s", (int)size, fault));
    }
    for (size_t i = 0; i < page.term_count; i++) {
        free(page.marked[i].items);
    }
    free(page.is_edge);
}

bool check_query_through_sql(sqlite3 *db, struct values texts, struct value query, size_t size) {
    struct typed typed = oracle_read_typed(query);
    bool answers = oracle_answers(&typed, texts);
    double score = score_through_sql(db, texts, query);
    if (answers ? !(score > 0) : score != 0) {
        fail_query(texts, query, answers ? "the row should answer" : "the row should not answer");
    }
    check_excerpt(db, &typed, texts.items[texts.count - 1], query, size);
    if (score_through_sql(db, texts, query) != score) {
        fail_query(texts, query, "the score changed on a second call");
    }
    free_typed(&typed);
    return answers;
}
