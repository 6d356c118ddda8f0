"""Writes a whole run's figures into the docs: headlines, losses and the chart."""

import re
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

import chart
from model import Target
from query_workloads import FOLDED
from report import NOISE, Results, Table, markdown, rewrite
from search_workloads import LIBRARIES, TEXTBOOK

CHARTED = {"ordinary": "Ordinary text", "hostile": "Hostile text"}


@dataclass(frozen=True)
class Headline:
    """One ratio, over those of a section's workloads whose labels match `rows`."""

    job: str
    against: str
    section: str
    subject: str
    rivals: tuple[str, ...]
    rows: str = ""
    in_readme: bool = False

    def speed_ups(self, results: dict[str, Results]) -> list[float]:
        section = results[self.section]
        ratio = Target("", self.subject, self.rivals, at_least=1)
        return [value for label, value in section.values(ratio, section.variants[0]).items()
                if re.search(self.rows, label)]


FASTEST = "the fastest of StringZilla, Hyperscan and `memmem`"
SPEED_UPS = [
    Headline("`kmp_find` of a rare word, in memory", "`instr`",
             "disk", "kmp_find", ("instr",), "memory$", in_readme=True),
    Headline("the same in a file, default settings", "`instr`",
             "disk", "kmp_find", ("instr",), "file$", in_readme=True),
    Headline("the same in a file, with `PRAGMA mmap_size`", "`instr`",
             "disk", "kmp_find", ("instr",), "mmap_size$"),
    Headline("`kmp_count`, ordinary text", FASTEST, "ordinary", "kmp", LIBRARIES, in_readme=True),
    Headline("`kmp_count`, repetitive text", "the fastest of those and textbook KMP",
             "hostile", "kmp", (*LIBRARIES, TEXTBOOK)),
    Headline("`kmp_count`, text made to defeat its prefilter", TEXTBOOK,
             "prefilter", "kmp", (TEXTBOOK,)),
    Headline("`nocase`", "StringZilla's caseless search", "nocase", "kmp", ("StringZilla",)),
    Headline(f"`{FOLDED} loose`, long rows", "ICU's string search",
             "loose", "+ loose", ("ICU",), in_readme=True),
    Headline("the same, the slowest word in each of 21 languages", "`instr`",
             "languages", "slowest word", ("instr",)),
    Headline("a set of 10 to 10,000 words, compiling included", "Hyperscan",
             "sets", "kmp_set", ("Hyperscan",)),
    Headline("`kmp_matches`", "sqlite-regex", "matches", "kmp_matches", ("regex_find_all",)),
    Headline("`kmp_part`", "a function over `memmem`", "part", "kmp_part", ("memmem",)),
    Headline("`kmp_part`, the first part", "`substr` with `instr`",
             "part", "kmp_part", ("substr and instr",), in_readme=True),
    Headline("`kmp_split`", "`json_each` over `replace`", "split", "kmp_split", ("json_each",)),
    Headline("`kmp_replace`", "`replace`", "replace", "kmp_replace", ("replace",)),
    Headline("the FASTA recipe", "`seqkit locate`", "fasta", "recipe", ("seqkit",)),
]
COSTS = [
    Headline("`nocase`", "an exact search", "options", "nocase", ("exact",)),
    Headline("`word`", "an exact search", "options", "word", ("exact",)),
    Headline(f"`{FOLDED}`", "`nocase`", "options", FOLDED, ("nocase",)),
    Headline(f"`{FOLDED} loose`", f"`{FOLDED}`", "loose", "+ loose", (FOLDED,)),
    Headline(f"`{FOLDED} nopunct`", f"`{FOLDED}`", "loose", "+ nopunct", (FOLDED,)),
    Headline(f"`{FOLDED} loose`, in 21 languages", "an exact search",
             "languages", "word", ("exact",)),
    Headline(f"a set under `{FOLDED}`", "the exact set", "folded-sets", FOLDED, ("exact",)),
    Headline("`all`", "its terms joined by `AND`", "all", "all", ("AND",)),
    Headline("`kmp_highlight` with `html`", "without", "html", "html", ("plain",)),
    Headline("`kmp_redact`", "`kmp_replace`", "redact", "kmp_redact", ("kmp_replace",)),
    Headline("`kmp_replace_each`", "`kmp_replace`", "redact", "kmp_replace_each", ("kmp_replace",)),
    Headline("a search through `kmp_lines`", "the lines in a table", "lines", "kmp_lines",
             ("table",)),
]


def times(ratio: float) -> str:
    if abs(ratio - 1) <= NOISE:
        return "a tie"
    return f"{ratio:,.{0 if ratio >= 9.95 else 1 if ratio > 1 else 2}f}×"


def spread(ratios: list[float]) -> list[str]:
    ends = dict.fromkeys([times(min(ratios)), times(max(ratios))])
    return [times(geometric_mean(ratios)), " to ".join(ends)]


def speed_ups(headlines: list[Headline], results: dict[str, Results]) -> Table:
    return [["kmp", "against", "speed-up", "range"],
            *([each.job, each.against, *spread(each.speed_ups(results))] for each in headlines)]


def costs(results: dict[str, Results]) -> Table:
    return [["this", "against", "time", "range"],
            *([each.job, each.against, *spread([1 / value for value in each.speed_ups(results)])]
              for each in COSTS)]


def losses(results: dict[str, Results]) -> Table:
    """For each section and kernel, the workloads on which a peer is faster by more than a tie."""
    table = [["section", "kernel", "workloads lost", "the worst", "speed-up"]]
    for name, each in results.items():
        races = [target for target in each.section.targets if target.at_least]
        for variant in each.variants:
            values = [(value, label) for target in races
                      for label, value in each.values(target, variant).items()]
            if lost := [(value, label) for value, label in values if value < 1 - NOISE]:
                value, label = min(lost)
                table.append([f"`{name}`", variant.kernel,
                              f"{len({label for _, label in lost})} of {len(each.workloads)}",
                              label, times(value)])
    return table


def write(docs: Path, results: dict[str, Results], machine: str) -> None:
    panels = {heading: results[name] for name, heading in CHARTED.items()}
    (docs / "performance.svg").write_text(chart.draw(panels), "utf-8")
    rewrite(docs / "performance.md", {
        "speed-ups": markdown(speed_ups(SPEED_UPS, results), text_columns=2),
        "costs": markdown(costs(results), text_columns=2),
        "losses": markdown(losses(results), text_columns=4),
        "machine": machine})
    chosen = [each for each in SPEED_UPS if each.in_readme]
    rewrite(docs.parent / "README.md",
            {"speed-ups": markdown(speed_ups(chosen, results), text_columns=2)})
