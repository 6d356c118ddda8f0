#include "compiled.h"

#include "characters.h"
#include "prefix.h"

static Status compile_exact(Pattern *pattern) {
    Slice exact = pattern->exact = term_at(pattern->terms, 0);
    Status status = prefix_function(pattern->connection, exact, &pattern->pi);
    if (status == STATUS_OK) {
        pattern->characters = characters_within(pattern->kernel, exact, exact.size);
        pattern->memory += exact.size * sizeof *pattern->pi;
        filter_for_bytes(&pattern->filter, exact, pattern->pi);
    }
    return status;
}

static Status compile_keys(Pattern *pattern, const Keys *keys) {
    pattern->trie = memory_allocate(1, sizeof *pattern->trie);
    if (!pattern->trie) {
        return STATUS_OUT_OF_MEMORY;
    }
    *pattern->trie = (Trie){.memory = sizeof(Trie)};
    for (size_t code = 0; code < sizeof pattern->ascii; code++) {
        bool is_word = (pattern->options & OPTION_WORD) && is_word_character((uint32_t)code);
        pattern->ascii[code] =
            fold_ascii(pattern->options, (uint8_t)code) | (is_word ? ASCII_WORD : 0);
    }
    if (keys->count == 1 && (pattern->options & UTF8_OPTIONS)) {
        plain_build(&pattern->plain, key_slice(keys->items[0]), pattern->options);
    }
    Status status = trie_build(pattern->trie, pattern->connection, keys);
    if (status == STATUS_OK) {
        status = filter_for_keys(&pattern->filter, keys, pattern->terms, pattern->options);
    }
    pattern->memory += pattern->trie->memory + pattern->filter.memory;
    return status;
}

static Status compile_trie(Pattern *pattern) {
    Keys keys;
    Status status = keys_build(&keys, pattern->connection, pattern->terms, pattern->options);
    if (status == STATUS_OK && keys.count > 0) {
        status = compile_keys(pattern, &keys);
    }
    keys_free(&keys);
    return status;
}

Status pattern_compile(const Connection *connection, const Kernel *kernel, Terms *terms,
                       unsigned options, Pattern **compiled) {
    Pattern *pattern = memory_allocate(1, sizeof *pattern);
    if (!pattern) {
        return STATUS_OUT_OF_MEMORY;
    }
    METER(compiles, 1);
    terms->references++;
    *pattern = (Pattern){
        .references = 1,
        .options = options & COMPILED_OPTIONS,
        .connection = connection,
        .kernel = kernel,
        .terms = terms,
        .memory = sizeof *pattern + terms->byte_capacity + terms->source_size +
                  terms->mark_capacity * sizeof(TermMark),
    };
    unsigned mode = options & FOLD_OPTIONS;
    bool is_exact = terms->count == 1 && !(options & OPTION_WORD) &&
                    (!mode || has_one_spelling(term_at(terms, 0), mode));
    Status status = is_exact ? compile_exact(pattern) : compile_trie(pattern);
    if (status == STATUS_OK) {
        *compiled = pattern;
    } else {
        pattern_release(pattern);
    }
    return status;
}

inline Pattern *pattern_retain(Pattern *pattern) {
    pattern->references++;
    return pattern;
}

inline const Terms *pattern_terms(const Pattern *pattern) {
    return pattern->terms;
}

inline unsigned pattern_options(const Pattern *pattern) {
    return pattern->options;
}

size_t pattern_memory(const Pattern *pattern) {
    return pattern->memory;
}

void pattern_release(Pattern *pattern) {
    if (!pattern || --pattern->references > 0) {
        return;
    }
    if (pattern->trie) {
        trie_free(pattern->trie);
        memory_free(pattern->trie);
    }
    filter_free(&pattern->filter);
    memory_free(pattern->pi);
    terms_release(pattern->terms);
    memory_free(pattern);
}

bool pattern_outgrows(Slice pattern, unsigned options, size_t text_size) {
    unsigned mode = options & FOLD_OPTIONS;
    if (pattern.size <= text_size || !mode) {
        return pattern.size > text_size;
    }
    size_t room = MAX_FOLD_GROWTH * text_size;
    /* This runs for every row, so it gives up on a pattern that is mostly accents. */
    if (pattern.size / MAX_UTF8_SIZE > room + 1) {
        pattern.size = utf8_start(pattern, MAX_UTF8_SIZE * (room + 1));
    }
    return fold_text(mode, pattern, NULL) > room;
}
