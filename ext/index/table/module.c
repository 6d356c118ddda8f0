#include "../index.h"
#include "fields.h"
#include "format.h"
#include "methods.h"
#include "schema_check.h"
#include "second_connection.h"
#include "statements.h"
#include "template.h"

/* xCreate is given the names of the module, the schema and the index, and then the user's. */
enum { SCHEMA_ARGUMENT = 1, NAME_ARGUMENT, FIRST_USER_ARGUMENT };

static int index_disconnect(sqlite3_vtab *table) {
    IndexTable *index = (IndexTable *)table;
    statements_finalize(index);
    forget_replaced_texts(index);
    fields_clear(&index->fields);
    for (size_t i = 0; i < index->argument_count; i++) {
        memory_free(index->arguments[i]);
    }
    memory_free(index->arguments);
    memory_free(index->schema);
    memory_free(index->name);
    memory_free(table->zErrMsg);
    memory_free(index);
    return SQLITE_OK;
}

/* NULL if out of memory. */
static IndexTable *index_allocate(Connection *connection, int argc, const char *const *argv) {
    IndexTable *index = memory_allocate(1, sizeof *index);
    if (!index) {
        return NULL;
    }
    *index = (IndexTable){
        .connection = connection,
        .db = connection->host.db,
        .schema = sqlite3_mprintf("%s", argv[SCHEMA_ARGUMENT]),
        .name = sqlite3_mprintf("%s", argv[NAME_ARGUMENT]),
        .arguments = memory_allocate((size_t)argc, sizeof *index->arguments),
    };
    bool is_whole = index->schema && index->name && index->arguments;
    for (int i = FIRST_USER_ARGUMENT; is_whole && i < argc; i++) {
        char *name = index->arguments[index->argument_count++] = sqlite3_mprintf("%s", argv[i]);
        if ((is_whole = name != NULL)) {
            unquote(name);
            index->table = index->arguments[0];
        }
    }
    if (!is_whole) {
        index_disconnect(&index->base);
        return NULL;
    }
    return index;
}

/* The columns compare as the table's do. Of the arguments' types, only BLOB converts nothing. */
static void declare_columns(Call *call) {
    sqlite3 *db = called_index(call)->db;
    char *sql = template_expand(
        call, "CREATE TABLE x(kmp_pattern BLOB HIDDEN, kmp_options BLOB HIDDEN, kmp_event HIDDEN,"
              " score REAL HIDDEN{columns||, $name $affinity COLLATE $collation})");
    if (sql && sqlite_survives(call, sqlite3_declare_vtab(db, sql))) {
        sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
    }
    memory_free(sql);
}

RARELY_CALLED static void create_index(Call *call) {
    IndexTable *index = called_index(call);
    sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(index->db);
    fields_of_table(call, &index->fields);
    index->is_unbuilt = format_is_unbuilt(call);
    index->is_intact = !index->is_unbuilt;
    declare_columns(call);
    log_if_unbuilt(call);
    if (index->is_intact && call->code == SQLITE_OK) {
        format_create(call);
    }
    sqlite3_set_last_insert_rowid(index->db, last_rowid);
}

/* An index that has lost its private tables still connects, to give the repair and be dropped. */
static void load_index(Call *call) {
    static const char sql[] = "SELECT value FROM $schema.$index_config WHERE name = 'format'";
    IndexTable *index = called_index(call);
    int64_t format = run_statement(call, sql, 0);
    fields_clear(&index->fields);
    fields_load(call);
    index->is_intact = call->code == SQLITE_OK && format == INDEX_FORMAT && index->fields.items;
    forget_refusal(call);
    if (format > INDEX_FORMAT) {
        call_refuse(call, "the index has format %lld, from a later kmp; upgrade kmp",
                    (long long)format);
    } else if (!index->is_intact && call->code == SQLITE_OK) {
        index->is_unbuilt = format_is_unbuilt(call);
        fields_clear(&index->fields);
        fields_of_table(call, &index->fields);
        forget_refusal(call);
        log_if_unbuilt(call);
    }
}

/* So that a writer can wait its turn; see second_connection.h. Returns whether that is all. */
static bool load_on_second_connection(Call *call) {
    IndexTable *index = called_index(call), copy = *index;
    copy.schema = (char[]){"main"};
    copy.statements = NULL;
    if (!(copy.db = open_second_connection(call))) {
        return false;
    }
    Call second = index_call(&copy.base);
    if (stored_fields_run_nothing(&second)) {
        load_index(&second);
    }
    index->fields = copy.fields;
    index->is_intact = copy.is_intact;
    index->is_unbuilt = copy.is_unbuilt;
    statements_finalize(&copy);
    memory_free(copy.base.zErrMsg);
    sqlite3_close_v2(copy.db);
    /* The app's connection would only wait as long again. */
    if (second.code == SQLITE_BUSY && run_statement(call, "PRAGMA busy_timeout", 0) > 0) {
        call_refuse(call, "database is locked");
        call->code = SQLITE_BUSY;
    }
    return call->code != SQLITE_OK || !sqlite_survives(call, confirm_schema(index->db)) ||
           (second.code == SQLITE_OK && (index->is_intact || index->is_unbuilt));
}

RARELY_CALLED static void connect_index(Call *call) {
    if (!load_on_second_connection(call)) {
        load_index(call);
    }
    declare_columns(call);
}

static int open_index(void (*open)(Call *), void *connection, int argc, const char *const *argv,
                      sqlite3_vtab **opened, char **error) {
    IndexTable *index = index_allocate(connection, argc, argv);
    if (!index) {
        return SQLITE_NOMEM;
    }
    Call call = index_call(&index->base);
    if (index->argument_count < 2) {
        call_refuse(&call, "name a table and the columns to index, as in kmp(notes, title, body)");
    } else if ((call.code = ensure_tokenizer(connection)) == SQLITE_OK) {
        index->is_utf8 = run_statement(&call, "SELECT length(CAST('a' AS BLOB)) = 1", 0);
        open(&call);
    }
    if (call.code == SQLITE_OK) {
        *opened = &index->base;
    } else {
        *error = index->base.zErrMsg;
        index->base.zErrMsg = NULL;
        index_disconnect(&index->base);
    }
    return call.code;
}

static int index_create(sqlite3 *db, void *connection, int argc, const char *const *argv,
                        sqlite3_vtab **created, char **error) {
    (void)db;
    return open_index(create_index, connection, argc, argv, created, error);
}

static int index_connect(sqlite3 *db, void *connection, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **error) {
    (void)db;
    return open_index(connect_index, connection, argc, argv, connected, error);
}

static int index_destroy(sqlite3_vtab *table) {
    Call call = index_call(table);
    statements_finalize(called_index(&call));
    format_drop(&call);
    return call.code == SQLITE_OK ? index_disconnect(table) : call.code;
}

/* Triggers cannot be renamed, and new ones would cast doubt on the index; see schema_check.c. */
static int index_rename(sqlite3_vtab *table, const char *name) {
    Call call = index_call(table);
    call_refuse(&call, "an index cannot be renamed; drop it, and create it as %s", name);
    return call.code;
}

const sqlite3_module *index_module(void) {
    static const sqlite3_module module = {
        .iVersion = 3,
        .xCreate = index_create,
        .xConnect = index_connect,
        .xBestIndex = index_best_index,
        .xDisconnect = index_disconnect,
        .xDestroy = index_destroy,
        .xOpen = index_open,
        .xClose = index_close,
        .xFilter = index_filter,
        .xNext = index_next,
        .xEof = index_eof,
        .xColumn = index_column,
        .xRowid = index_rowid,
        .xUpdate = index_update,
        .xBegin = index_reset_transaction,
        .xSync = index_sync,
        .xCommit = index_reset_transaction,
        .xRollback = index_rollback,
        .xSavepoint = index_savepoint,
        .xRelease = index_release,
        .xRollbackTo = index_rollback_to,
        .xRename = index_rename,
        .xShadowName = is_private_suffix,
    };
    return &module;
}
