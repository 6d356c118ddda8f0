/* A character's General_Category as of Unicode 17.0, as finely as a search box needs it. */
#ifndef KMP_CATEGORY_H
#define KMP_CATEGORY_H

#include "utf8.h"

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

#endif
