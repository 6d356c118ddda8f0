#include "utf16.h"

#include "../unicode/utf8.h"

enum { UTF16_COUNT_STRIDE = 128 };

/*
 * Whether the byte at `at` adds a code unit. Decoders put one U+FFFD for each longest start of a
 * well-formed sequence, and for each other stray byte; so only a byte that continues such a start
 * adds none, unless it is the fourth, which makes a surrogate pair.
 */
static bool adds_utf16_unit(Slice text, size_t at) {
    size_t lead = at;
    while (is_continuation(text.bytes[lead]) && lead > excess(at, 2)) {
        lead--;
    }
    if (lead == at) {
        return true;
    }
    /* The first two bytes decide whether a sequence can be well-formed, and its size. */
    const uint8_t completed[MAX_UTF8_SIZE] = {text.bytes[lead], text.bytes[lead + 1], 0x80, 0x80};
    return utf8_read((Slice){completed, sizeof completed}, 0).size <= at - lead;
}

static size_t count_utf16_units(Slice text, size_t at, size_t end) {
    size_t units = 0;
    while (at < end) {
        bool is_ascii = end - at >= 8 && !(load_word(text.bytes + at) & EACH_BYTE(0x80));
        units += is_ascii ? 8 : adds_utf16_unit(text, at);
        at += is_ascii ? 8 : 1;
    }
    return units;
}

Status utf16_units_before(Utf16Offsets *offsets, const Host *host, Slice text, size_t offset,
                          size_t *units) {
    ASSERT(offset <= text.size);
    if (!offsets->counts) {
        offsets->counts = memory_allocate(text.size / UTF16_COUNT_STRIDE + 1, sizeof(uint32_t));
        if (!offsets->counts) {
            return STATUS_OUT_OF_MEMORY;
        }
        offsets->counts[0] = 0;
        offsets->known = 1;
    }
    size_t last = offset / UTF16_COUNT_STRIDE;
    for (; offsets->known <= last; offsets->known++) {
        if (is_interrupted_on_turn(host, offsets->known)) {
            return STATUS_INTERRUPTED;
        }
        size_t end = offsets->known * UTF16_COUNT_STRIDE;
        offsets->counts[offsets->known] =
            offsets->counts[offsets->known - 1] +
            (uint32_t)count_utf16_units(text, end - UTF16_COUNT_STRIDE, end);
    }
    *units = offsets->counts[last] + count_utf16_units(text, last * UTF16_COUNT_STRIDE, offset);
    return STATUS_OK;
}
