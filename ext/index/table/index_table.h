/*
 * The virtual table `kmp`: an index that follows a table by triggers. docs/internals/index.md
 * describes what it stores, as format 2. FTS5 proposes rows, and each is then read from the table
 * and tested. So a token too many costs only time, and all that must hold is this: every row has
 * the tokens of its present text, or else the index knows that it lags, and a search scans.
 *
 *   module.c          creates, connects and drops it
 *   fields.c          which columns it covers
 *   format.c          its private tables and triggers
 *   schema_check.c    whether the schema is still one that it can follow
 *   events.c          what it does when a trigger reports a write, and when a statement ends
 *   entries.c         what it stores for one row
 *   lag.c             finds the rows that it has missed, and catches up
 *   planner.c         tells SQLite how it can search
 *   lookups.c         what to ask of FTS5
 *   candidate_rows.c  the rows that FTS5 proposes, unless a scan would be faster
 *   search.c          the cursor
 *   statements.c      runs SQL, which template.c writes
 *   second_connection.c  reads the index without the app's connection
 *
 * Their functions take the Call that is under way. Once it has failed they do nothing, and return
 * false, 0 or NULL, so a run of them needs no checks between.
 */
#ifndef KMP_INDEX_TABLE_H
#define KMP_INDEX_TABLE_H

#include "../../functions/support/call.h"

/* The most columns in a key, and the most to index. kmp_score takes as many on every host. */
enum { MAX_KEY_PARTS = 32, MAX_TEXTS = 99 };

/* The hidden columns come first, where SQLite tells exactly which of them a query uses. */
enum { INDEX_PATTERN, INDEX_OPTIONS, INDEX_EVENT, INDEX_SCORE, FIRST_VISIBLE_COLUMN };

typedef enum {
    FIELD_ROWID,             /* an INTEGER PRIMARY KEY */
    FIELD_KEY,               /* part of another key, in a table that has a rowid too */
    FIELD_KEY_WITHOUT_ROWID, /* or that has none */
    FIELD_TEXT,
    FIELD_GENERATED_TEXT,
} FieldRole;

/* A column of the table, in one role. One that is in the key and indexed too is two fields. */
typedef struct {
    FieldRole role;
    const char *affinity; /* one of the constants in fields.c */
    bool is_numeric;      /* that is neither BLOB nor TEXT */
    char *name, *collation;
    char *key_collation; /* PRIMARY KEY(a COLLATE NOCASE) may differ from the column's own */
    int column;          /* of the virtual table */
    bool is_repeat;      /* an earlier field has that column */
} Field;

/* The parts of the key, and then the texts. Starts zeroed. */
typedef struct {
    Field *items;
    size_t key_count, text_count;
    bool has_generated_text;
} Fields;

/* What check_schema found, and what searches have learnt since. A change of schema resets it. */
typedef struct {
    bool is_known;
    int64_t schema_version, schema_checksum;
    bool follows;            /* the table has the index's fields, and any triggers it needs */
    bool has_first_triggers; /* and these have provably never been dropped */
    bool has_other_triggers; /* the database has some that are not ours */
    bool has_statistics;     /* ANALYZE has run on it */
    /* If the triggers may have been dropped: how far searches have compared the table. */
    enum { STILL_COMPARING, FOUND_CURRENT, FOUND_LAGGING } comparison;
    int64_t rows_compared, row_count;
    uint64_t trusted_at; /* see can_use_tokens */
} SchemaCheck;

typedef struct Statement Statement;

typedef struct {
    sqlite3_vtab base;
    Connection *connection;
    sqlite3 *db; /* runs the statements: the connection's, but see load_on_second_connection */
    char *schema, *name, *table;
    char **arguments; /* the names of the table and then of the texts */
    size_t argument_count;
    Fields fields;
    bool is_intact;  /* those are the stored fields, and no guess for an index that has lost them */
    bool is_unbuilt; /* it stores nothing, and every search scans; see format_is_unbuilt */
    bool is_utf8;    /* the database is */
    SchemaCheck check;
    Statement *statements;
    bool is_stepping; /* one of those */
    /* Kept by events.c. */
    int savepoints;        /* how many are open, a statement's own included */
    bool is_writing;       /* a statement has reported a write, and has not been seen to end */
    int writer_savepoints; /* how many were open when it did */
    bool needs_marks, has_new_tokens;
    unsigned rollbacks, changes; /* counts; a change is an event or a rollback */
    sqlite3_value *replaced_texts[MAX_TEXTS];
} IndexTable;

static inline Call index_call(sqlite3_vtab *table) {
    IndexTable *index = (IndexTable *)table;
    return (Call){index->name, index->connection, .table = table};
}

static inline IndexTable *called_index(const Call *call) {
    return (IndexTable *)call->table;
}

static inline bool has_rowid_key(const Fields *fields) {
    return fields->items[0].role == FIELD_ROWID;
}

#endif
