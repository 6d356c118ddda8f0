/* Whether the schema is still one in which the index follows its table. */
#ifndef KMP_STANDING_H
#define KMP_STANDING_H

#include "index_table.h"

/* Brings the index's `standing` up to date, which is quick unless the schema has changed. */
INTERNAL void standing_refresh(Call *call);

/* Fails the call with the statements that repair an index that no longer follows its table. */
INTERNAL void refuse_with_repair(Call *call);

#endif
