"""Times the index in one statement: its writes, and beside one made by hand and a scan."""

import json
import random
import re
import shutil
import sqlite3
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from pathlib import Path

from typing_trial import CREATE, connect, timed

INSERT = "INSERT INTO notes_index(rowid, title, body) VALUES (new.rowid, new.title, new.body);"
DELETE = ("INSERT INTO notes_index(notes_index, rowid, title, body) "
          "VALUES ('delete', old.rowid, old.title, old.body);")
BY_HAND = f"""
    CREATE VIRTUAL TABLE notes_index USING fts5(
      title, body, content=notes, tokenize=kmp, detail=none, columnsize=0);
    CREATE TRIGGER notes_insert AFTER INSERT ON notes BEGIN {INSERT} END;
    CREATE TRIGGER notes_delete AFTER DELETE ON notes BEGIN {DELETE} END;
    CREATE TRIGGER notes_update AFTER UPDATE ON notes WHEN old.rowid IS NOT new.rowid
      OR old.title IS NOT new.title OR old.body IS NOT new.body BEGIN {DELETE} {INSERT} END;
    INSERT INTO notes_index(notes_index) VALUES ('rebuild');"""
FINDS = "(kmp_find(notes.title, ?1, ?2) OR kmp_find(notes.body, ?1, ?2))"
SEARCHES = {
    "by hand": "SELECT count(notes.id) FROM notes_index(kmp_query(?1, ?2)) AS hit "
               f"CROSS JOIN notes ON notes.rowid = hit.rowid WHERE {FINDS}",
    "index": "SELECT count(id) FROM notes_index(?1, ?2)",
    "scan": f"SELECT count(id) FROM notes WHERE {FINDS}",
}
KEYS = {"integer key": "INTEGER", "text key": "TEXT"}
WAYS = {f"{key}{label}": (key_type, setup) for key, key_type in KEYS.items()
        for label, setup in (("", CREATE), (", by hand", BY_HAND))}

Rows = list[tuple[str, str]]
Times = dict[str, dict[str, float]]  # milliseconds, by task and then by way


def keep_best(times: Times, task: str, way: str, milliseconds: float) -> None:
    ways = times.setdefault(task, {})
    ways[way] = min(ways.get(way, milliseconds), milliseconds)


def time_loads(extension: Path, folder: Path, rows: Rows) -> Times:
    """Fills an empty table, with the index made before the rows, after them or never."""
    def load(db: sqlite3.Connection, count: int, batch: int, before: str, after: str) -> None:
        db.executescript(before)
        for start in range(0, count, batch):
            with db:
                db.executemany("INSERT INTO notes VALUES (NULL, ?, ?)", rows[start:start + batch])
        db.executescript(after)

    tasks = {"20,000 inserts in one transaction": (20_000, 20_000),
             "1,000 inserts, with a commit each": (1000, 1)}
    ways = {"no index": ("", ""), "with the index": (CREATE, ""),
            "created afterwards": ("", CREATE)}
    times: Times = {}
    for _, task, way in product(range(3), tasks, ways):
        db = connect(extension, folder / "load.db")
        db.execute("CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
        keep_best(times, task, way, timed(lambda: load(db, *tasks[task], *ways[way])))
        db.close()
        (folder / "load.db").unlink()
    return times


class TableTrial:
    """The same rows in a file for each of the WAYS."""

    def __init__(self, extension: Path, folder: Path, rows: Rows) -> None:
        self.extension, self.rows, self.rng = extension, rows, random.Random(3)
        self.paths = {way: folder / f"{n}.db" for n, way in enumerate(WAYS)}
        self.builds: Times = {}
        for way, (key_type, _) in WAYS.items():
            db = connect(extension, self.paths[way])
            with db:
                db.execute(f"CREATE TABLE notes(id {key_type} PRIMARY KEY, title TEXT, body TEXT)")
                db.executemany("INSERT INTO notes VALUES (?, ?, ?)",
                               ((self.key(way, n), *row) for n, row in enumerate(rows)))
            db.close()
        for ending, way in product(["ROLLBACK", "COMMIT"], WAYS):
            db, script = connect(extension, self.paths[way]), f"BEGIN; {WAYS[way][1]}; {ending}"
            keep_best(self.builds, "build", way, timed(lambda: db.executescript(script)))
            db.close()

    @staticmethod
    def key(way: str, number: int) -> int | str:
        """Text keys come in no order, as UUIDs do."""
        return f"{number * 0x9E3779B97F4A7C15 % 2**64:016x}" if "text" in way else number

    def time_searches(self, task: str, searches: Sequence[tuple[str, str]],
                      ways: dict[str, tuple[str, str]], times: Times) -> None:
        """Each way is a file and a query, and all must give the same answers."""
        best = {way: [float("inf")] * len(searches) for way in ways}
        answers: dict[str, list[object]] = {}
        for way in [*ways] * 5:
            db = connect(self.extension, self.paths[ways[way][0]])
            sql = SEARCHES[ways[way][1]]
            db.execute(sql, ("warm up", "nocase")).fetchall()
            found = answers[way] = []
            for n, search in enumerate(searches):
                milliseconds = timed(lambda: found.append(db.execute(sql, search).fetchall()))
                best[way][n] = min(best[way][n], milliseconds)
            db.close()
        if any(each != found for each in answers.values()):
            sys.exit(f"FAILED index-table, {task}: the answers differ")
        times[task] = {way: sum(each) for way, each in best.items()}

    def sample(self, shape: str) -> list[str]:
        return [found for _, body in self.rng.sample(self.rows, 300)
                for found in re.findall(shape, body.lower())]

    def narrow_searches(self) -> Times:
        times: Times = {}
        ways = {way: (way, "by hand" if "hand" in way else "index") for way in WAYS}
        for task, shape in ("50 words", r"\w{4,}"), ("50 phrases", r"\w+ \w+ \w+"):
            patterns = self.rng.sample(sorted(set(self.sample(shape))), 50)
            self.time_searches(f"search for {task}", [(each, "nocase") for each in patterns], ways,
                               times)
        return times

    def broad_searches(self) -> Times:
        """Those in which the index has nothing to look up, or proposes most rows."""
        common = [word for word, _ in Counter(self.sample(r"\w{3,}")).most_common(32)]
        searches = {"a letter": ("e", "nocase"), "two rare letters": ("zq", "nocase"),
                    "punctuation, exactly": (":-)", ""),
                    "the commonest word": (common[0], "nocase"),
                    "any of 32 common words": (json.dumps(common), "nocase any")}
        ways = {f"{way}{label}": (way, query) for way in KEYS
                for label, query in (("", "index"), (", scan", "scan"))}
        times: Times = {}
        for task, search in searches.items():
            self.time_searches(task, [search], ways, times)
        return times

    def tasks(self, way: str, db: sqlite3.Connection) -> Iterator[tuple[str, Callable[[], object]]]:
        rng, size = random.Random(4), len(self.rows)
        insert = "INSERT INTO notes VALUES (?, ?, ?)"
        new = [(self.key(way, size + n), *row) for n, row in enumerate(rng.sample(self.rows, 2500))]
        old = [self.key(way, n) for n in rng.sample(range(size), 1000)]

        def one_by_one(sql: str, rows: Sequence[tuple[object, ...]]) -> None:
            for row in rows:
                with db:
                    db.execute(sql, row)

        def together(sql: str, rows: Sequence[tuple[object, ...]]) -> None:
            with db:
                db.executemany(sql, rows)

        db.execute("CREATE TEMP TABLE more(id, title, body)")
        together("INSERT INTO more VALUES (?, ?, ?)", new[500:])
        yield "insert 500 rows, a commit each", lambda: one_by_one(insert, new[:500])
        yield "insert 2,000 in one statement", lambda: together(
            "INSERT INTO notes SELECT * FROM more", [()])
        yield "update 500 in one transaction", lambda: together(
            "UPDATE notes SET body = body || ' and more' WHERE id = ?", [*zip(old[:500])])
        yield "delete 500 in one transaction", lambda: together(
            "DELETE FROM notes WHERE id = ?", [*zip(old[500:])])

    def writes(self) -> Times:
        times: Times = {}
        for way in [*WAYS] * 3:
            db = connect(self.extension,
                         shutil.copyfile(self.paths[way], self.paths[way].with_suffix(".copy")))
            for task, work in self.tasks(way, db):
                keep_best(times, task, way, timed(work))
            db.close()
        return self.builds | times
