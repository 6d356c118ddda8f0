/* Listing the candidates of Prefixes. Part of generic.h. */

/* The candidates among `size` positions of a padded block. */
KERNEL_INLINE uint64_t KERNEL(prefixes_in_block)(const Prefixes *prefixes, const uint8_t *text,
                                                 size_t size, bool folds) {
    uint64_t bits = 0;
    for (size_t at = 0; at < size; at += 16) {
        uint64_t some = 0;
        UNROLLED for (size_t k = 16; k-- > 0;) {
            some =
                some * 2 + prefixes->slots[prefix_slot(prefixes, load_word(text + at + k), folds)];
        }
        bits |= some << at;
    }
    if (folds) {
        /* A byte early in the next block concerns the last positions of this one. */
        uint64_t foreign = KERNEL(select)(text, BLOCK_SIZE, 0x80, 0x80);
        foreign |= (uint64_t)((load_word(text + BLOCK_SIZE) & EACH_BYTE(0x80)) != 0)
                   << (BLOCK_SIZE - 1);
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
        uint8_t spare[PADDED_BLOCK_SIZE];
        const uint8_t *block = padded_block(text, position, spare);
        size_t size = smaller(end - position, BLOCK_SIZE);
        uint64_t bits = prefixes.folds ? KERNEL(prefixes_in_block)(&prefixes, block, size, true)
                                       : KERNEL(prefixes_in_block)(&prefixes, block, size, false);
        KERNEL(reap)(&harvest, position, bits);
    }
    list->end = position;
    list->count = harvest.count;
}
