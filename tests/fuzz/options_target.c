/* The options parser against a plain reading of the same words. */
#include "targets.h"

#include "../oracle/oracle.h"

#include <stdlib.h>
#include <string.h>

static unsigned option_named(struct value word) {
    for (unsigned i = 0; i < OPTION_COUNT; i++) {
        if (word.size == strlen(option_words[i]) &&
            sqlite3_strnicmp((const char *)word.bytes, option_words[i], (int)word.size) == 0) {
            return 1U << i;
        }
    }
    return 0;
}

/* Gives the first unknown word, or an empty one. */
static struct value read_options(struct value input, unsigned *options) {
    for (size_t from = 0, to = 0; to <= input.size; to++) {
        if (to == input.size || (input.bytes[to] && strchr(", \t\n\v\f\r", input.bytes[to]))) {
            struct value word = slice(input, from, to);
            if (word.size > 0 && !option_named(word)) {
                return word;
            }
            *options |= option_named(word);
            from = to + 1;
        }
    }
    return view_string("");
}

/* A message may cut a long word short, and cannot show a NUL. */
static bool names_word_and_options(const char *message, struct value word) {
    char start[9] = {0};
    memcpy(start, word.bytes, word.size < 8 ? word.size : 8);
    bool named = strstr(message, "kmp_snippet: ") == message && strstr(message, start);
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        named = named && strstr(message, option_words[i]);
    }
    return named;
}

static bool is_right(sqlite3_stmt *query, const struct search *search) {
    struct occurrences all = oracle_all_matches(search);
    struct occurrences matches = oracle_select(all, search->options, 1);
    struct marks marks = {view_string("{"), view_string("}"), view_string("~"),
                          search->options & HTML, search->options & TIDY};
    struct value expected = {0};
    if (matches.count > 0) {
        expected = oracle_snippet(search->text, matches, marks, 50);
    }
    bool agrees = sqlite3_step(query) == SQLITE_ROW && same_bytes(column_value(query, 0), expected);
    free(all.items);
    free(matches.items);
    free_value(&expected);
    return agrees;
}

void fuzz_options(struct subject subject, unsigned settings, struct value input) {
    /* Each option changes this snippet; ALL does because the term y is missing. */
    static const char text[] =
        "<a a a A A á á xa a; a ax; a  a; a, a> and_then_one_word_that_the_cut_falls_in";
    struct value terms[] = {view_string("a a"), view_string("y")};
    struct search search = {view_string(text), {terms, 1, 0}, 0};
    input.is_blob = settings & 1;
    struct value unknown = read_options(input, &search.options);
    search.terms.count += search.options & SET_OPTIONS ? 1 : 0;

    sqlite3_stmt *query =
        statement_for(subject.db, "SELECT kmp_snippet(:text, :p, '{', '}', '~', 50, :options)");
    bind_value(query, ":text", search.text);
    bind_value(query, ":p",
               search.options & SET_OPTIONS ? view_string("[\"a a\",\"y\"]") : terms[0]);
    bind_value(query, ":options", input);
    bool is_refused = unknown.size > 0 || (search.options & SET_OPTIONS) == SET_OPTIONS;
    if (is_refused
            ? sqlite3_step(query) != SQLITE_ERROR ||
                  (unknown.size > 0 && !names_word_and_options(sqlite3_errmsg(subject.db), unknown))
            : !is_right(query, &search)) {
        print_literal("options", input);
        fail(NULL, "these options were misread; SQLite says: %s", sqlite3_errmsg(subject.db));
    }
}
