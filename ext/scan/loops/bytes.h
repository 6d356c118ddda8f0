/* Comparing and counting bytes. Part of generic.h. */

/* A bit for each of the `size` bytes (1 to BLOCK_SIZE) whose `mask` bits are those of `byte`. */
KERNEL_INLINE uint64_t KERNEL(select)(const uint8_t *text, size_t size, uint8_t mask,
                                      uint8_t byte) {
    VECTOR differences[VECTORS];
    if (size == BLOCK_SIZE) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR bytes = V_LOAD(text + v * sizeof(VECTOR));
            differences[v] = V_XOR(V_AND(bytes, V_SPLAT(mask)), V_SPLAT(byte));
        }
        return KERNEL(zero_bits)(differences);
    }
#ifdef V_LOAD_FIRST
    differences[0] = V_XOR(V_AND(V_LOAD_FIRST(text, size), V_SPLAT(mask)), V_SPLAT(byte));
    return KERNEL(zero_bits)(differences) & low_bits(size);
#else
    if (size >= sizeof(VECTOR)) {
        /* The last vectors overlap. */
        size_t offsets[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            offsets[v] = smaller(v * sizeof(VECTOR), size - sizeof(VECTOR));
            differences[v] = V_XOR(V_AND(V_LOAD(text + offsets[v]), V_SPLAT(mask)), V_SPLAT(byte));
        }
        uint64_t packed = KERNEL(zero_bits)(differences), bits = 0;
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            bits |= (packed >> v * sizeof(VECTOR) & low_bits(sizeof(VECTOR))) << offsets[v];
        }
        return bits;
    }
    size_t last = excess(size, 8);
    uint64_t word = load_padded_word(text + last, size);
    uint64_t bits = zero_bytes((word & EACH_BYTE(mask)) ^ EACH_BYTE(byte)) << last;
    for (size_t at = 0; at < last; at += 8) {
        bits |= zero_bytes((load_word(text + at) & EACH_BYTE(mask)) ^ EACH_BYTE(byte)) << at;
    }
    return bits & low_bits(size);
#endif
}

KERNEL_ENTRY uint64_t KERNEL(equal_bytes)(const uint8_t *text, size_t size, uint8_t byte) {
    return KERNEL(select)(text, size, 0xFF, byte);
}

KERNEL_ENTRY size_t KERNEL(count_starts)(const uint8_t *text, size_t size) {
    uint64_t continuations = 0;
    size_t at = 0;
    for (; size - at >= BLOCK_SIZE; at += BLOCK_SIZE) {
        continuations += POPCOUNT(KERNEL(select)(text + at, BLOCK_SIZE, 0xC0, 0x80));
    }
    if (at < size) {
        continuations += POPCOUNT(KERNEL(select)(text + at, size - at, 0xC0, 0x80));
    }
    METER(steps, size);
    return size - (size_t)continuations;
}

KERNEL_INLINE size_t KERNEL(compare)(const uint8_t *a, const uint8_t *b, size_t size) {
    VECTOR differences[VECTORS];
    size_t at = 0;
    for (; size - at >= BLOCK_SIZE; at += BLOCK_SIZE) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            size_t offset = at + v * sizeof(VECTOR);
            differences[v] = V_XOR(V_LOAD(a + offset), V_LOAD(b + offset));
        }
        uint64_t unequal = ~KERNEL(zero_bits)(differences);
        if (unequal) {
            return at + lowest_bit(unequal);
        }
    }
#ifdef V_LOAD_FIRST
    differences[0] = V_XOR(V_LOAD_FIRST(a + at, size - at), V_LOAD_FIRST(b + at, size - at));
    uint64_t unequal = ~KERNEL(zero_bits)(differences);
    return unequal ? at + lowest_bit(unequal) : size;
#else
    for (; at < size; at += 8) {
        uint64_t unequal =
            load_padded_word(a + at, size - at) ^ load_padded_word(b + at, size - at);
        if (unequal) {
            return at + lowest_bit(unequal) / 8;
        }
    }
    return size;
#endif
}

KERNEL_ENTRY size_t KERNEL(common_prefix)(const uint8_t *a, const uint8_t *b, size_t size) {
    return KERNEL(compare)(a, b, size);
}
