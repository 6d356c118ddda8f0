#include "template.h"

#include "fields.h"

typedef struct {
    Output output;
    const IndexTable *index;
    const Field *field; /* in a list, with its place there */
    size_t place;
} Expansion;

static void expand(Expansion *expansion, Slice source);

static bool is_variable(Slice word, const char *name) {
    return slices_equal(word, slice_of_string(name));
}

static void expand_field_variable(Expansion *expansion, Slice word) {
    Output *output = &expansion->output;
    const Field *field = expansion->field;
    if (is_variable(word, "n")) {
        char digits[12];
        append_sql(output, sqlite3_snprintf(sizeof digits, digits, "%d", (int)expansion->place));
    } else if (is_variable(word, "affinity")) {
        append_sql(output, field->affinity);
    } else {
        append_quoted(output,
                      is_variable(word, "name")        ? field->name
                      : is_variable(word, "collation") ? field->collation
                                                       : field->key_collation,
                      slice_of_string(""));
    }
}

static void expand_variable(Expansion *expansion, Slice word) {
    Output *output = &expansion->output;
    const IndexTable *index = expansion->index;
    Slice own = slice_of_string("index");
    if (expansion->field) {
        expand_field_variable(expansion, word);
    } else if (slices_equal((Slice){word.bytes, smaller(word.size, own.size)}, own)) {
        append_quoted(output, index->name, slice_from(word, own.size));
    } else if (is_variable(word, "rowid")) {
        static const char *const rowids[] = {[FIELD_ROWID] = "t.{keys||$name}",
                                             [FIELD_KEY] = "t._rowid_",
                                             [FIELD_KEY_WITHOUT_ROWID] = "0"};
        expand(expansion, slice_of_string(rowids[index->fields.items[0].role]));
    } else if (is_variable(word, "of_columns")) {
        /* No UPDATE names a generated column, and any may name an integer key as the rowid. */
        if (!index->fields.has_generated_text) {
            expand(expansion, slice_of_string(" OF {columns|, |$name}, rowid, oid, _rowid_"));
        }
    } else {
        append_quoted(output, is_variable(word, "schema") ? index->schema : index->table,
                      slice_of_string(""));
    }
}

/* Takes the template up to `stop`, and that too. */
static Slice take_until(Slice *source, uint8_t stop) {
    Slice part = {source->bytes, 0};
    while (part.bytes[part.size] != stop) {
        part.size++;
    }
    *source = slice_from(*source, part.size + 1);
    return part;
}

static void expand_list(Expansion *expansion, Slice *source) {
    const Fields *fields = &expansion->index->fields;
    Slice list = take_until(source, '|');
    Slice between = take_until(source, '|');
    Slice each = take_until(source, '}');
    bool has_keys = !is_variable(list, "texts") && !is_variable(list, "other_columns");
    bool has_texts = !is_variable(list, "keys") && !is_variable(list, "key_columns");
    bool has_repeats = is_variable(list, "keys") || is_variable(list, "texts");
    size_t end = has_texts ? field_count(fields) : fields->key_count;
    expansion->place = 0;
    for (size_t i = has_keys ? 0 : fields->key_count; i < end; i++) {
        expansion->field = &fields->items[i];
        if (has_repeats || !expansion->field->is_repeat) {
            if (expansion->place++ > 0) {
                output_append(&expansion->output, between);
            }
            expand(expansion, each);
        }
    }
    expansion->field = NULL;
}

static void expand(Expansion *expansion, Slice source) {
    while (source.size > 0) {
        Slice first = {source.bytes, 1};
        source = slice_from(source, 1);
        if (*first.bytes == '{') {
            expand_list(expansion, &source);
        } else if (*first.bytes == '$') {
            Slice word = {source.bytes, 0};
            while (word.bytes[word.size] == '_' || (uint8_t)(word.bytes[word.size] - 'a') < 26) {
                word.size++;
            }
            expand_variable(expansion, word);
            source = slice_from(source, word.size);
        } else {
            output_append(&expansion->output, first);
        }
    }
}

char *template_expand(Call *call, const char *source) {
    Expansion expansion = {output_create(call->connection), .index = called_index(call)};
    if (call->code == SQLITE_OK) {
        expand(&expansion, slice_of_string(source));
    }
    return output_string(call, &expansion.output);
}
