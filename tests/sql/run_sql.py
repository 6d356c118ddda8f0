#!/usr/bin/env python3
"""Runs SQL in the sqlite3 shell and compares what it prints with the `--> ` comments.

cases/*.sql  The case table, and the default. It runs in every encoding on every kernel. A case is
             the statements up to a `--> `, which gives their rows as SQL literals, with ` | `
             between rows. The cases of one file share a database.
*.md         Each ```sql fence is a script, and its `--> ` lines are its output. The fences of one
             page share a database.
other *.sql  The whole file is one such script.

An error is expected as `Error: message`, where `...` stands for any text. The comment line
`-- Needs SQLite 3.44` or `-- Needs UTF-8` has a case or script skipped on other hosts or databases.
"""

import itertools
import re
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from shell import Shell, argument_parser

CASES = Path(__file__).resolve().parent / "cases"
ENCODINGS = ("UTF-8", "UTF-16le", "UTF-16be")
END = "~end of check~"


@dataclass
class Check:
    line: int
    sql: str
    expected: list[str]

    def applies(self, version: tuple[int, ...], encoding: str) -> bool:
        oldest = re.search(r"^-- Needs SQLite 3\.(\d+)", self.sql, re.MULTILINE)
        if oldest and version < (3, int(oldest[1])):
            return False
        return encoding == "UTF-8" or "-- Needs UTF-8" not in self.sql

    def accepts(self, lines: list[str]) -> bool:
        return len(lines) == len(self.expected) and all(map(line_matches, self.expected, lines))


def line_matches(expected: str, line: str) -> bool:
    if expected.startswith("Error: "):
        return bool(re.fullmatch(".*".join(map(re.escape, expected.split("..."))), line))
    return expected == line


def bare_row(line: str) -> str:
    """Cases print their rows as INSERT statements, where older shells write a BLOB as X'00'."""
    row = re.fullmatch(r"INSERT INTO answer VALUES\((.*)\);", line)
    return re.sub(r"(^|,)X'", r"\1x'", row[1]) if row else line


def line_number(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def script_check(line: int, script: str) -> Check:
    return Check(line, script, re.findall(r"^-->(?: |$)(.*)", script, re.MULTILINE))


def read_checks(path: Path) -> list[Check]:
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".md":
        fences = re.finditer(r"^( *)```sql\n(.*?)^ *```", text, re.MULTILINE | re.DOTALL)
        return [
            script_check(line_number(text, fence.start()), re.sub(f"(?m)^{fence[1]}", "", fence[2]))
            for fence in fences
        ]
    if path.parent != CASES:
        return [script_check(1, text)]
    if "--> " not in text.splitlines()[-1]:
        raise SystemExit(f"{path}: the last case has no answer")
    return [
        Check(
            line_number(text, case.start(2)),
            case[1].strip(),
            [] if case[2] == "no rows" else case[2].split(" | "),
        )
        for case in re.finditer(r"(.*?)--> ([^\n]*)", text, re.DOTALL)
    ]


def run_checks(shell: Shell, setup: str, checks: list[Check], kernel: str | None) -> dict[int, str]:
    """Returns a report for each check that failed, by line."""
    script = setup + "".join(f"{check.sql}\n.print {END}\n" for check in checks)
    *outputs, rest = shell.run(script, kernel).split(END + "\n")
    failures = {}
    for check, output in itertools.zip_longest(checks, outputs):
        if output is None:
            failures[check.line] = f"did not finish: {check.sql}"
        elif not check.accepts(lines := [bare_row(line) for line in output.splitlines()]):
            failures[check.line] = f"{check.sql}\n  expected {check.expected}\n  got      {lines}"
    if rest:  # a crash or a leak report
        failures[0] = f"the shell's last words:\n{rest}"
    return failures


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=sorted(CASES.glob("*.sql")))
    arguments = parser.parse_args()
    shell = Shell(arguments.shell, arguments.extension)
    version = shell.version()
    paths = [path.resolve() for path in arguments.files]
    kernels = shell.kernels() if any(path.parent == CASES for path in paths) else []
    print("SQLite", ".".join(map(str, version)), *kernels)

    tally: Counter[str] = Counter()
    for path in paths:
        checks = read_checks(path)
        runs: list[tuple[str, str | None, str]] = [("UTF-8", None, "")]
        if path.parent == CASES:
            # Not quote mode: in a UTF-16 database, that of 3.31 garbles every BLOB.
            runs = [
                (encoding, kernel, f"PRAGMA encoding = '{encoding}';\n.mode insert answer\n")
                for encoding, kernel in itertools.product(ENCODINGS, kernels)
            ]
        reported: set[int] = set()
        for encoding, kernel, setup in runs:
            chosen = [check for check in checks if check.applies(version, encoding)]
            failures = run_checks(shell, setup, chosen, kernel)
            for line in sorted(failures.keys() - reported):
                print(f"\n{path}:{line}: {encoding}, {kernel or 'default'}\n{failures[line]}")
            reported.update(failures)
            tally["passed"] += sum(check.line not in failures for check in chosen)
            tally["failed"] += len(failures)
            tally["skipped"] += len(checks) - len(chosen)
    print(", ".join(f"{tally[outcome]} {outcome}" for outcome in ("passed", "failed", "skipped")))
    return 1 if tally["failed"] or not tally["passed"] else 0


if __name__ == "__main__":
    sys.exit(main())
