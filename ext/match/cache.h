/*
 * The patterns and queries that a connection has compiled lately. It serves what auxdata cannot:
 * the tables, the aggregates, and arguments from a subquery, a join or a trigger.
 */
#ifndef KMP_CACHE_H
#define KMP_CACHE_H

#include "pattern.h"

enum { MAX_CACHED_MEMORY = 32 << 20 };

typedef struct CacheEntry CacheEntry;

/* Starts zeroed. */
typedef struct {
    CacheEntry *buckets[256];
    CacheEntry *newest, *oldest;
    size_t count, memory;
} Cache;

/* A pattern is known by its COMPILED_OPTIONS and the argument that it came from. */
typedef struct {
    Slice source;
    const Terms *set; /* if the argument is a kmp_set; the source is then its terms' bytes */
    unsigned options;
    bool is_blob;  /* decides the type of a match's `term`, and how strictly JSON is read */
    bool is_map;   /* the source is a JSON object */
    bool is_query; /* the source was typed into a search box, and the options are 0 */
} CacheKey;

/* A reference to something compiled. */
typedef struct {
    void *compiled;
    void (*release)(void *compiled);
    size_t memory;
} CacheItem;

/* What was compiled from the key, or NULL. It is borrowed until something is added. */
INTERNAL void *cache_find(Cache *cache, const CacheKey *key);

/* Takes over the reference, even if it fails. The key must point into the item. */
INTERNAL Status cache_add(Cache *cache, CacheKey key, CacheItem item);

/* Adds a reference of the cache's own. */
INTERNAL Status cache_add_pattern(Cache *cache, CacheKey key, Pattern *pattern);

/* pattern_release, as a destructor. */
INTERNAL void release_pattern(void *pattern);

INTERNAL void cache_clear(Cache *cache);

#endif
