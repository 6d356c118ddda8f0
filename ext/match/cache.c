#include "cache.h"

enum {
    MAX_CACHED_PATTERNS = 1024,

    /* Whatever their size: nothing tells the cache that the statement using them has ended. */
    ALWAYS_CACHED = 4,
    /* A long source is sampled, so that finding it costs one comparison and little more. */
    MAX_HASHED_WORDS = 32,
};

struct CacheEntry {
    CacheEntry *next_in_bucket, *newer, *older;
    uint64_t hash;
    CacheKey key; /* its source is the pattern's own */
    Pattern *pattern;
};

static uint64_t hash_source(Slice source) {
    /* Patterns that are alike tend to differ at the end, which the stride could miss. */
    uint64_t hash =
        source.size +
        (source.size > 8 ? load_word(source.bytes + source.size - 8) * HASH_MULTIPLIER : 0);
    size_t stride = larger(8, source.size / MAX_HASHED_WORDS);
    for (size_t at = 0; at < source.size; at += stride) {
        hash = (hash ^ hash >> 32 ^ load_padded_word(source.bytes + at, source.size - at)) *
               HASH_MULTIPLIER;
        METER(key_bytes, smaller(8, source.size - at));
    }
    return hash;
}

static CacheEntry **bucket_of(Cache *cache, uint64_t hash) {
    return &cache->buckets[hash >> 56];
}

static void unlist_entry(Cache *cache, const CacheEntry *entry) {
    *(entry->newer ? &entry->newer->older : &cache->newest) = entry->older;
    *(entry->older ? &entry->older->newer : &cache->oldest) = entry->newer;
}

static void list_as_newest(Cache *cache, CacheEntry *entry) {
    entry->newer = NULL;
    entry->older = cache->newest;
    *(cache->newest ? &cache->newest->newer : &cache->oldest) = entry;
    cache->newest = entry;
}

static void evict_oldest(Cache *cache) {
    CacheEntry *entry = cache->oldest;
    CacheEntry **link = bucket_of(cache, entry->hash);
    while (*link != entry) {
        link = &(*link)->next_in_bucket;
    }
    *link = entry->next_in_bucket;
    unlist_entry(cache, entry);
    cache->count--;
    cache->memory -= pattern_memory(entry->pattern);
    pattern_release(entry->pattern);
    memory_free(entry);
}

static inline bool entry_has_key(const CacheEntry *entry, const CacheKey *key) {
    METER(key_bytes, entry->key.source.size == key->source.size ? key->source.size : 0);
    return entry->key.options == key->options && entry->key.is_blob == key->is_blob &&
           entry->key.is_map == key->is_map && !entry->key.set == !key->set &&
           (key->set ? terms_equal(entry->key.set, key->set)
                     : slices_equal(entry->key.source, key->source));
}

inline Pattern *cache_find(Cache *cache, const CacheKey *key) {
    /* Most often one pattern serves row after row. */
    if (cache->newest && entry_has_key(cache->newest, key)) {
        return cache->newest->pattern;
    }
    uint64_t hash = hash_source(key->source);
    for (CacheEntry *entry = *bucket_of(cache, hash); entry; entry = entry->next_in_bucket) {
        if (entry->hash == hash && entry_has_key(entry, key)) {
            unlist_entry(cache, entry);
            list_as_newest(cache, entry);
            return entry->pattern;
        }
    }
    return NULL;
}

Status cache_add(Cache *cache, const CacheKey *key, Pattern *pattern) {
    CacheEntry *entry = memory_allocate(1, sizeof *entry);
    if (!entry) {
        return STATUS_OUT_OF_MEMORY;
    }
    entry->hash = hash_source(key->source);
    entry->key = *key;
    entry->key.source = terms_source(pattern_terms(pattern));
    entry->key.set = key->set ? pattern_terms(pattern) : NULL;
    entry->pattern = pattern_retain(pattern);
    entry->next_in_bucket = *bucket_of(cache, entry->hash);
    *bucket_of(cache, entry->hash) = entry;
    list_as_newest(cache, entry);
    cache->count++;
    cache->memory += pattern_memory(pattern);
    while (cache->count > MAX_CACHED_PATTERNS ||
           (cache->count > ALWAYS_CACHED && cache->memory > MAX_CACHED_MEMORY)) {
        evict_oldest(cache);
    }
    return STATUS_OK;
}

void cache_clear(Cache *cache) {
    while (cache->oldest) {
        evict_oldest(cache);
    }
}
