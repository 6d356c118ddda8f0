/* The search box against the oracle. The input is the query, then texts, each after a byte 0xff. */
#include "targets.h"

#include "../oracle/query_checker.h"
#include "../oracle/suggestion_checker.h"

void fuzz_query(struct subject subject, unsigned settings, struct value input) {
    struct value fields[4] = {{0}};
    size_t count = 0;
    for (size_t from = 0, to = 0; to <= input.size; to++) {
        if (to == input.size || (input.bytes[to] == 0xff && count + 1 < COUNT_OF(fields))) {
            fields[count] = slice(input, from, to);
            fields[count].is_blob = settings >> (8 + count) & 1;
            count++;
            from = to + 1;
        }
    }
    /* With no text, the query is sought in itself. */
    struct values texts = {fields + (count > 1), count > 1 ? count - 1 : 1, 0};
    check_query_through_sql(subject.db, texts, fields[0], settings & 0x7f);
    check_suggestion_through_sql(subject.db, texts, fields[0], NULL);
}
