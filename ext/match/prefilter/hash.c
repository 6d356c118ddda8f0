/* The prefilter for many terms: a table of the hashes of their first bytes. */
#include "prefilter.h"

enum {
    /* Few slots are set, so that few places pass by chance; the cap keeps the table in cache. */
    SLOTS_PER_TERM = 256,
    MAX_SLOT_BITS = 19,
    /* Up to so many terms, a hash of three or four bytes passes little of a text. */
    FEW_HASHED_TERMS = 128,
};

Status prefilter_by_hash(Prefilter *prefilter, const Keys *literals) {
    size_t count = literals->count, shortest = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        shortest = smaller(shortest, literals->items[i].size);
    }
    ASSERT(shortest > 0);
    /* Hashing every other position saves 30% of the time, but leaves a byte less to hash. */
    bool can_spare_a_byte = shortest > 8 || (shortest >= 4 && count <= FEW_HASHED_TERMS);
    size_t stride = 1 + can_spare_a_byte;
    size_t width = smaller(8, shortest - stride + 1);
    unsigned bits = 8;
    while (bits < MAX_SLOT_BITS && ((size_t)1 << bits) / SLOTS_PER_TERM < stride * count) {
        bits++;
    }
    size_t slot_count = (size_t)1 << bits;
    PrefixHash *hash = &prefilter->hash;
    prefilter->kind = PREFILTER_HASH;
    prefilter->reach = width + stride - 1;
    prefilter->is_weak = width <= 2 && !prefilter->skeleton;
    prefilter->memory += slot_count;
    *hash = (PrefixHash){memory_allocate(slot_count, 1), width, stride,
                         HASH_MULTIPLIER << 8 * (8 - width), 64 - bits};
    if (!hash->slots) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(hash->slots, 0, slot_count);
    for (size_t i = 0; i < count; i++) {
        for (size_t offset = 0; offset < stride; offset++) {
            uint64_t word = load_padded_word(literals->items[i].bytes + offset, width);
            hash->slots[hash_slot(hash, word)] |= (uint8_t)(1U << (stride - 1 - offset));
        }
    }
    return STATUS_OK;
}
