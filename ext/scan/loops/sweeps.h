/* Finding, counting and listing the candidates of Probes in a text. Part of generic.h. */

/*
 * For a short row, or an end of a long one: there is nothing to set up. With a `harvest`, this and
 * the other sweeps gather candidates instead of stopping at them.
 */
KERNEL_INLINE uint64_t KERNEL(sweep_short)(const Probes *probes, const uint8_t *text, size_t *at,
                                           size_t end, Harvest *harvest) {
    size_t position = *at;
    for (; position < end && wants_more(harvest); position += BLOCK_SIZE) {
        uint64_t bits = KERNEL(probe_block)(probes, text, position, end);
        if (harvest) {
            KERNEL(reap)(harvest, position, bits);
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
 * Sweeps whole blocks with the first `count` probes. Each block that needs confirming costs a
 * mispredicted branch, so it gives up, short of the end, at more than one in `spacing` blocks; or
 * never, if that is 0. The last resort of a harvest is to confirm a lone candidate in every block,
 * whether it has one or not.
 */
KERNEL_INLINE uint64_t KERNEL(sweep_blocks)(const Probes *probes, size_t count, size_t spacing,
                                            const uint8_t *text, size_t *at, size_t end,
                                            Harvest *harvest) {
    enum { FREE_CONFIRMATIONS = 4 };
    KERNEL(Lead) lead;
    UNROLLED for (size_t k = 0; k < count; k++) {
        lead.probed[k] = text + probes->offsets[k];
        lead.wanted[k] = V_SPLAT(probes->pattern.bytes[probes->offsets[k]]);
    }
    size_t position = *at, stop = excess(end, BLOCK_SIZE - 1), paid_up_to = position;
    uint64_t found = 0;
    for (; harvest && probes->count <= count && position < stop && wants_more(harvest);
         position += BLOCK_SIZE) {
        KERNEL(reap)(harvest, position, KERNEL(test_lead)(&lead, count, position));
    }
    for (; position < stop && wants_more(harvest); position += BLOCK_SIZE) {
        uint64_t bits = KERNEL(test_lead)(&lead, count, position);
        if (harvest && count == WIDE_PROBES && spacing == 0 && (bits & (bits - 1)) == 0) {
            KERNEL(reap)(harvest, position, KERNEL(confirm_lone)(probes, text + position, bits));
        } else if (UNLIKELY(bits != 0)) {
            paid_up_to += spacing * BLOCK_SIZE;
            if (paid_up_to > position + FREE_CONFIRMATIONS * spacing * BLOCK_SIZE) {
                break;
            }
            bits = KERNEL(confirm)(probes, count, text + position, BLOCK_SIZE, bits);
            if (harvest) {
                KERNEL(reap)(harvest, position, bits);
            } else if (bits) {
                found = bits;
                break;
            }
        }
    }
    *at = position;
    return found;
}

/* Sweeps with more and more probes, until they pass few enough blocks. */
KERNEL_INLINE uint64_t KERNEL(sweep_long)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end, Harvest *harvest) {
    enum { NEVER_GIVE_UP = 0 };
    /* Aligned, the first probe's loads touch one line of the cache each, not two. */
    size_t aligned = *at + BLOCK_SIZE - (uintptr_t)(text + *at + probes->offsets[0]) % BLOCK_SIZE;
    uint64_t bits = KERNEL(probe_all)(probes, text + *at, BLOCK_SIZE);
    if (harvest) {
        KERNEL(reap)(harvest, *at, bits & low_bits(aligned - *at));
    } else if (bits) {
        return bits;
    }
    *at = aligned;
#define SWEEP(count, spacing) KERNEL(sweep_blocks)(probes, count, spacing, text, at, end, harvest)
    /* Each takes over where the one before gave up. The spacings are where the next one pays. */
    bits = probes->count == 1 ? SWEEP(1, NEVER_GIVE_UP) : SWEEP(2, 16);
    if (!bits) {
        bits = SWEEP(NARROW_PROBES, 8);
    }
    if (harvest && probes->count > 6) {
        SWEEP(WIDE_PROBES, 8);
    }
    if (!bits) {
        bits = probes->count <= 4   ? SWEEP(4, NEVER_GIVE_UP)
               : probes->count <= 6 ? SWEEP(6, NEVER_GIVE_UP)
                                    : SWEEP(WIDE_PROBES, NEVER_GIVE_UP);
    }
#undef SWEEP
    return bits ? bits : KERNEL(sweep_short)(probes, text, at, end, harvest);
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
    Harvest harvest = {0};
    KERNEL(sweep_long)(probes, text, &at, end, &harvest);
    return harvest.count;
}

/* A short row's time goes to mispredicted branches, and taking two blocks a turn spares some. */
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
    if (end > at + SHORT_SCAN) {
        return KERNEL(count_long)(probes, text, at, end);
    }
    if (!HAS_MASKED_LOAD && end < BLOCK_SIZE) {
        return at < end ? POPCOUNT(KERNEL(probe_few)(probes, text + at, end - at)) : 0;
    }
    return KERNEL(count_short)(probes, text, at, end);
}

KERNEL_ENTRY void KERNEL(list_probes)(const Probes *probes, const uint8_t *text, size_t end,
                                      StartList *list) {
    Harvest harvest = {0, list->wanted, list->starts};
    size_t position = list->end;
    if (end > position + SHORT_SCAN) {
        KERNEL(sweep_long)(probes, text, &position, end, &harvest);
    } else {
        KERNEL(sweep_short)(probes, text, &position, end, &harvest);
    }
    list->end = position;
    list->count = harvest.count;
}
