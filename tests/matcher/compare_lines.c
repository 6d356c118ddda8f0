/* Compares kmp_lines with its oracle. Usage: compare_lines [SEED] */
#include "../oracle/lines_checker.h"
#include "../oracle/oracle_unicode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_in_every_encoding(sqlite3 *db, struct value file) {
    file.is_blob = false;
    check_lines(db, file, (enum encoding)random_below(ENCODING_COUNT));
    file.is_blob = true;
    for (enum encoding named = UNNAMED; named < ENCODING_COUNT; named++) {
        check_lines(db, file, named);
    }
}

/* Every file of up to 5 bytes drawn from line ends, marks and halves of characters. */
static void check_short_files(sqlite3 *db) {
    static const unsigned char bytes[] = {'\n', '\r', 0, 0xff, 0xfe, 0xd8, 0xdc, 0x80};
    struct value file = {0};
    for (size_t index = 0; index < 1 + 8 + 64 + 512 + 4096 + 32768; index++) {
        file.size = 0;
        for (size_t n = index; n > 0; n = (n - 1) / COUNT_OF(bytes)) {
            append_byte(&file, bytes[(n - 1) % COUNT_OF(bytes)]);
        }
        check_in_every_encoding(db, file);
    }
    free_value(&file);
}

static void append_encoded(struct value *file, uint32_t symbol, enum encoding encoding) {
    if (encoding == WINDOWS_1252) {
        append_byte(file, symbol & 0xff);
    } else if (encoding != UTF_16LE && encoding != UTF_16BE) {
        append_symbol(file, symbol);
    } else if (symbol >= 0x10000) {
        append_encoded(file, 0xd7c0 + (symbol >> 10), encoding);
        append_encoded(file, 0xdc00 + (symbol & 0x3ff), encoding);
    } else {
        append_byte(file, encoding == UTF_16LE ? symbol & 0xff : symbol >> 8);
        append_byte(file, encoding == UTF_16LE ? symbol >> 8 : symbol & 0xff);
    }
}

static void check_every_character(sqlite3 *db) {
    for (enum encoding encoding = UTF_8; encoding <= WINDOWS_1252; encoding++) {
        struct value file = {.is_blob = true};
        for (uint32_t symbol = 0; symbol < (encoding == WINDOWS_1252 ? 256 : STRAY); symbol++) {
            append_encoded(&file, is_surrogate(symbol) ? '\n' : symbol, encoding);
        }
        check_lines(db, file, encoding);
        free_value(&file);
    }
}

static uint32_t random_character(size_t foreign_odds) {
    /*
     * Some have a line end's byte inside their UTF-16, or a mark's; the rest are at UTF-8's edges.
     */
    static const uint32_t foreign[] = {0,      '\r',   0x7f,   0x80,    0x85,    0xe9,    0x7ff,
                                       0x800,  0x10a,  0xa00,  0xa0d,   0xd00,   0x2028,  0xd7ff,
                                       0xe000, 0xfeff, 0xfffe, 0x10000, 0x1000a, 0x10ffff};
    return one_in(foreign_odds) ? foreign[random_below(COUNT_OF(foreign))] : 'a';
}

static void damage(struct value *file) {
    static const unsigned char bytes[] = {0x80, 0xa0, 0xbf, 0xc0, 0xc1, 0xd8, 0xdc,
                                          0xe0, 0xed, 0xf0, 0xf4, 0xf5, '\n'};
    if (file->size > 0 && one_in(4)) {
        file->size--;
    } else if (file->size > 0) {
        file->bytes[random_below(file->size)] = bytes[random_below(COUNT_OF(bytes))];
    }
}

static struct value random_file(size_t most_characters) {
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    enum encoding encoding = (enum encoding)random_between(UTF_8, WINDOWS_1252);
    size_t line_odds = 2 + random_size(most_characters), foreign_odds = 1 + random_size(300);
    size_t usual_end = random_below(COUNT_OF(line_ends));
    struct value file = {0};
    if (encoding != WINDOWS_1252 && one_in(2)) {
        append_encoded(&file, 0xfeff, encoding);
    }
    for (size_t left = random_size(most_characters); left > 0; left--) {
        if (one_in(left == 1 ? 2 : line_odds)) {
            const char *end = line_ends[one_in(50) ? random_below(COUNT_OF(line_ends)) : usual_end];
            while (*end) {
                append_encoded(&file, (uint32_t)*end++, encoding);
            }
        } else {
            append_encoded(&file, random_character(foreign_odds), encoding);
        }
    }
    if (one_in(3)) {
        damage(&file);
    }
    return file;
}

/* Lines in one script, amid the bytes that make them hard to tell from UTF-8. */
static struct value random_mixed_file(void) {
    static const uint32_t alphabets[] = {0, 0x100, 0x400, 0x600, 0x900, 0xa00, 0x1a00, 0x4e00};
    static const uint32_t others[] = {0, '\r', '\n', ' ', 0xe9, 0x200b, 0x200c, 0x2026, 0x2027};
    struct value file = {.is_blob = true};
    for (size_t parts = random_between(1, 3); parts > 0; parts--) {
        enum encoding encoding = (enum encoding)random_between(UTF_8, UTF_16BE);
        uint32_t alphabet = alphabets[random_below(COUNT_OF(alphabets))];
        for (size_t left = random_size(40); left > 0; left--) {
            append_encoded(&file,
                           one_in(12) ? others[random_below(COUNT_OF(others))]
                                      : alphabet + (uint32_t)random_below(0x80),
                           encoding);
        }
        if (one_in(2)) {
            append_encoded(&file, one_in(8) ? '\r' : '\n', encoding);
        }
    }
    return file;
}

/* Lines of a log in UTF-16, and then in UTF-8, which must never be read as Chinese. */
static void check_appended_utf8(sqlite3 *db) {
    static const char *const words[] = {"ERROR", "the",    "disk",  "is",     "full", "12:05:59",
                                        "key=4", "ошибка", "échec", "/var/a", "失败"};
    enum encoding order = one_in(2) ? UTF_16LE : UTF_16BE;
    struct value file = {.is_blob = true};
    append_encoded(&file, 0xfeff, order);
    for (const char *first = "ok\r\n"; *first; first++) {
        append_encoded(&file, (uint32_t)*first, order);
    }
    for (size_t left = random_between(8, 40); left > 0; left--) {
        for (const char *word = words[random_below(COUNT_OF(words))]; *word; word++) {
            append_byte(&file, (unsigned char)*word);
        }
        append_byte(&file, left == 1 || one_in(6) ? '\n' : ' ');
    }
    sqlite3_stmt *count = statement_for(db, "SELECT count(*) FROM kmp_lines(:file)");
    bind_value(count, ":file", file);
    if (sqlite3_step(count) != SQLITE_ERROR ||
        !strstr(sqlite3_errmsg(db), "line 2 looks like UTF-8")) {
        print_literal("file", file);
        fail(NULL, "UTF-8 in UTF-16 gave: %s", sqlite3_errmsg(db));
    }
    sqlite3_reset(count);
    check_lines(db, file, order);
    free_value(&file);
}

int main(int argc, char **argv) {
    unsigned long seed = argc > 1 ? strtoul(argv[1], NULL, 10) : 1;
    snprintf(replay_hint, sizeof replay_hint, "Replay: %s %lu", argv[0], seed);
    seed_random(seed);
    sqlite3 *db = open_database();
    if (!db) {
        return EXIT_SKIPPED;
    }
    check_short_files(db);
    check_every_character(db);
    for (int round = 0; round < 6000; round++) {
        struct value file = random_file(round % 300 == 0 ? 400000 : 600);
        check_in_every_encoding(db, file);
        free_value(&file);
    }
    for (int round = 0; round < 50000; round++) {
        struct value file = random_mixed_file();
        check_lines(db, file, UNNAMED);
        check_lines(db, file, one_in(2) ? UTF_16LE : UTF_16BE);
        free_value(&file);
    }
    for (int round = 0; round < 2000; round++) {
        check_appended_utf8(db);
    }
    close_database(db);
    return EXIT_SUCCESS;
}
