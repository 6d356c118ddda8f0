/* The prefilter for a few terms: fills Teddy's buckets. */
#include "prefilter.h"

/* Lets a bucket pass a term's first bytes, and anything after them. */
static void allow_term(Teddy *teddy, size_t bucket, Slice term) {
    uint8_t bit = (uint8_t)(1U << bucket);
    for (size_t offset = 0; offset < TEDDY_WIDTH; offset++) {
        for (size_t nibble = 0; nibble < 16; nibble++) {
            bool is_past = offset >= term.size;
            teddy->low[offset][nibble] |= is_past || nibble == (term.bytes[offset] & 15U) ? bit : 0;
            teddy->high[offset][nibble] |= is_past || nibble == term.bytes[offset] >> 4 ? bit : 0;
        }
    }
}

Status prefilter_by_teddy(Prefilter *prefilter, const Keys *literals) {
    Teddy *teddy = prefilter->teddy = memory_allocate(1, sizeof *teddy);
    if (!teddy) {
        return STATUS_OUT_OF_MEMORY;
    }
    prefilter->kind = PREFILTER_TEDDY;
    prefilter->reach = 1;
    prefilter->memory += sizeof *teddy;
    memset(teddy, 0, sizeof *teddy);
    /* Neighbours in sorted order share a bucket, as they often share bytes. */
    for (size_t i = 0; i < literals->count; i++) {
        allow_term(teddy, i * TEDDY_BUCKETS / literals->count, key_slice(literals->items[i]));
    }
    uint64_t by_low[16] = {0}, by_high[16] = {0};
    for (size_t offset = 0; offset < TEDDY_WIDTH; offset++) {
        for (size_t nibble = 0; nibble < 16; nibble++) {
            by_low[nibble] |= (uint64_t)teddy->low[offset][nibble] << (8 * offset);
            by_high[nibble] |= (uint64_t)teddy->high[offset][nibble] << (8 * offset);
        }
    }
    for (size_t byte = 0; byte < 256; byte++) {
        teddy->by_byte[byte] = by_low[byte & 15] & by_high[byte >> 4];
    }
    return STATUS_OK;
}
