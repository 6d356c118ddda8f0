/* Copies a text to a result piece by piece, with marks around some pieces, and perhaps as HTML. */
#ifndef KMP_MARKER_H
#define KMP_MARKER_H

#include "html.h"

typedef struct {
    Output *output;
    const Connection *connection;
    Slice text, open, close;
    bool escapes; /* the text, but never the marks */
} Marker;

ALWAYS_INLINE void copy_text(Marker marker, size_t start, size_t end) {
    Slice rest = slice_from(marker.text, start);
    if (marker.escapes) {
        output_append_html(marker.output, marker.connection, rest, end - start);
    } else {
        output_append_first(marker.output, rest, end - start, BLOCK_SIZE);
    }
}

/* Copies the text from `written` to the span's end, and marks the span. */
ALWAYS_INLINE void copy_marked(Marker marker, size_t written, Span span) {
    copy_text(marker, written, span.start);
    output_append(marker.output, marker.open);
    copy_text(marker, span.start, span.end);
    output_append(marker.output, marker.close);
}

#endif
