/*
 * kmp_part: one part of a text, or a run of them. Part k lies between matches k - 1 and k of the
 * separator, and part -k between matches -k and 1 - k. Match 0 stands for the text's own edge.
 */
#include "../match/nth.h"
#include "functions.h"
#include "support/arguments.h"

/* Finds the stretch from part `first` to part `last`. STATUS_DRAINED if it has no part. */
ALWAYS_INLINE Status find_parts(NumberedMatches *matches, int64_t first, int64_t last,
                                Span *stretch) {
    int64_t opening = first > 0 ? first - 1 : first, closing = last > 0 ? last : last + 1;
    Span before = {0, 0}, after = {matches->text.size, matches->text.size};
    /* A range may begin before the first part and end after the last, but not the reverse. */
    Status status = opening ? nth_match(matches, opening, &before) : STATUS_OK;
    if (status == STATUS_OK || (status == STATUS_DRAINED && opening < 0)) {
        status = closing ? nth_match(matches, closing, &after) : STATUS_OK;
        status = status == STATUS_DRAINED && closing > 0 ? STATUS_OK : status;
    }
    *stretch = (Span){before.end, after.start};
    return status == STATUS_OK && stretch->start > stretch->end ? STATUS_DRAINED : status;
}

static bool read_part_number(Call *call, sqlite3_value *value, const char *role, int64_t *number) {
    return read_integer(call, value, role, number) &&
           (*number != 0 ||
            call_refuse(call, "%s must not be 0; use 1 for the first part, or -1 for the last",
                        role));
}

NEVER_INLINE Pattern *read_part_arguments(Search *search, int argc, sqlite3_value **argv,
                                          int64_t *first, int64_t *last) {
    Call *call = &search->call;
    int required = count_before_options(call->context, argc, argv, 3);
    return search_read(search, argc, argv, required, 0) &&
                   read_part_number(call, argv[2], "first", first) &&
                   read_part_number(call, argv[required - 1], "last", last)
               ? search_pattern(search, search->text.slice.size)
               : NULL;
}

void sql_part(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Search search;
    /* Most calls ask for one part by a plain number, and from the second row on need no checks. */
    bool is_plain = sqlite3_value_type(argv[2]) == SQLITE_INTEGER;
    int64_t first = is_plain ? sqlite3_value_int64(argv[2]) : 0, last = first;
    Pattern *pattern =
        first ? read_text_alone(&search, argv[0], kept_pattern(context, argc, 3)) : NULL;
    if (!pattern) {
        search = (Search){.call = scalar_call("kmp_part", context)};
        if (!(pattern = read_part_arguments(&search, argc, argv, &first, &last))) {
            return;
        }
    }
    NumberedMatches matches;
    Span stretch;
    numbered_open(&matches, pattern, search.flags | OPTION_NOOVERLAP, search.text.slice, 0);
    Status status = find_parts(&matches, first, last, &stretch);
    numbered_close(&matches);
    pattern_release(pattern);
    if (status == STATUS_OK) {
        result_span(context, search.text, stretch);
    } else if (status != STATUS_DRAINED) {
        Call call = scalar_call("kmp_part", context);
        call_fail(&call, status);
    }
}
