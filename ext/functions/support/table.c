#include "table.h"

typedef struct {
    sqlite3_vtab base;
    Connection *connection;
    const char *name;
} FunctionTable;

int table_connect(sqlite3 *db, Connection *connection, const char *name, const char *schema,
                  sqlite3_vtab **connected) {
    int code = sqlite3_declare_vtab(db, schema);
    if (code != SQLITE_OK) {
        return code;
    }
    FunctionTable *table = memory_allocate(1, sizeof *table);
    if (!table) {
        return SQLITE_NOMEM;
    }
    *table = (FunctionTable){.connection = connection, .name = name};
    *connected = &table->base;
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

int table_disconnect(sqlite3_vtab *table) {
    memory_free(table);
    return SQLITE_OK;
}

int table_open(size_t size, size_t zeroed, sqlite3_vtab_cursor **opened) {
    *opened = memory_allocate(1, size);
    if (!*opened) {
        return SQLITE_NOMEM;
    }
    memset(*opened, 0, zeroed);
    return SQLITE_OK;
}

Connection *table_connection(const sqlite3_vtab *table) {
    return ((const FunctionTable *)table)->connection;
}

Call table_call(const sqlite3_vtab_cursor *cursor) {
    const FunctionTable *table = (FunctionTable *)cursor->pVtab;
    return (Call){table->name, table->connection, .table = cursor->pVtab};
}

int table_plan_arguments(sqlite3_index_info *info, int first_column, int count, int *constraints) {
    int passed = 0;
    for (int argument = 0; argument < count; argument++) {
        bool is_given = false;
        int usable = -1;
        for (int i = 0; i < info->nConstraint && usable < 0; i++) {
            if (info->aConstraint[i].iColumn == first_column + argument &&
                info->aConstraint[i].op == SQLITE_INDEX_CONSTRAINT_EQ) {
                is_given = true;
                usable = info->aConstraint[i].usable ? i : -1;
            }
        }
        constraints[argument] = usable;
        if (usable >= 0) {
            info->aConstraintUsage[usable].argvIndex = ++passed;
            info->aConstraintUsage[usable].omit = true;
            info->idxNum |= 1 << argument;
        } else if (is_given) {
            return -1;
        }
    }
    return passed;
}

void table_plan_order(sqlite3_index_info *info, int column) {
    info->orderByConsumed =
        info->nOrderBy == 1 && info->aOrderBy[0].iColumn == column && !info->aOrderBy[0].desc;
}

Status arguments_keep(Arguments *kept, int argc, sqlite3_value **argv, int borrowed) {
    ASSERT(argc <= MAX_TABLE_ARGUMENTS);
    uint64_t total = 1;
    for (int i = 0; i < argc; i++) {
        Argument *argument = &kept->items[i];
        Bytes bytes = {{(const uint8_t *)"", 0}, false};
        argument->type = sqlite3_value_type(argv[i]);
        if (argument->type == SQLITE_INTEGER) {
            argument->integer = sqlite3_value_int64(argv[i]);
        } else if (argument->type == SQLITE_FLOAT) {
            argument->real = sqlite3_value_double(argv[i]);
        }
        if (i != borrowed && !value_bytes(argv[i], argument->type, &bytes)) {
            return STATUS_OUT_OF_MEMORY;
        }
        argument->slice = bytes.slice;
        total += bytes.slice.size;
    }
    if (total > kept->capacity) {
        memory_free(kept->copies);
        kept->copies = memory_allocate(total, 1);
        kept->capacity = kept->copies ? (size_t)total : 0;
        if (!kept->copies) {
            return STATUS_OUT_OF_MEMORY;
        }
    }
    uint8_t *place = kept->copies;
    for (int i = 0; i < argc; i++) {
        Slice *slice = &kept->items[i].slice;
        slice->bytes = memcpy(place, slice->bytes, slice->size);
        place += slice->size;
    }
    return STATUS_OK;
}

void result_argument(sqlite3_context *context, const Argument *argument) {
    if (argument->type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, argument->integer);
    } else if (argument->type == SQLITE_FLOAT) {
        sqlite3_result_double(context, argument->real);
    } else if (argument->type != SQLITE_NULL) {
        result_bytes(context, (Bytes){argument->slice, argument->type == SQLITE_BLOB},
                     SQLITE_TRANSIENT);
    }
}
