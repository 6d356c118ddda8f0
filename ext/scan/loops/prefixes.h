/* Listing the candidates of Prefixes. Part of generic.h. */

/* A bit for each candidate among at least `size` positions of a padded block. */
KERNEL_INLINE uint64_t KERNEL(hash_block)(const Prefixes *prefixes, const uint8_t *block,
                                          size_t size, size_t stride, bool folds) {
    uint64_t bits = 0;
    for (size_t at = 0; at < size; at += 16) {
        uint64_t some = 0;
        UNROLLED for (size_t k = 16; k > 0; k -= stride) {
            size_t slot = prefix_slot(prefixes, load_word(block + at + k - 1), folds);
            some = (some << stride) + prefixes->slots[slot];
        }
        bits |= some << at;
    }
    return bits;
}

/* The same for a filter that folds, which also passes whatever is not ASCII. */
KERNEL_INLINE uint64_t KERNEL(hash_folded_block)(const Prefixes *prefixes, const uint8_t *block,
                                                 size_t size, size_t stride) {
    uint64_t bits = KERNEL(hash_block)(prefixes, block, size, stride, true);
    uint64_t foreign = KERNEL(select)(block, BLOCK_SIZE, 0x80, 0x80);
    /* A byte early in the next block concerns the last positions of this one. */
    foreign |= (uint64_t)((load_word(block + BLOCK_SIZE) & EACH_BYTE(0x80)) != 0) << 63;
    for (size_t k = 0; foreign && k < prefixes->width + stride - 1; k++) {
        bits |= foreign >> k;
    }
    return bits;
}

KERNEL_INLINE uint64_t KERNEL(prefixes_in_block)(const Prefixes *prefixes, const uint8_t *block,
                                                 size_t size, size_t stride) {
    return prefixes->folds ? KERNEL(hash_folded_block)(prefixes, block, size, stride)
                           : KERNEL(hash_block)(prefixes, block, size, stride, false);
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
        uint64_t bits = prefixes.stride == 1 ? KERNEL(prefixes_in_block)(&prefixes, block, size, 1)
                                             : KERNEL(prefixes_in_block)(&prefixes, block, size, 2);
        KERNEL(reap)(&harvest, position, bits & low_bits(size));
    }
    list->end = position;
    list->count = harvest.count;
}
