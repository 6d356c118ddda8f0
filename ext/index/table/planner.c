/* Chooses how to search, for xBestIndex. */
#include "../../functions/support/table.h"
#include "methods.h"

/* The usable constraint that is an equality of this part of the key, as the key compares; or -1. */
static int key_constraint(sqlite3_index_info *info, const Field *part) {
    for (int i = 0; i < info->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
        if (constraint->usable && constraint->iColumn == part->column &&
            constraint->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            sqlite3_stricmp(sqlite3_vtab_collation(info, i), part->key_collation) == 0) {
            return i;
        }
    }
    return -1;
}

/* Passes the key, if the query gives all of it. SQLite still tests each row against it. */
static bool plan_key(sqlite3_index_info *info, const Fields *fields, int passed) {
    int constraints[MAX_KEY_PARTS];
    for (size_t i = 0; i < fields->key_count; i++) {
        if (fields->items[i].is_repeat ||
            (constraints[i] = key_constraint(info, &fields->items[i])) < 0) {
            return false;
        }
    }
    for (size_t i = 0; i < fields->key_count; i++) {
        info->aConstraintUsage[constraints[i]].argvIndex = ++passed;
    }
    return true;
}

int index_best_index(sqlite3_vtab *table, sqlite3_index_info *info) {
    Call call = index_call(table);
    const IndexTable *index = called_index(&call);
    for (int i = 0; i < info->nConstraint; i++) {
        if (info->aConstraint[i].iColumn == INDEX_EVENT) {
            call_refuse(&call, "too many arguments; pass what was typed, or a pattern and options");
            return call.code;
        }
    }
    int constraints[2];
    int passed = table_plan_arguments(info, INDEX_PATTERN, 2, constraints);
    if (passed < 0) {
        return SQLITE_CONSTRAINT;
    }
    /* An UPDATE of the index uses every column, and is to get as far as xUpdate's refusal. */
    uint64_t used =
        info->colUsed == UINT64_MAX ? 0 : info->colUsed & (SEARCH_HAS_PATTERN | SEARCH_HAS_OPTIONS);
    if ((used & ~(uint64_t)info->idxNum) || info->idxNum == SEARCH_HAS_OPTIONS) {
        info->idxNum |= SEARCH_LACKS_ARGUMENT;
        info->estimatedCost = 1e30;
        return SQLITE_OK;
    }
    /*
     * A search should lead a join, and yield to a look-up only where it would run for each row of
     * another table. Some hosts leave the arguments out when they price an arm of an OR, so a
     * look-up without them must not seem cheaper than a search.
     */
    bool has_key = index->fields.key_count > 0 && plan_key(info, &index->fields, passed);
    info->idxNum |= has_key ? SEARCH_HAS_KEY : 0;
    info->estimatedCost = passed ? (has_key ? 20 : 1000) : (has_key ? 1000 : 1e7);
    info->estimatedRows = has_key ? 1 : passed ? 100 : 1000000;
    return SQLITE_OK;
}
