/* kmp_terms: what someone typed, split into a JSON array of words and quoted phrases. */
#include "functions.h"
#include "support/output.h"

static bool is_phrase_quote(uint32_t code) {
    return code == '"' || (code >= 0x201C && code <= 0x201E);
}

static bool is_term_separator(uint32_t code) {
    return character_traits(code) & TRAIT_WHITE_SPACE;
}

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

static Status write_terms(Output *output, const Connection *connection, Slice query) {
    bool in_phrase = false, in_string = false;
    for (size_t at = 0, turn = 0; at < query.size && output->status == STATUS_OK; turn++) {
        if (is_interrupted_on_turn(&connection->host, turn)) {
            return STATUS_INTERRUPTED;
        }
        Character character = utf8_read(query, at);
        if (in_phrase ? is_phrase_quote(character.code) : is_term_separator(character.code)) {
            output_append(output, (Slice){(const uint8_t *)"\"", in_string});
            in_phrase = in_string = false;
        } else if (!in_string && is_phrase_quote(character.code)) {
            in_phrase = true;
        } else {
            if (!in_string) {
                output_append(output, (Slice){(const uint8_t *)(output->size ? ",\"" : "[\""), 2});
                in_string = true;
            }
            append_json_character(output, character, query.bytes + at);
        }
        at += character.size;
    }
    output_append(output, (Slice){(const uint8_t *)"\"", in_string});
    output_close_list(output);
    return STATUS_OK;
}

void sql_terms(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    Call call = scalar_call("kmp_terms", context);
    Bytes query = {{NULL, 0}, false};
    if (sqlite3_value_type(argv[0]) == SQLITE_NULL || read_bytes(&call, argv[0], &query)) {
        Output output = output_create(call.connection);
        output_finish(&output, &call, write_terms(&output, call.connection, query.slice), false);
    }
}
