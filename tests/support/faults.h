/* An allocator for SQLite that fails on request, and a sweep over each allocation in turn. */
#ifndef FAULTS_H
#define FAULTS_H

#include "harness.h"

extern struct fault {
    const char *encoding;
    bool persistent;
    long first; /* the number of the first allocation to fail, from 1 */
    bool armed;
    long seen;
} fault;

extern long attempts;

#define CHECK_FAULT(condition, subject, detail)                                                    \
    CHECK(condition, "%s\n  in %s, failing allocation %ld%s: %s", subject, fault.encoding,         \
          fault.first, fault.persistent ? " and on" : "", detail)

/* Before SQLite is first used. */
void install_allocator(void);

/* An attempt opens a new connection, so that the pattern cache is cold, and arms the fault. */
void sweep(void (*attempt)(const char *subject), const char *subject);

#endif
