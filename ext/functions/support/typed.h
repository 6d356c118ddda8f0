/* The arguments of a search box: what was typed, and the texts to search. */
#ifndef KMP_TYPED_H
#define KMP_TYPED_H

#include "call.h"

/*
 * A reference to the query in `argv[argument]`, which is compiled unless the call's auxdata or the
 * connection's cache has it. NULL if the call fails.
 */
INTERNAL Query *read_query(Call *call, sqlite3_value **argv, int argument);

/* Reads a text, of which NULL is empty. Fails the call and returns false if out of memory. */
ALWAYS_INLINE bool read_text_or_empty(Call *call, sqlite3_value *value, Slice *text) {
    int type = sqlite3_value_type(value);
    Bytes bytes = {{(const uint8_t *)"", 0}, false};
    bool is_read = type == SQLITE_NULL || value_bytes(value, type, &bytes);
    *text = bytes.slice;
    return is_read || call_survives(call, STATUS_OUT_OF_MEMORY);
}

#endif
