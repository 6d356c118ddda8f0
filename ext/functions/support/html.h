/* Escapes text for HTML. */
#ifndef KMP_HTML_H
#define KMP_HTML_H

#include "output.h"

enum { LONGEST_ENTITY = sizeof "&quot;" - 1 };

/* Appends the first `size` bytes of `source`, with an entity for each of & < > " and '. */
INTERNAL void output_append_html(Output *output, const Connection *connection, Slice source,
                                 size_t size);

#endif
