/* What the lower layers need of SQLite, without its header: memory, and word of an interrupt. */
#ifndef KMP_HOST_H
#define KMP_HOST_H

#include "../base.h"

struct sqlite3;
typedef int (*IsInterrupted)(struct sqlite3 *db);

typedef struct {
    struct sqlite3 *db;
    IsInterrupted is_interrupted; /* NULL if this SQLite cannot tell */
} Host;

typedef enum {
    STATUS_OK,
    STATUS_DRAINED, /* no error, but nothing found: a cursor has no more matches, or a test fails */
    STATUS_OUT_OF_MEMORY,
    STATUS_INTERRUPTED,
    STATUS_TOO_BIG,
} Status;

/* Like realloc, for a size that is not 0. The size is wide so that no product overflows it. */
INTERNAL void *memory_resize(void *memory, uint64_t size);
INTERNAL void memory_free(void *memory);

static inline void *memory_allocate(uint64_t count, size_t item_size) {
    return memory_resize(NULL, count * item_size);
}

static inline bool host_is_interrupted(const Host *host) {
    return host->is_interrupted && host->is_interrupted(host->db);
}

/* For a long loop to call on each turn: asks now and then. */
static inline bool is_interrupted_on_turn(const Host *host, size_t turn) {
    return turn % 0x4000 == 0x3FFF && host_is_interrupted(host);
}

#endif
