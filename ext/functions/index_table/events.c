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
#include "events.h"

#include "entries.h"
#include "lag.h"
#include "schema_check.h"

typedef enum {
    EVENT_INSERTING,
    EVENT_UPDATING,
    EVENT_INSERTED,
    EVENT_UPDATED,
    EVENT_DELETED,
    NO_EVENT
} Event;

/* xUpdate has two rowids, and then for an INSERT the columns. */
enum { FIRST_UPDATE_COLUMN = 2 };

static Event read_event(Call *call, int argc, sqlite3_value **argv) {
    static const char *const names[] = {"inserting", "updating", "inserted", "updated", "deleted"};
    Bytes name = {slice_of_string(""), false};
    if (argc > 1 && sqlite3_value_type(argv[0]) == SQLITE_NULL &&
        sqlite3_value_type(argv[FIRST_UPDATE_COLUMN + INDEX_EVENT]) == SQLITE_TEXT &&
        !read_bytes(call, argv[FIRST_UPDATE_COLUMN + INDEX_EVENT], &name)) {
        return NO_EVENT;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (slices_equal(name.slice, slice_of_string(names[i]))) {
            return (Event)i;
        }
    }
    call_refuse(call, "an index cannot be written to; write to %s, and it will follow",
                called_index(call)->table);
    return NO_EVENT;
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

/* Only a trigger of the user's can come between a write and our hearing of it. */
static bool has_other_triggers(Call *call) {
    static const char temporary[] = "SELECT 1 FROM temp.sqlite_master WHERE type = 'trigger'";
    return called_index(call)->check.has_other_triggers ||
           statement_finish(call, statement_take(call, temporary), 0);
}

static void follow_event(Call *call, Event event, sqlite3_value **key, sqlite3_value **former) {
    IndexTable *index = called_index(call);
    if (event == EVENT_INSERTING || event == EVENT_UPDATING) {
        if (index->needs_marks) {
            mark_row(call, key);
        }
        if (event == EVENT_INSERTING) {
            keep_replaced_texts(call, key);
        }
        return;
    }
    if (event == EVENT_INSERTED) {
        former = index->replaced_texts[0] ? index->replaced_texts : NULL;
    }
    sqlite3_value *texts[MAX_TEXTS];
    Entry entry = find_entry(call, key);
    TableRow row = {0, key, texts};
    Statement *found = find_row(call, &row);
    if (index->needs_marks) {
        unmark_row(call, key, event != EVENT_DELETED);
    }
    index_row(call, entry, row, former);
    statement_release(found);
    forget_replaced_texts(index);
}

int index_update(sqlite3_vtab *table, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
    Call call = index_call(table);
    IndexTable *index = called_index(&call);
    const Fields *fields = &index->fields;
    *rowid = sqlite3_last_insert_rowid(call.connection->host.db);
    Event event = read_event(&call, argc, argv);
    if (event != EVENT_INSERTED && event != EVENT_UPDATED) {
        check_schema(&call);
        index->needs_marks = has_other_triggers(&call);
    }
    if (!index->check.follows) {
        /* A migration may go on. But if it undoes a rename, the index must know that it lags. */
        mark_every_row(&call);
        return call.code;
    }
    catch_up_with_triggers(&call);
    /* The first event of a transaction has no write under way but its own. */
    if (!index->has_caught_up) {
        catch_up_with_marks(&call);
        index->has_caught_up = call.code == SQLITE_OK;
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

int index_begin(sqlite3_vtab *table) {
    IndexTable *index = (IndexTable *)table;
    index->has_caught_up = index->has_marked = false;
    return SQLITE_OK;
}

/* Most marks that are left are from upserts, and would cost every later search a comparison. */
int index_sync(sqlite3_vtab *table) {
    Call call = index_call(table);
    IndexTable *index = called_index(&call);
    forget_replaced_texts(index);
    if (index->has_marked) {
        check_schema(&call);
        if (index->check.follows) {
            drop_idle_marks(&call);
        }
    }
    return call.code;
}
