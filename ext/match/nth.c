#include "nth.h"

NEVER_INLINE void take_from_cursor(NumberedMatches *matches, uint64_t number) {
    Status status = matches->status;
    uint64_t taken = matches->taken;
    for (Match match; status == STATUS_OK && taken < number &&
                      (status = cursor_next(&matches->cursor, &match)) == STATUS_OK;) {
        matches->latest[++taken % REMEMBERED_MATCHES] = (Span){match.start, match.end};
    }
    matches->status = status;
    matches->taken = taken;
}

ALWAYS_INLINE void take_up_to(NumberedMatches *matches, uint64_t number) {
    if (!matches->is_one_shot) {
        take_from_cursor(matches, number);
        return;
    }
    uint64_t taken = matches->taken;
    bool may_overlap = !(matches->flags & OPTION_NOOVERLAP);
    for (Span span; taken < number && one_shot_next(&matches->walk, may_overlap, &span);) {
        matches->latest[++taken % REMEMBERED_MATCHES] = span;
    }
    matches->status = taken < number ? STATUS_DRAINED : STATUS_OK;
    matches->taken = taken;
}

NEVER_INLINE void start_again(NumberedMatches *matches) {
    numbered_close(matches);
    numbered_start(matches);
}

inline Status nth_match(NumberedMatches *matches, int64_t n, Span *span) {
    ASSERT(n != 0);
    if (n < 0) {
        take_up_to(matches, UINT64_MAX);
        n += (int64_t)matches->taken + 1;
        if (matches->status != STATUS_DRAINED || n < 1) {
            return matches->status;
        }
    }
    uint64_t number = (uint64_t)n;
    if (number + REMEMBERED_MATCHES <= matches->taken) {
        start_again(matches);
    }
    take_up_to(matches, number);
    if (number > matches->taken) {
        return matches->status;
    }
    *span = matches->latest[number % REMEMBERED_MATCHES];
    return STATUS_OK;
}
