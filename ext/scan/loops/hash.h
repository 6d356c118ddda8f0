/* Listing the candidates of a PrefixHash. Part of generic.h. */

/* A bit for each candidate among at least `size` positions of a padded block. */
KERNEL_INLINE uint64_t KERNEL(hash_block)(const PrefixHash *hash, const uint8_t *block, size_t size,
                                          size_t stride) {
    uint64_t bits = 0;
    for (size_t at = 0; at < size; at += 16) {
        uint64_t some = 0;
        UNROLLED for (size_t k = 16; k > 0; k -= stride) {
            some = (some << stride) + hash->slots[hash_slot(hash, load_word(block + at + k - 1))];
        }
        bits |= some << at;
    }
    return bits;
}

KERNEL_ENTRY void KERNEL(list_hashed)(const PrefixHash *shared, Slice text, size_t end,
                                      CandidateList *list) {
    const PrefixHash hash = *shared;
    METER_PATH(hash.stride == 1 ? PATH_HASH : PATH_HASH_STRIDE);
    Emitter emitter = {0, list->wanted, list->starts};
    size_t position = list->end;
    for (; position < end && wants_more(&emitter); position += BLOCK_SIZE) {
        uint8_t spare[PADDED_BLOCK_SIZE];
        const uint8_t *block = padded_block(text, position, spare);
        size_t size = smaller(end - position, BLOCK_SIZE);
        uint64_t bits = hash.stride == 1 ? KERNEL(hash_block)(&hash, block, size, 1)
                                         : KERNEL(hash_block)(&hash, block, size, 2);
        KERNEL(emit)(&emitter, position, bits & low_bits(size));
    }
    list->end = position;
    list->count = emitter.count;
}
