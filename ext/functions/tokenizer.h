/* The FTS5 tokenizer `kmp`. */
#ifndef KMP_TOKENIZER_H
#define KMP_TOKENIZER_H

#include "../index/grams.h"
#include "support/connection.h"
#include "support/output.h"

/* Writes the word by which an FTS5 query asks the tokenizer for `token`. */
INTERNAL void append_lookup(Output *output, GramToken token);

/*
 * Gives FTS5 the tokenizer, if FTS5 can be reached, and fails only if memory runs out. FTS5 cannot
 * give it back, so nothing that may fail the load can come after this. `api` is attached already.
 */
INTERNAL int register_tokenizer(sqlite3 *db, const sqlite3_api_routines *api, const Kernel *kernel);

#endif
