#include "sql_text.h"

void unquote(char *name) {
    size_t size = strlen(name), kept = 0;
    char closing = (char)(name[0] == '[' ? ']' : name[0]);
    if (sqlite3_strglob("[[\"'`]?*", name) != 0 || name[size - 1] != closing) {
        return;
    }
    for (size_t at = 1; at < size - 1; at += name[at] == closing ? 2 : 1) {
        name[kept++] = name[at];
    }
    name[kept] = '\0';
}

Slice quoted_name_at(const char *sql, size_t place) {
    size_t start = 0, quotes = 0;
    for (size_t at = 0; sql[at]; at++) {
        if (sql[at] != '"') {
            continue;
        }
        if (quotes++ == 0) {
            start = at;
        } else if (quotes % 2 == 0 && sql[at + 1] != '"') {
            if (place-- == 0) {
                return (Slice){(const uint8_t *)sql + start, at + 1 - start};
            }
            quotes = 0;
        }
    }
    return slice_of_string("");
}

void append_sql(Output *output, const char *string) {
    output_append(output, slice_of_string(string));
}

void append_quoted(Output *output, const char *name, Slice suffix) {
    append_sql(output, "\"");
    for (; *name; name++) {
        output_append(output,
                      *name == '"' ? slice_of_string("\"\"") : (Slice){(const uint8_t *)name, 1});
    }
    output_append(output, suffix);
    append_sql(output, "\"");
}

void append_name(Output *output, const char *name) {
    Slice text = slice_of_string(name);
    if (sqlite3_strglob("[A-Za-z_]*", name) == 0 && sqlite3_strglob("*[^A-Za-z0-9_]*", name) != 0 &&
        !sqlite3_keyword_check(name, (int)text.size)) {
        output_append(output, text);
    } else {
        append_quoted(output, name, slice_of_string(""));
    }
}

char *output_string(Call *call, Output *output) {
    output_append(output, (Slice){(const uint8_t *)"", 1});
    if (call->code == SQLITE_OK && call_survives(call, output->status)) {
        return (char *)output->bytes;
    }
    memory_free(output->bytes);
    return NULL;
}
