/* Listing the candidates of Teddy. Part of generic.h. */

#ifdef V_LOOKUP
/* Narrows each position's `allowed` buckets by the stage of offsets from `first` on. */
KERNEL_INLINE uint64_t KERNEL(teddy_stage)(const Teddy *teddy, size_t first, const uint8_t *text,
                                           size_t readable, VECTOR *allowed) {
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        UNROLLED for (size_t k = first; k < first + TEDDY_STAGE; k++) {
            VECTOR bytes = KERNEL(load_within)(text, v * sizeof(VECTOR) + k, readable);
            VECTOR both = V_AND(BY_LOW(teddy->low[k], bytes), BY_HIGH(teddy->high[k], bytes));
            allowed[v] = k == 0 ? both : V_AND(allowed[v], both);
        }
    }
    return ~KERNEL(zero_bits)(allowed);
}

/*
 * Emits the candidates of the blocks well inside the text, and returns where it stopped.
 *
 * Where many blocks get past the first stage, running the second on all of them costs less than
 * mispredicting which will: a fifth less for a common word. Each that gets past moves `busy_until`
 * on by SPACING, so that stays ahead for as long as more than one block in eight does.
 */
KERNEL_INLINE size_t KERNEL(sweep_teddy)(const Teddy *teddy, Slice text, size_t at, size_t end,
                                         Emitter *emitter) {
    enum { SPACING = 8 * BLOCK_SIZE, FREE_PASSES = 2 };
    size_t whole = smaller(end, excess(text.size, TEDDY_WIDTH - 1)), busy_until = at;
    for (; at + BLOCK_SIZE <= whole; at += BLOCK_SIZE) {
        VECTOR allowed[VECTORS];
        uint64_t bits = KERNEL(teddy_stage)(teddy, 0, text.bytes + at, SIZE_MAX, allowed);
        if (bits | all_bits_if(at + (size_t)FREE_PASSES * SPACING < busy_until)) {
            busy_until += bits ? SPACING : 0;
            bits = KERNEL(teddy_stage)(teddy, TEDDY_STAGE, text.bytes + at, SIZE_MAX, allowed);
            KERNEL(emit)(emitter, at, bits);
            if (!wants_more(emitter)) {
                return at + BLOCK_SIZE;
            }
        }
    }
    return at;
}
#endif

/* The candidates among `size` positions, however near the text's end. */
KERNEL_INLINE uint64_t KERNEL(teddy_block)(const Teddy *teddy, Slice text, size_t at, size_t size) {
    uint64_t found = 0;
#ifdef V_LOOKUP
    uint8_t spare[PADDED_BLOCK_SIZE];
    const uint8_t *block = HAS_MASKED_LOAD ? text.bytes + at : padded_block(text, at, spare);
    size_t readable = readable_from(text, at);
    VECTOR allowed[VECTORS];
    if (KERNEL(teddy_stage)(teddy, 0, block, readable, allowed)) {
        found = KERNEL(teddy_stage)(teddy, TEDDY_STAGE, block, readable, allowed);
    }
#else
    /* Shift-and, from the last byte to the first. */
    uint64_t allowed = 0;
    for (size_t i = at + size + TEDDY_WIDTH - 1; i-- > at;) {
        allowed = (allowed >> 8 | UINT64_C(0xFF) << 56) &
                  teddy->by_byte[i < text.size ? text.bytes[i] : 0];
        found = found * 2 + ((allowed & 0xFF) != 0);
    }
#endif
    return found & low_bits(size);
}

/* Without `__restrict`, each candidate that is stored would make the compiler reload the tables. */
KERNEL_ENTRY void KERNEL(list_teddy)(const Teddy *__restrict teddy, Slice text, size_t end,
                                     CandidateList *list) {
    METER_PATH(PATH_TEDDY);
    Emitter emitter = {0, list->wanted, list->starts};
    size_t position = list->end;
#ifdef V_LOOKUP
    /* On a short row, one loop means one mispredicted exit. */
    if (!HAS_MASKED_LOAD || end > position + SHORT_SCAN) {
        position = KERNEL(sweep_teddy)(teddy, text, position, end, &emitter);
    }
#endif
    for (; position < end && wants_more(&emitter); position += BLOCK_SIZE) {
        uint64_t bits =
            KERNEL(teddy_block)(teddy, text, position, smaller(end - position, BLOCK_SIZE));
        if (bits) {
            KERNEL(emit)(&emitter, position, bits);
        }
    }
    list->end = position;
    list->count = emitter.count;
}
