#include "category.h"

#include "categories.inc"

inline Category character_category(uint32_t code) {
    size_t page = code / 128;
    return page < COUNT_OF(category_index)
               ? (Category)category_pages[category_index[page] * 128 + code % 128]
               : CATEGORY_OTHER;
}
