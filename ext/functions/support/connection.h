/* What kmp keeps for one connection. */
#ifndef KMP_CONNECTION_H
#define KMP_CONNECTION_H

#include "../../host/api.h"
#include "../../match/cache.h"
#include "../../query/query.h"

/* The last row that answered a query; see functions/score.c. */
typedef struct {
    Query *query; /* NULL if there is none */
    double score;
    uint8_t *bytes; /* each text's size, then its bytes */
    size_t size, capacity;
} ScoredRow;

typedef struct {
    size_t references; /* one for each registered function */
    Host host;
    const sqlite3_api_routines *api; /* NULL if the entry point was called directly */
    const Kernel *kernel;
    bool has_tokenizer;      /* FTS5 is known to have it */
    unsigned one_shot_turns; /* see search.c */
    Pattern *nothing;        /* stands in for a pattern that is not worth compiling */
    ScoredRow last_scored;
    Cache cache;
} Connection;

/* After api_attach, whose use the Connection ends when it goes. NULL if out of memory. */
INTERNAL Connection *connection_create(sqlite3 *db, const sqlite3_api_routines *api,
                                       const Kernel *kernel);
INTERNAL void connection_release(void *connection);

#endif
