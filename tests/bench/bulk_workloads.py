"""The sections on sets, replacing, searching across rows, and ten times the size."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from corpora import english, fortunes, random_terms, table, terms, text_terms
from hostile import fibonacci
from language_workloads import LANGUAGES, SEED, SEED_VARIABLE, draw
from model import Query, Section, Target, Workloads
from search_workloads import as_json, counted, each, for_hyperscan, labelled, total

STREAM_COPIES = 270  # of docs: 4.32 GB, past 2³²
VALUE = 1_000_000


def set_counters(source: str, vocabulary: str, count: int) -> list[Query]:
    literals = terms(vocabulary, count)
    binary = vocabulary == "signatures"
    texts = [] if binary else [literal.decode() for literal in literals]
    keys = table(f"set_{vocabulary}_{count}".replace(" ", "_").replace("-", "_"),
                 lambda: texts or literals)
    pointer = f"(SELECT kmp_set(t) FROM {keys})"
    queries = [total("kmp_set", f"kmp_count(t, {pointer}, 'any')", source),
               total("Hyperscan", "hyperscan_count(t, ?1)", source, for_hyperscan(literals))]
    if not binary:
        queries.insert(0, total("JSON", "kmp_count(t, ?1, 'any')", source, as_json(texts)))
    if vocabulary == "words":
        queries.append(total("any nocase word", f"kmp_count(t, {pointer}, 'any nocase word')",
                             source, question="words"))
    if vocabulary == "words" and count == 10:
        found = f"(SELECT count(DISTINCT term) FROM kmp_matches(d.t, {pointer}, 'any'))"
        queries += [total("instr join", "instr(d.t, k.t) > 0", f"{source} d CROSS JOIN {keys} k",
                          question="pairs"),
                    total(None, found, f"{source} d", question="pairs")]
    return queries


def sets(*kinds: tuple[str, str, list[int]]) -> Workloads:
    return {f"{source}, {count:,} {vocabulary}": partial(set_counters, source, vocabulary, count)
            for source, vocabulary, counts in kinds for count in counts}


def few_terms(source: str, count: int, words: Callable[[int], list[str]]) -> list[Query]:
    listed = as_json(words(count))
    return [*counted("exact", source, listed, "any"),
            *counted("nocase noaccent", source, listed, "any nocase noaccent")]


def drawn_words(language: str, count: int) -> list[str]:
    return list(dict.fromkeys(draw(LANGUAGES[language])[0]))[:count]


def few_term_workloads() -> Workloads:
    """Up to four keys have an outline, and from five on a skeleton."""
    kinds = [(source, vocabulary, partial(text_terms, vocabulary), counts)
             for source, vocabulary, counts in (
                 ("tiny", "English words", [3]), ("lines", "English words", [3]),
                 ("zh", "Chinese terms", [5, 10]), ("zh_lines", "Chinese terms", [5, 10]))]
    kinds += [(f"messages_{LANGUAGES[name]}", f"{name} words", partial(drawn_words, name), [5, 10])
              for name in ("Chinese", "Japanese", "Korean", "Thai")]
    return {f"{source}, {count} {vocabulary}": partial(few_terms, source, count, words)
            for source, vocabulary, words, counts in kinds for count in counts}


def compilers(from_json: bool, fresh_pages: bool) -> list[Query]:
    """The text is a thousand of the terms, so nearly all of the time goes to compiling."""
    million = random_terms(1_000_000)
    text, keys = " ".join(million[:1000]), table("million", lambda: million)
    queries = [Query(None, "SELECT 1000")]
    for count in 100_000, 1_000_000:
        queries.append(
            Query(f"{count:,}", "SELECT kmp_count(?1, ?2, 'any')",
                  (text, json.dumps(million[:count]))) if from_json else
            Query(f"{count:,}", f"SELECT kmp_count(?1, (SELECT kmp_set(t) FROM {keys} "
                  "WHERE rowid <= ?2), 'any')", (text, count)))
    return [replace(query, fresh_pages=fresh_pages) for query in queries]


def replacers(source: str, pattern: str) -> list[Query]:
    """floor_only gives a result's size at no cost; length() would outweigh the replacing."""
    ours, theirs = "kmp_replace(t, ?1, '[gone]')", "replace(t, ?1, '[gone]')"
    return [total("kmp_replace", f"floor_only({ours}, '')", source, pattern),
            total("replace", f"floor_only({theirs}, '')", source, pattern),
            total(None, f"{ours} = {theirs}", source, pattern, question="equal"),
            total(None, "1", source, question="equal")]


def highlighters(source: str, pattern: str) -> list[Query]:
    def marked(text: str, options: str = "") -> str:
        return f"kmp_highlight({text}, ?1, '<b>', '</b>', '{options}')"

    escaped = "t"
    for sign, entity in zip("&<>\"'", ("&amp;", "&lt;", "&gt;", "&quot;", "&#39;")):
        escaped = f"replace({escaped}, char({ord(sign)}), '{entity}')"
    return [total("plain", f"floor_only({marked('t')}, '')", source, pattern, question="plain"),
            total("html", f"floor_only({marked('t', 'html')}, '')", source, pattern),
            total(None, f"floor_only({marked(escaped)}, '')", source, pattern)]


def set_replacers(source: str, vocabulary: str, count: int, options: str) -> list[Query]:
    """Every term has the same replacement, so that kmp_replace vouches for kmp_replace_each.

    kmp_redact must insert it once for each span that kmp_highlight marks.
    """
    words = text_terms(vocabulary, count)
    listed, mapped = as_json(words), as_json(dict.fromkeys(words, "[gone]"))
    options = f"'any {options}'"
    spans = f"(length(kmp_highlight(t, ?1, '#', '', {options})) - length(t))"
    return [total("kmp_replace", f"floor_only(kmp_replace(t, ?1, '[gone]', {options}), '')",
                  source, listed),
            total("kmp_replace_each", f"floor_only(kmp_replace_each(t, ?1, {options}), '')",
                  source, mapped),
            total("kmp_redact", f"floor_only(kmp_redact(t, ?1, '[gone]', {options}), '')",
                  source, listed, question="redacted"),
            total(None, f"floor_only(kmp_redact(t, ?1, '', {options}), '') + 6 * {spans}",
                  source, listed, question="redacted")]


def joined_counters(source: str, pattern: str) -> list[Query]:
    return [Query(name, f"SELECT {call} FROM {source}", (pattern,)) for name, call in (
        ("kmp_group_count", "kmp_group_count(t, ?1)"),
        ("kmp_count of group_concat", "kmp_count(group_concat(t, ''), ?1)"),
        (None, "textbook_count(group_concat(t, ''), ?1)"))]


def stream(options: str, peer: str) -> list[Query]:
    copies = table("copies", lambda: [""] * STREAM_COPIES)
    return [Query("kmp_group_count", f"SELECT kmp_group_count(d.t, 'Shakespeare', '{options}') "
                  f"FROM {copies} CROSS JOIN docs d"),
            Query(None, f"SELECT {STREAM_COPIES} * {peer}(group_concat(t, ''), 'Shakespeare') "
                  "FROM docs")]


TEXTS: dict[str, Callable[[], str]] = {
    "English": lambda: english()[:VALUE],
    "Russian": lambda: fortunes("ru")[:VALUE // 2],
    "Fibonacci": lambda: fibonacci()[:VALUE],
    "a…": lambda: "a" * VALUE,
    "ß…": lambda: "ß" * (VALUE // 2),
    "accents": lambda: "e" + "\u0301" * (VALUE // 2),
}


def tenfold(text: str, call: str, pattern: str = "") -> list[Query]:
    """Ten values, their time divided by ten, against one that joins them.

    Both read the same bytes, so the processor's caches favour neither much.
    """
    name = f"scaled_{list(TEXTS).index(text)}"
    # They all differ, or as patterns they would be compiled only once.
    values = [f"{TEXTS[text]()}\n{n}\n" for n in range(10)]
    small = table(f"{name}_small", lambda: values)
    large = table(f"{name}_large", lambda: ["".join(values)])
    parameters = (pattern,) if pattern else ()
    return [Query("1 MB", f"SELECT sum({call}) FROM {small}", parameters, scale=0.1),
            Query("10 MB", f"SELECT sum({call}) FROM {large}", parameters)]


LISTED = "(SELECT count(pos) FROM kmp_matches(t, ?1, '{}'))"
SCALED = {
    "kmp_count, English": ("English", "kmp_count(t, ?1)", "the"),
    "kmp_count, Fibonacci": ("Fibonacci", "kmp_count(t, ?1)", fibonacci()[:1000]),
    "kmp_count, the text as its pattern": ("English", "kmp_count(t, t) * floor_only(t, '')"),
    "kmp_matches, Russian": ("Russian", LISTED.format(""), "о"),
    "kmp_matches, Russian, nocase word": ("Russian", LISTED.format("nocase word"), "НЕ"),
    "kmp_highlight, html":
        ("English", "floor_only(kmp_highlight(t, ?1, '<b>', '</b>', 'html'), '')", "the"),
    "kmp_replace": ("English", "floor_only(kmp_replace(t, ?1, '[gone]'), '')", "the"),
    "kmp_part, far from the end":
        ("English", "(kmp_part(t, ?1, -99) NOT NULL) * floor_only(t, '')", " "),
    "kmp_split": ("English", "(SELECT count(part) - 1 FROM kmp_split(t, ?1))", " "),
    "nocase, s¹⁰⁰⁰ in ß…": ("ß…", "kmp_count(t, ?1, 'nocase')", "s" * 1000),
    "noaccent, a run of accents": ("accents", "kmp_count(t, ?1, 'noaccent')", "e"),
    "any, {a, aa, …, a¹⁰⁰} in a…":
        ("a…", "kmp_count(t, ?1, 'any')", json.dumps(["a" * n for n in range(1, 101)])),
    "any nooverlap, {a, a¹⁰⁰⁰b} in a…":
        ("a…", "kmp_count(t, ?1, 'any nooverlap')", json.dumps(["a", "a" * 1000 + "b"])),
    "kmp_matches, any": ("English", LISTED.format("any"), '["the", "he", "there", "of"]'),
}

SIZES = [10, 100, 1000, 10_000]
AS_FAST_AS_HYPERSCAN = [Target(f"{form} speed-up", form, ("Hyperscan",), at_least=1)
                        for form in ("JSON", "kmp_set")]

SECTIONS = [
    Section("sets", "kmp_count of a set against Hyperscan, compiling included",
            sets(("lines", "words", SIZES), ("docs", "words", SIZES)), AS_FAST_AS_HYPERSCAN,
            on_avx2_too=True),
    Section("sets-more", "Sets of other sizes and kinds of term, against Hyperscan",
            sets(("docs", "words", [30, 300, 3000]), ("tiny", "words", [100]),
                 ("docs", "short words", [10, 100, 1000]), ("lines", "short words", [100]),
                 ("ru", "Russian words", SIZES), ("zh", "Chinese terms", [10, 1000]),
                 ("dna", "12-mers", [10, 1000]), ("dna", "31-mers", [100, 10_000]),
                 ("packets", "signatures", SIZES)), AS_FAST_AS_HYPERSCAN),
    Section("few-terms", "A few terms under nocase noaccent, against the exact set; the words of "
            f"the messages are drawn with {SEED_VARIABLE}={SEED}", few_term_workloads(),
            [Target("time", "nocase noaccent", ("exact",), at_most=4)], on_avx2_too=True),
    Section("compile", "Compiling sets of ten-letter terms",
            {f"{form}, {pages} pages": partial(compilers, form == "JSON", pages == "fresh")
             for pages in ("fresh", "reused") for form in ("JSON", "kmp_set")},
            [Target("time ×10", "1,000,000", ("100,000",), at_most=10),
             Target("heap MB", "1,000,000", (), at_most=400, unit="megabytes")]),
    Section("replace", "kmp_replace against replace()",
            each(replacers, labelled({"docs": ["xylophonist", "Shakespeare", "in the nature of a",
                                               "Webster", "the", "e"]})),
            [Target("speed-up", "kmp_replace", ("replace",), at_least=5)]),
    Section("html", "What html adds to kmp_highlight",
            each(highlighters, labelled({"docs": ["xylophonist", "Shakespeare", "the"],
                                         "lines": ["Shakespeare"], "ru": ["человек"]})),
            [Target("time", "html", ("plain",), at_most=6)]),
    Section("redact", "kmp_redact and kmp_replace_each against kmp_replace with the same set",
            {f"{source}, {count:,} {vocabulary} {options}".strip():
             partial(set_replacers, source, vocabulary, count, options)
             for source, vocabulary, count, options in (
                 ("lines", "words", 10, ""), ("lines", "words", 1000, "nocase word"),
                 ("docs", "words", 10, ""), ("docs", "words", 1000, ""),
                 ("docs", "short words", 100, ""), ("ru", "Russian words", 100, "nocase"))},
            [Target(f"{name} time", name, ("kmp_replace",), at_most=1.3)
             for name in ("kmp_replace_each", "kmp_redact")]),
    Section("group", "Searching the genome's lines as one text",
            each(joined_counters, labelled({"dna_lines": ["GATC", "GAATTC",
                                                          "AGAGTTTGATCATGGCTCAG"]})),
            [Target("time", "kmp_group_count", ("kmp_count of group_concat",), at_most=1.3)]),
    Section("stream", "Searching 4.3 GB of chunks as one text",
            {"exact": partial(stream, "", "textbook_count"),
             "nocase": partial(stream, "nocase", "stringzilla_nocase_count")},
            [Target("heap MB", "kmp_group_count", (), at_most=30, unit="megabytes")]),
    Section("scaling", "One value at ten times the size (the heap holds SQLite's copy of it)",
            {label: partial(tenfold, *case) for label, case in SCALED.items()},
            [Target("time ×10", "10 MB", ("1 MB",), at_most=10),
             Target("heap ×10", "10 MB", ("1 MB",), at_most=10, unit="megabytes")],
            show_heap=["10 MB"]),
]
