/* The pointer value that kmp_set returns. */
#ifndef KMP_TERM_SET_H
#define KMP_TERM_SET_H

#include "call.h"

/* kmp_set cannot know the options of the search, so each search compiles what it lacks. */
typedef struct {
    Terms *terms;
    Terms *replacements; /* one for each term, if it is a map; or NULL */
    Pattern *compiled[SET_FORM_OPTIONS + 1];
} TermSet;

INTERNAL void set_free(void *set);

/* Makes the set the result of a call, which takes it over. */
INTERNAL void result_set(sqlite3_context *context, TermSet *set);

/* The set that a value of type SQLITE_NULL carries, or NULL. */
INTERNAL TermSet *set_in_value(sqlite3_value *value);

/* A reference to the set compiled with these COMPILED_OPTIONS; NULL if the call fails. */
INTERNAL Pattern *set_pattern(Call *call, TermSet *set, unsigned options);

/* Like call_survives, for a status from adding terms to a set or a map. */
INTERNAL bool set_survives(Call *call, Status status, bool is_map);

#endif
