/* The way to FTS5's interface for extensions. */
#ifndef KMP_REACH_FTS5_H
#define KMP_REACH_FTS5_H

#include "../../host/api.h"

/* Sets `*fts5`, which starts as NULL, if FTS5 can be reached. Fails only if memory runs out. */
INTERNAL int find_fts5(sqlite3 *db, fts5_api **fts5);

#endif
