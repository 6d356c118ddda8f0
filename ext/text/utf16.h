/* Turns offsets in UTF-8 into offsets in the UTF-16 that a program gets by decoding it. */
#ifndef KMP_UTF16_H
#define KMP_UTF16_H

#include "../host/host.h"

/*
 * Counts that were taken at regular offsets in one text. The ends of a set's matches come in no
 * order, so a running count would not keep the time linear. Starts zeroed; the owner frees
 * `counts`.
 */
typedef struct {
    uint32_t *counts;
    size_t known;
} Utf16Offsets;

/* Sets `units` to the number of UTF-16 code units before the byte at `offset`. */
INTERNAL Status utf16_units_before(Utf16Offsets *offsets, const Host *host, Slice text,
                                   size_t offset, size_t *units);

#endif
