/* Whether a row answers a query, and how well. */
#ifndef KMP_SCORE_H
#define KMP_SCORE_H

#include "query.h"

/* STATUS_OK if the row with these texts answers, STATUS_DRAINED if it does not, or an error. */
INTERNAL Status query_answers(Query *query, const Slice *texts, size_t count);

/*
 * Sets `score` to 0 if the row with these texts does not answer, and else to a positive number. An
 * empty text stands for NULL. Fails only for want of memory, or if interrupted.
 */
INTERNAL Status query_score(Query *query, const Slice *texts, size_t count, double *score);

#endif
