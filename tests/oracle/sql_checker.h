/* Puts a search to kmp's SQL functions and fails unless they answer as the oracle does. */
#ifndef TEST_SQL_CHECKER_H
#define TEST_SQL_CHECKER_H

#include "database.h"
#include "suites.h"

/* open_database(), with the tables that the checks use. */
sqlite3 *open_checker_database(void);
void check_through_sql(sqlite3 *db, const struct search *search, enum depth depth);
/* Only the aggregates, over these chunks of the search's text. */
void check_chunks_through_sql(sqlite3 *db, const struct search *search, struct values chunks);
/* Only the matches, with the search's terms passed as this JSON; with replacements, as a map. */
void check_json_through_sql(sqlite3 *db, const struct search *search, struct value json,
                            const struct values *replacements);

#endif
