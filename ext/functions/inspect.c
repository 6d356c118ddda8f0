/* kmp_pi, kmp_version and kmp_kernel: functions that search nothing. */
#include "../match/exact/prefix.h"
#include "../sqlite_kmp.h"
#include "functions.h"
#include "support/arguments.h"
#include "support/output.h"

/*
 * Lists pi by character from pi by byte, which it overwrites as it goes: afterwards pi[q] is the
 * number of characters in the longest of q and its borders that ends where a character does.
 */
static void list_borders(Bytes pattern, uint32_t *pi, Output *output) {
    const uint8_t *bytes = pattern.slice.bytes;
    /* A first character that starts with a continuation byte is like no other. */
    bool has_borders = pattern.is_blob || pattern.slice.size == 0 || !is_continuation(bytes[0]);
    uint32_t characters = 0;
    for (size_t q = 1; q <= pattern.slice.size; q++) {
        uint32_t border = has_borders ? pi[pi[q]] : 0;
        bool ends_character =
            pattern.is_blob || q == pattern.slice.size || !is_continuation(bytes[q]);
        pi[q] = ends_character ? ++characters : border;
        if (ends_character) {
            output_list_number(output, border);
        }
    }
    output_close_list(output);
}

void sql_pi(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    Call call = scalar_call("kmp_pi", context);
    Bytes pattern;
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL) {
        if (set_in_value(argv[0])) {
            call_refuse(&call, "the pattern is a kmp_set; pass one term at a time");
        }
    } else if (read_pattern(&call, argv[0], &pattern)) {
        Output output = output_create(call.connection);
        uint32_t *pi;
        Status status = prefix_function(&call.connection->host, pattern.slice, &pi);
        if (status == STATUS_OK) {
            list_borders(pattern, pi, &output);
        }
        memory_free(pi);
        output_finish(&output, &call, status, false);
    }
}

void sql_version(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_text(context, SQLITE_KMP_VERSION, -1, SQLITE_STATIC);
}

void sql_kernel(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    const Connection *connection = sqlite3_user_data(context);
    sqlite3_result_text(context, connection->kernel->name, -1, SQLITE_STATIC);
}
