/*
 * The loops of a kernel, written once. Each instruction set's file includes this after defining:
 *
 *   KERNEL(name), KERNEL_NAME   a prefix for what is defined here, and the name users see
 *   KERNEL_TARGET               the attribute that lets a function use the instruction set
 *   VECTOR                      a type whose size divides BLOCK_SIZE
 *   V_LOAD, V_SPLAT, V_AND, V_OR, V_XOR, POPCOUNT
 *   KERNEL(zero_bits)           a bit for each zero byte in a block's worth of vectors
 *   V_LOAD_FIRST(at, size)      optional: loads part of a block, and zeros for the rest
 *   V_TABLE, V_LOOKUP, V_SHIFT_NIBBLE   optional: looks up each byte's low nibble in a table
 */
#include "kernel.h"

#define VECTORS (BLOCK_SIZE / sizeof(VECTOR))
#define KERNEL_INLINE KERNEL_TARGET ALWAYS_INLINE
#define KERNEL_ENTRY KERNEL_TARGET static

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

/* ---- Probes ---- */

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

/*
 * Scans whole blocks with `lead` probes held in registers. With a `total` it counts candidates
 * instead of stopping at them. A narrow scan gives up, short of the end, if too many blocks need
 * confirming, since each of those costs a mispredicted branch.
 */
KERNEL_INLINE uint64_t KERNEL(scan_blocks)(const Probes *probes, size_t lead, const uint8_t *text,
                                           size_t *at, size_t end, uint64_t *total) {
    enum { BYTES_PER_CONFIRMATION = 8 * BLOCK_SIZE, FREE_CONFIRMATIONS = 4 };
    const uint8_t *probed[WIDE_PROBES];
    VECTOR wanted[WIDE_PROBES];
    UNROLLED for (size_t k = 0; k < lead; k++) {
        size_t offset = probes->offsets[k];
        probed[k] = text + offset;
        wanted[k] = V_SPLAT(probes->pattern[offset]);
    }
    bool only_counts = total && probes->count <= lead;
    size_t position = *at;
    size_t paid_up_to = position;
    uint64_t found = 0;
    for (; position + BLOCK_SIZE <= end; position += BLOCK_SIZE) {
        VECTOR differences[VECTORS];
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            size_t offset = position + v * sizeof(VECTOR);
            differences[v] = V_XOR(V_LOAD(probed[0] + offset), wanted[0]);
            UNROLLED for (size_t k = 1; k < lead; k++) {
                differences[v] = V_OR(differences[v], V_XOR(V_LOAD(probed[k] + offset), wanted[k]));
            }
        }
        uint64_t bits = KERNEL(zero_bits)(differences);
        if (only_counts) {
            *total += POPCOUNT(bits);
        } else if (bits) {
            paid_up_to += BYTES_PER_CONFIRMATION;
            if (lead == NARROW_PROBES &&
                paid_up_to > position + (size_t)FREE_CONFIRMATIONS * BYTES_PER_CONFIRMATION) {
                break;
            }
            bits = KERNEL(confirm)(probes, lead, text + position, BLOCK_SIZE, bits);
            if (total) {
                *total += POPCOUNT(bits);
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
                                         size_t end, uint64_t *total) {
    uint64_t bits = probes->count == 1
                        ? KERNEL(scan_blocks)(probes, 1, text, at, end, total)
                        : KERNEL(scan_blocks)(probes, NARROW_PROBES, text, at, end, total);
    if (!bits && *at + BLOCK_SIZE <= end) {
        bits = probes->count <= 6 ? KERNEL(scan_blocks)(probes, 6, text, at, end, total)
                                  : KERNEL(scan_blocks)(probes, WIDE_PROBES, text, at, end, total);
    }
    return bits;
}

/* Like scan_blocks, for a short row or the tail of a long one: there is nothing to set up. */
KERNEL_INLINE uint64_t KERNEL(scan_short)(const Probes *probes, const uint8_t *text, size_t *at,
                                          size_t end, uint64_t *total) {
    for (size_t position = *at; position < end; position += BLOCK_SIZE) {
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
        if (total) {
            *total += POPCOUNT(bits);
        } else if (bits) {
            *at = position;
            return bits;
        }
    }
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
    uint64_t total = 0;
    KERNEL(scan_long)(probes, text, &at, end, &total);
    KERNEL(scan_short)(probes, text, &at, end, &total);
    return total;
}

KERNEL_ENTRY uint64_t KERNEL(count_probes)(const Probes *probes, const uint8_t *text, size_t at,
                                           size_t end) {
    METER(steps, end - at);
    if (end > at + SHORT_SCAN) {
        return KERNEL(count_long)(probes, text, at, end);
    }
    uint64_t total = 0;
    KERNEL(scan_short)(probes, text, &at, end, &total);
    return total;
}

/* ---- Buckets ---- */

/* The candidates among `size` positions, by shift-and from the last byte to the first. */
KERNEL_INLINE uint64_t KERNEL(buckets_by_byte)(const Buckets *buckets, Slice text, size_t at,
                                               size_t size) {
    uint64_t allowed = 0, bits = 0;
    for (size_t i = at + size + BUCKET_WIDTH - 1; i-- > at;) {
        allowed = (allowed >> 8 | UINT64_C(0xFF) << 56) &
                  buckets->by_byte[i < text.size ? text.bytes[i] : 0];
        bits = bits * 2 + ((allowed & 0xFF) != 0);
    }
    return bits;
}

#ifdef V_LOOKUP
/* Narrows each position's `allowed` buckets by the stage of offsets from `first` on. */
KERNEL_INLINE uint64_t KERNEL(bucket_stage)(const Buckets *buckets, size_t first,
                                            const uint8_t *text, size_t readable, VECTOR *allowed) {
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        UNROLLED for (size_t k = first; k < first + BUCKET_STAGE; k++) {
#ifdef V_LOAD_FIRST
            VECTOR bytes = readable == SIZE_MAX
                               ? V_LOAD(text + k)
                               : V_LOAD_FIRST(text + smaller(k, readable), excess(readable, k));
#else
            (void)readable;
            VECTOR bytes = V_LOAD(text + v * sizeof(VECTOR) + k);
#endif
            VECTOR both = V_AND(V_LOOKUP(V_TABLE(buckets->low[k]), bytes),
                                V_LOOKUP(V_TABLE(buckets->high[k]), V_SHIFT_NIBBLE(bytes)));
            allowed[v] = k == 0 ? both : V_AND(allowed[v], both);
        }
    }
    return ~KERNEL(zero_bits)(allowed);
}

/* The candidates in a block. `readable` is SIZE_MAX if all the bytes that it needs exist. */
KERNEL_INLINE uint64_t KERNEL(buckets_in_block)(const Buckets *buckets, const uint8_t *text,
                                                size_t readable) {
    VECTOR allowed[VECTORS];
    return KERNEL(bucket_stage)(buckets, 0, text, readable, allowed)
               ? KERNEL(bucket_stage)(buckets, BUCKET_STAGE, text, readable, allowed)
               : 0;
}
#endif

/* The candidates among `size` positions that a whole block would not fit. */
KERNEL_INLINE uint64_t KERNEL(buckets_in_tail)(const Buckets *buckets, Slice text, size_t at,
                                               size_t size) {
#if defined(V_LOAD_FIRST)
    return KERNEL(buckets_in_block)(buckets, text.bytes + at,
                                    smaller(text.size - at, 2 * BLOCK_SIZE)) &
           low_bits(size);
#else
#ifdef V_LOOKUP
    size_t whole = excess(smaller(at + size + BUCKET_WIDTH - 1, text.size), BUCKET_WIDTH - 1);
    if (whole >= BLOCK_SIZE && whole > at && whole - at < BLOCK_SIZE) {
        uint64_t bits =
            KERNEL(buckets_in_block)(buckets, text.bytes + whole - BLOCK_SIZE, SIZE_MAX);
        return bits >> (BLOCK_SIZE - (whole - at)) |
               KERNEL(buckets_by_byte)(buckets, text, whole, at + size - whole) << (whole - at);
    }
#endif
    return KERNEL(buckets_by_byte)(buckets, text, at, size);
#endif
}

KERNEL_ENTRY uint64_t KERNEL(find_buckets)(const Buckets *buckets, Slice text, size_t *at,
                                           size_t end) {
    size_t position = *at;
    uint64_t bits = 0;
#ifdef V_LOOKUP
    size_t whole = smaller(end, excess(text.size, BUCKET_WIDTH - 1));
    while (position + BLOCK_SIZE <= whole &&
           !(bits = KERNEL(buckets_in_block)(buckets, text.bytes + position, SIZE_MAX))) {
        position += BLOCK_SIZE;
    }
#endif
    while (!bits && position < end &&
           !(bits = KERNEL(buckets_in_tail)(buckets, text, position,
                                            smaller(end - position, BLOCK_SIZE)))) {
        position += BLOCK_SIZE;
    }
    *at = position;
    return bits;
}

/* ---- Prefixes ---- */

/* The candidates among `size` positions from which on `readable` bytes exist. */
KERNEL_INLINE uint64_t KERNEL(prefixes_in_block)(const Prefixes *prefixes, const uint8_t *text,
                                                 size_t size, size_t readable, bool folds) {
    uint64_t bits = 0;
    size_t at = 0;
    for (; at < size && at + 15 <= readable; at += 8) {
        uint64_t eight = 0;
        UNROLLED for (size_t k = 8; k-- > 0;) {
            eight =
                eight * 2 + prefixes->slots[prefix_slot(prefixes, load_word(text + at + k), folds)];
        }
        bits |= eight << at;
    }
    if (at < size) {
        /* Fewer than 15 bytes are left: slide them through two words. */
        size_t left = readable - at;
        uint64_t word = load_padded_word(text + at, left);
        uint64_t rest = left > 8 ? load_word(text + readable - 8) >> 8 * (16 - left) : 0;
        for (; at < size; at++, word = word >> 8 | rest << 56, rest >>= 8) {
            bits |= (uint64_t)prefixes->slots[prefix_slot(prefixes, word, folds)] << at;
        }
    }
    if (folds) {
        /* A byte early in the next block concerns the last positions of this one. */
        uint64_t foreign = KERNEL(select)(text, size, 0x80, 0x80);
        if (size < readable && (load_padded_word(text + size, readable - size) & EACH_BYTE(0x80))) {
            foreign |= (uint64_t)1 << (size - 1);
        }
        for (size_t k = 0; foreign && k < prefixes->width; k++) {
            bits |= foreign >> k;
        }
    }
    return bits & low_bits(size);
}

KERNEL_ENTRY uint64_t KERNEL(find_prefixes)(const Prefixes *shared, Slice text, size_t *at,
                                            size_t end) {
    const Prefixes prefixes = *shared;
    size_t position = *at;
    uint64_t bits = 0;
    for (; position < end; position += BLOCK_SIZE) {
        const uint8_t *block = text.bytes + position;
        size_t size = smaller(end - position, BLOCK_SIZE), readable = text.size - position;
        bits = prefixes.folds ? KERNEL(prefixes_in_block)(&prefixes, block, size, readable, true)
                              : KERNEL(prefixes_in_block)(&prefixes, block, size, readable, false);
        if (bits) {
            break;
        }
    }
    *at = position;
    return bits;
}

static const Kernel KERNEL(kernel) = {
    KERNEL_NAME,           KERNEL(find_probes), KERNEL(count_probes),  KERNEL(find_buckets),
    KERNEL(find_prefixes), KERNEL(equal_bytes), KERNEL(common_prefix), KERNEL(count_starts),
};

#undef KERNEL
#undef KERNEL_NAME
#undef KERNEL_TARGET
#undef KERNEL_INLINE
#undef KERNEL_ENTRY
#undef VECTOR
#undef VECTORS
#undef V_LOAD
#undef V_LOAD_FIRST
#undef V_SPLAT
#undef V_AND
#undef V_OR
#undef V_XOR
#undef V_TABLE
#undef V_LOOKUP
#undef V_SHIFT_NIBBLE
#undef POPCOUNT
