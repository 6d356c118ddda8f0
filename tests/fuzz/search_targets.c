/* The targets whose input spells out a search, with its terms and then its text, or a file. */
#include "targets.h"

#include "../oracle/index_checker.h"
#include "../oracle/lines_checker.h"

/* Bytes that UTF-8 never uses let a short input stand for a long, repetitive search. */
enum {
    NEXT_FIELD = 0xff,
    REPEAT = 0xfe,  /* size, times: repeats the field's last bytes */
    COPY = 0xfd,    /* index: inserts an earlier field */
    LITERAL = 0xfc, /* byte: inserts it as it is */
};
enum { MOST_FIELDS = 80, MOST_BYTES = 40000, MOST_PAIRS = 60000 };
/* Settings beyond the options' own bits. */
enum {
    TEXT_IS_BLOB = 1 << OPTION_COUNT,
    FIRST_TERM_IS_BLOB = 2 << OPTION_COUNT,
    OTHER_TERMS_ARE_BLOBS = 4 << OPTION_COUNT
};
enum route { WHOLE, IN_CHUNKS, INDEXED };

static struct value read_field(struct value *input, struct values earlier, size_t room) {
    struct value field = {0};
    while (input->size > 0) {
        unsigned byte = take_byte(input);
        if (byte == NEXT_FIELD) {
            break;
        }
        if (byte == REPEAT) {
            size_t period = 1 + take_byte(input) % 64, times = take_byte(input);
            size_t size = period * (times < 250 ? times : 1000 * (times - 249));
            for (; size > 0 && period <= field.size && field.size < room; size--) {
                append_byte(&field, field.bytes[field.size - period]);
            }
        } else if (byte == COPY && earlier.count > 0) {
            append(&field, earlier.items[take_byte(input) % earlier.count]);
        } else {
            append_byte(&field, byte == LITERAL ? take_byte(input) : byte);
        }
        field.size = field.size < room ? field.size : room;
    }
    return field;
}

static struct values read_fields(struct value input) {
    struct values fields = {0};
    for (size_t room = MOST_BYTES;
         fields.count < 2 || (input.size && fields.count < MOST_FIELDS);) {
        add_value(&fields, read_field(&input, fields, room));
        room -= fields.items[fields.count - 1].size;
    }
    return fields;
}

/* The first fields are the terms and the others are the chunks of the text. */
static void check_fields(struct subject subject, unsigned settings, struct values fields,
                         size_t term_count, enum route route) {
    settings &= settings & ALL ? ~(unsigned)ANY : ~0U;
    struct search search = {.text.is_blob = settings & TEXT_IS_BLOB,
                            .terms = {fields.items, term_count, 0},
                            .options = settings & (NOOVERLAP | UNICODE_OPTIONS | SET_OPTIONS)};
    struct values chunks = {fields.items + term_count, fields.count - term_count, 0};
    for (size_t i = 0; i < term_count; i++) {
        fields.items[i].is_blob = settings & (i == 0 ? FIRST_TERM_IS_BLOB : OTHER_TERMS_ARE_BLOBS);
    }
    for (size_t i = 0; i < chunks.count; i++) {
        /* Every term may match at every byte, and each match is a row to compare. */
        size_t room = MOST_PAIRS / (term_count + 1) - search.text.size;
        chunks.items[i].size = chunks.items[i].size < room ? chunks.items[i].size : room;
        chunks.items[i].is_blob = search.text.is_blob;
        append(&search.text, chunks.items[i]);
    }
    if (route == INDEXED) {
        check_through_index(subject.db, &search);
    } else if (route == IN_CHUNKS) {
        check_chunks_through_sql(subject.db, &search, chunks);
        check_chunks_through_cursor(subject.kernel, &search, chunks);
    } else {
        check_through_sql(subject.db, &search, EVERYTHING);
        check_through_cursor(subject.kernel, &search, MATCHES_ONLY);
    }
    free_value(&search.text);
    free_values(&fields);
}

void fuzz_exact(struct subject subject, unsigned settings, struct value input) {
    check_fields(subject, settings & ~(unsigned)(UNICODE_OPTIONS | SET_OPTIONS), read_fields(input),
                 1, WHOLE);
}

void fuzz_folded(struct subject subject, unsigned settings, struct value input) {
    settings |= settings & UNICODE_OPTIONS ? 0 : NOCASE;
    check_fields(subject, settings & ~(unsigned)SET_OPTIONS, read_fields(input), 1, WHOLE);
}

void fuzz_sets(struct subject subject, unsigned settings, struct value input) {
    struct values fields = read_fields(input);
    check_fields(subject, settings | ANY, fields, fields.count - 1, WHOLE);
}

void fuzz_chunks(struct subject subject, unsigned settings, struct value input) {
    struct values fields = read_fields(input);
    check_fields(subject, settings & ~(unsigned)ALL, fields, settings & ANY ? fields.count / 2 : 1,
                 IN_CHUNKS);
}

void fuzz_index(struct subject subject, unsigned settings, struct value input) {
    static const char *const details[] = {"none", "none", "column", "full"};
    create_checked_index(subject.db, details[random_below(COUNT_OF(details))]);
    struct values fields = read_fields(input);
    check_fields(subject, settings, fields, settings & SET_OPTIONS ? fields.count - 1 : 1, INDEXED);
}

void fuzz_lines(struct subject subject, unsigned settings, struct value input) {
    struct value file = read_field(&input, (struct values){0}, MOST_BYTES);
    file.is_blob = settings % 8 > 0;
    check_lines(subject.db, file, (enum encoding)(settings / 8 % ENCODING_COUNT));
    free_value(&file);
}
