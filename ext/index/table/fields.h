/* The columns that an index covers: as the table has them now, and as they were stored. */
#ifndef KMP_FIELDS_H
#define KMP_FIELDS_H

#include "index_table.h"

/* Reads the fields that the index's arguments give the table, or refuses them. */
INTERNAL void fields_of_table(Call *call, Fields *fields);

/* These keep the index's own fields, so that it can be dropped when its table has gone. */
INTERNAL void fields_store(Call *call);
INTERNAL void fields_load(Call *call);

/* Whether the tables that hold those have no column that is computed as it is read. */
INTERNAL bool stored_fields_run_nothing(Call *call);

INTERNAL bool fields_equal(const Fields *a, const Fields *b);
INTERNAL void fields_clear(Fields *fields);

/* The place of a word in a list, of which the first stands for any other. */
INTERNAL unsigned place_of_word(const char *word, const char *const *list, unsigned count);

static inline size_t field_count(const Fields *fields) {
    return fields->key_count + fields->text_count;
}

#endif
