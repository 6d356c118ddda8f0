/*
 * What someone typed into a search box, parsed, with a compiled pattern for each term. A query is
 * shared by reference count within one connection, and serves one search at a time.
 */
#ifndef KMP_QUERY_H
#define KMP_QUERY_H

#include "../match/cursor.h"
#include "../text/likeness.h"
#include "typed_terms.h"

enum {
    QUERY_FOLD = OPTION_NOCASE | OPTION_NOACCENT | OPTION_LOOSE,
    ACCENTED_FOLD = OPTION_NOCASE | OPTION_LOOSE,
    MAX_SPELLINGS = 3,
    /*
     * A term's spellings must fit MAX_PATTERN_SIZE together, or else they become terms of their
     * own. A query has room for only two terms that long. The last place is for whole_query_term.
     */
    MAX_QUERY_TERMS = MAX_TYPED_TERMS + 2 * (MAX_SPELLINGS - 1) + 1,
};

/* A row's texts, in order of importance. An empty one stands for NULL. */
typedef struct {
    const Slice *texts;
    size_t count;
} Row;

/* A bit for each of a query's terms. */
typedef uint64_t TermMask;

static inline TermMask term_bit(size_t index) {
    ASSERT(index < MAX_QUERY_TERMS);
    return (TermMask)1 << index % 64;
}

typedef struct {
    Slice typed;      /* as it was first typed, with its minus, quotes and signs */
    Terms *spellings; /* without those, then with other joints: `wi-fi`, `wi fi`, `wifi` */
    unsigned options; /* under which to seek them */
    bool shuns_words; /* no match may follow a letter or a number */
    TermMask follows; /* the term that was typed just before it, and those of the clause before */
    bool is_ascii;    /* its spellings are, under ACCENTED_FOLD */
    size_t length;    /* in characters, of the shortest spelling */
    size_t key_size;  /* of the shortest spelling's fold */
    Pattern *pattern; /* NULL until a text comes that is long enough to match; see term_pattern */
    Terms *accented;  /* the spellings' folds under ACCENTED_FOLD; made with the pattern */
} QueryTerm;

typedef struct {
    size_t references;
    const Host *host;
    const Kernel *kernel;
    Terms *typed; /* a copy of the whole query: a list of one, or of none if it is empty */
    size_t term_count, clause_count;
    QueryTerm terms[MAX_QUERY_TERMS]; /* in the order typed, and no two alike */
    TermMask wanted;                  /* those that are not excluded */
    TermMask optional;                /* those of them that have an alternative */
    /* A clause is a wanted term with its alternatives. The likeliest to be missing comes first. */
    TermMask clauses[MAX_TYPED_TERMS];
    uint8_t *whole; /* the fold of all that was typed */
    size_t whole_size;
    /* The same without syntax: `maple syrup` for `"Maple" syrup? -sugar`. NULL if it has none. */
    uint8_t *plain;
    size_t plain_size;
    Cursor *cursors; /* one for each term, for the search that is under way */
} Query;

static inline TermMask excluded_terms(const Query *query) {
    return (term_bit(query->term_count) - 1) & ~query->wanted;
}

/*
 * Whoever pastes `ls -la` does not mean to exclude `la`. So a query with an exclusion has one more
 * term, after those that are counted: all that was typed. This is its bit, or 0 if there is none.
 */
static inline TermMask whole_query_term(const Query *query) {
    return excluded_terms(query) ? term_bit(query->term_count) : 0;
}

/* `typed` has at most MAX_PATTERN_SIZE bytes. Fails only for want of memory, or if interrupted. */
INTERNAL Status query_compile(const Host *host, const Kernel *kernel, Slice typed,
                              Query **compiled);
/* For that, in parse.c: fills in the terms and clauses. No pattern is compiled yet. */
INTERNAL Status parse_query(Query *query);
INTERNAL Query *query_retain(Query *query);
INTERNAL void query_release(Query *query);

/* About how many bytes it takes, or will once every term is compiled. */
INTERNAL size_t query_memory(const Query *query);

/* STATUS_OK if the term's `pattern` is ready, or STATUS_DRAINED if no text of this size matches. */
INTERNAL Status term_pattern(const Query *query, QueryTerm *term, size_t text_size);

#endif
