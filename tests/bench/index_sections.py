"""Measures the index in files, beside FTS5's trigram index and a scan."""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from statistics import geometric_mean, mean

import corpora
import report
from app_trial import AppTrial
from made_up_logs import log_lines
from model import Target
from one_statement_trial import KEYS, TableTrial, time_keystrokes
from trigram_trial import HAN, Trial, heap_peak
from typing_trial import packages

SECTIONS = {"index": "The index, beside FTS5's trigram index and a scan",
            "index-table": "The index in one statement: typing, and beside one made by hand",
            "index-app": "The index as apps use it: a filter, upserts, a restored dump",
            "index-scale": "The index on 1 GB (about 12 minutes and 8 GB of disk; only if named)"}
DEFAULT = ["index", "index-table", "index-app"]

SHAPES = {"words": r"\w{3,}", "phrases": r"\w+ \w+ \w+"}
CHINESE_SHAPES = {"words": f"{HAN}{{3,4}}", "phrases": f"{HAN}{{5,10}}"}
SHORT_CHINESE = {"one character": HAN, "two characters": f"{HAN}{{2}}"}
SHORT_ROWS: dict[str, Callable[[], list[str]]] = {
    "English": corpora.lines,
    "Russian": lambda: corpora.fortunes("ru").split("\n%\n"),
    "Chinese": lambda: corpora.cut(corpora.fortunes("zh"), 80),
    "logs": lambda: list(islice(log_lines(), 80_000)),
}
LONG_ROW_SIZES = {"4 kB": 4000, "32 kB": 32_000}
QUERY_COUNT = 50


@dataclass
class Figures:
    """A table whose cells may have targets, which are marked on the terminal only."""

    rows: dict[str, dict[str, tuple[str, str]]] = field(default_factory=dict)
    values: dict[str, list[float]] = field(default_factory=dict)  # by column

    def add(self, row: str, column: str, value: float | str, at_least: float = 0,
            at_most: float = 0) -> None:
        mark = ""
        if not isinstance(value, str):
            self.values.setdefault(column, []).append(value)
            if at_least or at_most:
                mark = report.MARKS[report.verdict(Target("", "", (), at_least, at_most), value)]
            value = report.figure(value)
        self.rows.setdefault(row, {})[column] = value, mark

    def table(self, with_marks: bool) -> report.Table:
        columns = list(next(iter(self.rows.values())))
        return [["", *columns],
                *([row, *("".join(cells[column][:1 + with_marks]) for column in columns)]
                  for row, cells in self.rows.items())]


def tables() -> Iterator[tuple[str, list[str]]]:
    for language, make_rows in SHORT_ROWS.items():
        rows = make_rows()
        yield f"{language}, short rows", rows
        text = "\n".join(rows)
        for label, size in LONG_ROW_SIZES.items():
            yield f"{language}, {label}", corpora.cut(text, size * len(text) // len(text.encode()))


def speed_up(times: dict[str, list[float]], rival: str) -> float:
    return geometric_mean(times[rival]) / geometric_mean(times["kmp"])


def against_trigram(trial: Trial, label: str, figures: Figures) -> None:
    builds = [{index: trial.build(index) for index in ("trigram", "kmp")} for _ in range(2)]
    ours, theirs = (min((each[index] for each in builds), key=lambda build: build.seconds)
                    for index in ("kmp", "trigram"))
    figures.add(label, "table, MB", trial.plain.stat().st_size / 1e6)
    figures.add(label, "index, MB", ours.megabytes)
    figures.add(label, "size", ours.megabytes / theirs.megabytes, at_most=0.5)
    figures.add(label, "build time", ours.seconds / theirs.seconds, at_most=1)
    speed_ups = []
    for kind, shape in (CHINESE_SHAPES if "Chinese" in label else SHAPES).items():
        times = trial.time(trial.draw(shape, QUERY_COUNT), ["kmp", "trigram"], runs=5)
        speed_ups.append(speed_up(times, "trigram"))
        figures.add(label, f"speed, {kind}", speed_ups[-1])
    figures.add(label, "speed, both", geometric_mean(speed_ups), at_least=1.3)


def against_scan(trial: Trial, label: str, figures: Figures) -> None:
    shapes = SHORT_CHINESE if "Chinese" in label else {"words": SHAPES["words"]}
    speed_ups = [speed_up(trial.time(trial.draw(shape, 20), ["kmp", "scan"], runs=2), "scan")
                 for shape in shapes.values()]
    figures.add(label, "speed, rare words", " / ".join(map(report.figure, speed_ups)))
    if "Chinese" in label and min(speed_ups) < 10:
        print(f"{label}: short words are not 10 times as fast as a scan{report.MARKS['missed']}")
    hard = trial.hard_searches()
    times = trial.time(list(hard.values()), ["kmp", "scan"], runs=3)
    ratio, worst = max((ours / scan, name)
                       for name, ours, scan in zip(hard, times["kmp"], times["scan"]))
    figures.add(label, "time, worst query", ratio, at_most=3)
    figures.add(label, "which was", worst)


def compare(extension: Path) -> dict[str, Figures]:
    trigram, scan = Figures(), Figures()
    for label, rows in tables():
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial(extension, Path(folder), rows)
            against_trigram(trial, label, trigram)
            against_scan(trial, label, scan)
    for column, values in list(trigram.values.items()):
        trigram.add("geometric mean", column, "" if "MB" in column else geometric_mean(values))
    return {"index-trigram": trigram, "index-scan": scan}


def one_statement(extension: Path) -> dict[str, Figures]:
    typing, by_hand, broad = Figures(), Figures(), Figures()
    rows = packages()
    with tempfile.TemporaryDirectory() as folder:
        keystrokes = time_keystrokes(extension, Path(folder), rows)
        rival = mean(next(iter(keystrokes.values())))
        for box, times in keystrokes.items():
            typing.add(box, "mean, ms", mean(times))
            typing.add(box, "slowest, ms", max(times))
            typing.add(box, "time over FTS5's", mean(times) / rival, at_most="index" in box)
        trial = TableTrial(extension, Path(folder), rows)
        for task, ways in (trial.narrow_searches() | trial.writes()).items():
            by_hand.add(task, "by hand, ms", ways["integer key, by hand"])
            for way, target in ("integer key", 1.15), ("text key", 1.5):
                by_hand.add(task, way, ways[way] / ways[f"{way}, by hand"], at_most=target)
        for task, ways in trial.broad_searches().items():
            broad.add(task, "scan, ms", ways["integer key, scan"])
            for way in "integer key", "text key":
                broad.add(task, way, ways[way] / ways[f"{way}, scan"], at_most=1.3)
    return {"table-typing": typing, "table-by-hand": by_hand, "table-broad": broad}


def in_app(extension: Path) -> dict[str, Figures]:
    figures, rows = Figures(), packages()[::3][:20_000]
    with tempfile.TemporaryDirectory() as folder:
        for way, key_type in KEYS.items():
            for task, ours, plain, target in AppTrial(extension, Path(folder), rows,
                                                      key_type).tasks():
                if key_type == "INTEGER":
                    figures.add(task, "plainer work, ms", plain)
                figures.add(task, way, ours / plain, at_most=target)
    return {"table-app": figures}


def logs_of_size(size: int) -> Iterator[str]:
    for line in log_lines():
        if (size := size - len(line)) < 0:
            return
        yield line


def scale(extension: Path) -> dict[str, Figures]:
    """The same queries, drawn from the smaller table, run on both."""
    measured: dict[str, list[float]] = {}
    searches = {}
    for size in 10**8, 10**9:
        with tempfile.TemporaryDirectory() as folder:
            trial = Trial(extension, Path(folder), logs_of_size(size))
            values: dict[str, float] = {}
            for index in "kmp", "trigram":
                build = trial.build(index)
                values |= {f"{index}: size, MB": build.megabytes,
                           f"{index}: build, s": build.seconds,
                           f"{index}: heap to build, MB": build.heap_megabytes}
            for kind, shape in (SHAPES | {"request ids": "[0-9a-f]{16}"}).items():
                if kind not in searches:
                    searches[kind] = trial.draw(shape, QUERY_COUNT)
                for index in "kmp", "trigram":
                    heap_peak()
                    times = trial.time(searches[kind], [index], runs=3)
                    values[f"{index}: {kind}, ms"] = geometric_mean(times[index])
                    heap = f"{index}: heap to query, MB"
                    values[heap] = max(values.get(heap, 0), heap_peak())
            times = trial.time(searches["words"][:5], ["kmp", "scan"], runs=2)
            values["scan: words, ms"] = geometric_mean(times["scan"])
        for name, value in values.items():
            measured.setdefault(name, []).append(value)
    figures = Figures()
    for name, (small, large) in sorted(measured.items()):
        for column, value in ("100 MB", small), ("1 GB", large), ("growth", large / small):
            figures.add(name, column, value)
    return {"index-scale": figures}


def run(name: str, extension: Path, docs: Path | None) -> None:
    """Prints a section's tables, and writes them to their page if given its folder."""
    measure = {"index": compare, "index-table": one_statement, "index-app": in_app,
               "index-scale": scale}[name]
    results = measure(extension.resolve())
    print(f"\n{name}: {SECTIONS[name]}")
    for figures in results.values():
        print(f"{report.aligned(figures.table(with_marks=True))}\n", flush=True)
    if docs:
        report.rewrite(docs / "performance-index.md",
                       {place: report.markdown(figures.table(with_marks=False))
                        for place, figures in results.items()})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("section", nargs="?", choices=SECTIONS, default="index")
    parser.add_argument("--extension", type=Path, required=True, help="the kmp.so to measure")
    parser.add_argument("--docs", type=Path, help="rewrite performance-index.md in this folder")
    arguments = parser.parse_args()
    run(arguments.section, arguments.extension, arguments.docs)
