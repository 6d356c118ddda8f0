/* Indexes a search's text, and fails if kmp_query loses a row in which the oracle finds a match. */
#ifndef TEST_INDEX_CHECKER_H
#define TEST_INDEX_CHECKER_H

#include "database.h"

/* `detail` is FTS5's setting. */
void create_checked_index(sqlite3 *db, const char *detail);
void check_through_index(sqlite3 *db, const struct search *search);

#endif
