/*
 * The rows that a search must test: those that FTS5 proposes, or that have a key, or all. Each
 * comes as a row of `rows`: its rowid, the parts of its key, and its texts.
 */
#ifndef KMP_CANDIDATE_ROWS_H
#define KMP_CANDIDATE_ROWS_H

#include "statements.h"

enum { ROWID_PLACE, FIRST_FIELD_PLACE };

/* Starts zeroed, and is so again when it is closed. */
typedef struct {
    Statement *rows;    /* NULL once there are no more */
    Statement *numbers; /* those that FTS5 has yet to give, if any */
    char *lookups;
    bool awaits_shared_keys; /* whose rows come last */
} CandidateRows;

/* Takes over `lookups`, from lookups.h. */
INTERNAL void candidates_by_lookups(Call *call, CandidateRows *candidates, char *lookups);
INTERNAL void candidates_by_key(Call *call, CandidateRows *candidates, sqlite3_value **key);

/* Returns whether there is another. */
INTERNAL bool next_candidate_row(Call *call, CandidateRows *candidates);
INTERNAL void close_candidate_rows(CandidateRows *candidates);

#endif
