/* kmp_group_find, kmp_group_count and kmp_group_positions: the rows, searched as one text. */
#include "../match/stream.h"
#include "functions.h"
#include "support/arguments.h"
#include "support/output.h"

typedef struct {
    Stream stream; /* first, so that a Drain can reach the rest */
    uint64_t answer;
    Output positions;
    Status status; /* STATUS_DRAINED for as long as the search goes on */
    /* The first row's arguments, which the others must repeat: */
    unsigned flags;
    Pattern *pattern;
    bool is_set;
} Group;

/* The aggregate's context. A NULL pattern or options makes the result NULL, if all rows agree. */
typedef struct {
    Group *group;
    bool is_null;
} GroupSlot;

static Status drain_first(Stream *stream) {
    Match match;
    Status status = cursor_next(&stream->cursor, &match);
    ((Group *)stream)->answer = status == STATUS_OK ? match.position : 0;
    return status;
}

static Status drain_count(Stream *stream) {
    return cursor_count(&stream->cursor, &((Group *)stream)->answer);
}

static Status drain_positions(Stream *stream) {
    Output *positions = &((Group *)stream)->positions;
    Match match;
    Status status;
    while ((status = cursor_next(&stream->cursor, &match)) == STATUS_OK) {
        output_list_number(positions, match.position);
        if (positions->status != STATUS_OK) {
            return positions->status;
        }
    }
    return status;
}

static Group *start_group(Search *search, Drain drain) {
    Pattern *pattern = search_pattern(search, INT32_MAX / MAX_FOLD_GROWTH);
    if (!pattern) {
        return NULL;
    }
    Group *group = memory_allocate(1, sizeof *group);
    if (!group) {
        pattern_release(pattern);
        call_survives(&search->call, STATUS_OUT_OF_MEMORY);
        return NULL;
    }
    group->answer = 0;
    group->positions = output_create(search->call.connection);
    group->flags = search->flags;
    group->pattern = pattern;
    group->is_set = search->set != NULL;
    unsigned flags = search->flags | (drain == drain_count ? 0 : CURSOR_POSITIONS);
    Status status = stream_open(&group->stream, pattern, flags, drain);
    group->status = status == STATUS_OK ? STATUS_DRAINED : status;
    return group;
}

static bool refuse_change(Call *call, const char *what) {
    return call_refuse(call, "%s within the group; keep it the same, or add it to GROUP BY", what);
}

static bool fits_group(const Group *group, Search *search) {
    unsigned changed = group->flags ^ search->flags;
    if (changed & CURSOR_TEXT) {
        return call_refuse(&search->call,
                           "the group has both TEXT and BLOB chunks; CAST them to one type");
    }
    if (changed) {
        return refuse_change(&search->call, "the options argument changes");
    }
    const Terms *terms = pattern_terms(group->pattern);
    bool same = group->is_set == (search->set != NULL);
    if (same && search->set) {
        same = search->set->compiled[search->flags & SET_FORM_OPTIONS] == group->pattern ||
               terms_equal(search->set->terms, terms);
    } else if (same) {
        Bytes source;
        if (!search_source(search, &source)) {
            return false;
        }
        METER(key_bytes, source.slice.size);
        same = slices_equal(source.slice, terms_source(terms));
    }
    return same || refuse_change(&search->call, "the pattern changes");
}

static void step_group(const char *name, sqlite3_context *context, int argc, sqlite3_value **argv,
                       Drain drain) {
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL) {
        return;
    }
    Search search = {.call = aggregate_call(name, context)};
    Call *call = &search.call;
    bool is_readable = search_read(&search, argc, argv, 2, 0);
    if (call->code != SQLITE_OK) {
        return;
    }
    GroupSlot *slot = sqlite3_aggregate_context(context, sizeof *slot);
    if (!slot) {
        call_survives(call, STATUS_OUT_OF_MEMORY);
        return;
    }
    if (is_readable ? slot->is_null : slot->group != NULL) {
        refuse_change(call, "the pattern or the options argument changes to or from NULL");
        return;
    }
    slot->is_null = !is_readable;
    if (slot->is_null || (slot->group && !fits_group(slot->group, &search))) {
        return;
    }
    Group *group = slot->group = slot->group ? slot->group : start_group(&search, drain);
    if (!group) {
        return;
    }
    if (group->status == STATUS_DRAINED) {
        group->status = stream_write(&group->stream, search.text.slice);
    }
    call_survives(call, group->status);
}

void sql_group_find_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    step_group("kmp_group_find", context, argc, argv, drain_first);
}

void sql_group_count_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    step_group("kmp_group_count", context, argc, argv, drain_count);
}

void sql_group_positions_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    step_group("kmp_group_positions", context, argc, argv, drain_positions);
}

/* SQLite also calls this to clean up after an error. */
void sql_group_final(sqlite3_context *context) {
    const GroupSlot *slot = sqlite3_aggregate_context(context, 0);
    Group *group = slot ? slot->group : NULL;
    if (!group) {
        return;
    }
    Call call = aggregate_call("", context);
    Status status = group->status == STATUS_DRAINED ? stream_finish(&group->stream) : group->status;
    if (group->stream.drain == drain_positions) {
        output_close_list(&group->positions);
        output_finish(&group->positions, &call, status, false);
    } else if (call_survives(&call, status)) {
        sqlite3_result_int64(context, (sqlite3_int64)group->answer);
    }
    stream_close(&group->stream);
    pattern_release(group->pattern);
    memory_free(group);
}
