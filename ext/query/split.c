#include "split.h"

#include "../unicode/fold.h"

typedef bool CharacterTest(uint32_t code);

static bool is_phrase_quote(uint32_t code) {
    return code == '"' || (code >= 0x201C && code <= 0x201E);
}

static bool is_term_separator(uint32_t code) {
    return character_traits(code) & TRAIT_WHITE_SPACE;
}

/* The size of the character at `at` if there is one and it passes the test, or else 0. */
static size_t size_if(Slice typed, size_t at, CharacterTest *test) {
    if (at >= typed.size) {
        return 0;
    }
    Character character = utf8_read(typed, at);
    return test(character.code) ? character.size : 0;
}

Status split_next(Splitter *splitter, Piece *piece) {
    Slice typed = splitter->typed;
    while (splitter->at < typed.size) {
        size_t minus = splitter->takes_minus && typed.bytes[splitter->at] == '-';
        size_t quote = size_if(typed, splitter->at + minus, is_phrase_quote);
        size_t start = splitter->at + (quote ? minus + quote : 0), end = start, closing;
        CharacterTest *closes = quote ? is_phrase_quote : is_term_separator;
        for (;; end += utf8_read(typed, end).size) {
            if (is_interrupted_on_turn(splitter->host, splitter->turn++)) {
                return STATUS_INTERRUPTED;
            }
            if ((closing = size_if(typed, end, closes)) || end == typed.size) {
                break;
            }
        }
        splitter->at = end + closing;
        if (end > start) {
            Slice text = {typed.bytes + start, end - start};
            *piece = (Piece){text, quote > 0, quote && closing, quote && minus};
            return STATUS_OK;
        }
    }
    return STATUS_DRAINED;
}
