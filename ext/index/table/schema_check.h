/* Whether the schema is still one in which the index follows its table. */
#ifndef KMP_SCHEMA_CHECK_H
#define KMP_SCHEMA_CHECK_H

#include "index_table.h"

/* Brings the index's `check` up to date, which is quick unless the schema has changed. */
INTERNAL void check_schema(Call *call);

/* Fails the call with the statements that repair an index that no longer follows its table. */
INTERNAL void refuse_with_repair(Call *call);

/* Gives the same statements in SQLite's log, for an index that is unbuilt. */
INTERNAL void log_if_unbuilt(Call *call);

#endif
