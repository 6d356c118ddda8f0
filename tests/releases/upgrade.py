"""Runs the upgrade step of docs/install.md on databases in which older releases left stale results.

stale/write.sql wrote them. Run by this build, it gives the rows that the step must arrive at.
"""

import re
import shutil
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "sql"))
from shell import ROOT, Shell, argument_parser  # noqa: E402

WRITE = (HERE / "stale/write.sql").read_text("utf-8")
SECTION = (ROOT / "docs/install.md").read_text("utf-8").split("\n## Upgrading\n")[1]
SCHEMA, STEP = re.findall(r"^```sql\n(.*?)^```", SECTION, re.M | re.S)[:2]

STORED = "SELECT id, preview FROM notes NOT INDEXED;"
IN_PARTIAL_INDEX = """SELECT id FROM notes INDEXED BY partial
WHERE kmp_snippet(body, term, '', '', '', 2, options) GLOB '*[❤ㅠ]*';"""
ROWS = STORED + IN_PARTIAL_INDEX
CHECK = "PRAGMA integrity_check;"
STALE_INDEXES = {"by_expression", "by_unique_expression", "by_virtual_column"}
SNIPPET = "kmp_snippet(body, 'tea', '', '', '…', 1, options)"


def expect(got, expected):
    assert got == expected, f"expected {expected!r}, got {got!r}"


def check_step(run, run_fresh):
    def unconstrained(script):
        return run(f"DROP TABLE constrained;\n{script}")

    expect(set(re.findall(r"index (by_\w+)", unconstrained(CHECK))), STALE_INDEXES)
    for query in (STORED, IN_PARTIAL_INDEX):
        assert unconstrained(query) != run_fresh(query), query
    fresh_rows = run_fresh(ROWS)
    expect(unconstrained(f"{STEP}{ROWS}\nDELETE FROM notes WHERE id;\n{CHECK}"),
           f"ok\n{fresh_rows}ok\n")

    # What the page says of each REINDEX.
    before, between, after = STEP.split("REINDEX;")
    if run("SELECT sqlite_version() < '3.32';") == "0\n":  # older ones overlook a missing entry
        assert "malformed" in unconstrained(f"{before}{between}REINDEX;{after}")
    by_another_column = between.replace("SET body = body", "SET unread = unread")
    setup = f"ALTER TABLE notes ADD COLUMN unread;\n{before}REINDEX;{by_another_column}"
    assert "by_stored_column" in unconstrained(f"{setup}{after}")
    expect(unconstrained(f"{setup}REINDEX;{after}{ROWS}"), f"ok\n{fresh_rows}")


def check_constraints(run, fresh_rows):
    assert run(STEP).startswith("Error: UNIQUE constraint failed: index 'distinct_snippets'")
    expect(run(f"""
        DROP INDEX distinct_snippets;
        {STEP}
        SELECT count(*) FROM constrained WHERE id < 3 GROUP BY {SNIPPET};
        DELETE FROM constrained WHERE id = 2;
        CREATE UNIQUE INDEX distinct_snippets ON constrained({SNIPPET});
        DELETE FROM constrained WHERE NOT ({SNIPPET} NOT IN ('!tea…', '!teaㅠ'));
        SELECT id FROM constrained;
        {CHECK}
        {ROWS}"""), f"CHECK constraint failed in constrained\n2\n1\nok\n{fresh_rows}")


def check_release(shell, pinned):
    def run(script):
        """On a new copy each time."""
        with tempfile.TemporaryDirectory() as scratch:
            copy = shutil.copyfile(pinned, Path(scratch, "copy.db"))
            return shell.run(f"PRAGMA synchronous = OFF;\n{script}", database=str(copy))

    def run_fresh(script):
        """On the same notes, written by this build."""
        notes = WRITE.split("CREATE TABLE constrained")[0]
        return shell.run(notes.replace("kmp_version()", f"'{pinned.stem}'") + script)

    check_step(run, run_fresh)
    check_constraints(run, run_fresh(ROWS))
    print(f"{pinned.stem}: stale before the step, and current after it")


def main():
    arguments = argument_parser(__doc__).parse_args()
    assert SCHEMA in WRITE, "the page's table is not the one in the databases"
    for release in ("0.1.0", "0.2.0"):
        check_release(Shell(arguments.shell, arguments.extension), HERE / f"stale/{release}.db")


if __name__ == "__main__":
    main()
