#include "fixed_parts.h"

#include "../unicode/fold.h"

bool may_hold_phone_number(Slice fold) {
    size_t digits = 0;
    for (size_t i = 0; i < fold.size; i++) {
        digits += is_ascii_digit(fold.bytes[i]);
    }
    return digits >= 7;
}

static bool is_one_of(uint8_t byte, const char *signs) {
    return byte && strchr(signs, byte);
}

bool find_fixed_parts(FixedParts *parts, unsigned mode, Slice word) {
    if (fold_text(mode, word, NULL) > MAX_RESPELT_SIZE) {
        return false;
    }
    size_t size = fold_text(mode, word, parts->fold), start = 0, end = size;
    while (start < size && is_one_of(parts->fold[start], "-.")) {
        start++;
    }
    while (end > 0 && is_one_of(parts->fold[end - 1], "+#")) {
        end--;
    }
    parts->mode = mode;
    parts->size = size;
    parts->lead_size = start;
    parts->tail_size = size - end;
    return true;
}

Slice with_fixed_signs(const FixedParts *parts, Slice text, Slice found, bool needs_lead,
                       bool needs_tail) {
    size_t lead = needs_lead ? parts->lead_size : 0, tail = needs_tail ? parts->tail_size : 0;
    size_t start = (size_t)(found.bytes - text.bytes), end = start + found.size;
    bool has_both = found.size > 0 && lead <= start && tail <= text.size - end &&
                    memcmp(text.bytes + start - lead, parts->fold, lead) == 0 &&
                    memcmp(text.bytes + end, parts->fold + parts->size - tail, tail) == 0;
    return has_both ? (Slice){found.bytes - lead, lead + found.size + tail}
                    : (Slice){found.bytes, 0};
}

/* Takes what comes before the next digit, or all that is left, off the front of `rest`. */
static Slice take_gap(Slice *rest) {
    Slice gap = {rest->bytes, 0};
    while (gap.size < rest->size && !is_ascii_digit(gap.bytes[gap.size])) {
        gap.size++;
    }
    *rest = slice_from(*rest, gap.size);
    return gap;
}

static bool has_only(Slice gap, const char *signs) {
    while (gap.size > 0 && is_one_of(gap.bytes[0], signs)) {
        gap = slice_from(gap, 1);
    }
    return gap.size == 0;
}

bool has_same_number(const FixedParts *parts, Slice spelling, bool may_be_phone_number) {
    static const char phone_signs[] = " -()[]", any_signs[] = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    uint8_t fold[MAX_FOLD_GROWTH * MAX_RESPELT_SIZE];
    ASSERT(spelling.size <= MAX_RESPELT_SIZE);
    Slice typed = {parts->fold, parts->size},
          found = {fold, fold_text(parts->mode, spelling, fold)};
    bool differs = false, is_plain_run = true, has_other_signs = false, adds = false, drops = false;
    take_gap(&typed);
    take_gap(&found);
    while (typed.size > 0 && found.size > 0 && typed.bytes[0] == found.bytes[0]) {
        typed = slice_from(typed, 1);
        found = slice_from(found, 1);
        Slice typed_gap = take_gap(&typed), found_gap = take_gap(&found);
        is_plain_run &= typed.size == 0 || (typed_gap.size == 0 && has_only(found_gap, any_signs));
        if (typed.size > 0 && !slices_equal(typed_gap, found_gap)) {
            differs = true;
            has_other_signs |=
                !has_only(typed_gap, phone_signs) || !has_only(found_gap, phone_signs);
            adds |= typed_gap.size == 0;
            drops |= found_gap.size == 0;
        }
    }
    /* Beside a date, `25` is in a query of many digits, and yet it is no `2.5`. */
    is_plain_run &= may_hold_phone_number((Slice){parts->fold, parts->size});
    return typed.size == 0 && found.size == 0 &&
           (!differs ||
            (may_be_phone_number && (is_plain_run || !(has_other_signs || (adds && drops)))));
}
