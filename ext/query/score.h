/* Whether a row answers a query, and how well. */
#ifndef KMP_SCORE_H
#define KMP_SCORE_H

#include "query.h"

/* Whether the row answers. Like has_hit, it sets `status` if it fails. */
INTERNAL bool query_answers(Query *query, Row row, Status *status);

/* 0 if the row does not answer, and otherwise positive. It fails in the same way. */
INTERNAL double query_score(Query *query, Row row, Status *status);

#endif
