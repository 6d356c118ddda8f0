"""The sections on what people type into a search box: folded sets, loose, nopunct and all."""

from dataclasses import replace
from functools import partial

import language_workloads
from corpora import text_terms
from model import Query, Section, Target
from search_workloads import as_json, counted, each, labelled, total

FOLDED = "nocase noaccent"
ICU_SHARE = 8  # ICU is slow enough to be run on an eighth of the rows

VOCABULARIES = {
    "docs": "English words", "ru": "Russian words", "zh": "Chinese terms",
    "el": "Greek words", "ar": "Arabic words", "cs": "accented words",
    "lines": "English words", "ru_lines": "Russian words", "zh_lines": "Chinese terms",
}
WORDS_AND_PHRASES = {
    "docs": ["shakespeare", "the", "in the nature of a"], "lines": ["shakespeare", "pertaining to"],
    "ru": ["человек", "потому что"], "ru_lines": ["человек", "потому что"],
    "zh": ["软件包", "debian 系统"], "zh_lines": ["软件包", "debian 系统"],
}
SEVERAL_WORDS = {
    "lines": ["shakespeare nature", "e shakespeare", "shakespeare e", "the of and"],
    "docs": ["shakespeare nature", "e shakespeare", "shakespeare e", "the of and"],
    "ru_lines": ["человек жизнь"], "ru": ["программист жизнь о"],
    "zh_lines": ["软件包 系统"], "zh": ["自由软件 的"],
}


def is_long(source: str) -> bool:
    return not source.endswith("lines")


def set_label(source: str, count: int) -> str:
    return f"{source}, {count:,} {VOCABULARIES[source]}"


def folded_sets(source: str, count: int) -> list[Query]:
    words = text_terms(VOCABULARIES[source], count)
    queries = [query for options in ("", "nocase", "noaccent", FOLDED)
               for query in counted(options or "exact", source, as_json(words), f"any {options}")]
    if count == 2:
        apart = f"kmp_count(t, ?1, '{FOLDED}') + kmp_count(t, ?2, '{FOLDED}')"
        queries.append(total("both, term by term", apart, source, *words, question=f"any {FOLDED}"))
    return queries


def loose_counters(source: str, pattern: str, options: str = FOLDED) -> list[Query]:
    return [*counted(FOLDED, source, pattern, options),
            *counted("+ loose", source, pattern, f"{options} loose"),
            *counted("+ nopunct", source, pattern, f"{options} nopunct")]


def loose_sets(source: str, count: int) -> list[Query]:
    words = text_terms(VOCABULARIES[source], count)
    return loose_counters(source, as_json(words), f"any {FOLDED}")


def loose_and_icu(source: str, pattern: str) -> list[Query]:
    """ICU does not join runs of spaces, so its count must be that of kmp without loose."""
    if not is_long(source):
        return loose_counters(source, pattern)
    share = f"{source} WHERE rowid <= (SELECT max(rowid) FROM {source}) / {ICU_SHARE}"
    icu = total("ICU", "icu_count(t, ?1)", share, pattern, question="share")
    return [*loose_counters(source, pattern), replace(icu, scale=ICU_SHARE),
            total(None, f"kmp_count(t, ?1, '{FOLDED}')", share, pattern, question="share")]


def row_filters(source: str, query: str, options: str) -> list[Query]:
    # Typed in lower case, a name is found only under nocase.
    words = (query if options else query.replace("shakespeare", "Shakespeare")).split()
    joined = " AND ".join(f"kmp_find(t, ?, '{options}')" for _ in words)
    rows = f"SELECT count(*) FROM {source} WHERE"
    return [Query("all", f"{rows} kmp_find(t, ?, 'all {options}')", (as_json(words),)),
            Query("AND", f"{rows} {joined}", tuple(words))]


SECTIONS = [
    Section("folded-sets", "kmp_count of a set under nocase and noaccent, against the exact set",
            {set_label(source, count): partial(folded_sets, source, count)
             for source in VOCABULARIES
             for count in ((2, 10, 100, 1000) if is_long(source) else (2, 100))},
            [Target(f"{name} time", name, ("exact",), at_most=4)
             for name in ("nocase", "noaccent", FOLDED)]),
    Section("loose", "What loose and nopunct add, and ICU's usearch at primary strength (run on "
            "an eighth of the rows, times eight)",
            each(loose_and_icu, labelled(WORDS_AND_PHRASES))
            | {set_label(source, count): partial(loose_sets, source, count)
               for source in WORDS_AND_PHRASES
               for count in ((3, 1000) if is_long(source) else (3,))},
            [Target("loose time", "+ loose", (FOLDED,), at_most=2),
             Target("nopunct time", "+ nopunct", (FOLDED,), at_most=3),
             Target("loose speed-up", "+ loose", ("ICU",), at_least=50)]),
    language_workloads.SECTION,
    Section("all", "Filtering rows with all, against the same terms joined by AND; a search box "
            "adds nocase noaccent loose wordstart",
            {f"{label}, {name}": partial(row_filters, source, query, options)
             for label, (source, query) in labelled(SEVERAL_WORDS).items()
             for name, options in (("exact", ""), ("search box", f"{FOLDED} loose wordstart"))},
            [Target("time", "all", ("AND",), at_most=1.3)]),
]
