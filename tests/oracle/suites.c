#include "suites.h"

#include "generate.h"
#include "oracle_unicode.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static checker *check_search;
static uint64_t searches_checked;
static unsigned options_left_out;

static void check(const struct search *search, enum depth depth) {
    if (!(search->options & options_left_out)) {
        check_search(search, depth);
        searches_checked++;
    }
}

static void check_pattern(struct value text, struct value pattern, unsigned options) {
    struct search search = {text, {&pattern, 1, 0}, options};
    check(&search, MATCHES_ONLY);
}

/* Exhaustive suites --------------------------------------------------------------------------- */

/* Numbers the strings over an alphabet from 0, the shorter first. */
static void write_nth_string(struct value *to, const char *const *letters, size_t base, size_t n) {
    for (to->size = 0; n > 0; n = (n - 1) / base) {
        append_string(to, letters[(n - 1) % base]);
    }
}

static void check_all_pairs(const char *const *letters, size_t base, size_t texts, size_t patterns,
                            unsigned options) {
    struct value text = {0}, pattern = {0};
    for (size_t p = 0; p < patterns; p++) {
        write_nth_string(&pattern, letters, base, p);
        for (size_t t = 0; t < texts; t++) {
            write_nth_string(&text, letters, base, t);
            check_pattern(text, pattern, options);
        }
    }
    free_value(&text);
    free_value(&pattern);
}

/* Texts of up to 9 letters with patterns of up to 5. */
static void check_two_letters(void) {
    static const char *const letters[] = {"a", "b"};
    check_all_pairs(letters, 2, 1023, 63, 0);
    check_all_pairs(letters, 2, 1023, 15, NOOVERLAP);
}

/* Texts of up to 4 letters with patterns of up to 2, under the options short of LOOSE. */
static void check_hard_letters(void) {
    static const char *const folding[] = {"s", "ß", "\u0301", " "};
    static const char *const broken[] = {"a", "\xc3", "\xa9"};
    for (unsigned options = 0; options <= (NOOVERLAP | NOCASE | NOACCENT | WORD); options++) {
        check_all_pairs(folding, 4, 341, 21, options);
        check_all_pairs(broken, 3, 121, 13, options);
    }
}

/* Texts of up to 5 characters that LOOSE treats each in its own way, and a few patterns. */
static void check_loose_letters(void) {
    static const char *const letters[] = {"a", " ", "\u00ad", "\u0301", ",", "\ufe0f"};
    static const unsigned modes[] = {LOOSE, LOOSE | WORD, LOOSE | NOACCENT | WORDSTART,
                                     NOPUNCT | NOOVERLAP, NOPUNCT | NOACCENT | WORD};
    struct value terms[] = {view_string("a"), view_string("a a"), view_string("aa"),
                            view_string(" á,")};
    struct search search = {.terms = {terms, COUNT_OF(terms), 0}};
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++) {
        for (size_t n = 0; n < 1 + 6 + 36 + 216 + 1296 + 7776; n++) {
            write_nth_string(&search.text, letters, COUNT_OF(letters), n);
            search.options = modes[mode] | ANY;
            check(&search, MATCHES_ONLY);
            check_pattern(search.text, terms[0], modes[mode]);
            check_pattern(search.text, terms[1], modes[mode]);
        }
    }
    free_value(&search.text);
}

/* A lone match at each offset of a row that is a few groups of blocks long, or ends with it. The
   accent moves the last probe, and may itself lie in the next block or group. */
static void check_offsets(void) {
    static const char *const spellings[] = {"Kiss quiz", "kiss qui\u0301z"};
    struct value text = {0};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        for (size_t offset = 0; offset < 540; offset++) {
            text.size = 0;
            append_repeated(&text, view_string("0"), offset);
            append_string(&text, spellings[i]);
            check_pattern(text, view_string("kiss quiz"), NOCASE | NOACCENT);
            append_repeated(&text, view_string("0"), 600 - text.size);
            check_pattern(text, view_string("kiss quiz"), NOCASE | NOACCENT);
        }
    }
    free_value(&text);
}

/* A pattern or set for each kind of scanning loop, in texts of every size up to three blocks that
   begin with it and end with all or nearly all of it. */
static void check_sizes(void) {
    static const struct {
        const char *term;
        size_t term_count;
        unsigned options;
    } kinds[] = {{"a", 1, 0},
                 {"aé", 1, 0},
                 {"needle", 1, NOOVERLAP},
                 {"abababababababababababababababababab", 1, 0},
                 {"Kiß", 1, NOCASE},
                 {"é", 1, NOACCENT | WORD},
                 {"it’s é", 1, LOOSE | NOCASE},
                 {"a b", 1, NOPUNCT | WORDSTART},
                 {"Ёжик", 4, ANY | NOCASE | NOACCENT | LOOSE},
                 {"needle", 4, ANY},
                 {"needle", 100, ANY | NOCASE}};
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        struct search search = {.options = kinds[kind].options};
        struct value term = view_string(kinds[kind].term);
        add_value(&search.terms, term);
        while (search.terms.count < kinds[kind].term_count) {
            struct value other = {0};
            append_number(&other, 100000 + random_below(900000));
            add_value(&search.terms, other);
        }
        for (size_t size = 0; size <= 200; size++) {
            search.text.size = 0;
            append(&search.text, term);
            append_repeated(&search.text, view_string("-"), size);
            search.text.size = size > 2 * term.size ? size - term.size + size / 3 % 2 : term.size;
            append(&search.text, term);
            search.text.size = size < search.text.size ? size : search.text.size;
            check(&search, EVERY_ALIGNMENT);
        }
        free_search(&search);
    }
    check_offsets();
}

/* Copies lie 63 bytes apart, so that a vector's edge falls before, inside and after one. The digits
   between them are word characters. */
static void check_across_vectors(struct value spelling, struct value pattern, unsigned options) {
    struct value text = {0};
    for (size_t start = 64; start <= 4 * 63 + 64; start += 63) {
        append_repeated(&text, view_string("0"), start - text.size);
        append(&text, spelling);
    }
    check_pattern(text, pattern, options);
    free_value(&text);
}

/* Seeks the term in a set that is large enough for a skeleton, and has no letter but its own. */
static void check_in_skeleton(struct value text, struct value term, unsigned options) {
    struct value terms[] = {term, view_string("1"), view_string("2"), view_string("3"),
                            view_string("4")};
    struct search search = {text, {terms, COUNT_OF(terms), 0}, options | ANY};
    check(&search, MATCHES_ONLY);
}

/* Each character that folds, sought by its folding and the other way round. Under NOCASE these are
   the C and F lines of CaseFolding.txt. Of the Hangul syllables a sample will do. */
static void check_foldings_under(unsigned options) {
    for (uint32_t symbol = 0; symbol < 0x30000; symbol++) {
        struct folding folding = oracle_fold(symbol, options);
        if ((folding.count == 1 && folding.symbols[0] == symbol) ||
            (symbol > 0xac00 && symbol < 0xd7a3 && symbol % 29 != 0)) {
            continue;
        }
        struct value plain = {0}, folded = {0};
        append_symbol(&plain, symbol);
        append_folded(&folded, symbol, options);
        check_across_vectors(plain, folded, options);
        check_across_vectors(folded, plain, options);
        check_across_vectors(plain, folded, options | WORD);
        check_in_skeleton(plain, folded, options);
        free_value(&plain);
        free_value(&folded);
    }
}

static void check_foldings(void) {
    check_foldings_under(NOCASE);
    check_foldings_under(NOACCENT);
    check_foldings_under(NOCASE | NOACCENT);
    /* A syllable whose last jamo stands apart, and whose first part is on an earlier page. */
    check_in_skeleton(view_string("\uac38\u11af"), view_string("\uac40"), NOACCENT);
}

static void check_loose_foldings(void) {
    check_foldings_under(LOOSE);
    check_foldings_under(NOPUNCT | NOCASE | NOACCENT);
}

/* With every character in the text, and every character and folding in the set, the rows tell
   exactly which characters fold alike. The separator keeps each from composing with the next. */
static void check_every_fold_under(unsigned options) {
    struct search search = {.options = options | ANY};
    for (uint32_t symbol = 0; symbol < STRAY; symbol++) {
        struct value plain = {0}, folded = {0};
        if (!is_surrogate(symbol)) {
            append_symbol(&plain, symbol);
            append_folded(&folded, symbol, options);
        }
        append(&search.text, plain);
        append_string(&search.text, options & LOOSE_OPTIONS ? " " : "");
        if (same_bytes(plain, folded)) {
            free_value(&folded);
        } else {
            add_value(&search.terms, folded);
        }
        add_value(&search.terms, plain);
    }
    check(&search, MATCHES_ONLY);
    free_search(&search);
}

static void check_every_fold(void) {
    for (size_t mode = 1; mode < FIRST_LOOSE_MODE; mode++) {
        check_every_fold_under(fold_modes[mode]);
    }
}

static void check_every_loose_fold(void) {
    for (size_t mode = FIRST_LOOSE_MODE; mode < FOLD_MODE_COUNT; mode++) {
        check_every_fold_under(fold_modes[mode]);
    }
}

/* Each character, and each stray byte, before one letter and after another. */
static void check_between_letters(struct values terms, unsigned options) {
    for (uint32_t block = 0; block <= STRAY; block += 256) {
        struct search search = {.terms = terms, .options = options};
        for (uint32_t symbol = block; symbol < block + 256; symbol++) {
            append_string(&search.text, " a");
            append_symbol(&search.text, symbol);
            append_string(&search.text, "b");
        }
        check(&search, MATCHES_ONLY);
        free_value(&search.text);
    }
}

static void check_every_word_class(void) {
    struct value terms[] = {view_string("a"), view_string("b")};
    check_between_letters((struct values){terms, 2, 0}, ANY | WORD);
}

/* Which characters are spaces, vanish, go with a match as marks, join, or are part of a word. */
static void check_every_loose_class(void) {
    struct value terms[] = {view_string("ab"), view_string("a b"), view_string("a"),
                            view_string("b")};
    for (size_t mode = FIRST_LOOSE_MODE; mode < FOLD_MODE_COUNT; mode++) {
        check_between_letters((struct values){terms, 4, 0}, fold_modes[mode] | ANY | WORDSTART);
    }
}

/* Each part of each character that LOOSE takes apart, before the next part of that character and
   of the last few others, since those are the pairs that join or very nearly do. */
static void check_joins(void) {
    static const unsigned modes[] = {LOOSE, LOOSE | NOCASE, NOPUNCT | NOCASE | NOACCENT};
    uint32_t recent[4] = {0x301, 0x3099, 0x1161, 0x3160};
    for (uint32_t symbol = 0, turn = 0; symbol < 0x20000; symbol++) {
        struct folding parts = oracle_fold(symbol, LOOSE);
        bool is_sampled = symbol <= 0xac00 || symbol > 0xd7a3 || symbol % 29 == 0;
        for (size_t i = 1; i < parts.count && is_sampled; i++, turn++) {
            struct value text = {0}, pattern = {0};
            recent[turn % COUNT_OF(recent)] = parts.symbols[i];
            append_symbol(&pattern, parts.symbols[i - 1]);
            for (size_t k = 0; k < COUNT_OF(recent); k++) {
                append(&text, pattern);
                append_symbol(&text, recent[k]);
                append_string(&text, " and ");
            }
            for (size_t mode = 0; mode < COUNT_OF(modes); mode++) {
                check_pattern(text, pattern, modes[mode]);
            }
            free_value(&text);
            free_value(&pattern);
        }
    }
}

/* Words of one script, with each character that vanishes or is a space between their letters, and
   with runs of every length up to two vectors. They are sought alone, as a phrase, and in a set
   that is large enough for a skeleton. */
static void check_gaps_in_script(uint32_t letter, unsigned options, struct values gaps) {
    struct search search = {.options = options | ANY};
    for (uint32_t i = 0; i < 6; i++) {
        struct value term = {0};
        append_symbol(&term, letter + i / 2);
        append_string(&term, i % 2 ? " " : "");
        append_symbol(&term, letter + 1);
        add_value(&search.terms, term);
    }
    for (size_t i = 0; i < gaps.count + 130; i++) {
        append_symbol(&search.text, letter);
        append_string(&search.text, i % 3 ? "" : " ");
        append_repeated(&search.text, gaps.items[i % gaps.count],
                        i < gaps.count ? 1 : i - gaps.count);
        append_symbol(&search.text, letter + 1);
        append_repeated(&search.text, view_string("0"), 1 + i % 67);
    }
    check_pattern(search.text, search.terms.items[0], options);
    check_pattern(search.text, search.terms.items[1], options);
    check(&search, MATCHES_ONLY);
    free_search(&search);
}

static void check_scripts(void) {
    /* Most begin with the same byte as some characters that vanish. */
    static const uint32_t letters[] = {'a',    0xb6,   0x371,  0x3b1,  0x430,  0x581,  0x5d0,
                                       0x628,  0x641,  0x6c6,  0x915,  0xe01,  0x10d0, 0x1780,
                                       0x2190, 0x304b, 0x30ab, 0x4e00, 0xac00, 0xfffc, 0x1f600};
    static const unsigned modes[] = {NOACCENT, LOOSE | NOCASE, NOPUNCT | NOCASE | NOACCENT};
    for (size_t mode = 0; mode < COUNT_OF(modes); mode++) {
        struct values gaps = {0};
        for (uint32_t symbol = 0; symbol < 0xe0020; symbol += symbol == 0x1ffff ? 0xc0001 : 1) {
            if (oracle_fold(symbol, modes[mode]).count == 0 || oracle_is_space(symbol)) {
                struct value gap = {0};
                append_symbol(&gap, symbol);
                add_value(&gaps, gap);
            }
        }
        for (size_t i = 0; i < COUNT_OF(letters); i++) {
            check_gaps_in_script(letters[i], modes[mode], gaps);
        }
        free_values(&gaps);
    }
}

/* The runner ---------------------------------------------------------------------------------- */

static const struct suite {
    const char *name;
    void (*check_exhaustively)(void);
    uint64_t rounds_per_search;
    enum depth depth;
    struct shape shape;
} suites[] = {
    {"two-letters", .check_exhaustively = check_two_letters},
    {"hard-letters", .check_exhaustively = check_hard_letters},
    {"loose-letters", .check_exhaustively = check_loose_letters},
    {"sizes", .check_exhaustively = check_sizes},
    {"foldings", .check_exhaustively = check_foldings},
    {"every-fold", .check_exhaustively = check_every_fold},
    {"every-word-class", .check_exhaustively = check_every_word_class},
    {"loose-foldings", .check_exhaustively = check_loose_foldings},
    {"scripts", .check_exhaustively = check_scripts},
    {"joins", .check_exhaustively = check_joins},
    {"every-loose-fold", .check_exhaustively = check_every_loose_fold},
    {"every-loose-class", .check_exhaustively = check_every_loose_class},
    {"exact", NULL, 1, EVERYTHING, {0, 600, 70, 0, 0, EXACT, 0, 0}},
    {"folded", NULL, 1, EVERYTHING, {0, 600, 40, 0, 0, FOLDED, 0, 0}},
    {"loose", NULL, 1, EVERYTHING, {0, 600, 40, 0, 0, LOOSELY, 0, 0}},
    {"loose-sets", NULL, 4, EVERYTHING, {0, 600, 12, 1, 8, LOOSELY, 0, 0}},
    {"gaps", NULL, 10, EVERYTHING, {100, 2000, 8, 0, 0, LOOSELY, 0, 300}},
    {"few-terms", NULL, 2, EVERYTHING, {0, 600, 20, 0, 8, EITHER, 0, 0}},
    {"splits", NULL, 50, EVERY_SPLIT, {3, 9, 3, 0, 0, EITHER, 0, 0}},
    {"set-splits", NULL, 100, EVERY_SPLIT, {3, 9, 3, 1, 4, EITHER, 0, 0}},
    {"alignments", NULL, 50, EVERY_ALIGNMENT, {0, 300, 40, 0, 0, EITHER, 0, 0}},
    {"long-patterns", NULL, 10, EVERYTHING, {1000, 10000, 1000, 0, 0, EITHER, 0, 0}},
    {"dozens-of-terms", NULL, 20, EVERYTHING, {100, 5000, 30, 9, 200, EITHER, 0, 0}},
    {"folded-dozens", NULL, 40, EVERYTHING, {2000, 12000, 12, 3, 80, FOLDED, 0, 0}},
    {"loose-dozens", NULL, 40, EVERYTHING, {2000, 12000, 12, 3, 80, LOOSELY, 0, 0}},
    {"long-terms", NULL, 60, EVERYTHING, {1000, 6000, 500, 2, 20, EITHER, 0, 0}},
    {"thousands-of-terms", NULL, 500, EVERYTHING, {1000, 5000, 16, 1000, 3000, EITHER, 0, 0}},
    /* Past the aggregates' window, then past the stretch between two looks for an interrupt. */
    {"long-texts", NULL, 100, EVERYTHING, {17000, 100000, 200, 0, 0, EITHER, 0, 0}},
    {"long-texts-sets", NULL, 250, EVERYTHING, {17000, 70000, 40, 1, 60, EITHER, 0, 0}},
    {"long-gaps", NULL, 300, EVERYTHING, {20000, 60000, 6, 0, 0, LOOSELY, 0, 40000}},
    {"long-gaps-sets", NULL, 500, EVERYTHING, {20000, 60000, 6, 1, 20, LOOSELY, 0, 40000}},
    {"huge-gaps", NULL, 2000, EVERYTHING, {300000, 400000, 6, 0, 0, LOOSELY, 0, 300000}},
    {"huge-texts", NULL, 1000, EVERYTHING, {270000, 600000, 60, 0, 0, EITHER, 0, 0}},
    {"huge-texts-sets", NULL, 2000, EVERYTHING, {270000, 600000, 30, 1, 30, EITHER, 0, 0}},
    {"huge-patterns", NULL, 1000, EVERYTHING, {30000, 60000, 40000, 0, 0, EITHER, 0, 0}},
    /* More states times byte values than a dense table is allowed. */
    {"huge-sets", NULL, 1000, EVERYTHING, {5000, 40000, 30, 4000, 8000, EITHER, 256, 0}},
    /* Few byte values, but more states than 16 bits can number. */
    {"deep-sets", NULL, 2000, EVERYTHING, {5000, 40000, 120, 6000, 8000, EITHER, 6, 0}},
};

static void run_suite(const char *program, const struct suite *suite, uint64_t seed,
                      uint64_t rounds) {
    const char *kernel = getenv("SQLITE_KMP_KERNEL");
    snprintf(replay_hint, sizeof replay_hint,
             "Replay: %s%s %s --seed %" PRIu64 " --rounds %" PRIu64 " %s",
             kernel ? "SQLITE_KMP_KERNEL=" : "", kernel ? kernel : "", program, seed, rounds,
             suite->name);
    printf("%s: ", suite->name);
    fflush(stdout);
    clock_t began = clock();
    searches_checked = 0;
    /* Each suite has a stream of its own, so that it replays alone. */
    seed_random(seed * COUNT_OF(suites) + (uint64_t)(suite - suites));
    if (suite->check_exhaustively) {
        suite->check_exhaustively();
    } else {
        for (uint64_t round = 0; round < rounds; round += suite->rounds_per_search) {
            struct search search = random_search(&suite->shape);
            check(&search, suite->depth);
            free_search(&search);
        }
    }
    printf("%" PRIu64 " searches agree with the oracle (%.1f s)\n", searches_checked,
           (double)(clock() - began) / CLOCKS_PER_SEC);
}

static _Noreturn void print_usage(void) {
    fputs("Usage: [--seed N] [--rounds N] [--without OPTION]... [SUITE...]\n"
          "KMP_TEST_SEED and KMP_TEST_ROUNDS set the defaults. The suites, all by default:\n"
          "  seeded (each one that is not exhaustive)\n",
          stderr);
    for (size_t i = 0; i < COUNT_OF(suites); i++) {
        fprintf(stderr, "  %s%s\n", suites[i].name,
                suites[i].check_exhaustively ? " (exhaustive)" : "");
    }
    exit(EXIT_FAILURE);
}

static uint64_t read_setting(const char *digits, uint64_t if_unset) {
    char *end = NULL;
    uint64_t number = digits ? strtoull(digits, &end, 10) : if_unset;
    if (digits && (end == digits || *end != '\0')) {
        print_usage();
    }
    return number;
}

static unsigned read_option(const char *word) {
    for (unsigned i = 0; i < OPTION_COUNT; i++) {
        if (strcmp(word, option_words[i]) == 0) {
            return 1U << i;
        }
    }
    print_usage();
}

static bool is_named(const struct suite *suite, const char *name) {
    return !name || strcmp(name, suite->name) == 0 ||
           (strcmp(name, "seeded") == 0 && !suite->check_exhaustively);
}

int run_suites(int argc, char **argv, checker *with) {
    check_search = with;
    uint64_t seed = read_setting(getenv("KMP_TEST_SEED"), 1);
    uint64_t rounds = read_setting(getenv("KMP_TEST_ROUNDS"), 6000);
    int next = 1;
    for (; next + 1 < argc; next += 2) {
        if (strcmp(argv[next], "--seed") == 0) {
            seed = read_setting(argv[next + 1], 0);
        } else if (strcmp(argv[next], "--rounds") == 0) {
            rounds = read_setting(argv[next + 1], 0);
        } else if (strcmp(argv[next], "--without") == 0) {
            options_left_out |= read_option(argv[next + 1]);
        } else {
            break;
        }
    }
    do {
        bool known = false;
        for (size_t i = 0; i < COUNT_OF(suites) && rounds > 0; i++) {
            if (is_named(&suites[i], argv[next])) {
                run_suite(argv[0], &suites[i], seed, rounds);
                known = true;
            }
        }
        if (!known) {
            print_usage();
        }
    } while (++next < argc);
    return EXIT_SUCCESS;
}
