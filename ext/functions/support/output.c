#include "output.h"

Output output_create(const Connection *connection) {
    return (Output){.limit = (size_t)sqlite3_limit(connection->host.db, SQLITE_LIMIT_LENGTH, -1)};
}

bool output_grow(Output *output, size_t extra) {
    if (output->status == STATUS_OK && extra > output->limit - output->size) {
        output->status = STATUS_TOO_BIG;
    }
    if (output->status != STATUS_OK) {
        return false;
    }
    if (output->only_measures) {
        output->size += extra;
        return false;
    }
    /* The spare byte keeps even an empty result from being a null pointer. */
    size_t capacity =
        larger(output->size + extra, smaller(2 * output->size + 64, output->limit)) + 1;
    uint8_t *bytes = memory_resize(output->bytes, capacity);
    if (!bytes) {
        output->status = STATUS_OUT_OF_MEMORY;
        return false;
    }
    output->bytes = bytes;
    output->capacity = capacity;
    return true;
}

void output_list_number(Output *output, uint64_t number) {
    uint8_t item[21];
    size_t at = sizeof item;
    do {
        item[--at] = (uint8_t)('0' + number % 10);
        number /= 10;
    } while (number);
    item[--at] = output->size ? ',' : '[';
    output_append(output, (Slice){item + at, sizeof item - at});
}

void output_close_list(Output *output) {
    size_t is_open = output->size > 0;
    output_append(output, (Slice){(const uint8_t *)"[]" + is_open, 2 - is_open});
}

void output_finish(Output *output, Call *call, Status status, bool is_blob) {
    if (call_survives(call, status) && call_survives(call, output->status)) {
        result_bytes(call->context, (Bytes){{output->bytes, output->size}, is_blob}, memory_free);
    } else {
        memory_free(output->bytes);
    }
}
