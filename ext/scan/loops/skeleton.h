/* The first and the last step in making a Skeleton. Part of generic.h. */

#ifdef V_LOOKUP
/*
 * The symbol of each character with a syllabic lead, and of each letter on a needed page of the
 * tables' alphabet, at its lead byte; and 0 elsewhere. Ill-formed bytes may get any symbol. Looking
 * characters up one by one instead would take four times as long.
 */
KERNEL_INLINE VECTOR KERNEL(letter_symbols)(const SkeletonTables *tables, VECTOR lead,
                                            VECTOR second, VECTOR third) {
    static const uint8_t is_three_bytes[16] = {[0xE] = 0xFF};
    VECTOR page = tables->page_offset ? second : lead, last = tables->page_offset ? third : second;
    VECTOR letters = V_SPLAT(0);
    UNROLLED for (size_t p = 0; p < 4; p++) {
        if (tables->needs_page[p]) {
            letters = V_OR(letters, V_AND(KERNEL(look_up_64)(tables->alphabet[p], last),
                                          BY_LOW(tables->is_page[p], page)));
        }
    }
    letters = V_AND(letters, BY_HIGH(tables->has_pages, page));
    VECTOR syllables =
        V_AND(V_XOR(BY_LOW(symbol_mixers, second), third), BY_LOW(is_syllabic_lead, lead));
    return V_OR(V_AND(letters, BY_NIBBLES(tables->is_alphabet, lead)),
                V_AND(syllables, BY_HIGH(is_three_bytes, lead)));
}
#endif

KERNEL_ENTRY void KERNEL(place_symbols)(const SkeletonTables *__restrict tables, Slice text,
                                        size_t size, Skeleton *__restrict skeleton) {
    ASSERT(size <= SKELETON_BATCH && size <= text.size);
    for (size_t at = 0; at < size; at += BLOCK_SIZE) {
        uint8_t spare[PADDED_BLOCK_SIZE];
        const uint8_t *bytes = HAS_MASKED_LOAD ? text.bytes + at : padded_block(text, at, spare);
        size_t readable = HAS_MASKED_LOAD ? readable_from(text, at) : PADDED_BLOCK_SIZE;
        uint64_t kept = 0, leads = KERNEL(select)(bytes, smaller(readable, BLOCK_SIZE), 0xC0, 0xC0);
#ifdef V_LOOKUP
        static const uint8_t is_ascii[16] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
        VECTOR is_kept[VECTORS], is_needed[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR own = KERNEL(load_within)(bytes, v * sizeof(VECTOR), readable);
            VECTOR symbols = V_OR(own, V_SPLAT(ASCII_SYMBOL_BIT));
            is_kept[v] = BY_NIBBLES(tables->kept, own);
            is_needed[v] = V_SPLAT(0);
            if (leads) {
                VECTOR second = KERNEL(load_within)(bytes, v * sizeof(VECTOR) + 1, readable);
                VECTOR third = KERNEL(load_within)(bytes, v * sizeof(VECTOR) + 2, readable);
                VECTOR letters = KERNEL(letter_symbols)(tables, own, second, third);
                symbols = V_OR(V_AND(symbols, BY_HIGH(is_ascii, own)), letters);
                is_kept[v] = V_OR(is_kept[v], letters);
                is_needed[v] =
                    V_AND(BY_LOW(lead_bits, own), KERNEL(look_up_64)(tables->needed, second));
            }
            memcpy(skeleton->symbols + at + v * sizeof symbols, &symbols, sizeof symbols);
        }
        kept = ~KERNEL(zero_bits)(is_kept);
        leads &= ~KERNEL(zero_bits)(is_needed);
#else
        for (size_t i = BLOCK_SIZE; i-- > 0;) {
            skeleton->symbols[at + i] = bytes[i] | ASCII_SYMBOL_BIT;
            kept = 2 * kept + !!by_nibbles(&tables->kept, bytes[i]);
        }
#endif
        uint64_t inside = low_bits(smaller(size - at, BLOCK_SIZE));
        skeleton->kept[at / BLOCK_SIZE] = kept & inside;
        skeleton->leads[at / BLOCK_SIZE] = leads & ~kept & inside;
    }
}

/* Copies the block's kept symbols to `out`, and returns their end. It may write a block's worth. */
KERNEL_INLINE uint8_t *KERNEL(pack_block)(const uint8_t *symbols, uint64_t kept, uint8_t *out) {
#ifdef V_COMPRESS
    VECTOR packed = V_COMPRESS(V_LOAD(symbols), kept);
    memcpy(out, &packed, sizeof packed);
    return out + POPCOUNT(kept);
#else
    if (kept == UINT64_MAX) {
        return (uint8_t *)memcpy(out, symbols, BLOCK_SIZE) + BLOCK_SIZE;
    }
#ifdef V_LOOKUP
    UNROLLED for (size_t at = 0; at < BLOCK_SIZE; at += 8, kept >>= 8) {
        VECTOR some =
            V_LOOKUP(V_TABLE(symbols + at), V_TABLE((const uint8_t *)&set_bit_places[kept & 0xFF]));
        memcpy(out, &some, 8);
        out += POPCOUNT(kept & 0xFF);
    }
#else
    for (; kept; kept &= kept - 1) {
        *out++ = symbols[lowest_bit(kept)];
    }
#endif
    return out;
#endif
}

KERNEL_ENTRY void KERNEL(pack)(Skeleton *skeleton, size_t blocks) {
    uint8_t *out = skeleton->packed;
    for (size_t b = 0; b < blocks; b++) {
        skeleton->packed_before[b] = (uint16_t)(out - skeleton->packed);
        out = KERNEL(pack_block)(skeleton->symbols + b * BLOCK_SIZE, skeleton->kept[b], out);
    }
    skeleton->packed_before[blocks] = (uint16_t)(out - skeleton->packed);
}
