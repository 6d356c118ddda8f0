"""Types into a search box over the descriptions of Debian's packages, and times each keystroke."""

import re
import sqlite3
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from sources import debian_descriptions

TYPED = ["python library", "text editor", "image viewer", "sound server", "xml parser"]
KEYSTROKES = [query[:size] for query in TYPED for size in range(1, len(query) + 1)
              if query[size - 1] != " "]


@dataclass(frozen=True)
class Box:
    """A query for the ten best rows, and how to make its parameter of what was typed."""

    sql: str
    parameter: Callable[[str], str] = str


def quoted_words(typed: str) -> str:
    return " ".join('"' + word.replace('"', '""') + '"' for word in typed.split())


SCAN = Box("SELECT kmp_excerpt(title, ?1), kmp_excerpt(body, ?1), kmp_score(title, body, ?1) "
           "AS score FROM notes WHERE score ORDER BY score DESC LIMIT 10")
RANKED = Box("SELECT id FROM notes WHERE kmp_score(title, body, ?1) "
             "ORDER BY kmp_score(title, body, ?1) DESC LIMIT 10")
CREATE = "CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body)"
INDEXED = Box("SELECT kmp_excerpt(title, ?1), kmp_excerpt(body, ?1) FROM notes_index(?1) "
              "ORDER BY score DESC LIMIT 10")
# FTS5 takes the last word as a prefix, and is spared its snippets.
FTS5 = Box("SELECT rowid FROM words(?1) ORDER BY bm25(words, 10) LIMIT 10",
           lambda typed: quoted_words(typed) + "*")


def packages() -> list[tuple[str, str]]:
    """Each package's name and description."""
    found = re.findall(r"(?m)^Package: (.*)\n.*\nDescription-en: (.*(?:\n .*)*)",
                       debian_descriptions())
    return [(name, re.sub(r"\n \.?", "\n", description)) for name, description in found]


def connect(extension: Path, path: Path | str) -> sqlite3.Connection:
    db = sqlite3.connect(path)
    db.enable_load_extension(True)
    db.load_extension(str(extension))
    db.execute("PRAGMA synchronous = OFF")
    return db


def create_notes(db: sqlite3.Connection, rows: list[tuple[str, str]]) -> None:
    """Makes the table `notes`, and FTS5's index of its words."""
    with db:
        db.execute("CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
        db.executemany("INSERT INTO notes(title, body) VALUES (?, ?)", rows)
        db.execute("CREATE VIRTUAL TABLE words USING "
                   "fts5(title, body, content=notes, content_rowid=id, tokenize=unicode61)")
        db.execute("INSERT INTO words(words) VALUES ('rebuild')")


def timed(work: Callable[[], object]) -> float:
    """Milliseconds of processor time."""
    start = time.thread_time()
    work()
    return (time.thread_time() - start) * 1e3


def time_typing(extension: Path, path: Path, boxes: dict[str, Box],
                runs: int = 3) -> dict[str, list[float]]:
    """For each box, the best milliseconds at each keystroke."""
    best = {name: [float("inf")] * len(KEYSTROKES) for name in boxes}
    for name in [*boxes] * runs:
        db = connect(extension, path)  # which has compiled no query
        for n, typed in enumerate(KEYSTROKES):
            rows: list[object] = []
            sql, parameter = boxes[name].sql, boxes[name].parameter(typed)
            milliseconds = timed(lambda: rows.extend(db.execute(sql, (parameter,))))
            best[name][n] = min(best[name][n], milliseconds)
            if len(rows) < 10:
                raise LookupError(f"{name} finds only {len(rows)} rows for '{typed}'")
        db.close()
    return best
