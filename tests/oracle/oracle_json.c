#include "oracle_json.h"

#include "oracle_unicode.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Each take_ function steps over what it reads, and says whether that was there. */
static bool take_word(struct value *rest, const char *word) {
    size_t size = strlen(word);
    if (size > rest->size || memcmp(rest->bytes, word, size) != 0) {
        return false;
    }
    *rest = slice(*rest, size, rest->size);
    return true;
}

static bool take_one_of(struct value *rest, const char *choices) {
    if (rest->size == 0 || rest->bytes[0] == 0 || !strchr(choices, rest->bytes[0])) {
        return false;
    }
    *rest = slice(*rest, 1, rest->size);
    return true;
}

static bool take_run_of(struct value *rest, const char *choices) {
    bool taken = false;
    while (take_one_of(rest, choices)) {
        taken = true;
    }
    return taken;
}

static bool take_token(struct value *rest, const char *token) {
    take_run_of(rest, " \t\n\r");
    bool taken = take_word(rest, token);
    take_run_of(rest, " \t\n\r");
    return taken;
}

static bool take_number(struct value *rest, struct value *term) {
    struct value whole = *rest;
    take_word(rest, "-");
    bool valid = take_word(rest, "0") || take_run_of(rest, DIGITS);
    if (take_word(rest, ".")) {
        valid = valid && take_run_of(rest, DIGITS);
    }
    if (take_one_of(rest, "eE")) {
        take_one_of(rest, "+-");
        valid = valid && take_run_of(rest, DIGITS);
    }
    append(term, slice(whole, 0, whole.size - rest->size));
    return valid;
}

static bool take_code_unit(struct value *rest, uint32_t *unit) {
    char digits[5] = {0};
    bool valid = take_word(rest, "\\u");
    for (size_t i = 0; i < 4 && valid; i++) {
        digits[i] = (char)(rest->size ? rest->bytes[0] : 0);
        valid = take_one_of(rest, DIGITS "abcdefABCDEF");
    }
    *unit = (uint32_t)strtoul(digits, NULL, 16);
    return valid;
}

static bool take_escape(struct value *rest, struct value *term) {
    static const char *const escapes[] = {"\\\"", "\\\\", "\\/", "\\b", "\\f", "\\n", "\\r", "\\t"};
    for (size_t i = 0; i < COUNT_OF(escapes); i++) {
        if (take_word(rest, escapes[i])) {
            append_byte(term, (unsigned char)"\"\\/\b\f\n\r\t"[i]);
            return true;
        }
    }
    uint32_t symbol = 0, low = 0;
    bool valid = take_code_unit(rest, &symbol);
    if (valid && is_surrogate(symbol)) {
        valid = symbol < 0xdc00 && take_code_unit(rest, &low) && low >= 0xdc00 && low <= 0xdfff;
        symbol = 0x10000 + (symbol & 0x3ff) * 0x400 + (low & 0x3ff);
    }
    append_symbol(term, symbol);
    return valid;
}

static bool take_rest_of_string(struct value *rest, struct value *term) {
    while (!take_word(rest, "\"")) {
        if (rest->size == 0 || rest->bytes[0] < ' ') {
            return false;
        }
        if (rest->bytes[0] != '\\') {
            append_byte(term, rest->bytes[0]);
            *rest = slice(*rest, 1, rest->size);
        } else if (!take_escape(rest, term)) {
            return false;
        }
    }
    return true;
}

static bool take_string_or_number(struct value *rest, struct value *to) {
    return (take_word(rest, "\"") ? take_rest_of_string : take_number)(rest, to);
}

static bool take_opening(struct value *rest, const char *bracket) {
    take_word(rest, "\xef\xbb\xbf");
    return (!rest->is_blob || is_well_formed(*rest)) && take_token(rest, bracket);
}

bool oracle_read_array(struct value rest, struct values *terms) {
    bool valid = take_opening(&rest, "[");
    while (valid && !take_token(&rest, "]")) {
        struct value term = {0};
        valid = (terms->count == 0 || take_token(&rest, ",")) &&
                (take_word(&rest, "null") || take_string_or_number(&rest, &term));
        add_value(terms, term);
    }
    return valid && rest.size == 0;
}

bool oracle_read_object(struct value rest, struct values *terms, struct values *replacements) {
    bool valid = take_opening(&rest, "{");
    while (valid && !take_token(&rest, "}")) {
        struct value term = {0}, replacement = {0};
        valid = (terms->count == 0 || take_token(&rest, ",")) && take_word(&rest, "\"") &&
                take_rest_of_string(&rest, &term) && take_token(&rest, ":") &&
                take_string_or_number(&rest, &replacement);
        add_value(terms, term);
        add_value(replacements, replacement);
    }
    return valid && rest.size == 0;
}
