#include "statements.h"

#include "template.h"

/* What to add to a message of SQLite's that comes of a limit which the app has lowered. */
static const char *advice_on_limit(const char *message) {
    return sqlite3_strglob("too many SQL variables*", message) == 0
               ? "; raise SQLITE_LIMIT_VARIABLE_NUMBER"
           : sqlite3_strglob("Expression tree is too large*", message) == 0
               ? "; raise SQLITE_LIMIT_EXPR_DEPTH"
               : "";
}

bool sqlite_survives(Call *call, int code) {
    if (code != SQLITE_OK) {
        const char *message = sqlite3_errmsg(called_index(call)->db);
        call_refuse(call, "%s%s", message, advice_on_limit(message));
        call->code = call->code == SQLITE_NOMEM ? SQLITE_NOMEM : code;
    }
    return code == SQLITE_OK;
}

void forget_refusal(Call *call) {
    if (call->code == SQLITE_ERROR) {
        call->code = SQLITE_OK;
        memory_free(call->table->zErrMsg);
        call->table->zErrMsg = NULL;
    }
}

void run_script(Call *call, const char *sql_template) {
    char *sql = template_expand(call, sql_template);
    if (sql) {
        sqlite_survives(call, sqlite3_exec(called_index(call)->db, sql, NULL, NULL, NULL));
    }
    memory_free(sql);
}

/* Frees the SQL, which is NULL if the call has failed. */
static Statement *prepare_statement(Call *call, char *sql) {
    sqlite3_stmt *prepared = NULL;
    Statement *statement = NULL;
    if (sql &&
        sqlite_survives(call, sqlite3_prepare_v3(called_index(call)->db, sql, -1,
                                                 SQLITE_PREPARE_PERSISTENT, &prepared, NULL))) {
        if ((statement = memory_allocate(1, sizeof *statement))) {
            *statement = (Statement){.prepared = prepared, .is_taken = true};
        } else {
            sqlite3_finalize(prepared);
            call_survives(call, STATUS_OUT_OF_MEMORY);
        }
    }
    memory_free(sql);
    return statement;
}

Statement *statement_take(Call *call, const char *sql_template) {
    IndexTable *index = called_index(call);
    for (Statement *kept = index->statements; kept && call->code == SQLITE_OK; kept = kept->next) {
        if (kept->sql_template == sql_template && !kept->is_taken) {
            kept->is_taken = true;
            return kept;
        }
    }
    Statement *statement = prepare_statement(call, template_expand(call, sql_template));
    if (statement) {
        statement->sql_template = sql_template;
        statement->next = index->statements;
        index->statements = statement;
    }
    return statement;
}

Statement *take_pragma(Call *call, const char *pragma, const char *name) {
    Output sql = output_create(call->connection);
    append_sql(&sql, "PRAGMA ");
    append_quoted(&sql, called_index(call)->schema, slice_of_string(""));
    append_sql(&sql, ".");
    append_sql(&sql, pragma);
    append_sql(&sql, " = ");
    append_quoted(&sql, name, slice_of_string(""));
    return prepare_statement(call, output_string(call, &sql));
}

void statement_release(Statement *statement) {
    if (statement && !statement->sql_template) {
        sqlite3_finalize(statement->prepared);
        memory_free(statement);
    } else if (statement) {
        sqlite3_reset(statement->prepared);
        sqlite3_clear_bindings(statement->prepared);
        statement->is_taken = false;
        statement->bound = 0;
    }
}

void statements_finalize(IndexTable *index) {
    while (index->statements) {
        Statement *statement = index->statements;
        ASSERT(!statement->is_taken);
        index->statements = statement->next;
        sqlite3_finalize(statement->prepared);
        memory_free(statement);
    }
}

void bind_integer(Call *call, Statement *statement, int64_t integer) {
    if (call->code == SQLITE_OK) {
        sqlite3_bind_int64(statement->prepared, ++statement->bound, integer);
    }
}

void bind_text(Call *call, Statement *statement, Slice text) {
    if (call->code == SQLITE_OK) {
        sqlite_survives(call,
                        sqlite3_bind_text(statement->prepared, ++statement->bound,
                                          (const char *)text.bytes, (int)text.size, SQLITE_STATIC));
    }
}

void bind_values(Call *call, Statement *statement, sqlite3_value **values, size_t count) {
    for (size_t i = 0; i < count && call->code == SQLITE_OK; i++) {
        sqlite_survives(call,
                        sqlite3_bind_value(statement->prepared, ++statement->bound, values[i]));
    }
}

inline bool statement_step(Call *call, Statement *statement) {
    if (call->code != SQLITE_OK) {
        return false;
    }
    IndexTable *index = called_index(call);
    /* A trigger on a private table, or a view in its place, could recurse without end. */
    if (index->is_stepping) {
        return call_refuse(
            call, "the index is used by its own private tables; drop what was added to them");
    }
    index->is_stepping = true;
    int code = sqlite3_step(statement->prepared);
    index->is_stepping = false;
    return code == SQLITE_ROW || (code != SQLITE_DONE && sqlite_survives(call, code));
}

int64_t statement_finish(Call *call, Statement *statement, int64_t otherwise) {
    if (statement_step(call, statement) &&
        sqlite3_column_type(statement->prepared, 0) == SQLITE_INTEGER) {
        otherwise = sqlite3_column_int64(statement->prepared, 0);
    }
    statement_release(statement);
    return otherwise;
}

int64_t run_statement(Call *call, const char *sql_template, int64_t otherwise) {
    return statement_finish(call, statement_take(call, sql_template), otherwise);
}

const char *column_string(Call *call, Statement *statement, int column) {
    if (sqlite3_column_type(statement->prepared, column) == SQLITE_NULL) {
        return "";
    }
    const char *string = (const char *)sqlite3_column_text(statement->prepared, column);
    return call_survives(call, string ? STATUS_OK : STATUS_OUT_OF_MEMORY) ? string : "";
}

inline void column_values(Statement *statement, size_t first, size_t count,
                          sqlite3_value **values) {
    for (size_t i = 0; i < count; i++) {
        values[i] = sqlite3_column_value(statement->prepared, (int)(first + i));
    }
}
