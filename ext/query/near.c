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

#include "../match/exact/one_shot.h"

/* What each difference costs. docs/performance.md says how these were chosen. */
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
    MESH_BITS = 8,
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
    size_t agreed; /* how many letters do, before the first difference */
} Comparison;

static size_t count_flags(const Letter *letters, size_t count, unsigned flag) {
    size_t flagged = 0;
    for (size_t i = 0; i < count; i++) {
        flagged += (letters[i] & flag) != 0;
    }
    return flagged;
}

/* No slip or ending may touch these. */
static bool is_digit_or_end(Letter letter) {
    return is_ascii_digit(id_of(letter)) || id_of(letter) == ID_OF_END;
}

static bool has_digit_or_end(const Letter *letters, size_t from, size_t to) {
    while (from < to && !is_digit_or_end(letters[from])) {
        from++;
    }
    return from < to;
}

/* The first place from `at` on where a word ends, or LETTERS_IN_VIEW. */
static size_t word_end(const Letter *text, size_t at) {
    while (at < LETTERS_IN_VIEW && !(text[at] & BEGINS_WORD)) {
        at++;
    }
    return at;
}

/*
 * How the row spells the text's first `length` letters, which stand for the typed ones in `typed`.
 * It is empty if that would lose the word's lead or tail, or change its number.
 */
static Slice spelling_of(const Comparison *comparison, Span typed, size_t length) {
    const NearWord *word = comparison->word;
    const LetterReader *letters = comparison->letters;
    size_t first = (size_t)(comparison->text - letters->letters);
    Slice found = letters_spelling(letters, first, first + length);
    /* The rest of a last character may be a digit too, as in `㎡`. */
    bool may_have_number = has_digit_or_end(comparison->text, 0, length) ||
                           !(comparison->text[length] & BEGINS_CHARACTER);
    if (may_have_number && !has_same_number(&word->fixed, found, letters->parts_digits)) {
        found.size = 0;
    }
    return with_fixed_signs(&word->fixed, letters->text, found, typed.start == 0,
                            typed.end == word->length);
}

/* As for `walking` and `walked`, where the text's word has its `end` at 6. */
static bool is_other_ending(const Comparison *comparison, size_t end) {
    const NearWord *word = comparison->word;
    size_t agreed = comparison->agreed;
    return agreed >= stem_length(word) && end - agreed <= LONGEST_ENDING &&
           !has_digit_or_end(word->letters, agreed, word->length) &&
           !has_digit_or_end(comparison->text, agreed, end);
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
    size_t end = is_ascii_digit(id_of(text[length])) ? length : word_end(text, length);
    size_t typed_signs =
        count_flags(word->letters + 1, word->length - (word->fixed.tail_size > 0), AFTER_SIGN);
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
    if (cost < word->cost &&
        (spelling = spelling_of(comparison, (Span){0, word->length}, end)).size) {
        bool is_same = comparison->agreed == word->length && end == word->length && !is_half_typed;
        word->is_slip = !is_same && !(signs == 0 && is_other_ending(comparison, end));
        word->cost = cost;
        word->whole = spelling;
    }
}

/* Goes on from the word's letter `i` and the text's `j`. At a difference it tries each slip. */
static void compare_from(Comparison *comparison, size_t i, size_t j, unsigned slips,
                         unsigned cost) {
    const Letter *typed = comparison->word->letters, *text = comparison->text;
    size_t length = comparison->word->length;
    METER(steps, 1);
    for (; i < length && id_of(typed[i]) == id_of(text[j]); i++, j++) {
        METER(steps, 1);
    }
    comparison->agreed = cost == 0 ? i : comparison->agreed;
    if (i == length) {
        keep_if_nearest(comparison, j, slips, cost);
        return;
    }
    if (cost == 0 && i >= SHORTEST_STEM && is_other_ending(comparison, word_end(text, i))) {
        keep_if_nearest(comparison, word_end(text, i), 0, COST_OF_ENDING);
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
        (spelling = spelling_of(comparison, (Span){first, first + length}, length)).size) {
        word->pieces |= UINT64_C(1) << first;
        word->half_typed_pieces |= text[length] & BEGINS_CHARACTER ? 0 : UINT64_C(1) << first;
        word->piece_lengths[first] = (uint8_t)length;
        word->spellings[first] = spelling;
    }
}

/* Takes the longest pieces from the left, unless the word's nearest whole match costs less. */
static void choose_pieces(NearWord *word) {
    size_t cost = LETTER_COST * word->length, covered = 0, end = 0;
    for (uint64_t left = word->pieces; left; left &= left - 1) {
        size_t first = lowest_bit(left), length = word->piece_lengths[first];
        if (first < end) {
            word->pieces &= ~(UINT64_C(1) << first);
        } else {
            end = first + length;
            covered += length;
            cost -= LETTER_COST * length - COST_OF_PIECE;
        }
    }
    if (cost <= word->cost) {
        word->cost = (unsigned)cost;
        word->is_slip = covered < word->length || (word->pieces & word->half_typed_pieces);
    } else {
        word->pieces = 1;
        word->spellings[0] = word->whole;
    }
}

/* ---- All the words, in a row ---- */

static void add_mesh(Sieve *sieve, size_t mesh, const Letter *letters, size_t count,
                     unsigned slips) {
    for (size_t i = 0; i < smaller(count, MESH_BITS); i++) {
        uint64_t place = UINT64_C(1) << (MESH_BITS * mesh + i);
        sieve->places[id_of(letters[i])] |= place;
        sieve->needed |= place;
        for (size_t j = excess(i, slips); j <= i + slips; j++) {
            sieve->reach[j] |= place;
        }
    }
    sieve->limits |= EACH_BYTE(0x80) | (uint64_t)slips << (MESH_BITS * mesh);
    sieve->meshes |= UINT64_C(0x80) << (MESH_BITS * mesh);
}

/* For a small set of letters, in which some share a bit. */
static uint64_t letter_bit(Letter letter) {
    return UINT64_C(1) << id_of(letter) % 64;
}

Status near_open(NearSearch *search, const Query *query, size_t count) {
    ASSERT(count <= MAX_NEAR_WORDS);
    size_t sieve_count = count / WORDS_IN_SIEVE + 1;
    /* `(555) 010-0199` is two words, and in `5550100199` the second starts inside a number. */
    letters_init(&search->letters, may_hold_phone_number((Slice){query->whole, query->whole_size}));
    search->query = query;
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
    *word = (NearWord){.length = larger(length, 1)};
    memcpy(word->letters, letters->letters, kept * sizeof(Letter));
    word->letters[kept] =
        (Letter)(letters->letters[kept] - id_of(letters->letters[kept]) + ID_OF_END);
    for (size_t i = 0; i < MAX_PROBES; i++) {
        word->first_ids[i] = id_of(word->letters[i]);
    }
    word->probes = uncompiled_probes((Slice){word->first_ids, smaller(kept, MAX_PROBES)});
    if (kept == 0 || !find_fixed_parts(&word->fixed, QUERY_FOLD, typed)) {
        return word;
    }
    bool may_split = count_flags(word->letters, kept + 1, AFTER_UNSPACED | BEGINS_SYLLABLE) > 0;
    for (size_t i = 0; may_split && i < kept; i++) {
        word->cuts |= (uint64_t)count_flags(&word->letters[i], 1, MAY_CUT) << i;
        word->places[id_of(word->letters[i])] |= UINT64_C(1) << i;
        search->followers[id_of(word->letters[i])] |= letter_bit(word->letters[i + 1]);
    }
    search->splitting |= (uint64_t)may_split << index;
    Sieve *sieve = &search->sieves[index / WORDS_IN_SIEVE];
    size_t mesh = 2 * (index % WORDS_IN_SIEVE);
    if (kept == length) {
        add_mesh(sieve, mesh, word->letters, length, slips_allowed(word));
        add_mesh(sieve, mesh + 1, word->letters, smaller(length, stem_length(word)), 0);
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
        uint64_t missing = count_bits_by_byte(sieve->needed & ~seen);
        for (uint64_t passed = (sieve->limits - missing) & sieve->meshes; UNLIKELY(passed != 0);) {
            enum { WORD_BITS = 2 * MESH_BITS };
            size_t index = lowest_bit(passed) / WORD_BITS;
            Comparison comparison = {&words[index], letters, text, 0};
            if (words[index].cost > 0) {
                compare_from(&comparison, 0, 0, slips_allowed(&words[index]), 0);
            }
            passed &= ~(low_bits(WORD_BITS) << (WORD_BITS * index));
        }
    }
}

/*
 * An exact search for each word in each row would take a third as long again as all the rest. But a
 * row can hold a word only if it has the word's letters in a run, and that is quickly probed.
 */
static void probe_stretch(NearSearch *search) {
    const LetterReader *letters = &search->letters;
    uint8_t ids[LETTER_ROOM];
    for (size_t i = 0, count = letters->count; i < count; i++) {
        ids[i] = id_of(letters->letters[i]);
    }
    for (NearWord *word = search->words; word < search->words + search->count; word++) {
        size_t at = 0, end = excess(letters->count + 1, word->probes.count);
        word->may_be_held =
            word->may_be_held || search->query->kernel->find_probes(&word->probes, ids, &at, end);
    }
}

/* Tries a piece wherever a word has the text's next two letters. Returns false if interrupted. */
static bool seek_pieces(NearSearch *search) {
    const LetterReader *letters = &search->letters;
    for (size_t i = 0; search->splitting && i < letters->start_count; i++) {
        const Letter *text = letters->letters + letters->starts[i];
        if (!(search->followers[id_of(text[0])] & letter_bit(text[1]))) {
            continue;
        }
        for (uint64_t left = search->splitting; left; left &= left - 1) {
            Comparison comparison = {&search->words[lowest_bit(left)], letters, text, 0};
            const NearWord *word = comparison.word;
            for (uint64_t firsts =
                     word->cuts & word->places[id_of(text[0])] & word->places[id_of(text[1])] >> 1;
                 firsts; firsts &= firsts - 1) {
                try_piece(&comparison, lowest_bit(firsts));
            }
        }
        if (host_is_interrupted(search->query->host)) {
            return false;
        }
    }
    return true;
}

Status near_read_row(NearSearch *search, Row row) {
    for (NearWord *word = search->words; word < search->words + search->count; word++) {
        word->cost = LETTER_COST * (unsigned)word->length;
        word->pieces = word->half_typed_pieces = 0;
        word->may_be_held = word->probes.count == 0;
        memset(word->piece_lengths, 0, sizeof word->piece_lengths);
    }
    LetterReader *letters = &search->letters;
    for (size_t i = 0; i < row.count && search->count > 0; i++) {
        letters_open(letters, row.texts[i]);
        for (bool has_more = true; has_more;) {
            has_more = letters_read(letters);
            probe_stretch(search);
            for (size_t first = 0; first < search->count; first += WORDS_IN_SIEVE) {
                sift_stretch(letters, &search->sieves[first / WORDS_IN_SIEVE],
                             &search->words[first]);
                if (host_is_interrupted(search->query->host)) {
                    return STATUS_INTERRUPTED;
                }
            }
            if (!seek_pieces(search)) {
                return STATUS_INTERRUPTED;
            }
        }
    }
    for (size_t i = 0; i < search->count; i++) {
        choose_pieces(&search->words[i]);
    }
    return STATUS_OK;
}
