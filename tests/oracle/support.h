/* What every comparison needs: growing values, a seeded generator, and a search to try. */
#ifndef TEST_SUPPORT_H
#define TEST_SUPPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define EXIT_SKIPPED 77

/* A TEXT or a BLOB. It owns its bytes if capacity > 0, and is otherwise a view. */
struct value {
    unsigned char *bytes;
    size_t size, capacity;
    bool is_blob;
};

struct values {
    struct value *items;
    size_t count, capacity;
};

/* A set has ANY or ALL, never both. NOPUNCT implies LOOSE, whether or not that is given too. */
enum {
    NOOVERLAP = 1,
    NOCASE = 2,
    NOACCENT = 4,
    WORD = 8,
    ANY = 16,
    HTML = 32,
    LOOSE = 64,
    NOPUNCT = 128,
    WORDSTART = 256,
    ALL = 512,
    TIDY = 1024,
    OPTION_COUNT = 11,
    SET_OPTIONS = ANY | ALL,
    LOOSE_OPTIONS = LOOSE | NOPUNCT,
    UNICODE_OPTIONS = NOCASE | NOACCENT | WORD | WORDSTART | LOOSE_OPTIONS,
};
extern const char *const option_words[OPTION_COUNT];

/* Unless it is a set there is exactly one term: the pattern. */
struct search {
    struct value text;
    struct values terms;
    unsigned options;
};

/* Ends the program if memory runs out, as does everything here that allocates. */
void *zeroed_array(size_t count, size_t item_size);
void *grown_array(void *items, size_t *capacity, size_t needed, size_t item_size);

struct value view(const void *bytes, size_t size, bool is_blob);
struct value view_string(const char *string);
struct value slice(struct value whole, size_t from, size_t to);
bool same_bytes(struct value a, struct value b);
void append(struct value *to, struct value more);
void append_byte(struct value *to, unsigned byte);
void append_string(struct value *to, const char *string);
void append_number(struct value *to, uint64_t number);
void append_repeated(struct value *to, struct value unit, size_t times);
void free_value(struct value *value);
/* The list takes over the bytes that the value owns. */
void add_value(struct values *list, struct value value);
void free_values(struct values *list);
/* The words, each with a space after it. */
struct value options_as_words(unsigned options);
void free_search(struct search *search);

void seed_random(uint64_t seed);
size_t random_below(size_t limit);
size_t random_between(size_t low, size_t high);
/* Up to `most`, each order of magnitude about as likely as the next. */
size_t random_size(size_t most);
bool one_in(size_t odds);

/* Printed with a failure, to say how to see it again. */
extern char replay_hint[200];
/* Prints the message and the search, if there is one, as SQL literals. */
_Noreturn void fail(const struct search *search, const char *format, ...);
void print_literal(const char *label, struct value value);

#endif
