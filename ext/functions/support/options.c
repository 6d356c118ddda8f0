#include "options.h"

#include "../../text/keyword.h"

/* Every option, in the order in which an error lists them. */
static const struct {
    const char *word;
    unsigned bits;
    const char *only_for; /* the functions that take it, unless all do */
} option_words[] = {
    {"nooverlap", OPTION_NOOVERLAP, NULL},
    {"nocase", OPTION_NOCASE, NULL},
    {"noaccent", OPTION_NOACCENT, NULL},
    {"loose", OPTION_LOOSE, NULL},
    {"nopunct", OPTION_NOPUNCT | OPTION_LOOSE, NULL},
    {"word", OPTION_WORD, NULL},
    {"wordstart", OPTION_WORDSTART, NULL},
    {"any", OPTION_ANY, NULL},
    {"all", OPTION_ALL, NULL},
    {"html", OPTION_HTML, "kmp_highlight and kmp_snippet"},
    {"tidy", OPTION_TIDY, "kmp_snippet"},
};

static unsigned option_named(Slice word) {
    for (size_t i = 0; i < COUNT_OF(option_words); i++) {
        if (is_keyword(word, option_words[i].word)) {
            return option_words[i].bits;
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

bool refuse_unknown_option(Call *call, Slice word) {
    char list[COUNT_OF(option_words) * 16] = "";
    for (size_t i = 0, last = COUNT_OF(option_words) - 1; i <= last; i++) {
        size_t used = strlen(list);
        sqlite3_snprintf((int)(sizeof list - used), list + used, "%s%s",
                         i == 0     ? ""
                         : i < last ? ", "
                                    : " and ",
                         option_words[i].word);
    }
    return call_refuse(call, "unknown option '%.*s'; the options are %s", quoted_size(word),
                       word.bytes, list);
}

bool options_suit_function(Call *call, unsigned options, unsigned taken) {
    for (size_t i = 0; i < COUNT_OF(option_words); i++) {
        if (option_words[i].only_for && (options & ~taken & option_words[i].bits)) {
            return call_refuse(call, "the option %s is only for %s; leave it out",
                               option_words[i].word, option_words[i].only_for);
        }
    }
    return true;
}
