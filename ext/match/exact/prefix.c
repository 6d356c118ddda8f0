#include "prefix.h"

Status prefix_function(const Host *host, Slice pattern, uint32_t **table) {
    uint32_t *pi = *table = memory_allocate(pattern.size + 2, sizeof *pi);
    if (!pi) {
        return STATUS_OUT_OF_MEMORY;
    }
    pi[0] = pi[1] = 0;
    uint32_t border = 0;
    for (size_t q = 1; q < pattern.size; q++) {
        if (is_interrupted_on_turn(host, q)) {
            return STATUS_INTERRUPTED;
        }
        while (border > 0 && pattern.bytes[q] != pattern.bytes[border]) {
            border = pi[border];
        }
        if (pattern.bytes[q] == pattern.bytes[border]) {
            border++;
        }
        pi[q + 1] = border;
    }
    return STATUS_OK;
}
