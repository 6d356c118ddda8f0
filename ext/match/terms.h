/* A list of byte strings as given, shared by reference count. A single pattern is a list of one. */
#ifndef KMP_TERMS_H
#define KMP_TERMS_H

#include "../host/host.h"

enum { MAX_PATTERN_SIZE = 64 << 20 };

typedef struct {
    unsigned end : 31; /* offset in `bytes` */
    unsigned is_blob : 1;
} TermMark;

typedef struct Terms {
    size_t references;
    uint8_t *bytes;
    size_t size, byte_capacity;
    TermMark *marks;
    size_t count, mark_capacity;
    size_t longest;
    struct Terms *replacements; /* if the source is a map: one for each term, perhaps empty */
    uint8_t *source;            /* a copy of what the terms were parsed from, if anything */
    size_t source_size;
} Terms;

/* An empty list, or NULL if out of memory. */
INTERNAL Terms *terms_create(void);
INTERNAL void terms_release(Terms *terms);

static inline Terms *terms_retain(Terms *terms) {
    terms->references++;
    return terms;
}

/* Adds a term of `size` bytes, and gives the place to write them. A pattern takes no empty one. */
INTERNAL Status terms_add(Terms *terms, size_t size, bool is_blob, uint8_t **place);
INTERNAL Status terms_add_even_empty(Terms *terms, Slice term, bool is_blob);
/* Adds a copy of `term`, unless it is empty. */
INTERNAL Status terms_add_copy(Terms *terms, Slice term, bool is_blob);

INTERNAL Status terms_keep_source(Terms *terms, Slice source);

/* What the terms were made from: their source, or else their own bytes. */
static inline Slice terms_source(const Terms *terms) {
    return terms->source ? (Slice){terms->source, terms->source_size}
                         : (Slice){terms->bytes ? terms->bytes : (const uint8_t *)"", terms->size};
}

/* About how many bytes the list takes. */
static inline size_t terms_memory(const Terms *terms) {
    return sizeof *terms + terms->byte_capacity + terms->mark_capacity * sizeof *terms->marks +
           terms->source_size + (terms->replacements ? terms_memory(terms->replacements) : 0);
}

INTERNAL bool terms_equal(const Terms *a, const Terms *b);

static inline Slice term_at(const Terms *terms, size_t index) {
    size_t start = index ? terms->marks[index - 1].end : 0;
    return (Slice){terms->bytes + start, terms->marks[index].end - start};
}

#endif
