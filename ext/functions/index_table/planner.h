/* Chooses how to search, for xBestIndex, and passes the choice to xFilter as bits. */
#ifndef KMP_PLANNER_H
#define KMP_PLANNER_H

#include "index_table.h"

/* xFilter's values are the arguments, and then the parts of the key. */
enum {
    SEARCH_HAS_PATTERN = 1 << INDEX_PATTERN,
    SEARCH_HAS_OPTIONS = 1 << INDEX_OPTIONS,
    SEARCH_HAS_KEY = 1 << 2,
    SEARCH_LACKS_ARGUMENT = 1 << 3, /* the query has one that cannot reach us */
};

INTERNAL int index_best_index(sqlite3_vtab *table, sqlite3_index_info *info);

#endif
