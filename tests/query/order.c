/* Each rule of order in the reference, on seeded rows that differ in that respect alone. */
#include "rounds.h"

#include <string.h>

/* A word, and as many characters of each other kind, in one script. */
static const struct script {
    const char *word, *capitalised, *other_accents, *second, *filler, *letter;
} scripts[] = {
    {"name", "Name", "námé", "tree", "quux", "z"},
    {"bàn", "Bàn", "bán", "ghế", "xuy", "z"},
    {"ёлка", "Ёлка", "елка", "шары", "дичь", "ю"},
    {"νερό", "Νερό", "νέρο", "ψωμί", "δξζθ", "φ"},
};

/*
 * In these, W is the word, C the same capitalised, A it with other accents, S the second word, F
 * filler as long as either, and z a letter. Two slots far apart hold what is before and after `|`.
 * A `/` parts the first text from the second.
 */
static const struct rule {
    const char *name, *query, *better, *worse;
} rules[] = {
    {"a word beats its start", "W", "W z", "Wzz"},
    {"a start beats an inside", "W", "Wzz", "zWz"},
    {"a start beats an end", "W", "Wz", "zW"},
    {"a word starts after _", "W", "z_Wz", "zzWz"},
    {"a word starts at a capital", "W", "zCz", "zWz"},
    {"a word starts after a digit", "W", "2Wz", "zWz"},
    {"a word ends at a digit", "W", "W2", "Wz"},
    {"a word starts at a digit", "42", "z42", "142"},
    {"an earlier text beats a later", "W", "W/F", "F/W"},
    {"so it does for one of two terms", "W S", "W|F/F|S", "F|F/W|S"},
    {"side by side beats apart", "W S", "W S|F", "W F|S"},
    {"side by side beats a word between", "W S", "z W S", "W z S"},
    {"the order typed beats the other", "W S", "W S", "S W"},
    {"starts are side by side too", "W S", "Wz Sz|Fz", "Wz Fz|Sz"},
    {"and so are ends", "W S", "zW zS|zF", "zW zF|zS"},
    {"a further match in a word spoils no pair", "W S", "WzW S", "WzF S"},
    {"the accents typed beat others", "W", "W", "A"},
    {"so they do whatever the case", "A", "A", "C"},
    {"and inside a word", "W", "zWz", "zAz"},
    {"more matches beat fewer", "W", "W|W", "W|F"},
    {"even if the further one is poor", "W", "W|zW", "W|zF"},
    {"both alternatives beat one", "W OR S", "W|S", "W|F"},
    {"an alternative is side by side with the term before", "W zzz OR S", "W S|F", "W F|S"},
    {"a term typed twice is side by side at each place", "W F W S", "W S|zz", "W zz|S"},
    {"a shorter text beats a longer", "W", "W", "W z"},
    {"even one without a match", "W", "W/F", "W/F z"},
};

static void append_spelt(struct value *to, const struct script *script, char symbol) {
    const char *const spellings[] = {script->word,   script->capitalised, script->other_accents,
                                     script->second, script->filler,      script->letter};
    const char *place = strchr("WCASFz", symbol);
    append(to, place ? view_string(spellings[place - "WCASFz"]) : view(&symbol, 1, false));
}

static struct value spelt(const struct script *script, const char *symbols) {
    struct value text = {0};
    for (; *symbols; symbols++) {
        append_spelt(&text, script, *symbols);
    }
    return text;
}

/* Words between spaces, of which some match. They begin and end with filler. */
static struct value random_context(const struct script *script, bool has_matches) {
    static const char *const words[] = {" F", " F", " zz", " F,", " W", " Wz", " zA", " S"};
    struct value text = spelt(script, " F");
    for (size_t count = one_in(3) ? 0 : random_size(400); count > 0; count--) {
        struct value word = spelt(script, words[random_below(has_matches ? COUNT_OF(words) : 4)]);
        append(&text, word);
        free_value(&word);
    }
    append_byte(&text, ' ');
    append_string(&text, script->filler);
    append_byte(&text, ' ');
    return text;
}

/* Each text has the same surroundings. */
static double score_of(sqlite3 *db, const struct script *script, const char *row,
                       const struct value contexts[3], struct value query) {
    struct values texts = {0};
    for (const char *symbol = row;; symbol++) {
        struct value text = {0};
        append(&text, contexts[0]);
        for (; *symbol && *symbol != '/'; symbol++) {
            *symbol == '|' ? append(&text, contexts[1]) : append_spelt(&text, script, *symbol);
        }
        append(&text, contexts[2]);
        add_value(&texts, text);
        if (!*symbol) {
            break;
        }
    }
    double score = score_through_sql(db, texts, query);
    free_values(&texts);
    return score;
}

static void check_rule(sqlite3 *db, const struct rule *rule, const struct script *script) {
    bool has_matches = one_in(2);
    struct value query = spelt(script, rule->query), contexts[3];
    for (size_t i = 0; i < COUNT_OF(contexts); i++) {
        contexts[i] = random_context(script, has_matches);
    }
    double better = score_of(db, script, rule->better, contexts, query);
    double worse = score_of(db, script, rule->worse, contexts, query);
    if (!(better > worse && worse > 0)) {
        fail(NULL, "%s, but for %s the scores are %.17g and %.17g", rule->name, script->word,
             better, worse);
    }
    for (size_t i = 0; i < COUNT_OF(contexts); i++) {
        free_value(&contexts[i]);
    }
    free_value(&query);
}

/* A row that holds a query with an exclusion, however poorly, beats any that merely answers. */
static void check_pasted(sqlite3 *db, const struct script *script) {
    static const char *const cases[][2] = {{"W -zzz", "zA -zzz"}, {"-zzz", "(-zzz)"}};
    const char *const *chosen = ANY_OF(cases);
    struct value query = spelt(script, chosen[0]), contexts[3] = {random_context(script, false)};
    double pasted = score_of(db, script, chosen[1], contexts, query);
    free_value(&contexts[0]);
    double rival = score_of(db, script, "W/W W W", (struct value[3]){{0}}, query);
    if (!(pasted > rival && rival > 0)) {
        fail(NULL, "a row that holds the query %s should come first", chosen[0]);
    }
    free_value(&query);
}

/* With the most terms, each has the smallest share of the matches that are counted. */
static void check_counting(sqlite3 *db, const struct script *script) {
    struct value query = spelt(script, "W"), word = spelt(script, "W "),
                 other = spelt(script, "F ");
    for (size_t count = random_below(32); count > 0; count--) {
        append_string(&query, " OR ");
        append_number(&query, count);
    }
    double scores[2];
    for (size_t more = 0; more < COUNT_OF(scores); more++) {
        struct value text = {0};
        append_repeated(&text, word, 31);
        append(&text, more ? word : other);
        scores[more] = score_through_sql(db, (struct values){&text, 1, 0}, query);
        free_value(&text);
    }
    if (!(scores[1] > scores[0])) {
        fail(NULL, "the 32nd match of %s should count", script->word);
    }
    free_value(&query);
    free_value(&word);
    free_value(&other);
}

/* A title that begins with the query beats one that has it later, though it is a few words longer.
 */
static void check_opening(sqlite3 *db, const struct script *script) {
    static const char *const cases[][3] = {{"W", "C F F F", "F W"},
                                           {"W", "Wzz F F", "F Wzz"},
                                           {"W S", "W S F F F", "F W S"},
                                           {"W*", "Wzz F F", "F Wzz"}};
    const char *const *chosen = ANY_OF(cases);
    const struct value none[3] = {{0}};
    struct value query = spelt(script, chosen[0]);
    if (!(score_of(db, script, chosen[1], none, query) >
          score_of(db, script, chosen[2], none, query))) {
        fail(NULL, "the title %s should beat %s, for %s", chosen[1], chosen[2], script->word);
    }
    free_value(&query);
}

/* A title that is the query, however poorly it matches, beats a row that is nothing but matches. */
static void check_exact_title(sqlite3 *db, const struct script *script) {
    static const char *const cases[][3] = {{"W", "  A ", "W W"},
                                           {"W S", "C\nS", "W S W S"},
                                           {"W?", "A?", "W"},
                                           {"\"W S\"", "“A S”", "W S"},
                                           {"W OR S", "A or S", "W"}};
    const char *const *chosen = ANY_OF(cases);
    struct value query = spelt(script, chosen[0]), dense = {0};
    struct values exact = {0}, rival = {0};
    add_value(&exact, spelt(script, chosen[1]));
    add_value(&exact, random_context(script, false));
    add_value(&rival, spelt(script, chosen[2]));
    struct value unit = spelt(script, "W S ");
    append_repeated(&dense, unit, random_size(2000));
    add_value(&rival, dense);
    if (!(score_through_sql(db, exact, query) > score_through_sql(db, rival, query))) {
        fail(NULL, "a title that is the query %s should come first", chosen[0]);
    }
    free_values(&exact);
    free_values(&rival);
    free_value(&unit);
    free_value(&query);
}

int main(int argc, char **argv) {
    size_t rounds = start_rounds(argc, argv);
    sqlite3 *db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    for (size_t round = 0; round < rounds; round++) {
        const struct script *script = &ANY_OF(scripts);
        for (size_t i = 0; i < COUNT_OF(rules); i++) {
            check_rule(db, &rules[i], script);
        }
        check_pasted(db, script);
        check_counting(db, script);
        check_opening(db, script);
        check_exact_title(db, script);
    }
    close_database(db);
    printf("%zu rules held in %zu rounds\n", COUNT_OF(rules) + 4, rounds);
    return EXIT_SUCCESS;
}
