/*
 * Puts a search to the matcher itself, without SQLite, and fails unless it answers as the oracle
 * does. Texts lie against unreadable pages, so that a read past either end is a crash.
 */
#ifndef TEST_CURSOR_CHECKER_H
#define TEST_CURSOR_CHECKER_H

#include "suites.h"

#include "../../ext/match/cursor.h"

void check_through_cursor(const Kernel *kernel, const struct search *search, enum depth depth);
/* Only a window that slides after each of these chunks of the search's text. */
void check_chunks_through_cursor(const Kernel *kernel, const struct search *search,
                                 struct values chunks);

#endif
