/*
 * The prefilter for more folded keys than an outline serves. docs/internals/folding.md has an
 * example.
 *
 * A skeleton has one byte, a symbol, for each character of the fold, and none for a space that may
 * join others. Texts that fold alike have the same skeleton, so Teddy or the hash can seek the
 * keys' skeletons in the text's, as if they were exact terms. The keys must have no stray bytes.
 *
 * A character that is no part of any key's spelling may be left out too. That brings its neighbours
 * together, which can make a false candidate but cannot hide a match.
 *
 * Korean is nearly always composed, so a whole syllable has one symbol too. Where the text has jamo
 * instead, its skeleton tells nothing, and the places just before them all pass.
 *
 * The text's skeleton is made a batch at a time, on the stack. Each symbol is first put at an
 * offset within its character: by the kernel for ASCII, Chinese, Korean and the keys' alphabet, and
 * here for the rest that are needed. The kernel then packs them together.
 */
#include "prefilter.h"

#include "../../scan/skeleton.h"
#include "../../unicode/fold.h"

/* Neither Teddy nor the hash reads more than so many symbols past a candidate. */
enum { UNDECIDED_SYMBOLS = 8 };

/* The symbol of a character that is its own fold. The kernel's formulas must agree with this. */
ALWAYS_INLINE uint8_t symbol_of(const uint8_t *bytes, size_t size) {
    return size == 1 ? bytes[0] | ASCII_SYMBOL_BIT
                     : bytes[size - 1] ^
                           (size == 2 ? bytes[0] << 6 & 0x40 : symbol_mixers[bytes[size - 2] & 15]);
}

/* Whether this character of a fold might be part of a Hangul syllable: U+1100 to U+11FF. */
ALWAYS_INLINE bool is_jamo(const uint8_t *bytes, unsigned mode) {
    return bytes[0] == 0xE1 && (bytes[1] & 0xFC) == 0x84 && fold_traits(mode).splits_hangul;
}

/* The syllable whose jamo begin at `at` in a fold, with their size; that is 0 if there is none. */
ALWAYS_INLINE Character syllable_at(Slice fold, size_t at, unsigned mode) {
    return is_jamo(fold.bytes + at, mode) ? compose_hangul(fold, at) : (Character){0, 0};
}

/* Writes the skeleton of a fold, which `out` may overlay, and returns its size. */
ALWAYS_INLINE size_t write_symbols(Slice fold, unsigned mode, uint8_t *out) {
    size_t count = 0;
    for (size_t at = 0, size; at < fold.size; at += size) {
        size = utf8_size(fold.bytes[at]);
        Character syllable = syllable_at(fold, at, mode);
        if (syllable.size) {
            uint8_t bytes[MAX_UTF8_SIZE];
            out[count++] = symbol_of(bytes, utf8_write(syllable.code, bytes));
            size = syllable.size;
        } else if (fold.bytes[at] != ' ' || !fold_traits(mode).joins_spaces) {
            out[count++] = symbol_of(fold.bytes + at, size);
        }
    }
    return count;
}

static bool has_jamo(Slice fold, unsigned mode) {
    bool found = false;
    for (size_t i = 0; i < fold.size; i++) {
        found |= is_jamo(fold.bytes + i, mode);
    }
    return found;
}

/* The character's symbol if it has just one and is no misfit, or else 0. */
static uint8_t only_symbol(unsigned mode, uint32_t code) {
    uint8_t symbols[MAX_FOLD_SIZE];
    FoldBuffer buffer;
    Slice fold = fold_code(mode, code, &buffer);
    return write_symbols(fold, mode, symbols) == 1 && !has_jamo(fold, mode) ? symbols[0] : 0;
}

/*
 * The first of 256 characters that cover the alphabet in which most keys begin, or else Latin. For
 * Chinese characters, those are the punctuation and the kana that stand among them.
 */
static uint32_t alphabet_of(const Keys *keys, unsigned mode) {
    enum { LATIN = 0x80, GREEK = 0x300, KANA = 0x3000, PAST_CHINESE = 0xA000 };
    Slice key = key_slice(keys->items[keys->count / 2]);
    uint32_t code = utf8_read(key, 0).code;
    if (code < GREEK || code >= PAST_CHINESE || is_jamo(key.bytes, mode)) {
        return LATIN;
    }
    return code < KANA ? code - code % 256 : KANA;
}

/* The tables in which needed characters are being noted. */
typedef struct {
    SkeletonTables *tables;
    uint32_t alphabet; /* the first character of theirs */
} Needs;

static void need_character(void *context, uint32_t code) {
    Needs *needs = context;
    uint8_t bytes[MAX_UTF8_SIZE];
    if (utf8_write(code, bytes) > 1) {
        needs->tables->needed[bytes[1] & 63] |= lead_bits[bytes[0] & 15];
    }
    if (code - needs->alphabet < 256) {
        needs->tables->needs_page[(code - needs->alphabet) / 64] = true;
    }
}

/*
 * Notes each character whose fold has part of a key. Chinese text is full of punctuation for which
 * the kernel has no symbols, and looking up all of that can triple the time of a search.
 */
static void need_spellings(Needs *needs, const Keys *keys, unsigned mode) {
    /* So that a large set looks each of its characters up only once; those past U+FFFF are rare. */
    uint64_t seen[0x10000 / 64] = {0};
    for (const Key *key = keys->items; key < keys->items + keys->count; key++) {
        for (size_t at = 0; at < key->size; at += utf8_size(key->bytes[at])) {
            uint32_t code = utf8_read(key_slice(*key), at).code;
            uint64_t bit = (uint64_t)(code < 0x10000) << code % 64;
            uint64_t *word = &seen[code / 64 % COUNT_OF(seen)];
            if (!(*word & bit)) {
                *word |= bit;
                need_character(needs, code);
                visit_variants(mode, code, need_character, needs);
            }
            Character syllable = syllable_at(key_slice(*key), at, mode);
            if (syllable.size) {
                need_character(needs, syllable.code);
                need_character(needs, without_final_jamo(syllable.code));
            }
        }
    }
}

Status prefilter_use_skeleton(Prefilter *prefilter, Keys *keys, unsigned mode) {
    SkeletonTables *tables = prefilter->skeleton = memory_allocate(1, sizeof *tables);
    if (!tables) {
        return STATUS_OUT_OF_MEMORY;
    }
    prefilter->mode = mode;
    prefilter->memory += sizeof *tables;
    memset(tables, 0, sizeof *tables);
    for (uint32_t code = 0; code < 0x80; code++) {
        uint8_t symbol = only_symbol(mode, code);
        ASSERT(symbol == 0 || symbol == (code | ASCII_SYMBOL_BIT));
        tables->kept.high[code >> 4] = (uint8_t)(1U << (code >> 4));
        tables->kept.low[code & 15] |= symbol ? tables->kept.high[code >> 4] : 0;
    }
    uint32_t first = alphabet_of(keys, mode);
    for (uint32_t i = 0; i < 256; i++) {
        uint8_t bytes[MAX_UTF8_SIZE];
        tables->page_offset = utf8_write(first + i, bytes) - 2;
        uint8_t page = bytes[tables->page_offset];
        tables->is_alphabet.low[bytes[0] & 15] = tables->is_alphabet.high[bytes[0] >> 4] = 0xFF;
        tables->has_pages[page >> 4] = tables->is_page[i / 64][page & 15] = 0xFF;
        tables->alphabet[i / 64][i % 64] = only_symbol(mode, first + i);
    }
    need_spellings(&(Needs){tables, first}, keys, mode);
    for (Key *key = keys->items; key < keys->items + keys->count; key++) {
        uint8_t *in_place = keys->folded + (key->bytes - keys->folded);
        key->size = (uint32_t)write_symbols(key_slice(*key), mode, in_place);
    }
    return STATUS_OK;
}

/* Puts in a fold's symbols, as far as there is room. Returns false for a misfit. */
static bool place_fold(Skeleton *skeleton, unsigned mode, Slice fold, size_t at, size_t room) {
    uint8_t symbols[MAX_FOLD_SIZE];
    size_t count = write_symbols(fold, mode, symbols);
    for (size_t i = 0; i < smaller(count, room); i++, at++) {
        skeleton->symbols[at] = symbols[i];
        skeleton->kept[at / BLOCK_SIZE] |= (uint64_t)1 << at % BLOCK_SIZE;
    }
    return count <= room && !has_jamo(fold, mode);
}

/*
 * Puts in the symbols that the kernel left out of the first `blocks`. Returns SIZE_MAX, or else the
 * offset of the first misfit: a character that has jamo, or more symbols than bytes, as ½ has.
 */
static size_t add_other_symbols(Skeleton *skeleton, unsigned mode, Slice text, size_t blocks) {
    for (size_t block = 0; block < blocks; block++) {
        uint64_t unchanged = 0;
        for (uint64_t leads = skeleton->leads[block]; leads; leads &= leads - 1) {
            size_t at = block * BLOCK_SIZE + lowest_bit(leads);
            FoldBuffer buffer;
            Character character = utf8_read(text, at);
            Slice fold = {text.bytes + at, character.size};
            if (!is_hangul_syllable(character.code)) {
                fold = fold_character(mode, character, text.bytes + at, &buffer);
            }
            if (fold.bytes == text.bytes + at && !is_jamo(fold.bytes, mode)) {
                skeleton->symbols[at] = symbol_of(fold.bytes, fold.size);
                unchanged |= leads & (0 - leads);
            } else if (character.code != STRAY_BYTE &&
                       !place_fold(skeleton, mode, fold, at, character.size)) {
                skeleton->kept[block] |= unchanged;
                return at;
            }
        }
        skeleton->kept[block] |= unchanged;
    }
    return SIZE_MAX;
}

/* The offset in the batch of the symbol with this index. `*block` must not lie beyond it. */
ALWAYS_INLINE size_t offset_of_symbol(const Skeleton *skeleton, size_t index, size_t *block) {
    while (skeleton->packed_before[*block + 1] <= index) {
        ++*block;
    }
    uint64_t kept = skeleton->kept[*block], rank = index - skeleton->packed_before[*block];
    /* Byte k of `sums` counts the bits below byte k + 1 of `kept`; pass those that stay in rank. */
    uint64_t sums = count_bits_by_byte(kept) * EACH_BYTE(1);
    unsigned passed = lowest_bit(~(EACH_BYTE(rank | 0x80) - sums) & EACH_BYTE(0x80)) - 7;
    rank -= sums << 8 >> passed & 0xFF;
    return *block * BLOCK_SIZE + passed +
           (size_t)(set_bit_places[kept >> passed & 0xFF] >> 8 * rank & 0xFF);
}

/* Lists the candidates in one batch, and moves `list->end` past those that are settled. */
static void list_batch(const Prefilter *prefilter, const Kernel *kernel, Slice text, size_t end,
                       CandidateList *list) {
    size_t from = list->end, size = smaller(end - from, SKELETON_BATCH);
    Slice rest = {text.bytes + from, text.size - from};
    Skeleton skeleton;
    size_t blocks = (size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    kernel->place_symbols(prefilter->skeleton, rest, size, &skeleton);
    skeleton.kept[blocks] = 0;
    size_t misfit = add_other_symbols(&skeleton, prefilter->mode, rest, blocks);
    if (misfit == SIZE_MAX) {
        blocks += skeleton.kept[blocks] != 0;
    } else {
        size = misfit + 1;
        blocks = misfit / BLOCK_SIZE + 1;
        skeleton.kept[blocks - 1] &= low_bits(misfit % BLOCK_SIZE + 1);
    }
    kernel->pack(&skeleton, blocks);

    /* Whether a key begins among the last symbols depends on the text after the batch. */
    size_t count = skeleton.packed_before[blocks];
    size_t decided = size == rest.size ? count : excess(count, UNDECIDED_SYMBOLS);
    list->end = 0;
    list->wanted = MOST_WANTED - UNDECIDED_SYMBOLS;
    list_in_bytes(prefilter, kernel, (Slice){skeleton.packed, count}, decided, list);

    /*
     * The next batch takes those symbols up again. But they all pass if there is no next batch, if
     * it would stop at the same misfit, or if they are so sparse that it would get little further.
     */
    size_t resume = list->end, block = 0;
    if (resume == decided &&
        (size < SKELETON_BATCH || misfit != SIZE_MAX || decided < 2 * (size_t)UNDECIDED_SYMBOLS)) {
        for (; resume < count; resume++) {
            list->starts[list->count++] = (uint32_t)resume;
        }
    }
    /* In ASCII, unless it is read loosely, each byte has its symbol. */
    bool is_gapless = count == size && text.bytes[from + size - 1] < 0x80;
    for (size_t i = 0; i < list->count; i++) {
        size_t offset =
            is_gapless ? list->starts[i] : offset_of_symbol(&skeleton, list->starts[i], &block);
        list->starts[i] = (uint32_t)(from + smaller(offset, size - 1));
    }
    size_t settled = resume < count ? offset_of_symbol(&skeleton, resume, &block) : size;
    ASSERT(settled > 0);
    list->end = from + smaller(settled, size);
}

void list_by_skeleton(const Prefilter *prefilter, const Kernel *kernel, Slice text, size_t end,
                      CandidateList *list) {
    METER_PATH(PATH_SKELETON);
    for (list->count = 0; list->count == 0 && list->end < end;) {
        list_batch(prefilter, kernel, text, end, list);
    }
}
