/*
 * Turns the terms that were typed into a query's own terms and clauses. Each gets its spellings,
 * and one that was typed twice is kept once. For `wi-fi OR lan hub HUB -cable`:
 *
 *     terms      wi-fi (or wi fi, wifi), lan, hub, and the excluded cable
 *     clauses    {wi-fi, lan} and {hub}
 */
#include "../match/characters.h"
#include "../unicode/category.h"
#include "query.h"

/* ---- Joints ---- */

/* The size of the hyphen, or of the run of white space, at `at`. */
static size_t separator_size(Slice term, size_t at) {
    Character first = utf8_read(term, at);
    if (first.code == '-' || first.code == 0x2010 || first.code == 0x2011) {
        return first.size;
    }
    size_t end = at;
    for (Character next; end < term.size && (character_traits((next = utf8_read(term, end)).code) &
                                             TRAIT_WHITE_SPACE);) {
        end += next.size;
    }
    return end - at;
}

/* Writes the term with `joint` for each of its joints, which makes it no longer. */
static Slice with_joints(Slice term, const char *joint, uint8_t *out) {
    size_t size = 0;
    bool follows_letter = false;
    for (size_t at = 0; at < term.size;) {
        Category category = category_at(term, at);
        size_t separator = separator_size(term, at);
        size_t step = separator ? separator : utf8_read(term, at).size;
        bool is_joint = separator && follows_letter && is_letter(category_at(term, at + step));
        Slice piece = is_joint ? slice_of_string(joint) : (Slice){term.bytes + at, step};
        memcpy(out + size, piece.bytes, piece.size);
        size += piece.size;
        follows_letter = is_letter(category) || category == CATEGORY_MARK;
        at += step;
    }
    return (Slice){out, size};
}

/* ---- Repeats ---- */

static bool mean_the_same(const Query *query, size_t index, size_t other_index, Status *status) {
    const QueryTerm *term = &query->terms[index], *other = &query->terms[other_index];
    bool are_alike =
        term->key_size == other->key_size && term->options == other->options &&
        !(query->wanted & term_bit(index)) == !(query->wanted & term_bit(other_index)) &&
        term->spellings->count == other->spellings->count;
    for (size_t i = 0; are_alike && i < term->spellings->count; i++) {
        are_alike = have_same_fold(query->host, QUERY_FOLD, term_at(term->spellings, i),
                                   term_at(other->spellings, i), status);
    }
    return are_alike;
}

/* Drops the query's last term if it repeats an earlier one, and adds whichever stays to `mask`. */
static Status settle_last_term(Query *query, TermMask *mask) {
    size_t last = query->term_count - 1, same = 0;
    Status status = STATUS_OK;
    while (same < last && !mean_the_same(query, last, same, &status)) {
        same++;
    }
    if (same < last) {
        terms_release(query->terms[last].spellings);
        query->terms[--query->term_count] = (QueryTerm){0};
        query->wanted &= ~term_bit(last);
    }
    *mask |= term_bit(same);
    return status;
}

/* ---- Terms ---- */

static Status begin_term(Query *query, const TypedTerm *typed) {
    ASSERT(query->term_count < MAX_QUERY_TERMS - 1);
    unsigned edges = typed->is_excluded || typed->is_closed ? OPTION_WORD
                     : typed->is_phrase                     ? OPTION_WORDSTART
                                                            : 0U;
    query->wanted |= typed->is_excluded ? 0 : term_bit(query->term_count);
    QueryTerm *term = &query->terms[query->term_count++];
    *term = (QueryTerm){.typed = typed->typed,
                        .spellings = terms_create(),
                        .options = QUERY_FOLD | edges,
                        .length = characters_within(query->kernel, typed->text, typed->text.size),
                        .key_size = typed->key_size};
    return term->spellings ? STATUS_OK : STATUS_OUT_OF_MEMORY;
}

/* Adds a further spelling to the last term, or to a new one if that has no room. */
static Status add_spelling(Query *query, const TypedTerm *typed, Slice spelling, TermMask *mask) {
    Status status;
    if (spelling.size > MAX_PATTERN_SIZE - query->terms[query->term_count - 1].spellings->size &&
        ((status = settle_last_term(query, mask)) != STATUS_OK ||
         (status = begin_term(query, typed)) != STATUS_OK)) {
        return status;
    }
    QueryTerm *term = &query->terms[query->term_count - 1];
    term->key_size = smaller(term->key_size, fold_text(QUERY_FOLD, spelling, NULL));
    term->length = smaller(term->length, characters_within(query->kernel, spelling, spelling.size));
    term->options |= term->spellings->count ? OPTION_ANY : 0;
    return terms_add_copy(term->spellings, spelling, false);
}

/* Sets `mask` to the terms of the query that stand for a typed one, which is nearly always one. */
static Status add_term(Query *query, const TypedTerm *typed, TermMask *mask) {
    /* A word's joints are hyphens already, and a phrase's words are never run together. */
    const char *joints[MAX_SPELLINGS - 1] = {" ", typed->is_phrase ? "-" : ""};
    Status status = begin_term(query, typed);
    if (status != STATUS_OK ||
        (status = terms_add_copy(query->terms[query->term_count - 1].spellings, typed->text,
                                 false)) != STATUS_OK) {
        return status;
    }
    uint8_t *room = memory_allocate(typed->text.size, 1);
    status = room ? STATUS_OK : STATUS_OUT_OF_MEMORY;
    *mask = 0;
    for (size_t i = 0; i < COUNT_OF(joints) && status == STATUS_OK; i++) {
        Slice spelling = with_joints(typed->text, joints[i], room);
        if (!slices_equal(spelling, typed->text)) {
            status = add_spelling(query, typed, spelling, mask);
        }
    }
    memory_free(room);
    return status == STATUS_OK ? settle_last_term(query, mask) : status;
}

/* ---- Clauses ---- */

static size_t shortest_key(const Query *query, TermMask clause) {
    size_t size = SIZE_MAX;
    for (; clause; clause &= clause - 1) {
        size = smaller(size, query->terms[lowest_bit(clause)].key_size);
    }
    return size;
}

/* Most rows lack some clause, most likely one whose terms are all long. So those go first. */
static void add_clause(Query *query, TermMask clause) {
    bool is_new = clause != 0;
    for (size_t i = 0; i < query->clause_count; i++) {
        is_new &= query->clauses[i] != clause;
    }
    if (is_new) {
        size_t place = query->clause_count++, size = shortest_key(query, clause);
        for (; place > 0 && shortest_key(query, query->clauses[place - 1]) < size; place--) {
            query->clauses[place] = query->clauses[place - 1];
        }
        query->clauses[place] = clause;
        query->optional |= clause & (clause - 1) ? clause : 0;
    }
}

/* Sets the query's `plain`, to the folds of the wanted terms with spaces between. */
static Status fold_plainly(Query *query, const TypedTerms *typed) {
    const TypedTerm *end = typed->items + typed->count;
    size_t size = 0;
    for (const TypedTerm *term = typed->items; term < end; term++) {
        size += term->is_excluded ? 0 : (size > 0) + term->key_size;
    }
    if (size == 0 || size == query->whole_size) {
        return STATUS_OK;
    }
    if (!(query->plain = memory_allocate(size, 1))) {
        return STATUS_OUT_OF_MEMORY;
    }
    memset(query->plain, ' ', size);
    for (const TypedTerm *term = typed->items; term < end; term++) {
        if (!term->is_excluded) {
            size_t start = query->plain_size + (query->plain_size > 0);
            query->plain_size = start + fold_text(QUERY_FOLD, term->text, query->plain + start);
        }
    }
    return STATUS_OK;
}

Status parse_query(Query *query) {
    TypedTerms typed;
    Status status = read_typed_terms(query->host, terms_source(query->typed), &typed);
    TermMask clause = 0, previous_clause = 0, previous_term = 0;
    for (size_t i = 0; i < typed.count && status == STATUS_OK; i++) {
        const TypedTerm *term = &typed.items[i];
        if (!term->is_excluded && !term->is_alternative) {
            add_clause(query, previous_clause = clause);
            clause = 0;
        }
        TermMask mask;
        if ((status = add_term(query, term, &mask)) == STATUS_OK && !term->is_excluded) {
            for (TermMask left = mask; left; left &= left - 1) {
                query->terms[lowest_bit(left)].follows |= previous_clause | previous_term;
            }
            clause |= previous_term = mask;
        }
    }
    add_clause(query, clause);
    return status == STATUS_OK ? fold_plainly(query, &typed) : status;
}
