/*
 * Format 2: the private tables and the triggers. Databases hold this SQL, and a search compares the
 * triggers' with ours, so not one character of it may change.
 */
#ifndef KMP_FORMAT_H
#define KMP_FORMAT_H

#include "index_table.h"

enum { INDEX_FORMAT = 2, TRIGGER_COUNT = 5 };

/* The template of a trigger's text, as sqlite_master has it. */
INTERNAL const char *stored_trigger(size_t trigger);

/*
 * Whether the private tables are there, and empty, while the table of tokens is not.
 *
 * VACUUM moves virtual tables behind ordinary ones, so a script of the schema creates our four and
 * FTS5's three before it comes to the index. FTS5 will not create a table over those, and SQLite
 * drops none during a CREATE. Such an index is left unbuilt.
 */
INTERNAL bool format_is_unbuilt(Call *call);

/* Creates all that the index needs, and takes in the table's rows. */
INTERNAL void format_create(Call *call);
/* Drops whatever is left of that. */
INTERNAL void format_drop(Call *call);

/* The xShadowName method: under DEFENSIVE, only we may write to these tables. */
INTERNAL int is_private_suffix(const char *suffix);

#endif
