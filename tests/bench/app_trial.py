"""Times the index as apps use it, each task beside the plainer work that it should stay near."""

import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from one_statement_trial import Rows, TableTrial
from typing_trial import CREATE, connect, timed

BEST = "ORDER BY score DESC, id LIMIT 10"
JOIN = "FROM notes_index(?1) JOIN notes USING (id) WHERE owner = ?2"
SCAN = ("FROM (SELECT *, kmp_score(title, body, ?1) AS score FROM notes WHERE owner = ?2) AS notes "
        "WHERE score")
FORMS = {
    "join": f"SELECT id, notes.title {{}} {BEST}",
    "page": "SELECT id, title, kmp_excerpt(body, ?1), total FROM (SELECT id, score, "
            f"count(*) OVER () AS total {{}} {BEST}) JOIN notes USING (id) {BEST}",
}
OWNERS = {"half the rows": 1, "100 rows": 0}
TYPED = {"rare words": "xml parser", "a common word": "library", "a letter": "e"}
OTHER_TRIGGERS = {
    "a trigger": "CREATE TRIGGER other AFTER DELETE ON notes BEGIN SELECT 1; END",
    "a second index": "CREATE VIRTUAL TABLE second USING kmp(notes, title, body)",
}
# What a dump and restore does to the order of sqlite_master.
RESTORE = ("PRAGMA writable_schema = ON; "
           "UPDATE sqlite_master SET rowid = rowid + 100 WHERE type = 'trigger'")
COUNTS = ["SELECT count(id) FROM notes_index(?1)",
          "SELECT count(id) FROM notes WHERE kmp_score(title, body, ?1)"]

Task = tuple[str, float, float, float]  # its name, time, the plainer work's time, and the target


class AppTrial:
    """One table with owners. Its integer keys lie far apart, as those made from a clock do."""

    def __init__(self, extension: Path, folder: Path, rows: Rows, key_type: str) -> None:
        self.extension, self.path = extension, folder / f"{key_type}.db"
        self.rows = [(n * 4_194_304 if key_type == "INTEGER" else TableTrial.key("text", n),
                      0 if n % (len(rows) // 100) == 0 else 1 if n % 2 else 2, *row)
                     for n, row in enumerate(rows)]
        with closing(connect(extension, self.path)) as db, db:
            db.execute(f"CREATE TABLE notes(id {key_type} PRIMARY KEY, owner, title, body)")
            db.executemany("INSERT INTO notes VALUES (?, ?, ?, ?)", self.rows)
            db.execute("CREATE INDEX notes_by_owner ON notes(owner)")
            db.execute(CREATE)

    def copy(self, script: str) -> Path:
        path = shutil.copyfile(self.path, self.path.with_suffix(".copy"))
        with closing(connect(self.extension, path)) as db:
            db.executescript(script)
        return path

    def race(self, path: Path, queries: list[str], values: tuple[object, ...],
             is_warm: bool = True) -> tuple[float, float]:
        """The best times of two queries that must agree, each on a connection of its own."""
        times: list[float] = []
        answers: list[object] = []
        for sql in queries * 5:
            with closing(connect(self.extension, path)) as db:
                if is_warm:
                    db.execute(sql, values).fetchall()
                times.append(timed(lambda: answers.append(db.execute(sql, values).fetchall())))
        if any(each != answers[0] for each in answers):
            sys.exit(f"FAILED index-app, {queries[0]}: the answers differ")
        return min(times[::2]), min(times[1::2])

    def searches_and_upserts(self, db: sqlite3.Connection) -> Callable[[], None]:
        def work() -> None:
            with db:
                for row in self.rows[:500]:
                    db.execute("SELECT id FROM notes_index(?) LIMIT 1", row[2:3]).fetchall()
                    db.execute("INSERT INTO notes VALUES (?, ?, ?, ?) ON CONFLICT(id) "
                               "DO UPDATE SET body = body || ' again'", row)
        return work

    def time_upserts(self, setup: str) -> float:
        with closing(connect(self.extension, self.copy(setup))) as db:
            return timed(self.searches_and_upserts(db))

    def tasks(self) -> Iterator[Task]:
        for form, sql in FORMS.items():
            for size, owner in OWNERS.items():
                for kind, typed in TYPED.items():
                    times = self.race(self.path, [sql.format(JOIN), sql.format(SCAN)],
                                      (typed, owner))
                    yield f"{form}, {size}, {kind} / a scan", *times, 1.5 * owner
        yield "the commonest word / a scan", *self.race(self.path, COUNTS, ("the",)), 1.3
        yield ("first search after a restore / a scan",
               *self.race(self.copy(RESTORE), COUNTS, ("xml parser",), is_warm=False), 2)
        plain = min(self.time_upserts("") for _ in range(2))
        for other, setup in OTHER_TRIGGERS.items():
            yield (f"500 searches and upserts, with {other} / without",
                   min(self.time_upserts(setup) for _ in range(2)), plain, 2)
