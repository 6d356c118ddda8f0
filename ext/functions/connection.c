#include "connection.h"

void *host_resize(void *memory, uint64_t size) {
    return sqlite3_realloc64(memory, size);
}

void host_free(void *memory) {
    sqlite3_free(memory);
}

bool host_is_interrupted(const Host *host) {
    return host->is_interrupted && host->is_interrupted(host->db);
}

Host *host_create(sqlite3 *db, const sqlite3_api_routines *api, const Kernel *kernel) {
    Host *host = host_allocate(1, sizeof *host);
    if (host) {
        *host = (Host){
            .references = 1,
            .db = db,
            .is_interrupted = api_is_interrupted(api),
            .kernel = kernel,
            .nothing = {.references = 1, .host = host, .kernel = kernel},
        };
    }
    return host;
}

void host_release(void *host) {
    Host *self = host;
    if (--self->references == 0) {
        cache_clear(&self->cache);
        host_free(self);
        api_detach();
    }
}
