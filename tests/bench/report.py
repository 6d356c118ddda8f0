"""Turns costs into tables, for the terminal and for the performance page."""

import os
import re
import sqlite3
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import geometric_mean

import sources
from model import Costs, Section, Target, Variant

Table = list[list[str]]
NOISE = 0.05
MARKS = {"met": "", "near": " ≈", "missed": " ✗"}
LEGEND = f"✗ misses its target; ≈ is within {NOISE:.0%} of it, about the noise, which is a tie."


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:.{1 if value >= 9.995 else 2}f}"


def verdict(target: Target, value: float) -> str:
    """Judges the figure as it is printed."""
    shown = float(figure(value).replace(",", ""))
    margin = shown / target.at_least if target.at_least else target.at_most / max(shown, 0.01)
    return "met" if margin >= 1 else "near" if margin >= 1 - NOISE else "missed"


@dataclass
class Results:
    section: Section
    variants: list[Variant]
    workloads: dict[str, Costs] = field(default_factory=dict)

    def values(self, target: Target, variant: Variant) -> dict[str, float]:
        return {label: target.value(costs, variant) for label, costs in self.workloads.items()
                if costs.keys() >= {target.subject, *target.rivals}}

    def mean(self, variant: Variant) -> float:
        return geometric_mean(self.values(self.section.targets[0], variant).values())

    def mean_target(self) -> Target:
        return replace(self.section.targets[0], at_least=self.section.mean_at_least)

    def verdicts(self) -> list[str]:
        words = [verdict(target, value) for target in self.section.targets
                 for variant in self.variants for value in self.values(target, variant).values()]
        if self.section.mean_at_least:
            words += [verdict(self.mean_target(), self.mean(each)) for each in self.variants]
        return words

    def table(self) -> Table:
        """A cell holds a figure for each kernel, or one for a peer."""
        def judged(target: Target, value: float) -> str:
            return figure(value) + MARKS[verdict(target, value)]

        def titled(title: str, target: Target) -> str:
            bound = f"≥ {target.at_least:g}" if target.at_least else f"≤ {target.at_most:g}"
            return f"{title} ({bound})"

        cells: dict[str, dict[str, Iterable[str]]] = {}  # by column, then by row
        for label, costs in self.workloads.items():
            for name, by_variant in costs.items():
                distinct = {id(cost): cost for cost in by_variant.values()}.values()
                cells.setdefault(name, {})[label] = [figure(c.milliseconds) for c in distinct]
                if name in self.section.show_heap:
                    heap = max(cost.megabytes for cost in distinct)
                    cells.setdefault(f"{name}, heap MB", {})[label] = [figure(heap)]
        rows = list(self.workloads)
        for target in self.section.targets:
            values = [self.values(target, variant) for variant in self.variants]
            column = cells[titled(target.title, target)] = {
                label: [judged(target, each[label]) for each in values] for label in values[0]}
            if self.section.mean_at_least:
                rows.append(titled("geometric mean", self.mean_target()))
                column[rows[-1]] = [judged(self.mean_target(), self.mean(variant))
                                    for variant in self.variants]
        return [[f"ms, {' / '.join(variant.kernel for variant in self.variants)}", *cells],
                *([row, *(" / ".join(column.get(row, [])) for column in cells.values())]
                  for row in rows)]


def summary(results: list[Results]) -> Table:
    def tally(of: list[Results]) -> list[str]:
        counts = Counter(word for each in of for word in each.verdicts())
        return [str(counts[word]) for word in MARKS]

    groups = {each.section.name: [each] for each in results} | {"every section": results}
    return [["targets", "met", "tied", "missed"],
            *([name, *tally(of)] for name, of in groups.items())]


def machine(extension: Path, peer_versions: str) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    # The compiler signs its work in the .comment section.
    compilers = re.findall(rb"GCC: [ -~]+|clang version [ -~]+", extension.read_bytes())
    return (f"{model[1] if model else 'Unknown processor'}, {os.cpu_count()} cores; "
            f"SQLite {sqlite3.sqlite_version}; "
            f"{max(compilers, default=b'unknown compiler').decode().replace(':', '')}; "
            f"{os.confstr('CS_GNU_LIBC_VERSION')}; StringZilla {sources.STRINGZILLA}; "
            f"{peer_versions}; sqlite-regex {sources.SQLITE_REGEX}.")


def aligned(table: Table) -> str:
    def width(text: str) -> int:
        return sum(2 if unicodedata.east_asian_width(char) == "W" else 1 for char in text)

    def padded(text: str, column: int) -> str:
        padding = " " * (max(width(row[column]) for row in table) - width(text))
        return padding + text if column else text + padding

    return "\n".join("   ".join(padded(text, n) for n, text in enumerate(row)) for row in table)


def markdown(table: Table, text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(table[0]) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in (table[0], rule, *table[1:]))


def rewrite(page: Path, figures: dict[str, str]) -> None:
    """Replaces what stands between `<!-- figures:NAME -->` and `<!-- /figures -->`."""
    text = page.read_text("utf-8")
    for name, content in figures.items():
        before, opening, rest = text.partition(f"<!-- figures:{name} -->")
        old, closing, after = rest.partition("<!-- /figures -->")
        if closing and "<!-- figures:" not in old:
            text = f"{before}{opening}\n{content}\n{closing}{after}"
        else:
            print(f"{page} has no place for the figures of {name}", file=sys.stderr)
    page.write_text(text, "utf-8")
