/* Compares kmp_score and kmp_excerpt with the oracle, on seeded rows and queries. */
#include "../oracle/oracle_unicode.h"
#include "rounds.h"

/* Each row of words is a small language, so that matches and near misses are both common. */
static const char *const vocabularies[][8] = {
    {"a", "b", "ab", "Ba", "A", "OR", "or", "1"},
    {"wi", "fi", "Fi", "ﬁ", "wi-fi", "WiFi", "2", "_"},
    {"é", "e\u0301", "E", "ß", "ss", "\u0301", "\u00ad", "Æ"},
    {"東", "京", "カ", "か\u3099", "ｶﾞ", "한", "하", "ㅠ"},
    {"কা", "ক", "ো", "্", "كتاب", "ال", "\u064e", "٢"},
    {"<", "&", "'", "\">", "🇪🇸", "👩\u200d💻", "👩", "x"},
    {"\xc3", "\xa9", "\xe2\x80", "a", "é", "\xff", "Z", "\u200b"},
    {"z", "Z", "9", "0", "_", "@", "{", "aZ"},
    {"Straße", "strasse", "checkpoint", "check", "point", "write", "ahead", "c#"},
};
static const char *const text_gaps[] = {" ",  " ",    " ", "",       "",       "-",   "_",
                                        ", ", "\n  ", ".", "\u3000", "\u2010", "\r\n"};
static const char *const query_signs[] = {
    " ",    " ",    " ",   " ",   " ",   " -",  " OR ",   "\"",     " \"",   "\" ", " -\"",
    "“",    "”",    "„",   "-",   "-",   "",    "* ",     "? ",     " (",    ")",   " ¿",
    "。",   "،",    " [",  ":",   "\t",  " --", " «",     "» ",     " 「",   "।",   "…",
    "\"? ", "\"),", " - ", " — ", " ? ", " * ", " » OR ", " OR ( ", "\u2011"};

static struct value random_text(const char *const *words, size_t count) {
    struct value text = {.is_blob = one_in(8)};
    for (; count > 0; count--) {
        /* Filler keeps some matches far apart. */
        append_string(&text, one_in(3) ? "and so on and on" : words[random_below(8)]);
        append_string(&text, count > 1 || one_in(4) ? ANY_OF(text_gaps) : "");
    }
    return text;
}

static struct value random_query(const char *const *words) {
    struct value query = {.is_blob = one_in(8)};
    bool is_long = one_in(40);
    append_string(&query, one_in(4) ? ANY_OF(query_signs) : "");
    for (size_t count = is_long ? random_between(30, 40) : random_below(5); count > 0; count--) {
        /* In a long query, it is the terms around the 32nd that decide. */
        append_string(&query, is_long && count > 6 ? "on" : words[random_below(8)]);
        append_string(&query, is_long && count > 6     ? " "
                              : count > 1 || one_in(3) ? ANY_OF(query_signs)
                                                       : "");
    }
    return query;
}

/* A text such as a query, with signs of every kind between its words. */
static struct value random_command_line(const char *const *words) {
    struct value text = {0};
    for (size_t count = random_between(1, 12); count > 0; count--) {
        append_string(&text, ANY_OF(query_signs));
        append_string(&text, words[random_below(8)]);
    }
    return text;
}

/* From a space or the start, to a later space or the end. */
static struct value random_run_of_words(struct value text) {
    size_t from = random_below(text.size), to = random_between(from + 1, text.size);
    while (from > 0 && text.bytes[from - 1] != ' ') {
        from--;
    }
    while (to < text.size && text.bytes[to] != ' ') {
        to++;
    }
    return slice(text, from, to);
}

/* The two exceptions in the reference: a stray byte, and a quote beside what folds to nothing. */
static bool is_exempt(struct value pasted) {
    bool is_found = false, was_quote = false, did_vanish = false;
    for (size_t at = 0; at < pasted.size;) {
        uint32_t symbol = oracle_read_symbol(pasted, &at);
        bool is_quote = symbol == '"' || (symbol >= 0x201C && symbol <= 0x201E);
        bool vanishes = oracle_fold(symbol, NOCASE | NOACCENT | LOOSE).count == 0;
        is_found |= symbol >= STRAY || (is_quote && did_vanish) || (was_quote && vanishes);
        was_quote = is_quote;
        did_vanish = vanishes;
    }
    return is_found;
}

static void check_pasting(sqlite3 *db, const char *const *words) {
    struct values texts = {0};
    add_value(&texts, random_text(words, random_below(4)));
    add_value(&texts, random_command_line(words));
    struct value pasted = random_run_of_words(texts.items[1]);
    if (!check_query_through_sql(db, texts, pasted, random_below(100)) && !is_exempt(pasted)) {
        print_literal("text", texts.items[1]);
        print_literal("query", pasted);
        fail(NULL, "what was copied from a row does not find it");
    }
    free_values(&texts);
}

int main(int argc, char **argv) {
    size_t rounds = start_rounds(argc, argv), answering = 0;
    sqlite3 *db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    for (size_t round = 0; round < rounds; round++) {
        const char *const *words = ANY_OF(vocabularies);
        struct value query = random_query(words);
        struct values texts = {0};
        for (size_t count = random_between(1, 3); count > 0; count--) {
            add_value(&texts, random_text(words, random_below(count > 1 ? 4 : 30)));
        }
        answering += check_query_through_sql(db, texts, query, random_below(one_in(4) ? 400 : 50));
        free_values(&texts);
        free_value(&query);
        if (one_in(3)) {
            check_pasting(db, words);
        }
    }
    close_database(db);
    printf("%zu queries agree with the oracle; the row answers %zu\n", rounds, answering);
    return answering > rounds / 5 && answering < rounds - rounds / 5 ? EXIT_SUCCESS : EXIT_FAILURE;
}
