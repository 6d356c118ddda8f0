/* Runs the SQL of a template. An index keeps each statement that it has prepared. */
#ifndef KMP_STATEMENTS_H
#define KMP_STATEMENTS_H

#include "index_table.h"

struct Statement {
    sqlite3_stmt *prepared;
    const char *sql_template; /* NULL if the statement is not kept */
    bool is_taken;
    int bound; /* how many parameters have their values */
    Statement *next;
};

/* Fails the call if `code`, from SQLite, is an error. Returns whether the call may go on. */
INTERNAL bool sqlite_survives(Call *call, int code);

/* Lets a call go on if it failed with a plain error, and not for want of memory, a lock or such. */
INTERNAL void forget_refusal(Call *call);

/* Runs statements that are needed only once. */
INTERNAL void run_script(Call *call, const char *sql_template);

/* A statement for the caller alone, until it is released. The template is known by its address. */
INTERNAL Statement *statement_take(Call *call, const char *sql_template);
/* The same for `PRAGMA $schema.pragma = name`, which is not kept. */
INTERNAL Statement *take_pragma(Call *call, const char *pragma, const char *name);
/* Does nothing with NULL. */
INTERNAL void statement_release(Statement *statement);
/* None may be taken. */
INTERNAL void statements_finalize(IndexTable *index);

/* Each gives the next parameters their values. A text must last until the release. */
INTERNAL void bind_integer(Call *call, Statement *statement, int64_t integer);
INTERNAL void bind_text(Call *call, Statement *statement, Slice text);
INTERNAL void bind_values(Call *call, Statement *statement, sqlite3_value **values, size_t count);

/* Returns whether there is a row. */
INTERNAL bool statement_step(Call *call, Statement *statement);
/* Steps it once and releases it. Returns the integer in its first column, or else `otherwise`. */
INTERNAL int64_t statement_finish(Call *call, Statement *statement, int64_t otherwise);
/* The same for one without parameters, which it takes first. */
INTERNAL int64_t run_statement(Call *call, const char *sql_template, int64_t otherwise);

/* These read the present row. A NULL reads as an empty string. */
INTERNAL const char *column_string(Call *call, Statement *statement, int column);
INTERNAL void column_values(Statement *statement, size_t first, size_t count,
                            sqlite3_value **values);

#endif
