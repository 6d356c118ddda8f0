/* The searches that get compared with the oracle, whichever way they reach the matcher. */
#ifndef TEST_SUITES_H
#define TEST_SUITES_H

#include "support.h"

enum depth {
    MATCHES_ONLY,    /* the matches and their count */
    EVERYTHING,      /* every function, and one seeded split into chunks */
    EVERY_SPLIT,     /* each way to split a short text into chunks */
    EVERY_ALIGNMENT, /* the matches, with the text at each offset in a block of memory */
};

typedef void checker(const struct search *search, enum depth depth);

/* Runs the suites that the command line names, or all. Returns the program's exit status. */
int run_suites(int argc, char **argv, checker *with);

#endif
