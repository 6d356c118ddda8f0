#include "suggestion_checker.h"

#include "oracle_query.h"

static struct values row_at(struct values texts, size_t first) {
    size_t left = texts.count - first;
    return (struct values){texts.items + first, left < TEXTS_IN_ROW ? left : TEXTS_IN_ROW, 0};
}

static bool some_row_answers(struct values texts, const struct typed *typed) {
    bool answers = false;
    for (size_t first = 0; first < texts.count; first += TEXTS_IN_ROW) {
        answers |= oracle_answers(typed, row_at(texts, first));
    }
    return answers;
}

static bool excludes(const struct typed *typed, const struct typed_term *term) {
    struct value wanted = oracle_fold_typed(term->spellings.items[0]);
    bool is_found = false;
    for (size_t i = 0; i < typed->count; i++) {
        struct value fold = oracle_fold_typed(typed->terms[i].spellings.items[0]);
        is_found |= typed->terms[i].is_excluded && same_bytes(fold, wanted);
        free_value(&fold);
    }
    free_value(&wanted);
    return is_found;
}

static bool keeps_exclusions(const struct typed *from, const struct typed *to) {
    bool does_keep = true;
    for (size_t i = 0; i < from->count; i++) {
        does_keep &= !from->terms[i].is_excluded || excludes(to, &from->terms[i]);
    }
    return does_keep;
}

static bool repeats_a_term(const struct typed *typed) {
    bool repeats = false;
    for (size_t i = 0; i < typed->count; i++) {
        struct value fold = oracle_fold_typed(typed->terms[i].spellings.items[0]);
        for (size_t j = 0; j < i; j++) {
            struct value other = oracle_fold_typed(typed->terms[j].spellings.items[0]);
            repeats |= !typed->terms[i].is_excluded && !typed->terms[j].is_excluded &&
                       same_bytes(fold, other);
            free_value(&other);
        }
        free_value(&fold);
    }
    return repeats;
}

/* What is wrong with a suggestion that is not the query, or NULL. */
static const char *fault_in(struct values texts, struct value query, struct value suggestion) {
    struct typed given = oracle_read_typed(query), made = oracle_read_typed(suggestion);
    const char *fault = NULL;
    if (some_row_answers(texts, &given)) {
        fault = "a row answers the query, and yet it was changed";
    } else if (!some_row_answers(texts, &made)) {
        fault = "no row answers the suggestion";
    } else if (made.count == made.exclusions) {
        fault = "the suggestion seeks nothing";
    } else if (repeats_a_term(&made)) {
        fault = "the suggestion has a term twice";
    } else if (!keeps_exclusions(&made, &given)) {
        fault = "the suggestion has an exclusion that was not typed";
    } else if (!keeps_exclusions(&given, &made)) {
        fault = "the suggestion has lost an exclusion";
    }
    free_typed(&given);
    free_typed(&made);
    return fault;
}

bool check_suggestion_through_sql(sqlite3 *db, struct values texts, struct value query,
                                  struct value *given) {
    /* The last row would answer anything that was made of the query's own words. */
    sqlite3_stmt *statement = statement_for(
        db, "SELECT kmp_suggest(column2, column3, :query) FROM (VALUES (0, :a, :b), (2, :c, :d), "
            "(4, :e, :f), (6, :g, :h), (8, :query, NULL)) WHERE column1 < :count");
    if (texts.count < 1 || texts.count > (size_t)TEXTS_IN_ROW * MOST_SUGGESTION_ROWS) {
        fail(NULL, "the checker takes one to eight texts");
    }
    for (size_t i = 0; i < (size_t)TEXTS_IN_ROW * MOST_SUGGESTION_ROWS; i++) {
        const char name[] = {':', (char)('a' + i), '\0'};
        bind_value(statement, name, i < texts.count ? texts.items[i] : view_string(""));
    }
    bind_value(statement, ":query", query);
    bind_number(statement, ":count", (int64_t)texts.count);
    bool has_result =
        sqlite3_step(statement) == SQLITE_ROW &&
        sqlite3_column_type(statement, 0) == (query.is_blob ? SQLITE_BLOB : SQLITE_TEXT);
    struct value suggestion = has_result ? column_value(statement, 0) : view_string("");
    bool is_changed = !same_bytes(suggestion, query);
    const char *fault = !has_result  ? "kmp_suggest gave no value of the query's type"
                        : is_changed ? fault_in(texts, query, suggestion)
                                     : NULL;
    if (fault) {
        for (size_t i = 0; i < texts.count; i++) {
            print_literal(i % TEXTS_IN_ROW ? "and" : "row", texts.items[i]);
        }
        print_literal("query", query);
        print_literal("suggestion", suggestion);
        fail(NULL, "%s", fault);
    }
    if (given) {
        append(given, suggestion);
    }
    return is_changed;
}
