/* kmp_set. */
#include "functions.h"
#include "support/arguments.h"

/* The aggregate's set so far, or NULL if out of memory. */
static TermSet *gathered_set(sqlite3_context *context, bool is_map) {
    TermSet **slot = sqlite3_aggregate_context(context, sizeof(TermSet *));
    if (!slot || *slot) {
        return slot ? *slot : NULL;
    }
    TermSet *set = memory_allocate(1, sizeof *set);
    if (set) {
        *set = (TermSet){.terms = terms_create(), .replacements = is_map ? terms_create() : NULL};
        if (set->terms && (set->replacements || !is_map)) {
            return *slot = set;
        }
        set_free(set);
    }
    return NULL;
}

/* Adds a value that is not NULL to a list; an empty one only if `keeps_empty`. */
static Status gather_value(Terms *list, sqlite3_value *value, bool keeps_empty) {
    int type = sqlite3_value_type(value);
    Bytes bytes;
    /* A BLOB's size is known without reading it, which for a zeroblob means making it. */
    if (type == SQLITE_BLOB && sqlite3_value_bytes(value) > MAX_PATTERN_SIZE) {
        return STATUS_TOO_BIG;
    }
    if (!value_bytes(value, type, &bytes)) {
        return STATUS_OUT_OF_MEMORY;
    }
    return (keeps_empty ? terms_add_even_empty : terms_add_copy)(list, bytes.slice, bytes.is_blob);
}

void sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Call call = aggregate_call("kmp_set", context);
    bool is_map = argc == 2;
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL) {
        if (set_in_value(argv[0])) {
            call_refuse(&call, "a term is itself a kmp_set; join the terms with UNION ALL instead");
        }
        return;
    }
    if (is_map && sqlite3_value_type(argv[1]) == SQLITE_NULL) {
        Bytes term;
        if (read_pattern(&call, argv[0], &term)) {
            call_refuse(&call, "the replacement for '%.*s' is NULL; use '' to delete a term",
                        quoted_size(term.slice), term.slice.bytes);
        }
        return;
    }
    TermSet *set = gathered_set(context, is_map);
    Status status = set ? gather_value(set->terms, argv[0], false) : STATUS_OUT_OF_MEMORY;
    if (status == STATUS_OK && is_map && set->replacements->count < set->terms->count) {
        status = gather_value(set->replacements, argv[1], true);
    }
    set_survives(&call, status, is_map);
}

static void finish_set(sqlite3_context *context, bool is_map) {
    TermSet *set = gathered_set(context, is_map);
    if (set) {
        result_set(context, set);
    } else {
        sqlite3_result_error_nomem(context);
    }
}

void sql_set_final(sqlite3_context *context) {
    finish_set(context, false);
}

void sql_map_final(sqlite3_context *context) {
    finish_set(context, true);
}
