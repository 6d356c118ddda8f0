#include "letters.h"

#include "../scan/meter.h"
#include "../unicode/category.h"

static uint8_t find_id(LetterReader *letters, uint32_t code) {
    if (code < 0x80) {
        return (uint8_t)code;
    }
    size_t index = 0;
    while (index < letters->typed_count && letters->typed_codes[index] != code) {
        index++;
    }
    if (index == letters->typed_count) {
        /* A query with over 128 such letters runs out of ids. The rest then pass for one another,
         * which is safe, since each suggestion is checked against its row. */
        if (!letters->is_reading_query || index == COUNT_OF(letters->typed_codes)) {
            return ID_OF_UNTYPED;
        }
        letters->typed_codes[letters->typed_count++] = code;
    }
    return (uint8_t)(0x80 + index);
}

static void add_letter(LetterReader *letters, CharacterLetters *reading, uint32_t code) {
    ASSERT(reading->count < COUNT_OF(reading->letters));
    reading->letters[reading->count++] = find_id(letters, code);
}

/*
 * Folding splits a Hangul syllable into an initial consonant, a vowel and perhaps a final one. A
 * final is typed with the key of an initial, and some finals and vowels take two keys: ㄺ is ㄹ ㄱ.
 * Any other letter is added as it is.
 */
static void add_keystrokes(LetterReader *letters, CharacterLetters *reading, uint32_t code) {
    enum { INITIALS = 0x1100, VOWELS = 0x1161, FINALS = 0x11A8 };
    /* The keys of each. `a` stands for the first initial or vowel, `b` the second, and so on. */
    static const char finals[][3] = {"a",  "b",  "aj", "c",  "cm", "cs", "d", "f", "fa",
                                     "fg", "fh", "fj", "fq", "fr", "fs", "g", "h", "hj",
                                     "j",  "k",  "l",  "m",  "o",  "p",  "q", "r", "s"};
    static const char vowels[][3] = {"a",  "b", "c", "d",  "e",  "f",  "g", "h", "i",  "ia", "ib",
                                     "iu", "m", "n", "ne", "nf", "nu", "r", "s", "su", "u"};
    bool is_final = code - FINALS < COUNT_OF(finals);
    if (!is_final && code - VOWELS >= COUNT_OF(vowels)) {
        add_letter(letters, reading, code);
        return;
    }
    for (const char *key = is_final ? finals[code - FINALS] : vowels[code - VOWELS]; *key; key++) {
        add_letter(letters, reading, (is_final ? INITIALS : VOWELS) + (uint32_t)(*key - 'a'));
    }
}

static bool continues_character(uint32_t code) {
    return character_category(code) == CATEGORY_MARK || (character_traits(code) & TRAIT_MAY_JOIN);
}

/* The `next_flags` of a character of this kind, which is one of the AFTER_ flags. */
static Letter keeping_only(unsigned kind) {
    return (Letter)(~(unsigned)BEGINS_WORD | kind);
}

NEVER_INLINE CharacterLetters read_as_letters(LetterReader *letters, Character character,
                                              const uint8_t *bytes) {
    CharacterLetters reading = {.count = 0};
    FoldBuffer buffer;
    Slice fold = fold_character(QUERY_FOLD, character, bytes, &buffer);
    for (size_t at = 0; at < fold.size;) {
        Character part = utf8_read(fold, at);
        if (character_category(part.code) != CATEGORY_OTHER) {
            add_keystrokes(letters, &reading, part.code);
        }
        at += part.size;
    }
    if (fold.size == 0 || continues_character(character.code)) {
        return reading;
    }
    Category category = character_category(character.code);
    /* The flag for the next letter, and the flags under which this one only continues a word. */
    unsigned kind = reading.count == 0                                          ? AFTER_SIGN
                    : category == CATEGORY_NUMBER                               ? AFTER_DIGIT
                    : is_unspaced(character.code) || category == CATEGORY_OTHER ? AFTER_UNSPACED
                    : category == CATEGORY_SMALL                                ? AFTER_SMALL
                                                                                : AFTER_CAPITAL;
    unsigned same_word = kind == AFTER_UNSPACED         ? 0
                         : kind == AFTER_DIGIT          ? (letters->parts_digits ? 0 : AFTER_DIGIT)
                         : category == CATEGORY_CAPITAL ? AFTER_CAPITAL
                                                        : AFTER_CAPITAL | AFTER_SMALL;
    reading.letters[0] |=
        (Letter)(reading.count ? BEGINS_CHARACTER | (BEGINS_WORD & ~same_word) : 0);
    /* In Chinese or Thai every letter begins a word. Most are not in the query, and are skipped. */
    bool is_skipped = kind == AFTER_UNSPACED && id_of(reading.letters[0]) == ID_OF_UNTYPED;
    reading.match_flags = is_skipped ? 0 : reading.letters[0] & BEGINS_WORD;
    reading.letters[0] |= is_hangul_syllable(character.code) ? BEGINS_SYLLABLE : 0;
    reading.next_flags = keeping_only(kind);
    return reading;
}

static inline const CharacterLetters *find_reading(LetterReader *letters, Slice text, size_t at,
                                                   size_t *size) {
    Character character = utf8_read(text, at);
    size_t slot = character.code % CACHED_CHARACTERS;
    if (UNLIKELY(letters->cached_codes[slot] != character.code)) {
        letters->cached_codes[slot] = character.code;
        letters->cache[slot] = read_as_letters(letters, character, text.bytes + at);
    }
    *size = character.size;
    return &letters->cache[slot];
}

void letters_init(LetterReader *letters, bool parts_digits) {
    letters->parts_digits = parts_digits;
    for (uint8_t byte = 0; byte < 0x80; byte++) {
        letters->ascii[byte] = read_as_letters(letters, (Character){byte, 1}, &byte);
    }
}

void letters_open(LetterReader *letters, Slice text) {
    ASSERT(text.size <= UINT32_MAX);
    letters->text = text;
    letters->at = letters->count = letters->deferred_count = 0;
    letters->next_flags = keeping_only(AFTER_SIGN);
}

/*
 * A branch at each word's end would be mispredicted every few letters. So every character is
 * written to the arrays as if it were a letter and a start, and the counts move on only if it is.
 */
bool letters_read(LetterReader *letters) {
    /* Carry over the end of the last stretch, whose words have not been listed yet. */
    size_t count = smaller(letters->count, LETTERS_IN_VIEW), from = letters->count - count;
    size_t start_count = letters->deferred_count;
    memmove(letters->offsets, letters->offsets + from, count * sizeof *letters->offsets);
    memmove(letters->letters, letters->letters + from, count * sizeof *letters->letters);
    for (size_t i = 0; i < start_count; i++) {
        letters->starts[i] = (uint16_t)(letters->starts[letters->start_count + i] - from);
    }
    Slice text = letters->text;
    size_t at = letters->at, end = smaller(text.size, at + STRETCH_SIZE);
    unsigned flags = letters->next_flags;
    METER(steps, end - at);
    while (at < end) {
        size_t size = 1;
        const CharacterLetters *reading = text.bytes[at] < 0x80
                                              ? &letters->ascii[text.bytes[at]]
                                              : find_reading(letters, text, at, &size);
        unsigned first = reading->letters[0] & flags, may_match = reading->match_flags & flags;
        flags = reading->next_flags ? reading->next_flags : flags;
        size_t next = count + reading->count;
        memcpy(&letters->letters[count], reading, sizeof *reading); /* whole, it is one move */
        letters->letters[count] = (Letter)first;
        letters->offsets[count] = (uint32_t)at;
        letters->starts[start_count] = (uint16_t)count;
        start_count += may_match != 0;
        count = next;
        at += size;
    }
    /* Pad the end, and leave the last words to the next stretch. */
    ASSERT(count + LETTERS_IN_VIEW <= LETTER_ROOM);
    memset(&letters->letters[count], ID_OF_END, LETTERS_IN_VIEW * sizeof(Letter));
    letters->letters[count] = (Letter)((BEGINS_WORD | BEGINS_CHARACTER) & flags);
    letters->deferred_count = 0;
    while (at < text.size && start_count > 0 &&
           (size_t)letters->starts[start_count - 1] + LETTERS_IN_VIEW >= count) {
        start_count--;
        letters->deferred_count++;
    }
    letters->at = at;
    letters->next_flags = (Letter)flags;
    letters->count = count;
    letters->start_count = start_count;
    return at < text.size;
}

Slice letters_spelling(const LetterReader *letters, size_t first, size_t end) {
    enum { MOST_PARTS = 16 }; /* a letter and its marks, of which a text may have any number */
    size_t last = end - 1;
    while (!(letters->letters[last] & BEGINS_CHARACTER)) {
        last--;
    }
    Slice text = letters->text;
    size_t start = letters->offsets[first], at = letters->offsets[last], parts = 0;
    do {
        at += utf8_read(text, at).size;
    } while (++parts < MOST_PARTS && at < text.size &&
             continues_character(utf8_read(text, at).code));
    if (at - start > MOST_BYTES_FOR_LETTER * (end - first + 1)) {
        return (Slice){text.bytes, 0};
    }
    /* So that neither `(555) 0100` nor `Frankfurt (Oder)` has half a pair of brackets. */
    if (start > 0 && text.bytes[start - 1] == '(' && memchr(text.bytes + start, ')', at - start)) {
        start--;
    }
    if (at < text.size && text.bytes[at] == ')' && memchr(text.bytes + start, '(', at - start)) {
        at++;
    }
    return (Slice){text.bytes + start, at - start};
}
