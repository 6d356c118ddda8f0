/* Puts rows and a query to kmp_suggest, and fails unless it keeps the reference's promises. */
#ifndef TEST_SUGGESTION_CHECKER_H
#define TEST_SUGGESTION_CHECKER_H

#include "database.h"

enum { TEXTS_IN_ROW = 2, MOST_SUGGESTION_ROWS = 4 };

/*
 * Each TEXTS_IN_ROW of the texts are a row, and a last row may have fewer. Returns whether the
 * suggestion differs from the query, and appends it to `given` unless that is NULL.
 */
bool check_suggestion_through_sql(sqlite3 *db, struct values texts, struct value query,
                                  struct value *given);

#endif
