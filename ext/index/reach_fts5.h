/* The way to FTS5's interface for extensions, which it gives out only through an SQL function. */
#ifndef KMP_REACH_FTS5_H
#define KMP_REACH_FTS5_H

#include "../functions/support/connection.h"

/*
 * Sets `*fts5`, which starts as NULL, if FTS5 can be reached. It is never the first to read the
 * file, which may be locked, or await its key or its encoding. It fails only if memory runs out, or
 * if an interrupt ends a transaction that the app has just begun.
 */
INTERNAL int find_fts5(const Connection *connection, fts5_api **fts5);

#endif
