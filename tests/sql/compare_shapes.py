#!/usr/bin/env python3
"""Puts generated queries over kmp_matches to this build and to each release, built from git.

What a table tells the planner decides whether a join can be run at all, and how. So a query that a
release answered must get the same rows, and the same plan as in 0.1.0. The few differences that are
meant are in `is_excused`, and in the reference.
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from shell import ROOT, Shell, argument_parser

RELEASES = {"0.1.0": "0e5b2a1", "0.2.0": "c1db3dd"}
END = "~end of query~"
SETUP = """
CREATE TABLE n(id INTEGER PRIMARY KEY, body);
INSERT INTO n VALUES (1, 'tea Tea'), (2, 'é tea'), (3, NULL), (5, 'steam');
CREATE TABLE k(word, flags);
INSERT INTO k VALUES ('tea', ''), ('TEA', 'nocase'), ('e', 'word');
CREATE TABLE o(x);
CREATE INDEX o_x ON o(x);
INSERT INTO o VALUES (1), (3), ('5'), (''), ('word'), (NULL);
"""
SET = "(SELECT kmp_set(column1) FROM (VALUES ('tea'), ('ea')))"


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def pick(self, *choices):
        return self.random.choice(choices)

    def value(self, others):
        return self.pick("1", "3", "'5'", "''", "'word'", "NULL", "o.x", "o.x", "o.x + 0", "n.id",
                         *(f"{other}.{column}" for other in others
                           for column in ("byte_pos", "byte_pos", "byte_len", "pos")))

    def arguments(self, others):
        text = self.pick("n.body", "n.body", "'tea Tea'", *(f"{o}.matched" for o in others))
        if self.random.random() < 0.2:
            return [text, self.pick(SET, """'["tea","ea"]'"""), self.pick("'any'", "'any nocase'")]
        pattern = self.pick("k.word", "k.word", "'tea'", *(f"{o}.term" for o in others))
        options = self.pick([], ["''"], ["'nocase'"], ["'nocase'"], ["k.flags"])
        surplus = [self.value(others) for _ in range(self.pick(*[0] * 8, 1, 2) if options else 0)]
        return [text, pattern, *options, *surplus]

    def condition(self, table, others):
        column = f"{table}." + self.pick(*["byte_pos"] * 8, "byte_len", "pos", "pos", "utf16_pos")
        a, b = self.value(others), self.value(others)
        return self.pick(
            f"{column} = {a}", f"{a} = {column}", f"{a} = {column}", f"{column} >= {a}",
            f"{column} IN ({a}, {b})", f"{column} IN (SELECT x FROM o)", f"{column} IS {a}",
            f"({column} = {a} OR {column} = {b})", f"({column} = {a} OR {table}.len = {b})",
            f"({column}, {table}.byte_len) = ({a}, 3)", f"{column} BETWEEN {a} AND 5")

    def search(self, table, others):
        """A use of kmp_matches, and its conditions. Some of its arguments may be among those."""
        arguments = self.arguments(others)
        count = self.pick(0, 1, 2, *[len(arguments)] * 9)
        names = ("kmp_text", "kmp_pattern", "kmp_options", "byte_pos", "byte_len")
        conditions = [f"{table}.{name} = {value}" for name, value in zip(names, arguments)][count:]
        if len(arguments) == 2 and self.random.random() < 0.1:
            conditions.append(f"({table}.kmp_options = 'nocase' AND {table}.pos > 1 "
                              f"OR {table}.kmp_options = '' AND {table}.pos = 1)")
        conditions += [self.condition(table, others) for _ in range(self.pick(0, 1, 1, 1, 2))]
        if self.random.random() < 0.03:
            conditions += [f"{table}.len > -{n}" for n in range(self.pick(13, 14, 15, 16))]
        call = f"({', '.join(arguments[:count])})" if count else ""
        return f"kmp_matches{call} AS {table}", conditions

    def query(self):
        tables = self.pick("a", "ab")
        sources = [self.search(table, tables[:at]) for at, table in enumerate(tables)]
        used = str(sources)
        sources[:0] = [(name, []) for name in "nko" if re.search(rf"\b{name}\.", used)]
        if self.random.random() < 0.4:
            self.random.shuffle(sources)
        joins, where = sources[0][0], list(sources[0][1])
        for source, conditions in sources[1:]:
            join = self.pick(*[","] * 4, *[" JOIN"] * 4, " CROSS JOIN", " LEFT JOIN", " FULL JOIN")
            joins += f"{join} {source}"
            if conditions and join != "," and self.random.random() < 0.7:
                joins += " ON " + " AND ".join(conditions)
            else:
                where += conditions
        self.random.shuffle(where)
        columns = self.pick("count(*)", "a.pos, a.term", f"{tables[-1]}.byte_pos",
                            "DISTINCT a.matched", "a.kmp_pattern, typeof(a.kmp_pattern)")
        return (f"SELECT {columns} FROM {joins}" + f" WHERE {' AND '.join(where)}" * bool(where)
                + self.pick("", "", " ORDER BY 1"))


def has_commits(commits):
    for commit in commits:
        if subprocess.run(["git", "-C", ROOT, "cat-file", "-e", commit]).returncode:
            print(f"skipped: the git history lacks {commit}")
            return False
    return True


def build_release(commit, folder):
    folder.mkdir()
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit, "ext"])
    subprocess.run(["tar", "x", "-C", folder], input=archive, check=True)
    subprocess.run(["cc", "-w", "-shared", "-fPIC", "-DSQLITE_KMP_LOADABLE", "ext/sqlite_kmp.c",
                    "-o", "kmp.so"], cwd=folder, check=True)
    return folder / "kmp.so"


def outputs(shell, queries):
    script = SETUP + "".join(f"{query};\n.print {END}\n" for query in queries)
    *printed, rest = shell.run(script).split(END + "\n")
    if rest or len(printed) != len(queries):
        raise SystemExit(f"{shell.extension} stopped at query {len(printed)}:\n{rest}")
    return printed


def answers(shell, queries):
    """For each query its rows, sorted; or, as a string, its error."""
    return [text if "Error: " in text else sorted(text.splitlines())
            for text in outputs(shell, queries)]


def plans(shell, queries):
    """Without the number and name of each scan's plan, which only kmp reads."""
    return [re.sub(r"INDEX (\d+|0x\w+):.*", "", text)
            for text in outputs(shell, [f"EXPLAIN QUERY PLAN {query}" for query in queries])]


def is_excused(answer, first, second):
    """Whether the two releases' answers may give way to this one."""
    if isinstance(answer, str):
        # 0.2.0 made errors of these two mistakes, with which the table had no rows in silence.
        return isinstance(second, str) and bool(re.search("got 'word'|loses a kmp_set", answer))
    return answer == first


def main():
    parser = argument_parser(__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--queries", type=int, default=5000)
    arguments = parser.parse_args()
    if not has_commits(RELEASES.values()):
        return 77
    generator = Generator(arguments.seed)
    queries = [generator.query() for _ in range(arguments.queries)]
    with tempfile.TemporaryDirectory() as scratch:
        modules = [build_release(commit, Path(scratch, commit)) for commit in RELEASES.values()]
        shells = [Shell(arguments.shell, module) for module in (arguments.extension, *modules)]
        results = zip(queries, *(answers(shell, queries) for shell in shells),
                      *(plans(shell, queries) for shell in shells[:2]))

    tally = Counter()
    for query, answer, first, second, plan, first_plan in results:
        given = [rows for rows in (first, second) if isinstance(rows, list)]
        if any(rows != answer for rows in given) and not is_excused(answer, first, second):
            outcome = "failed"
        elif plan != first_plan and "utf16" not in query:
            outcome = "failed"
        elif not given:
            outcome = "refused by both releases"
        elif isinstance(answer, str):
            outcome = "errors, as in 0.2.0"
        elif answer != second:
            outcome = "as in 0.1.0, where 0.2.0 " + ("failed" if second not in given else "differs")
        else:
            outcome = "the same"
        tally[outcome] += 1
        if outcome == "failed" and tally[outcome] <= 10:
            print(f"{query};\n  now    {answer}\n  0.1.0  {first}\n  0.2.0  {second}")
            print(f"{plan}was\n{first_plan}" * (plan != first_plan))
    print(f"--seed {arguments.seed}:", "; ".join(f"{n} {what}" for what, n in tally.most_common()))
    return 1 if tally["failed"] or tally["the same"] < len(queries) / 3 else 0


if __name__ == "__main__":
    sys.exit(main())
