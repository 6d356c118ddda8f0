/* Finding and counting the candidates of Probes. Part of generic.h. */

/* Tests `size` positions (1 to BLOCK_SIZE) against the `count` probes from `first` on. */
KERNEL_INLINE uint64_t KERNEL(probe)(const Probes *probes, size_t first, size_t count,
                                     const uint8_t *text, size_t size) {
#ifndef V_LOAD_FIRST
    if (size < BLOCK_SIZE) {
        uint64_t bits = UINT64_MAX;
        for (size_t k = first; k < first + count; k++) {
            size_t offset = probes->offsets[k];
            bits &= KERNEL(select)(text + offset, size, 0xFF, probes->pattern[offset]);
        }
        return bits;
    }
#endif
    VECTOR differences[VECTORS];
    UNROLLED for (size_t k = 0; k < count; k++) {
        size_t offset = probes->offsets[first + k];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
#ifdef V_LOAD_FIRST
            VECTOR bytes = V_LOAD_FIRST(text + offset, size);
#else
            VECTOR bytes = V_LOAD(text + offset + v * sizeof(VECTOR));
#endif
            VECTOR difference = V_XOR(bytes, V_SPLAT(probes->pattern[offset]));
            differences[v] = k == 0 ? difference : V_OR(differences[v], difference);
        }
    }
    return KERNEL(zero_bits)(differences) & low_bits(size);
}

/* Strikes from `bits` the positions that fail one of the probes from `first` on. */
KERNEL_INLINE uint64_t KERNEL(confirm)(const Probes *probes, size_t first, const uint8_t *text,
                                       size_t size, uint64_t bits) {
    for (; bits && first < probes->count; first += 4) {
        /* For a lone candidate, one comparison does the work of all the probes. */
        if ((bits & (bits - 1)) == 0) {
            size_t covered = smaller(probes->count, MAX_PROBES);
            return KERNEL(compare)(text + lowest_bit(bits), probes->pattern, covered) == covered
                       ? bits
                       : 0;
        }
        bits &= KERNEL(probe)(probes, first, 4, text, size);
    }
    return bits;
}

KERNEL_INLINE void KERNEL(reap)(Harvest *harvest, size_t position, uint64_t bits) {
    size_t at = harvest->count;
    harvest->count += (size_t)POPCOUNT(bits);
    if (!harvest->starts) {
        return;
    }
    /* Writing two whether they exist or not spares most blocks a branch. */
    do {
        UNROLLED for (size_t k = 0; k < 2; k++, bits &= bits - 1) {
            harvest->starts[at++] = (uint32_t)position + lowest_bit(bits | (uint64_t)1 << 63);
        }
    } while (bits);
}

/*
 * Scans whole blocks with `lead` probes held in registers. With a `harvest` it gathers candidates
 * instead of stopping at them. A narrow scan gives up, short of the end, if too many blocks need
 * confirming, since each of those costs a mispredicted branch.
 */
KERNEL_INLINE uint64_t KERNEL(scan_blocks)(const Probes *probes, size_t lead, const uint8_t *text,
                                           size_t *at, size_t end, Harvest *harvest) {
    enum { BYTES_PER_CONFIRMATION = 8 * BLOCK_SIZE, FREE_CONFIRMATIONS = 4 };
    const uint8_t *probed[WIDE_PROBES];
    VECTOR wanted[WIDE_PROBES];
    UNROLLED for (size_t k = 0; k < lead; k++) {
        size_t offset = probes->offsets[k];
        probed[k] = text + offset;
        wanted[k] = V_SPLAT(probes->pattern[offset]);
    }
    bool is_covered = harvest && probes->count <= lead;
    size_t position = *at;
    size_t paid_up_to = position;
    uint64_t found = 0;
    for (; position + BLOCK_SIZE <= end && has_room(harvest); position += BLOCK_SIZE) {
        VECTOR differences[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            size_t offset = position + v * sizeof(VECTOR);
            differences[v] = V_XOR(V_LOAD(probed[0] + offset), wanted[0]);
            UNROLLED for (size_t k = 1; k < lead; k++) {
                differences[v] = V_OR(differences[v], V_XOR(V_LOAD(probed[k] + offset), wanted[k]));
            }
        }
        uint64_t bits = KERNEL(zero_bits)(differences);
        if (is_covered) {
            KERNEL(reap)(harvest, position, bits);
        } else if (bits) {
            paid_up_to += BYTES_PER_CONFIRMATION;
            if (lead == NARROW_PROBES &&
                paid_up_to > position + (size_t)FREE_CONFIRMATIONS * BYTES_PER_CONFIRMATION) {
                break;
            }
            bits = KERNEL(confirm)(probes, lead, text + position, BLOCK_SIZE, bits);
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

KERNEL_INLINE uint64_t KERNEL(scan_long)(const Probes *probes, const uint8_t *text, size_t *at,
                                         size_t end, Harvest *harvest) {
    uint64_t bits = probes->count == 1
                        ? KERNEL(scan_blocks)(probes, 1, text, at, end, harvest)
                        : KERNEL(scan_blocks)(probes, NARROW_PROBES, text, at, end, harvest);
    if (!bits && *at + BLOCK_SIZE <= end) {
        bits = probes->count <= 6
                   ? KERNEL(scan_blocks)(probes, 6, text, at, end, harvest)
                   : KERNEL(scan_blocks)(probes, WIDE_PROBES, text, at, end, harvest);
    }
    return bits;
}

/* Like scan_blocks, for a short row or the tail of a long one: there is nothing to set up. */
KERNEL_INLINE uint64_t KERNEL(scan_short)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end, Harvest *harvest) {
    size_t position = *at;
    for (; position < end && has_room(harvest); position += BLOCK_SIZE) {
        size_t size = smaller(end - position, BLOCK_SIZE), overlap = 0;
#ifndef V_LOAD_FIRST
        /* A whole block that overlaps the one before costs less than part of one. */
        overlap = end >= BLOCK_SIZE ? BLOCK_SIZE - size : 0;
#endif
        const uint8_t *block = text + position - overlap;
        uint64_t bits = KERNEL(probe)(probes, 0, NARROW_PROBES, block, size + overlap) >> overlap;
        if (probes->count > NARROW_PROBES && bits) {
            bits = KERNEL(confirm)(probes, NARROW_PROBES, block, size + overlap, bits << overlap) >>
                   overlap;
        }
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

KERNEL_TARGET NEVER_INLINE uint64_t KERNEL(find_long)(const Probes *probes, const uint8_t *text,
                                                      size_t *at, size_t end) {
    uint64_t bits = KERNEL(scan_long)(probes, text, at, end, NULL);
    return bits ? bits : KERNEL(scan_short)(probes, text, at, end, NULL);
}

KERNEL_ENTRY uint64_t KERNEL(find_probes)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end) {
    return end > *at + SHORT_SCAN ? KERNEL(find_long)(probes, text, at, end)
                                  : KERNEL(scan_short)(probes, text, at, end, NULL);
}

KERNEL_TARGET NEVER_INLINE uint64_t KERNEL(count_long)(const Probes *probes, const uint8_t *text,
                                                       size_t at, size_t end) {
    Harvest harvest = {0, NULL};
    KERNEL(scan_long)(probes, text, &at, end, &harvest);
    KERNEL(scan_short)(probes, text, &at, end, &harvest);
    return harvest.count;
}

KERNEL_ENTRY uint64_t KERNEL(count_probes)(const Probes *probes, const uint8_t *text, size_t at,
                                           size_t end) {
    METER(steps, end - at);
    if (end > at + SHORT_SCAN) {
        return KERNEL(count_long)(probes, text, at, end);
    }
    Harvest harvest = {0, NULL};
    KERNEL(scan_short)(probes, text, &at, end, &harvest);
    return harvest.count;
}

KERNEL_ENTRY void KERNEL(list_probes)(const Probes *probes, const uint8_t *text, size_t *at,
                                      size_t end, StartList *list) {
    Harvest harvest = {0, list->starts};
    size_t position = *at;
    KERNEL(scan_long)(probes, text, &position, end, &harvest);
    KERNEL(scan_short)(probes, text, &position, end, &harvest);
    METER(steps, position - *at);
    *at = smaller(position, end);
    list->count = harvest.count;
}
