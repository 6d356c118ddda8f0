#include "cuts.h"

#include "../scan/meter.h"
#include "../unicode/fold.h"

static unsigned traits_at(Slice text, size_t at) {
    return character_traits(utf8_read(text, at).code);
}

/* Steps back over one character and returns its traits; at the text's start there are none. */
static unsigned traits_before(Slice text, size_t *at) {
    if (*at == 0) {
        return 0;
    }
    *at = utf8_start(text, *at - 1);
    return traits_at(text, *at);
}

static bool is_inside_character(Slice text, size_t at) {
    return utf8_start(text, at) != at;
}

/* Whether a run of white space ends here, or with `ends` false, begins. */
static bool is_edge_of_space(Slice text, size_t at, bool ends) {
    return !is_inside_character(text, at) && !(traits_at(text, at) & TRAIT_WHITE_SPACE) == ends &&
           !(traits_before(text, &at) & TRAIT_WHITE_SPACE) != ends;
}

size_t cut_between_words(Slice text, size_t cut, size_t bound, bool is_left) {
    size_t at = cut;
    for (; !is_edge_of_space(text, at, is_left); at = is_left ? at + 1 : at - 1) {
        if (at == bound) {
            return cut;
        }
    }
    return at;
}

/* ---- Extended grapheme clusters. The rules are those of UAX #29, under its numbers. ---- */

static unsigned grapheme_class(unsigned traits) {
    return traits >> GRAPHEME_CLASS_SHIFT;
}

#define CLASS(name) (1U << GRAPHEME_##name)

/* The classes that always stay with a character of each class when they follow it. */
static unsigned classes_that_join(unsigned class_before) {
    const unsigned marks = CLASS(EXTEND) | CLASS(ZWJ) | CLASS(SPACINGMARK); /* GB9, GB9a */
    switch (class_before) {
    case GRAPHEME_CR: /* GB3 */
        return CLASS(LF);
    case GRAPHEME_LF: /* GB4 */
    case GRAPHEME_CONTROL:
        return 0;
    case GRAPHEME_L: /* GB6 */
        return marks | CLASS(L) | CLASS(V) | CLASS(LV) | CLASS(LVT);
    case GRAPHEME_LV: /* GB7 */
    case GRAPHEME_V:
        return marks | CLASS(V) | CLASS(T);
    case GRAPHEME_LVT: /* GB8 */
    case GRAPHEME_T:
        return marks | CLASS(T);
    case GRAPHEME_PREPEND: /* GB9b, within GB5 */
        return ~(CLASS(CR) | CLASS(LF) | CLASS(CONTROL));
    default:
        return marks;
    }
}

#undef CLASS

/* GB9c: a consonant, then marks with a linker among them, such as a virama. */
static bool follows_linked_consonant(Slice text, size_t at) {
    unsigned seen = 0, traits;
    while ((traits = traits_before(text, &at)) & (TRAIT_CONJUNCT_LINKER | TRAIT_CONJUNCT_EXTEND)) {
        seen |= traits;
    }
    return (seen & TRAIT_CONJUNCT_LINKER) && (traits & TRAIT_CONJUNCT_CONSONANT);
}

/* GB11: an emoji, any modifiers, and a zero-width joiner. */
static bool follows_joined_emoji(Slice text, size_t at) {
    if (grapheme_class(traits_before(text, &at)) != GRAPHEME_ZWJ) {
        return false;
    }
    unsigned traits;
    while (grapheme_class(traits = traits_before(text, &at)) == GRAPHEME_EXTEND) {
    }
    return traits & TRAIT_PICTOGRAPHIC;
}

/* GB12, GB13: regional indicators pair off from the start of their run. */
static bool follows_half_a_flag(Slice text, size_t at) {
    bool is_odd = false;
    while (grapheme_class(traits_before(text, &at)) == GRAPHEME_REGIONAL_INDICATOR) {
        METER(steps, 1);
        is_odd = !is_odd;
    }
    return is_odd;
}

/*
 * Trying one place after another takes linear time, though three rules look back over a run. A run
 * of marks is read only from the character that ends it, and one of every two places in a run of
 * flags is an edge.
 */
static bool is_inside_grapheme(Slice text, size_t at) {
    if (is_inside_character(text, at)) {
        return true;
    }
    size_t previous = at;
    unsigned before = traits_before(text, &previous), after = traits_at(text, at);
    return (classes_that_join(grapheme_class(before)) >> grapheme_class(after) & 1) ||
           ((after & TRAIT_CONJUNCT_CONSONANT) && follows_linked_consonant(text, at)) ||
           ((after & TRAIT_PICTOGRAPHIC) && follows_joined_emoji(text, at)) ||
           (grapheme_class(after) == GRAPHEME_REGIONAL_INDICATOR && follows_half_a_flag(text, at));
}

size_t cut_between_graphemes(Slice text, size_t cut, size_t bound) {
    while (cut != bound && is_inside_grapheme(text, cut)) {
        cut = cut < bound ? cut + 1 : cut - 1;
    }
    return cut;
}

/* No rule looks back past the edge of a cluster, so the room may be read as a text of its own. */
Span whole_graphemes(Slice text, Span span, Span room) {
    ASSERT(room.start <= span.start && span.start < span.end && span.end <= room.end);
    Slice within = {text.bytes + room.start, room.end - room.start};
    return (Span){room.start + cut_between_graphemes(within, span.start - room.start, 0),
                  room.start + cut_between_graphemes(within, span.end - room.start, within.size)};
}
