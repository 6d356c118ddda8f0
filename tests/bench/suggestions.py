"""Measures kmp_suggest: how often it leads to the right row, and its time beside instr's."""

import random
import re
import sqlite3
import time
import unicodedata
import zlib
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from statistics import geometric_mean, mean

import corpora
import correctors
import language_workloads
import report
from figures import Figures, publish
from manuals import MANUALS
from office_help import OFFICE_HELP
from search_box import RANKERS, best_rows, reciprocal_rank
from typing_trial import connect, packages

SECTIONS = {"misspellings": "kmp_suggest on real misspellings, beside aspell and spellfix1",
            "suggest-names": "A package's name after a few filler words",
            "suggest-order": "The search box, with kmp_suggest wherever nothing answers",
            "suggest-korean": "Korean, keystroke by keystroke, with and without kmp_suggest",
            "suggest-time": "The time of kmp_suggest over that of instr"}
# The constants in ext/query/near.c were chosen on sample 1: other manuals, and other words.
SAMPLES = [("PostgreSQL", "Django"), ("SQLite", "Python")]
ORDER_TARGETS = {"Spanish": 0.53, "Czech": 0.45, "Chinese (Taiwan)": 0.48, "Korean": 0.54}
MISSPELLINGS, PHRASES, NAMES = 500, 60, 120
FILLERS = ["what is", "how do i use", "how to install", "where can i get"]


def open_notes(extension: Path, rows: Iterable[tuple[str, str]]) -> sqlite3.Connection:
    db = connect(extension, ":memory:")
    db.execute("CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
    db.executemany("INSERT INTO notes(title, body) VALUES (?, ?)", rows)
    return db


def suggestion(db: sqlite3.Connection, typed: str) -> str:
    return str(db.execute("SELECT kmp_suggest(title, body, ?) FROM notes", (typed,)).fetchone()[0])


def is_answered(db: sqlite3.Connection, typed: str, row: int | None = None) -> bool:
    sql = "SELECT 1 FROM notes WHERE kmp_score(title, body, ?)" + (f" AND id = {row}" * bool(row))
    return db.execute(f"{sql} LIMIT 1", (typed,)).fetchone() is not None


def misspelt_words(db: sqlite3.Connection, known: set[str], sample: int) -> list[tuple[str, str]]:
    """Misspellings that find nothing, of words that the table has. Samples share no right word."""
    pairs = [(typed, right) for typed, right in sorted(correctors.misspellings().items())
             if right in known and zlib.crc32(right.encode()) % len(SAMPLES) == sample]
    random.Random(len(known)).shuffle(pairs)
    return list(islice((pair for pair in pairs if not is_answered(db, pair[0])), MISSPELLINGS))


def misspellings(extension: Path, sample: int = 0) -> Figures:
    figures = Figures()
    for name in SAMPLES[sample]:
        rows = [(title, body) for _, title, body in MANUALS[name].rows()]
        db = open_notes(extension, rows)
        vocabulary = correctors.word_counts(text for row in rows for text in row)
        pairs = misspelt_words(db, set(vocabulary), sample)
        absent = [word for word in map(str.lower, corpora.text_terms("words", 1000))
                  if zlib.crc32(word.encode()) % len(SAMPLES) == sample
                  and not is_answered(db, word)][:200]
        typed = [word for word, _ in pairs] + absent
        for corrector, given in (("kmp", [suggestion(db, word) for word in typed]),
                                 ("aspell", correctors.aspell(vocabulary, typed)),
                                 ("spellfix1", [*map(correctors.spellfix(vocabulary), typed)])):
            figures.add(corrector, f"{name}, % right", at_least=88 * (corrector == "kmp"),
                        value=100 * mean(word.lower() == right
                                         for word, (_, right) in zip(given, pairs)))
            figures.add(corrector, f"{name}, % of correct words changed", 100 * mean(
                word != correct for word, correct in zip(given[len(pairs):], absent)))
    return figures


def names(extension: Path, sample: int = 0) -> Figures:
    """Questions that no row answers, about packages whose names are plain words."""
    rows = packages()
    db = open_notes(extension, rows)
    plain = sorted({name for name, _ in rows if name.isalpha()})[sample::len(SAMPLES)]
    random.Random(1).shuffle(plain)
    questions = ((name, f"{FILLERS[n % len(FILLERS)]} {name}") for n, name in enumerate(plain))
    asked = islice((each for each in questions if not is_answered(db, each[1])), NAMES)
    figures = Figures()
    figures.add("Debian's packages", "the suggestion has the name, %", at_least=90,
                value=100 * mean(name in (given := suggestion(db, typed)).split() and given != typed
                                 for name, typed in asked))
    return figures


def add_ranks(figures: Figures, name: str, db: sqlite3.Connection,
              judged: list[tuple[str, set[int]]], target: float) -> None:
    plain, helped = [], []
    for typed, right in judged:
        rows = best_rows(db, RANKERS["kmp"], typed)
        plain.append(reciprocal_rank(rows, right))
        helped.append(
            reciprocal_rank(rows or best_rows(db, RANKERS["kmp"], suggestion(db, typed)), right))
    figures.add(name, "as typed", mean(plain))
    figures.add(name, "with the suggestion", mean(helped), at_least=target)


def without_signs(name: str) -> str:
    return re.sub(r"[^\w ]", "", unicodedata.normalize("NFD", name.lower()))


def order(extension: Path, sample: int = 0) -> Figures:
    figures = Figures()
    for name, manual in OFFICE_HELP.items():
        pages = manual.rows()
        ids = {path: number for number, (path, _, _) in enumerate(pages, 1)}
        judged = [(typed, {ids[path] for path in paths})
                  for typed, paths in manual.judgements(set(ids), sample)]
        db = open_notes(extension, ((title, body) for _, title, body in pages))
        add_ranks(figures, name, db, judged, ORDER_TARGETS[name])
    cities = list(correctors.cities())
    rows: dict[str, set[int]] = {}
    for number, (city, _) in enumerate(cities, 1):
        rows.setdefault(city, set()).add(number)
    large = sorted({city for city, population in cities if population >= 100_000
                    and any(unicodedata.category(each)[0] == "P" for each in city)})
    add_ranks(figures, "names without their signs",
              open_notes(extension, ((city, "") for city, _ in cities)),
              [(without_signs(city), rows[city]) for city in large], 0.95)
    return figures


def korean(extension: Path, sample: int = 0) -> Figures:
    rows = [(title, body) for _, title, body in OFFICE_HELP["Korean"].rows()]
    db = open_notes(extension, rows)
    phrases = [(number, phrase) for number, (_, body) in enumerate(rows, 1) if number % 2 == sample
               for phrase in re.findall(r"(?<!\S)[가-힣]+(?: [가-힣]+){1,2}", body)]
    keys = [(row, typed) for row, phrase in random.Random(1).sample(phrases, PHRASES)
            for typed in correctors.korean_keystrokes(phrase) if len(typed) > 1]
    figures = Figures()
    for name, target, queries in (
            ("as typed", 0, keys),
            ("with the suggestion", 3, [(row, suggestion(db, typed)) for row, typed in keys])):
        figures.add(name, "nothing answers, %",
                    100 * mean(not is_answered(db, typed) for _, typed in queries), at_most=target)
        figures.add(name, "the phrase's own page does not, %",
                    100 * mean(not is_answered(db, typed, row) for row, typed in queries))
    return figures


def slipped_queries(text: str, language: str, word_count: int) -> list[str]:
    """Words of the text, each as likely as it is common. One has a letter that is in no row."""
    letters = "".join(c for c in sorted(set(text)) if unicodedata.category(c)[0] in "LM"
                      and (not c.isascii() or len(text.encode()) < 1.5 * len(text)))
    shortest, longest = language_workloads.UNSPACED.get(language, (2, 99))
    words = re.findall(f"[{letters}]{{{shortest},{longest}}}", text[:200_000])
    queries, rng = [], random.Random(1)
    for number in range(6):
        *others, last = rng.sample(words, word_count)
        joint = "" if language in language_workloads.UNSPACED and number % 2 else " "
        queries.append(joint.join([*others, f"{last[:-1]}ƿ{last[-1]}"]))
    return queries


def seconds(db: sqlite3.Connection, sql: str, typed: str) -> float:
    start = time.thread_time()
    db.execute(sql, (typed,)).fetchall()
    return time.thread_time() - start


def times(extension: Path) -> Figures:
    figures = Figures()
    for name, language in {"English": "en", **language_workloads.LANGUAGES}.items():
        text = corpora.english() if language == "en" else language_workloads.text_of(language)
        text = (text * (1_000_000 // len(text) + 1))[:1_000_000]
        ratios = []
        for size in (150, 1200):
            db = open_notes(extension, (("", row) for row in corpora.cut(text, size)))
            for count in (1, 4):
                pairs = [[(seconds(db, "SELECT kmp_suggest(body, ?) FROM notes", typed),
                           seconds(db, "SELECT sum(instr(body, ?)) FROM notes", typed))
                          for _ in range(3)] for typed in slipped_queries(text, language, count)]
                ratios += [min(ours for ours, _ in runs) / min(theirs for _, theirs in runs)
                           for runs in pairs]
                figures.add(name, f"{count} word{'s' * (count > 1)}, rows of {size:,}",
                            geometric_mean(ratios[-len(pairs):]), at_most=4)
        figures.add(name, "the slowest query", max(ratios), at_most=4)
    return figures


def run(name: str, extension: Path, docs: Path | None) -> None:
    measures: list[Callable[[Path], Figures]] = [misspellings, names, order, korean, times]
    figures = dict(zip(SECTIONS, measures))[name](extension.resolve())
    figures.show(f"{name}: {SECTIONS[name]}")
    if docs and name in ("misspellings", "suggest-names", "suggest-order"):
        figures.publish(docs, name)
    if docs and name == "suggest-time":
        *columns, slowest = figures.values.values()
        means = [value for column in columns for value in column]
        publish(docs, name, f"It takes from {min(means):.1f} to "
                f"{max(means):.1f} times as long as `instr`, depending on the language "
                f"and the query. The slowest single query takes {max(slowest):.1f} times as long.")
    if docs and name == "misspellings":
        right = zip(*(column for title, column in figures.values.items() if "right" in title))
        ours, aspell, spellfix = map(mean, right)
        report.rewrite(docs.parent / "README.md", {
            name: f"With no set-up, `kmp_suggest` corrects {ours:.0f}% of real misspellings. Given "
                  f"the table's words, aspell corrects {aspell:.0f}% "
                  f"and spellfix1 {spellfix:.0f}%."})
