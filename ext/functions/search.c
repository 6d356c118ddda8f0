/*
 * kmp_find and kmp_count. Each has two routes to its answer. The one-shot search comes first, for
 * a pattern with one spelling and no options but those that one_shot_for lists. All else goes
 * through a cursor.
 */
#include "../match/characters.h"
#include "../match/exact/one_shot.h"
#include "../match/nth.h"
#include "functions.h"
#include "support/arguments.h"

/* ---- The one-shot search ---- */

/*
 * SQLite does not say whether a pattern is constant, and compiling one that changes on every row
 * would cost more than the search. So only one such call in this many compiles its pattern and
 * offers it as auxdata: a constant then stays. A prime, so that each call in a query gets a turn.
 */
enum { ONE_SHOT_TURNS = 2039 };

/* Reads a value of 1 to `limit` bytes, without asking its type where UTF-8 makes that moot. */
ALWAYS_INLINE bool read_plainly(sqlite3_context *context, sqlite3_value *value, size_t limit,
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

/* Prepares the one-shot search, if it applies. An uncompiled pattern's probes go in `spare`. */
ALWAYS_INLINE bool prepare_one_shot(sqlite3_context *context, int argc, sqlite3_value **argv,
                                    const Pattern *kept, Probes *spare, OneShot *search,
                                    Slice *text) {
    if (kept) {
        return one_shot_for(kept, search) && read_plainly(context, argv[0], INT32_MAX, text);
    }
    if (argc > 2) {
        return false;
    }
    Connection *connection = sqlite3_user_data(context);
    Slice pattern;
    if (connection->one_shot_turns-- == 0) {
        connection->one_shot_turns = ONE_SHOT_TURNS - 1;
        return false;
    }
    if (!read_plainly(context, argv[1], MAX_PATTERN_SIZE, &pattern)) {
        return false;
    }
    *spare = uncompiled_probes(pattern);
    *search = (OneShot){connection->kernel, spare};
    return !is_continuation(pattern.bytes[0]) && read_plainly(context, argv[0], INT32_MAX, text);
}

/* These two return whether they have answered. */
ALWAYS_INLINE bool count_in_one_shot(sqlite3_context *context, int argc, sqlite3_value **argv,
                                     const Pattern *kept) {
    Probes spare;
    OneShot search;
    Slice text;
    ptrdiff_t count;
    if (!prepare_one_shot(context, argc, argv, kept, &spare, &search, &text) ||
        (count = one_shot_count(search, text)) == ONE_SHOT_UNDECIDED) {
        return false;
    }
    sqlite3_result_int64(context, count);
    return true;
}

ALWAYS_INLINE bool find_in_one_shot(sqlite3_context *context, int argc, sqlite3_value **argv,
                                    const Pattern *kept) {
    Probes spare;
    OneShot search;
    Slice text;
    ptrdiff_t offset;
    if (!prepare_one_shot(context, argc, argv, kept, &spare, &search, &text) ||
        (offset = one_shot_find(search, text)) == ONE_SHOT_UNDECIDED) {
        return false;
    }
    size_t position = (size_t)(offset + 1);
    if (position > 0) {
        size_t characters = characters_within(search.kernel, text, position);
        /* After nothing but ASCII, characters and bytes agree. */
        if (characters != position && sqlite3_value_type(argv[0]) != SQLITE_BLOB) {
            position = characters;
        }
    }
    sqlite3_result_int64(context, (sqlite3_int64)position);
    return true;
}

/* ---- The cursor ---- */

NEVER_INLINE bool read_find_arguments(Search *search, int argc, sqlite3_value **argv,
                                      int64_t *start, int64_t *n) {
    Call *call = &search->call;
    int required = count_before_options(call->context, argc, argv, 2);
    if (!search_read(search, argc, argv, required, 0) ||
        (required > 2 && !read_integer(call, argv[2], "start", start)) ||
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

static inline void result_number(const char *name, sqlite3_context *context, Status status,
                                 uint64_t number) {
    if (status == STATUS_OK || status == STATUS_DRAINED) {
        sqlite3_result_int64(context, (sqlite3_int64)number);
    } else {
        Call call = scalar_call(name, context);
        call_fail(&call, status);
    }
}

NEVER_INLINE void count_by_cursor(sqlite3_context *context, int argc, sqlite3_value **argv,
                                  Pattern *kept) {
    Search search;
    Pattern *pattern = read_text_alone(&search, argv[0], kept);
    if (!pattern) {
        search = (Search){.call = scalar_call("kmp_count", context)};
        if (!search_read(&search, argc, argv, 2, 0) ||
            !(pattern = search_pattern(&search, search.text.slice.size))) {
            return;
        }
    }
    uint64_t count = 0;
    Cursor cursor;
    Status status = cursor_start(&cursor, pattern, search.flags | CURSOR_EAGER, search.text.slice);
    status = status == STATUS_OK ? cursor_count(&cursor, &count) : status;
    cursor_close(&cursor);
    result_number("kmp_count", context, status, count);
    pattern_release(pattern);
}

/* Sets `position` to that of the nth match from position `start` on, if there is one. */
ALWAYS_INLINE Status find_position(const Search *search, const Pattern *pattern, size_t start,
                                   int64_t n, uint64_t *position) {
    const Kernel *kernel = pattern_kernel(pattern);
    Slice text = search->text.slice;
    bool is_blob = search->text.is_blob;
    NumberedMatches matches;
    Span match;
    numbered_open(&matches, pattern, search->flags, text,
                  is_blob ? start - 1 : characters_forward(kernel, text, 0, start - 1));
    Status status = nth_match(&matches, n, &match);
    numbered_close(&matches);
    if (status == STATUS_OK) {
        *position = is_blob ? match.start + 1 : characters_within(kernel, text, match.start + 1);
    }
    return status;
}

NEVER_INLINE void find_by_cursor(sqlite3_context *context, int argc, sqlite3_value **argv,
                                 Pattern *kept) {
    Search search;
    int64_t start = 1, n = 1;
    Pattern *pattern = read_text_alone(&search, argv[0], kept);
    if (!pattern) {
        search = (Search){.call = scalar_call("kmp_find", context)};
        if (!read_find_arguments(&search, argc, argv, &start, &n) ||
            !(pattern = search_pattern(&search, search.text.slice.size))) {
            return;
        }
    }
    uint64_t position = 0;
    Status status = start > 0 && (uint64_t)start <= search.text.slice.size
                        ? find_position(&search, pattern, (size_t)start, n, &position)
                        : STATUS_OK;
    result_number("kmp_find", context, status, position);
    pattern_release(pattern);
}

void sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Pattern *kept = kept_pattern(context, argc, 2);
    if (!count_in_one_shot(context, argc, argv, kept)) {
        count_by_cursor(context, argc, argv, kept);
    }
}

void sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Pattern *kept = kept_pattern(context, argc, 2);
    if (!find_in_one_shot(context, argc, argv, kept)) {
        find_by_cursor(context, argc, argv, kept);
    }
}
