#include "sql_checker.h"

#include "generate.h"
#include "oracle.h"
#include "oracle_json.h"
#include "oracle_unicode.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct trial {
    sqlite3 *db;
    const struct search *search;
    struct occurrences all, matches; /* before and after NOOVERLAP */
    bool uses_kmp_set, is_map;
    struct value pattern;     /* or the set as JSON */
    unsigned implied_options; /* not to be written out */
    sqlite3_stmt *statement;
    struct value options;
    char details[120]; /* the other arguments of the statement, for a failure's message */
};

/* Passing the arguments ----------------------------------------------------------------------- */

sqlite3 *open_checker_database(void) {
    sqlite3 *db = open_database();
    if (db) {
        execute(db,
                "CREATE TABLE terms(term, replacement); CREATE TABLE chunks(chunk, unused); BEGIN");
    }
    return db;
}

/*
 * Strews NULLs among the rows, since every aggregate must skip them. The second column is optional.
 */
static void fill_table(sqlite3 *db, const char *table, struct values rows,
                       const struct value *seconds) {
    char sql[60];
    snprintf(sql, sizeof sql, "DELETE FROM %s", table);
    int code = sqlite3_step(statement_for(db, sql));
    snprintf(sql, sizeof sql, "INSERT INTO %s VALUES (:row, :second)", table);
    sqlite3_stmt *insert = statement_for(db, sql);
    for (size_t i = 0; i < rows.count && code == SQLITE_DONE;) {
        sqlite3_clear_bindings(insert);
        bind_value(insert, ":second", seconds ? seconds[i] : view_string(""));
        if (!one_in(16)) {
            bind_value(insert, ":row", rows.items[i++]);
        }
        code = sqlite3_step(insert);
        sqlite3_reset(insert);
    }
    if (code != SQLITE_DONE) {
        fail(NULL, "could not fill %s: %s", table, sqlite3_errmsg(db));
    }
}

static void append_json_escape(struct value *json, uint32_t symbol) {
    static const char raw[] = "\"\\/\b\f\n\r\t", named[] = "\"\\/bfnrt";
    const char *special = symbol > 0 && symbol < 0x80 ? strchr(raw, (int)symbol) : NULL;
    char escape[32];
    if (special && one_in(2)) {
        snprintf(escape, sizeof escape, "\\%c", named[special - raw]);
    } else if (symbol < 0x10000) {
        snprintf(escape, sizeof escape, one_in(2) ? "\\u%04x" : "\\u%04X", (unsigned)symbol);
    } else {
        snprintf(escape, sizeof escape, "\\u%x\\u%X", (unsigned)(0xd7c0 + (symbol >> 10)),
                 (unsigned)(0xdc00 + (symbol & 0x3ff)));
    }
    append_string(json, escape);
}

static void append_json_string(struct value *json, struct value string) {
    append_byte(json, '"');
    for (size_t offset = 0; offset < string.size;) {
        uint32_t symbol = oracle_read_symbol(string, &offset);
        bool must_escape = symbol < ' ' || symbol == '"' || symbol == '\\';
        bool escapes = must_escape || (symbol < STRAY && one_in(8));
        (escapes ? append_json_escape : append_symbol)(json, symbol);
    }
    append_byte(json, '"');
}

static bool is_json_integer(struct value value) {
    size_t digits = 0;
    while (digits < value.size && value.bytes[digits] >= '0' && value.bytes[digits] <= '9') {
        digits++;
    }
    return digits > 0 && digits == value.size && value.bytes[0] != '0';
}

/* An array, or with replacements an object. */
static struct value terms_as_json(struct values terms, const struct values *replacements) {
    struct value json = {0}, elements = {0};
    const char *roomy_comma = replacements ? " ,\t\r\n" : " ,\tnull,\r\n";
    for (size_t i = 0; i < terms.count; i++) {
        append_string(&elements, i == 0 ? "" : one_in(16) ? roomy_comma : ",");
        append_json_string(&elements, terms.items[i]);
        if (replacements) {
            append_string(&elements, one_in(16) ? " : " : ":");
            (is_json_integer(replacements->items[i]) ? append : append_json_string)(
                &elements, replacements->items[i]);
        }
    }
    json.is_blob = one_in(4) && is_well_formed(elements);
    append_string(&json, json.is_blob && one_in(2) ? "\xef\xbb\xbf" : "");
    append_byte(&json, replacements ? '{' : '[');
    append(&json, elements);
    append_byte(&json, replacements ? '}' : ']');
    free_value(&elements);
    return json;
}

static bool has_blob(struct values values) {
    bool found = false;
    for (size_t i = 0; i < values.count; i++) {
        found |= values.items[i].is_blob;
    }
    return found;
}

static struct trial begin_trial(sqlite3 *db, const struct search *search) {
    struct trial trial = {.db = db, .search = search, .all = oracle_all_matches(search)};
    trial.matches = oracle_select(trial.all, search->options, 1);
    if (!(search->options & SET_OPTIONS)) {
        trial.pattern = slice(search->terms.items[0], 0, search->terms.items[0].size);
        return trial;
    }
    trial.uses_kmp_set = one_in(4) || has_blob(search->terms);
    if (trial.uses_kmp_set) {
        fill_table(db, "terms", search->terms, NULL);
    } else {
        trial.pattern = terms_as_json(search->terms, NULL);
    }
    return trial;
}

static void end_trial(struct trial *trial) {
    sqlite3_reset(trial->statement);
    free(trial->all.items);
    free(trial->matches.items);
    free_value(&trial->pattern);
    free_value(&trial->options);
}

/* In the query, @ stands for the pattern, and # for a comma and the options if there are any. */
static void begin_query(struct trial *trial, const char *query, unsigned more_options) {
    sqlite3_reset(trial->statement);
    free_value(&trial->options);
    trial->options =
        options_as_words((trial->search->options | more_options) & ~trial->implied_options);
    const char *pattern = !trial->uses_kmp_set ? ":pattern"
                          : trial->is_map || one_in(8)
                              ? "(SELECT kmp_set(term, replacement) FROM terms)"
                              : "(SELECT kmp_set(term) FROM terms)";
    const char *options = trial->options.size > 0 || one_in(8) ? ", :options" : "";
    struct value sql = {0};
    while (*query) {
        size_t plain = strcspn(query, "@#");
        append(&sql, view(query, plain, false));
        query += plain;
        if (*query) {
            append_string(&sql, *query++ == '@' ? pattern : options);
        }
    }
    append_byte(&sql, '\0');
    trial->statement = statement_for(trial->db, (const char *)sql.bytes);
    free_value(&sql);
    bind_value(trial->statement, ":text", trial->search->text);
    bind_value(trial->statement, ":pattern", trial->pattern);
    bind_value(trial->statement, ":options", trial->options);
    trial->details[0] = '\0';
}

/* Checking the answers ------------------------------------------------------------------------ */

static _Noreturn void fail_trial(const struct trial *trial, const char *what, int column) {
    fail(trial->search, "%s%s\n  in: %s\n  %s", what,
         column < 0 ? "" : sqlite3_column_name(trial->statement, column),
         sqlite3_sql(trial->statement), trial->details);
}

static void expect_step(const struct trial *trial, int expected) {
    int code = sqlite3_step(trial->statement);
    if (code != expected) {
        fail_trial(trial,
                   code == SQLITE_ROW    ? "a row too many"
                   : code == SQLITE_DONE ? "a row is missing"
                                         : sqlite3_errmsg(trial->db),
                   -1);
    }
}

static void expect_type(const struct trial *trial, int column, int type) {
    if (sqlite3_column_type(trial->statement, column) != type) {
        fail_trial(trial, "wrong type of ", column);
    }
}

static void expect_number(const struct trial *trial, int column, uint64_t expected) {
    expect_type(trial, column, SQLITE_INTEGER);
    int64_t actual = sqlite3_column_int64(trial->statement, column);
    if ((uint64_t)actual != expected) {
        fprintf(stderr, "  expected %" PRIu64 ", got %" PRId64 "\n", expected, actual);
        fail_trial(trial, "wrong ", column);
    }
}

/* Frees the expected value. */
static void expect_value(const struct trial *trial, int column, struct value expected) {
    expect_type(trial, column, expected.is_blob ? SQLITE_BLOB : SQLITE_TEXT);
    struct value actual = column_value(trial->statement, column);
    if (!same_bytes(actual, expected)) {
        print_literal("expected", expected);
        print_literal("got", actual);
        fail_trial(trial, "wrong ", column);
    }
    free_value(&expected);
}

static size_t first_pos(struct occurrences matches) {
    return matches.count ? matches.items[0].pos : 0;
}

static void check_matches(struct trial *trial) {
    begin_query(trial, "SELECT kmp_count(:text, @#), kmp_find(:text, @#)", 0);
    expect_step(trial, SQLITE_ROW);
    expect_number(trial, 0, trial->matches.count);
    expect_number(trial, 1, first_pos(trial->matches));

    begin_query(
        trial, "SELECT byte_pos, byte_len, pos, len, matched, term FROM kmp_matches(:text, @#)", 0);
    for (size_t i = 0; i < trial->matches.count; i++) {
        struct occurrence match = trial->matches.items[i];
        expect_step(trial, SQLITE_ROW);
        expect_number(trial, 0, match.from + 1);
        expect_number(trial, 1, match.to - match.from);
        expect_number(trial, 2, match.pos);
        expect_number(trial, 3, match.len);
        expect_value(trial, 4, slice(trial->search->text, match.from, match.to));
        expect_value(trial, 5, slice(*match.term, 0, match.term->size));
    }
    expect_step(trial, SQLITE_DONE);
}

static void check_against_instr(struct trial *trial) {
    if (trial->search->options == 0 && trial->pattern.size > 0 &&
        trial->pattern.is_blob == trial->search->text.is_blob) {
        begin_query(trial, "SELECT instr(:text, @)", 0);
        expect_step(trial, SQLITE_ROW);
        expect_number(trial, 0, first_pos(trial->matches));
    }
}

static void check_find(struct trial *trial) {
    struct occurrences all = trial->all;
    int64_t start = (int64_t)random_size(trial->search->text.size + 2);
    if (all.count > 0 && one_in(2)) {
        start = (int64_t)all.items[random_below(all.count)].pos;
        start += (int64_t)random_below(3) - 1;
    }
    int64_t n = 1 + (int64_t)random_size(trial->matches.count);
    n = one_in(2) ? n : -n;
    begin_query(trial, "SELECT kmp_find(:text, @, :start#), kmp_find(:text, @, :start, :n#)", 0);
    bind_number(trial->statement, ":start", start);
    bind_number(trial->statement, ":n", n);
    snprintf(trial->details, sizeof trial->details, "start %" PRId64 ", n %" PRId64, start, n);
    expect_step(trial, SQLITE_ROW);
    expect_number(trial, 0, oracle_find(all, trial->search->options, start, 1));
    expect_number(trial, 1, oracle_find(all, trial->search->options, start, n));
}

static void expect_stretch(const struct trial *trial, int column, struct occurrences parts,
                           int64_t first, int64_t last) {
    struct occurrence stretch;
    if (oracle_stretch(parts, first, last, &stretch)) {
        expect_value(trial, column, slice(trial->search->text, stretch.from, stretch.to));
    } else {
        expect_type(trial, column, SQLITE_NULL);
    }
}

/* Near either end of the parts, or just past it, and counted from either. */
static int64_t random_part_number(size_t count) {
    size_t offset = random_size(count);
    int64_t number = 1 + (int64_t)(one_in(2) ? offset : count - offset);
    return one_in(2) ? number : -number;
}

static void check_parts(struct trial *trial) {
    struct occurrences parts = oracle_parts(trial->search->text, trial->all);
    begin_query(trial, "SELECT number, part FROM kmp_split(:text, @#)", 0);
    for (size_t i = 0; i < parts.count; i++) {
        expect_step(trial, SQLITE_ROW);
        expect_number(trial, 0, i + 1);
        expect_value(trial, 1, slice(trial->search->text, parts.items[i].from, parts.items[i].to));
    }
    expect_step(trial, SQLITE_DONE);

    /* On the second row the pattern is kept, and the call takes another path. */
    int64_t first = random_part_number(parts.count), last = random_part_number(parts.count);
    begin_query(trial,
                "SELECT kmp_part(:text, @, :first + column1#),"
                " kmp_part(:text, @, :first + column1, :last#) FROM (VALUES (0), (0))",
                0);
    bind_number(trial->statement, ":first", first);
    bind_number(trial->statement, ":last", last);
    snprintf(trial->details, sizeof trial->details, "first %" PRId64 ", last %" PRId64, first,
             last);
    for (int row = 0; row < 2; row++) {
        expect_step(trial, SQLITE_ROW);
        expect_stretch(trial, 0, parts, first, first);
        expect_stretch(trial, 1, parts, first, last);
    }
    free(parts.items);
}

/* Sometimes the start of the text, which must not be searched again once it is inserted. */
static struct value random_insert(const struct trial *trial, const char *usual) {
    struct value text = trial->search->text;
    return one_in(4) ? slice(text, 0, random_size(text.size < 20 ? text.size : 20))
                     : view(usual, strlen(usual), one_in(8));
}

static void check_marking(struct trial *trial) {
    struct value text = trial->search->text;
    struct marks marks = {.html = one_in(3)};
    marks.tidy = one_in(2);
    marks.open = random_insert(trial, "<b>");
    marks.close = random_insert(trial, "]");
    marks.ellipsis = random_insert(trial, "…");
    size_t context = random_size(one_in(2) ? 8 : text.size + 1);
    begin_query(trial, "SELECT kmp_highlight(:text, @, :open, :close#)", marks.html ? HTML : 0);
    bind_value(trial->statement, ":open", marks.open);
    bind_value(trial->statement, ":close", marks.close);
    expect_step(trial, SQLITE_ROW);
    expect_value(trial, 0, oracle_highlight(text, trial->matches, marks));

    begin_query(trial, "SELECT kmp_snippet(:text, @, :open, :close, :ellipsis, :context#)",
                (marks.html ? HTML : 0) | (marks.tidy ? TIDY : 0));
    bind_value(trial->statement, ":open", marks.open);
    bind_value(trial->statement, ":close", marks.close);
    bind_value(trial->statement, ":ellipsis", marks.ellipsis);
    bind_number(trial->statement, ":context", (int64_t)context);
    snprintf(trial->details, sizeof trial->details, "context %" PRIu64 "%s%s", (uint64_t)context,
             marks.html ? ", html" : "", marks.tidy ? ", tidy" : "");
    expect_step(trial, SQLITE_ROW);
    if (trial->matches.count > 0) {
        expect_value(trial, 0, oracle_snippet(text, trial->matches, marks, context));
    } else {
        expect_type(trial, 0, SQLITE_NULL);
    }
}

static void check_replace(struct trial *trial) {
    struct value replacement = random_insert(trial, "→");
    begin_query(trial,
                "SELECT kmp_replace(:text, @, :replacement#), kmp_redact(:text, @, :replacement#)",
                0);
    bind_value(trial->statement, ":replacement", replacement);
    expect_step(trial, SQLITE_ROW);
    expect_value(trial, 0, oracle_replace(trial->search->text, trial->all, replacement));
    expect_value(trial, 1, oracle_redact(trial->search->text, trial->matches, replacement));
}

static void check_map(struct trial *trial, struct values replacements) {
    begin_query(trial, "SELECT kmp_replace_each(:text, @#)", 0);
    expect_step(trial, SQLITE_ROW);
    expect_value(trial, 0, oracle_replace_each(trial->search, trial->all, replacements));
}

/* Most replacements tell their terms apart. One pattern makes a map of one term. */
static void check_replace_each(struct trial *trial) {
    struct values terms = trial->search->terms, replacements = {0};
    for (size_t i = 0; i < terms.count; i++) {
        struct value replacement = {.is_blob = trial->uses_kmp_set && one_in(8)};
        append(&replacement, one_in(2) ? random_insert(trial, "→") : view_string(""));
        if (!one_in(8)) {
            append_number(&replacement, i);
        }
        add_value(&replacements, replacement);
    }
    sqlite3_reset(trial->statement);
    struct trial with_map = *trial;
    with_map.options = view_string("");
    with_map.is_map = true;
    with_map.uses_kmp_set |= has_blob(terms);
    with_map.implied_options = one_in(4) ? 0 : ANY | NOOVERLAP;
    with_map.pattern = terms_as_json(terms, &replacements);
    if (with_map.uses_kmp_set) {
        fill_table(trial->db, "terms", terms, replacements.items);
    }
    check_map(&with_map, replacements);
    sqlite3_reset(with_map.statement);
    free_value(&with_map.pattern);
    free_value(&with_map.options);
    free_values(&replacements);
}

/* The text, as if someone had typed it. */
static void check_terms(struct trial *trial) {
    begin_query(trial, "SELECT kmp_terms(:text)", 0);
    expect_step(trial, SQLITE_ROW);
    expect_type(trial, 0, SQLITE_TEXT);
    struct values expected = oracle_terms(trial->search->text), actual = {0};
    bool agree = oracle_read_array(column_value(trial->statement, 0), &actual) &&
                 actual.count == expected.count;
    for (size_t i = 0; agree && i < actual.count; i++) {
        agree = same_bytes(actual.items[i], expected.items[i]);
    }
    if (!agree) {
        print_literal("got", column_value(trial->statement, 0));
        fail_trial(trial, "wrong ", 0);
    }
    free_values(&expected);
    free_values(&actual);
}

/* Rows are skipped, since the count must not depend on its being read for each. */
static void check_utf16(struct trial *trial) {
    size_t *units_before = oracle_utf16_offsets(trial->search->text), odds = 1 + random_size(8);
    begin_query(trial,
                "SELECT CASE WHEN pos % :odds THEN 0 ELSE utf16_pos END, utf16_len"
                " FROM kmp_matches(:text, @#)",
                0);
    bind_number(trial->statement, ":odds", (int64_t)odds);
    for (size_t i = 0; i < trial->matches.count; i++) {
        struct occurrence match = trial->matches.items[i];
        expect_step(trial, SQLITE_ROW);
        expect_number(trial, 0, match.pos % odds ? 0 : units_before[match.from] + 1);
        expect_number(trial, 1, units_before[match.to] - units_before[match.from]);
    }
    free(units_before);
}

static void check_pi(struct trial *trial) {
    enum { LONGEST_FOR_THE_ORACLE = 500 };
    if (!(trial->search->options & SET_OPTIONS) && trial->pattern.size <= LONGEST_FOR_THE_ORACLE) {
        begin_query(trial, "SELECT kmp_pi(@)", 0);
        expect_step(trial, SQLITE_ROW);
        expect_value(trial, 0, oracle_pi(trial->pattern));
    }
}

static void check_aggregates(struct trial *trial, struct values chunks) {
    fill_table(trial->db, "chunks", chunks, NULL);
    begin_query(trial,
                "SELECT kmp_group_count(chunk, @#), kmp_group_find(chunk, @#),"
                " kmp_group_positions(chunk, @#) FROM chunks",
                0);
    size_t size = (size_t)snprintf(trial->details, sizeof trial->details, "chunk sizes");
    for (size_t i = 0; i < chunks.count && size < sizeof trial->details; i++) {
        size += (size_t)snprintf(trial->details + size, sizeof trial->details - size, " %" PRIu64,
                                 (uint64_t)chunks.items[i].size);
    }
    if (trial->search->options & ALL) {
        expect_step(trial, SQLITE_ERROR);
        return;
    }
    expect_step(trial, SQLITE_ROW);
    expect_number(trial, 0, trial->matches.count);
    expect_number(trial, 1, first_pos(trial->matches));
    expect_value(trial, 2, oracle_positions(trial->matches));
}

/* The chunks as texts in their own right: over many rows a constant pattern gets compiled. */
static void check_rows(struct trial *trial, struct values chunks) {
    enum { MOST_ORACLE_WORK = 20000 };
    size_t pattern_size = 0;
    for (size_t i = 0; i < trial->search->terms.count; i++) {
        pattern_size += 1 + trial->search->terms.items[i].size;
    }
    begin_query(trial,
                "SELECT kmp_count(chunk, @#), kmp_find(chunk, @#) FROM chunks WHERE chunk NOT NULL",
                0);
    const struct search *whole = trial->search;
    struct search row = *whole;
    trial->search = &row;
    for (size_t i = 0; i < chunks.count && i * pattern_size < MOST_ORACLE_WORK; i++) {
        row.text = chunks.items[i];
        struct occurrences all = oracle_all_matches(&row);
        struct occurrences matches = oracle_select(all, row.options, 1);
        expect_step(trial, SQLITE_ROW);
        expect_number(trial, 0, matches.count);
        expect_number(trial, 1, first_pos(matches));
        free(all.items);
        free(matches.items);
    }
    trial->search = whole;
}

static void check_every_split(struct trial *trial) {
    for (size_t cuts = 0; cuts < count_splits(trial->search->text); cuts++) {
        struct values chunks = nth_split(trial->search->text, cuts);
        check_aggregates(trial, chunks);
        free_values(&chunks);
    }
}

void check_through_sql(sqlite3 *db, const struct search *search, enum depth depth) {
    struct trial trial = begin_trial(db, search);
    check_matches(&trial);
    check_against_instr(&trial);
    if (depth == EVERY_SPLIT) {
        check_every_split(&trial);
    } else if (depth == EVERYTHING) {
        check_find(&trial);
        check_parts(&trial);
        check_marking(&trial);
        check_replace(&trial);
        check_replace_each(&trial);
        check_utf16(&trial);
        check_terms(&trial);
        check_pi(&trial);
        struct values chunks = random_chunks(search->text);
        check_aggregates(&trial, chunks);
        check_rows(&trial, chunks);
        free_values(&chunks);
    }
    end_trial(&trial);
}

void check_chunks_through_sql(sqlite3 *db, const struct search *search, struct values chunks) {
    struct trial trial = begin_trial(db, search);
    check_matches(&trial);
    check_aggregates(&trial, chunks);
    end_trial(&trial);
}

void check_json_through_sql(sqlite3 *db, const struct search *search, struct value json,
                            const struct values *replacements) {
    struct trial trial = begin_trial(db, search);
    free_value(&trial.pattern);
    trial.pattern = slice(json, 0, json.size);
    trial.uses_kmp_set = false;
    if (replacements) {
        check_map(&trial, *replacements);
    } else {
        check_matches(&trial);
    }
    end_trial(&trial);
}
