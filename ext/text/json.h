/*
 * Reads a set from a JSON array (RFC 8259) of strings, numbers and nulls, or a map from an object
 * whose values are strings and numbers.
 */
#ifndef KMP_JSON_H
#define KMP_JSON_H

#include "../match/terms.h"

typedef struct {
    const char *problem; /* NULL if the JSON is good */
    size_t offset;
} JsonError;

/*
 * Adds the terms to `terms`: an object's if that has a list of replacements, and else an array's.
 * Bad JSON and STATUS_TOO_BIG are found before any is added. In a BLOB, as in a file, a string in
 * another encoding is bad JSON.
 */
INTERNAL Status json_read_terms(const Host *host, Slice json, bool is_blob, Terms *terms,
                                JsonError *error);

#endif
