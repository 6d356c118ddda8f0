/* The FTS5 tokenizer `kmp`. */
#ifndef KMP_TOKENIZER_H
#define KMP_TOKENIZER_H

#include "../functions/support/connection.h"
#include "../functions/support/output.h"
#include "tokens/grams.h"

/* Writes the word by which an FTS5 query asks the tokenizer for `token`. */
INTERNAL void append_lookup(Output *output, GramToken token);

/*
 * Gives FTS5 the tokenizer, if it lacks it and can be reached; find_fts5 says when that fails. FTS5
 * cannot give it back, so nothing that may fail the load can come after this. A load may not reach
 * FTS5, so whatever needs the tokenizer may call this again, also inside a statement.
 */
INTERNAL int ensure_tokenizer(Connection *loaded);

#endif
