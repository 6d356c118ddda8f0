/* The first and the last step in making a Skeleton. Part of generic.h. */

#ifdef V_LOOKUP
/*
 * The symbol of each character with a syllabic lead, and each letter of the tables' alphabet, at
 * its lead byte; and 0 elsewhere. Ill-formed bytes may get any symbol. Looking characters up one by
 * one instead would take four times as long.
 */
KERNEL_INLINE VECTOR KERNEL(letter_symbols)(const SkeletonTables *tables, const uint8_t *text) {
    static const uint8_t is_three_bytes[16] = {[0xE] = 0xFF};
    VECTOR lead = V_LOAD(text), second = V_LOAD(text + 1), letters = V_SPLAT(0);
    VECTOR page = V_LOAD(text + tables->page_offset), last = V_LOAD(text + tables->page_offset + 1);
    UNROLLED for (size_t p = 0; p < 4; p++) {
        letters = V_OR(letters, V_AND(KERNEL(look_up_64)(tables->alphabet[p], last),
                                      BY_LOW(tables->is_page[p], page)));
    }
    letters = V_AND(letters, BY_HIGH(tables->has_pages, page));
    VECTOR syllables = V_AND(V_XOR(BY_LOW(symbol_mixers, second), V_LOAD(text + 2)),
                             BY_LOW(is_syllabic_lead, lead));
    return V_OR(V_AND(letters, BY_NIBBLES(tables->is_alphabet, lead)),
                V_AND(syllables, BY_HIGH(is_three_bytes, lead)));
}
#endif

KERNEL_ENTRY void KERNEL(place_symbols)(const SkeletonTables *__restrict tables, Slice text,
                                        size_t size, Skeleton *__restrict skeleton) {
    ASSERT(size <= SKELETON_BATCH && size <= text.size);
    for (size_t at = 0; at < size; at += BLOCK_SIZE) {
        uint8_t spare[PADDED_BLOCK_SIZE];
        const uint8_t *bytes = padded_block(text, at, spare);
        uint64_t kept = 0, leads = KERNEL(select)(bytes, BLOCK_SIZE, 0xC0, 0xC0);
#ifdef V_LOOKUP
        static const uint8_t is_ascii[16] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
        VECTOR is_kept[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            const uint8_t *part = bytes + v * sizeof(VECTOR);
            VECTOR own = V_LOAD(part), symbols = V_OR(own, V_SPLAT(ASCII_SYMBOL_BIT));
            is_kept[v] = BY_NIBBLES(tables->kept, own);
            if (leads) {
                VECTOR letters = KERNEL(letter_symbols)(tables, part);
                symbols = V_OR(V_AND(symbols, BY_HIGH(is_ascii, own)), letters);
                is_kept[v] = V_OR(is_kept[v], letters);
            }
            memcpy(skeleton->symbols + at + v * sizeof symbols, &symbols, sizeof symbols);
        }
        kept = ~KERNEL(zero_bits)(is_kept);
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

KERNEL_ENTRY void KERNEL(pack)(Skeleton *skeleton, size_t blocks) {
    uint8_t *out = skeleton->packed;
    for (size_t b = 0; b < blocks; b++) {
        const uint8_t *symbols = skeleton->symbols + b * BLOCK_SIZE;
        uint64_t kept = skeleton->kept[b];
        skeleton->packed_before[b] = (uint16_t)(out - skeleton->packed);
        if (kept == UINT64_MAX) {
            out = (uint8_t *)memcpy(out, symbols, BLOCK_SIZE) + BLOCK_SIZE;
            continue;
        }
#ifdef V_LOOKUP
        UNROLLED for (size_t at = 0; at < BLOCK_SIZE; at += 8, kept >>= 8) {
            VECTOR some = V_LOOKUP(V_TABLE(symbols + at),
                                   V_TABLE((const uint8_t *)&set_bit_places[kept & 0xFF]));
            memcpy(out, &some, 8);
            out += POPCOUNT(kept & 0xFF);
        }
#else
        for (; kept; kept &= kept - 1) {
            *out++ = symbols[lowest_bit(kept)];
        }
#endif
    }
    skeleton->packed_before[blocks] = (uint16_t)(out - skeleton->packed);
}
