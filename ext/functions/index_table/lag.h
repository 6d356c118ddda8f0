/*
 * The index lags if a row has been written and it has not heard. There are two ways to that.
 *
 * The user's own trigger may fire before ours and end the statement, by RAISE(IGNORE), RAISE(FAIL)
 * or under OR FAIL, and the row stays written. So we leave a mark before each write, and remove it
 * after. A mark that stays is only a suspicion: an upsert or OR IGNORE leaves one too.
 *
 * Or our triggers were dropped for a while, which makes every row suspect; see schema_check.c.
 *
 * The digests settle each suspicion. A search may not write, so it scans the table if the index
 * lags, and the next write catches up.
 */
#ifndef KMP_LAG_H
#define KMP_LAG_H

#include "index_table.h"

INTERNAL void mark_row(Call *call, sqlite3_value **key);
INTERNAL void mark_every_row(Call *call);

/* After a write. `has_mark` says that mark_row came before it, as for all but DELETE. */
INTERNAL void unmark_row(Call *call, sqlite3_value **key, bool has_mark);

/* These need a fresh `check`, which `follows`. */
INTERNAL bool index_lags(Call *call);
INTERNAL void catch_up_with_triggers(Call *call);

/* Nor may a write be under way for these, as they remove marks. The second cannot write to FTS5. */
INTERNAL void catch_up_with_marks(Call *call);
INTERNAL void drop_idle_marks(Call *call);

/* Indexes each row that its entry does not fit. */
INTERNAL void index_whole_table(Call *call);

#endif
