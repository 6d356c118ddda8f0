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
    CacheKey key;
    CacheItem item;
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
    cache->memory -= entry->item.memory;
    entry->item.release(entry->item.compiled);
    memory_free(entry);
}

static inline bool entry_has_key(const CacheEntry *entry, const CacheKey *key) {
    METER(key_bytes, entry->key.source.size == key->source.size ? key->source.size : 0);
    return entry->key.options == key->options && entry->key.is_blob == key->is_blob &&
           entry->key.is_map == key->is_map && entry->key.is_query == key->is_query &&
           !entry->key.set == !key->set &&
           (key->set ? terms_equal(entry->key.set, key->set)
                     : slices_equal(entry->key.source, key->source));
}

inline void *cache_find(Cache *cache, const CacheKey *key) {
    /* Most often one pattern serves row after row. */
    if (cache->newest && entry_has_key(cache->newest, key)) {
        return cache->newest->item.compiled;
    }
    uint64_t hash = hash_source(key->source);
    for (CacheEntry *entry = *bucket_of(cache, hash); entry; entry = entry->next_in_bucket) {
        if (entry->hash == hash && entry_has_key(entry, key)) {
            unlist_entry(cache, entry);
            list_as_newest(cache, entry);
            return entry->item.compiled;
        }
    }
    return NULL;
}

Status cache_add(Cache *cache, CacheKey key, CacheItem item) {
    CacheEntry *entry = memory_allocate(1, sizeof *entry);
    if (!entry) {
        item.release(item.compiled);
        return STATUS_OUT_OF_MEMORY;
    }
    entry->hash = hash_source(key.source);
    entry->key = key;
    entry->item = item;
    entry->next_in_bucket = *bucket_of(cache, entry->hash);
    *bucket_of(cache, entry->hash) = entry;
    list_as_newest(cache, entry);
    cache->count++;
    cache->memory += item.memory;
    while (cache->count > MAX_CACHED_PATTERNS ||
           (cache->count > ALWAYS_CACHED && cache->memory > MAX_CACHED_MEMORY)) {
        evict_oldest(cache);
    }
    return STATUS_OK;
}

void release_pattern(void *pattern) {
    pattern_release(pattern);
}

Status cache_add_pattern(Cache *cache, CacheKey key, Pattern *pattern) {
    key.source = terms_source(pattern_terms(pattern));
    key.set = key.set ? pattern_terms(pattern) : NULL;
    return cache_add(
        cache, key, (CacheItem){pattern_retain(pattern), release_pattern, pattern_memory(pattern)});
}

void cache_clear(Cache *cache) {
    while (cache->oldest) {
        evict_oldest(cache);
    }
}
