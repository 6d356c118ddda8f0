/* One call of an SQL function: reading its values, and failing it. */
#ifndef KMP_CALL_H
#define KMP_CALL_H

#include "connection.h"

typedef struct {
    const char *name;
    Connection *connection;
    sqlite3_context *context; /* takes the result or the error; NULL for a table... */
    sqlite3_vtab *table;      /* ...whose errors go here */
    int code;                 /* SQLITE_OK until the call fails */
    bool has_auxdata;         /* only scalar functions do */
} Call;

/* A value that is not NULL, as UTF-8 unless it is a BLOB. Its bytes are never a null pointer. */
typedef struct {
    Slice slice;
    bool is_blob;
} Bytes;

static inline Call scalar_call(const char *name, sqlite3_context *context) {
    return (Call){name, sqlite3_user_data(context), context, .has_auxdata = true};
}

static inline Call aggregate_call(const char *name, sqlite3_context *context) {
    return (Call){name, sqlite3_user_data(context), context, .has_auxdata = false};
}

static inline bool call_is_aggregate(const Call *call) {
    return call->context && !call->has_auxdata;
}

/* Fails the call with "name: message", formatted by SQLite's printf. Returns false. */
INTERNAL bool call_refuse(Call *call, const char *format, ...);

/* Fails the call with a status that is an error. Returns false. */
INTERNAL bool call_fail(Call *call, Status status);

/* Fails the call if `status` is an error. Returns whether the call may go on. */
static inline bool call_survives(Call *call, Status status) {
    return status == STATUS_OK || status == STATUS_DRAINED || call_fail(call, status);
}

/* How much of a user's value to quote in a message: a short run of whole characters. */
INTERNAL int quoted_size(Slice value);

/*
 * Reads a value of the given type, which is not NULL, and returns false if out of memory. Asked for
 * TEXT as a BLOB, SQLite gives it as it is held: right for UTF-8, and not copied to add a NUL.
 */
ALWAYS_INLINE bool value_bytes(sqlite3_value *value, int type, Bytes *bytes) {
    Slice *slice = &bytes->slice;
    /* Read as text, a constant BLOB would turn into TEXT for later rows. */
    bytes->is_blob = type == SQLITE_BLOB;
    if (bytes->is_blob || (type == SQLITE_TEXT && is_held_as_utf8(value))) {
        slice->size = (size_t)sqlite3_value_bytes(value);
        slice->bytes = slice->size ? sqlite3_value_blob(value) : "";
    } else {
        slice->bytes = sqlite3_value_text(value);
        slice->size = (size_t)sqlite3_value_bytes(value);
    }
    return slice->bytes != NULL;
}

/* These two fail the call and return false if the value, which is not NULL, cannot be read. */
INTERNAL bool read_bytes(Call *call, sqlite3_value *value, Bytes *bytes);
/* A whole number, however it is written; one beyond 64 bits becomes the nearest within them. */
INTERNAL bool read_integer(Call *call, sqlite3_value *value, const char *role, int64_t *integer);

/* Sets the result to bytes that SQLite copies (SQLITE_TRANSIENT) or later gives to `release`. */
INTERNAL void result_bytes(sqlite3_context *context, Bytes bytes, sqlite3_destructor_type release);

/* Sets the result to a copy of a piece of the text, of the text's type. */
INTERNAL void result_span(sqlite3_context *context, Bytes text, Span span);

#endif
