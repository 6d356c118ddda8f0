"""Makes an index by hand as docs/index-by-hand.md says, and compares it with the scan."""

import os
import re
import subprocess
import sys
import tempfile
import unicodedata
import unittest
from pathlib import Path

from writer import SEED, Writer

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "sql"))
from shell import ROOT, Shell, argument_parser  # noqa: E402

PAGE = (ROOT / "docs/index-by-hand.md").read_text("utf-8")
SETUP = re.search(r"```sql\n(.*?)```", PAGE, re.DOTALL)[1].replace("pages", "notes")
CHECK = "INSERT INTO notes_index(notes_index, rank) VALUES ('integrity-check', 1);"


class Editor(Writer):
    def edit(self):
        row, other, text = self.rng.randrange(150), self.rng.randrange(150), self.text()
        return self.rng.choice([
            f"REPLACE INTO notes VALUES ({row}, {text});",
            f"INSERT INTO notes VALUES ({row}, {text}) ON CONFLICT(id) DO UPDATE SET body={text};",
            f"INSERT OR IGNORE INTO notes VALUES ({row}, {text}), ({other}, NULL);",
            f"UPDATE notes SET body = {text} WHERE id IN ({row}, {other});",
            f"UPDATE OR REPLACE notes SET rowid = {other} WHERE id = {row};",
            f"DELETE FROM notes WHERE id = {row};",
        ])


def comparison(pattern, options):
    """Prints how many rows the scan finds, the index finds, and the index selects."""
    finds = f"kmp_find(notes.body, {pattern}, '{options}')"
    return (f"SELECT (SELECT count(*) FROM notes WHERE {finds}), count(nullif({finds}, 0)), "
            f"count(*) FROM notes_index(kmp_query({pattern}, '{options}')) AS hit "
            "CROSS JOIN notes ON notes.id = hit.rowid;")


def documented_tokens(text):
    """Format 1, from its description, for text that has no ι and nothing for `loose` to do."""
    def number(gram):
        state = len(gram)
        for character in gram:
            state = (state ^ ord(character)) * 0x9E3779B97F4A7C15 % 2**64
            state ^= state >> 32
        return (state >> 32) * 92**3 >> 32

    folded = "".join(each for each in unicodedata.normalize("NFD", text.lower())
                     if not re.match("P|Mn", unicodedata.category(each)))
    wide, narrow = "[^\0-\u1fff]", "[^ \u2000-\U0010ffff]"
    shapes = [wide, f"{wide} *[^ ]|[^ ] *{wide}", narrow * 3,
              f"{narrow} *{narrow} +{narrow * 2}", narrow * 5]
    grams = sorted((found.end(1), length, found[1].replace(" ", ""))
                   for length, shape in enumerate(shapes, 1)
                   for found in re.finditer(f"(?=({shape}))", folded))
    tokens = ["*"]
    for _, length, gram in grams:
        if length < 5 or number(gram[1:4]) < min(number(gram[:3]), number(gram[2:])):
            digits = (chr(ord("#") + number(gram) // 92**place % 92) for place in (2, 1, 0))
            tokens.append(gram if length == 1 else "".join(digits))
    return list(dict.fromkeys(tokens))


class Index(unittest.TestCase):
    shell: Shell

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.database = str(Path(scratch.name, "notes.db"))

    def on_file(self, script):
        return self.shell.run(f"PRAGMA synchronous = OFF;\n{script}", database=self.database)

    def compare(self, setup, statements):
        """Returns the counts of each comparison among the statements, once they all agree."""
        searches = [each for each in statements if each.startswith("SELECT")]
        lines = self.shell.run(setup + "\n".join(statements)).splitlines()
        self.assertEqual([line for line in lines if not re.fullmatch(r"\d+\|\d+\|\d+", line)], [])
        self.assertEqual(len(lines), len(searches))
        counts = [tuple(map(int, line.split("|"))) for line in lines]
        for search, (scanned, found, _) in zip(searches, counts):
            self.assertEqual(found, scanned, f"KMP_SEED={SEED}: {search:.2000}")
        return counts

    def test_the_index_agrees_with_the_scan_through_edits_and_rollbacks(self):
        for encoding, detail, recursive in [("UTF-8", "none", "ON"), ("UTF-8", "full", "OFF"),
                                            ("UTF-16le", "none", "OFF"),
                                            ("UTF-16be", "column", "ON")]:
            with self.subTest(encoding=encoding, detail=detail, recursive_triggers=recursive):
                writer, statements = Editor(encoding), []
                for turn in range(20):
                    statements += ["BEGIN;", *(writer.edit() for _ in range(15)), "SAVEPOINT s;",
                                   *(writer.edit() for _ in range(5)),
                                   *(comparison(*writer.search()) for _ in range(20)),
                                   "ROLLBACK TO s;" if turn % 3 else "RELEASE s;", writer.edit(),
                                   "COMMIT;" if turn % 4 else "ROLLBACK;",
                                   *(comparison(*writer.search()) for _ in range(40))]
                statements += ["INSERT INTO notes_index(notes_index) VALUES ('rebuild');", CHECK,
                               *(comparison(*writer.search()) for _ in range(100))]
                counts = self.compare(
                    f"PRAGMA encoding = '{encoding}'; PRAGMA recursive_triggers = {recursive};\n"
                    + SETUP.replace("detail=none", f"detail={detail}"), statements)
                narrowed = sum(found > 0 and selected < 10 for _, found, selected in counts)
                self.assertGreater(narrowed, 50, "too few searches put the index to the test")

    def test_huge_patterns_and_sets(self):
        numbers = "WITH up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 100000)"
        setup = f"""{SETUP}
            CREATE TABLE term AS {numbers} SELECT 'word' || (n * 7919) AS word FROM up;
            INSERT INTO notes(body) SELECT group_concat(word, ' ') FROM term;
            INSERT INTO notes(body) VALUES (printf('%.1000000c', '-') || 'word7919'), ('other');
        """
        terms = "(SELECT kmp_set(word) FROM term)"
        searches = [(f"(SELECT substr(body, 3) FROM notes WHERE id = {row})", options)
                    for row in (1, 2) for options in ("", "nocase loose")]
        searches += [(terms, "any"), (terms, "all")]
        counts = self.compare(setup, [comparison(*search) for search in searches])
        self.assertEqual([found for _, found, _ in counts], [1, 1, 1, 1, 2, 1])
        sizes = "".join(f"SELECT length(kmp_query({pattern}, '{options}')) < 1000;"
                        for pattern, options in searches)
        self.assertEqual(self.shell.run(setup + sizes), "1\n" * len(searches))

    def test_triggers_of_the_users_that_rewrite_the_text(self):
        self.assertEqual(self.shell.run(SETUP + """
            CREATE TRIGGER trim AFTER INSERT ON notes BEGIN
              UPDATE notes SET body = trim(body) WHERE id = new.id; END;
            CREATE TRIGGER correct AFTER UPDATE ON notes BEGIN
              UPDATE notes SET body = replace(body, 'teh', 'the') WHERE id = new.id; END;
            INSERT INTO notes VALUES (1, ' the garden ');
            SELECT rowid FROM notes_index(kmp_query('the garden'));
            UPDATE notes SET body = 'teh pond';
            SELECT rowid FROM notes_index(kmp_query('the pond'));"""), "1\n1\n")

    def test_words_are_refused(self):
        self.assertEqual(self.shell.run(f"{SETUP} SELECT * FROM notes_index('tea');"),
                         "Error: SQL logic error\n")

    def test_an_update_that_a_collation_would_hide(self):
        self.assertEqual(self.shell.run(SETUP.replace("body TEXT", "body TEXT COLLATE NOCASE") + """
            INSERT INTO notes VALUES (1, 'a' || char(0) || 'milk');
            UPDATE notes SET body = 'a' || char(0) || 'soup';
            SELECT rowid FROM notes_index(kmp_query('soup'));"""), "1\n")

    def test_a_writer_killed_in_mid_transaction(self):
        self.assertEqual(self.on_file(f"{SETUP} INSERT INTO notes VALUES (1, 'green tea');"), "")
        size = os.path.getsize(self.database)
        with subprocess.Popen([*self.shell.command, "-batch", "-init", os.devnull, self.database],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as writer:
            writer.stdin.write(f""".load '{self.shell.extension}'
                PRAGMA cache_size = 10; BEGIN; UPDATE notes SET body = 'milk';
                WITH up(n) AS (SELECT 2 UNION ALL SELECT n + 1 FROM up WHERE n < 5000)
                INSERT INTO notes SELECT n, 'black tea ' || (n * 7919) FROM up;
                SAVEPOINT flush; SELECT count(*) FROM notes_index(kmp_query('tea'));\n""")
            writer.stdin.flush()
            seen = writer.stdout.readline()
            writer.kill()
        self.assertEqual(seen, "4999\n")
        self.assertGreater(os.path.getsize(self.database), size, "nothing had reached the file")
        self.assertEqual(self.on_file(f"""{CHECK} PRAGMA integrity_check;
            SELECT rowid FROM notes_index(kmp_query('tea'));"""), "ok\n1\n")

    def test_a_write_without_kmp_fails_and_changes_nothing(self):
        self.assertEqual(self.on_file(f"{SETUP} INSERT INTO notes VALUES (1, 'green tea');"), "")
        before = Path(self.database).read_bytes()

        def without_kmp(sql):
            return subprocess.run([*self.shell.command, "-init", os.devnull, self.database, sql],
                                  capture_output=True, text=True)

        for write in ["INSERT INTO notes VALUES (2, 'milk')", "UPDATE notes SET body = 'milk'",
                      "DELETE FROM notes", "REPLACE INTO notes VALUES (1, 'milk')"]:
            result = without_kmp(write)
            self.assertNotEqual(result.returncode, 0, write)
            self.assertRegex(result.stderr, "no such tokenizer|SQL logic error")
        self.assertEqual(without_kmp("SELECT body FROM notes").stdout, "green tea\n")
        self.assertEqual(Path(self.database).read_bytes(), before)

    def test_a_schema_that_is_not_trusted(self):
        untrusting = "PRAGMA trusted_schema = OFF;\n"
        search = "SELECT rowid FROM notes_index(kmp_query('tea'))"
        self.assertEqual(self.on_file(f"{SETUP} INSERT INTO notes VALUES (1, 'green tea');"), "")
        output = self.on_file(f"{untrusting}INSERT INTO notes VALUES (2, 'teapot');\n{search};")
        refusal = 'Error: unsafe use of virtual table "notes_index"\n1\n'
        self.assertIn(output, ["1\n2\n"] + [refusal] * (self.shell.version() < (3, 44)))
        self.assertEqual(self.on_file(f"""{untrusting} DROP TRIGGER notes_insert;
            INSERT INTO notes VALUES (3, 'steam');
            INSERT INTO notes_index(rowid, body) VALUES (3, 'steam');
            {CHECK} {search} WHERE rowid > 2;"""), "3\n")

    def test_the_tokens_are_those_that_the_docs_describe(self):
        text = ("Internationalisation, at a café: I am a C++ fan since 1998-03-01; hahahaha. "
                "Съешь же ещё этих булок! 我在 北京大学读MBA。第3章 ★ 🍵 tea \u1c00\u1c01\u1c02")
        output = self.shell.run(f"""
            CREATE VIRTUAL TABLE t USING fts5(body, tokenize=kmp);
            CREATE VIRTUAL TABLE v USING fts5vocab(t, instance);
            INSERT INTO t VALUES ('{text}'); SELECT term FROM v ORDER BY offset;""")
        self.assertEqual(output.splitlines(), documented_tokens(text))


if __name__ == "__main__":
    arguments = argument_parser(__doc__).parse_args()
    Index.shell = Shell(arguments.shell, arguments.extension)
    unittest.main(argv=sys.argv[:1])
