/* Puts a file to kmp_lines, and fails unless the rows or the error are those of a plain reading. */
#ifndef TEST_LINES_CHECKER_H
#define TEST_LINES_CHECKER_H

#include "database.h"

enum encoding { UNNAMED, UTF_8, UTF_16LE, UTF_16BE, WINDOWS_1252, RAW, ENCODING_COUNT };

void check_lines(sqlite3 *db, struct value file, enum encoding named);

#endif
