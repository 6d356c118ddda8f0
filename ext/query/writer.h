/* Writes a query term by term, so that no term comes twice and no row's word is read as syntax. */
#ifndef KMP_WRITER_H
#define KMP_WRITER_H

#include "typed_terms.h"

typedef struct {
    const Host *host;
    Status status;
    uint8_t *bytes; /* the owner sees that there is room */
    size_t size, capacity;
    bool owes_or;             /* the next term is an alternative to the last */
    size_t count, most_terms; /* of the wanted terms; further ones are left out */
    Slice sought[MAX_TYPED_TERMS];
} QueryWriter;

static inline void writer_clear(QueryWriter *writer) {
    writer->size = writer->count = 0;
    writer->owes_or = false;
}

/* Writes a term as it was typed, with its minus, quotes and signs. */
INTERNAL void write_typed(QueryWriter *writer, Slice typed);

/* Writes the words of a text so that none is read as an exclusion, a phrase or an OR. */
INTERNAL void write_plainly(QueryWriter *writer, Slice text);

#endif
