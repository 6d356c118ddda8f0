/* Finding, counting and listing the candidates of Probes in a text. Part of generic.h. */

/*
 * For a short row, or an end of a long one: there is nothing to set up. With an `emitter`, this and
 * the other sweeps emit candidates instead of stopping at them.
 */
KERNEL_INLINE uint64_t KERNEL(sweep_short)(const Probes *probes, const uint8_t *text, size_t *at,
                                           size_t end, Emitter *emitter) {
    size_t position = *at;
    for (; position < end && wants_more(emitter); position += BLOCK_SIZE) {
        uint64_t bits = KERNEL(probe_block)(probes, text, position, end);
        if (emitter) {
            KERNEL(emit)(emitter, position, bits);
        } else if (bits) {
            *at = position;
            return bits;
        }
    }
    *at = position;
    return 0;
}

/* The probes that a sweep tests on every block, held in registers. */
typedef struct {
    const uint8_t *probed[WIDE_PROBES];
    VECTOR wanted[WIDE_PROBES];
} KERNEL(Lead);

KERNEL_INLINE uint64_t KERNEL(test_lead)(const KERNEL(Lead) * lead, size_t count, size_t position) {
    VECTOR differences[VECTORS];
    UNROLLED for (size_t k = 0; k < count; k++) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            VECTOR bytes = V_LOAD(lead->probed[k] + position + v * sizeof(VECTOR));
            VECTOR difference = V_XOR(bytes, lead->wanted[k]);
            differences[v] = k == 0 ? difference : V_OR(differences[v], difference);
        }
    }
    return KERNEL(zero_bits)(differences);
}

/*
 * Sweeps whole blocks with the first `count` probes, and confirms what they pass with the others.
 * Each block that needs confirming costs a mispredicted branch. So the sweep gives up, short of the
 * end, once more than one block in `spacing` does; or never, if that is LAST_SWEEP.
 */
KERNEL_INLINE uint64_t KERNEL(sweep_blocks)(const Probes *probes, size_t count, size_t spacing,
                                            const uint8_t *text, size_t *at, size_t end,
                                            Emitter *emitter) {
    enum { FREE_CONFIRMATIONS = 4 };
    KERNEL(Lead) lead;
    UNROLLED for (size_t k = 0; k < count; k++) {
        lead.probed[k] = text + probes->offsets[k];
        lead.wanted[k] = V_SPLAT(probes->pattern.bytes[probes->offsets[k]]);
    }
    size_t position = *at, stop = excess(end, BLOCK_SIZE - 1), paid_up_to = position;
    uint64_t found = 0;
    /* If these are all of the probes, there is nothing to confirm. But to list is dearer than to
     * count, so the first sweep still skips the blocks that have no candidate. */
    bool emits_all = emitter && probes->count <= count && !(emitter->starts && count == 2);
    for (; emits_all && position < stop && wants_more(emitter); position += BLOCK_SIZE) {
        KERNEL(emit)(emitter, position, KERNEL(test_lead)(&lead, count, position));
    }
    for (; position < stop && wants_more(emitter); position += BLOCK_SIZE) {
        uint64_t bits = KERNEL(test_lead)(&lead, count, position);
        if (emitter && count == WIDE_PROBES && spacing == LAST_SWEEP && (bits & (bits - 1)) == 0) {
            KERNEL(emit)(emitter, position, KERNEL(confirm_lone)(probes, text + position, bits));
        } else if (UNLIKELY(bits != 0)) {
            paid_up_to += spacing * BLOCK_SIZE;
            if (paid_up_to > position + FREE_CONFIRMATIONS * spacing * BLOCK_SIZE) {
                METER_PATH(PATH_MORE_PROBES);
                break;
            }
            bits = KERNEL(confirm)(probes, count, text + position, BLOCK_SIZE, bits);
            if (emitter) {
                KERNEL(emit)(emitter, position, bits);
            } else if (bits) {
                found = bits;
                break;
            }
        }
    }
    *at = position;
    return found;
}

/*
 * Sweeps with more and more probes, each sweep taking over where the one before gave up.
 *
 * Two probes suit a rare word. With the first one's loads aligned to the cache's lines, they save a
 * sixth of the time. Three suit most of prose. A common word or DNA needs more: four if the pattern
 * has no more, which saves a quarter, or else eight. The last sweep confirms every block.
 */
KERNEL_INLINE uint64_t KERNEL(sweep_long)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end, Emitter *emitter) {
    size_t aligned = *at + BLOCK_SIZE - (uintptr_t)(text + *at + probes->offsets[0]) % BLOCK_SIZE;
    uint64_t bits = KERNEL(probe_all)(probes, text + *at, BLOCK_SIZE);
    if (emitter) {
        KERNEL(emit)(emitter, *at, bits & low_bits(aligned - *at));
    } else if (bits) {
        return bits;
    }
    *at = aligned;
#define SWEEP(count, spacing) KERNEL(sweep_blocks)(probes, count, spacing, text, at, end, emitter)
    bits = SWEEP(2, 16);
    bits = bits ? bits : SWEEP(NARROW_PROBES, 8);
    if (!bits && probes->count <= 4) {
        bits = SWEEP(4, LAST_SWEEP);
    } else if (!bits) {
        if (emitter) {
            SWEEP(WIDE_PROBES, 8);
        }
        bits = SWEEP(WIDE_PROBES, LAST_SWEEP);
    }
#undef SWEEP
    return bits ? bits : KERNEL(sweep_short)(probes, text, at, end, emitter);
}

KERNEL_TARGET NEVER_INLINE uint64_t KERNEL(find_long)(const Probes *probes, const uint8_t *text,
                                                      size_t *at, size_t end) {
    return KERNEL(sweep_long)(probes, text, at, end, NULL);
}

KERNEL_ENTRY uint64_t KERNEL(find_probes)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end) {
    return end > *at + SHORT_SCAN ? KERNEL(find_long)(probes, text, at, end)
                                  : KERNEL(sweep_short)(probes, text, at, end, NULL);
}

KERNEL_TARGET NEVER_INLINE uint64_t KERNEL(count_long)(const Probes *probes, const uint8_t *text,
                                                       size_t at, size_t end) {
    Emitter emitter = {0};
    KERNEL(sweep_long)(probes, text, &at, end, &emitter);
    return emitter.count;
}

/*
 * A short row's time goes to mispredicted branches, and taking two blocks a turn spares some. In
 * DNA, where the first probes pass about every other turn, always going on spares more. Together
 * they save a fifth of the time on the lines of a genome.
 */
KERNEL_INLINE uint64_t KERNEL(count_short)(const Probes *probes, const uint8_t *text, size_t at,
                                           size_t end) {
    enum { TURN = 2, TESTED = NARROW_PROBES + PROBE_GROUP };
    size_t size = smaller(end, BLOCK_SIZE);
    uint64_t count = 0, in_doubt = all_bits_if(probes->count > NARROW_PROBES);
    while (at < end) {
        const uint8_t *blocks[TURN];
        uint64_t bits[TURN], any = probes->has_small_alphabet;
        UNROLLED for (size_t b = 0; b < TURN; b++, at += BLOCK_SIZE) {
            size_t start = smaller(at, end - size);
            uint64_t untested = all_bits_if(at < end) << (at - start) % BLOCK_SIZE;
            blocks[b] = text + start;
            bits[b] = KERNEL(probe)(probes, 0, NARROW_PROBES, blocks[b], size) & untested;
            any |= bits[b];
        }
        if (any & in_doubt) {
            UNROLLED for (size_t b = 0; b < TURN; b++) {
                bits[b] &= KERNEL(probe)(probes, NARROW_PROBES, PROBE_GROUP, blocks[b], size);
                bits[b] = KERNEL(confirm)(probes, TESTED, blocks[b], size, bits[b]);
            }
        }
        count += POPCOUNT(bits[0]) + POPCOUNT(bits[1]);
    }
    return count;
}

KERNEL_ENTRY uint64_t KERNEL(count_probes)(const Probes *probes, const uint8_t *text, size_t at,
                                           size_t end) {
    METER(steps, end - at);
    METER_PATH(PATH_POPULATION_COUNT);
    if (end > at + SHORT_SCAN) {
        return KERNEL(count_long)(probes, text, at, end);
    }
    if (!HAS_MASKED_LOAD && end < BLOCK_SIZE) {
        return at < end ? POPCOUNT(KERNEL(probe_few)(probes, text + at, end - at)) : 0;
    }
    return KERNEL(count_short)(probes, text, at, end);
}

KERNEL_ENTRY void KERNEL(list_probes)(const Probes *probes, const uint8_t *text, size_t end,
                                      CandidateList *list) {
    Emitter emitter = {0, list->wanted, list->starts};
    size_t position = list->end;
    if (end > position + SHORT_SCAN) {
        KERNEL(sweep_long)(probes, text, &position, end, &emitter);
    } else {
        KERNEL(sweep_short)(probes, text, &position, end, &emitter);
    }
    list->end = position;
    list->count = emitter.count;
}
