/* kmp_terms: what someone typed, split into a JSON array of words and quoted phrases. */
#include "../query/split.h"
#include "functions.h"
#include "support/output.h"

/* Appends a character that is spelt at `spelling` to a JSON string, as json_quote would. */
static void append_json_character(Output *output, Character character, const uint8_t *spelling) {
    static const char short_escapes['\\' + 1] = {
        ['"'] = '"',  ['\\'] = '\\', ['\b'] = 'b', ['\f'] = 'f',
        ['\n'] = 'n', ['\r'] = 'r',  ['\t'] = 't',
    };
    uint32_t code = character.code;
    if (code < sizeof short_escapes && short_escapes[code]) {
        const uint8_t escape[] = {'\\', (uint8_t)short_escapes[code]};
        output_append(output, (Slice){escape, sizeof escape});
    } else if (code < ' ') {
        const uint8_t escape[] = {'\\',
                                  'u',
                                  '0',
                                  '0',
                                  (uint8_t)('0' + code / 16),
                                  (uint8_t) "0123456789abcdef"[code % 16]};
        output_append(output, (Slice){escape, sizeof escape});
    } else {
        output_append(output, (Slice){spelling, character.size});
    }
}

static Status write_terms(Output *output, const Host *host, Slice query) {
    Splitter splitter = {host, query, .takes_minus = false};
    Status status = STATUS_OK;
    for (Piece piece;
         output->status == STATUS_OK && (status = split_next(&splitter, &piece)) == STATUS_OK;) {
        output_append(output, (Slice){(const uint8_t *)(output->size ? ",\"" : "[\""), 2});
        for (size_t at = 0, turn = 0; at < piece.text.size; turn++) {
            if (is_interrupted_on_turn(host, turn)) {
                return STATUS_INTERRUPTED;
            }
            Character character = utf8_read(piece.text, at);
            append_json_character(output, character, piece.text.bytes + at);
            at += character.size;
        }
        output_append(output, (Slice){(const uint8_t *)"\"", 1});
    }
    output_close_list(output);
    return status;
}

void sql_terms(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    Call call = scalar_call("kmp_terms", context);
    Bytes query = {{NULL, 0}, false};
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL || read_bytes(&call, argv[0], &query)) {
        Output output = output_create(call.connection);
        output_finish(&output, &call, write_terms(&output, &call.connection->host, query.slice),
                      false);
    }
}
