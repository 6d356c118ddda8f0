/*
 * Counters with which the tests prove bounds on work, and see each search path taken. An ordinary
 * build has none. docs/internals/architecture.md says when each path applies.
 */
#ifndef KMP_METER_H
#define KMP_METER_H

#ifdef SQLITE_KMP_METERED
#include <stdint.h>

enum sqlite_kmp_path {
    PATH_ONE_SHOT,
    PATH_ONE_SHOT_WALK,
    PATH_KEPT_PATTERN,
    PATH_EMPTY_ROW,
    PATH_PROBES,
    PATH_POPULATION_COUNT,
    PATH_FEW_POSITIONS,
    PATH_MORE_PROBES,
    PATH_LONE_CANDIDATE,
    PATH_KMP,
    PATH_LEARNT_PROBE,
    PATH_REPEATS,
    PATH_AHO_CORASICK,
    PATH_VERIFY,
    PATH_BYTE_COUNT,
    PATH_LANES,
    PATH_TEDDY,
    PATH_HASH,
    PATH_HASH_STRIDE,
    PATH_SKELETON,
    PATH_OUTLINE,
    PATH_TRACE,
    PATH_BACK_OFF,
    PATH_ALL_SINGLY,
    PATH_ALL_IN_ONE_PASS,
    PATH_COUNT,
};

extern struct sqlite_kmp_meters {
    uint64_t compiles;  /* patterns and sets compiled */
    uint64_t steps;     /* text positions, transitions and fallbacks worked on */
    uint64_t key_bytes; /* pattern bytes that the cache hashed or compared */
    uint64_t paths;     /* a bit for each path taken */
} sqlite_kmp_meters;

#define METER(counter, amount) ((void)(sqlite_kmp_meters.counter += (amount)))
#define METER_PATH(path) ((void)(sqlite_kmp_meters.paths |= UINT64_C(1) << (path)))
#else
#define METER(counter, amount) ((void)0)
#define METER_PATH(path) ((void)0)
#endif

#endif
