/*
 * A filter skips the text in which no match can be. It may pass places that prove not to match, and
 * never fails to pass one that does.
 */
#ifndef KMP_FILTER_H
#define KMP_FILTER_H

#include "../scan/kernel.h"
#include "keys.h"

typedef struct {
    enum { FILTER_PROBES, FILTER_BUCKETS, FILTER_PREFIXES } kind;
    size_t reach;   /* a candidate has at least this many bytes from it on */
    size_t lead_in; /* a match starts this many folded bytes before its candidate */
    bool is_weak;   /* it is likely to pass much of any text */
    Probes probes;
    uint32_t offsets[MAX_PROBES + PROBE_PADDING];
    Buckets *buckets;
    Prefixes prefixes;
    size_t memory;
} Filter;

/* These two build into a zeroed filter, which borrows the pattern or the terms. */
INTERNAL void filter_for_bytes(Filter *filter, Slice pattern, const uint32_t *pi);
INTERNAL Status filter_for_keys(Filter *filter, const Keys *keys, const Terms *terms,
                                unsigned options);
INTERNAL void filter_free(Filter *filter);

/* Sets up the buckets to pass every spelling of one folded key. */
INTERNAL void buckets_for_folded(Filter *filter, Slice key, unsigned mode);
/* Whether, under a mode that folds, plainly nothing but the term's own bytes can match it. */
INTERNAL bool has_one_spelling(Slice term, unsigned mode);
/* Lets a bucket pass `spelling` at `offset`; and, if `then_anything`, any bytes after that. */
INTERNAL void buckets_allow(Buckets *buckets, size_t bucket, size_t offset, Slice spelling,
                            bool then_anything);

/* Lists candidates from `from` on, short of `end`. */
static inline void filter_list(const Filter *filter, const Kernel *kernel, Slice text, size_t from,
                               size_t end, StartList *list) {
    size_t stop = smaller(end, excess(text.size + 1, filter->reach));
    list->end = from;
    switch (filter->kind) {
    case FILTER_PROBES:
        kernel->list_probes(&filter->probes, text.bytes, stop, list);
        break;
    case FILTER_BUCKETS:
        kernel->list_buckets(filter->buckets, text, stop, list);
        break;
    default:
        kernel->list_prefixes(&filter->prefixes, text, stop, list);
    }
    list->end = list->end < stop ? list->end : end;
    METER(steps, list->end - from);
}

#endif
