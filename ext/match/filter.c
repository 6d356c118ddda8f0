/* Chooses a filter, and builds those that look for bytes as they are. */
#include "filter.h"

#include "options.h"
#include "rarity.h"

/* ---- Probes, for one pattern ---- */

/* Where the longest repetition in the pattern breaks off, or 0 if none is worth a probe. */
static size_t period_break(Slice pattern, const uint32_t *pi) {
    size_t best = 0;
    uint32_t longest = 3;
    for (size_t q = 1; q < pattern.size; q++) {
        if (pi[q] > longest && pi[q + 1] <= pi[q]) {
            longest = pi[q];
            best = q;
        }
    }
    return best;
}

/* Moves the most telling offsets to the front: rare bytes that differ and are not neighbours. */
static void rank_probes(uint32_t *offsets, size_t count, const uint8_t *pattern, size_t must_lead) {
    unsigned worth[MAX_PROBES];
    for (size_t i = 0; i < count; i++) {
        worth[i] =
            must_lead && offsets[i] == must_lead ? 1 << 16 : 16 * rarity_of(pattern[offsets[i]]);
    }
    for (size_t rank = 0; rank < smaller(count, WIDE_PROBES); rank++) {
        size_t best = rank;
        for (size_t i = rank + 1; i < count; i++) {
            best = worth[i] > worth[best] ? i : best;
        }
        uint32_t chosen = offsets[best];
        offsets[best] = offsets[rank];
        worth[best] = worth[rank];
        offsets[rank] = chosen;
        for (size_t i = rank + 1; i < count; i++) {
            if (pattern[offsets[i]] == pattern[chosen]) {
                worth[i] -= worth[i] / 2;
            }
            if (offsets[i] + 1 == chosen || offsets[i] == chosen + 1) {
                worth[i] -= worth[i] / 4;
            }
        }
    }
}

/* Whether the first `count` bytes take at most four values, as those of DNA do. */
static bool has_small_alphabet(Slice pattern, size_t count) {
    size_t values = 0;
    for (size_t i = 0; i < count; i++) {
        values += !memchr(pattern.bytes, pattern.bytes[i], i);
    }
    return count > NARROW_PROBES && values <= 4;
}

void filter_for_bytes(Filter *filter, Slice pattern, const uint32_t *pi) {
    size_t count = smaller(pattern.size, MAX_PROBES);
    size_t broken = pi ? period_break(pattern, pi) : 0;
    for (size_t i = 0; i < count; i++) {
        filter->offsets[i] = (uint32_t)i;
    }
    filter->offsets[count - 1] =
        (uint32_t)(broken >= count - 1 && broken ? broken : pattern.size - 1);
    rank_probes(filter->offsets, count, pattern.bytes, broken);
    filter->kind = FILTER_PROBES;
    filter->reach = pattern.size;
    filter->probes = (Probes){pattern, filter->offsets, count, has_small_alphabet(pattern, count)};
}

/* ---- Buckets, for a few terms ---- */

/* With more than three terms in a bucket, their nibbles combine to pass too much. */
enum { MAX_BUCKETED_TERMS = 3 * BUCKET_COUNT };

void buckets_allow(Buckets *buckets, size_t bucket, size_t offset, Slice spelling,
                   bool then_anything) {
    uint8_t bit = (uint8_t)(1U << bucket);
    for (size_t i = 0; i < spelling.size && offset < BUCKET_WIDTH; i++, offset++) {
        buckets->low[offset][spelling.bytes[i] & 15] |= bit;
        buckets->high[offset][spelling.bytes[i] >> 4] |= bit;
    }
    for (; then_anything && offset < BUCKET_WIDTH; offset++) {
        for (size_t nibble = 0; nibble < 16; nibble++) {
            buckets->low[offset][nibble] |= bit;
            buckets->high[offset][nibble] |= bit;
        }
    }
}

static Status build_buckets(Filter *filter, const Keys *keys, const Terms *terms, unsigned mode) {
    Buckets *buckets = filter->buckets = memory_allocate(1, sizeof *buckets);
    if (!buckets) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(buckets, 0, sizeof *buckets);
    filter->kind = FILTER_BUCKETS;
    filter->reach = 1;
    filter->memory = sizeof *buckets;
    if (mode) {
        buckets_for_folded(filter, key_slice(keys->items[0]), mode);
    } else {
        /* Neighbours in sorted order share a bucket, as they often share bytes. */
        for (size_t i = 0; i < keys->count; i++) {
            Slice term = term_at(terms, keys->items[i].term);
            buckets_allow(buckets, i * BUCKET_COUNT / keys->count, 0, term, true);
        }
    }
    for (size_t offset = 0; offset < BUCKET_WIDTH; offset++) {
        for (size_t byte = 0; byte < 256; byte++) {
            uint64_t allowed = buckets->low[offset][byte & 15] & buckets->high[offset][byte >> 4];
            buckets->by_byte[byte] |= allowed << (8 * offset);
        }
    }
    return STATUS_OK;
}

/* ---- Hashed prefixes, for many terms ---- */

/* Few slots are set, so that few places pass by chance; the cap keeps the table in cache. */
enum { SLOTS_PER_TERM = 256, MAX_SLOT_BITS = 19 };

/* Up to so many terms, a filter on three or four bytes passes little of a text. */
enum { FEW_HASHED_TERMS = 128 };

/* What a match begins with: the term's own bytes or, when folding, its key's in either case. */
static Slice sought(const Keys *keys, size_t index, const Terms *terms, unsigned mode) {
    return mode ? key_slice(keys->items[index]) : term_at(terms, keys->items[index].term);
}

static Status build_prefixes(Filter *filter, const Keys *keys, const Terms *terms, unsigned mode) {
    size_t shortest = SIZE_MAX;
    for (size_t i = 0; i < keys->count; i++) {
        shortest = smaller(shortest, sought(keys, i, terms, mode).size);
    }
    /* Hashing every other position halves the work, but leaves a byte less to hash. */
    bool can_spare_a_byte = shortest > 8 || (shortest >= 4 && keys->count <= FEW_HASHED_TERMS);
    size_t stride = 1 + can_spare_a_byte;
    size_t width = smaller(8, shortest - stride + 1);
    unsigned bits = 8;
    while (bits < MAX_SLOT_BITS && ((size_t)1 << bits) / SLOTS_PER_TERM < stride * keys->count) {
        bits++;
    }
    Prefixes *prefixes = &filter->prefixes;
    filter->kind = FILTER_PREFIXES;
    filter->reach = mode ? 1 : width + stride - 1;
    filter->is_weak = width <= 2;
    filter->memory = (size_t)1 << bits;
    *prefixes = (Prefixes){memory_allocate(filter->memory, 1), width,     stride,
                           HASH_MULTIPLIER << 8 * (8 - width), 64 - bits, mode != 0};
    if (!prefixes->slots) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(prefixes->slots, 0, filter->memory);
    for (size_t i = 0; i < keys->count; i++) {
        for (size_t offset = 0; offset < stride; offset++) {
            uint64_t word = load_padded_word(sought(keys, i, terms, mode).bytes + offset, width);
            uint8_t bit = (uint8_t)(1U << (stride - 1 - offset));
            prefixes->slots[prefix_slot(prefixes, word, prefixes->folds)] |= bit;
        }
    }
    return STATUS_OK;
}

Status filter_for_keys(Filter *filter, const Keys *keys, const Terms *terms, unsigned options) {
    unsigned mode = options & FOLD_OPTIONS;
    Slice first = term_at(terms, keys->items[0].term);
    if (keys->count == 1 && (!mode || has_one_spelling(first, mode))) {
        filter_for_bytes(filter, (Slice){first.bytes, smaller(first.size, MAX_PROBES)}, NULL);
        return STATUS_OK;
    }
    bool suits_buckets = keys->count <= (mode ? 1 : MAX_BUCKETED_TERMS);
    return suits_buckets ? build_buckets(filter, keys, terms, mode)
                         : build_prefixes(filter, keys, terms, mode);
}

void filter_free(Filter *filter) {
    memory_free(filter->buckets);
    memory_free(filter->prefixes.slots);
}
