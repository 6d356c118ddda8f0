/*
 * A term's *leaders* are the terms that were typed just before it. A hit makes a pair with the
 * nearest hit of a leader before it, if the two touch or are in neighbouring words. The pair weighs
 * as much as the worse of the two. For the query `red car`:
 *
 *     a red car       a pair of two whole words
 *     reddish cars    a pair of two words' starts
 *     red old car     no pair
 */
#include "pairs.h"

#include "../scan/meter.h"
#include "../unicode/category.h"

typedef enum { GAP_WITHIN_WORD, GAP_TO_NEXT_WORD, GAP_WIDER } GapKind;

/*
 * How far apart two hits are, by the text between them. In `John Smith`, `jo` and `mith` are in
 * neighbouring words. Each letter of a script without spaces may be a word, and so parts them.
 */
static GapKind gap_between(Slice text, size_t end, size_t start) {
    enum { MOST_CHARACTERS = 80 }; /* which bounds the work for each hit */
    bool has_left_word = false, is_in_next_word = false;
    for (size_t count = 0; end < start; count++) {
        METER(steps, 1);
        Character character = utf8_read(text, end);
        bool is_sign = character_category(character.code) == CATEGORY_OTHER;
        if (count == MOST_CHARACTERS || (is_sign ? is_in_next_word : is_unspaced(character.code))) {
            return GAP_WIDER;
        }
        is_in_next_word = has_left_word && !is_sign;
        has_left_word |= is_sign;
        end += character.size;
    }
    return has_left_word ? GAP_TO_NEXT_WORD : GAP_WITHIN_WORD;
}

/* For `ana smith`, the last `ana` of `Anapana` must not spoil the pair that the first would make.
 */
static double best_weight_in_word(Slice text, const Place *first, const Place *place) {
    double best = place->weight;
    for (; place > first && gap_between(text, place[-1].end, place->start) == GAP_WITHIN_WORD;
         place--) {
        best = place[-1].weight > best ? place[-1].weight : best;
    }
    return best;
}

/* The leaders' places, passed in order. */
typedef struct {
    size_t next[MAX_QUERY_TERMS]; /* for each leader, its first place that is not yet passed */
    const Place *nearest;         /* of those passed, or NULL */
    const Place *first;           /* of the same term as that */
    double weight;                /* with which `nearest` pairs, or 0 until that is needed */
} Leaders;

static void pass_leaders(Leaders *leaders, const Places *places, TermMask terms, size_t offset) {
    for (; terms; terms &= terms - 1) {
        Span range = places->of_term[lowest_bit(terms)];
        for (size_t *next = &leaders->next[lowest_bit(terms)];
             *next < range.end && places->items[*next].start < offset; ++*next) {
            if (!leaders->nearest || places->items[*next].start >= leaders->nearest->start) {
                leaders->nearest = &places->items[*next];
                leaders->first = &places->items[range.start];
                leaders->weight = 0;
            }
        }
    }
}

double pair_frequency(const Places *places, Slice text, size_t term, TermMask leaders) {
    Leaders passed;
    passed.nearest = NULL;
    for (TermMask left = leaders; left; left &= left - 1) {
        passed.next[lowest_bit(left)] = places->of_term[lowest_bit(left)].start;
    }
    double frequency = 0;
    for (size_t i = places->of_term[term].start; i < places->of_term[term].end; i++) {
        const Place *place = &places->items[i];
        pass_leaders(&passed, places, leaders, place->start);
        if (passed.nearest &&
            (passed.nearest->end == place->start ||
             gap_between(text, passed.nearest->end, place->start) == GAP_TO_NEXT_WORD)) {
            if (passed.weight == 0) {
                passed.weight = best_weight_in_word(text, passed.first, passed.nearest);
            }
            frequency += place->weight < passed.weight ? place->weight : passed.weight;
        }
    }
    return frequency;
}
