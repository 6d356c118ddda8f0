/* Counters with which the tests prove bounds on work. An ordinary build has none. */
#ifndef KMP_METER_H
#define KMP_METER_H

#ifdef SQLITE_KMP_METERED
#include <stdint.h>

extern struct sqlite_kmp_meters {
    uint64_t compiles;  /* patterns and sets compiled */
    uint64_t steps;     /* text positions, transitions and fallbacks worked on */
    uint64_t key_bytes; /* pattern bytes that the cache hashed or compared */
} sqlite_kmp_meters;

#define METER(counter, amount) ((void)(sqlite_kmp_meters.counter += (amount)))
#else
#define METER(counter, amount) ((void)0)
#endif

#endif
