/* Reads the search box's syntax: which terms were typed, and which are excluded or alternatives. */
#ifndef KMP_TYPED_TERMS_H
#define KMP_TYPED_TERMS_H

#include "../host/host.h"

enum { MAX_TYPED_TERMS = 32 }; /* those after these are ignored */

typedef struct {
    Slice typed;     /* all of it, such as `-"oat milk"` or `(why?)` */
    Slice text;      /* what to seek: `oat milk`, `why` */
    size_t key_size; /* of the text's fold; never 0 */
    bool is_phrase;
    bool is_closed; /* the phrase has its closing quote */
    bool is_excluded;
    bool is_alternative; /* an OR joins it to the term before */
} TypedTerm;

typedef struct {
    TypedTerm items[MAX_TYPED_TERMS];
    size_t count;
} TypedTerms;

/* The terms point into `typed`. Fails only if interrupted. */
INTERNAL Status read_typed_terms(const Host *host, Slice typed, TypedTerms *terms);

#endif
