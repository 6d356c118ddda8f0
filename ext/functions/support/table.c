#include "table.h"

typedef struct {
    sqlite3_vtab base;
    Connection *connection;
    const TableSignature *signature;
} FunctionTable;

static const TableSignature *signature_of(const sqlite3_vtab *table) {
    return ((const FunctionTable *)table)->signature;
}

int table_connect(sqlite3 *db, Connection *connection, const TableSignature *signature,
                  sqlite3_vtab **connected) {
    int code = sqlite3_declare_vtab(db, signature->schema);
    if (code != SQLITE_OK) {
        return code;
    }
    FunctionTable *table = memory_allocate(1, sizeof *table);
    if (!table) {
        return SQLITE_NOMEM;
    }
    *table = (FunctionTable){.connection = connection, .signature = signature};
    *connected = &table->base;
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

int table_disconnect(sqlite3_vtab *table) {
    memory_free(table);
    return SQLITE_OK;
}

int table_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened) {
    *opened = memory_allocate(1, signature_of(table)->cursor_size);
    if (!*opened) {
        return SQLITE_NOMEM;
    }
    memset(*opened, 0, signature_of(table)->zeroed_size);
    return SQLITE_OK;
}

int table_close(sqlite3_vtab_cursor *cursor) {
    memory_free(((TableCursor *)cursor)->copies);
    memory_free(cursor);
    return SQLITE_OK;
}

Connection *table_connection(const sqlite3_vtab *table) {
    return ((const FunctionTable *)table)->connection;
}

Call table_call(const sqlite3_vtab_cursor *cursor) {
    const FunctionTable *table = (FunctionTable *)cursor->pVtab;
    return (Call){table->signature->name, table->connection, .table = cursor->pVtab};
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

/* The first argument that the table needs and the plan lacks, or else the optional one. */
static int first_missing(const TableSignature *signature, int plan) {
    return (int)lowest_bit(~(uint64_t)plan | 1U << (signature->argument_count - 1));
}

int table_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    enum { OMITTED_CONSTRAINTS = 16 };
    const TableSignature *signature = signature_of(table);
    int constraints[MAX_TABLE_ARGUMENTS] = {0}, optional = signature->argument_count - 1;
    if (table_plan_arguments(info, signature->first_argument, signature->argument_count,
                             constraints) < 0) {
        return SQLITE_CONSTRAINT;
    }
    /* The planner also asks about parts of valid queries, so a missing argument is no error yet. */
    bool is_whole = first_missing(signature, info->idxNum) == optional;
    /* One that is read but not passed may be in each arm of an OR, which must then win. */
    bool lacks_optional =
        (info->colUsed >> (signature->first_argument + optional) & 1) && constraints[optional] < 0;
    info->estimatedCost = !is_whole ? 1e50 : signature->cost * (lacks_optional ? 1e4 : 1);
    info->estimatedRows = signature->rows;
    info->idxNum |=
        constraints[ARGUMENT_PATTERN] >= OMITTED_CONSTRAINTS ? PLAN_PATTERN_IS_COMPARED : 0;
    info->orderByConsumed =
        info->nOrderBy == 1 && info->aOrderBy[0].iColumn == 0 && !info->aOrderBy[0].desc;
    return SQLITE_OK;
}

bool table_has_arguments(Call *call, int plan) {
    const TableSignature *signature = signature_of(call->table);
    int missing = first_missing(signature, plan);
    return missing == signature->argument_count - 1 ||
           call_refuse(call, "the %s is missing; write %s(%s)", signature->roles[missing],
                       signature->name, signature->usage);
}

Pattern *table_search(Search *search, int plan, int argc, sqlite3_value **argv) {
    if (!table_has_arguments(&search->call, plan) ||
        !search_read(search, argc, argv, ARGUMENT_OPTIONS, 0)) {
        return NULL;
    }
    /*
     * Past the 16th constraint, SQLite compares an argument with its column in spite of `omit`. A
     * kmp_set reads back as NULL, so that would drop every row, and an error is all that can be
     * offered.
     */
    if (search->set && (plan & PLAN_PATTERN_IS_COMPARED)) {
        const char *column = signature_of(search->call.table)->first_column;
        call_refuse(&search->call,
                    "SQLite loses a kmp_set among so many comparisons with this table's "
                    "columns; write +%s for %s, and so on, or pass a JSON array",
                    column, column);
        return NULL;
    }
    return search_pattern(search, search->text.slice.size);
}

Status table_keep_arguments(TableCursor *kept, int argc, sqlite3_value **argv, int borrowed) {
    ASSERT(argc <= MAX_TABLE_ARGUMENTS);
    kept->argument_count = argc;
    kept->rowid_base = 0;
    uint64_t total = 1;
    for (int i = 0; i < argc; i++) {
        Argument *argument = &kept->arguments[i];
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
        Slice *slice = &kept->arguments[i].slice;
        slice->bytes = memcpy(place, slice->bytes, slice->size);
        place += slice->size;
    }
    return STATUS_OK;
}

int table_result_argument(TableCursor *cursor, sqlite3_context *context, int column) {
    const TableSignature *signature = signature_of(cursor->base.pVtab);
    int index = column - signature->first_argument;
    if (index >= cursor->argument_count) {
        /* SQLite may be about to compare an argument that it withheld, and would drop every row. */
        Call call = table_call(&cursor->base);
        call_refuse(&call,
                    "the %s was not passed; it cannot come from the right of a CROSS JOIN or "
                    "LEFT JOIN, or from within an OR",
                    signature->roles[index]);
        return call.code;
    }
    const Argument *argument = &cursor->arguments[index];
    if (argument->type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, argument->integer);
    } else if (argument->type == SQLITE_FLOAT) {
        sqlite3_result_double(context, argument->real);
    } else if (argument->type != SQLITE_NULL) {
        result_bytes(context, (Bytes){argument->slice, argument->type == SQLITE_BLOB},
                     SQLITE_TRANSIENT);
    }
    return SQLITE_OK;
}

static uint64_t hash_arguments(const TableCursor *cursor) {
    uint64_t hash = 0;
    for (int i = 0; i < cursor->argument_count; i++) {
        Slice slice = cursor->arguments[i].slice;
        hash = (hash + 8 * slice.size + (uint64_t)cursor->arguments[i].type) * HASH_MULTIPLIER;
        for (size_t at = 0; at < slice.size; at += 8) {
            hash = (hash ^ hash >> 32 ^ load_padded_word(slice.bytes + at, slice.size - at)) *
                   HASH_MULTIPLIER;
        }
    }
    return (hash ^ hash >> 32) * HASH_MULTIPLIER;
}

/*
 * A query with OR may scan several times and drop rows whose key repeats, so the key must tell
 * apart the rows of different scans. With the arguments themselves in the key, a FULL JOIN would
 * store a copy of the text for each row. So each scan numbers its rows from a hash of them.
 */
sqlite3_int64 table_rowid(TableCursor *cursor, sqlite3_int64 number) {
    if (!cursor->rowid_base) {
        cursor->rowid_base = hash_arguments(cursor) >> 2 | 1;
    }
    return (sqlite3_int64)cursor->rowid_base + number;
}
