/*
 * Searches chunks as one text. They gather in a window that slides, so that the prefilters run on
 * long stretches however short the chunks are, and no match is hidden by a cut.
 */
#ifndef KMP_STREAM_H
#define KMP_STREAM_H

#include "cursor.h"

typedef struct Stream Stream;

/* Takes the matches from the stream's cursor, and returns the cursor's or another status. */
typedef Status (*Drain)(Stream *stream);

struct Stream {
    Cursor cursor;
    const Host *host;
    Drain drain;
    uint8_t *window;
    size_t size, capacity;
};

/* Call stream_close afterwards, whatever this returns. */
INTERNAL Status stream_open(Stream *stream, const Pattern *pattern, unsigned flags, Drain drain);
INTERNAL void stream_close(Stream *stream);

/* These return STATUS_DRAINED, or the other status with which `drain` ended the search. */
INTERNAL Status stream_write(Stream *stream, Slice chunk);
INTERNAL Status stream_finish(Stream *stream);

#endif
