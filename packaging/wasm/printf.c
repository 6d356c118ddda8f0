/*
 * SQLite's printf family, for the only directives that ext/ uses, as a test checks: %d, %lld, and
 * %s with or without a precision. The printf of wasi-libc is not position-independent.
 */
#include "sqlite3.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Counts every byte that is put, and keeps those that fit. */
typedef struct {
    char *bytes;
    size_t capacity, size;
} Printout;

static void printout_put(Printout *out, char byte) {
    if (out->size < out->capacity) {
        out->bytes[out->size] = byte;
    }
    out->size++;
}

static void printout_digits(Printout *out, uint64_t number) {
    if (number >= 10) {
        printout_digits(out, number / 10);
    }
    printout_put(out, (char)('0' + number % 10));
}

/* Prints the directive that follows a `%`, and returns its last character's address. */
static const char *printout_directive(Printout *out, const char *format, va_list *arguments) {
    size_t precision = SIZE_MAX;
    if (format[0] == '.' && format[1] == '*') {
        precision = (size_t)va_arg(*arguments, int);
        format += 2;
    } else if (format[0] == '.') {
        for (precision = 0, format++; *format >= '0' && *format <= '9'; format++) {
            precision = 10 * precision + (size_t)(*format - '0');
        }
    }
    if (*format == 's') {
        const char *text = va_arg(*arguments, const char *);
        for (size_t i = 0; i < precision && text[i]; i++) {
            printout_put(out, text[i]);
        }
        return format;
    }
    bool is_long = *format == 'l';
    int64_t number = is_long ? va_arg(*arguments, long long) : va_arg(*arguments, int);
    if (number < 0) {
        printout_put(out, '-');
    }
    printout_digits(out, number < 0 ? 0 - (uint64_t)number : (uint64_t)number);
    return format + (is_long ? 2 : 0);
}

/* Returns the size of the whole result. `capacity` leaves out the NUL that the caller adds. */
static size_t printout_format(char *bytes, size_t capacity, const char *format, va_list given) {
    Printout out = {bytes, capacity, 0};
    va_list arguments;
    va_copy(arguments, given);
    for (; *format; format++) {
        if (*format == '%') {
            format = printout_directive(&out, format + 1, &arguments);
        } else {
            printout_put(&out, *format);
        }
    }
    va_end(arguments);
    return out.size;
}

char *sqlite3_vsnprintf(int size, char *bytes, const char *format, va_list arguments) {
    if (size > 0) {
        size_t capacity = (size_t)size - 1;
        size_t needed = printout_format(bytes, capacity, format, arguments);
        bytes[needed < capacity ? needed : capacity] = '\0';
    }
    return bytes;
}

char *sqlite3_snprintf(int size, char *bytes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_vsnprintf(size, bytes, format, arguments);
    va_end(arguments);
    return bytes;
}

char *sqlite3_mprintf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = printout_format(NULL, 0, format, arguments) + 1;
    char *bytes = sqlite3_malloc64(size);
    if (bytes) {
        sqlite3_vsnprintf((int)size, bytes, format, arguments);
    }
    va_end(arguments);
    return bytes;
}
