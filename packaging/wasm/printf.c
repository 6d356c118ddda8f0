/*
 * SQLite's printf family, as far as messages need it: %d %u %x %X %c %s and %%, with a width that
 * zeros fill, a precision for %s, and the length ll. That of wasi-libc is not position-independent.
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

static void printout_number(Printout *out, uint64_t number, char conversion, size_t width) {
    unsigned base = conversion == 'x' || conversion == 'X' ? 16 : 10;
    if (number >= base || width > 1) {
        printout_number(out, number / base, conversion, width - (width > 0));
    }
    printout_put(out, (conversion == 'x' ? "0123456789abcdef" : "0123456789ABCDEF")[number % base]);
}

/* Reads a width or a precision, which is written out or is `*` for the next argument. */
static size_t printout_measure(const char **format, va_list *arguments) {
    if (**format == '*') {
        ++*format;
        return (size_t)va_arg(*arguments, int);
    }
    size_t measure = 0;
    for (; **format >= '0' && **format <= '9'; ++*format) {
        measure = 10 * measure + (size_t)(**format - '0');
    }
    return measure;
}

/* Prints the directive that follows a `%`, and returns its last character's address. */
static const char *printout_directive(Printout *out, const char *format, va_list *arguments) {
    size_t width = printout_measure(&format, arguments), precision = SIZE_MAX;
    if (*format == '.') {
        format++;
        precision = printout_measure(&format, arguments);
    }
    bool is_long = format[0] == 'l' && format[1] == 'l';
    format += is_long ? 2 : 0;
    if (*format == 's') {
        const char *text = va_arg(*arguments, const char *);
        for (size_t i = 0; i < precision && text[i]; i++) {
            printout_put(out, text[i]);
        }
    } else if (*format == 'd') {
        int64_t number = is_long ? va_arg(*arguments, long long) : va_arg(*arguments, int);
        if (number < 0) {
            printout_put(out, '-');
        }
        printout_number(out, number < 0 ? 0 - (uint64_t)number : (uint64_t)number, 'd', width);
    } else if (*format == 'u' || *format == 'x' || *format == 'X') {
        uint64_t number =
            is_long ? va_arg(*arguments, unsigned long long) : va_arg(*arguments, unsigned);
        printout_number(out, number, *format, width);
    } else {
        printout_put(out, (char)(*format == 'c' ? va_arg(*arguments, int) : *format));
    }
    return format;
}

/* Returns the size of the whole result. `capacity` leaves out the NUL that the caller adds. */
static size_t printout_format(char *bytes, size_t capacity, const char *format, va_list given) {
    Printout out = {bytes, capacity, 0};
    va_list arguments;
    va_copy(arguments, given);
    for (; *format; format++) {
        if (format[0] == '%' && format[1]) {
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
