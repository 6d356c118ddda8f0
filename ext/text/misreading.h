/* Signs that a file is not what it is being read as, so that its lines would be nonsense. */
#ifndef KMP_MISREADING_H
#define KMP_MISREADING_H

#include "encoding.h"

/* Ask this first: the mark of little-endian UTF-32 begins with that of UTF-16. */
INTERNAL bool has_utf32_mark(Slice file);

/* The name of the compressed format whose signature the file has, or NULL. */
INTERNAL const char *compression_marked(Slice file);

/* Whether a file that has no mark begins as UTF-32 does. */
INTERNAL bool starts_like_utf32(Slice file);

/* Whether a file that has no mark begins as UTF-16 does in a Latin script. */
INTERNAL bool starts_like_utf16(Slice file);

/*
 * For a text that is being read as UTF-8: whether the line that stops at `end`, on an LF, a CR or
 * the text's end, is really UTF-16. `well_formed` is the size that encoding_check gave.
 */
INTERNAL bool line_looks_like_utf16(Slice text, size_t end, size_t well_formed);

/*
 * For a text that is being read as UTF-16: whether its line from `start` to `end` has UTF-8 in it.
 * May be interrupted.
 */
INTERNAL Status line_looks_like_utf8(Encoding order, const Host *host, Slice text, size_t start,
                                     size_t end, bool *looks);

#endif
