#include "grams.h"

#include "digest.h"

enum {
    COARSEST_MODE = FOLD_CASE | FOLD_ACCENTS | FOLD_LOOSE | FOLD_PUNCTUATION,
    GREEK_IOTA = 0x03B9,
    FIRST_WIDE_CODE = 0x2000, /* the alphabets in common use lie below, Hangul's jamo among them */
    LONGEST_GRAM = 5,
};

inline size_t fold_for_index(Character character, const uint8_t *spelling,
                             uint32_t codes[MAX_FOLD_SIZE]) {
    /* An exact pattern may end in part of a character, which must then ask nothing of the text. */
    if (character.code == STRAY_BYTE) {
        return 0;
    }
    FoldBuffer buffer;
    Slice fold = fold_character(COARSEST_MODE, character, spelling, &buffer);
    size_t count = 0;
    for (size_t at = 0; at < fold.size;) {
        Character part = utf8_read(fold, at);
        /* The iota subscript is an iota under nocase and nothing under noaccent. Only a fold
         * without any iota agrees with both. */
        codes[count] = part.code;
        count += part.code != GREEK_IOTA;
        at += part.size;
    }
    return count;
}

/* The end of the folded text so far. Arrays hold the latest first. */
typedef struct {
    uint32_t codes[LONGEST_GRAM];
    GramToken trigrams[3];
    uint32_t count;   /* of all characters but spaces */
    uint32_t narrow;  /* of those since the last wide one */
    uint32_t in_word; /* of those since the last wide one or space */
} GramWindow;

/* The gram of the latest `length` characters. */
ALWAYS_INLINE Gram latest_gram(const GramWindow *window, uint8_t length) {
    uint64_t hash = length;
    for (size_t i = length; i-- > 0;) {
        hash = digest_word(hash, window->codes[i]);
    }
    GramToken token = (GramToken)((hash >> 32) * HASHED_TOKENS >> 32);
    return (Gram){token, window->count, length, window->narrow < length};
}

/* Takes a character that is not a space, and visits the grams that end with it. */
ALWAYS_INLINE bool visit_latest_grams(GramWindow *window, uint32_t code, GramVisitor *visit,
                                      void *context) {
    bool is_wide = code >= FIRST_WIDE_CODE;
    for (size_t i = LONGEST_GRAM - 1; i > 0; i--) {
        window->codes[i] = window->codes[i - 1];
    }
    window->codes[0] = code;
    window->count++;
    window->narrow = is_wide ? 0 : window->narrow + 1;
    window->in_word = is_wide ? 0 : window->in_word + 1;

    if (is_wide && !visit(context, (Gram){HASHED_TOKENS + code, window->count, 1, true})) {
        return false;
    }
    if (window->narrow < 2) {
        return window->count < 2 || visit(context, latest_gram(window, 2));
    }
    if (window->in_word < 3) {
        /* One gram ties two words together, where trigrams would take two and say less. */
        bool spans_space = window->in_word == 2 && window->narrow >= 4;
        return !spans_space || visit(context, latest_gram(window, 4));
    }
    Gram trigram = latest_gram(window, 3);
    GramToken *trigrams = window->trigrams;
    trigrams[2] = trigrams[1];
    trigrams[1] = trigrams[0];
    trigrams[0] = trigram.token;
    /* A run of five is picked if its middle trigram is its least (an "open syncmer"). That takes a
     * third of them, more evenly than chance would. */
    bool is_picked = window->in_word >= 5 && trigrams[1] < trigrams[0] && trigrams[1] < trigrams[2];
    return visit(context, trigram) && (!is_picked || visit(context, latest_gram(window, 5)));
}

Status visit_grams(const Host *host, Slice text, GramVisitor *visit, void *context) {
    GramWindow window = {0};
    for (size_t at = 0, turn = 0; at < text.size; turn++) {
        if (is_interrupted_on_turn(host, turn)) {
            return STATUS_INTERRUPTED;
        }
        uint32_t codes[MAX_FOLD_SIZE];
        Character character = utf8_read(text, at);
        size_t count = fold_for_index(character, text.bytes + at, codes);
        for (size_t i = 0; i < count; i++) {
            if (codes[i] == ' ') {
                window.in_word = 0;
            } else if (!visit_latest_grams(&window, codes[i], visit, context)) {
                return STATUS_OK;
            }
        }
        at += character.size;
    }
    return STATUS_OK;
}
