/* kmp_find and kmp_count. */
#include "../match/characters.h"
#include "../match/quick.h"
#include "functions.h"
#include "support/arguments.h"

/*
 * SQLite does not say whether a pattern is constant, and compiling one that changes on every row
 * would cost more than the search. So only one quick call in this many compiles its pattern and
 * offers it as auxdata: a constant then stays. A prime, so that each call in a query gets a turn.
 */
enum { QUICK_TURNS = 2039 };

/* Reads a value of 1 to `limit` bytes, without asking its type where UTF-8 makes that moot. */
ALWAYS_INLINE bool read_quickly(sqlite3_context *context, sqlite3_value *value, size_t limit,
                                Slice *slice) {
    bool is_as_held = is_held_as_utf8(value) || sqlite3_value_type(value) == SQLITE_BLOB;
    slice->bytes = is_as_held ? NULL : sqlite3_value_text(value);
    slice->size = (size_t)sqlite3_value_bytes(value);
    if (slice->size - 1 >= limit) {
        return false;
    }
    slice->bytes = is_as_held ? sqlite3_value_blob(value) : slice->bytes;
    if (!slice->bytes) {
        sqlite3_result_error_nomem(context);
    }
    return slice->bytes != NULL;
}

/* The pattern that an earlier row compiled, if the call has nothing but its options besides. */
ALWAYS_INLINE const Pattern *kept_pattern(sqlite3_context *context, int argc) {
    const Pattern *kept = argc <= 3 ? sqlite3_get_auxdata(context, 1) : NULL;
    return kept && (argc == 2 || kept_options(context, 2) == (int)kept->options) ? kept : NULL;
}

/* Prepares the quick search, if it applies. An uncompiled pattern's probes go in `spare`. */
ALWAYS_INLINE bool read_quick(sqlite3_context *context, int argc, sqlite3_value **argv,
                              const Pattern *kept, Probes *spare, Quick *quick, Slice *text) {
    if (kept && kept->pi) {
        *quick = (Quick){kept->kernel, &kept->filter.probes};
    } else if (!kept && argc == 2) {
        Connection *connection = sqlite3_user_data(context);
        Slice pattern;
        if (connection->one_shot_turns-- == 0) {
            connection->one_shot_turns = QUICK_TURNS - 1;
            return false;
        }
        if (!read_quickly(context, argv[1], MAX_PATTERN_SIZE, &pattern)) {
            return false;
        }
        *spare = uncompiled_probes(pattern);
        *quick = (Quick){connection->kernel, spare};
    } else {
        return false;
    }
    return !is_continuation(quick->probes->pattern.bytes[0]) &&
           read_quickly(context, argv[0], INT32_MAX, text);
}

/* ---- kmp_count ---- */

/* Counts the matches that start at `offset` or later. */
ALWAYS_INLINE Status count_from(const Pattern *pattern, unsigned flags, Slice text, size_t offset,
                                uint64_t *count) {
    Cursor cursor;
    Status status = cursor_start(&cursor, pattern, flags | CURSOR_EAGER, text);
    if (status == STATUS_OK) {
        if (offset > 0) {
            cursor_skip(&cursor, offset);
        }
        status = cursor_count(&cursor, count);
    }
    cursor_close(&cursor);
    return status;
}

/* With a trie, the quick way only spares a short row the reading of its other arguments. */
NEVER_INLINE int64_t count_by_kept_trie(sqlite3_context *context, const Pattern *kept,
                                        sqlite3_value *value) {
    Slice text;
    uint64_t count = 0;
    bool is_counted = !kept->trie->some_only_lead &&
                      read_quickly(context, value, QUICK_REACH, &text) &&
                      count_from(kept, kept->options, text, 0, &count) == STATUS_DRAINED;
    return is_counted ? (int64_t)count : QUICK_UNDECIDED;
}

NEVER_INLINE void count_by_cursor(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Search search = {.call = scalar_call("kmp_count", context)};
    Pattern *pattern = search_read(&search, argc, argv, 2, false)
                           ? search_pattern(&search, search.text.slice.size)
                           : NULL;
    uint64_t count = 0;
    if (pattern && call_survives(&search.call,
                                 count_from(pattern, search.flags, search.text.slice, 0, &count))) {
        sqlite3_result_int64(context, (sqlite3_int64)count);
    }
    pattern_release(pattern);
}

void sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Probes spare;
    Quick quick;
    Slice text;
    const Pattern *kept = kept_pattern(context, argc);
    int64_t count = QUICK_UNDECIDED;
    if (kept && kept->trie) {
        count = count_by_kept_trie(context, kept, argv[0]);
    } else if (read_quick(context, argc, argv, kept, &spare, &quick, &text)) {
        count = quick_count(quick, text);
    }
    if (count == QUICK_UNDECIDED) {
        count_by_cursor(context, argc, argv);
    } else {
        sqlite3_result_int64(context, count);
    }
}

/* ---- kmp_find ---- */

/* Sets `position` to that of the nth match that starts at `offset` or later, if there is one. */
static Status find_nth(const Search *search, const Pattern *pattern, size_t offset, int64_t n,
                       uint64_t *position) {
    if (n < 0) {
        uint64_t count = 0;
        Status status = count_from(pattern, search->flags, search->text.slice, offset, &count);
        n += (int64_t)count + 1;
        if (status != STATUS_DRAINED || n < 1) {
            return status;
        }
    }
    Cursor cursor;
    Match match = {0};
    Status status =
        cursor_start(&cursor, pattern, search->flags | CURSOR_POSITIONS, search->text.slice);
    if (status == STATUS_OK) {
        cursor_skip(&cursor, offset);
    }
    for (; status == STATUS_OK && n > 0; n--) {
        status = cursor_next(&cursor, &match);
    }
    *position = status == STATUS_OK ? match.position : 0;
    cursor_close(&cursor);
    return status;
}

static bool read_start_and_n(Call *call, int required, sqlite3_value **argv, int64_t *start,
                             int64_t *n) {
    if ((required > 2 && !read_integer(call, argv[2], "start", start)) ||
        (required > 3 && !read_integer(call, argv[3], "n", n))) {
        return false;
    }
    if (*start < 0) {
        return call_refuse(call,
                           "start must not be negative (got %lld); use n = -1 for the last match",
                           (long long)*start);
    }
    return *n != 0 ||
           call_refuse(call, "n must not be 0; use 1 for the first match, or -1 for the last");
}

/* The last argument is the options if it is the fifth, or text and not a number. */
static bool ends_in_options(sqlite3_context *context, int argc, sqlite3_value **argv) {
    return argc == 5 || (argc > 2 && (kept_options(context, argc - 1) >= 0 ||
                                      sqlite3_value_numeric_type(argv[argc - 1]) == SQLITE_TEXT));
}

NEVER_INLINE void find_by_cursor(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Search search = {.call = scalar_call("kmp_find", context)};
    int required = argc - ends_in_options(context, argc, argv);
    int64_t start = 1, n = 1;
    if (!search_read(&search, argc, argv, required, false) ||
        !read_start_and_n(&search.call, required, argv, &start, &n)) {
        return;
    }
    Slice text = search.text.slice;
    Pattern *pattern = search_pattern(&search, text.size);
    if (!pattern) {
        return;
    }
    uint64_t position = 0;
    Status status = STATUS_OK;
    if (start > 0 && (uint64_t)start <= text.size) {
        size_t offset = (size_t)start - 1;
        if (!search.text.is_blob) {
            offset = characters_forward(pattern->kernel, text, 0, offset);
        }
        status = find_nth(&search, pattern, offset, n, &position);
    }
    if (call_survives(&search.call, status)) {
        sqlite3_result_int64(context, (sqlite3_int64)position);
    }
    pattern_release(pattern);
}

void sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Probes spare;
    Quick quick;
    Slice text;
    ptrdiff_t offset =
        read_quick(context, argc, argv, kept_pattern(context, argc), &spare, &quick, &text)
            ? quick_find(quick, text)
            : QUICK_UNDECIDED;
    if (offset == QUICK_UNDECIDED) {
        find_by_cursor(context, argc, argv);
        return;
    }
    size_t position = (size_t)(offset + 1);
    if (position > 0) {
        size_t characters = characters_within(quick.kernel, text, position);
        /* After nothing but ASCII, characters and bytes agree. */
        if (characters != position && sqlite3_value_type(argv[0]) != SQLITE_BLOB) {
            position = characters;
        }
    }
    sqlite3_result_int64(context, (sqlite3_int64)position);
}
