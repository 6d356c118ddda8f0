/* A character's General_Category as of Unicode 17.0, as finely as a search box needs it. */
#ifndef KMP_CATEGORY_H
#define KMP_CATEGORY_H

#include "fold.h"

typedef enum {
    CATEGORY_OTHER,   /* a stray byte too */
    CATEGORY_NUMBER,  /* N */
    CATEGORY_MARK,    /* M */
    CATEGORY_CAPITAL, /* Lu, Lt */
    CATEGORY_SMALL,   /* Ll */
    CATEGORY_CASELESS /* Lm, Lo */
} Category;

INTERNAL Category character_category(uint32_t code);

static inline bool is_letter(Category category) {
    return category >= CATEGORY_CAPITAL;
}

static inline bool is_letter_or_number(Category category) {
    return is_letter(category) || category == CATEGORY_NUMBER;
}

/* That of the character at `at`, which may be the text's end. */
static inline Category category_at(Slice text, size_t at) {
    return at < text.size ? character_category(utf8_read(text, at).code) : CATEGORY_OTHER;
}

/* Whether it is of a script that puts no spaces between words, such as Chinese or Thai. */
static inline bool is_unspaced(uint32_t code) {
    return character_category(code) != CATEGORY_OTHER && !(character_traits(code) & TRAIT_WORD);
}

#endif
