/*
 * Chooses the tokens to look up for a pattern or a set. Any choice among a term's grams is right,
 * so unlike the grams themselves, this may change from release to release.
 */
#ifndef KMP_PLAN_H
#define KMP_PLAN_H

#include "../../match/options.h"
#include "../../match/terms.h"
#include "grams.h"

/*
 * A lookup reads its token's whole list of rows, and we cannot see how long that is. With more than
 * these, a set of common words would take over three times as long as a scan.
 */
enum { MAX_LOOKUPS = 32 };

/* Only so much of a term is read. */
enum { MAX_BYTES_PLANNED = 4096 };

/* A row may match if it has all the tokens of some clause. There is at least one. */
typedef struct {
    GramToken tokens[MAX_LOOKUPS];
    bool starts_clause[MAX_LOOKUPS];
    size_t count;
} IndexPlan;

INTERNAL void plan_lookups(IndexPlan *plan, const Host *host, const Terms *terms, unsigned options);

/* False if, under any options, the term cannot match in the text of a REAL, such as -1.5e+20. */
INTERNAL bool may_be_in_number(Slice term);

#endif
