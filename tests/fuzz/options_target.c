/* The options parser against a plain reading of the same words. */
#include "targets.h"

#include "../support/oracle.h"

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
    bool named = strstr(message, "kmp_highlight: ") == message && strstr(message, start);
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        named = named && strstr(message, option_words[i]);
    }
    return named;
}

void fuzz_options(struct subject subject, unsigned settings, struct value input) {
    /* Each option changes what is marked here, with or without any of the others. */
    static const char text[] = "<a a a A A á á xa a> [\"a a\"] [\"A A\"] [\"á á\"]";
    struct value term = view_string("a a"), json = view_string("[\"a a\"]");
    struct search search = {view_string(text), {&term, 1, 0}, 0};
    input.is_blob = settings & 1;
    struct value unknown = read_options(input, &search.options);

    sqlite3_stmt *query =
        statement_for(subject.db, "SELECT kmp_highlight(:text, :p, '{', '}', :options)");
    bind_value(query, ":text", search.text);
    bind_value(query, ":p", search.options & ANY ? json : term);
    bind_value(query, ":options", input);
    int code = sqlite3_step(query);
    struct occurrences all = oracle_all_matches(&search);
    struct occurrences matches = oracle_select(all, search.options, 1);
    struct marks marks = {view_string("{"), view_string("}"), .html = search.options & HTML};
    struct value expected = oracle_highlight(search.text, matches, marks);
    if (unknown.size > 0
            ? code != SQLITE_ERROR || !names_word_and_options(sqlite3_errmsg(subject.db), unknown)
            : code != SQLITE_ROW || !same_bytes(column_value(query, 0), expected)) {
        print_literal("options", input);
        fail(NULL, "these options were misread; SQLite says: %s", sqlite3_errmsg(subject.db));
    }
    free(all.items);
    free(matches.items);
    free_value(&expected);
}
