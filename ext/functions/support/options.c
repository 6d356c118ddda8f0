#include "options.h"

#include "../../text/keyword.h"

static unsigned option_named(Slice word) {
    static const struct {
        const char *name;
        size_t size;
        unsigned option;
    } options[] = {
#define NAMED(name, option) {name, sizeof(name) - 1, option}
        NAMED("nocase", OPTION_NOCASE),
        NAMED("noaccent", OPTION_NOACCENT),
        NAMED("loose", OPTION_LOOSE),
        NAMED("nopunct", OPTION_NOPUNCT | OPTION_LOOSE),
        NAMED("word", OPTION_WORD),
        NAMED("wordstart", OPTION_WORDSTART),
        NAMED("nooverlap", OPTION_NOOVERLAP),
        NAMED("any", OPTION_ANY),
        NAMED("all", OPTION_ALL),
        NAMED("html", OPTION_HTML),
        NAMED("tidy", OPTION_TIDY),
#undef NAMED
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (word.size == options[i].size && is_keyword(word, options[i].name)) {
            return options[i].option;
        }
    }
    return 0;
}

/* Tabs and line breaks count as spaces. */
static bool separates_options(uint8_t byte) {
    return byte == ',' || byte == ' ' || (byte >= '\t' && byte <= '\r');
}

unsigned parse_options(Slice text, Slice *unknown) {
    unsigned options = 0;
    *unknown = (Slice){NULL, 0};
    for (size_t at = 0; at < text.size; at++) {
        Slice word = {text.bytes + at, 0};
        for (; at < text.size && !separates_options(text.bytes[at]); at++) {
            word.size++;
        }
        unsigned option = option_named(word);
        if (!option && unknown->size == 0) {
            *unknown = word;
        }
        options |= option;
    }
    return options;
}
