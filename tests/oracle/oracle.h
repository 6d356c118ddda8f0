/* What each function should answer, worked out naively and with no code from ext/. */
#ifndef TEST_ORACLE_H
#define TEST_ORACLE_H

#include "support.h"

struct occurrence {
    size_t from, to; /* byte offsets */
    size_t pos, len; /* as SQL reports them */
    const struct value *term;
};

struct occurrences {
    struct occurrence *items;
    size_t count, capacity;
};

struct marks {
    struct value open, close, ellipsis;
    bool html, tidy;
};

/* Every match in row order, as if NOOVERLAP were off. Release each list's items with free(). */
struct occurrences oracle_all_matches(const struct search *search);
/* The matches from position `start` on, with NOOVERLAP applied if it is among the options. */
struct occurrences oracle_select(struct occurrences all, unsigned options, int64_t start);

size_t oracle_find(struct occurrences all, unsigned options, int64_t start, int64_t n);
struct value oracle_highlight(struct value text, struct occurrences matches, struct marks marks);
/* There must be a match. */
struct value oracle_snippet(struct value text, struct occurrences matches, struct marks marks,
                            size_t context);
struct value oracle_replace(struct value text, struct occurrences all, struct value replacement);
/* Only `from` and `to` are set. */
struct occurrences oracle_parts(struct value text, struct occurrences all);
/* The stretch of the text from one of those to another. False if the range has none. */
bool oracle_stretch(struct occurrences parts, int64_t first, int64_t last,
                    struct occurrence *stretch);
struct value oracle_redact(struct value text, struct occurrences matches, struct value replacement);
/* There is a replacement for each of the search's terms. */
struct value oracle_replace_each(const struct search *search, struct occurrences all,
                                 struct values replacements);
/* Views of the query. */
struct values oracle_terms(struct value query);
/* The code units before each byte, to be freed. A character that is cut short counts as one. */
size_t *oracle_utf16_offsets(struct value text);
struct value oracle_positions(struct occurrences matches);
struct value oracle_pi(struct value pattern);

#endif
