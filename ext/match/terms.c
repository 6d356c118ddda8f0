#include "terms.h"

Terms *terms_create(void) {
    Terms *terms = memory_allocate(1, sizeof *terms);
    if (terms) {
        *terms = (Terms){.references = 1};
    }
    return terms;
}

void terms_release(Terms *terms) {
    if (terms && --terms->references == 0) {
        memory_free(terms->bytes);
        memory_free(terms->marks);
        memory_free(terms->source);
        terms_release(terms->replacements);
        memory_free(terms);
    }
}

/* The array with room for `needed` items, or NULL, which leaves it as it was. */
static void *with_room(void *array, size_t item_size, size_t *capacity, size_t needed) {
    if (needed <= *capacity) {
        return array;
    }
    size_t grown = larger(needed, smaller(2 * *capacity, MAX_PATTERN_SIZE));
    array = memory_resize(array, (uint64_t)grown * item_size);
    if (array) {
        *capacity = grown;
    }
    return array;
}

Status terms_add(Terms *terms, size_t size, bool is_blob, uint8_t **place) {
    if (size > MAX_PATTERN_SIZE - terms->size) {
        return STATUS_TOO_BIG;
    }
    uint8_t *bytes =
        with_room(terms->bytes, 1, &terms->byte_capacity, larger(terms->size + size, 1));
    if (!bytes) {
        return STATUS_OUT_OF_MEMORY;
    }
    terms->bytes = bytes;
    TermMark *marks =
        with_room(terms->marks, sizeof *marks, &terms->mark_capacity, terms->count + 1);
    if (!marks) {
        return STATUS_OUT_OF_MEMORY;
    }
    terms->marks = marks;
    *place = bytes + terms->size;
    terms->size += size;
    terms->longest = larger(terms->longest, size);
    marks[terms->count++] = (TermMark){terms->size & INT32_MAX, is_blob};
    return STATUS_OK;
}

Status terms_add_even_empty(Terms *terms, Slice term, bool is_blob) {
    uint8_t *place;
    Status status = terms_add(terms, term.size, is_blob, &place);
    if (status == STATUS_OK) {
        memcpy(place, term.bytes, term.size);
    }
    return status;
}

Status terms_add_copy(Terms *terms, Slice term, bool is_blob) {
    return term.size ? terms_add_even_empty(terms, term, is_blob) : STATUS_OK;
}

Status terms_keep_source(Terms *terms, Slice source) {
    terms->source = memory_allocate(source.size, 1);
    if (!terms->source) {
        return STATUS_OUT_OF_MEMORY;
    }
    memcpy(terms->source, source.bytes, source.size);
    terms->source_size = source.size;
    return STATUS_OK;
}

bool terms_equal(const Terms *a, const Terms *b) {
    return a->count == b->count && a->size == b->size &&
           (a->count == 0 || (memcmp(a->marks, b->marks, a->count * sizeof *a->marks) == 0 &&
                              memcmp(a->bytes, b->bytes, a->size) == 0));
}
