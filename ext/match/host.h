/* What the matcher asks of the program around it, which defines these functions. */
#ifndef KMP_HOST_H
#define KMP_HOST_H

#include "../base.h"

typedef struct Host Host;

typedef enum {
    STATUS_OK,
    STATUS_DRAINED, /* a cursor has no more matches in what it was given */
    STATUS_OUT_OF_MEMORY,
    STATUS_INTERRUPTED,
    STATUS_TOO_BIG,
} Status;

/* Like realloc, for a size that is not 0. The size is wide so that no product overflows it. */
INTERNAL void *host_resize(void *memory, uint64_t size);
INTERNAL void host_free(void *memory);
INTERNAL bool host_is_interrupted(const Host *host);

static inline void *host_allocate(uint64_t count, size_t item_size) {
    return host_resize(NULL, count * item_size);
}

/* For a long loop to call on each turn: asks the host now and then. */
static inline bool host_stops_turn(const Host *host, size_t turn) {
    return turn % 0x4000 == 0x3FFF && host_is_interrupted(host);
}

#endif
