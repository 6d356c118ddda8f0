#include "html.h"

/* Padded, so that any of them is copied in one move. */
typedef struct {
    char name[7];
    uint8_t size;
} Entity;

static const Entity html_entities['>' + 1] = {
    ['&'] = {"&amp;", 5},  ['<'] = {"&lt;", 4},   ['>'] = {"&gt;", 4},
    ['"'] = {"&quot;", 6}, ['\''] = {"&#39;", 5},
};

/* A bit for each of the `size` bytes (1 to BLOCK_SIZE) that has an entity. */
static uint64_t bytes_to_escape(const Kernel *kernel, const uint8_t *block, size_t size) {
    return kernel->equal_bytes(block, size, '&') | kernel->equal_bytes(block, size, '<') |
           kernel->equal_bytes(block, size, '>') | kernel->equal_bytes(block, size, '"') |
           kernel->equal_bytes(block, size, '\'');
}

void output_append_html(Output *output, const Connection *connection, Slice source, size_t size) {
    size_t written = 0;
    for (size_t block = 0; block < size; block += BLOCK_SIZE) {
        if (is_interrupted_on_turn(&connection->host, block / BLOCK_SIZE)) {
            output->status = STATUS_INTERRUPTED;
            return;
        }
        uint64_t bits = bytes_to_escape(connection->kernel, source.bytes + block,
                                        smaller(size - block, BLOCK_SIZE));
        for (; bits; bits &= bits - 1) {
            size_t at = block + lowest_bit(bits);
            const Entity *entity = &html_entities[source.bytes[at]];
            output_append_first(output, slice_from(source, written), at - written, BLOCK_SIZE);
            output_append_first(output, (Slice){(const uint8_t *)entity, sizeof *entity},
                                entity->size, sizeof *entity);
            written = at + 1;
        }
    }
    output_append_first(output, slice_from(source, written), size - written, BLOCK_SIZE);
}
