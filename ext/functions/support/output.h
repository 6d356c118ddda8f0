/* A result that is built piece by piece, within SQLite's length limit. */
#ifndef KMP_OUTPUT_H
#define KMP_OUTPUT_H

#include "call.h"

typedef struct {
    uint8_t *bytes;
    size_t size, capacity, limit;
    bool only_measures; /* nothing is stored, but `size` and `status` are kept up */
    Status status;      /* once this is an error, the output takes no more */
} Output;

INTERNAL Output output_create(const Connection *connection);

/* Makes room for `extra` more bytes, and returns whether they are to be written. */
INTERNAL bool output_grow(Output *output, size_t extra);

static inline void output_append(Output *output, Slice piece) {
    if (output->size + piece.size < output->capacity || output_grow(output, piece.size)) {
        memcpy(output->bytes + output->size, piece.bytes, piece.size);
        output->size += piece.size;
    }
}

/*
 * Appends the first `size` bytes of `source`. Between dense matches the pieces are short, and where
 * there is room, copying a constant `stride` of bytes is faster than calling memcpy.
 */
ALWAYS_INLINE void output_append_first(Output *output, Slice source, size_t size, size_t stride) {
    if (size <= stride && source.size >= stride && output->size + stride < output->capacity) {
        uint8_t *place = output->bytes + output->size;
        output->size += size;
        memcpy(place, source.bytes, stride);
    } else {
        output_append(output, (Slice){source.bytes, size});
    }
}

/* A JSON array of numbers: append each, then close it. */
INTERNAL void output_list_number(Output *output, uint64_t number);
INTERNAL void output_close_list(Output *output);

/* Makes the output the call's result, or frees it and fails the call if it or `status` is bad. */
INTERNAL void output_finish(Output *output, Call *call, Status status, bool is_blob);

#endif
