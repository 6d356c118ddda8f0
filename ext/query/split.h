/* Splits what someone typed into words and quoted phrases, for kmp_terms and for a Query. */
#ifndef KMP_SPLIT_H
#define KMP_SPLIT_H

#include "../host/host.h"

typedef struct {
    const Host *host;
    Slice typed;
    bool takes_minus; /* a phrase may begin with `-` and then its quote */
    size_t at, turn;  /* these start as 0 */
} Splitter;

typedef struct {
    Slice text; /* never empty; a phrase's is without its quotes */
    bool is_phrase;
    bool is_closed; /* the phrase has its closing quote */
    bool has_minus; /* before the phrase's opening quote */
} Piece;

/* STATUS_OK with a piece, STATUS_DRAINED or STATUS_INTERRUPTED. */
INTERNAL Status split_next(Splitter *splitter, Piece *piece);

#endif
