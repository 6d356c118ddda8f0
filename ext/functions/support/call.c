#include "call.h"

#include <stdarg.h>

bool call_refuse(Call *call, const char *format, ...) {
    /* A buffer of our own, so that running out of memory cannot hide the cause. */
    char message[400];
    size_t used = strlen(sqlite3_snprintf(sizeof message, message, "%s: ", call->name));
    va_list arguments;
    va_start(arguments, format);
    sqlite3_vsnprintf((int)(sizeof message - used), message + used, format, arguments);
    va_end(arguments);
    if (call->context) {
        sqlite3_result_error(call->context, message, -1);
        call->code = SQLITE_ERROR;
    } else {
        sqlite3_free(call->table->zErrMsg);
        call->table->zErrMsg = sqlite3_mprintf("%s", message);
        call->code = call->table->zErrMsg ? SQLITE_ERROR : SQLITE_NOMEM;
    }
    return false;
}

bool call_fail(Call *call, Status status) {
    call->code = status == STATUS_INTERRUPTED ? SQLITE_INTERRUPT
                 : status == STATUS_TOO_BIG   ? SQLITE_TOOBIG
                                              : SQLITE_NOMEM;
    if (call->context && call->code == SQLITE_NOMEM) {
        sqlite3_result_error_nomem(call->context);
    } else if (call->context) {
        sqlite3_result_error_code(call->context, call->code);
    }
    return false;
}

int quoted_size(Slice value) {
    enum { MAX_QUOTED = 40 };
    return (int)(value.size <= MAX_QUOTED ? value.size : utf8_start(value, MAX_QUOTED));
}

bool read_bytes(Call *call, sqlite3_value *value, Bytes *bytes) {
    return value_bytes(value, sqlite3_value_type(value), bytes) ||
           call_survives(call, STATUS_OUT_OF_MEMORY);
}

bool read_integer(Call *call, sqlite3_value *value, const char *role, int64_t *integer) {
    int type = sqlite3_value_numeric_type(value);
    if (type == SQLITE_BLOB) {
        return call_refuse(call, "%s must be an integer (got a BLOB); use CAST(... AS INTEGER)",
                           role);
    }
    *integer = sqlite3_value_int64(value);
    if (type == SQLITE_INTEGER ||
        (type == SQLITE_FLOAT && (*integer == INT64_MAX || *integer == INT64_MIN ||
                                  (double)*integer == sqlite3_value_double(value)))) {
        return true;
    }
    Bytes given;
    const char *quote = type == SQLITE_TEXT ? "'" : "";
    return read_bytes(call, value, &given) &&
           call_refuse(call, "%s must be an integer (got %s%.*s%s); %s", role, quote,
                       quoted_size(given.slice), given.slice.bytes, quote,
                       type == SQLITE_TEXT ? "options go last" : "use round()");
}

void result_bytes(sqlite3_context *context, Bytes bytes, sqlite3_destructor_type release) {
    if (bytes.is_blob) {
        sqlite3_result_blob64(context, bytes.slice.bytes, bytes.slice.size, release);
    } else {
        sqlite3_result_text64(context, (const char *)bytes.slice.bytes, bytes.slice.size, release,
                              SQLITE_UTF8);
    }
}

void result_span(sqlite3_context *context, Bytes text, Span span) {
    ASSERT(span.start <= span.end && span.end <= text.slice.size);
    Slice piece = {text.slice.bytes + span.start, span.end - span.start};
    /*
     * Most uses of a TEXT want a NUL after it, and SQLite reallocates to add one, unless it was
     * given the text with one. That is a third of the time for a short piece.
     */
    char terminated[256];
    if (!text.is_blob && piece.size < sizeof terminated && !memchr(piece.bytes, 0, piece.size)) {
        memcpy(terminated, piece.bytes, piece.size);
        terminated[piece.size] = '\0';
        sqlite3_result_text(context, terminated, -1, SQLITE_TRANSIENT);
    } else {
        result_bytes(context, (Bytes){piece, text.is_blob}, SQLITE_TRANSIENT);
    }
}
