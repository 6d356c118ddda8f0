/*
 * A trigger reports an event and a key. The index then reads the row as it now is, since other
 * triggers may have changed it again. So a report that comes late, twice or in vain does no harm.
 *
 *   inserting  before INSERT, with the new key
 *   updating   before UPDATE, likewise
 *   inserted   after INSERT
 *   updated    after UPDATE, with the new key and the old texts
 *   deleted    after DELETE, or an UPDATE of the key, with the old key and texts
 */
#include "entries.h"
#include "fields.h"
#include "lag.h"
#include "methods.h"
#include "schema_check.h"

typedef enum { NO_EVENT, INSERTING, UPDATING, INSERTED, UPDATED, DELETED } Event;

/* xUpdate has two rowids, and then for an INSERT the columns. */
enum { FIRST_UPDATE_COLUMN = 2 };

static Event read_event(Call *call, int argc, sqlite3_value **argv) {
    static const char *const names[] = {"",         "inserting", "updating",
                                        "inserted", "updated",   "deleted"};
    sqlite3_value *name = argc > 1 ? argv[FIRST_UPDATE_COLUMN + INDEX_EVENT] : NULL;
    Event event = NO_EVENT;
    if (name && sqlite3_value_type(argv[0]) == SQLITE_NULL &&
        sqlite3_value_type(name) == SQLITE_TEXT) {
        const char *word = (const char *)sqlite3_value_text(name);
        call_survives(call, word ? STATUS_OK : STATUS_OUT_OF_MEMORY);
        event = (Event)place_of_word(word, names, COUNT_OF(names));
    }
    if (event == NO_EVENT && call->code == SQLITE_OK) {
        call_refuse(call, "an index cannot be written to; write to %s, and it will follow",
                    called_index(call)->table);
    }
    return event;
}

void forget_replaced_texts(IndexTable *index) {
    for (size_t i = 0; i < MAX_TEXTS && index->replaced_texts[i]; i++) {
        sqlite3_value_free(index->replaced_texts[i]);
        index->replaced_texts[i] = NULL;
    }
}

/*
 * REPLACE fires no trigger for the row that it deletes, unless recursive_triggers is on. So before
 * an INSERT, we copy any row that has its key, to be able to take that row's tokens out afterwards.
 */
static void keep_replaced_texts(Call *call, sqlite3_value **key) {
    IndexTable *index = called_index(call);
    sqlite3_value *texts[MAX_TEXTS];
    forget_replaced_texts(index);
    TableRow row = {0, key, texts};
    Statement *found = find_row(call, &row);
    for (size_t i = 0; row.texts && i < index->fields.text_count; i++) {
        if (!(index->replaced_texts[i] = sqlite3_value_dup(texts[i]))) {
            forget_replaced_texts(index);
            call_survives(call, STATUS_OUT_OF_MEMORY);
            break;
        }
    }
    statement_release(found);
}

static void follow_event(Call *call, Event event, sqlite3_value **key, sqlite3_value **former) {
    IndexTable *index = called_index(call);
    if (event == INSERTING || event == UPDATING) {
        if (index->needs_marks) {
            mark_row(call, key);
        }
        if (event == INSERTING) {
            keep_replaced_texts(call, key);
        }
        return;
    }
    if (event == INSERTED) {
        former = index->replaced_texts[0] ? index->replaced_texts : NULL;
    }
    sqlite3_value *texts[MAX_TEXTS];
    Entry entry = find_entry(call, key);
    TableRow row = {0, key, texts};
    Statement *found = find_row(call, &row);
    if (index->needs_marks) {
        unmark_row(call, key, event != DELETED);
    }
    index_row(call, entry, row, former);
    statement_release(found);
    forget_replaced_texts(index);
}

int index_update(sqlite3_vtab *table, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
    Call call = index_call(table);
    IndexTable *index = called_index(&call);
    const Fields *fields = &index->fields;
    *rowid = sqlite3_last_insert_rowid(index->db);
    index->changes++;
    Event event = read_event(&call, argc, argv);
    if (index->is_unbuilt) {
        return call.code;
    }
    if (event != INSERTED && event != UPDATED) {
        check_schema(&call);
        /* Only a trigger of the user's can come between a write and our hearing of it. */
        static const char temporary[] = "SELECT 1 FROM temp.sqlite_master WHERE type = 'trigger'";
        index->needs_marks = index->check.has_other_triggers || run_statement(&call, temporary, 0);
    }
    if (!index->check.follows) {
        /* A migration may go on. But if it undoes a rename, the index must know that it lags. */
        mark_every_row(&call);
        return call.code;
    }
    catch_up_with_triggers(&call);
    /* At a statement's first event, every mark is from a write that is over. */
    if (!index->is_writing) {
        settle_marks(&call, true);
        index->is_writing = true;
        index->writer_savepoints = index->savepoints;
    }
    if (call.code == SQLITE_OK) {
        sqlite3_value *values[MAX_KEY_PARTS + MAX_TEXTS];
        for (size_t i = 0; i < fields->key_count + fields->text_count; i++) {
            values[i] = argv[FIRST_UPDATE_COLUMN + fields->items[i].column];
        }
        follow_event(&call, event, values, values + fields->key_count);
    }
    return call.code;
}

int index_savepoint(sqlite3_vtab *table, int savepoint) {
    ((IndexTable *)table)->savepoints = savepoint + 1;
    return SQLITE_OK;
}

/*
 * In a transaction, a statement that may have to be undone runs in a savepoint of its own. So when
 * a savepoint ends that was open at a statement's first event, that statement is over.
 */
int index_release(sqlite3_vtab *table, int savepoint) {
    Call call = index_call(table);
    IndexTable *index = called_index(&call);
    index->savepoints = savepoint;
    if (index->is_writing && savepoint < index->writer_savepoints) {
        index->is_writing = false;
        flush_tokens(&call);
    }
    return call.code;
}

int index_rollback_to(sqlite3_vtab *table, int savepoint) {
    IndexTable *index = (IndexTable *)table;
    index->rollbacks++, index->changes++;
    index->savepoints = savepoint + 1;
    index->is_writing &= savepoint >= index->writer_savepoints;
    return SQLITE_OK;
}

int index_reset_transaction(sqlite3_vtab *table) {
    IndexTable *index = (IndexTable *)table;
    index->savepoints = 0;
    index->is_writing = index->has_new_tokens = false;
    return SQLITE_OK;
}

int index_rollback(sqlite3_vtab *table) {
    index_rollback_to(table, 0);
    return index_reset_transaction(table);
}

/* Upserts leave marks, which would cost each search a comparison. FTS5 cannot be written to now. */
int index_sync(sqlite3_vtab *table) {
    Call call = index_call(table);
    IndexTable *index = called_index(&call);
    forget_replaced_texts(index);
    if (index->needs_marks) {
        check_schema(&call);
        if (index->check.follows) {
            settle_marks(&call, false);
        }
    }
    /* SQLite 3.55 will not read a stale schema again during a commit. The marks can safely stay. */
    return call.code == SQLITE_SCHEMA ? SQLITE_OK : call.code;
}
