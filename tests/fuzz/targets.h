/*
 * The fuzz targets. Each takes a fresh database, some bits of settings, and the rest of the input.
 */
#ifndef FUZZ_TARGETS_H
#define FUZZ_TARGETS_H

#include "../oracle/cursor_checker.h"
#include "../oracle/sql_checker.h"

struct subject {
    sqlite3 *db;
    const Kernel *kernel; /* the one that the database uses */
};

typedef void fuzz_target(struct subject subject, unsigned settings, struct value input);

fuzz_target fuzz_exact, fuzz_folded, fuzz_sets, fuzz_chunks, fuzz_options, fuzz_json, fuzz_lines,
    fuzz_index, fuzz_query, fuzz_table;

/* Zeros follow the end of the input. */
static inline unsigned take_byte(struct value *input) {
    if (input->size == 0) {
        return 0;
    }
    input->size--;
    return *input->bytes++;
}

#endif
