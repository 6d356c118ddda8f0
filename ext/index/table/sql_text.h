/* Names in the text of SQL: reading them, and writing them so that they stay names. */
#ifndef KMP_SQL_TEXT_H
#define KMP_SQL_TEXT_H

#include "../../functions/support/output.h"

/* Takes a name out of any of SQL's four kinds of quotes. Anything else stays as it is. */
INTERNAL void unquote(char *name);

/* The name in double quotes at this place among those of `sql`, with its quotes; or nothing. */
INTERNAL Slice quoted_name_at(const char *sql, size_t place);

INTERNAL void append_sql(Output *output, const char *string);

/* Writes `name` and `suffix` as one name in double quotes. */
INTERNAL void append_quoted(Output *output, const char *name, Slice suffix);

/* Writes a name for people to read, in quotes only if it needs them. */
INTERNAL void append_name(Output *output, const char *name);

/* Ends the output with a NUL and returns it, for memory_free; or frees it and fails the call. */
INTERNAL char *output_string(Call *call, Output *output);

#endif
