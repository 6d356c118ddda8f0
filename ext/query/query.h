/*
 * What someone typed into a search box, parsed, with a compiled pattern for each term. A query is
 * shared by reference count within one connection, and serves one search at a time.
 */
#ifndef KMP_QUERY_H
#define KMP_QUERY_H

#include "../match/cursor.h"

enum {
    QUERY_FOLD = OPTION_NOCASE | OPTION_NOACCENT | OPTION_LOOSE,
    ACCENTED_FOLD = OPTION_NOCASE | OPTION_LOOSE,
    MAX_TYPED_TERMS = 32, /* those after these are ignored */
    MAX_SPELLINGS = 3,
    /* Spellings that are too long for one set become terms of their own. Two terms can be such. */
    MAX_QUERY_TERMS = MAX_TYPED_TERMS + 2 * (MAX_SPELLINGS - 1),
};

/* A bit for each of a query's terms. */
typedef uint64_t TermMask;

typedef struct {
    Terms *spellings; /* as typed, then with other joints: `wi-fi`, `wi fi`, `wifi` */
    unsigned options; /* under which to seek them */
    bool is_excluded;
    /* A term and its alternatives are a clause. The clauses that are not excluded are numbered from
     * 0 in the order typed, and the terms of one follow each other. */
    size_t clause;
    bool is_ascii;    /* its spellings are, under ACCENTED_FOLD */
    size_t length;    /* in characters, as typed */
    size_t key_size;  /* of the shortest spelling's fold */
    Pattern *pattern; /* NULL until a text comes that is long enough to match; see term_pattern */
    Terms *accented;  /* the spellings' folds under ACCENTED_FOLD; made with the pattern */
} QueryTerm;

static inline bool is_all_ascii(Slice text) {
    uint8_t all = 0;
    for (size_t i = 0; i < text.size; i++) {
        all |= text.bytes[i];
    }
    return all < 0x80;
}

typedef struct {
    size_t references;
    const Host *host;
    const Kernel *kernel;
    Terms *typed; /* as one term, unless it is empty */
    size_t term_count, clause_count;
    QueryTerm terms[MAX_QUERY_TERMS];
    TermMask wanted, excluded;         /* each term is one or the other */
    TermMask clauses[MAX_TYPED_TERMS]; /* the terms of each, the likeliest to be missing first */
    uint8_t *whole;                    /* the fold of all that was typed */
    size_t whole_size;
    Cursor *cursors; /* one for each term, for the search that is under way */
} Query;

/* `typed` has at most MAX_PATTERN_SIZE bytes. Fails only for want of memory, or if interrupted. */
INTERNAL Status query_compile(const Host *host, const Kernel *kernel, Slice typed,
                              Query **compiled);
INTERNAL Query *query_retain(Query *query);
INTERNAL void query_release(Query *query);

/* About how many bytes it takes, or will once every term is compiled. */
INTERNAL size_t query_memory(const Query *query);

/* STATUS_OK if the term's `pattern` is ready, or STATUS_DRAINED if no text of this size matches. */
INTERNAL Status term_pattern(const Query *query, QueryTerm *term, size_t text_size);

#endif
