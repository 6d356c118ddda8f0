/* The columns that an index covers: as the table has them now, and as they were stored. */
#ifndef KMP_SHAPE_H
#define KMP_SHAPE_H

#include "index_table.h"

/* Reads the shape that the index's arguments give the table, or refuses them. */
INTERNAL void shape_of_table(Call *call, Shape *shape);

/* These keep the index's own shape, so that it can be dropped when its table has gone. */
INTERNAL void shape_store(Call *call);
INTERNAL void shape_load(Call *call);

INTERNAL bool shapes_equal(const Shape *a, const Shape *b);
INTERNAL void shape_clear(Shape *shape);

INTERNAL const char *affinity_name(Affinity affinity);
INTERNAL bool has_generated_text(const Shape *shape);

static inline size_t field_count(const Shape *shape) {
    return shape->key_count + shape->text_count;
}

#endif
