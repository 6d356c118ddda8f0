/* Puts a query to kmp_score and kmp_excerpt, and fails unless they keep the reference's rules. */
#ifndef TEST_QUERY_CHECKER_H
#define TEST_QUERY_CHECKER_H

#include "database.h"

/* For one to three texts. */
double score_through_sql(sqlite3 *db, struct values texts, struct value query);

/* Checks the score of the texts, and the excerpt of the last. Returns whether the row answers. */
bool check_query_through_sql(sqlite3 *db, struct values texts, struct value query, size_t size);

#endif
