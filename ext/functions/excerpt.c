/* kmp_excerpt. */
#include "../query/passages.h"
#include "../text/cuts.h"
#include "functions.h"
#include "support/marker.h"
#include "support/options.h"
#include "support/typed.h"

enum { EXCERPT_TEXT, EXCERPT_QUERY, EXCERPT_SIZE, EXCERPT_OPEN, EXCERPT_CLOSE, EXCERPT_OPTIONS };
enum { DEFAULT_EXCERPT_SIZE = 200 };

typedef struct {
    Call call;
    int64_t size;
    Marker marker;
    Output output;
    size_t written; /* the text before this is written or left out */
} ExcerptWriter;

/* Writes the text up to the span's end. An empty span gets no marks. */
static void write_through(ExcerptWriter *writer, Span span) {
    if (span.start < span.end) {
        copy_marked(writer->marker, writer->written, span);
    } else {
        copy_text(writer->marker, writer->written, span.end);
    }
    writer->written = span.end;
}

static void skip_to(ExcerptWriter *writer, size_t offset) {
    if (offset > writer->written) {
        output_append(&writer->output, slice_of_string("\xE2\x80\xA6")); /* an ellipsis */
        writer->written = offset;
    }
}

/*
 * Marks cover whole graphemes, and those that overlap become one. A match that is cut is marked
 * only if it is all that shows.
 */
static Status write_passage(ExcerptWriter *writer, Query *query, const Excerpt *excerpt,
                            Span passage) {
    Slice text = writer->marker.text;
    Span mark = {passage.start, passage.start};
    Hits hits;
    skip_to(writer, passage.start);
    hits_open(&hits, query, excerpt->found, text, passage.start);
    for (Hit hit; writer->output.status == STATUS_OK && hits_next(&hits, &hit) &&
                  hit.span.start < passage.end;) {
        Span unmarked = {larger(hit.span.start, mark.end), smaller(hit.span.end, passage.end)};
        if (!is_marked(excerpt, hit) || unmarked.start >= unmarked.end ||
            (hit.span.end > passage.end && hit.span.start > passage.start)) {
            continue;
        }
        Span widened = whole_graphemes(text, unmarked, (Span){mark.end, passage.end});
        if (hit.span.start >= mark.end) {
            write_through(writer, mark);
            mark.start = widened.start;
        }
        mark.end = widened.end;
    }
    write_through(writer, mark);
    write_through(writer, (Span){passage.end, passage.end});
    return hits_close(&hits);
}

static Status write_excerpt(ExcerptWriter *writer, Query *query) {
    Slice text = writer->marker.text;
    Excerpt excerpt;
    Status status = choose_excerpt(query, text, (uint64_t)writer->size, &excerpt);
    output_grow(&writer->output, 0);
    for (size_t i = 0; status == STATUS_OK && i < excerpt.count; i++) {
        if (excerpt.passages[i].start < excerpt.passages[i].end) {
            status = write_passage(writer, query, &excerpt, excerpt.passages[i]);
        }
    }
    skip_to(writer, text.size);
    return status;
}

static bool read_excerpt_size(ExcerptWriter *writer, sqlite3_value *value) {
    if (sqlite3_value_numeric_type(value) == SQLITE_TEXT) {
        return call_refuse(&writer->call, "the third argument is the size, and must be an integer; "
                                          "there is one text, and no option for case or accents");
    }
    return read_integer(&writer->call, value, "size", &writer->size) &&
           (writer->size >= 0 || call_refuse(&writer->call, "size must not be negative (got %lld)",
                                             (long long)writer->size));
}

static bool read_excerpt_marks(ExcerptWriter *writer, sqlite3_value **argv) {
    Call *call = &writer->call;
    Slice words, unknown;
    if (!read_text_or_empty(call, argv[EXCERPT_OPEN], &writer->marker.open) ||
        !read_text_or_empty(call, argv[EXCERPT_CLOSE], &writer->marker.close) ||
        !read_text_or_empty(call, argv[EXCERPT_OPTIONS], &words)) {
        return false;
    }
    unsigned options = parse_options(words, &unknown);
    writer->marker.escapes = options == OPTION_HTML;
    return (unknown.size == 0 && (writer->marker.escapes || options == 0)) ||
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
           read_text_or_empty(&writer->call, argv[EXCERPT_TEXT], &writer->marker.text);
}

void sql_excerpt(sqlite3_context *context, int argc, sqlite3_value **argv) {
    ExcerptWriter writer = {.call = scalar_call("kmp_excerpt", context),
                            .size = DEFAULT_EXCERPT_SIZE};
    writer.marker =
        (Marker){&writer.output, writer.call.connection, .open = slice_of_string("<mark>"),
                 .close = slice_of_string("</mark>"), .escapes = true};
    Query *query = read_excerpt_arguments(&writer, argc, argv)
                       ? read_query(&writer.call, argv, EXCERPT_QUERY)
                       : NULL;
    if (query) {
        writer.output = output_create(writer.call.connection);
        output_finish(&writer.output, &writer.call, write_excerpt(&writer, query), false);
        query_release(query);
    }
}
