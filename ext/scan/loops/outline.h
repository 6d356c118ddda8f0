/*
 * Listing the candidates of an Outline. Part of generic.h. docs/internals/folding.md has a worked
 * example.
 *
 * A batch of blocks goes through three steps. Each is a loop of its own, so that its tables stay
 * in registers: select the blocks that may have a candidate, find the roles of their characters,
 * and trace the outline through those.
 */

/*
 * Whether a byte that may begin an irregular spelling lies in one of so many blocks from `at` on,
 * each of `size` bytes (1 to BLOCK_SIZE). A block that would reach past the text is moved back.
 */
KERNEL_INLINE bool KERNEL(any_irregular)(const Outline *outline, Slice text, size_t at,
                                         size_t blocks, size_t size) {
    /* Under nocase alone most words have none, and this saves a fifth of their time on AVX2. */
    if (!outline->has_irregular) {
        return false;
    }
#ifdef V_LOOKUP
    VECTOR bytes[VECTORS], found = V_SPLAT(0);
    UNROLLED for (size_t b = 0; b < blocks; b++, at += BLOCK_SIZE) {
        KERNEL(load_part)(text.bytes + smaller(at, text.size - size), size, bytes);
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            found = V_OR(found, V_AND(BY_LOW(outline->irregular, bytes[v]),
                                      BY_HIGH(high_nibble_bits, bytes[v])));
        }
    }
    return V_ANY(found);
#else
    /* A block has few different lead bytes, so look each up once. */
    bool found = outline->has_irregular_single;
    for (size_t b = 0; b < blocks; b++, at += BLOCK_SIZE) {
        const uint8_t *block = text.bytes + smaller(at, text.size - size);
        for (uint64_t leads = KERNEL(select)(block, size, 0xC0, 0xC0); leads && !found;) {
            uint8_t lead = block[lowest_bit(leads)];
            found = outline->irregular[lead & 15] & high_nibble_bits[lead >> 4];
            leads &= ~KERNEL(select)(block, size, 0xFF, lead);
        }
    }
    return found;
#endif
}

KERNEL_INLINE bool KERNEL(is_irregular)(const Outline *outline, const uint8_t *block, size_t size) {
    return KERNEL(any_irregular)(outline, (Slice){block, size}, 0, 1, size);
}

/*
 * Whether a batch from `at` on is likely to be irregular throughout, as Czech or Arabic is. It then
 * saves a quarter of the time to trace every block, and not first to look which need it.
 */
KERNEL_INLINE bool KERNEL(looks_irregular)(const Outline *outline, Slice text, size_t at) {
    enum { SAMPLE = 3 };
    bool holds = text.size - at > SAMPLE * OUTLINE_STRIDE + PADDED_BLOCK_SIZE;
    for (size_t b = 0; holds && b < SAMPLE; b++) {
        holds = KERNEL(is_irregular)(outline, text.bytes + at + b * OUTLINE_STRIDE, BLOCK_SIZE);
    }
    return holds;
}

/* One key's MaskedProbes, held in registers. */
typedef struct {
    size_t offsets[MASKED_PROBES], furthest;
    VECTOR bytes[MASKED_PROBES], masks[MASKED_PROBES];
} KERNEL(KeyProbes);

KERNEL_INLINE void KERNEL(load_key_probes)(const MaskedProbe *probes, KERNEL(KeyProbes) * key) {
    key->furthest = 0;
    UNROLLED for (size_t k = 0; k < MASKED_PROBES; k++) {
        key->offsets[k] = probes[k].offset;
        key->furthest = larger(key->furthest, key->offsets[k]);
        key->bytes[k] = V_SPLAT(probes[k].byte);
        key->masks[k] = V_SPLAT(probes[k].mask);
    }
}

/* A bit for each position of the block that passes the probes, which read up to a word past it. */
KERNEL_INLINE uint64_t KERNEL(probe_masked)(const KERNEL(KeyProbes) * key, const uint8_t *block) {
    VECTOR differences[VECTORS];
    UNROLLED for (size_t k = 0; k < MASKED_PROBES; k++) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR bytes = V_LOAD(block + v * sizeof(VECTOR) + key->offsets[k]);
            VECTOR difference = V_AND(V_XOR(bytes, key->bytes[k]), key->masks[k]);
            differences[v] = k == 0 ? difference : V_OR(differences[v], difference);
        }
    }
    return KERNEL(zero_bits)(differences);
}

/* The same for a text's last `size` bytes (1 to BLOCK_SIZE), and reads no others. */
KERNEL_INLINE uint64_t KERNEL(probe_last)(const MaskedProbe *probes, const uint8_t *block,
                                          size_t size) {
    VECTOR bytes[VECTORS];
    KERNEL(load_part)(block, size, bytes);
    uint64_t bits = UINT64_MAX;
    UNROLLED for (size_t k = 0; k < MASKED_PROBES; k++) {
        bits &=
            KERNEL(select_loaded)(bytes, size, probes[k].mask, probes[k].byte) >> probes[k].offset;
    }
    return bits;
}

/*
 * Selects the blocks in which this key may begin, and returns whether any is irregular. In such a
 * block all 64 positions are possible; in the others, only some of the stride.
 */
KERNEL_INLINE bool KERNEL(select_blocks)(const Outline *__restrict outline,
                                         const MaskedProbe *probes, Slice text,
                                         OutlineBatch *__restrict batch) {
    KERNEL(KeyProbes) key;
    KERNEL(load_key_probes)(probes, &key);
    uint64_t selected = 0, any = 0;
    size_t at = batch->start, index = 0;
    size_t whole_end = smaller(batch->end, excess(text.size + 1, PADDED_BLOCK_SIZE));
    for (; at < whole_end; at += OUTLINE_STRIDE, index++) {
        any |= batch->possible[index] =
            (KERNEL(probe_masked)(&key, text.bytes + at) & low_bits(OUTLINE_STRIDE)) |
            all_bits_if(KERNEL(is_irregular)(outline, text.bytes + at, BLOCK_SIZE));
        selected |= (uint64_t)(batch->possible[index] != 0) << index;
    }
    for (; at < batch->end; at += OUTLINE_STRIDE, index++) {
        size_t left = smaller(text.size - at, BLOCK_SIZE);
        any |= batch->possible[index] =
            (KERNEL(probe_last)(probes, text.bytes + at, left) & low_bits(OUTLINE_STRIDE)) |
            all_bits_if(KERNEL(is_irregular)(outline, text.bytes + at, left));
        selected |= (uint64_t)(batch->possible[index] != 0) << index;
    }
    batch->selected |= selected;
    return any >> OUTLINE_STRIDE;
}

/* The roles of the character that begins at each byte of the block, the last byte's first. */
KERNEL_INLINE void KERNEL(look_up_roles)(const Outline *outline, const uint8_t *block,
                                         size_t readable, VECTOR *roles) {
#ifdef V_LOOKUP
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        VECTOR first = KERNEL(load_within)(block, v * sizeof(VECTOR), readable);
        VECTOR second = KERNEL(load_within)(block, v * sizeof(VECTOR) + 1, readable);
        VECTOR third = KERNEL(load_within)(block, v * sizeof(VECTOR) + 2, readable);
        VECTOR by_second = KERNEL(look_up_64)(outline->second, second);
        VECTOR by_ends =
            V_AND(BY_NIBBLES(outline->long_lead, first), BY_NIBBLES(outline->third, third));
        VECTOR longer = V_OR(V_AND(BY_NIBBLES(outline->short_lead, first), by_second),
                             V_AND(by_ends, V_OR(by_second, V_SPLAT(outline->any_middle))));
        roles[VECTORS - 1 - v] = KERNEL(reverse)(V_OR(BY_NIBBLES(outline->single, first), longer));
    }
#else
    (void)readable;
    uint8_t reversed[BLOCK_SIZE];
    for (size_t i = 0; i < BLOCK_SIZE; i++) {
        uint8_t first = block[i], found = by_nibbles(&outline->single, first);
        if (first >= 0xC0) {
            uint8_t by_second = outline->second[block[i + 1] & 63];
            found |=
                (by_nibbles(&outline->short_lead, first) & by_second) |
                (by_nibbles(&outline->long_lead, first) &
                 by_nibbles(&outline->third, block[i + 2]) & (by_second | outline->any_middle));
        }
        reversed[BLOCK_SIZE - 1 - i] = found;
    }
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        roles[v] = V_LOAD(reversed + v * sizeof(VECTOR));
    }
#endif
}

/* A bit for each byte of the block that has one of these roles. */
KERNEL_INLINE uint64_t KERNEL(having_role)(const VECTOR *roles, uint8_t role) {
#ifdef HAVING_BITS
    return HAVING_BITS(roles, role);
#else
    VECTOR masked[VECTORS];
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        masked[v] = V_AND(roles[v], V_SPLAT(role));
    }
    return ~KERNEL(zero_bits)(masked);
#endif
}

/* Fills the masks for the selected blocks, and returns how many those are. */
KERNEL_INLINE size_t KERNEL(find_roles)(const Outline *__restrict outline, Slice text,
                                        const OutlineBatch *batch, RoleMasks *masks) {
    VECTOR roles[OUTLINE_BATCH][VECTORS];
    size_t count = 0;
    for (uint64_t left = batch->selected; left; left &= left - 1, count++) {
        size_t at = start_of_block(batch, lowest_bit(left));
        uint8_t spare[PADDED_BLOCK_SIZE];
        if (HAS_MASKED_LOAD && text.size - at < PADDED_BLOCK_SIZE) {
            KERNEL(look_up_roles)(outline, text.bytes + at, text.size - at, roles[count]);
        } else {
            KERNEL(look_up_roles)(outline, padded_block(text, at, spare), SIZE_MAX, roles[count]);
        }
    }
    for (size_t b = 0; b < count; b++) {
        masks->crossed[b] = KERNEL(having_role)(roles[b], CROSSING_ROLES);
        UNROLLED for (size_t place = 0; place < OUTLINE_LENGTH; place++) {
            masks->places[place][b] = KERNEL(having_role)(roles[b], (uint8_t)(1 << place));
        }
    }
    return count;
}

KERNEL_INLINE VECTOR KERNEL(load_words)(const uint64_t *words) {
    VECTOR vector;
    memcpy(&vector, words, sizeof vector);
    return vector;
}

/*
 * Leaves in `places[0]` the positions at which the outline may begin, however it is spelt. Each
 * word of a vector works on a block of its own, and those past the batch's count on nothing.
 *
 * It goes through the outline backwards, with a marker on each character at which the rest of it
 * begins. A marker must move to the character before, over continuation bytes and whatever
 * vanishes. Adding it to the mask of those does that for all markers at once, as each carry runs to
 * the end of its run of ones. Carries run upwards, which is why the block is reversed.
 *
 * What follows the block might be anything, so at each step a marker comes in from there.
 */
KERNEL_INLINE void KERNEL(trace_outline)(const Outline *outline, RoleMasks *masks, size_t count) {
    static const uint64_t ones[BLOCK_SIZE / 8] = {1, 1, 1, 1, 1, 1, 1, 1};
    for (size_t first = 0; first < count; first += sizeof(VECTOR) / 8) {
        VECTOR crossed = KERNEL(load_words)(masks->crossed + first);
        VECTOR markers = KERNEL(load_words)(masks->places[OUTLINE_LENGTH - 1] + first);
        UNROLLED for (size_t place = OUTLINE_LENGTH - 1; place > 0; place--) {
            VECTOR moved = V_OR(V_ADD_WORDS(markers, markers), KERNEL(load_words)(ones));
            VECTOR carried = V_XOR(V_ADD_WORDS(moved, crossed), crossed);
            VECTOR stayed = V_AND(markers, V_SPLAT(outline->may_share[place]));
            markers = V_AND(V_OR(V_OR(moved, stayed), carried),
                            KERNEL(load_words)(masks->places[place - 1] + first));
        }
        memcpy(masks->places[0] + first, &markers, sizeof markers);
    }
}

/* Leaves as possible in the selected blocks just the positions at which the outline may begin. */
KERNEL_TARGET NEVER_INLINE void KERNEL(trace_batch)(const Outline *__restrict outline, Slice text,
                                                    bool may_go_on,
                                                    OutlineBatch *__restrict batch) {
    METER_PATH(PATH_TRACE);
    enum { MAX_CUT_SIZE = 3 }; /* of a character that the window's end cuts short */
    RoleMasks masks;
    size_t count = KERNEL(find_roles)(outline, text, batch, &masks), b = 0;
    /* At the end of a stream's window, markers come in from what is still unknown. */
    for (uint64_t left = batch->selected; may_go_on && left; left &= left - 1, b++) {
        size_t at = start_of_block(batch, lowest_bit(left));
        size_t known = excess(text.size - at, MAX_CUT_SIZE);
        masks.crossed[b] |= known < BLOCK_SIZE ? UINT64_MAX >> known : 0;
    }
    KERNEL(trace_outline)(outline, &masks, count);
    uint64_t kept = 0;
    b = 0;
    for (uint64_t left = batch->selected; left; left &= left - 1, b++) {
        if (masks.places[0][b] >> (BLOCK_SIZE - OUTLINE_STRIDE)) {
            size_t index = lowest_bit(left);
            batch->possible[index] = reverse_bits(masks.places[0][b]);
            kept |= (uint64_t)1 << index;
        }
    }
    batch->selected = kept;
}

KERNEL_TARGET NEVER_INLINE void KERNEL(list_by_batches)(const Outline *outline, Slice text,
                                                        size_t end, CandidateList *list) {
    Emitter emitter = {0, list->wanted, list->starts};
    size_t at = list->end;
    while (at < end && wants_more(&emitter)) {
        OutlineBatch batch;
        begin_batch(&batch, at, end);
        bool needs_trace = outline->needs_trace;
        if (KERNEL(looks_irregular)(outline, text, at)) {
            batch.selected = low_bits(batch.count);
            needs_trace = true;
        } else {
            for (size_t key = 0; key < outline->key_count; key++) {
                needs_trace |= KERNEL(select_blocks)(outline, outline->probes[key], text, &batch);
            }
        }
        at = batch.end;
        if (needs_trace && batch.selected) {
            KERNEL(trace_batch)
            (outline, text, end < text.size && at + BLOCK_SIZE > text.size, &batch);
        }
        for (uint64_t left = batch.selected; left; left &= left - 1) {
            size_t start = start_of_block(&batch, lowest_bit(left));
            if (!wants_more(&emitter)) {
                at = start;
                break;
            }
            uint64_t inside = low_bits(smaller(end - start, OUTLINE_STRIDE));
            KERNEL(emit)(&emitter, start, batch.possible[lowest_bit(left)] & inside);
        }
    }
    list->end = at;
    list->count = emitter.count;
}

/* Whether a text of at most one block is irregular, or passes some key's probes. */
KERNEL_INLINE bool KERNEL(block_may_match)(const Outline *outline, Slice text) {
    uint64_t passed = 0;
    size_t index = 0;
    do {
        passed |= KERNEL(probe_last)(outline->probes[index], text.bytes, text.size);
    } while (++index < outline->key_count);
    return passed || KERNEL(is_irregular)(outline, text.bytes, text.size);
}

/*
 * The same for the group of blocks from `at` on, in a text of at least PADDED_BLOCK_SIZE bytes.
 *
 * Rows differ in length, so the processor would mispredict the end of a loop over a row's blocks.
 * It costs less to probe a whole group in any case, and to move back the blocks that would reach
 * past the text. In a row of 100 bytes, the last three blocks of the four are then the same.
 */
KERNEL_INLINE bool KERNEL(group_may_match)(const Outline *outline, Slice text, size_t at) {
    if (KERNEL(any_irregular)(outline, text, at, GROUP_BLOCKS, BLOCK_SIZE)) {
        return true;
    }
    uint64_t passed = 0;
    size_t index = 0;
    do {
        KERNEL(KeyProbes) key;
        KERNEL(load_key_probes)(outline->probes[index], &key);
        size_t last = text.size - key.furthest - BLOCK_SIZE;
        UNROLLED for (size_t b = 0; b < GROUP_BLOCKS; b++) {
            passed |= KERNEL(probe_masked)(&key, text.bytes + smaller(at + b * BLOCK_SIZE, last));
        }
    } while (++index < outline->key_count);
    return passed != 0;
}

/*
 * Most short rows have no candidate, and the probes can show that before a batch is set out. For a
 * few keys that saves 15% or more: see `tiny` and `lines` in the benchmark `few-terms`.
 */
KERNEL_ENTRY void KERNEL(list_outlined)(const Outline *outline, Slice text, size_t end,
                                        CandidateList *list) {
    METER_PATH(PATH_OUTLINE);
    size_t at = list->end;
    if (text.size >= PADDED_BLOCK_SIZE && text.size <= SHORT_SCAN) {
        while (at < end && !KERNEL(group_may_match)(outline, text, at)) {
            at += GROUP_STRIDE;
        }
    } else if (at < end && text.size <= BLOCK_SIZE && !KERNEL(block_may_match)(outline, text)) {
        at = end;
    }
    list->end = at;
    list->count = 0;
    if (at < end) {
        KERNEL(list_by_batches)(outline, text, end, list);
    }
}
