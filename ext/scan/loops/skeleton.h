/* The first and the last step in making a Skeleton. Part of generic.h. */

KERNEL_ENTRY void KERNEL(outline)(const SkeletonTables *tables, Slice text, Skeleton *skeleton) {
    ASSERT(text.size <= SKELETON_BATCH);
    for (size_t at = 0; at < text.size; at += BLOCK_SIZE) {
        size_t size = smaller(text.size - at, BLOCK_SIZE);
        uint8_t spare[PADDED_BLOCK_SIZE];
        const uint8_t *bytes = text.bytes + at;
        VECTOR block[VECTORS];
        if (!HAS_MASKED_LOAD && size < BLOCK_SIZE) {
            bytes = padded_block(text, at, spare);
        }
        KERNEL(load_part)(bytes, HAS_MASKED_LOAD ? size : BLOCK_SIZE, block);
        uint64_t kept = 0, leads = KERNEL(select_loaded)(block, BLOCK_SIZE, 0xC0, 0xC0);
#ifdef V_LOOKUP
        VECTOR is_kept[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR symbols = V_OR(block[v], V_SPLAT(ASCII_SYMBOL_BIT));
            memcpy(skeleton->symbols + at + v * sizeof symbols, &symbols, sizeof symbols);
            is_kept[v] = V_AND(V_LOOKUP(V_TABLE(tables->kept_low), block[v]),
                               V_LOOKUP(V_TABLE(tables->kept_high), V_SHIFT_NIBBLE(block[v])));
        }
        kept = ~KERNEL(zero_bits)(is_kept);
#else
        for (size_t i = size; i-- > 0;) {
            skeleton->symbols[at + i] = bytes[i] | ASCII_SYMBOL_BIT;
            kept =
                2 * kept + !!(tables->kept_low[bytes[i] & 15] & tables->kept_high[bytes[i] >> 4]);
        }
#endif
        skeleton->kept[at / BLOCK_SIZE] = kept & low_bits(size);
        skeleton->leads[at / BLOCK_SIZE] = leads;
    }
}

KERNEL_ENTRY void KERNEL(pack)(const SkeletonTables *tables, Skeleton *skeleton, size_t blocks) {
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
            VECTOR some = V_LOOKUP(V_TABLE(symbols + at), V_TABLE(tables->set_bits[kept & 0xFF]));
            memcpy(out, &some, 8);
            out += POPCOUNT(kept & 0xFF);
        }
#else
        for ((void)tables; kept; kept &= kept - 1) {
            *out++ = symbols[lowest_bit(kept)];
        }
#endif
    }
    skeleton->packed_before[blocks] = (uint16_t)(out - skeleton->packed);
}
