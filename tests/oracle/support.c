#include "support.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const option_words[OPTION_COUNT] = {"nooverlap", "nocase", "noaccent", "word",
                                                "any",       "html",   "loose",    "nopunct",
                                                "wordstart", "all",    "tidy"};
char replay_hint[200];

void *zeroed_array(size_t count, size_t item_size) {
    void *items = calloc(count ? count : 1, item_size);
    if (!items) {
        fail(NULL, "the test ran out of memory");
    }
    return items;
}

void *grown_array(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity) {
        return items;
    }
    *capacity = needed + needed / 2 + 8;
    void *grown = needed < SIZE_MAX / 2 / item_size ? realloc(items, *capacity * item_size) : NULL;
    if (!grown) {
        fail(NULL, "the test ran out of memory");
    }
    return grown;
}

struct value view(const void *bytes, size_t size, bool is_blob) {
    return (struct value){(unsigned char *)(size ? bytes : ""), size, 0, is_blob};
}

struct value view_string(const char *string) {
    return view(string, strlen(string), false);
}

struct value slice(struct value whole, size_t from, size_t to) {
    return view(from < to ? whole.bytes + from : NULL, to - from, whole.is_blob);
}

bool same_bytes(struct value a, struct value b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

void append(struct value *to, struct value more) {
    to->bytes = grown_array(to->bytes, &to->capacity, to->size + more.size, 1);
    if (more.size > 0) {
        memcpy(to->bytes + to->size, more.bytes, more.size);
        to->size += more.size;
    }
}

void append_byte(struct value *to, unsigned byte) {
    to->bytes = grown_array(to->bytes, &to->capacity, to->size + 1, 1);
    to->bytes[to->size++] = (unsigned char)byte;
}

void append_string(struct value *to, const char *string) {
    append(to, view_string(string));
}

void append_number(struct value *to, uint64_t number) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, number);
    append_string(to, digits);
}

void append_repeated(struct value *to, struct value unit, size_t times) {
    while (times-- > 0) {
        append(to, unit);
    }
}

void free_value(struct value *value) {
    if (value->capacity > 0) {
        free(value->bytes);
    }
    *value = (struct value){0};
}

void add_value(struct values *list, struct value value) {
    list->items = grown_array(list->items, &list->capacity, list->count + 1, sizeof value);
    list->items[list->count++] = value;
}

void free_values(struct values *list) {
    for (size_t i = 0; i < list->count; i++) {
        free_value(&list->items[i]);
    }
    free(list->items);
    *list = (struct values){0};
}

void free_search(struct search *search) {
    free_value(&search->text);
    free_values(&search->terms);
}

struct value options_as_words(unsigned options) {
    struct value words = {0};
    for (unsigned i = 0; i < OPTION_COUNT; i++) {
        if (options & (1U << i)) {
            append_string(&words, option_words[i]);
            append_byte(&words, ' ');
        }
    }
    return words;
}

static uint64_t random_state;

void seed_random(uint64_t seed) {
    random_state = seed;
}

/* SplitMix64, so that a seed gives the same searches on every platform. */
size_t random_below(size_t limit) {
    uint64_t mixed = random_state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ (mixed >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ (mixed >> 27)) * UINT64_C(0x94d049bb133111eb);
    return limit ? (size_t)((mixed ^ (mixed >> 31)) % limit) : 0;
}

size_t random_between(size_t low, size_t high) {
    return low + random_below(high - low + 1);
}

size_t random_size(size_t most) {
    size_t bits = 0;
    while (most >> bits > 1) {
        bits++;
    }
    return random_between(0, most >> random_between(0, bits));
}

bool one_in(size_t odds) {
    return random_below(odds) == 0;
}

void print_literal(const char *label, struct value value) {
    enum { MOST_SHOWN = 2000 };
    fprintf(stderr, "  %s: %sx'", label, value.is_blob ? "" : "CAST(");
    for (size_t i = 0; i < value.size && i < MOST_SHOWN; i++) {
        fprintf(stderr, "%02x", value.bytes[i]);
    }
    fprintf(stderr, "%s'%s -- %" PRIu64 " bytes\n", value.size > MOST_SHOWN ? "..." : "",
            value.is_blob ? "" : " AS TEXT)", (uint64_t)value.size);
}

static void print_search(const struct search *search) {
    enum { MOST_SHOWN = 40 };
    print_literal("text", search->text);
    for (size_t i = 0; i < search->terms.count && i < MOST_SHOWN; i++) {
        print_literal("term", search->terms.items[i]);
    }
    struct value words = options_as_words(search->options);
    append_byte(&words, '\0');
    fprintf(stderr, "  terms in all: %" PRIu64 "\n  options: %s\n", (uint64_t)search->terms.count,
            (const char *)words.bytes);
    free_value(&words);
}

void fail(const struct search *search, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("FAILED: ", stderr);
    /* NOLINTNEXTLINE(clang-analyzer-valist.*): misfires when several files are checked at once */
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    if (search) {
        print_search(search);
    }
    fprintf(stderr, "%s\n", replay_hint);
    exit(EXIT_FAILURE);
}
