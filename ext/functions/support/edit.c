#include "edit.h"

bool edit_read(Edit *edit, const EditSignature *signature, sqlite3_context *context, int argc,
               sqlite3_value **argv) {
    Search *search = &edit->search;
    search->call = scalar_call(signature->name, context);
    search->takes_map = signature->takes_map;
    edit->status = STATUS_OK;
    edit->is_lazy = edit->is_null = false;
    bool readable = search_read(search, argc, argv, signature->required, signature->output_options);
    for (int i = 0; readable && i < MAX_INSERTS; i++) {
        Bytes insert = {{NULL, 0}, false};
        readable = i >= signature->inserts || read_bytes(&search->call, argv[2 + i], &insert);
        edit->inserts[i] = insert.slice;
    }
    return readable;
}

static void write_once(Edit *edit, const Pattern *pattern, unsigned flags, EditWriter write) {
    edit->holds_next = false;
    edit->status =
        cursor_start(&edit->cursor, pattern, edit->search.flags | flags, edit->search.text.slice);
    edit->is_over = edit->status != STATUS_OK;
    if (edit->status != STATUS_OUT_OF_MEMORY) {
        write(edit);
    }
    cursor_close(&edit->cursor);
}

/* The size of the result if every byte of the text were a match, and needed escaping. */
static uint64_t largest_result(const Edit *edit) {
    uint64_t per_byte = (uint64_t)LONGEST_ENTITY + edit->inserts[0].size + edit->inserts[1].size +
                        (edit->replacements ? edit->replacements->longest : 0);
    return edit->search.text.slice.size * per_byte + 2 * (uint64_t)edit->inserts[2].size;
}

/* Measures the result first if it might be too big, so that the error comes before the expense. */
void edit_write(Edit *edit, unsigned flags, EditWriter write, size_t expected_size) {
    Search *search = &edit->search;
    Call *call = &search->call;
    Pattern *pattern = search_pattern(search, search->text.slice.size);
    if (!pattern) {
        return;
    }
    edit->replacements = search_replacements(search, pattern);
    Output *output = &edit->output;
    *output = output_create(call->connection);
    output->only_measures = largest_result(edit) > output->limit;
    if (output->only_measures) {
        write_once(edit, pattern, flags, write);
        expected_size = output->size;
        output->size = 0;
        output->only_measures = false;
    }
    if (call_survives(call, edit->status)) {
        if (output_grow(output, smaller(expected_size, output->limit))) {
            write_once(edit, pattern, flags, write);
        }
        if (edit->is_null && edit->status == STATUS_DRAINED) {
            memory_free(output->bytes);
        } else {
            output_finish(output, call, edit->status, search->text.is_blob);
        }
    }
    pattern_release(pattern);
}
