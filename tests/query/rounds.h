/* What the seeded tests of the search box share: their command line, and a way to pick words. */
#ifndef TEST_ROUNDS_H
#define TEST_ROUNDS_H

#include "../oracle/query_checker.h"

#include <stdio.h>
#include <stdlib.h>

#define ANY_OF(choices) ((choices)[random_below(COUNT_OF(choices))])

/* Reads `SEED ROUNDS`, seeds the generator, and returns the rounds. */
static inline size_t start_rounds(int argc, char **argv) {
    size_t rounds = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    if (rounds == 0) {
        fail(NULL, "usage: %s SEED ROUNDS", argv[0]);
    }
    const char *kernel = getenv("SQLITE_KMP_KERNEL");
    snprintf(replay_hint, sizeof replay_hint, "Replay: SQLITE_KMP_KERNEL=%s %s %s %s",
             kernel ? kernel : "", argv[0], argv[1], argv[2]);
    seed_random(strtoull(argv[1], NULL, 10));
    return rounds;
}

#endif
