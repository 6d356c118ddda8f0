"""The sections on one pattern: counting, finding and listing its matches, exact and folded."""

import json
import struct
from collections.abc import Callable
from functools import partial

import hostile
from corpora import own_patterns, table, text_terms
from model import Query, Section, Target, Workloads

LIBRARIES = ("StringZilla", "Hyperscan", "memmem")
TEXTBOOK = "textbook KMP"

ORDINARY = {
    "lines": ["xylophonist", "Shakespeare", "the"],
    "docs": ["Shakespeare", "in the nature of a", "the", "e"],
    "ru": ["человек"],
    "zh": ["软件包"],
    "dna": ["GAATTC", "AGAGTTTGATCATGGCTCAG"],
}
MORE_ORDINARY = {
    "tiny": ["the", "Shakespeare"],
    "lines": ["e", "of", "Webster", "in the nature of a"],
    "docs": ["Q", "of", "tion", "    ", "quartz", "interest", "[1913 Webster]",
             "of or pertaining to the nature of the thing itself"],
    "ru": ["о", "не", "программист", "потому что"],
    "ru_lines": ["человек", "не"],
    "zh": ["的", "自由软件", "Debian"],
    "zh_lines": ["软件包", "的"],
    "dna": ["CG", "GATC", "AAAAAAAA", "GCTGGTGG", "GTGCCAGCAGCCGCGGTAATACGGAGGGTGCAAGCGTTAATCGG"],
    "dna_lines": ["GAATTC", "AGAGTTTGATCATGGCTCAG"],
    "packets": ["PK"],
}
FOLDED = {
    "lines": ["shakespeare", "the", "kiss"],
    "docs": ["shakespeare", "nature", "the", "kiss", "mississippi", "is", "in the nature of a"],
    "ru": ["ЧЕЛОВЕК", "Не", "Потому что"],
    "ru_lines": ["ЧЕЛОВЕК"],
    "zh": ["软件包", "debian", "Debian 系统"],
    "zh_lines": ["软件包"],
}

Cases = dict[str, tuple[str, str]]  # label: table, pattern


def labelled(patterns: dict[str, list[str]]) -> Cases:
    def shown(pattern: str) -> str:
        if pattern.isspace():
            return "␣" * len(pattern)
        return pattern if len(pattern) <= 20 else pattern[:16] + "…"

    return {f"{name}, `{shown(pattern)}`": (name, pattern)
            for name in patterns for pattern in patterns[name]}


def total(name: str | None, call: str, source: str, *parameters: str | bytes,
          question: str = "count") -> Query:
    return Query(name, f"SELECT sum({call}) FROM {source}", parameters, question)


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def for_hyperscan(literals: list[bytes]) -> bytes:
    return b"".join(struct.pack("I", len(literal)) + literal for literal in literals)


def floor(source: str, pattern: str) -> Query:
    return total("floor", "floor_only(t, ?1)", source, pattern, question="size")


def counters(source: str, pattern: str) -> list[Query]:
    return [
        total("kmp", "kmp_count(t, ?1)", source, pattern),
        floor(source, pattern),
        total("StringZilla", "stringzilla_count(t, ?1)", source, pattern),
        total("Hyperscan", "hyperscan_count(t, ?1)", source, for_hyperscan([pattern.encode()])),
        total("memmem", "memmem_count(t, ?1)", source, pattern),
        total(TEXTBOOK, "textbook_count(t, ?1)", source, pattern),
    ]


def counters_and_replace(source: str, pattern: str) -> list[Query]:
    idiom = "(length(t) - length(replace(t, ?1, ''))) / length(?1)"
    return [*counters(source, pattern), total("replace", idiom, source, pattern)]


def like(source: str, pattern: str, options: str = "") -> list[Query]:
    return [total("LIKE", "t LIKE ?1", source, f"%{pattern}%", question="rows"),
            total(None, "kmp_find(t, ?1, ?2) > 0", source, pattern, options, question="rows")]


def hostile_counters(source: str, pattern: str) -> list[Query]:
    def on_one_row(query: Query) -> Query:
        sql = query.sql.replace("sum(", f"{hostile.ROWS} * sum(") + " WHERE rowid = 1"
        return Query(query.name, sql, query.parameters, query.question, scale=hostile.ROWS)

    # LIKE stops at the first match, so it is no peer where there is one.
    matches = set(pattern) == {"a"}
    queries = counters(source, pattern) + ([] if matches else like(source, pattern))
    quadratic = ["StringZilla", "memmem"] if matches else [] if source == "bits" else ["LIKE"]
    return [on_one_row(query) if query.name in quadratic else query for query in queries]


def against_textbook(family: str, length: int, row: int = hostile.ROW,
                     suffix: str = "") -> list[Query]:
    source, pattern = hostile.make(family, length, row)
    return [total(name + suffix, f"{function}(t, ?1)", source, pattern, question=source)
            for name, function in (("kmp", "kmp_count"), (TEXTBOOK, "textbook_count"))]


def grown(family: str, length: int) -> list[Query]:
    return against_textbook(family, length) + against_textbook(family, 100 * length, suffix=" ×100")


def finders(source: str, arguments: str, *parameters: str) -> list[Query]:
    return [total(name, f"{name}({arguments})", source, *parameters)
            for name in ("kmp_find", "instr")]


def find_workloads() -> Workloads:
    constant = labelled(ORDINARY) | hostile.CLASSICS | labelled({
        "tiny": ["e", "the", "Shakespeare", "longer than any of the rows"], "lines": [" ", "e"],
        "ru_tiny": ["не"], "ru_lines": ["человек"], "zh_lines": ["的"], "dna_lines": ["GATC"]})
    workloads: Workloads = {label: partial(finders, source, "t, ?1", pattern)
                            for label, (source, pattern) in constant.items()}
    for source, size in (("tiny", 3), ("tiny", 8), ("lines", 6), ("lines", 60), ("docs", 8),
                         ("docs", 2000), ("ru_lines", 8), ("dna_lines", 20)):
        for outcome, hit in ("early hit", True), ("miss", False):
            workloads[f"{source}, each row's own {size}, {outcome}"] = partial(
                finders, own_patterns(source, size, hit), "t, p")
    for source, count, rows in ("tiny", 10, 20_000), ("lines", 10, 10_000), ("lines", 1000, 100):
        keys = table(f"keys_{count}", partial(text_terms, "words", count))
        for order, join in (("inner", f"{source} d CROSS JOIN {keys} k"),
                            ("outer", f"{keys} k CROSS JOIN {source} d")):
            workloads[f"{source}, join, {count:,} patterns {order}"] = partial(
                finders, f"{join} WHERE d.rowid <= {rows}", "d.t, k.t")
    for source in "tiny", "lines", "docs":
        workloads[f"{source}, subquery"] = partial(
            finders, source, "t, (SELECT t FROM keys_10 LIMIT 1)")
    return workloads


def listers(source: str, pattern: str) -> list[Query]:
    return [
        Query("kmp_matches", "SELECT count(pos), sum(length(matched)) "
              f"FROM {source}, kmp_matches(t, ?1)", (pattern,)),
        Query("regex_find_all", 'SELECT count(start), sum(length("match")) '
              f"FROM {source}, regex_find_all(regex(?1), t)", (pattern,)),
    ]


def caseless_counters(source: str, pattern: str) -> list[Query]:
    return [
        total("kmp", "kmp_count(t, ?1, 'nocase')", source, pattern),
        floor(source, pattern),
        total("StringZilla", "stringzilla_nocase_count(t, ?1)", source, pattern),
        *(like(source, pattern, "nocase") if pattern.isascii() else []),
    ]


def counted(name: str, source: str, pattern: str, options: str) -> list[Query]:
    """For options that no peer has: listing the matches must agree with counting them."""
    return [total(name, f"kmp_count(t, ?1, '{options}')", source, pattern, question=options),
            Query(None, f"SELECT count(*) FROM {source}, kmp_matches(t, ?1, '{options}')",
                  (pattern,), options)]


def option_counters(source: str, pattern: str) -> list[Query]:
    return [query for options in ("nocase", "nocase noaccent", "nocase word", "", "word")
            for query in counted(options or "exact", source,
                                 pattern if "nocase" in options else pattern.lower(), options)]


def each(queries: Callable[[str, str], list[Query]], cases: Cases) -> Workloads:
    return {label: partial(queries, *case) for label, case in cases.items()}


AS_FAST_AS_LIBRARIES = Target("speed-up", "kmp", LIBRARIES, at_least=1)
SHORT_HOSTILE = ["runs of a, one too short", "a…a in a…", "copies, random flaw",
                 "Fibonacci, flawed prefix", "true copies, end to end"]

SECTIONS = [
    Section("ordinary", "kmp_count against the fastest of StringZilla, Hyperscan and memmem",
            each(counters_and_replace, labelled(ORDINARY)), [AS_FAST_AS_LIBRARIES],
            mean_at_least=1.5, on_avx2_too=True),
    Section("ordinary-more", "kmp_count on other words, lengths, densities and rows",
            each(counters, labelled(MORE_ORDINARY)), [AS_FAST_AS_LIBRARIES], mean_at_least=1.5),
    Section("hostile", "kmp_count against the fastest peer (run on one row, times eight: LIKE "
            "except on bits, and StringZilla and memmem on a¹⁰⁰⁰)",
            each(hostile_counters, hostile.CLASSICS),
            [Target("speed-up", "kmp", (*LIBRARIES, TEXTBOOK), at_least=1)], on_avx2_too=True),
    Section("prefilter", "kmp_count on input made to defeat its prefilter, by the pattern's length",
            {f"{family}, {length}": partial(against_textbook, family, length)
             for family in list(hostile.FAMILIES)[3:] for length in (17, 32, 40, 200)}
            | {f"{family}, {length}, rows of {row}": partial(against_textbook, family, length, row)
               for family in SHORT_HOSTILE for length, row in ((8, 20), (40, 100))},
            [Target("speed-up", "kmp", (TEXTBOOK,), at_least=1)]),
    Section("growth", "kmp_count on hostile input, as the pattern grows from 10 bytes to 1,000",
            {family: partial(grown, family, 10) for family in hostile.FAMILIES},
            [Target("time ×100", "kmp ×100", ("kmp",), at_most=1),
             Target("speed-up ×100", "kmp ×100", (f"{TEXTBOOK} ×100",), at_least=1)]),
    Section("find", "kmp_find against instr", find_workloads(),
            [Target("speed-up", "kmp_find", ("instr",), at_least=1)]),
    Section("matches", "kmp_matches against sqlite-regex",
            each(listers, labelled({"lines": ["Shakespeare", "the"], "docs": ["Shakespeare", "the"],
                                    "ru": ["человек", "не"], "zh": ["软件包"], "dna": ["GAATTC"]})),
            [Target("speed-up", "kmp_matches", ("regex_find_all",), at_least=1)]),
    Section("nocase", "nocase against sz_utf8_uncased_search (LIKE stops at the first match)",
            each(caseless_counters, labelled(FOLDED)),
            [Target("speed-up", "kmp", ("StringZilla",), at_least=1)], on_avx2_too=True),
    Section("options", "What noaccent and word add", each(option_counters, labelled(FOLDED)),
            [Target("+ noaccent", "nocase noaccent", ("nocase",), at_most=3),
             Target("+ word", "nocase word", ("nocase",), at_most=1.5),
             Target("exact + word", "word", ("exact",), at_most=1.5)]),
]
