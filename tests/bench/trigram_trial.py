"""One table, in two files: one with kmp's index and one with FTS5's trigram index."""

import json
import random
import re
import shutil
import sqlite3
import sys
import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

DECLARATIONS = {"kmp": "tokenize=kmp, detail=none, columnsize=0", "trigram": "tokenize=trigram"}
FETCH = "SELECT count(*), total(length(CAST(notes.body AS BLOB))) FROM "
JOIN = " AS hit CROSS JOIN notes ON notes.id = hit.rowid"
FILTER = " WHERE kmp_find(notes.body, :pattern, :options)"
QUERIES = {"kmp": f"{FETCH}notes_index(kmp_query(:pattern, :options)){JOIN}{FILTER}",
           "trigram": f"{FETCH}notes_index(:phrase){JOIN}",
           "scan": f"{FETCH}notes{FILTER}"}
RARE = 0.01  # the most of the rows that a drawn query may select
HAN = "[一-鿿]"

Search = tuple[str, str]  # a pattern and its options


@dataclass
class Build:
    seconds: float
    megabytes: float


def fetch(db: sqlite3.Connection, way: str, pattern: str, options: str) -> object:
    phrase = '"' + pattern.replace('"', '""') + '"'
    arguments = {"pattern": pattern, "options": options, "phrase": phrase}
    return db.execute(QUERIES[way], arguments).fetchall()


class Trial:
    def __init__(self, extension: Path, folder: Path, rows: Iterable[str]) -> None:
        self.extension = extension
        self.paths = {name: folder / f"{name}.db" for name in DECLARATIONS}
        self.plain = folder / "plain.db"
        db = self.connect(self.plain)
        db.execute("CREATE TABLE notes(id INTEGER PRIMARY KEY, body TEXT)")
        with db:
            self.rows = db.executemany("INSERT INTO notes(body) VALUES (?)",
                                       ((row,) for row in rows)).rowcount
        db.close()

    def connect(self, path: Path) -> sqlite3.Connection:
        db = sqlite3.connect(path)
        db.enable_load_extension(True)
        db.load_extension(str(self.extension))
        db.execute("PRAGMA synchronous = OFF")
        return db

    def build(self, index: str) -> Build:
        path = shutil.copyfile(self.plain, self.paths[index])
        db = self.connect(path)
        db.execute("CREATE VIRTUAL TABLE notes_index USING "
                   f"fts5(body, content=notes, content_rowid=id, {DECLARATIONS[index]})")
        start = time.thread_time()
        with db:
            db.execute("INSERT INTO notes_index(notes_index) VALUES ('rebuild')")
        seconds = time.thread_time() - start
        free = db.execute("SELECT freelist_count * page_size "
                          "FROM pragma_freelist_count, pragma_page_size").fetchone()[0]
        db.close()
        return Build(seconds, (path.stat().st_size - free - self.plain.stat().st_size) / 1e6)

    def sample(self) -> list[str]:
        db, rng = self.connect(self.plain), random.Random(6)
        rows = [db.execute("SELECT body FROM notes WHERE id = ?", (row + 1,)).fetchone()[0]
                for row in rng.sample(range(self.rows), min(self.rows, 300))]
        db.close()
        return rows

    def draw(self, shape: str, count: int) -> list[Search]:
        """Rare strings of the text that match the expression `shape`."""
        db, rng = self.connect(self.paths["kmp"]), random.Random(7)
        found = sorted({each for row in self.sample() for each in re.findall(shape, row)})
        rng.shuffle(found)
        most = max(int(self.rows * RARE), 1)
        drawn: list[Search] = []
        for pattern in found:
            hits = db.execute(f"SELECT 1 FROM notes_index(kmp_query(:pattern, :options)){JOIN}"
                              f"{FILTER} LIMIT {most + 1}",
                              {"pattern": pattern, "options": "nocase"}).fetchall()
            if len(hits) <= most:
                drawn.append((pattern, "nocase"))
            if len(drawn) == count:
                break
        db.close()
        return drawn

    def hard_searches(self) -> dict[str, Search]:
        """What an index serves worst: too little to look up, or what most rows hold."""
        text = "\n".join(self.sample())

        def commonest(shape: str, count: int = 1) -> list[str]:
            return [each for each, _ in Counter(re.findall(shape, text)).most_common(count)]

        word = rf"{HAN}{{2}}|[^\W一-鿿]{{3,}}"
        patterns = {"one letter": commonest(r"\w")[0], "two letters": commonest(r"\w\w")[0],
                    "punctuation": ":-)", "common word": commonest(word)[0],
                    "common phrase": commonest(r"(?=(\w.{14}))")[0]}
        searches = {label: (pattern, "nocase") for label, pattern in patterns.items()}
        for count in 4, 8, 16, 32, 1000:
            searches[f"any of {count} common words"] = (json.dumps(commonest(word, count)),
                                                        "nocase any")
        searches["all of 4 common words"] = json.dumps(commonest(word, 4)), "nocase all"
        return searches

    def time(self, searches: list[Search], ways: list[str], runs: int) -> dict[str, list[float]]:
        """Each search's best milliseconds, for each way. kmp's answers must be the scan's."""
        best = {way: [float("inf")] * len(searches) for way in ways}
        answers: dict[str, list[object]] = {}
        for way in ways * runs:
            # A new connection has compiled no pattern, and has cached hardly a page.
            db = self.connect(self.paths.get(way, self.paths["kmp"]))
            fetch(db, way, "warm up", "nocase")
            answers[way] = []
            for n, search in enumerate(searches):
                start = time.thread_time()
                answers[way].append(fetch(db, way, *search))
                best[way][n] = min(best[way][n], (time.thread_time() - start) * 1e3)
            db.close()
        for (pattern, options), ours, scan in zip(searches, answers.get("kmp", []),
                                                  answers.get("scan", [])):
            if ours != scan:
                sys.exit(f"FAILED index, {pattern:.80} with '{options}': {ours}, but a scan {scan}")
        return best
