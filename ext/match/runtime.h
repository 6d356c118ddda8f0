/* What the matcher asks of the program around it, which defines these functions. */
#ifndef KMP_RUNTIME_H
#define KMP_RUNTIME_H

#include "../base.h"

typedef struct Connection Connection;

typedef enum {
    STATUS_OK,
    STATUS_DRAINED, /* a cursor has no more matches in what it was given */
    STATUS_OUT_OF_MEMORY,
    STATUS_INTERRUPTED,
    STATUS_TOO_BIG,
} Status;

/* Like realloc, for a size that is not 0. The size is wide so that no product overflows it. */
INTERNAL void *memory_resize(void *memory, uint64_t size);
INTERNAL void memory_free(void *memory);
INTERNAL bool connection_is_interrupted(const Connection *connection);

static inline void *memory_allocate(uint64_t count, size_t item_size) {
    return memory_resize(NULL, count * item_size);
}

/* For a long loop to call on each turn: asks now and then. */
static inline bool is_interrupted_on_turn(const Connection *connection, size_t turn) {
    return turn % 0x4000 == 0x3FFF && connection_is_interrupted(connection);
}

#endif
