/* Reads a set from a JSON array (RFC 8259) of strings, numbers and nulls. */
#ifndef KMP_JSON_H
#define KMP_JSON_H

#include "../../match/terms.h"

typedef struct {
    const char *problem; /* NULL if the JSON is good */
    size_t offset;
} JsonError;

/*
 * Adds the array's terms to `terms`. Bad JSON and STATUS_TOO_BIG are found before any is added.
 * With `must_be_utf8`, as for a file, a string in another encoding is bad JSON.
 */
INTERNAL Status json_read_terms(const Connection *connection, Slice json, bool must_be_utf8,
                                Terms *terms, JsonError *error);

#endif
