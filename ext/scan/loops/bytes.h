/* Loading, comparing and counting bytes, and emitting candidates. Part of generic.h. */

/*
 * Loads `size` bytes (1 to BLOCK_SIZE) and reads no others. Without a masked load, the block's two
 * halves overlap, and half a block is pieced together from words that overlap.
 */
KERNEL_INLINE void KERNEL(load_part)(const uint8_t *text, size_t size, VECTOR *block) {
#ifdef V_LOAD_FIRST
    block[0] = V_LOAD_FIRST(text, size);
#else
    if (size >= HALF_BLOCK) {
        UNROLLED for (size_t v = 0; v < VECTORS / 2; v++) {
            block[v] = V_LOAD(text + v * sizeof(VECTOR));
            block[VECTORS / 2 + v] = V_LOAD(text + size - HALF_BLOCK + v * sizeof(VECTOR));
        }
        return;
    }
    uint64_t words[HALF_BLOCK / 8] = {load_padded_word(text, size)};
    if (size > 8) {
        UNROLLED for (size_t w = 1; w < COUNT_OF(words); w++) {
            size_t offset = smaller(8 * w, size - 8);
            words[w] = load_word(text + offset) >> (8 * (8 * w - offset) % 64);
        }
    }
    UNROLLED for (size_t v = 0; v < VECTORS / 2; v++) {
        block[v] = block[VECTORS / 2 + v] = V_FROM_WORDS(words + v * sizeof(VECTOR) / 8);
    }
#endif
}

/*
 * The vector that starts `at` bytes into a block. Masked loads stop after `readable` bytes; without
 * them, or with SIZE_MAX, all of its bytes must exist.
 */
KERNEL_INLINE VECTOR KERNEL(load_within)(const uint8_t *block, size_t at, size_t readable) {
#ifdef V_LOAD_FIRST
    size_t head = smaller(readable, BLOCK_SIZE);
    return readable == SIZE_MAX ? V_LOAD(block + at)
                                : V_SLIDE(V_LOAD_FIRST(block, head),
                                          V_LOAD_FIRST(block + head, readable - head), at);
#else
    (void)readable;
    return V_LOAD(block + at);
#endif
}

/* A bit for each zero byte of a block that is laid out as load_part does it. */
KERNEL_INLINE uint64_t KERNEL(zeros_in_part)(const VECTOR *block, size_t size) {
    uint64_t bits = KERNEL(zero_bits)(block);
#ifndef V_LOAD_FIRST
    bits = (bits & low_bits(HALF_BLOCK)) | bits >> HALF_BLOCK << excess(size, HALF_BLOCK);
#endif
    return bits & low_bits(size);
}

/* A bit for each byte of such a block whose `mask` bits are those of `byte`. */
KERNEL_INLINE uint64_t KERNEL(select_loaded)(const VECTOR *block, size_t size, uint8_t mask,
                                             uint8_t byte) {
    VECTOR differences[VECTORS];
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        differences[v] = V_XOR(V_AND(block[v], V_SPLAT(mask)), V_SPLAT(byte));
    }
    return KERNEL(zeros_in_part)(differences, size);
}

KERNEL_INLINE uint64_t KERNEL(select)(const uint8_t *text, size_t size, uint8_t mask,
                                      uint8_t byte) {
    VECTOR block[VECTORS];
    KERNEL(load_part)(text, size, block);
    return KERNEL(select_loaded)(block, size, mask, byte);
}

KERNEL_ENTRY uint64_t KERNEL(equal_bytes)(const uint8_t *text, size_t size, uint8_t byte) {
    return KERNEL(select)(text, size, 0xFF, byte);
}

KERNEL_ENTRY size_t KERNEL(count_starts)(Slice text, size_t from, size_t to) {
    uint64_t continuations = 0;
    size_t at = from;
    for (; to - at > BLOCK_SIZE; at += BLOCK_SIZE) {
        continuations += POPCOUNT(KERNEL(select)(text.bytes + at, BLOCK_SIZE, 0xC0, 0x80));
    }
    /* How much is loaded depends on the text alone, so that its branches are predictable. */
    uint64_t last =
        KERNEL(select)(text.bytes + at, smaller(text.size - at, BLOCK_SIZE), 0xC0, 0x80);
    continuations += POPCOUNT(last & low_bits(to - at));
    METER(steps, to - from);
    return to - from - (size_t)continuations;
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

KERNEL_INLINE void KERNEL(emit)(Emitter *emitter, size_t position, uint64_t bits) {
    size_t at = emitter->count;
    emitter->count += (size_t)POPCOUNT(bits);
    if (!emitter->starts) {
        return;
    }
    /* Writing two whether they exist or not spares most blocks a branch. */
    do {
        UNROLLED for (size_t k = 0; k < 2; k++, bits &= bits - 1) {
            emitter->starts[at++] = (uint32_t)position + lowest_bit(bits | (uint64_t)1 << 63);
        }
    } while (bits);
}
