"""Compares the virtual table with the scan, rows and scores, through seeded writes."""

import os
import re
import sys
import unittest
from dataclasses import dataclass
from itertools import count, cycle
from pathlib import Path

from writer import SEED, Writer

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "sql"))
from shell import Shell, argument_parser  # noqa: E402

TURNS = int(os.environ.get("KMP_TURNS", 120))
NUMBERS = [*map(str, range(-2, 24)), "'3'", "4.0"]
NAMES = [f"'{name}{end}'" for name in [*"aAbBé1", "01"] for end in ("", " ", "x")]


@dataclass
class Key:
    declaration: str
    values: dict[str, list[str]]
    ending: str = ""


KEYS = {
    "rowid": Key("id INTEGER PRIMARY KEY", {"id": NUMBERS + ["NULL"] * 20}),
    "extreme rowid": Key("id INTEGER PRIMARY KEY ON CONFLICT REPLACE", {
        "id": ["9223372036854775807", "-9223372036854775808", *NUMBERS[:9], *["NULL"] * 6]}),
    "autoincrement": Key("id INTEGER PRIMARY KEY AUTOINCREMENT", {"id": NUMBERS + ["NULL"] * 20}),
    "descending": Key("id INTEGER PRIMARY KEY DESC", {"id": NUMBERS + ["NULL", "'a'", "1.5"]}),
    "text": Key("id TEXT PRIMARY KEY", {"id": NAMES + ["NULL", "NULL", "1", "x'61'"]}),
    "default": Key("id TEXT PRIMARY KEY NOT NULL ON CONFLICT REPLACE DEFAULT 'b'",
                   {"id": NAMES + ["NULL"] * 5}),
    "untyped": Key("id PRIMARY KEY", {"id": NAMES[:9] + NUMBERS[:9] + ["1.0", "x'61'"]},
                   " WITHOUT ROWID"),
    "nocase": Key("id TEXT COLLATE NOCASE PRIMARY KEY", {"id": NAMES}, " WITHOUT ROWID"),
    "pair": Key("id TEXT, part REAL, PRIMARY KEY(part DESC, id COLLATE RTRIM)",
                {"id": NAMES[:6] + ["NULL"], "part": ["1", "2.5", "'2'", "'x'", "NULL"]}),
}
POLICIES = ["", "", " OR REPLACE", " OR REPLACE", " OR IGNORE", " OR FAIL", " OR ABORT"]
EXPECTED_ERROR = re.compile(r"Error: (.*constraint failed.*|refused|datatype mismatch)")


class Script(Writer):
    """Each text has a word of its own, so that a row is found only by tokens made from it."""

    def __init__(self, name, encoding, has_triggers):
        super().__init__(encoding, f"{name} {has_triggers}")
        self.key, self.has_triggers = KEYS[name], has_triggers
        self.parts = ", ".join(self.key.values)
        self.serials, self.words = count(), ["tea"]

    def word(self):
        self.words.append("".join(self.rng.choices("bcdfghjklm", k=6)))
        return self.words[-1]

    def value(self):
        kind = self.rng.randrange(12)
        if kind < 4:
            return ["NULL", str(self.rng.randrange(10**6)), f"{self.rng.randrange(10**6)}.25",
                    f"x'ff{self.word().encode().hex()}e4'"][kind]
        return f"'{self.word()} tea ' || {self.text()}"

    def key_values(self):
        return ", ".join(self.rng.choice(values) for values in self.key.values.values())

    def row(self):
        return (f"({self.key_values()}, {self.value()}, {self.value()}, "
                f"{self.rng.randrange(60)}, {self.rng.randrange(6)})")

    def some(self):
        return f"WHERE slug % 12 = {self.rng.randrange(12)}"

    def insert(self, policy):
        rows = ", ".join(self.row() for _ in range(self.rng.randint(1, 3)))
        return f"INSERT{policy} INTO notes({self.parts}, title, body, slug, owner) VALUES {rows}"

    def write(self):
        policy = self.rng.choice(POLICIES)
        update = f"UPDATE{policy} notes SET"
        alias = "rowid" if self.key.declaration == KEYS["rowid"].declaration else self.parts
        return self.rng.choice([
            *[lambda: self.insert(policy)] * 5,
            lambda: f"{self.insert('')} ON CONFLICT(slug) DO UPDATE SET body = excluded.title",
            lambda: f"{self.insert('')} ON CONFLICT DO NOTHING",
            lambda: f"{update} body = {self.value()} {self.some()}",
            lambda: f"{update} title = body, body = title {self.some()}",
            lambda: f"{update} body = body {self.some()}",
            lambda: f"{update} slug = slug + 1 {self.some()}",
            lambda: f"{update} ({alias}) = ({self.key_values()}) {self.some()}",
            lambda: f"{update} ({self.parts}, title) = ({self.key_values()}, {self.value()}) "
                    f"{self.some()}",
            lambda: f"DELETE FROM notes {self.some()} AND owner < 3",
            lambda: f"REPLACE INTO owners VALUES ({self.rng.randrange(6)})",
        ])() + ";"

    def trigger(self):
        """One of the user's own, which does its work on some rows only."""
        event = self.rng.choice(["INSERT", "INSERT", "UPDATE", "UPDATE", "DELETE"])
        row = "old" if event == "DELETE" else "new"
        same = f"WHERE slug = {row}.slug"
        action = self.rng.choice([
            "SELECT RAISE(IGNORE)", "SELECT RAISE(IGNORE)", "SELECT RAISE(FAIL, 'refused')",
            "INSERT INTO once VALUES (1)",
            f"UPDATE notes SET body = {self.value()} {same}",
            f"UPDATE notes SET title = upper(title) || '{self.word()}' {same}",
            f"UPDATE OR IGNORE notes SET ({self.parts}) = ({self.key_values()}) {same}",
            f"DELETE FROM notes {same}",
            "DELETE FROM notes WHERE id IN (SELECT id FROM notes ORDER BY id DESC LIMIT 2)",
            self.insert(" OR IGNORE"),
        ])
        return (f"CREATE {self.rng.choice(['', '', 'TEMP'])} TRIGGER own{next(self.serials)} "
                f"{self.rng.choice(['BEFORE', 'AFTER', 'AFTER'])} {event} ON notes "
                f"WHEN {row}.slug % 4 = {self.rng.randrange(4)} BEGIN {action}; END;")

    def comparison(self):
        """Prints how many rows there are, or else what differs."""
        if self.rng.random() < 0.4:
            pattern, options = self.search()
            arguments, score = f"{pattern}, '{options}'", "NULL"
            test = f"kmp_find(title, {arguments}) OR kmp_find(body, {arguments})"
        else:
            first, second = self.rng.choices(self.words[-8:], k=2)
            arguments = self.rng.choice([
                f"'{first}'", f"'{first} OR {second} tea'", f"'TEA -{first}'", "'.25'",
                f"'\"{first} tea'", f"'{first[:3]}-{first[3:]}'", f"'{self.rng.randrange(1000)}'",
                self.pattern(self.rng.choice(self.texts))])
            test = score = f"kmp_score(title, body, {arguments})"
        row = f"{self.parts}, typeof(id), hex(title), hex(body)"
        ours = f"SELECT {row}, score FROM notes_index({arguments})"
        scan = f"SELECT {row}, {score} FROM notes WHERE {test}"
        return (f"SELECT CASE WHEN NOT EXISTS ({scan} EXCEPT {ours}) "
                f"AND found = (SELECT count(*) FROM ({scan})) THEN found "
                f"ELSE 'search {next(self.serials)} differs' END "
                f"FROM (SELECT count(*) AS found FROM ({ours}));")

    def every_row_is_found(self):
        lost = " OR ".join(
            f"(length({text}) AND NOT EXISTS (SELECT 1 FROM notes_index(notes.{text}, '') AS hit "
            f"WHERE +hit.id IS +notes.id) AND kmp_find({text}, {text}))"
            for text in ("title", "body"))
        return f"SELECT 'lost: ' || quote(id) FROM notes WHERE {lost};"

    def statements(self):
        key, _, constraint = self.key.declaration.partition(", PRIMARY")
        self.text()
        yield "CREATE TABLE once(id UNIQUE); CREATE TABLE owners(id INTEGER PRIMARY KEY);"
        yield "INSERT INTO owners VALUES (0), (1), (2), (3), (4), (5); PRAGMA foreign_keys = ON;"
        yield (f"CREATE TABLE notes({key}, title TEXT COLLATE NOCASE, body, slug UNIQUE, "
               "owner REFERENCES owners ON DELETE CASCADE"
               f"{constraint and ', PRIMARY' + constraint}){self.key.ending};")
        yield self.insert(" OR IGNORE") + ";"
        yield from (self.trigger() for _ in range(3 * self.has_triggers))
        yield "CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body);"
        yield from (self.trigger() for _ in range(5 * self.has_triggers))
        frames = cycle([("", ""), ("BEGIN;", "COMMIT;"), ("", "VACUUM;"), ("BEGIN;", "ROLLBACK;"),
                        ("SAVEPOINT s;", "ROLLBACK TO s;"), ("", "RELEASE s;")])
        for _, (opening, closing) in zip(range(TURNS // 5), frames):
            yield opening
            for _ in range(5):
                yield self.write()
                yield self.comparison()
            yield self.every_row_is_found()
            yield closing
            yield self.every_row_is_found()


class Writes(unittest.TestCase):
    shell: Shell

    def compare(self, has_triggers):
        settings = cycle([
            ("UTF-8", ""),
            ("UTF-16le", ".dbconfig defensive on\nPRAGMA trusted_schema = OFF;"),
            ("UTF-8", f"PRAGMA recursive_triggers = {not has_triggers};"),
            ("UTF-16be", ""),
        ])
        for name, (encoding, setting) in zip(KEYS, settings):
            with self.subTest(key=name, encoding=encoding, setting=setting, seed=SEED):
                script = "\n".join([f"PRAGMA encoding = '{encoding}';", setting,
                                    *Script(name, encoding, has_triggers).statements()])
                lines = self.shell.run(script).splitlines()
                counts = [int(line) for line in lines if line.isdigit()]
                faults = [line for line in lines if not line.isdigit() and "defensive" not in line
                          and not EXPECTED_ERROR.fullmatch(line)]
                self.assertEqual(faults, [], script if "KMP_VERBOSE" in os.environ else "")
                self.assertEqual(len(counts), TURNS)
                self.assertGreater(sum(map(bool, counts)), TURNS // 20, "too few found a row")

    def test_every_kind_of_key_and_write(self):
        self.compare(has_triggers=False)

    def test_among_triggers_that_rewrite_rows_and_cut_statements_short(self):
        self.compare(has_triggers=True)


if __name__ == "__main__":
    arguments = argument_parser(__doc__).parse_args()
    Writes.shell = Shell(arguments.shell, arguments.extension)
    unittest.main(argv=sys.argv[:1])
