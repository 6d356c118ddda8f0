/*
 * Writes SQL about an index from a template, in which every name comes out quoted.
 *
 *   $schema, $table, $index   those names; $index_rows is the index's with `_rows` after it
 *   $rowid                    that of the table as `t`, or 0 if it has none
 *   $of_columns               what follows UPDATE in a trigger that must see each change to a field
 *   {LIST|BETWEEN|EACH}       EACH for each field of the list. In it, $name, $affinity, $collation
 *                             and $key_collation are the field's, and $n counts from 1.
 *
 * The lists are `keys` and `texts`; and with no column twice, `columns`, which are the
 * `key_columns` and then the `other_columns`.
 *
 * So `SELECT {texts|, |t.$name} FROM $table AS t` may give `SELECT t."a", t."b" FROM "notes" AS t`.
 */
#ifndef KMP_TEMPLATE_H
#define KMP_TEMPLATE_H

#include "index_table.h"
#include "sql_text.h"

/* The SQL, for memory_free. */
INTERNAL char *template_expand(Call *call, const char *source);

#endif
