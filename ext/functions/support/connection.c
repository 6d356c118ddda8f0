#include "connection.h"

void *memory_resize(void *memory, uint64_t size) {
    return sqlite3_realloc64(memory, size);
}

void memory_free(void *memory) {
    sqlite3_free(memory);
}

bool connection_is_interrupted(const Connection *connection) {
    return connection->is_interrupted && connection->is_interrupted(connection->db);
}

Connection *connection_create(sqlite3 *db, const sqlite3_api_routines *api, const Kernel *kernel) {
    Connection *connection = memory_allocate(1, sizeof *connection);
    Terms *no_terms = terms_create();
    Pattern *nothing = NULL;
    if (connection && no_terms) {
        *connection = (Connection){
            .references = 1,
            .db = db,
            .is_interrupted = api_is_interrupted(api),
            .kernel = kernel,
        };
        pattern_compile(connection, kernel, no_terms, 0, &nothing);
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
        cache_clear(&self->cache);
        pattern_release(self->nothing);
        memory_free(self);
        api_detach();
    }
}
