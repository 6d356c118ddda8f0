/* The prefilter for a few terms: fills Teddy's buckets, and lays them out for the kernel. */
#include "prefilter.h"

void bucket_allow(Bucket *bucket, size_t offset, Slice bytes, bool then_anything) {
    for (size_t i = 0; i < bytes.size && offset < TEDDY_WIDTH; i++, offset++) {
        bucket->low[offset] |= (uint16_t)(1U << (bytes.bytes[i] & 15));
        bucket->high[offset] |= (uint16_t)(1U << (bytes.bytes[i] >> 4));
    }
    for (; then_anything && offset < TEDDY_WIDTH; offset++) {
        bucket->low[offset] = bucket->high[offset] = UINT16_MAX;
    }
}

static void fill_bank(Teddy *bank, const Bucket *buckets, size_t count) {
    uint64_t by_low[16] = {0}, by_high[16] = {0};
    for (size_t offset = 0; offset < TEDDY_WIDTH; offset++) {
        for (size_t nibble = 0; nibble < 16; nibble++) {
            uint64_t low = 0, high = 0;
            for (size_t b = 0; b < count; b++) {
                low |= ((uint64_t)buckets[b].low[offset] >> nibble & 1) << b;
                high |= ((uint64_t)buckets[b].high[offset] >> nibble & 1) << b;
            }
            bank->low[offset][nibble] = (uint8_t)low;
            bank->high[offset][nibble] = (uint8_t)high;
            by_low[nibble] |= low << (8 * offset);
            by_high[nibble] |= high << (8 * offset);
        }
    }
    for (size_t byte = 0; byte < 256; byte++) {
        bank->by_byte[byte] = by_low[byte & 15] & by_high[byte >> 4];
    }
}

static Status fill_banks(Prefilter *prefilter, const Bucket *buckets, size_t count) {
    prefilter->kind = PREFILTER_TEDDY;
    prefilter->reach = 1;
    prefilter->bank_count = (count + TEDDY_BUCKETS - 1) / TEDDY_BUCKETS;
    prefilter->memory += prefilter->bank_count * sizeof(Teddy);
    prefilter->banks = memory_allocate(prefilter->bank_count, sizeof(Teddy));
    for (size_t first = 0; prefilter->banks && first < count; first += TEDDY_BUCKETS) {
        fill_bank(&prefilter->banks[first / TEDDY_BUCKETS], buckets + first,
                  smaller(count - first, TEDDY_BUCKETS));
    }
    return prefilter->banks ? STATUS_OK : STATUS_OUT_OF_MEMORY;
}

Status prefilter_by_spellings(Prefilter *prefilter, const Spellings *spellings) {
    prefilter->lead_in = spellings->lead_in;
    return fill_banks(prefilter, spellings->buckets, spellings->count);
}

Status prefilter_by_teddy(Prefilter *prefilter, const Keys *literals) {
    Bucket buckets[TEDDY_BUCKETS] = {{{0}, {0}}};
    /* Neighbours in sorted order share a bucket, as they often share bytes. */
    for (size_t i = 0; i < literals->count; i++) {
        bucket_allow(&buckets[i * TEDDY_BUCKETS / literals->count], 0,
                     key_slice(literals->items[i]), true);
    }
    return fill_banks(prefilter, buckets, TEDDY_BUCKETS);
}
