/*
 * The rows that a search must test: those that FTS5 proposes, or that have a key, or all. Each
 * comes as a row of `rows`: its rowid, the parts of its key, and its texts.
 */
#ifndef KMP_CANDIDATE_ROWS_H
#define KMP_CANDIDATE_ROWS_H

#include "../../query/query.h"
#include "entries.h"

/* Starts zeroed, and is so again when it is closed. */
typedef struct {
    Statement *rows;    /* NULL once there are no more */
    Statement *numbers; /* those that FTS5 has yet to give, if any */
    char *lookups;
    int64_t last_number;     /* that it has given */
    unsigned rollbacks;      /* the index's, when `numbers` began */
    bool awaits_shared_keys; /* whose rows come last */
} CandidateRows;

/*
 * In `ix(:typed) JOIN t USING (id) WHERE owner = ?`, SQLite takes the owner's rows and searches the
 * index for each key. That is best for 100 rows, but each search reads its row again, so for
 * 100,000 it is slower than having no index. Once they have gone on for long, each also reads a few
 * of the keys that FTS5 proposes into a set of hashes. When that is whole, other keys' rows go
 * unread.
 */
typedef struct {
    uint8_t *bits;    /* NULL at first, which passes every key */
    Statement *keys;  /* those yet to be read */
    unsigned changes; /* the index's; after another, the set is of no use */
    char *lookups;
} KeyFilter;
enum { KEYS_BEFORE_FILTER = 512 }; /* they take about as long as asking FTS5 does */

/* In lookups.c. The FTS5 query for each row that may answer a search, or NULL if that is all. */
INTERNAL char *lookups_for_terms(Call *call, const Terms *terms, unsigned options);
INTERNAL char *lookups_for_query(Call *call, const Query *query);

/* These two take over `lookups`. */
INTERNAL void candidates_by_lookups(Call *call, CandidateRows *candidates, char *lookups);
INTERNAL void open_key_filter(Call *call, KeyFilter *filter, char *lookups);
INTERNAL void close_key_filter(KeyFilter *filter);
INTERNAL void candidates_by_key(Call *call, CandidateRows *candidates, KeyFilter *filter,
                                sqlite3_value **key);

/* Returns whether there is another. */
INTERNAL bool next_candidate_row(Call *call, CandidateRows *candidates);
INTERNAL void close_candidate_rows(CandidateRows *candidates);

#endif
