/* kmp_score. */
#include "../query/score.h"
#include "functions.h"
#include "support/typed.h"

/*
 * For `WHERE score ORDER BY score`, SQLite calls the function twice for each row that answers. So
 * the connection keeps a copy of the last such row, if it is no longer than this, with its score.
 * Where most rows answer, that nearly halves the time (the benchmark `typing`).
 */
enum { LONGEST_KEPT_ROW = 1 << 20 };

static bool is_kept_row(const ScoredRow *row, const Query *query, const Slice *texts, size_t count,
                        uint64_t size) {
    bool is_same = row->query == query && row->size == size;
    for (size_t i = 0, at = 0; is_same && i < count; at += sizeof(size_t) + texts[i++].size) {
        is_same = memcmp(row->bytes + at, &texts[i].size, sizeof(size_t)) == 0 &&
                  memcmp(row->bytes + at + sizeof(size_t), texts[i].bytes, texts[i].size) == 0;
    }
    return is_same;
}

static Status keep_row(ScoredRow *row, Query *query, const Slice *texts, size_t count, size_t size,
                       double score) {
    if (size > row->capacity) {
        uint8_t *bytes = memory_resize(row->bytes, size);
        if (!bytes) {
            return STATUS_OUT_OF_MEMORY;
        }
        row->bytes = bytes;
        row->capacity = size;
    }
    for (size_t i = 0, at = 0; i < count; at += sizeof(size_t) + texts[i++].size) {
        memcpy(row->bytes + at, &texts[i].size, sizeof(size_t));
        memcpy(row->bytes + at + sizeof(size_t), texts[i].bytes, texts[i].size);
    }
    query_release(row->query);
    *row = (ScoredRow){query_retain(query), score, row->bytes, size, row->capacity};
    return STATUS_OK;
}

static void score_row(Call *call, Query *query, sqlite3_value **values, Slice *texts,
                      size_t count) {
    uint64_t size = 0;
    for (size_t i = 0; i < count; size += sizeof(size_t) + texts[i++].size) {
        if (!read_text_or_empty(call, values[i], &texts[i])) {
            return;
        }
    }
    ScoredRow *last = &call->connection->last_scored;
    double score = last->score;
    Status status = STATUS_OK;
    if (!is_kept_row(last, query, texts, count, size) &&
        (score = query_score(query, (Row){texts, count}, &status)) > 0 && status == STATUS_OK &&
        size <= LONGEST_KEPT_ROW) {
        status = keep_row(last, query, texts, count, (size_t)size, score);
    }
    if (call_survives(call, status)) {
        sqlite3_result_double(call->context, score);
    }
}

void sql_score(sqlite3_context *context, int argc, sqlite3_value **argv) {
    Call call = scalar_call("kmp_score", context);
    if (argc < 2) {
        call_refuse(&call, "an argument is missing; write kmp_score(text [, text ...], query)");
        return;
    }
    Slice few[16];
    size_t count = (size_t)argc - 1;
    Slice *texts = count <= COUNT_OF(few) ? few : memory_allocate(count, sizeof *texts);
    if (!texts) {
        call_fail(&call, STATUS_OUT_OF_MEMORY);
        return;
    }
    Query *query = read_query(&call, argv, argc - 1);
    if (query) {
        score_row(&call, query, argv, texts, count);
        query_release(query);
    }
    if (texts != few) {
        memory_free(texts);
    }
}
