/* The benchmark's peers as SQL functions of (text, pattern), each at its best: the text is not
 * copied, the pattern is compiled once per statement, and overlapping matches are counted. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): declares memmem */
#include <hs/hs.h>
#include <sqlite3ext.h>
#include <stdlib.h>
#include <string.h>
#include <stringzilla/stringzilla.h>
#include <unicode/usearch.h>
#include <unicode/ustring.h>
SQLITE_EXTENSION_INIT1

typedef struct {
    const char *data;
    size_t size;
} Bytes;

typedef struct {
    hs_database_t *database;
    hs_scratch_t *scratch;
} Hyperscan;

typedef struct {
    UCollator *collator;
    UStringSearch *search;
    UChar *pattern; /* the search reads it in place */
} Icu;

/* In a UTF-8 database this is the cheapest way to a TEXT value too. */
static Bytes bytes_of(sqlite3_value *value) {
    const char *data = sqlite3_value_blob(value);
    return (Bytes){data ? data : "", (size_t)sqlite3_value_bytes(value)};
}

/* The statement's compiled pattern, or NULL with the error set. */
static inline void *compiled(sqlite3_context *context, sqlite3_value *pattern,
                             void *(*compile)(Bytes), void (*release)(void *)) {
    void *state = sqlite3_get_auxdata(context, 1);
    if (!state) {
        sqlite3_set_auxdata(context, 1, compile(bytes_of(pattern)), release);
        state = sqlite3_get_auxdata(context, 1);
    }
    if (!state) {
        sqlite3_result_error(context, "the peer could not compile its pattern", -1);
    }
    return state;
}

/* What any function pays to be called. Its result, the text's size, serves as a cheap checksum. */
static void floor_only(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    bytes_of(argv[1]);
    sqlite3_result_int64(context, (sqlite3_int64)bytes_of(argv[0]).size);
}

static inline void count_with(sqlite3_context *context, sqlite3_value **argv,
                              const char *(*find)(const char *, size_t, const char *, size_t)) {
    Bytes text = bytes_of(argv[0]), pattern = bytes_of(argv[1]);
    const char *at = text.data, *end = text.data + text.size;
    sqlite3_int64 count = 0;
    while (at < end && (at = find(at, (size_t)(end - at), pattern.data, pattern.size))) {
        count++;
        at++;
    }
    sqlite3_result_int64(context, count);
}

static const char *memmem_find(const char *text, size_t size, const char *pattern, size_t length) {
    return memmem(text, size, pattern, length);
}

static void memmem_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    count_with(context, argv, memmem_find);
}

/* Part n of (text, separator, n), or the last part if n is negative. */
static void memmem_part(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    Bytes text = bytes_of(argv[0]), separator = bytes_of(argv[1]);
    const char *start = text.data, *end = text.data + text.size, *found;
    int n = sqlite3_value_int(argv[2]);
    for (; (found = memmem(start, (size_t)(end - start), separator.data, separator.size)) && n != 1;
         n--) {
        start = found + separator.size;
    }
    if (n <= 1) {
        sqlite3_result_text(context, start, (int)((found ? found : end) - start), SQLITE_TRANSIENT);
    }
}

static void stringzilla_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    count_with(context, argv, sz_find);
}

static void *uncased_compile(Bytes pattern) {
    sz_utf8_uncased_needle_metadata_t *metadata = calloc(1, sizeof *metadata);
    /* The first search fills this in, except for a caseless pattern, which it would test anew. */
    if (metadata && !sz_utf8_find_cased(pattern.data, pattern.size)) {
        metadata->kernel_id = sz_utf8_uncased_rune_invariant_k;
    }
    return metadata;
}

static void stringzilla_nocase_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    sz_utf8_uncased_needle_metadata_t *metadata = compiled(context, argv[1], uncased_compile, free);
    if (!metadata) {
        return;
    }
    Bytes text = bytes_of(argv[0]), pattern = bytes_of(argv[1]);
    const char *at = text.data, *end = text.data + text.size;
    sqlite3_int64 count = 0;
    sz_size_t matched;
    while (at < end && (at = sz_utf8_uncased_search(at, (size_t)(end - at), pattern.data,
                                                    pattern.size, metadata, &matched))) {
        count++;
        do {
            at++;
        } while (at < end && (*at & 0xC0) == 0x80);
    }
    sqlite3_result_int64(context, count);
}

/* Written so that it compiles to branches: a conditional move is far slower on repetitive text. */
static inline size_t textbook_step(const char *pattern, const size_t *pi, size_t state, char byte) {
    while (pattern[state] != byte) {
        if (state == 0) {
            return 0;
        }
        state = pi[state - 1];
    }
    return state + 1;
}

static void *textbook_compile(Bytes pattern) {
    size_t *pi = pattern.size ? calloc(pattern.size, sizeof *pi) : NULL;
    for (size_t i = 1; pi && i < pattern.size; i++) {
        pi[i] = textbook_step(pattern.data, pi, pi[i - 1], pattern.data[i]);
    }
    return pi;
}

static void textbook_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    const size_t *pi = compiled(context, argv[1], textbook_compile, free);
    if (!pi) {
        return;
    }
    Bytes text = bytes_of(argv[0]), pattern = bytes_of(argv[1]);
    sqlite3_int64 count = 0;
    size_t state = 0, border = pi[pattern.size - 1];
    for (size_t i = 0; i < text.size; i++) {
        state = textbook_step(pattern.data, pi, state, text.data[i]);
        if (state == pattern.size) {
            count++;
            state = border;
        }
    }
    sqlite3_result_int64(context, count);
}

static void hyperscan_release(void *state) {
    Hyperscan *hyperscan = state;
    if (hyperscan) {
        hs_free_scratch(hyperscan->scratch);
        hs_free_database(hyperscan->database);
        free(hyperscan);
    }
}

/* Each term comes after its size, an unsigned int. Returns how many there are. */
static unsigned unpack_terms(Bytes packed, const char **terms, size_t *sizes, unsigned *ids) {
    unsigned count = 0, size;
    for (size_t at = 0; packed.size - at >= sizeof size; at += size, count++) {
        memcpy(&size, packed.data + at, sizeof size);
        at += sizeof size;
        if (size > packed.size - at) {
            return 0;
        }
        terms[count] = packed.data + at;
        sizes[count] = size;
        ids[count] = count;
    }
    return count;
}

static void *hyperscan_compile(Bytes packed) {
    size_t most = packed.size / sizeof(unsigned) + 1;
    const char **terms = calloc(most, sizeof *terms);
    size_t *sizes = calloc(most, sizeof *sizes);
    unsigned *ids = calloc(most, sizeof *ids), *flags = calloc(most, sizeof *flags);
    Hyperscan *hyperscan = calloc(1, sizeof *hyperscan);
    hs_compile_error_t *error = NULL;
    if (!terms || !sizes || !ids || !flags || !hyperscan ||
        hs_compile_lit_multi(terms, flags, ids, sizes, unpack_terms(packed, terms, sizes, ids),
                             HS_MODE_BLOCK, NULL, &hyperscan->database, &error) != HS_SUCCESS ||
        hs_alloc_scratch(hyperscan->database, &hyperscan->scratch) != HS_SUCCESS) {
        hs_free_compile_error(error);
        hyperscan_release(hyperscan);
        hyperscan = NULL;
    }
    free(terms);
    free(sizes);
    free(ids);
    free(flags);
    return hyperscan;
}

static int hyperscan_on_match(unsigned id, unsigned long long from, unsigned long long to,
                              unsigned flags, void *count) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(sqlite3_int64 *)count;
    return 0;
}

static void hyperscan_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    const Hyperscan *hyperscan = compiled(context, argv[1], hyperscan_compile, hyperscan_release);
    if (!hyperscan) {
        return;
    }
    Bytes text = bytes_of(argv[0]);
    sqlite3_int64 count = 0;
    if (hs_scan(hyperscan->database, text.data, (unsigned)text.size, 0, hyperscan->scratch,
                hyperscan_on_match, &count) == HS_SUCCESS) {
        sqlite3_result_int64(context, count);
    } else {
        sqlite3_result_error(context, "hs_scan failed", -1);
    }
}

/* ICU searches only UTF-16. Converting takes a small part of its time. */
static UChar *to_utf16(Bytes text, int32_t *units, UErrorCode *status) {
    UChar *converted = malloc((text.size + 1) * sizeof *converted);
    if (!converted) {
        *status = U_MEMORY_ALLOCATION_ERROR;
    }
    u_strFromUTF8(converted, (int32_t)text.size + 1, units, text.data, (int32_t)text.size, status);
    return converted;
}

static void icu_release(void *state) {
    Icu *icu = state;
    if (icu) {
        usearch_close(icu->search);
        ucol_close(icu->collator);
        free(icu->pattern);
        free(icu);
    }
}

/* Primary strength, in the root collation, ignores case, accents and width. */
static void *icu_compile(Bytes pattern) {
    Icu *icu = calloc(1, sizeof *icu);
    if (!icu) {
        return NULL;
    }
    UErrorCode status = U_ZERO_ERROR;
    int32_t units = 0;
    icu->pattern = to_utf16(pattern, &units, &status);
    icu->collator = ucol_open("", &status);
    ucol_setAttribute(icu->collator, UCOL_STRENGTH, UCOL_PRIMARY, &status);
    icu->search = usearch_openFromCollator(icu->pattern, units, icu->pattern, units, icu->collator,
                                           NULL, &status);
    usearch_setAttribute(icu->search, USEARCH_OVERLAP, USEARCH_ON, &status);
    if (U_FAILURE(status)) {
        icu_release(icu);
        return NULL;
    }
    return icu;
}

static void icu_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc;
    const Icu *icu = compiled(context, argv[1], icu_compile, icu_release);
    if (!icu) {
        return;
    }
    UErrorCode status = U_ZERO_ERROR;
    int32_t units = 0;
    UChar *text = to_utf16(bytes_of(argv[0]), &units, &status);
    sqlite3_int64 count = 0;
    if (units > 0) { /* ICU refuses an empty text */
        usearch_setText(icu->search, text, units, &status);
        while (usearch_next(icu->search, &status) != USEARCH_DONE) {
            count++;
        }
    }
    free(text);
    if (U_SUCCESS(status)) {
        sqlite3_result_int64(context, count);
    } else {
        sqlite3_result_error(context, u_errorName(status), -1);
    }
}

static void peer_versions(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    const char *hyperscan = hs_version(); /* followed by a date */
    char *versions = sqlite3_mprintf("Hyperscan %.*s; ICU %s", (int)strcspn(hyperscan, " "),
                                     hyperscan, U_ICU_VERSION);
    sqlite3_result_text(context, versions, -1, sqlite3_free);
}

/* The most that SQLite's heap has held since the last call; the mark drops to what it holds now. */
static void heap_peak(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_int64(context, sqlite3_memory_highwater(1));
}

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
    static const struct {
        const char *name;
        int arguments;
        void (*call)(sqlite3_context *, int, sqlite3_value **);
    } functions[] = {
        {"floor_only", 2, floor_only},
        {"memmem_count", 2, memmem_count},
        {"memmem_part", 3, memmem_part},
        {"stringzilla_count", 2, stringzilla_count},
        {"stringzilla_nocase_count", 2, stringzilla_nocase_count},
        {"textbook_count", 2, textbook_count},
        {"hyperscan_count", 2, hyperscan_count},
        {"icu_count", 2, icu_count},
        {"peer_versions", 0, peer_versions},
        {"heap_peak", 0, heap_peak},
    };
    (void)error;
    SQLITE_EXTENSION_INIT2(api);
    int status = SQLITE_OK;
    for (size_t i = 0; status == SQLITE_OK && i < sizeof functions / sizeof *functions; i++) {
        status = sqlite3_create_function(db, functions[i].name, functions[i].arguments, SQLITE_UTF8,
                                         NULL, functions[i].call, NULL, NULL);
    }
    return status;
}
