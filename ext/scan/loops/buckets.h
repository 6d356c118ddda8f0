/* Listing the candidates of Buckets. Part of generic.h. */

#ifdef V_LOOKUP
/*
 * Narrows each position's `allowed` buckets by the stage of offsets from `first` on. Masked loads
 * stop after `readable` bytes; without them, or with SIZE_MAX, all the bytes needed must exist.
 */
KERNEL_INLINE uint64_t KERNEL(bucket_stage)(const Buckets *buckets, size_t first,
                                            const uint8_t *text, size_t readable, VECTOR *allowed) {
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        UNROLLED for (size_t k = first; k < first + BUCKET_STAGE; k++) {
#ifdef V_LOAD_FIRST
            size_t head = smaller(readable, BLOCK_SIZE);
            VECTOR bytes = readable == SIZE_MAX
                               ? V_LOAD(text + k)
                               : V_SLIDE(V_LOAD_FIRST(text, head),
                                         V_LOAD_FIRST(text + head, readable - head), k);
#else
            (void)readable;
            VECTOR bytes = V_LOAD(text + v * sizeof(VECTOR) + k);
#endif
            VECTOR both = V_AND(V_LOOKUP(V_TABLE(buckets->low[k]), bytes),
                                V_LOOKUP(V_TABLE(buckets->high[k]), V_SHIFT_NIBBLE(bytes)));
            allowed[v] = k == 0 ? both : V_AND(allowed[v], both);
        }
    }
    return ~KERNEL(zero_bits)(allowed);
}

/* Gathers candidates from the blocks well inside the text, and returns where it stopped. */
KERNEL_INLINE size_t KERNEL(sweep_buckets)(const Buckets *buckets, Slice text, size_t at,
                                           size_t end, Harvest *harvest) {
    /* Each block that gets past the first stage moves `busy_until` on by eight. While that is well
     * ahead, all go on to the second stage, which costs less than mispredicting which will. */
    enum { SPACING = 8 * BLOCK_SIZE, FREE_PASSES = 2 };
    size_t whole = smaller(end, excess(text.size, BUCKET_WIDTH - 1)), busy_until = at;
    for (; at + BLOCK_SIZE <= whole; at += BLOCK_SIZE) {
        VECTOR allowed[VECTORS];
        uint64_t bits = KERNEL(bucket_stage)(buckets, 0, text.bytes + at, SIZE_MAX, allowed);
        if (bits | all_bits_if(at + (size_t)FREE_PASSES * SPACING < busy_until)) {
            busy_until += bits ? SPACING : 0;
            bits = KERNEL(bucket_stage)(buckets, BUCKET_STAGE, text.bytes + at, SIZE_MAX, allowed);
            KERNEL(reap)(harvest, at, bits);
            if (!wants_more(harvest)) {
                return at + BLOCK_SIZE;
            }
        }
    }
    return at;
}
#endif

/* The candidates among `size` positions, however near the text's end. */
KERNEL_INLINE uint64_t KERNEL(buckets_in_block)(const Buckets *buckets, Slice text, size_t at,
                                                size_t size) {
#ifdef V_LOOKUP
    VECTOR allowed[VECTORS];
    uint8_t spare[PADDED_BLOCK_SIZE];
    const uint8_t *block = HAS_MASKED_LOAD ? text.bytes + at : padded_block(text, at, spare);
    size_t readable = smaller(text.size - at, PADDED_BLOCK_SIZE);
    return KERNEL(bucket_stage)(buckets, 0, block, readable, allowed)
               ? KERNEL(bucket_stage)(buckets, BUCKET_STAGE, block, readable, allowed) &
                     low_bits(size)
               : 0;
#else
    /* Shift-and, from the last byte to the first. */
    uint64_t allowed = 0, bits = 0;
    for (size_t i = at + size + BUCKET_WIDTH - 1; i-- > at;) {
        allowed = (allowed >> 8 | UINT64_C(0xFF) << 56) &
                  buckets->by_byte[i < text.size ? text.bytes[i] : 0];
        bits = bits * 2 + ((allowed & 0xFF) != 0);
    }
    return bits;
#endif
}

/* Without `__restrict`, each candidate that is stored would make the compiler reload the tables. */
KERNEL_ENTRY void KERNEL(list_buckets)(const Buckets *__restrict buckets, Slice text, size_t end,
                                       StartList *list) {
    Harvest harvest = {0, list->wanted, list->starts};
    size_t position = list->end;
#ifdef V_LOOKUP
    /* On a short row, one loop means one mispredicted exit. */
    if (!HAS_MASKED_LOAD || end > position + SHORT_SCAN) {
        position = KERNEL(sweep_buckets)(buckets, text, position, end, &harvest);
    }
#endif
    for (; position < end && wants_more(&harvest); position += BLOCK_SIZE) {
        uint64_t bits =
            KERNEL(buckets_in_block)(buckets, text, position, smaller(end - position, BLOCK_SIZE));
        if (bits) {
            KERNEL(reap)(&harvest, position, bits);
        }
    }
    list->end = position;
    list->count = harvest.count;
}
