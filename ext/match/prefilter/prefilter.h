/*
 * A prefilter lists candidates: the places where a match may be. It may pass places that prove not
 * to match, and never fails to pass one that does. pattern.c chooses which kind to build.
 */
#ifndef KMP_PREFILTER_H
#define KMP_PREFILTER_H

#include "../../scan/kernel.h"
#include "../aho_corasick/keys.h"

typedef struct {
    enum { PREFILTER_PROBES, PREFILTER_TEDDY, PREFILTER_HASH, PREFILTER_OUTLINE } kind;
    size_t reach; /* a candidate has at least this many bytes from it on */
    bool is_weak; /* it is likely to pass much of any text */
    Probes probes;
    uint32_t offsets[MAX_PROBES + PROBE_PADDING];
    Teddy *teddy;
    Outline *outline;
    PrefixHash hash;
    SkeletonTables *skeleton; /* if not NULL, it looks at the text's skeleton under `mode` */
    unsigned mode;
    size_t memory;
} Prefilter;

/* These build into a zeroed prefilter. The first borrows the pattern; `pi` may be NULL. */
INTERNAL void prefilter_by_probes(Prefilter *prefilter, Slice pattern, const uint32_t *pi);
INTERNAL Status prefilter_by_outline(Prefilter *prefilter, const Keys *keys, unsigned mode);
INTERNAL Status prefilter_by_teddy(Prefilter *prefilter, const Keys *literals);
INTERNAL Status prefilter_by_hash(Prefilter *prefilter, const Keys *literals);
/* Turns the folded keys into their skeletons, for one of the last two to be built from. */
INTERNAL Status prefilter_use_skeleton(Prefilter *prefilter, Keys *keys, unsigned mode);

static inline void prefilter_free(Prefilter *prefilter) {
    memory_free(prefilter->teddy);
    memory_free(prefilter->outline);
    memory_free(prefilter->hash.slots);
    memory_free(prefilter->skeleton);
}

/* Lists the candidates in a text or a skeleton from `list->end` on, short of `end`. */
static inline void list_in_bytes(const Prefilter *prefilter, const Kernel *kernel, Slice bytes,
                                 size_t end, CandidateList *list) {
    size_t stop = smaller(end, excess(bytes.size + 1, prefilter->reach));
    switch (prefilter->kind) {
    case PREFILTER_PROBES:
        kernel->list_probes(&prefilter->probes, bytes.bytes, stop, list);
        break;
    case PREFILTER_TEDDY:
        kernel->list_teddy(prefilter->teddy, bytes, stop, list);
        break;
    case PREFILTER_OUTLINE:
        kernel->list_outlined(prefilter->outline, bytes, stop, list);
        break;
    default:
        kernel->list_hashed(&prefilter->hash, bytes, stop, list);
    }
    list->end = list->end < stop ? list->end : end;
}

INTERNAL void list_by_skeleton(const Prefilter *prefilter, const Kernel *kernel, Slice text,
                               size_t end, CandidateList *list);

/*
 * Lists candidates from `from` on, short of `end`: all up to `list->end`, and at least one if any.
 */
static inline void prefilter_list(const Prefilter *prefilter, const Kernel *kernel, Slice text,
                                  size_t from, size_t end, CandidateList *list) {
    ASSERT(from <= end && end <= text.size);
    list->end = from;
    if (prefilter->skeleton) {
        list_by_skeleton(prefilter, kernel, text, end, list);
    } else {
        list_in_bytes(prefilter, kernel, text, end, list);
    }
    ASSERT(list->count <= COUNT_OF(list->starts) && (list->count > 0 || list->end == end));
    METER(steps, list->end - from);
}

#endif
