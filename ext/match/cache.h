/*
 * The patterns that a connection has compiled lately. It serves what auxdata cannot: kmp_matches,
 * the aggregates, and patterns from a subquery, a join or a trigger.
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
    bool is_blob; /* decides the type of a match's `term`, and how strictly JSON is read */
    bool is_map;  /* the source is a JSON object */
} CacheKey;

/* The pattern, or NULL. It is borrowed until the next cache_add. */
INTERNAL Pattern *cache_find(Cache *cache, const CacheKey *key);
INTERNAL Status cache_add(Cache *cache, const CacheKey *key, Pattern *pattern);
INTERNAL void cache_clear(Cache *cache);

#endif
