/*
 * Proves that the index's fold is coarser than every mode's.
 *
 * All folds work character by character. So if, for each character, folding it by a mode first
 * makes no difference to its index fold, then texts that are alike under that mode have equal index
 * folds. The modes also shorten runs of spaces, but a gram asks only whether there is any.
 */
#include "../../ext/index/tokens/grams.h"

#include <inttypes.h>
#include <stdio.h>

/* Of the fold of every character. If it changes, indexes that were written before lose rows. */
#define FORMAT_1_DIGEST UINT64_C(0x677CF14A524086B7)

typedef struct {
    uint32_t codes[MAX_FOLD_SIZE * MAX_FOLD_SIZE];
    size_t count;
} IndexFold;

static void fold_all_for_index(Slice text, IndexFold *fold) {
    fold->count = 0;
    for (size_t at = 0; at < text.size;) {
        Character character = utf8_read(text, at);
        fold->count += fold_for_index(character, text.bytes + at, fold->codes + fold->count);
        at += character.size;
    }
}

static uint64_t digest = UINT64_C(0xCBF29CE484222325);
static size_t passed, failed;

static void add_to_digest(uint64_t value) {
    digest = (digest ^ value) * UINT64_C(0x100000001B3);
}

static void check(bool holds, Slice spelling, const char *fault, unsigned mode) {
    if (!holds && failed++ < 20) {
        printf("U+%04" PRIX32 " (first byte %02X), mode %u: %s\n", utf8_read(spelling, 0).code,
               spelling.bytes[0], mode, fault);
    }
    passed += holds;
}

static void check_character(Slice spelling) {
    IndexFold direct, indirect;
    fold_all_for_index(spelling, &direct);
    add_to_digest(direct.count);
    for (size_t i = 0; i < direct.count; i++) {
        add_to_digest(direct.codes[i]);
    }
    Character character = utf8_read(spelling, 0);
    check(character.code != STRAY_BYTE || direct.count == 0, spelling,
          "part of a character must fold to nothing", 0);
    for (unsigned mode = 0; mode < FOLD_MODE_LIMIT; mode++) {
        if ((mode & FOLD_LOOSE) || !(mode & FOLD_PUNCTUATION)) {
            FoldBuffer buffer;
            fold_all_for_index(fold_character(mode, character, spelling.bytes, &buffer), &indirect);
            check(direct.count == indirect.count &&
                      !memcmp(direct.codes, indirect.codes, direct.count * sizeof *direct.codes),
                  spelling, "the index tells it from its fold", mode);
        }
    }
}

int main(void) {
    uint8_t bytes[MAX_UTF8_SIZE];
    for (uint32_t code = 0; code <= 0x10FFFF; code++) {
        if (!is_surrogate(code)) {
            check_character((Slice){bytes, utf8_write(code, bytes)});
        }
    }
    for (unsigned stray = 0x80; stray <= 0xFF; stray++) {
        bytes[0] = (uint8_t)stray;
        check_character((Slice){bytes, 1});
    }
    if (digest != FORMAT_1_DIGEST) {
        printf("the fold is no longer that of format 1: its digest is 0x%016" PRIX64 "\n", digest);
        failed++;
    }
    printf("%zu passed, %zu failed\n", passed, failed);
    return failed > 0;
}
