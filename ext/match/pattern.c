/* Compiles a pattern. This is the one place that chooses its strategy and its prefilter. */
#include "compiled.h"

#include "all_terms.h"
#include "characters.h"
#include "exact/prefix.h"

enum {
    /* With more than three terms in a bucket, their nibbles combine to pass too much. */
    MAX_TEDDY_TERMS = 3 * TEDDY_BUCKETS,
    /* A larger set, or a longer term, is not worth a look-up for each of its characters. */
    MAX_EXAMINED_TERMS = 4096,
    MAX_EXAMINED_SIZE = 256,
};

/* Whether a match is always a term's own bytes, as for a Chinese word under nocase. A search that
 * need not fold saves 40% or more. */
static bool is_spelt_one_way(const Terms *terms, unsigned mode) {
    bool holds = !mode || terms->count <= MAX_EXAMINED_TERMS;
    for (size_t i = 0; holds && mode && i < terms->count; i++) {
        Slice term = term_at(terms, i);
        holds = term.size <= MAX_EXAMINED_SIZE && has_one_spelling(mode, term);
    }
    return holds;
}

/* Whether, for terms with one spelling, to find their bytes is to find a match. */
static bool can_search_bytewise(unsigned options) {
    return has_only_options(options, FOLD_OPTIONS | OPTION_ANY | OPTION_ALL);
}

static bool has_stray_byte(const Keys *keys) {
    bool found = false;
    for (const Key *key = keys->items; key < keys->items + keys->count; key++) {
        for (size_t i = 0; i < key->size; i++) {
            found |= (key->bytes[i] & ~1) == STRAY_FOLD_LEAD;
        }
    }
    return found;
}

static Status prefilter_by_literals(Prefilter *prefilter, const Keys *literals) {
    return literals->count <= MAX_TEDDY_TERMS ? prefilter_by_teddy(prefilter, literals)
                                              : prefilter_by_hash(prefilter, literals);
}

static Status choose_folded_prefilter(Pattern *pattern, Keys *keys) {
    unsigned mode = pattern->options & FOLD_OPTIONS;
    Prefilter *prefilter = &pattern->prefilter;
    if (keys->count <= MAX_OUTLINED_KEYS) {
        return prefilter_by_outline(prefilter, keys, mode);
    }
    if (has_stray_byte(keys)) {
        /* A skeleton cannot show those, so let every place pass. */
        Key empty = {keys->items[0].bytes, 0, 0};
        return prefilter_by_teddy(prefilter, &(Keys){&empty, 1, NULL});
    }
    Status status = prefilter_use_skeleton(prefilter, keys, mode);
    return status == STATUS_OK ? prefilter_by_literals(prefilter, keys) : status;
}

static Status choose_literal_prefilter(Pattern *pattern, Keys *keys) {
    keys_unfold(keys, pattern->terms);
    if (keys->count > 1) {
        return prefilter_by_literals(&pattern->prefilter, keys);
    }
    Slice start = {keys->items[0].bytes, smaller(keys->items[0].size, MAX_PROBES)};
    prefilter_by_probes(&pattern->prefilter, start, NULL);
    return STATUS_OK;
}

static Status compile_exact(Pattern *pattern) {
    Slice exact = pattern->exact = term_at(pattern->terms, 0);
    pattern->strategy = exact.size <= MAX_PROBES ? STRATEGY_PROBES : STRATEGY_KMP;
    Status status = prefix_function(pattern->host, exact, &pattern->pi);
    if (status == STATUS_OK) {
        pattern->characters = characters_within(pattern->kernel, exact, exact.size);
        pattern->memory += exact.size * sizeof *pattern->pi;
        prefilter_by_probes(&pattern->prefilter, exact, pattern->pi);
    }
    return status;
}

static void tabulate_ascii(Pattern *pattern) {
    unsigned mode = pattern->options & FOLD_OPTIONS;
    for (uint8_t byte = 0; byte < 0x80; byte++) {
        FoldBuffer buffer;
        Slice fold = fold_code(mode, byte, &buffer);
        ASSERT(fold.size <= 1);
        uint8_t folded = fold.size ? fold.bytes[0] : 0;
        pattern->ascii[byte] =
            (AsciiFold){folded, character_traits(byte) & pattern->word_trait, fold.size == 0,
                        folded == ' ' && fold_traits(mode).joins_spaces};
    }
}

static Status compile_automaton(Pattern *pattern, Keys *keys, bool is_literal) {
    unsigned options = pattern->options;
    Automaton *automaton = pattern->automaton = memory_allocate(1, sizeof *automaton);
    if (!automaton) {
        return STATUS_OUT_OF_MEMORY;
    }
    *automaton = (Automaton){.memory = sizeof *automaton};
    if (options & OPTION_WORDSTART) {
        pattern->word_trait = options & OPTION_LOOSE ? TRAIT_LOOSE_WORD : TRAIT_WORD;
    }
    tabulate_ascii(pattern);
    pattern->strategy =
        is_literal && can_search_bytewise(options) ? STRATEGY_BYTES : STRATEGY_CHARACTERS;
    if (pattern->strategy == STRATEGY_CHARACTERS &&
        verifier_build(&pattern->verifier, keys, options, pattern->word_trait, pattern->ascii)) {
        pattern->strategy = STRATEGY_VERIFY;
    }
    Status status = automaton_build(automaton, pattern->host, keys);
    if (status == STATUS_OK && (options & OPTION_ALL) && keys->count > 1) {
        status = require_all_terms(pattern, keys);
    }
    /* This comes last, as it rewrites the keys. */
    if (status == STATUS_OK) {
        status = is_literal ? choose_literal_prefilter(pattern, keys)
                            : choose_folded_prefilter(pattern, keys);
    }
    pattern->memory += automaton->memory + pattern->prefilter.memory;
    return status;
}

static Status choose_strategy(Pattern *pattern) {
    const Terms *terms = pattern->terms;
    bool is_literal = is_spelt_one_way(terms, pattern->options & FOLD_OPTIONS);
    if (terms->count == 1 && is_literal && can_search_bytewise(pattern->options)) {
        return compile_exact(pattern);
    }
    Keys keys;
    Status status = keys_build(&keys, pattern->host, terms, pattern->options);
    if (status == STATUS_OK && keys.count > 0) {
        status = compile_automaton(pattern, &keys, is_literal);
    }
    keys_free(&keys);
    return status;
}

Status pattern_compile(const Host *host, const Kernel *kernel, Terms *terms, unsigned options,
                       Pattern **compiled) {
    ASSERT((options & OPTION_ANY) || (terms->count <= 1 && !(options & OPTION_ALL)));
    ASSERT((options & OPTION_LOOSE) || !(options & OPTION_NOPUNCT));
    ASSERT((options & OPTION_WORDSTART) || !(options & OPTION_WORDEND));
    Pattern *pattern = memory_allocate(1, sizeof *pattern);
    if (!pattern) {
        return STATUS_OUT_OF_MEMORY;
    }
    METER(compiles, 1);
    terms->references++;
    *pattern = (Pattern){
        .references = 1,
        .options = options & COMPILED_OPTIONS,
        .strategy = STRATEGY_NOTHING,
        .host = host,
        .kernel = kernel,
        .terms = terms,
        .memory = sizeof *pattern + terms_memory(terms),
    };
    Status status = choose_strategy(pattern);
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

NEVER_INLINE void pattern_free(Pattern *pattern) {
    for (size_t i = 0; i < pattern->singly_count; i++) {
        pattern_release(pattern->singly[i]);
    }
    if (pattern->automaton) {
        automaton_free(pattern->automaton);
        memory_free(pattern->automaton);
    }
    prefilter_free(&pattern->prefilter);
    memory_free(pattern->pi);
    terms_release(pattern->terms);
    memory_free(pattern);
}

inline void pattern_release(Pattern *pattern) {
    if (pattern && --pattern->references == 0) {
        pattern_free(pattern);
    }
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

inline const Probes *pattern_probes(const Pattern *pattern) {
    return pattern->pi && !is_continuation(pattern->exact.bytes[0]) ? &pattern->prefilter.probes
                                                                    : NULL;
}

inline const Kernel *pattern_kernel(const Pattern *pattern) {
    return pattern->kernel;
}

bool pattern_outgrows(Slice pattern, unsigned options, size_t text_size) {
    unsigned mode = options & FOLD_OPTIONS;
    if (pattern.size <= text_size || !mode) {
        return pattern.size > text_size;
    }
    size_t room = MAX_FOLD_GROWTH * text_size;
    /* This runs for every row, so it gives up on a pattern that mostly folds to nothing. */
    if (pattern.size / MAX_UTF8_SIZE > room + 1) {
        pattern.size = utf8_start(pattern, MAX_UTF8_SIZE * (room + 1));
    }
    return fold_text(mode, pattern, NULL) > room;
}
