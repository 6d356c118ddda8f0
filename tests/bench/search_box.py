"""Measures kmp_score and kmp_excerpt, beside FTS5's unicode61 with bm25."""

import html
import re
import sqlite3
import tempfile
from pathlib import Path
from statistics import mean

import report
from costly_queries import costs
from figures import Figures, publish
from manuals import MANUALS
from office_help import OFFICE_HELP
from pasting import pasting
from typing_trial import (CREATE, FTS5, INDEXED, RANKED, SCAN, Box, connect, create_notes, packages,
                          quoted_words, time_typing)

SECTIONS = {"order": "The search box on manuals: the order of results, and the excerpts",
            "office-order": "The order on LibreOffice's help, of all the words and of any",
            "pasting": "Pasting from manual pages into the search box",
            "costly-queries": "The costliest queries of up to 200 bytes",
            "typing": "Typing into the search box, with and without the index, beside FTS5"}
RANKERS = {"kmp": RANKED, "FTS5": Box(FTS5.sql, quoted_words)}
ANY_WORD_RANKERS = {
    "kmp, with `OR`": Box(RANKED.sql, lambda typed: " OR ".join(typed.split())),
    "FTS5, with `OR`": Box(FTS5.sql, lambda typed: " OR ".join(map(quoted_words, typed.split()))),
}
# FTS5's tokenizer knows the words only of these, so the others would flatter kmp.
HEADLINE_LANGUAGES = ["Spanish", "Czech"]
SEED = 1


def best_rows(db: sqlite3.Connection, box: Box, typed: str) -> list[int]:
    return [row for row, in db.execute(box.sql, (box.parameter(typed),))]


def reciprocal_rank(rows: list[int], right: set[int]) -> float:
    return next((1 / rank for rank, row in enumerate(rows, 1) if row in right), 0)


def marks_every_word(db: sqlite3.Connection, row: int, typed: str) -> bool:
    """Whether the excerpt has a mark on each of the words that the row's text holds."""
    body, excerpt = db.execute("SELECT body, kmp_excerpt(body, ?) FROM notes WHERE id = ?",
                               (typed, row)).fetchone()
    marked = html.unescape(" | ".join(re.findall("<mark>(.*?)</mark>", excerpt)))
    return all(db.execute("SELECT kmp_score(?1, ?3) = 0 OR kmp_score(?2, ?3) > 0",
                          (body, marked, word)).fetchone()[0] for word in typed.split())


def load_pages(extension: Path,
               pages: list[tuple[str, str, str]]) -> tuple[sqlite3.Connection, dict[str, int]]:
    """A database of the pages' titles and texts, and the id of each page by its path."""
    db = connect(extension, ":memory:")
    create_notes(db, [(title, body) for _, title, body in pages])
    return db, {path: number for number, (path, _, _) in enumerate(pages, 1)}


def order(extension: Path) -> Figures:
    figures = Figures()
    for name, manual in MANUALS.items():
        db, ids = load_pages(extension, manual.rows())
        ranks: dict[str, list[float]] = {ranker: [] for ranker in RANKERS}
        excerpts: list[bool] = []
        for typed, paths in manual.judgements(set(ids), SEED):
            found = {ranker: best_rows(db, box, typed) for ranker, box in RANKERS.items()}
            for ranker, rows in found.items():
                ranks[ranker].append(reciprocal_rank(rows, {ids[path] for path in paths}))
            if len(typed.split()) <= 3:
                excerpts += (marks_every_word(db, row, typed) for row in found["kmp"])
        db.close()
        for ranker, values in ranks.items():
            figures.add(name, ranker, mean(values))
        figures.add(name, "ratio", mean(ranks["kmp"]) / mean(ranks["FTS5"]), at_least=1)
        figures.add(name, "excerpts that miss a word",
                    f"{excerpts.count(False)} of {len(excerpts):,}")
    means = {ranker: mean(figures.values[ranker]) for ranker in RANKERS}
    for ranker, value in means.items():
        figures.add("mean", ranker, value)
    figures.add("mean", "ratio", means["kmp"] / means["FTS5"], at_least=1.1)
    figures.add("mean", "excerpts that miss a word", "")
    return figures


def office_order(extension: Path) -> Figures:
    figures = Figures()
    for language, office in OFFICE_HELP.items():
        db, ids = load_pages(extension, office.rows())
        judgements = office.judgements(set(ids))
        for ranker, box in (RANKERS | ANY_WORD_RANKERS).items():
            figures.add(language, ranker, mean(
                reciprocal_rank(best_rows(db, box, typed), {ids[path] for path in paths})
                for typed, paths in judgements))
        db.close()
        ours, theirs = (figures.values[ranker][-1] for ranker in ANY_WORD_RANKERS)
        figures.add(language, "ratio, with `OR`", ours / theirs, at_least=1)
    return figures


def headline(figures: Figures) -> str:
    places = [list(figures.rows).index(language) for language in HEADLINE_LANGUAGES]
    ours, theirs = (report.figure(mean(figures.values[ranker][place] for place in places))
                    for ranker in RANKERS)
    return ("On LibreOffice's help, which it was not tuned on, the search box has a mean "
            f"reciprocal rank of {ours}, and FTS5 {theirs}.")


def typing(extension: Path) -> Figures:
    floor = Box("SELECT id FROM notes ORDER BY length(CAST(body AS BLOB)), ?1 LIMIT 10")
    boxes = {"FTS5, with its index": FTS5, "kmp, with its index": INDEXED, "kmp, with none": SCAN,
             "only reading the table": floor}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "notes.db"
        db = connect(extension, path)
        create_notes(db, packages())
        db.execute(CREATE)
        db.close()
        times = time_typing(extension, path, boxes)
    figures = Figures()
    theirs = next(iter(times.values()))
    for name, values in times.items():
        is_scan = boxes[name] is SCAN
        figures.add(name, "mean, ms", mean(values))
        figures.add(name, "slowest, ms", max(values), at_most=max(theirs) * is_scan)
        figures.add(name, "mean over FTS5's", mean(values) / mean(theirs),
                    at_most=3 if is_scan else boxes[name] is INDEXED)
    return figures


def run(name: str, extension: Path, docs: Path | None) -> None:
    measure = {"order": order, "office-order": office_order, "pasting": pasting,
               "costly-queries": costs, "typing": typing}[name]
    figures = measure(extension.resolve())
    figures.show(f"{name}: {SECTIONS[name]}")
    if docs and name in ("office-order", "typing"):
        figures.publish(docs, name)
    if docs and name == "office-order":
        report.rewrite(docs.parent / "README.md", {"order": headline(figures)})
    if docs and name == "costly-queries":
        worst = max(max(values) for title, values in figures.values.items() if "over" in title)
        publish(docs, name, f"The worst takes {worst:.0f} times as long as the one letter `e`.")
