/*
 * The index lags if a row has been written and the index has not heard of it. A search would then
 * miss the row. That can come about in two ways.
 *
 * A trigger of the user's may fire before ours and end the statement, by RAISE(IGNORE), RAISE(FAIL)
 * or under OR FAIL, while the row stays written. So our BEFORE trigger stores the row's key as a
 * mark, and our AFTER trigger removes it. A mark that stays only makes its row suspect: an upsert
 * or OR IGNORE leaves one too.
 *
 * Or our triggers were dropped for a while, which makes every row suspect; see schema_check.c.
 *
 * A suspect row is compared with the digest in its entry. If they differ, a write catches up by
 * indexing the row. A search may not write, so it scans the table.
 */
#ifndef KMP_LAG_H
#define KMP_LAG_H

#include "index_table.h"

INTERNAL void mark_row(Call *call, sqlite3_value **key);
INTERNAL void mark_every_row(Call *call);

/* After a write. `has_mark` says that mark_row came before it, as for all but DELETE. */
INTERNAL void unmark_row(Call *call, sqlite3_value **key, bool has_mark);

/* For these, check_schema must just have found that the index follows its table. */
INTERNAL bool index_may_lag(Call *call);
INTERNAL void catch_up_with_triggers(Call *call);

/* Between writes: removes the marks if their rows are as indexed, or if it `mends` them. */
INTERNAL void settle_marks(Call *call, bool mends);

/* Whether every row is as indexed. If `mends`, it first indexes those that are not. */
INTERNAL bool compare_table(Call *call, bool mends);

#endif
