/* The SQL functions, for kmp.c to register. Each has the Connection as its user data. */
#ifndef KMP_FUNCTIONS_H
#define KMP_FUNCTIONS_H

#include "../host/api.h"

typedef void SqlFunction(sqlite3_context *context, int argc, sqlite3_value **argv);
typedef void SqlFinal(sqlite3_context *context);

INTERNAL SqlFunction sql_find, sql_count, sql_part;
INTERNAL SqlFunction sql_highlight, sql_snippet;
INTERNAL SqlFunction sql_replace, sql_replace_each, sql_redact;
INTERNAL SqlFunction sql_score, sql_excerpt;
INTERNAL SqlFunction sql_terms, sql_pi, sql_version, sql_kernel;
INTERNAL SqlFunction sql_set_step, sql_group_find_step, sql_group_count_step,
    sql_group_positions_step, sql_suggest_step;
INTERNAL SqlFinal sql_set_final, sql_map_final, sql_group_final, sql_suggest_final;
INTERNAL const sqlite3_module *matches_module(void);
INTERNAL const sqlite3_module *split_module(void);
INTERNAL const sqlite3_module *lines_module(void);

#endif
