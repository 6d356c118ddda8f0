/* Listing the candidates of Buckets. Part of generic.h. */

/* The candidates among `size` positions, by shift-and from the last byte to the first. */
KERNEL_INLINE uint64_t KERNEL(buckets_by_byte)(const Buckets *buckets, Slice text, size_t at,
                                               size_t size) {
    uint64_t allowed = 0, bits = 0;
    for (size_t i = at + size + BUCKET_WIDTH - 1; i-- > at;) {
        allowed = (allowed >> 8 | UINT64_C(0xFF) << 56) &
                  buckets->by_byte[i < text.size ? text.bytes[i] : 0];
        bits = bits * 2 + ((allowed & 0xFF) != 0);
    }
    return bits;
}

#ifdef V_LOOKUP
/* Narrows each position's `allowed` buckets by the stage of offsets from `first` on. */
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

/* The candidates in a block. `readable` is SIZE_MAX if all the bytes that it needs exist. */
KERNEL_INLINE uint64_t KERNEL(buckets_in_block)(const Buckets *buckets, const uint8_t *text,
                                                size_t readable) {
    VECTOR allowed[VECTORS];
    return KERNEL(bucket_stage)(buckets, 0, text, readable, allowed)
               ? KERNEL(bucket_stage)(buckets, BUCKET_STAGE, text, readable, allowed)
               : 0;
}
#endif

/* The candidates among `size` positions that a whole block would not fit. */
KERNEL_INLINE uint64_t KERNEL(buckets_in_tail)(const Buckets *buckets, Slice text, size_t at,
                                               size_t size) {
#if defined(V_LOAD_FIRST)
    return KERNEL(buckets_in_block)(buckets, text.bytes + at,
                                    smaller(text.size - at, (size_t)2 * BLOCK_SIZE)) &
           low_bits(size);
#else
#ifdef V_LOOKUP
    /* A block that overlaps the one before covers the positions that have all their bytes. */
    size_t whole = excess(smaller(at + size + BUCKET_WIDTH - 1, text.size), BUCKET_WIDTH - 1);
    if (whole >= BLOCK_SIZE && whole > at) {
        uint64_t bits =
            KERNEL(buckets_in_block)(buckets, text.bytes + whole - BLOCK_SIZE, SIZE_MAX);
        return bits >> (BLOCK_SIZE - (whole - at)) |
               KERNEL(buckets_by_byte)(buckets, text, whole, at + size - whole) << (whole - at);
    }
#endif
    return KERNEL(buckets_by_byte)(buckets, text, at, size);
#endif
}

KERNEL_ENTRY void KERNEL(list_buckets)(const Buckets *__restrict buckets, Slice text, size_t end,
                                       StartList *list) {
    Harvest harvest = {0, list->wanted, list->starts};
    size_t position = list->end;
#ifdef V_LOOKUP
    /* While more than one block in so many gets past the first stage, all go on to the second:
     * that costs less than mispredicting which will. */
    enum { SPACING = 8 * BLOCK_SIZE, FREE_PASSES = 2 };
    size_t whole = smaller(end, excess(text.size, BUCKET_WIDTH - 1)), busy_until = position;
    /* On a short row, one loop means one mispredicted exit. */
    whole = !HAS_MASKED_LOAD || end > position + SHORT_SCAN ? whole : 0;
    for (; position + BLOCK_SIZE <= whole; position += BLOCK_SIZE) {
        VECTOR allowed[VECTORS];
        const uint8_t *block = text.bytes + position;
        uint64_t bits = KERNEL(bucket_stage)(buckets, 0, block, SIZE_MAX, allowed);
        if (bits | all_bits_if(position + (size_t)FREE_PASSES * SPACING < busy_until)) {
            busy_until += SPACING & all_bits_if(bits != 0);
            bits = KERNEL(bucket_stage)(buckets, BUCKET_STAGE, block, SIZE_MAX, allowed);
            KERNEL(reap)(&harvest, position, bits);
            if (!wants_more(&harvest)) {
                position += BLOCK_SIZE;
                break;
            }
        }
    }
#endif
    for (; position < end && wants_more(&harvest); position += BLOCK_SIZE) {
        uint64_t bits =
            KERNEL(buckets_in_tail)(buckets, text, position, smaller(end - position, BLOCK_SIZE));
        if (bits) {
            KERNEL(reap)(&harvest, position, bits);
        }
    }
    list->end = position;
    list->count = harvest.count;
}
