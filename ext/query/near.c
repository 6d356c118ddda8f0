/*
 * Comparing each typed word with each word of a row, allowing for slips, would be slow. But a slip
 * loses at most one letter, and moves the others by at most one place. So a *sieve* first counts
 * the typed letters that are not near their places, for four words at once. `recieve` may have one
 * slip, and so one letter missing:
 *
 *     receive   none is missing, so it is compared: one swap
 *     recover   `i` is missing, so it is compared: too far
 *     reading   `c`, `e`, `v` and `e` are missing
 *
 * The work at each word's start is bounded by the query, so the time is linear in the text.
 */
#include "near.h"

#include "../scan/meter.h"

/* What each difference costs, as typed for `button`. docs/performance.md says how these were
 * chosen. */
enum {
    COST_OF_DOUBLING = 60,   /* `buton` or `buttton` for `button` */
    COST_OF_LOST = 80,       /* `buttn` */
    COST_OF_SWAP = 80,       /* `buttno` */
    COST_OF_STRAY = 110,     /* `buttoin` or `buttin` */
    COST_OF_ENDING = 170,    /* `buttoned` */
    COST_OF_SIGN = 65,       /* `but-ton`, for each run of signs or spaces */
    COST_OF_GOING_ON = 100,  /* the row's word is longer than what was compared */
    COST_OF_HALF_TYPED = 30, /* instead, if that ends inside a character: `stras` for `Straße` */
    COST_OF_PIECE = 30,      /* so that one whole match beats the same letters in pieces */
};

enum {
    SHORTEST_STEM = 4,
    LONGEST_ENDING = 3,
    LANE_LETTERS = 8,
    SHORT_TEXT_LETTERS = 64,
    MAY_CUT = BEGINS_WORD | BEGINS_SYLLABLE
};

static unsigned slips_allowed(const NearWord *word) {
    return word->length >= 8 ? 2 : word->length >= 4;
}

/* How many of its first letters must agree, for the rest to count as an ending. */
static size_t stem_length(const NearWord *word) {
    return larger(SHORTEST_STEM, excess(word->length, LONGEST_ENDING));
}

/* ---- One word, at the start of one in the text ---- */

typedef struct {
    NearWord *word;
    const LetterReader *letters;
    const Letter *text;
} Comparison;

static size_t count_flags(const Letter *letters, size_t count, unsigned flag) {
    size_t flagged = 0;
    for (size_t i = 0; i < count; i++) {
        flagged += (letters[i] & flag) != 0;
    }
    return flagged;
}

static bool is_digit(Letter letter) {
    return id_of(letter) - (unsigned)'0' < 10;
}

/* No slip or ending may touch these. */
static bool is_digit_or_end(Letter letter) {
    return is_digit(letter) || id_of(letter) == ID_OF_END;
}

/* The first place from `at` on where a word ends, or LETTERS_IN_VIEW. */
static size_t word_end(const Letter *text, size_t at) {
    while (at < LETTERS_IN_VIEW && !(text[at] & BEGINS_WORD)) {
        at++;
    }
    return at;
}

static Slice spelling_of(const Comparison *comparison, size_t length) {
    size_t first = (size_t)(comparison->text - comparison->letters->letters);
    return letters_spelling(comparison->letters, first, first + length);
}

/*
 * The typed word has been matched with the text's first `length` letters, for `cost` and with
 * `slips` to spare. Adds the cost of signs and of the rest of the text's word, and keeps the
 * cheapest match.
 */
static void keep_if_nearest(const Comparison *comparison, size_t length, unsigned slips,
                            unsigned cost) {
    NearWord *word = comparison->word;
    const Letter *text = comparison->text;
    /* A number is never completed, since `error404` would become `error 4045`. */
    size_t end = is_digit(text[length]) ? length : word_end(text, length);
    size_t typed_signs = count_flags(word->letters + 1, word->length, AFTER_SIGN);
    size_t text_signs = count_flags(text + 1, length - 1, AFTER_SIGN);
    size_t signs = larger(typed_signs, text_signs) - smaller(typed_signs, text_signs);
    bool is_half_typed = cost == 0 && !(text[length] & BEGINS_CHARACTER);
    bool goes_on = !(text[length] & BEGINS_WORD) && !is_half_typed;
    /* Too much at once would make anything near. So beside a slip, each sign uses up a spare one:
     * `hoyse` is not `ho use`. And a very short word is not completed: `c++` is not `cat`. */
    bool is_far = cost > 0 ? (signs > 0 && signs + goes_on > slips) ||
                                 (goes_on && is_digit_or_end(text[length]))
                           : goes_on && word->length < SHORTEST_STEM;
    if (is_far || end == LETTERS_IN_VIEW) {
        return;
    }
    cost += COST_OF_SIGN * (unsigned)signs + (goes_on ? COST_OF_GOING_ON : 0) +
            (is_half_typed ? COST_OF_HALF_TYPED : 0);
    Slice spelling;
    if (cost < word->cost && (spelling = spelling_of(comparison, end)).size) {
        word->cost = cost;
        word->whole = spelling;
    }
}

/* As for `walking` and `walked`, where `agreed` is 4. */
static void try_ending(const Comparison *comparison, size_t agreed) {
    const NearWord *word = comparison->word;
    size_t end = word_end(comparison->text, agreed);
    bool is_ending = agreed >= stem_length(word) && end - agreed <= LONGEST_ENDING;
    for (size_t i = agreed; is_ending && i < larger(word->length, end); i++) {
        is_ending = !(i < word->length && is_digit_or_end(word->letters[i])) &&
                    !(i < end && is_digit_or_end(comparison->text[i]));
    }
    if (is_ending) {
        keep_if_nearest(comparison, end, 0, COST_OF_ENDING);
    }
}

/* Goes on from the word's letter `i` and the text's `j`. At a difference it tries each slip. */
static void compare_from(const Comparison *comparison, size_t i, size_t j, unsigned slips,
                         unsigned cost) {
    const Letter *typed = comparison->word->letters, *text = comparison->text;
    size_t length = comparison->word->length;
    METER(steps, 1);
    for (; i < length && id_of(typed[i]) == id_of(text[j]); i++, j++) {
        METER(steps, 1);
    }
    if (i == length) {
        keep_if_nearest(comparison, j, slips, cost);
        return;
    }
    if (cost == 0) {
        try_ending(comparison, i);
    }
    if (slips-- == 0 || cost + COST_OF_DOUBLING >= comparison->word->cost) {
        return;
    }
    if (!is_digit_or_end(typed[i])) {
        bool is_double = i > 0 && id_of(typed[i]) == id_of(typed[i - 1]);
        compare_from(comparison, i + 1, j, slips,
                     cost + (is_double ? COST_OF_DOUBLING : COST_OF_STRAY));
    }
    if (!is_digit_or_end(text[j])) {
        bool is_double = j > 0 && id_of(text[j]) == id_of(text[j - 1]);
        compare_from(comparison, i, j + 1, slips,
                     cost + (is_double ? COST_OF_DOUBLING : COST_OF_LOST));
    }
    if (!is_digit_or_end(typed[i]) && !is_digit_or_end(text[j])) {
        compare_from(comparison, i + 1, j + 1, slips, cost + COST_OF_STRAY);
        if (id_of(typed[i]) == id_of(text[j + 1]) && id_of(typed[i + 1]) == id_of(text[j])) {
            compare_from(comparison, i + 2, j + 2, slips, cost + COST_OF_SWAP);
        }
    }
}

/* ---- Pieces of a run that has no spaces: `北京天气` is `北京` and `天气` ---- */

/* Keeps the longest piece of two characters or more that begins at the word's letter `first`. */
static void try_piece(const Comparison *comparison, size_t first) {
    NearWord *word = comparison->word;
    const Letter *typed = word->letters + first, *text = comparison->text;
    size_t length = word->piece_lengths[first];
    if (id_of(typed[length]) != id_of(text[length])) {
        return; /* it cannot be longer than the piece that is kept */
    }
    for (size_t i = 0; id_of(typed[i]) == id_of(text[i]) && id_of(typed[i]) != ID_OF_END &&
                       (i == 0 || !(text[i] & AFTER_SIGN));) {
        METER(steps, 1);
        bool is_last = id_of(typed[++i]) == ID_OF_END; /* and so may be half typed */
        length = (typed[i] & MAY_CUT) && (is_last || (text[i] & BEGINS_CHARACTER)) ? i : length;
    }
    Slice spelling;
    if (length > word->piece_lengths[first] && count_flags(typed, length, BEGINS_CHARACTER) >= 2 &&
        (spelling = spelling_of(comparison, length)).size) {
        word->pieces |= UINT64_C(1) << first;
        word->piece_lengths[first] = (uint8_t)length;
        word->spellings[first] = spelling;
    }
}

/* Takes the longest pieces from the left, unless the word's nearest whole match costs less. */
static void choose_pieces(NearWord *word) {
    size_t cost = LETTER_COST * word->length;
    word->found = 0;
    for (uint64_t left = word->pieces; left; left &= word->pieces & (left - 1)) {
        size_t first = lowest_bit(left), length = word->piece_lengths[first];
        word->pieces &= ~(low_bits(length - 1) << first << 1); /* those that begin inside it */
        word->found += length;
        cost -= LETTER_COST * length - COST_OF_PIECE;
    }
    if (cost <= word->cost) {
        word->cost = (unsigned)cost;
    } else {
        word->pieces = 1;
        word->found = word->length;
        word->spellings[0] = word->whole;
    }
}

/* ---- All the words, in a row ---- */

static void add_lane(Sieve *sieve, size_t lane, const Letter *letters, size_t count,
                     unsigned slips) {
    for (size_t i = 0; i < smaller(count, LANE_LETTERS); i++) {
        uint64_t place = UINT64_C(1) << (8 * lane + i);
        sieve->places[id_of(letters[i])] |= place;
        sieve->needed |= place;
        for (size_t j = excess(i, slips); j <= i + slips; j++) {
            sieve->reach[j] |= place;
        }
    }
    sieve->limits |= EACH_BYTE(0x80) | (uint64_t)slips << (8 * lane);
    sieve->lanes |= UINT64_C(0x80) << (8 * lane);
}

static uint64_t letter_set(const Letter *letters, size_t count) {
    uint64_t set = 0;
    for (size_t i = 0; i < count; i++) {
        set |= UINT64_C(1) << letters[i] % 64;
    }
    return set;
}

/*
 * `(555) 010-0199` is two words, and in the row's `5550100199` the second starts inside a number.
 * So if the query has digits enough for a phone number, a match may start at any digit.
 */
static bool may_hold_phone_number(Slice folded_query) {
    size_t digits = 0;
    for (size_t i = 0; i < folded_query.size; i++) {
        digits += is_digit(folded_query.bytes[i]);
    }
    return digits >= 7;
}

Status near_open(NearSearch *search, Slice folded_query, size_t count) {
    ASSERT(count <= MAX_NEAR_WORDS);
    size_t sieve_count = count / WORDS_IN_SIEVE + 1;
    letters_init(&search->letters, may_hold_phone_number(folded_query));
    search->count = count;
    search->words = memory_allocate(larger(count, 1), sizeof(NearWord));
    search->sieves = memory_allocate(sieve_count, sizeof(Sieve));
    if (!search->words || !search->sieves) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(search->sieves, 0, sieve_count * sizeof(Sieve));
    return STATUS_OK;
}

void near_close(NearSearch *search) {
    memory_free(search->words);
    memory_free(search->sieves);
}

const NearWord *near_set_word(NearSearch *search, size_t index, Slice typed) {
    NearWord *word = &search->words[index];
    LetterReader *letters = &search->letters;
    letters->is_reading_query = true;
    letters_open(letters, typed);
    letters_read(letters);
    size_t length = letters->count;
    size_t kept = smaller(length, MAX_WORD_LETTERS);
    letters->is_reading_query = false;
    *word = (NearWord){.length = larger(length, 1), .is_sought = kept > 0 && kept == length};
    memcpy(word->letters, letters->letters, kept * sizeof(Letter));
    word->letters[kept] = letters->letters[kept] & (Letter)~0xFFU;
    bool may_split = count_flags(word->letters, kept + 1, AFTER_UNSPACED | BEGINS_SYLLABLE) > 0;
    word->letter_set = letter_set(word->letters, kept);
    for (size_t i = 0; may_split && i < kept; i++) {
        word->cuts |= (uint64_t)((word->letters[i] & MAY_CUT) != 0) << i;
        word->places[id_of(word->letters[i])] |= UINT64_C(1) << i;
        search->followers[id_of(word->letters[i])] |= letter_set(&word->letters[i + 1], 1);
    }
    search->splitting |= (uint64_t)may_split << index;
    Sieve *sieve = &search->sieves[index / WORDS_IN_SIEVE];
    size_t lane = 2 * (index % WORDS_IN_SIEVE);
    if (word->is_sought) {
        add_lane(sieve, lane, word->letters, length, slips_allowed(word));
        add_lane(sieve, lane + 1, word->letters, smaller(length, stem_length(word)), 0);
    }
    return word;
}

static void sift_stretch(const LetterReader *letters, const Sieve *sieve, NearWord *words) {
    METER(steps, letters->start_count);
    for (size_t i = 0; i < letters->start_count; i++) {
        const Letter *text = letters->letters + letters->starts[i];
        uint64_t seen = 0;
        UNROLLED
        for (size_t j = 0; j < COUNT_OF(sieve->reach); j++) {
            seen |= sieve->places[id_of(text[j])] & sieve->reach[j];
        }
        uint64_t passed = (sieve->limits - count_bits_by_byte(sieve->needed ^ seen)) & sieve->lanes;
        while (UNLIKELY(passed != 0)) {
            size_t index = lowest_bit(passed) / 16;
            Comparison comparison = {&words[index], letters, text};
            if (words[index].cost > 0) {
                compare_from(&comparison, 0, 0, slips_allowed(&words[index]), 0);
            }
            passed &= ~(UINT64_C(0xFFFF) << (16 * index)); /* both of the word's lanes */
        }
    }
}

/* Tries a piece wherever a word has the text's next two letters. Returns false if interrupted. */
static bool seek_pieces(NearSearch *search, const Host *host) {
    const LetterReader *letters = &search->letters;
    for (size_t i = 0; search->splitting && i < letters->start_count; i++) {
        const Letter *text = letters->letters + letters->starts[i];
        if (!(search->followers[id_of(text[0])] & letter_set(text + 1, 1))) {
            continue;
        }
        for (uint64_t left = search->splitting; left; left &= left - 1) {
            Comparison comparison = {&search->words[lowest_bit(left)], letters, text};
            const NearWord *word = comparison.word;
            for (uint64_t firsts =
                     word->cuts & word->places[id_of(text[0])] & word->places[id_of(text[1])] >> 1;
                 firsts; firsts &= firsts - 1) {
                try_piece(&comparison, lowest_bit(firsts));
            }
        }
        if (host_is_interrupted(host)) {
            return false;
        }
    }
    return true;
}

Status near_read_row(NearSearch *search, const Host *host, const Slice *texts, size_t count) {
    for (NearWord *word = search->words; word < search->words + search->count; word++) {
        word->cost = LETTER_COST * (unsigned)word->length;
        word->pieces = 0;
        memset(word->piece_lengths, 0, sizeof word->piece_lengths);
    }
    LetterReader *letters = &search->letters;
    search->row_letter_set = 0;
    for (size_t i = 0; i < count && search->count > 0; i++) {
        letters_open(letters, texts[i]);
        for (bool has_more = true; has_more;) {
            has_more = letters_read(letters);
            search->row_letter_set |= letters->count <= SHORT_TEXT_LETTERS
                                          ? letter_set(letters->letters, letters->count)
                                          : UINT64_MAX;
            for (size_t first = 0; first < search->count; first += WORDS_IN_SIEVE) {
                sift_stretch(letters, &search->sieves[first / WORDS_IN_SIEVE],
                             &search->words[first]);
                if (host_is_interrupted(host)) {
                    return STATUS_INTERRUPTED;
                }
            }
            if (!seek_pieces(search, host)) {
                return STATUS_INTERRUPTED;
            }
        }
    }
    for (size_t i = 0; i < search->count; i++) {
        choose_pieces(&search->words[i]);
    }
    return STATUS_OK;
}
