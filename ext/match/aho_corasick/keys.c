#include "keys.h"

#include "../options.h"

/* Below this many keys, clearing 257 counters costs more than comparing keys. */
enum { RADIX_SORT_MINIMUM = 24 };

/* After folding a longer key, asking about an interrupt costs nothing to speak of. */
enum { LONG_KEY = 1024 };

/* 0 past the key's end, so that a prefix sorts first. */
static size_t digit_at(Key key, size_t depth) {
    return depth < key.size ? key.bytes[depth] + 1U : 0;
}

static bool sorts_before(Key a, Key b, size_t depth) {
    int order = memcmp(a.bytes + depth, b.bytes + depth, smaller(a.size, b.size) - depth);
    return order ? order < 0 : a.size < b.size;
}

static void insertion_sort(Key *keys, size_t count, size_t depth) {
    for (size_t i = 1; i < count; i++) {
        Key key = keys[i];
        size_t place = i;
        for (; place > 0 && sorts_before(key, keys[place - 1], depth); place--) {
            keys[place] = keys[place - 1];
        }
        keys[place] = key;
    }
}

/*
 * A stable radix sort of keys that agree on their first `depth` bytes. It recurses on all but the
 * largest group, so the stack is at most log2(count) deep. Returns false if interrupted.
 */
static bool radix_sort(const Host *host, Key *keys, Key *scratch, size_t count, size_t depth) {
    for (; count >= RADIX_SORT_MINIMUM; depth++) {
        if (host_is_interrupted(host)) {
            return false;
        }
        uint32_t sizes[257] = {0}, ends[257];
        for (size_t i = 0; i < count; i++) {
            sizes[digit_at(keys[i], depth)]++;
        }
        size_t largest = 1;
        ends[0] = 0;
        for (size_t digit = 1; digit < 257; digit++) {
            ends[digit] = ends[digit - 1] + sizes[digit - 1];
            largest = sizes[digit] > sizes[largest] ? digit : largest;
        }
        for (size_t i = 0; i < count; i++) {
            scratch[ends[digit_at(keys[i], depth)]++] = keys[i];
        }
        memcpy(keys, scratch, count * sizeof *keys);
        for (size_t digit = 1; digit < 257; digit++) {
            if (digit != largest && sizes[digit] > 1 &&
                !radix_sort(host, keys + ends[digit - 1], scratch, sizes[digit], depth + 1)) {
                return false;
            }
        }
        keys += ends[largest - 1];
        count = sizes[largest];
    }
    insertion_sort(keys, count, depth);
    return true;
}

static Status sort_keys(Keys *keys, const Host *host) {
    Key *scratch = memory_allocate(keys->count + 1, sizeof *scratch);
    if (!scratch) {
        return STATUS_OUT_OF_MEMORY;
    }
    bool finished = radix_sort(host, keys->items, scratch, keys->count, 0);
    memory_free(scratch);
    return finished ? STATUS_OK : STATUS_INTERRUPTED;
}

static void drop_repeats(Keys *keys) {
    size_t kept = 0;
    for (size_t i = 0; i < keys->count; i++) {
        Key key = keys->items[i];
        if (kept == 0 || !slices_equal(key_slice(key), key_slice(keys->items[kept - 1]))) {
            keys->items[kept++] = key;
        }
    }
    keys->count = kept;
}

/* Replaces each key by its fold, and drops those that fold to nothing. */
static Status fold_keys(Keys *keys, const Host *host, size_t total_size, unsigned mode) {
    uint8_t *out = keys->folded = memory_allocate(total_size + 1, MAX_FOLD_GROWTH);
    if (!out) {
        return STATUS_OUT_OF_MEMORY;
    }
    size_t kept = 0;
    for (size_t i = 0; i < keys->count; i++) {
        Key key = keys->items[i];
        size_t size = fold_text(mode, key_slice(key), out);
        keys->items[kept] = (Key){out, (uint32_t)size, key.term};
        kept += size > 0;
        out += size;
        if (key.size > LONG_KEY ? host_is_interrupted(host) : is_interrupted_on_turn(host, i)) {
            return STATUS_INTERRUPTED;
        }
    }
    keys->count = kept;
    return sort_keys(keys, host);
}

Status keys_build(Keys *keys, const Host *host, const Terms *terms, unsigned options) {
    *keys = (Keys){memory_allocate(terms->count + 1, sizeof(Key)), terms->count, NULL};
    if (!keys->items) {
        return STATUS_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < terms->count; i++) {
        Slice term = term_at(terms, i);
        keys->items[i] = (Key){term.bytes, (uint32_t)term.size, (uint32_t)i};
    }
    Status status = sort_keys(keys, host);
    if (status != STATUS_OK) {
        return status;
    }
    drop_repeats(keys);
    return options & UTF8_OPTIONS ? fold_keys(keys, host, terms->size, options & FOLD_OPTIONS)
                                  : STATUS_OK;
}

void keys_unfold(Keys *keys, const Terms *terms) {
    for (Key *key = keys->items; keys->folded && key < keys->items + keys->count; key++) {
        Slice term = term_at(terms, key->term);
        *key = (Key){term.bytes, (uint32_t)term.size, key->term};
    }
}

void keys_free(Keys *keys) {
    memory_free(keys->items);
    memory_free(keys->folded);
}
