#include "stream.h"

#include "compiled.h"

/* Long enough to hide the cost of a slide, and short enough to stay in the nearest cache. */
enum { WINDOW_GROWTH = 16 << 10 };

Status stream_open(Stream *stream, const Pattern *pattern, unsigned flags, Drain drain) {
    ASSERT(!(flags & OPTION_ALL));
    Status status = cursor_open(&stream->cursor, pattern, flags, SIZE_MAX);
    stream->host = pattern->host;
    stream->drain = drain;
    stream->size = 0;
    /* Each slide drops at least as much as it moves, which keeps the time linear. */
    stream->capacity = 2 * cursor_overlap(&stream->cursor) + WINDOW_GROWTH;
    stream->window = memory_allocate(stream->capacity, 1);
    return stream->window ? status : STATUS_OUT_OF_MEMORY;
}

void stream_close(Stream *stream) {
    cursor_close(&stream->cursor);
    memory_free(stream->window);
}

static Status search_window(Stream *stream, bool is_final) {
    cursor_feed(&stream->cursor, (Slice){stream->window, stream->size}, is_final);
    return stream->drain(stream);
}

Status stream_write(Stream *stream, Slice chunk) {
    for (;;) {
        size_t taken = smaller(chunk.size, stream->capacity - stream->size);
        memcpy(stream->window + stream->size, chunk.bytes, taken);
        stream->size += taken;
        if (taken == chunk.size) {
            return STATUS_DRAINED;
        }
        chunk = (Slice){chunk.bytes + taken, chunk.size - taken};
        Status status = search_window(stream, false);
        if (status != STATUS_DRAINED) {
            return status;
        }
        if (host_is_interrupted(stream->host)) {
            return STATUS_INTERRUPTED;
        }
        size_t dropped = cursor_slide(&stream->cursor);
        stream->size -= dropped;
        memmove(stream->window, stream->window + dropped, stream->size);
    }
}

Status stream_finish(Stream *stream) {
    return search_window(stream, true);
}
