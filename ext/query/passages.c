/*
 * First find one to three *cores*, each the tightest stretch that holds some of the terms. Then
 * widen them with the characters that are left, and move each cut to the edge of a word; what the
 * left cut gives up goes to the right. For the query `white car` and a size of 20:
 *
 *     text      a white shirt and so on, and a white car at the gate
 *     core                                     white car
 *     widened                             nd a white car at the g
 *     cut                                    a white car at the
 *
 * The text is read a few times over, so that nothing need be kept for each match.
 */
#include "passages.h"

#include "../match/characters.h"
#include "../scan/meter.h"
#include "../text/cuts.h"
#include "../unicode/category.h"

typedef struct {
    Query *query;
    Slice text;
    size_t size; /* in characters, as are all widths here */
    Excerpt *excerpt;
} Chooser;

static size_t width_of(const Chooser *chooser, Span span) {
    METER(steps, (span.end - span.start) / BLOCK_SIZE);
    return span.start == span.end
               ? 0
               : (span.start == 0 && is_continuation(chooser->text.bytes[0])) +
                     chooser->query->kernel->count_starts(chooser->text, span.start, span.end);
}

/* The same, or at least as much if it is plainly more than any passage has: no need to count. */
static size_t distance_over(const Chooser *chooser, Span span) {
    size_t size = span.end - span.start;
    return size / MAX_UTF8_SIZE > chooser->size ? size : width_of(chooser, span);
}

static Status survey_terms(Query *query, Slice text, Excerpt *excerpt) {
    Hits hits;
    hits_open(&hits, query, query->wanted | whole_query_term(query), text, 0);
    for (Hit hit; hits_next(&hits, &hit);) {
        TermMask term = term_bit(hit.term);
        excerpt->found |= term;
        if (hit.fit != FIT_INSIDE) {
            excerpt->start_words |= term;
            hits_drop(&hits, term);
        }
    }
    return hits_close(&hits);
}

/* ---- Cores ---- */

typedef struct {
    Span span;
    TermMask terms;
    /* What makes one better than another, in order of importance: */
    size_t term_count; /* more */
    size_t spread;     /* less: the characters between its terms, or those that they share */
    size_t fit;        /* more: the sum of its terms' fits, then of their typed accents */
    size_t in_order;   /* more: the terms that follow the one that was typed before them */
} Core;

static bool is_better_core(const Core *a, const Core *b) {
    return a->term_count != b->term_count ? a->term_count > b->term_count
           : a->spread != b->spread       ? a->spread < b->spread
           : a->fit != b->fit             ? a->fit > b->fit
                                          : a->in_order > b->in_order;
}

/* A hit, and the characters before its two ends. */
typedef struct {
    Hit hit;
    size_t from, to;
} PlacedHit;

/* The core of `last`, and of the latest hit of each other term that lies within `width` of it. */
static Core core_ending_with(const PlacedHit *latest, TermMask seen, const PlacedHit *last,
                             size_t width) {
    Core core = {.span = last->hit.span};
    const PlacedHit *previous = NULL;
    size_t from = last->from, to = last->to, matched = 0;
    for (; seen; seen &= seen - 1) {
        const PlacedHit *each = &latest[lowest_bit(seen)];
        if (each == last || larger(each->to, last->to) - each->from <= width) {
            core.span.start = smaller(core.span.start, each->hit.span.start);
            core.span.end = larger(core.span.end, each->hit.span.end);
            core.terms |= term_bit(each->hit.term);
            core.term_count++;
            core.fit += 2 * (size_t)each->hit.fit + each->hit.has_typed_accents;
            core.in_order += previous && previous->to <= each->from;
            from = smaller(from, each->from);
            to = larger(to, each->to);
            matched += each->to - each->from;
            previous = each;
        }
    }
    core.spread = excess(to - from, matched) + excess(matched, to - from);
    return core;
}

/* The best core of `terms`, which all occur. It is wider than `width` only if one match is. */
static Status find_core(const Chooser *chooser, TermMask terms, size_t width, Core *best) {
    PlacedHit latest[MAX_QUERY_TERMS];
    TermMask seen = 0;
    size_t counted = 0, characters = 0, term_count = (size_t)count_bits(terms);
    /* Nothing later can beat this, which for one term is its first whole word. */
    Core perfect = {.term_count = term_count,
                    .fit = term_count * (2 * FIT_WORD + 1),
                    .in_order = term_count - 1};
    *best = (Core){0};
    Hits hits;
    hits_open(&hits, chooser->query, terms, chooser->text, 0);
    for (Hit hit; is_better_core(&perfect, best) && hits_next(&hits, &hit);) {
        PlacedHit *placed = &latest[hit.term];
        /* Measuring matches of one term that overlap would take quadratic time. */
        if (!is_marked(chooser->excerpt, hit) ||
            ((seen >> hit.term & 1) && hit.span.start < placed->hit.span.end)) {
            continue;
        }
        characters += distance_over(chooser, (Span){counted, hit.span.start});
        counted = hit.span.start;
        *placed = (PlacedHit){hit, characters, characters + width_of(chooser, hit.span)};
        seen |= term_bit(hit.term);
        Core core = core_ending_with(latest, seen, placed, width);
        *best = is_better_core(&core, best) ? core : *best;
    }
    return hits_close(&hits);
}

/* Puts a span among the passages, in order, and merges those that meet. */
static void add_passage(Excerpt *excerpt, Span span) {
    Span before[MAX_PASSAGES];
    size_t count = excerpt->count, at = 0;
    memcpy(before, excerpt->passages, count * sizeof *before);
    for (excerpt->count = 0; at < count && before[at].end < span.start; at++) {
        excerpt->passages[excerpt->count++] = before[at];
    }
    for (; at < count && before[at].start <= span.end; at++) {
        span = (Span){smaller(span.start, before[at].start), larger(span.end, before[at].end)};
    }
    for (excerpt->passages[excerpt->count++] = span; at < count; at++) {
        excerpt->passages[excerpt->count++] = before[at];
    }
}

static size_t total_width(const Chooser *chooser, const Excerpt *excerpt) {
    size_t width = 0;
    for (size_t i = 0; i < excerpt->count; i++) {
        width += width_of(chooser, excerpt->passages[i]);
    }
    return width;
}

/* The place from which the query was pasted shows all that was typed. */
static TermMask terms_to_show(const Chooser *chooser) {
    TermMask pasted = chooser->excerpt->found & whole_query_term(chooser->query);
    return pasted ? pasted : chooser->excerpt->found;
}

/*
 * Makes up to `most` cores the passages of `plan`, each with its share of the size and for the
 * terms that those before it lack. `missing` is what they do not show. A first core stays even if
 * it is too wide, and then counts as showing nothing.
 */
static Status plan_cores(const Chooser *chooser, size_t most, Excerpt *plan, TermMask *missing) {
    Slice text = chooser->text;
    plan->count = 0;
    *missing = terms_to_show(chooser);
    for (size_t i = 0; i < most && *missing; i++) {
        Core core;
        Status status = find_core(chooser, *missing, chooser->size / most, &core);
        if (status != STATUS_OK) {
            return status;
        }
        Excerpt grown = *plan;
        add_passage(&grown, whole_graphemes(text, core.span, (Span){0, text.size}));
        bool fits = total_width(chooser, &grown) <= chooser->size;
        *plan = fits || i == 0 ? grown : *plan;
        if (!fits) {
            break;
        }
        *missing &= ~core.terms;
    }
    return STATUS_OK;
}

/* The fewest cores that show the most terms. */
static Status choose_cores(const Chooser *chooser) {
    Excerpt plan = *chooser->excerpt;
    uint64_t fewest_missing = UINT64_MAX;
    size_t useful = smaller((size_t)count_bits(terms_to_show(chooser)), MAX_PASSAGES);
    for (size_t most = 1; most <= useful && fewest_missing > 0; most++) {
        TermMask missing;
        Status status = plan_cores(chooser, most, &plan, &missing);
        if (status != STATUS_OK) {
            return status;
        }
        if (count_bits(missing) < fewest_missing) {
            fewest_missing = count_bits(missing);
            *chooser->excerpt = plan;
        }
    }
    return STATUS_OK;
}

/* With no match, the core is the text's first character that is not white space. */
static Span opening_core(Slice text) {
    size_t end = 0;
    for (bool is_space = true; is_space && end < text.size;) {
        Character character = utf8_read(text, end);
        is_space = character_traits(character.code) & TRAIT_WHITE_SPACE;
        end += character.size;
    }
    return (Span){0, end};
}

/* ---- Widening ---- */

/*
 * Moves a cut in towards a core's `edge`, to the end of a word. In a script without spaces the next
 * space may be far, as around a lone Latin word in Chinese, and is not worth half the context.
 */
static size_t tidy_cut(Slice text, size_t cut, size_t edge, bool is_left) {
    size_t tidy = cut_between_words(text, cut, edge, is_left);
    bool is_far = is_left ? tidy - cut > edge - tidy : cut - tidy > tidy - edge;
    return is_far && is_unspaced(utf8_read(text, cut).code) ? cut : tidy;
}

/* Adds up to `spare` characters around a core, evenly if there is room on both sides. */
static Span widen_core(const Chooser *chooser, Span core, Span room, size_t spare) {
    Slice text = chooser->text, upto = {text.bytes, room.end};
    const Kernel *kernel = chooser->query->kernel;
    Span right = {core.end, characters_forward(kernel, upto, core.end, spare)};
    size_t on_left = spare - smaller(width_of(chooser, right), spare - spare / 2);
    size_t start = larger(characters_back(text, core.start, on_left), room.start);
    if (start > room.start) {
        start = tidy_cut(text, start, core.start, true);
        start = cut_between_graphemes(text, start, core.start);
    }
    spare -= width_of(chooser, (Span){start, core.start});
    size_t end = characters_forward(kernel, upto, core.end, spare);
    if (end < room.end) {
        end = tidy_cut(text, end, core.end, false);
        end = cut_between_graphemes(text, end, start);
    }
    return (Span){start, end};
}

static void widen_cores(const Chooser *chooser) {
    Slice text = chooser->text;
    Excerpt *excerpt = chooser->excerpt, cores = *excerpt;
    size_t width = total_width(chooser, &cores);
    if (width > chooser->size) {
        ASSERT(cores.count == 1);
        Span *only = excerpt->passages;
        size_t end = characters_forward(chooser->query->kernel, text, only->start, chooser->size);
        end = tidy_cut(text, end, only->start, false);
        only->end = cut_between_graphemes(text, end, only->start);
        return;
    }
    size_t spare = chooser->size - width;
    excerpt->count = 0;
    for (size_t i = 0; i < cores.count; i++) {
        Span core = cores.passages[i];
        Span room = {i > 0 ? excerpt->passages[excerpt->count - 1].end : 0,
                     i + 1 < cores.count ? cores.passages[i + 1].start : text.size};
        Span passage = widen_core(chooser, core, room, spare / (cores.count - i));
        spare = spare + width_of(chooser, core) - width_of(chooser, passage);
        add_passage(excerpt, passage);
    }
}

Status choose_excerpt(Query *query, Slice text, uint64_t size, Excerpt *excerpt) {
    Chooser chooser = {query, text, size < text.size ? (size_t)size : text.size, excerpt};
    *excerpt = (Excerpt){.count = 1, .passages = {{0, text.size}}};
    Status status = survey_terms(query, text, excerpt);
    if (status != STATUS_OK || characters_forward(query->kernel, text, 0, size) == text.size) {
        return status;
    }
    if (excerpt->found) {
        status = choose_cores(&chooser);
    } else {
        excerpt->passages[0] = opening_core(text);
    }
    if (status == STATUS_OK) {
        widen_cores(&chooser);
        ASSERT(total_width(&chooser, excerpt) <= chooser.size);
    }
    return status;
}
