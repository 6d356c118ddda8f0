/*
 * The prefilter for folded keys with too many spellings to list.
 *
 * A skeleton has one byte, a symbol, for each character of the fold, and none for a stray byte or
 * for a space that may join others. Texts that fold alike have the same skeleton, so Teddy or the
 * hash can seek the keys' skeletons in the text's, as if they were exact terms.
 *
 * The text's is made a batch at a time, on the stack. The kernel does the ASCII, this file the
 * other characters, each in place, and the kernel then packs the symbols together.
 */
#include "prefilter.h"

#include "../../unicode/fold.h"

/* Neither Teddy nor the hash reads more than so many symbols past a candidate. */
enum { UNDECIDED_SYMBOLS = 8 };

static inline uint8_t symbol_of(uint32_t code) {
    return (uint8_t)(code < 0x80 ? code | ASCII_SYMBOL_BIT : code ^ code >> 8);
}

/* Writes the skeleton of a fold, which `out` may overlay, and returns its size. */
ALWAYS_INLINE size_t write_symbols(Slice fold, unsigned mode, uint8_t *out) {
    size_t count = 0;
    for (size_t at = 0; at < fold.size;) {
        Character character = utf8_read(fold, at);
        at += character.size;
        if (character.code != STRAY_BYTE &&
            !(character.code == ' ' && fold_traits(mode).joins_spaces)) {
            out[count++] = symbol_of(character.code);
        }
    }
    return count;
}

Status prefilter_use_skeleton(Prefilter *prefilter, Keys *keys, unsigned mode) {
    SkeletonTables *tables = prefilter->skeleton = memory_allocate(1, sizeof *tables);
    if (!tables) {
        return STATUS_OUT_OF_MEMORY;
    }
    prefilter->mode = mode;
    prefilter->memory += sizeof *tables;
    memset(tables, 0, sizeof *tables);
    for (uint8_t byte = 0; byte < 0x80; byte++) {
        FoldBuffer buffer;
        uint8_t symbol = 0;
        if (write_symbols(fold_character(mode, (Character){byte, 1}, &byte, &buffer), mode,
                          &symbol)) {
            ASSERT(symbol == (byte | ASCII_SYMBOL_BIT));
            tables->kept_high[byte >> 4] = (uint8_t)(1U << (byte >> 4));
            tables->kept_low[byte & 15] |= tables->kept_high[byte >> 4];
        }
    }
    for (uint64_t byte = 1; byte < 256; byte++) {
        tables->set_bits[byte][0] = (uint8_t)lowest_bit(byte);
        memcpy(tables->set_bits[byte] + 1, tables->set_bits[byte & (byte - 1)], 7);
    }
    for (Key *key = keys->items; key < keys->items + keys->count; key++) {
        uint8_t *in_place = keys->folded + (key->bytes - keys->folded);
        key->size = (uint32_t)write_symbols(key_slice(*key), mode, in_place);
    }
    return STATUS_OK;
}

/* Puts in the symbols of a character that the fold changes. Returns whether its bytes hold them. */
static bool place_symbols(Skeleton *skeleton, unsigned mode, Slice fold, size_t at, size_t room) {
    uint8_t symbols[MAX_FOLD_SIZE];
    size_t count = write_symbols(fold, mode, symbols);
    for (size_t i = 0; i < smaller(count, room); i++, at++) {
        skeleton->symbols[at] = symbols[i];
        skeleton->kept[at / BLOCK_SIZE] |= (uint64_t)1 << at % BLOCK_SIZE;
    }
    return count <= room;
}

/*
 * Puts in the symbols of the characters outside ASCII that begin in the first `size` bytes. Returns
 * SIZE_MAX, or else the offset of the first whose symbols did not all fit, as those of ½ do not.
 */
static size_t add_other_symbols(Skeleton *skeleton, unsigned mode, Slice text, size_t size) {
    for (size_t block = 0; block * BLOCK_SIZE < size; block++) {
        uint64_t unchanged = skeleton->leads[block];
        for (uint64_t leads = unchanged; leads; leads &= leads - 1) {
            size_t at = block * BLOCK_SIZE + lowest_bit(leads);
            FoldBuffer buffer;
            Character character = utf8_read(text, at);
            Slice fold = fold_character(mode, character, text.bytes + at, &buffer);
            skeleton->symbols[at] = (uint8_t)(character.code ^ character.code >> 8);
            if (UNLIKELY(fold.bytes != text.bytes + at)) {
                unchanged ^= leads & (0 - leads);
                if (!place_symbols(skeleton, mode, fold, at, character.size)) {
                    skeleton->kept[block] |= unchanged;
                    return at;
                }
            }
        }
        skeleton->kept[block] |= unchanged;
    }
    return SIZE_MAX;
}

/* The offset in the batch of the symbol with this index. `*block` must not lie beyond it. */
ALWAYS_INLINE size_t offset_of_symbol(const Skeleton *skeleton, const SkeletonTables *tables,
                                      size_t index, size_t *block) {
    while (skeleton->packed_before[*block + 1] <= index) {
        ++*block;
    }
    uint64_t kept = skeleton->kept[*block], rank = index - skeleton->packed_before[*block];
    /* Byte k of `sums` counts the bits below byte k + 1 of `kept`; pass those that stay in rank. */
    uint64_t sums = count_bits_by_byte(kept) * EACH_BYTE(1);
    unsigned passed = lowest_bit(~(EACH_BYTE(rank | 0x80) - sums) & EACH_BYTE(0x80)) - 7;
    rank -= sums << 8 >> passed & 0xFF;
    return *block * BLOCK_SIZE + passed + tables->set_bits[kept >> passed & 0xFF][rank];
}

/* Lists the candidates in one batch, and moves `list->end` past those that are settled. */
static void list_batch(const Prefilter *prefilter, const Kernel *kernel, Slice text, size_t end,
                       CandidateList *list) {
    size_t from = list->end, size = smaller(end - from, SKELETON_BATCH);
    Slice rest = {text.bytes + from, text.size - from};
    Skeleton skeleton;
    size_t blocks = (size + BLOCK_SIZE - 1) / BLOCK_SIZE;
    kernel->outline(prefilter->skeleton, (Slice){rest.bytes, size}, &skeleton);
    skeleton.kept[blocks] = 0;
    size_t misfit = add_other_symbols(&skeleton, prefilter->mode, rest, size);
    if (misfit == SIZE_MAX) {
        blocks += skeleton.kept[blocks] != 0;
    } else {
        size = misfit + 1;
        blocks = misfit / BLOCK_SIZE + 1;
        skeleton.kept[blocks - 1] &= low_bits(misfit % BLOCK_SIZE + 1);
    }
    kernel->pack(prefilter->skeleton, &skeleton, blocks);

    /* Whether a key begins among the last symbols depends on the text after the batch. */
    size_t count = skeleton.packed_before[blocks];
    size_t decided = size == rest.size ? count : excess(count, UNDECIDED_SYMBOLS);
    list->end = 0;
    list->wanted = MOST_WANTED - UNDECIDED_SYMBOLS;
    list_in_bytes(prefilter, kernel, (Slice){skeleton.packed, count}, decided, list);

    /* The next batch takes those up again, unless that might get no further: then they all pass. */
    size_t resume = list->end, block = 0;
    if (resume == decided &&
        (size < SKELETON_BATCH || misfit != SIZE_MAX || decided < 2 * (size_t)UNDECIDED_SYMBOLS)) {
        for (; resume < count; resume++) {
            list->starts[list->count++] = (uint32_t)resume;
        }
    }
    for (size_t i = 0; i < list->count; i++) {
        size_t offset = offset_of_symbol(&skeleton, prefilter->skeleton, list->starts[i], &block);
        list->starts[i] = (uint32_t)(from + smaller(offset, size - 1));
    }
    size_t settled =
        resume < count ? offset_of_symbol(&skeleton, prefilter->skeleton, resume, &block) : size;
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
