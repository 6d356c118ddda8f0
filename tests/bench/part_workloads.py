"""The sections on cutting a text at its separators."""

import random
from functools import cache, partial
from itertools import islice

from corpora import cut, english, fortunes, table, words
from made_up_logs import log_lines
from model import Query, Section, Target
from search_workloads import total

LONG_ROW = 52_000


@cache
def paths() -> list[str]:
    rng, names = random.Random(6), words("[a-z]{3,10}")
    return ["/usr/" + "/".join(rng.choices(names, k=rng.randint(2, 7))) + rng.choice([".h", ".so"])
            for _ in range(100_000)]


def long_rows() -> list[str]:
    return cut(" ".join(english()[:3_000_000].split()), LONG_ROW)[:20]


# By label: the table and the separator.
KINDS = {
    "paths, `/`": (table("paths", paths), "/"),
    "log lines, a space": (table("logs", lambda: list(islice(log_lines(), 96_000))), " "),
    "log lines, `]: `": ("logs", "]: "),
    "Chinese, `，`": (table("zh_short", lambda: cut(fortunes("zh") * 6, 60)), "，"),
    "52 kB, a space": (table("long_rows", long_rows), " "),
    "52 kB, `; `": ("long_rows", "; "),
    "52 kB, a rare `=`": ("long_rows", "="),
}


def part_takers(source: str, separator: str, n: int) -> list[Query]:
    def lengths(name: str, call: str) -> Query:
        return total(name, f"length({call})", source, separator)

    queries = [lengths("kmp_part", f"kmp_part(t, ?1, {n})"),
               lengths("memmem", f"memmem_part(t, ?1, {n})")]
    if n == 1 and source != "long_rows":
        queries.append(lengths("substr and instr", "substr(t, 1, instr(t || ?1, ?1) - 1)"))
    return queries


def splitters(source: str, separator: str) -> list[Query]:
    as_array = """'[' || replace(json_quote(t), ?1, '","') || ']'"""
    return [total("kmp_split", "length(part)", f"{source}, kmp_split(t, ?1)", separator),
            total("json_each", "length(value)", f"{source}, json_each({as_array})", separator)]


SECTIONS = [
    Section("part", "kmp_part against a loop over memmem, and against substr with instr",
            {f"{label}, part {n}": partial(part_takers, *kind, n)
             for label, kind in KINDS.items() for n in (1, 3, -1)},
            [Target("speed-up", "kmp_part", ("memmem",), at_least=1),
             Target("over substr", "kmp_part", ("substr and instr",), at_least=2)]),
    Section("split", "kmp_split against json_each over a text that is rewritten as JSON",
            {label: partial(splitters, *kind) for label, kind in KINDS.items()},
            [Target("speed-up", "kmp_split", ("json_each",), at_least=1.25)]),
]
