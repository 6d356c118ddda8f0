#include "json.h"

#include "../unicode/utf8.h"

typedef struct {
    Slice json;
    size_t at;
    bool must_be_utf8;
    JsonError *error;
} JsonReader;

static bool json_fail(JsonReader *reader, const char *problem) {
    *reader->error = (JsonError){problem, reader->at};
    return false;
}

/* The next byte, or NUL at the end; JSON allows that nowhere. */
static uint8_t json_peek(const JsonReader *reader) {
    return reader->at < reader->json.size ? reader->json.bytes[reader->at] : 0;
}

static bool json_take(JsonReader *reader, const char *token) {
    size_t size = strlen(token);
    bool found = size <= reader->json.size - reader->at &&
                 memcmp(reader->json.bytes + reader->at, token, size) == 0;
    reader->at += found ? size : 0;
    return found;
}

/* Takes the next byte if it is one of `choices`, and returns its index there; or else -1. */
static int json_take_one(JsonReader *reader, const char *choices) {
    for (int i = 0; choices[i]; i++) {
        if (json_peek(reader) == (uint8_t)choices[i]) {
            reader->at++;
            return i;
        }
    }
    return -1;
}

static bool json_take_run(JsonReader *reader, const char *choices) {
    size_t start = reader->at;
    while (json_take_one(reader, choices) >= 0) {
    }
    return reader->at > start;
}

static void json_skip_space(JsonReader *reader) {
    json_take_run(reader, " \n\r\t");
}

static bool json_digits(JsonReader *reader) {
    return json_take_run(reader, "0123456789") || json_fail(reader, "expected a digit");
}

static bool json_number(JsonReader *reader) {
    json_take(reader, "-");
    if ((!json_take(reader, "0") && !json_digits(reader)) ||
        (json_take(reader, ".") && !json_digits(reader))) {
        return false;
    }
    if (json_take_one(reader, "eE") < 0) {
        return true;
    }
    json_take_one(reader, "+-");
    return json_digits(reader);
}

static bool json_code_unit(JsonReader *reader, uint32_t *unit) {
    if (!json_take(reader, "\\u")) {
        return false;
    }
    for (int i = 0; i < 4; i++) {
        int digit = json_take_one(reader, "0123456789abcdefABCDEF");
        if (digit < 0) {
            return false;
        }
        *unit = *unit << 4 | (uint32_t)(digit < 16 ? digit : digit - 6);
    }
    return true;
}

/* Reads on from a backslash. */
static bool json_escape(JsonReader *reader, uint32_t *code) {
    JsonReader start = *reader;
    reader->at++;
    int simple = json_take_one(reader, "\"\\/bfnrt");
    if (simple >= 0) {
        *code = (uint8_t) "\"\\/\b\f\n\r\t"[simple];
        return true;
    }
    *reader = start;
    uint32_t unit = 0, low = 0;
    if (!json_code_unit(reader, &unit)) {
        return json_fail(
            &start,
            "bad escape; \\u takes four hexadecimal digits, and a backslash is written \\\\");
    }
    if (unit >> 10 == 0xD800 >> 10 && json_code_unit(reader, &low) && low >> 10 == 0xDC00 >> 10) {
        unit = 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
    }
    *code = unit;
    return !is_surrogate(unit) || json_fail(&start, "half of a surrogate pair");
}

/* Reads on from an opening quote. Writes the string to `out`, unless that is NULL, and its size. */
static bool json_string(JsonReader *reader, uint8_t *out, size_t *size) {
    for (uint8_t byte; (byte = json_peek(reader)) != '"';) {
        uint8_t escaped[MAX_UTF8_SIZE];
        Slice piece = {reader->json.bytes + reader->at, 1};
        if (byte < ' ') {
            return json_fail(reader, reader->at == reader->json.size
                                         ? "the string is not closed"
                                         : "a control character in a string must be escaped");
        }
        if (byte == '\\') {
            uint32_t code;
            if (!json_escape(reader, &code)) {
                return false;
            }
            piece = (Slice){escaped, utf8_write(code, escaped)};
        } else {
            Character character = utf8_read(reader->json, reader->at);
            if (character.code == STRAY_BYTE && reader->must_be_utf8) {
                return json_fail(reader, "not UTF-8; save the file as UTF-8");
            }
            reader->at += piece.size = character.size;
        }
        for (size_t i = 0; out && i < piece.size; i++) {
            out[*size + i] = piece.bytes[i];
        }
        *size += piece.size;
    }
    reader->at++;
    return true;
}

/* Like json_string, for any element. A null has size 0. */
static bool json_element(JsonReader *reader, uint8_t *out, size_t *size) {
    size_t start = reader->at;
    uint8_t first = json_peek(reader);
    *size = 0;
    if (first == '"') {
        reader->at++;
        return json_string(reader, out, size);
    }
    if (first != '-' && (first < '0' || first > '9')) {
        return json_take(reader, "null") ||
               json_fail(reader, "expected a string in double quotes, a number or null");
    }
    bool is_number = json_number(reader);
    *size = reader->at - start;
    if (out) {
        memcpy(out, reader->json.bytes + start, *size);
    }
    return is_number;
}

/* An element that has been checked and measured. */
typedef struct {
    JsonReader start;
    size_t size;
} JsonItem;

static bool json_item(JsonReader *reader, JsonItem *item) {
    item->start = *reader;
    bool is_good = json_element(reader, NULL, &item->size);
    json_skip_space(reader);
    return is_good;
}

static Status json_store(JsonItem item, Terms *list) {
    uint8_t *place;
    Status status = terms_add(list, item.size, false, &place);
    if (status == STATUS_OK) {
        json_element(&item.start, place, &item.size);
    }
    return status;
}

static bool json_member(JsonReader *reader, JsonItem *term, JsonItem *replacement) {
    if (json_peek(reader) != '"') {
        return json_fail(reader, "expected a term in double quotes");
    }
    if (!json_item(reader, term) || !(json_take(reader, ":") || json_fail(reader, "expected :"))) {
        return false;
    }
    json_skip_space(reader);
    JsonReader first = *reader;
    return json_take_one(&first, "\"-0123456789") >= 0
               ? json_item(reader, replacement)
               : json_fail(reader,
                           "a replacement must be a string or a number; \"\" deletes a term");
}

/* Reads the array or the object into `terms`, or only checks it if that is NULL. */
static Status json_list(const Host *host, JsonReader reader, bool is_map, Terms *terms) {
    static const struct {
        const char *open, *close, *not_opened, *not_closed, *not_last;
    } shapes[] = {
        {"[", "]", "expected an array, such as [\"one\", \"two\"]", "expected , or ]",
         "more follows the array"},
        {"{", "}", "expected an object, such as {\"old\": \"new\"}", "expected , or }",
         "more follows the object"},
    };
    size_t term_total = 0, replacement_total = 0, turn = 0;
    json_skip_space(&reader);
    if (!json_take(&reader, shapes[is_map].open)) {
        json_fail(&reader, shapes[is_map].not_opened);
        return STATUS_OK;
    }
    json_skip_space(&reader);
    for (bool more = json_peek(&reader) != (uint8_t)*shapes[is_map].close; more;
         more = json_take(&reader, ",")) {
        json_skip_space(&reader);
        if (is_interrupted_on_turn(host, turn++)) {
            return STATUS_INTERRUPTED;
        }
        JsonItem term = {reader, 0}, replacement = {reader, 0};
        if (!(is_map ? json_member(&reader, &term, &replacement) : json_item(&reader, &term))) {
            return STATUS_OK;
        }
        term_total += term.size;
        replacement_total += replacement.size;
        if (larger(term_total, replacement_total) > MAX_PATTERN_SIZE) {
            return STATUS_TOO_BIG;
        }
        Status status = STATUS_OK;
        if (terms && term.size > 0 && (status = json_store(term, terms)) == STATUS_OK && is_map) {
            status = json_store(replacement, terms->replacements);
        }
        if (status != STATUS_OK) {
            return status;
        }
    }
    bool is_closed = json_take(&reader, shapes[is_map].close);
    json_skip_space(&reader);
    if (!is_closed || reader.at < reader.json.size) {
        json_fail(&reader, is_closed ? shapes[is_map].not_last : shapes[is_map].not_closed);
    }
    return STATUS_OK;
}

/*
 * Whether the bytes are an array or an object in SQLite's binary JSON. Its first byte has the type
 * in the low half. The high half is the size of the rest, or from 12 on, the width of a field with
 * it.
 */
static bool is_jsonb(Slice blob) {
    enum { ARRAY_TYPE = 11, OBJECT_TYPE = 12, FIRST_WIDTH = 12 };
    unsigned type = blob.size ? blob.bytes[0] & 15 : 0;
    if (type != ARRAY_TYPE && type != OBJECT_TYPE) {
        return false;
    }
    uint64_t size = blob.bytes[0] >> 4;
    size_t width = size < FIRST_WIDTH ? 0 : (size_t)1 << (size - FIRST_WIDTH);
    for (size_t i = 1; i <= width && i < blob.size; i++) {
        size = (i > 1 ? size << 8 : 0) | blob.bytes[i];
    }
    /* [ and { are such headers too, but no element of JSONB begins with a double quote. */
    return blob.size > width && size == blob.size - 1 - width &&
           (size == 0 || blob.bytes[1 + width] != '"');
}

Status json_read_terms(const Host *host, Slice json, bool is_blob, Terms *terms, JsonError *error) {
    JsonReader reader = {json, 0, is_blob, error};
    bool is_map = terms->replacements != NULL;
    Status status = STATUS_OK;
    *error = (JsonError){NULL, 0};
    if (json_take(&reader, "\xFF\xFE") || json_take(&reader, "\xFE\xFF") ||
        (json.size >= 2 && !json.bytes[0] != !json.bytes[1])) {
        error->problem = "it looks like UTF-16; save the file as UTF-8";
    } else {
        json_take(&reader, "\xEF\xBB\xBF");
        status = json_list(host, reader, is_map, NULL);
    }
    if (error->problem && is_blob && is_jsonb(json)) {
        *error = (JsonError){"it is JSONB; pass it through json()", 0};
    }
    return status != STATUS_OK || error->problem ? status : json_list(host, reader, is_map, terms);
}
