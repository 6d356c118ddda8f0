/* Testing up to a block of positions against Probes. Part of generic.h. */

/* Tests `size` positions (1 to BLOCK_SIZE) against the `count` probes from `first` on. */
KERNEL_INLINE uint64_t KERNEL(probe)(const Probes *probes, size_t first, size_t count,
                                     const uint8_t *text, size_t size) {
    VECTOR differences[VECTORS];
    UNROLLED for (size_t k = 0; k < count; k++) {
        size_t offset = probes->offsets[first + k];
        VECTOR block[VECTORS];
        KERNEL(load_part)(text + offset, size, block);
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR difference = V_XOR(block[v], V_SPLAT(probes->pattern.bytes[offset]));
            differences[v] = k == 0 ? difference : V_OR(differences[v], difference);
        }
    }
    return KERNEL(zeros_in_part)(differences, size);
}

/* Strikes from `bits` the positions that fail one of the probes from `first` on. */
KERNEL_INLINE uint64_t KERNEL(confirm)(const Probes *probes, size_t first, const uint8_t *text,
                                       size_t size, uint64_t bits) {
    /* Kept apart from `bits`, so that no group of probes waits for the one before. */
    uint64_t struck = 0;
    for (const uint64_t given = bits; first < probes->count && bits; first += PROBE_GROUP) {
        /* For a lone candidate, one comparison does the work of all the probes: on repetitive
         * text, that often halves the time. */
        if ((bits & (bits - 1)) == 0) {
            size_t covered = smaller(probes->count, MAX_PROBES);
            return KERNEL(compare)(text + lowest_bit(bits), probes->pattern.bytes, covered) ==
                           covered
                       ? bits
                       : 0;
        }
        struck |= ~KERNEL(probe)(probes, first, PROBE_GROUP, text, size);
        bits = given & ~struck;
    }
    return bits;
}

/*
 * The same without a branch, for at most one candidate of a pattern of at least eight bytes. It
 * saves a quarter of the time for a long pattern that is common, such as a log line's prefix.
 */
KERNEL_INLINE uint64_t KERNEL(confirm_lone)(const Probes *probes, const uint8_t *text,
                                            uint64_t bit) {
    ASSERT(probes->pattern.size >= 8 && (bit & (bit - 1)) == 0);
    METER_PATH(PATH_LONE_CANDIDATE);
    const uint8_t *candidate = text + lowest_bit(bit | (uint64_t)1 << 63);
    uint64_t unequal = 0;
    UNROLLED for (size_t at = 0; at < MAX_PROBES; at += 8) {
        size_t offset = smaller(at, probes->pattern.size - 8);
        unequal |= load_word(candidate + offset) ^ load_word(probes->pattern.bytes + offset);
    }
    return bit & all_bits_if(unequal == 0);
}

/* The candidates among `size` positions. */
KERNEL_INLINE uint64_t KERNEL(probe_all)(const Probes *probes, const uint8_t *text, size_t size) {
    uint64_t bits = KERNEL(probe)(probes, 0, NARROW_PROBES, text, size);
    return KERNEL(confirm)(probes, NARROW_PROBES, text, size, bits);
}

/*
 * The same for a kernel without masked loads, where part of a block is dear to load. A text that
 * fits one block is then loaded only once, which saves 15% on very short rows.
 */
KERNEL_TARGET NEVER_INLINE uint64_t KERNEL(probe_few)(const Probes *probes, const uint8_t *text,
                                                      size_t size) {
    size_t readable = size + probes->pattern.size - 1, k = 0;
    if (readable > BLOCK_SIZE) {
        return KERNEL(probe_all)(probes, text, size);
    }
    METER_PATH(PATH_FEW_POSITIONS);
    uint64_t bits = low_bits(size);
    VECTOR block[VECTORS];
    KERNEL(load_part)(text, readable, block);
    do {
        UNROLLED for (size_t i = 0; i < NARROW_PROBES; i++, k++) {
            size_t offset = probes->offsets[k];
            bits &= KERNEL(select_loaded)(block, readable, 0xFF, probes->pattern.bytes[offset]) >>
                    offset;
        }
    } while (k < probes->count && bits);
    return bits;
}

/* The candidates in the block at `at`, short of `end`. The last block overlaps the one before. */
KERNEL_INLINE uint64_t KERNEL(probe_block)(const Probes *probes, const uint8_t *text, size_t at,
                                           size_t end) {
    if (!HAS_MASKED_LOAD && end < BLOCK_SIZE) {
        return KERNEL(probe_few)(probes, text + at, end - at);
    }
    size_t size = smaller(end, BLOCK_SIZE), start = smaller(at, end - size);
    return KERNEL(probe_all)(probes, text + start, size) >> (at - start);
}
