/* Listing the candidates of Prefixes. Part of generic.h. */

/* The candidates among `size` positions from which on `readable` bytes exist. */
KERNEL_INLINE uint64_t KERNEL(prefixes_in_block)(const Prefixes *prefixes, const uint8_t *text,
                                                 size_t size, size_t readable, bool folds) {
    uint64_t bits = 0;
    size_t at = 0;
    for (; at < size && at + 15 <= readable; at += 8) {
        uint64_t eight = 0;
        UNROLLED for (size_t k = 8; k-- > 0;) {
            eight =
                eight * 2 + prefixes->slots[prefix_slot(prefixes, load_word(text + at + k), folds)];
        }
        bits |= eight << at;
    }
    if (at < size) {
        /* Fewer than 15 bytes are left: slide them through two words. */
        size_t left = readable - at;
        uint64_t word = load_padded_word(text + at, left);
        uint64_t rest = left > 8 ? load_word(text + readable - 8) >> 8 * (16 - left) : 0;
        for (; at < size; at++, word = word >> 8 | rest << 56, rest >>= 8) {
            bits |= (uint64_t)prefixes->slots[prefix_slot(prefixes, word, folds)] << at;
        }
    }
    if (folds) {
        /* A byte early in the next block concerns the last positions of this one. */
        uint64_t foreign = KERNEL(select)(text, size, 0x80, 0x80);
        if (size < readable && (load_padded_word(text + size, readable - size) & EACH_BYTE(0x80))) {
            foreign |= (uint64_t)1 << (size - 1);
        }
        for (size_t k = 0; foreign && k < prefixes->width; k++) {
            bits |= foreign >> k;
        }
    }
    return bits & low_bits(size);
}

KERNEL_ENTRY void KERNEL(list_prefixes)(const Prefixes *shared, Slice text, size_t end,
                                        StartList *list) {
    const Prefixes prefixes = *shared;
    Harvest harvest = {0, list->wanted, list->starts};
    size_t position = list->end;
    for (; position < end && wants_more(&harvest); position += BLOCK_SIZE) {
        const uint8_t *block = text.bytes + position;
        size_t size = smaller(end - position, BLOCK_SIZE), readable = text.size - position;
        uint64_t bits = prefixes.folds
                            ? KERNEL(prefixes_in_block)(&prefixes, block, size, readable, true)
                            : KERNEL(prefixes_in_block)(&prefixes, block, size, readable, false);
        KERNEL(reap)(&harvest, position, bits);
    }
    list->end = position;
    list->count = harvest.count;
}
