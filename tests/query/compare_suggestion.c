/* Checks kmp_suggest on seeded rows: its promises by the oracle, and what is near by a table. */
#include "../oracle/oracle.h"
#include "../oracle/suggestion_checker.h"
#include "rounds.h"

#include <string.h>

/* ---- The promises, where rows look like queries ---- */

/* In each row, words are a slip, a sign or a half-typed character apart. */
static const char *const vocabularies[][8] = {
    {"OR", "or", "ORe", "x", "xOR", "-x", "orx", "OROR"},
    {"spider", "man", "spiderman", "Spidre", "mann", "spiders", "a", "ManOR"},
    {"Straße", "stras", "é", "e\u0301e\u0301", "ßs", "\u0301", "\u00ad", "strasen"},
    {"北京", "天气", "的", "ｶﾞラス", "がらす", "か", "USB", "น้ำ"},
    {"정보를", "정볼", "정ㅂ", "파일", "닭", "달걀", "ㅠ", "\u1112\u1161\u11ab"},
    {"555", "0100", "5550100", "utf8", "utf", "8", "½", "㎯"},
    {"\xc3", "abcd", "ab\xff", "cd", "\x01", "abdc", "\xef\xbf\xbf", "\u200b"},
    {"c++", "c", ":)", "#tag", "tags", "+", "ʼ", "™"},
};
static const char *const gaps[] = {
    " ",  " ",  " ",    " ",   " ",  "",   "",   "",   "-",  " -", "\"",  " \"", "\" ",    " -\"",
    " “", "” ", " OR ", " - ", "? ", " (", ") ", "\n", "。", "_",  " « ", "'",   "\u3000", "„"};

static struct value random_line(const char *const *words, size_t count) {
    struct value line = {.is_blob = one_in(8)};
    append_string(&line, one_in(4) ? ANY_OF(gaps) : "");
    for (; count > 0; count--) {
        append_string(&line, words[random_below(8)]);
        append_string(&line, count > 1 || one_in(4) ? ANY_OF(gaps) : "");
    }
    return line;
}

/* Part of a row with most of its syntax left out, which the suggestion must put back safely. */
static struct value run_together(struct value text) {
    struct value query = {0};
    for (size_t at = random_below(text.size + 1); at < text.size && query.size < 24; at++) {
        if (!strchr(" -\"", text.bytes[at]) || one_in(10)) {
            append_byte(&query, text.bytes[at]);
        }
    }
    return query;
}

static bool check_promises(sqlite3 *db) {
    const char *const *words = ANY_OF(vocabularies);
    struct values texts = {0};
    size_t count = random_between(1, 8);
    do {
        add_value(&texts, random_line(words, random_below(6)));
    } while (texts.count < count);
    struct value query = one_in(3) ? run_together(texts.items[0])
                                   : random_line(words, random_below(one_in(30) ? 90 : 6));
    bool is_changed = check_suggestion_through_sql(db, texts, query, NULL);
    free_values(&texts);
    free_value(&query);
    return is_changed;
}

/* ---- A suggestion never says something else ---- */

/*
 * Within a family the words are near one another, and across families they are far. Two that share
 * a `sense` differ only in an ending or in signs that may differ. Each has a single term.
 */
static const struct relative {
    const char *word;
    int sense;
    bool is_fixed; /* it may not be taken for a slip, even if no row has it */
} families[][4] = {
    {{"beer", 1}, {"been", 2}, {"bear", 3}, {"beet", 4}},
    {{"winter", 1}, {"winters", 1}, {"hinted", 2}, {"printer", 3}},
    {{"email", 1}, {"e-mail", 1}, {"snail", 2}, {"entail", 3}},
    {{"книга", 1}, {"книги", 1}, {"фига", 2}, {"крига", 3}},
    {{"2.5", 1, true}, {"25", 2, true}, {"2,5", 3, true}, {"2x5", 4, true}},
    {{"-78kg", 1, true}, {"78-kg", 2, true}, {"7.8kg", 3, true}, {"⅞kg", 4, true}},
    {{"3034-1-13", 1, true},
     {"3034-11-3", 2, true},
     {"3034.1.13", 3, true},
     {"303-41-13", 4, true}},
    {{"gcov++", 1, true}, {"gcov#", 2, true}, {"gcov", 3}, {"gcow", 4}},
};

static bool has_whole_word(struct values texts, const char *word) {
    struct value term = view_string(word);
    bool has = false;
    for (size_t i = 0; i < texts.count; i++) {
        struct occurrences all =
            oracle_all_matches(&(struct search){texts.items[i], {&term, 1, 0}, WORD | NOCASE});
        has |= all.count > 0;
        free(all.items);
    }
    return has;
}

/* Each word that is given in place of a typed one must have its sense, unless that may be a slip.
 */
static void check_senses(struct values texts, const size_t *typed, struct value query,
                         struct value given) {
    for (size_t from = 0, to = 0; to <= given.size; to++) {
        if (to < given.size && given.bytes[to] != ' ') {
            continue;
        }
        struct value word = slice(given, from, to);
        from = to + 1;
        for (size_t family = 0; family < COUNT_OF(families); family++) {
            const struct relative *meant = &families[family][typed[family]];
            for (const struct relative *other = families[family]; other < families[family] + 4;
                 other++) {
                if (same_bytes(word, view_string(other->word)) && other->sense != meant->sense &&
                    (meant->is_fixed || has_whole_word(texts, meant->word))) {
                    print_literal("query", query);
                    print_literal("suggestion", given);
                    fail(NULL, "%s has become %s", meant->word, other->word);
                }
            }
        }
    }
}

/* The same texts are tried in several orders. */
static bool check_meaning(sqlite3 *db) {
    size_t typed[COUNT_OF(families)] = {0}, chosen[3];
    struct value query = {0};
    struct values texts = {0};
    for (size_t i = 0, first = random_below(COUNT_OF(families)); i < COUNT_OF(chosen); i++) {
        size_t family = chosen[i] = (first + 3 * i) % COUNT_OF(families);
        typed[family] = random_below(4);
        append_string(&query, i == 0 ? "" : one_in(8) ? " OR " : " ");
        append_string(&query, families[family][typed[family]].word);
    }
    while (texts.count < (size_t)TEXTS_IN_ROW * MOST_SUGGESTION_ROWS) {
        struct value text = {0};
        for (size_t count = random_below(3); count > 0; count--) {
            append_string(&text, families[ANY_OF(chosen)][random_below(4)].word);
            append_string(&text, " zz ");
        }
        add_value(&texts, text);
    }
    bool is_changed = false;
    for (size_t turn = 0; turn < 3; turn++) {
        struct value given = {0};
        is_changed = check_suggestion_through_sql(db, texts, query, &given);
        check_senses(texts, typed, query, given);
        free_value(&given);
        for (size_t i = texts.count; i > 1; i--) {
            struct value *one = &texts.items[random_below(i)], last = texts.items[i - 1];
            texts.items[i - 1] = *one;
            *one = last;
        }
    }
    free_values(&texts);
    free_value(&query);
    return is_changed;
}

/* ---- What is near ---- */

enum { LONGEST_WORD = 16, FAR = 99, DIGIT = 5 };

/* Each alphabet is written in two ways that fold alike. Its last letter is a digit. */
static const char *const alphabets[][2][DIGIT + 1] = {
    {{"a", "b", "c", "d", "e", "1"}, {"á", "b\u00ad", "ç", "ｄ", "e\u0301", "١"}},
    {{"а", "б", "в", "г", "е", "2"}, {"а\u0301", "б", "в", "г", "ё", "2"}},
    {{"क", "ख", "ग", "𐐨", "ب", "3"}, {"क", "ख", "ग", "𐐨", "بَ", "३"}},
};

struct word {
    size_t letters[LONGEST_WORD], count;
};

static void insert_letter(struct word *word, size_t at, size_t letter) {
    memmove(word->letters + at + 1, word->letters + at, (word->count++ - at) * sizeof letter);
    word->letters[at] = letter;
}

static struct word with_slips(struct word word, size_t slips) {
    for (; slips > 0 && word.count > 1; slips--) {
        size_t at = one_in(3) ? word.count - 1 : random_below(word.count), lost = word.letters[at];
        size_t kind = random_below(4);
        if (kind > 0) {
            memmove(word.letters + at, word.letters + at + 1, (--word.count - at) * sizeof lost);
        }
        if (kind < 3) {
            insert_letter(&word, kind == 2 && at > 0 ? at - 1 : at,
                          kind == 2 ? lost : random_below(DIGIT));
        }
    }
    return word;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Fills in the slips between each start of the one and of the other. None may touch a digit. */
static void count_slips(struct word a, struct word b, size_t slips[][LONGEST_WORD + 1]) {
    for (size_t i = 0; i <= a.count; i++) {
        for (size_t j = 0; j <= b.count; j++) {
            bool may_drop = i > 0 && a.letters[i - 1] != DIGIT;
            bool may_add = j > 0 && b.letters[j - 1] != DIGIT;
            size_t best = i + j == 0 ? 0 : FAR;
            best = may_drop ? least(best, slips[i - 1][j] + 1) : best;
            best = may_add ? least(best, slips[i][j - 1] + 1) : best;
            best = may_drop && may_add ? least(best, slips[i - 1][j - 1] + 1) : best;
            if (i > 0 && j > 0 && a.letters[i - 1] == b.letters[j - 1]) {
                best = least(best, slips[i - 1][j - 1]);
            }
            if (may_drop && may_add && i > 1 && j > 1 && a.letters[i - 1] == b.letters[j - 2] &&
                a.letters[i - 2] == b.letters[j - 1]) {
                best = least(best, slips[i - 2][j - 2] + 1);
            }
            slips[i][j] = best;
        }
    }
}

/* Whether the typed word is near the other, or with `may_go_on`, near some start of it. */
static bool is_near(struct word typed, struct word word, bool may_go_on) {
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}}, agreed = 0;
    count_slips(typed, word, slips);
    size_t fewest = slips[typed.count][word.count];
    for (size_t j = 0; may_go_on && j < word.count; j++) {
        fewest = least(fewest, slips[typed.count][j]);
    }
    while (agreed < least(typed.count, word.count) &&
           typed.letters[agreed] == word.letters[agreed]) {
        agreed++;
    }
    bool has_other_ending = agreed >= 4 && typed.count <= agreed + 3 && word.count <= agreed + 3;
    for (size_t i = agreed; i < LONGEST_WORD; i++) {
        has_other_ending &= !(i < typed.count && typed.letters[i] == DIGIT) &&
                            !(i < word.count && word.letters[i] == DIGIT);
    }
    return has_other_ending || fewest <= (typed.count >= 8 ? 2U : typed.count >= 4);
}

static void append_word(struct value *to, struct word word, size_t alphabet) {
    for (size_t i = 0; i < word.count; i++) {
        append_string(to, alphabets[alphabet][one_in(4)][word.letters[i]]);
    }
}

/* The word may lie where one stretch of a long text ends and the next begins. */
static bool check_nearness(sqlite3 *db) {
    size_t alphabet = random_below(COUNT_OF(alphabets));
    struct word word = {.count = random_between(2, LONGEST_WORD - 4)};
    for (size_t i = 0; i < word.count; i++) {
        word.letters[i] = random_below(DIGIT);
    }
    struct word typed = with_slips(word, random_below(4));
    /* A digit would part the row's word in two, unless it is typed too. */
    if (one_in(4)) {
        insert_letter(&typed, 0, DIGIT);
        if (one_in(2)) {
            insert_letter(&word, 0, DIGIT);
        }
    }
    struct value text = {0}, query = {0};
    append_repeated(&text, view_string("zzzz zzzz "), one_in(4) ? random_between(190, 220) : 0);
    append_string(&text, "zzzz ");
    append_word(&text, word, alphabet);
    append_repeated(&text, view_string(" zzzz"), random_below(40));
    append_word(&query, typed, alphabet);
    struct values texts = {&text, 1, 0};
    bool is_held = score_through_sql(db, texts, query) > 0;
    bool is_changed = check_suggestion_through_sql(db, texts, query, NULL);
    if (!is_held && (is_changed ? !is_near(typed, word, true) : is_near(typed, word, false))) {
        print_literal("text", text);
        print_literal("query", query);
        fail(NULL, is_changed ? "a word that is far was suggested" : "a near word was missed");
    }
    free_value(&text);
    free_value(&query);
    return is_changed;
}

int main(int argc, char **argv) {
    size_t rounds = start_rounds(argc, argv), changed = 0, corrected = 0, mended = 0;
    sqlite3 *db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    for (size_t round = 0; round < rounds; round++) {
        changed += check_promises(db);
        corrected += check_nearness(db);
        mended += check_meaning(db);
    }
    close_database(db);
    printf("of %zu queries, %zu were changed; of as many words, %zu\n", rounds, changed, corrected);
    return changed > rounds / 5 && corrected > rounds / 5 && mended > rounds / 5 ? EXIT_SUCCESS
                                                                                 : EXIT_FAILURE;
}
