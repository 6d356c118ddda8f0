"""Checks that the databases written by past releases stay valid under this build.

VERSION.sql wrote VERSION.db with the build of that release (`./dev pin`). On every kernel, the
database's indexes must agree with this build, and the script must write the same rows again. If it
has an index made by `USING kmp`, its view `missed_by_index` must be empty.
"""

import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from itertools import zip_longest
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "sql"))
from shell import Shell, argument_parser  # noqa: E402


def read(database):
    """Returns the rows of each table, and the names of the FTS5 indexes and of kmp's.

    This connection has no kmp, so it can only report what is stored. The tables that hold an index
    are left out: two builds need not lay one out alike.
    """
    with closing(sqlite3.connect(database)) as db:
        db.text_factory = lambda text: text.decode(errors="surrogateescape")
        schema = db.execute("SELECT name, sql FROM sqlite_master WHERE type = 'table'").fetchall()
        indexes = [name for name, sql in schema if "USING fts5(" in sql]
        own = [name for name, sql in schema if "USING kmp(" in sql]
        tables = {name: db.execute(f"SELECT * FROM {name} ORDER BY rowid").fetchall()
                  for name, _ in schema if not name.startswith((*indexes, *own))}
    return tables, indexes, own


def faults(shell, kernel, pinned, scratch):
    copy = shutil.copyfile(pinned, scratch / "copy.db")
    tables, indexes, own = read(copy)
    checks = ["PRAGMA integrity_check;"]
    checks += [f"INSERT INTO {name}({name}, rank) VALUES ('integrity-check', 1);"
               for name in indexes]
    checks += ["SELECT * FROM missed_by_index;"] * bool(own)
    if (output := shell.run("\n".join(checks), kernel, str(copy))) != "ok\n":
        yield output

    fresh = scratch / "fresh.db"
    script = pinned.with_suffix(".sql").read_text("utf-8")
    if output := shell.run(f"PRAGMA synchronous = OFF;\n{script}", kernel, str(fresh)):
        yield output
    recomputed, *_ = read(fresh)
    for name, rows in tables.items():
        if not rows:
            yield f"{name} is empty, so it pins nothing"
        for then, now in zip_longest(rows, recomputed.get(name, [])):
            if repr(then) != repr(now):  # tells 1 from 1.0
                yield f"{name}\n  was {then}\n  is  {now}"
                break


def main():
    arguments = argument_parser(__doc__).parse_args()
    shell = Shell(arguments.shell, arguments.extension)
    releases, kernels = sorted(HERE.glob("*.db")), shell.kernels()
    unwritten = [script.name for script in HERE.glob("*.sql")
                 if script.with_suffix(".db") not in releases]
    for name in unwritten:
        print(f"{name} has no database")
    failed = not releases or bool(unwritten)
    for pinned in releases:
        for kernel in kernels:
            with tempfile.TemporaryDirectory() as scratch:
                found = list(faults(shell, kernel, pinned, Path(scratch)))
            print(f"{pinned.stem}, {kernel}:", "\n".join(found) or "unchanged")
            failed |= bool(found)
    return failed


if __name__ == "__main__":
    sys.exit(main())
