#include "query.h"

#include "../match/characters.h"

enum {
    /* A term that only a longer text could match waits for one, since compiling it is dear. */
    USUAL_TEXT_SIZE = 4096,
    MEMORY_PER_KEY_BYTE = 45, /* what it will then take, at most */
};

static Status fold_spellings(QueryTerm *term) {
    Status status = STATUS_OK;
    for (size_t i = 0; i < term->spellings->count && status == STATUS_OK; i++) {
        Slice spelling = term_at(term->spellings, i);
        uint8_t *place;
        /* A fold that is too long to keep is kept as empty, and so no match has its accents. */
        size_t size = fold_text(ACCENTED_FOLD, spelling, NULL);
        bool fits = size <= MAX_PATTERN_SIZE - term->accented->size;
        if ((status = terms_add(term->accented, fits ? size : 0, false, &place)) == STATUS_OK &&
            fits) {
            fold_text(ACCENTED_FOLD, spelling, place);
        }
    }
    term->is_ascii = is_all_ascii(terms_source(term->accented));
    return status;
}

NEVER_INLINE Status compile_query_term(const Query *query, QueryTerm *term) {
    terms_release(term->accented);
    term->accented = terms_create();
    Status status = term->accented ? fold_spellings(term) : STATUS_OUT_OF_MEMORY;
    return status == STATUS_OK ? pattern_compile(query->host, query->kernel, term->spellings,
                                                 term->options, &term->pattern)
                               : status;
}

inline Status term_pattern(const Query *query, QueryTerm *term, size_t text_size) {
    if (term->key_size > MAX_FOLD_GROWTH * (uint64_t)text_size) {
        return STATUS_DRAINED;
    }
    return term->pattern ? STATUS_OK : compile_query_term(query, term);
}

static Status fold_query(Query *query, Slice typed) {
    query->whole_size = fold_text(QUERY_FOLD, typed, NULL);
    if (!(query->whole = memory_allocate(query->whole_size + 1, 1))) {
        return STATUS_OUT_OF_MEMORY;
    }
    fold_text(QUERY_FOLD, typed, query->whole);
    return STATUS_OK;
}

static bool begins_with_minus(Slice typed) {
    Character first;
    for (size_t at = 0;
         character_traits((first = utf8_read(typed, at)).code) & TRAIT_WHITE_SPACE;) {
        at += first.size;
    }
    return first.code == '-';
}

static void add_whole_query_term(Query *query) {
    Slice typed = terms_source(query->typed);
    query->terms[query->term_count] =
        (QueryTerm){.typed = typed,
                    .spellings = terms_retain(query->typed),
                    .options = QUERY_FOLD,
                    /* `-milk` was not pasted from `oat-milk`. */
                    .shuns_words = begins_with_minus(typed),
                    .length = characters_within(query->kernel, typed, typed.size),
                    .key_size = query->whole_size};
}

static size_t sought_count(const Query *query) {
    return query->term_count + (whole_query_term(query) != 0);
}

static Status build_query(Query *query, Slice typed) {
    Status status =
        query->typed ? terms_add_copy(query->typed, typed, false) : STATUS_OUT_OF_MEMORY;
    if (status != STATUS_OK || (status = fold_query(query, typed)) != STATUS_OK ||
        (status = parse_query(query)) != STATUS_OK) {
        return status;
    }
    if (whole_query_term(query)) {
        add_whole_query_term(query);
    }
    for (size_t i = 0; i < sought_count(query); i++) {
        status = term_pattern(query, &query->terms[i], USUAL_TEXT_SIZE);
        if (status != STATUS_OK && status != STATUS_DRAINED) {
            return status;
        }
    }
    query->cursors = memory_allocate(larger(sought_count(query), 1), sizeof(Cursor));
    return query->cursors ? STATUS_OK : STATUS_OUT_OF_MEMORY;
}

Status query_compile(const Host *host, const Kernel *kernel, Slice typed, Query **compiled) {
    ASSERT(typed.size <= MAX_PATTERN_SIZE);
    Query *query = memory_allocate(1, sizeof *query);
    if (!query) {
        return STATUS_OUT_OF_MEMORY;
    }
    *query = (Query){.references = 1, .host = host, .kernel = kernel, .typed = terms_create()};
    Status status = build_query(query, typed);
    if (status == STATUS_OK) {
        *compiled = query;
    } else {
        query_release(query);
    }
    return status;
}

inline Query *query_retain(Query *query) {
    query->references++;
    return query;
}

NEVER_INLINE void query_free(Query *query) {
    for (size_t i = 0; i < sought_count(query); i++) {
        pattern_release(query->terms[i].pattern);
        terms_release(query->terms[i].spellings);
        terms_release(query->terms[i].accented);
    }
    terms_release(query->typed);
    memory_free(query->whole);
    memory_free(query->plain);
    memory_free(query->cursors);
    memory_free(query);
}

inline void query_release(Query *query) {
    if (query && --query->references == 0) {
        query_free(query);
    }
}

size_t query_memory(const Query *query) {
    uint64_t memory =
        sizeof *query + terms_memory(query->typed) + query->whole_size + query->plain_size;
    for (const QueryTerm *term = query->terms; term < query->terms + sought_count(query); term++) {
        memory += sizeof(Cursor) +
                  (term->pattern ? pattern_memory(term->pattern) + terms_memory(term->accented)
                                 : (uint64_t)MEMORY_PER_KEY_BYTE * term->spellings->size);
    }
    /* A cache adds up a few of these, and needs only to know that this is a lot. */
    return memory < SIZE_MAX / 16 ? (size_t)memory : SIZE_MAX / 16;
}
