#include "faults.h"

static sqlite3_mem_methods system_memory;

struct fault fault;
long attempts;

static bool must_fail(void) {
    if (!fault.armed) {
        return false;
    }
    fault.seen++;
    return fault.persistent ? fault.seen >= fault.first : fault.seen == fault.first;
}

static void *failing_malloc(int size) {
    return must_fail() ? NULL : system_memory.xMalloc(size);
}

static void *failing_realloc(void *memory, int size) {
    return must_fail() ? NULL : system_memory.xRealloc(memory, size);
}

void install_allocator(void) {
    REQUIRE(sqlite3_config(SQLITE_CONFIG_GETMALLOC, &system_memory) == SQLITE_OK);
    sqlite3_mem_methods failing = system_memory;
    failing.xMalloc = failing_malloc;
    failing.xRealloc = failing_realloc;
    REQUIRE(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing) == SQLITE_OK);
    REQUIRE(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) == SQLITE_OK);
    REQUIRE(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1) == SQLITE_OK);
}

void sweep(void (*attempt)(const char *subject), const char *subject) {
    for (int variant = 0; variant < 4; variant++) {
        fault =
            (struct fault){.encoding = variant & 1 ? "UTF-16" : "UTF-8", .persistent = variant & 2};
        do {
            fault.first++;
            fault.seen = 0;
            attempt(subject);
            attempts++;
            CHECK_FAULT(sqlite3_memory_used() == 0, subject, "memory leaked");
        } while (fault.seen >= fault.first);
        CHECK_FAULT(fault.first > 1, subject, "nothing was allocated");
    }
}
