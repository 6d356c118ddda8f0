/* kmp_excerpt. */
#include "../query/passages.h"
#include "functions.h"
#include "support/html.h"
#include "support/options.h"
#include "support/typed.h"

enum { EXCERPT_TEXT, EXCERPT_QUERY, EXCERPT_SIZE, EXCERPT_OPEN, EXCERPT_CLOSE, EXCERPT_OPTIONS };
enum { DEFAULT_EXCERPT_SIZE = 200 };

typedef struct {
    Call call;
    Slice text, open, close;
    int64_t size;
    bool escapes;
    Output output;
    size_t written; /* the text before this is written or left out */
} ExcerptWriter;

static void write_up_to(ExcerptWriter *writer, size_t end) {
    Slice rest = slice_from(writer->text, writer->written);
    size_t size = end - writer->written;
    if (writer->escapes) {
        output_append_html(&writer->output, writer->call.connection, rest, size);
    } else {
        output_append(&writer->output, (Slice){rest.bytes, size});
    }
    writer->written = end;
}

static void write_mark(ExcerptWriter *writer, Span span) {
    if (span.start < span.end) {
        write_up_to(writer, span.start);
        output_append(&writer->output, writer->open);
        write_up_to(writer, span.end);
        output_append(&writer->output, writer->close);
    }
}

static void skip_to(ExcerptWriter *writer, size_t offset) {
    if (offset > writer->written) {
        output_append(&writer->output, slice_of_string("\xE2\x80\xA6")); /* an ellipsis */
        writer->written = offset;
    }
}

/* Matches that overlap share a mark. One that is cut is marked only if it is all that shows. */
static Status write_passage(ExcerptWriter *writer, Query *query, const Excerpt *excerpt,
                            Span passage) {
    Span mark = {0, 0};
    Hits hits;
    skip_to(writer, passage.start);
    hits_open(&hits, query, excerpt->found, writer->text, passage.start);
    for (Hit hit; writer->output.status == STATUS_OK && hits_next(&hits, &hit) &&
                  hit.span.start < passage.end;) {
        if (!is_marked(excerpt, hit) ||
            (hit.span.end > passage.end && hit.span.start > passage.start)) {
            continue;
        }
        if (hit.span.start >= mark.end) {
            write_mark(writer, mark);
            mark.start = hit.span.start;
        }
        mark.end = smaller(larger(mark.end, hit.span.end), passage.end);
    }
    write_mark(writer, mark);
    write_up_to(writer, passage.end);
    return hits_close(&hits);
}

static Status write_excerpt(ExcerptWriter *writer, Query *query) {
    Excerpt excerpt;
    Status status = choose_excerpt(query, writer->text, (uint64_t)writer->size, &excerpt);
    output_grow(&writer->output, 0);
    for (size_t i = 0; status == STATUS_OK && i < excerpt.count; i++) {
        if (excerpt.passages[i].start < excerpt.passages[i].end) {
            status = write_passage(writer, query, &excerpt, excerpt.passages[i]);
        }
    }
    skip_to(writer, writer->text.size);
    return status;
}

static bool read_excerpt_size(ExcerptWriter *writer, sqlite3_value *value) {
    if (sqlite3_value_numeric_type(value) == SQLITE_TEXT) {
        return call_refuse(&writer->call, "the third argument is the size, and must be an integer; "
                                          "case and accents are always ignored, and HTML escaped");
    }
    return read_integer(&writer->call, value, "size", &writer->size) &&
           (writer->size >= 0 || call_refuse(&writer->call, "size must not be negative (got %lld)",
                                             (long long)writer->size));
}

static bool read_excerpt_marks(ExcerptWriter *writer, sqlite3_value **argv) {
    Call *call = &writer->call;
    Slice words, unknown;
    if (!read_text_or_empty(call, argv[EXCERPT_OPEN], &writer->open) ||
        !read_text_or_empty(call, argv[EXCERPT_CLOSE], &writer->close) ||
        !read_text_or_empty(call, argv[EXCERPT_OPTIONS], &words)) {
        return false;
    }
    unsigned options = parse_options(words, &unknown);
    writer->escapes = options == OPTION_HTML;
    return (unknown.size == 0 && (writer->escapes || options == 0)) ||
           call_refuse(call, "the options must be 'html' or '' (got '%.*s')", quoted_size(words),
                       words.bytes);
}

/* False if the call is over: it has failed, or its result is NULL. */
static bool read_excerpt_arguments(ExcerptWriter *writer, int argc, sqlite3_value **argv) {
    if (argc > EXCERPT_OPEN && argc <= EXCERPT_OPTIONS) {
        return call_refuse(&writer->call, "marks need options; after size write open, close, and "
                                          "'html' to escape the text or '' not to");
    }
    for (int i = 0; i < argc; i++) {
        if (i != EXCERPT_QUERY && sqlite3_value_type(argv[i]) == SQLITE_NULL) {
            return false;
        }
    }
    return (argc <= EXCERPT_SIZE || read_excerpt_size(writer, argv[EXCERPT_SIZE])) &&
           (argc <= EXCERPT_OPEN || read_excerpt_marks(writer, argv)) &&
           read_text_or_empty(&writer->call, argv[EXCERPT_TEXT], &writer->text);
}

void sql_excerpt(sqlite3_context *context, int argc, sqlite3_value **argv) {
    ExcerptWriter writer = {.call = scalar_call("kmp_excerpt", context),
                            .open = slice_of_string("<mark>"),
                            .close = slice_of_string("</mark>"),
                            .size = DEFAULT_EXCERPT_SIZE,
                            .escapes = true};
    Query *query = read_excerpt_arguments(&writer, argc, argv)
                       ? read_query(&writer.call, argv, EXCERPT_QUERY)
                       : NULL;
    if (query) {
        writer.output = output_create(writer.call.connection);
        output_finish(&writer.output, &writer.call, write_excerpt(&writer, query), false);
        query_release(query);
    }
}
