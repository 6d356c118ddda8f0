#include "connection.h"

Connection *connection_create(sqlite3 *db, const sqlite3_api_routines *api, const Kernel *kernel) {
    Connection *connection = memory_allocate(1, sizeof *connection);
    Terms *no_terms = terms_create();
    Pattern *nothing = NULL;
    if (connection && no_terms) {
        *connection = (Connection){
            .references = 1,
            .host = {db, api_is_interrupted(api)},
            .api = api,
            .kernel = kernel,
        };
        pattern_compile(&connection->host, kernel, no_terms, 0, &nothing);
        connection->nothing = nothing;
    }
    terms_release(no_terms);
    if (!nothing) {
        memory_free(connection);
        return NULL;
    }
    return connection;
}

void connection_release(void *connection) {
    Connection *self = connection;
    if (--self->references == 0) {
        query_release(self->last_scored.query);
        memory_free(self->last_scored.bytes);
        cache_clear(&self->cache);
        pattern_release(self->nothing);
        memory_free(self);
        api_detach();
    }
}
