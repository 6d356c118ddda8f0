"""Measures the index in files, beside FTS5's trigram index and a scan."""

import tempfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from statistics import geometric_mean

import corpora
from app_trial import AppTrial
from figures import Figures
from made_up_logs import log_lines
from one_statement_trial import KEYS, TableTrial, time_loads
from trigram_trial import HAN, Trial
from typing_trial import packages

SECTIONS = {"index": "The index, beside FTS5's trigram index and a scan",
            "index-table": "The index in one statement: its writes, and beside one made by hand",
            "index-app": "The index as apps use it: a filter, upserts, a restored dump"}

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
    figures.add(label, "speed, rare words", min(speed_ups), at_least=10 * ("Chinese" in label))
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
    summary = Figures()
    for row, values in {"size, over `trigram`'s": trigram.values["size"],
                        "time to build, over `trigram`'s": trigram.values["build time"],
                        "speed-up over `trigram`, words": trigram.values["speed, words"],
                        "speed-up over `trigram`, phrases": trigram.values["speed, phrases"],
                        "speed-up over a scan, rare words": scan.values["speed, rare words"],
                        "time of the worst query, over a scan's": scan.values["time, worst query"],
                        }.items():
        summary.add(row, "geometric mean", geometric_mean(values))
        summary.add(row, "least", min(values))
        summary.add(row, "most", max(values))
    return {"beside trigram": trigram, "beside a scan": scan, "summary": summary}


def one_statement(extension: Path) -> dict[str, Figures]:
    writes, by_hand, broad = Figures(), Figures(), Figures()
    rows = packages()
    with tempfile.TemporaryDirectory() as folder:
        for task, ways in time_loads(extension, Path(folder), rows[::3]).items():
            for way, milliseconds in ways.items():
                writes.add(task, f"{way}, ms", milliseconds)
        trial = TableTrial(extension, Path(folder), rows)
        for task, ways in (trial.narrow_searches() | trial.writes()).items():
            by_hand.add(task, "by hand, ms", ways["integer key, by hand"])
            for way, target in ("integer key", 1.15), ("text key", 1.5):
                by_hand.add(task, way, ways[way] / ways[f"{way}, by hand"], at_most=target)
        for task, ways in trial.broad_searches().items():
            broad.add(task, "scan, ms", ways["integer key, scan"])
            for way in "integer key", "text key":
                broad.add(task, way, ways[way] / ways[f"{way}, scan"], at_most=1.3)
    return {"beside one by hand": by_hand, "where it cannot help": broad, "writes": writes}


def in_app(extension: Path) -> dict[str, Figures]:
    figures, rows = Figures(), packages()[::3][:20_000]
    with tempfile.TemporaryDirectory() as folder:
        for way, key_type in KEYS.items():
            for task, ours, plain, target in AppTrial(extension, Path(folder), rows,
                                                      key_type).tasks():
                if key_type == "INTEGER":
                    figures.add(task, "plainer work, ms", plain)
                figures.add(task, way, ours / plain, at_most=target)
    return {"over the plainer work": figures}


def run(name: str, extension: Path, docs: Path | None) -> None:
    measure = {"index": compare, "index-table": one_statement, "index-app": in_app}[name]
    for title, figures in measure(extension.resolve()).items():
        figures.show(f"{name}: {title}")
        if docs and title in ("summary", "writes"):
            figures.publish(docs, f"index-{title}")
