/* All of kmp's memory comes from SQLite, so that its limits and counters cover it. */
#include "api.h"

void *memory_resize(void *memory, uint64_t size) {
    return sqlite3_realloc64(memory, size);
}

void memory_free(void *memory) {
    sqlite3_free(memory);
}
