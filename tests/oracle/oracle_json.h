/* A plain reading of RFC 8259, for sets and maps. Each function says whether the JSON is valid. */
#ifndef TEST_ORACLE_JSON_H
#define TEST_ORACLE_JSON_H

#include "support.h"

/* Strings, numbers, and nulls, which become empty terms. */
bool oracle_read_array(struct value json, struct values *terms);
/* The values are strings or numbers. */
bool oracle_read_object(struct value json, struct values *terms, struct values *replacements);

#endif
