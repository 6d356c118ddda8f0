"""Takes the virtual table through copies, migrations, crashes and later releases, in a shell."""

import os
import re
import shutil
import sqlite3
import struct
import subprocess
import sys
import tempfile
import unittest
from contextlib import closing, contextmanager
from itertools import product
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "sql"))
from shell import Shell, argument_parser  # noqa: E402

PAGE = (HERE.parents[1] / "docs/index.md").read_text("utf-8")
CREATE = "CREATE VIRTUAL TABLE notes_index USING kmp(notes, title, body);"
KEYS = ["INTEGER PRIMARY KEY", "TEXT PRIMARY KEY"]
TEA = "SELECT group_concat(id) FROM (SELECT id FROM notes_index('tea') ORDER BY id);"
# With its tokens gone, a search that finds nothing shows that it used them, and did not scan.
USES_TOKENS = ("BEGIN; INSERT INTO notes_index_tokens(notes_index_tokens) VALUES ('delete-all');"
               "SELECT count(*) = 0 FROM notes_index('tea'); ROLLBACK;")


def documented_digest(values):
    state = 0
    for value in values:
        text = ("\ufdd0" if isinstance(value, float) else "" if value is None else value)
        data = text if isinstance(text, bytes) else str(text).encode()
        words = (int.from_bytes(data[at:at + 8], "little") for at in range(0, len(data), 8))
        for word in len(data) + 1, *words:
            state = (state ^ word) * 0x9E3779B97F4A7C15 % 2**64
            state ^= state >> 32
    return struct.unpack("q", struct.pack("Q", state))[0]


class Lifetime(unittest.TestCase):
    shell: Shell

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.database = self.folder / "notes.db"

    def sql(self, script, database=None):
        return self.shell.run(f"PRAGMA synchronous = OFF;\n{script}",
                              database=str(database or self.database)).splitlines()

    def start(self, key=KEYS[0]):
        """The gap among the rowids closes in a dump, unless they are the key."""
        self.database.unlink(missing_ok=True)
        self.assertEqual(self.sql(f"""CREATE TABLE notes(id {key}, title, body); {CREATE}
            INSERT INTO notes VALUES (1, '', 'gone'), (2, 'Tea', ''), (3, '', 'milk'),
              (4, '', 'green tea');
            DELETE FROM notes WHERE id = 1;"""), [])

    def stored(self, query, database=None):
        with closing(sqlite3.connect(database or self.database)) as db:
            return db.execute(query).fetchall()

    def tamper(self, script):
        with closing(sqlite3.connect(self.database)) as db:
            db.executescript(script)

    @contextmanager
    def connection(self):
        """Another shell, and a function that runs SQL in it and gives the one line printed."""
        with subprocess.Popen([*self.shell.command, "-batch", "-init", os.devnull, self.database],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True) as process:
            def ask(sql):
                process.stdin.write(sql + "\n")
                process.stdin.flush()
                return process.stdout.readline().strip()

            process.stdin.write(f".load '{self.shell.extension}'\n")
            try:
                yield ask
            finally:
                process.kill()

    def assert_repairs(self, table="notes", expected="2,4"):
        """A search fails, and the statements in its message mend that."""
        message, = self.sql("SELECT * FROM notes_index('tea');")
        repair = re.fullmatch("Error: notes_index: the index no longer follows.*run: (.*)", message)
        self.assertTrue(repair, message)
        self.assertRegex(repair[1], f'^DROP TABLE notes_index; .* USING kmp\\("?{table}"?,')
        self.assertEqual(self.sql(repair[1] + TEA.replace("SELECT id", "SELECT rowid AS id")),
                         [expected])

    def test_a_transaction_writes_its_tokens_together(self):
        """FTS5 starts a segment at each savepoint, and one for each row triples the time."""
        for key in KEYS:
            self.start(key)
            self.assertEqual(self.sql(f"""DROP TABLE notes_index; {CREATE}
                SELECT count(DISTINCT segid) FROM notes_index_tokens_idx;
                INSERT INTO notes VALUES (5, 'five', ''), (6, 'six', '');
                SELECT count(DISTINCT segid) FROM notes_index_tokens_idx;"""), ["1", "2"], key)

    def test_vacuum_backup_and_dump(self):
        for key in KEYS:
            self.start(key)
            copies = [self.folder / f"{name} {key}.db" for name in ("vacuum", "backup", "dump")]
            self.sql(f"VACUUM; VACUUM INTO '{copies[0]}';\n.backup '{copies[1]}'")
            restore = "\n".join([".dbconfig defensive off", *self.sql(".dump")])
            self.assertEqual(self.sql(restore, copies[2])[1:], [])
            for copy in self.database, *copies:
                with self.subTest(copy=copy.name):
                    self.assertEqual(self.sql(TEA + USES_TOKENS, copy), ["2,4", "1"])
                    self.assertEqual(self.sql(f"""UPDATE notes SET body = 'steam' WHERE id = 3;
                        DELETE FROM notes WHERE id = 2; {TEA} {USES_TOKENS}
                        PRAGMA integrity_check;""", copy), ["3,4", "1", "ok"])
                    # Only the dump casts doubt on the triggers.
                    compared = "SELECT rowid FROM notes_index_config WHERE name = 'compared'"
                    self.assertEqual(self.stored(compared, copy) != [(2,)], copy == copies[2])

    def copy_schema(self, vacuum="VACUUM;", setting=""):
        """Runs the script of the schema in a new file. Returns that, and the errors."""
        schema = "\n".join(self.sql(f"{vacuum}\n.schema"))
        copy = self.folder / "copy.db"
        copy.unlink(missing_ok=True)
        lines = self.sql(f"{setting}\n{schema}\n" + "COMMIT;" * (setting == "BEGIN;"), copy)
        return copy, [line for line in lines if line.startswith("Error")]

    def test_the_schema_alone_in_a_new_file(self):
        """The script repeats what the index creates, and those statements fail harmlessly."""
        for key, setting in product(KEYS, ["", ".dbconfig defensive on", "BEGIN;"]):
            with self.subTest(key=key, setting=setting):
                self.start(key)
                copy, errors = self.copy_schema("", setting)
                self.assertTrue(all(re.search("already exists|reserved", each) for each in errors))
                listing = "SELECT name, sql FROM sqlite_master ORDER BY name"
                self.assertEqual(self.stored(listing, copy), self.stored(listing))
                self.assertEqual(self.sql(f"""INSERT INTO notes VALUES (4, 'steam', ''); {TEA}
                    {USES_TOKENS} PRAGMA integrity_check;""", copy), ["4", "1", "ok"])

    def test_a_vacuumed_schema_gives_an_index_that_scans_until_it_is_built(self):
        keys = [*KEYS, "PRIMARY KEY"]
        for key, setting in product(keys, ["", ".dbconfig defensive on", "BEGIN;"]):
            with self.subTest(key=key, setting=setting):
                self.database.unlink(missing_ok=True)
                self.sql(f"CREATE TABLE notes(id {key}, title, body)"
                         f"{' WITHOUT ROWID' * (key not in KEYS)}; {CREATE}")
                copy, errors = self.copy_schema(setting=setting)
                self.assertEqual(len(errors), 1, errors)
                self.assertRegex(errors[0], "notes_index_tokens_data.* already exists")
                logged, *lines = self.sql(f""".log stderr
                    INSERT INTO notes VALUES (2, 'Tea', ''), (3, '', 'milk'), (4, 'gone', 'tea');
                    UPDATE notes SET body = 'steam' WHERE id = 3; DELETE FROM notes WHERE id = 4;
                    {TEA} SELECT count(DISTINCT rowid) FROM notes_index;
                    SELECT count(score) FROM notes LEFT JOIN notes_index('steam') USING (id);
                    SELECT count(*) FROM notes_index_rows;""", copy)
                self.assertEqual(lines, ["2,3", "2", "1", "0"])
                repair = re.fullmatch(r"\(28\) notes_index: not built, .*run: (.*)", logged)[1]
                drop, create = repair.split(";", 1)
                lines = self.sql(f""".dbconfig defensive on
                    {drop}; SELECT name FROM sqlite_master WHERE type <> 'index'; {create} {TEA}
                    {USES_TOKENS} PRAGMA integrity_check;""", copy)
                self.assertEqual(lines[1:], ["notes", "2,3", "1", "ok"])

    def test_an_index_whose_tables_were_taken_over_by_0_4_0(self):
        copy = shutil.copyfile(HERE / "taken-over.db", self.folder / "copy.db")
        self.assertEqual(self.sql(f"""{TEA} INSERT INTO notes VALUES (5, 'steam', ''); {TEA}
            {USES_TOKENS} PRAGMA integrity_check;""", copy), ["2", "2,5", "1", "ok"])

    def start_with_private_tables(self):
        """Leaves what the schema of a vacuumed database has before it comes to the index."""
        self.start()
        tables = self.stored("SELECT sql || ';' FROM sqlite_master WHERE rootpage AND sql NOT NULL")
        self.database.unlink()
        self.tamper("".join(sql for sql, in tables))

    def test_tables_that_only_have_the_private_names_are_left_alone(self):
        for change in ["INSERT INTO notes_index_rows VALUES (1, 1)",
                       "INSERT INTO notes_index_tokens_idx VALUES (1, 1, 1)",
                       "DROP TABLE notes_index_tokens_idx",
                       "DROP TABLE notes_index_rows; CREATE VIEW notes_index_rows AS SELECT 1",
                       "DROP TABLE notes_index_tokens_idx; CREATE TABLE notes_index_tokens(a)",
                       "CREATE INDEX NOTES_INDEX_TOKENS ON notes(body)"]:
            with self.subTest(change=change):
                self.start_with_private_tables()
                listing = "SELECT group_concat(name) FROM sqlite_master;"
                lines = self.sql(f"{change}; {listing} BEGIN;\n{CREATE}\n{listing}")
                self.assertRegex(lines[1], "^Error: .*already exists")
                self.assertEqual(lines[0], lines[-1])

    def test_private_tables_that_are_wrongly_declared_are_never_written_to(self):
        self.start_with_private_tables()
        self.assertEqual(self.sql(f"""DROP TABLE notes_index_tokens_data;
            CREATE TABLE notes_index_tokens_data(a CHECK (0)); {CREATE}
            INSERT INTO notes VALUES (2, 'tea', ''); {TEA} PRAGMA integrity_check;"""), ["2", "ok"])

    def test_another_connection_builds_the_index(self):
        self.start()
        self.database, _ = self.copy_schema()
        with self.connection() as ask:
            self.assertEqual(ask(f"INSERT INTO notes VALUES (2, 'tea', ''); {TEA}"), "2")
            self.sql(f"DROP TABLE notes_index; {CREATE}")
            self.assertEqual(ask(f"INSERT INTO notes VALUES (3, 'tea', ''); {TEA}"), "2,3")
        self.assertEqual(self.sql(TEA + USES_TOKENS), ["2,3", "1"])

    def test_an_indented_schema_with_two_indexes_and_odd_names(self):
        self.sql(f"""CREATE TABLE notes(id COLLATE NOCASE, n, title, body, PRIMARY KEY(id, n));
            {CREATE} CREATE VIRTUAL TABLE "it's ""odd" USING kmp(notes, body); VACUUM;""")
        copy = self.folder / "copy.db"
        lines = self.sql(".schema --indent")
        self.sql("\n".join(lines + lines), copy)
        self.assertEqual(self.sql(f"""INSERT INTO notes VALUES (2, 1, '', 'tea'); {TEA}
            SELECT id FROM "it's ""odd"('tea'); PRAGMA integrity_check;""", copy), ["2", "2", "ok"])

    def test_a_first_write_after_another_connection_has_replaced_the_index(self):
        self.start()
        with self.connection() as ask:
            self.assertEqual(ask("SELECT count(*) FROM notes;"), "3")
            self.sql("DROP TABLE notes_index;" + CREATE.replace("title, ", ""))
            self.assertEqual(ask(f"BEGIN; UPDATE notes SET body = 'tea'; COMMIT; {TEA}"), "2,3,4")

    def test_rows_that_move_while_searches_compare_them(self):
        """The first search compares eight rows, and the one that the index lacks is the ninth."""
        for kind, move in [("", "UPDATE OR REPLACE notes SET place = 2 WHERE id = 1"),
                           ("WITHOUT ROWID", "UPDATE notes SET place = 99 WHERE id = 1")]:
            self.database.unlink(missing_ok=True)
            self.sql(f"""CREATE TABLE notes(id INTEGER PRIMARY KEY, place UNIQUE, title, body,
                more) {kind}; CREATE INDEX covers ON notes(place, title, body); {CREATE}
                WITH n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 20)
                INSERT INTO notes(id, place) SELECT i, i FROM n;""")
            triggers = self.stored("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            drop = "".join(f"DROP TRIGGER {name};" for name, _ in triggers)
            create = "".join(f"{sql};" for _, sql in triggers)
            lines = self.sql(f"""{drop} UPDATE notes SET body = 'tea' WHERE id = 9; {create}
                {TEA} {move}; {TEA * 4}""")
            self.assertEqual(lines, 5 * ["9"])

    def test_the_schema_without_the_private_parts(self):
        """The query that the docs give for a tool that stops at the first error."""
        self.start()
        query = re.search(r"`(SELECT sql .*?)`", PAGE)[1].replace("\\|", "|")
        schema = "\n".join(self.sql(f"VACUUM; {query};"))
        self.assertEqual(self.sql(f"{schema} INSERT INTO notes VALUES (2, 'tea', ''); {TEA}",
                                  self.folder / "copy.db"), ["2"])

    def test_removal_without_kmp(self):
        """The two scripts that the docs give for it."""
        triggers, rest = re.findall(r"```sql\w*\n(DROP .*?)```", PAGE, re.S)
        self.start()
        self.tamper(f"{triggers} INSERT INTO notes VALUES (5, 'tea', '');")
        self.tamper(rest)
        self.assertEqual(self.stored("SELECT name FROM sqlite_master"), [("notes",)])
        self.assertEqual(self.stored("PRAGMA integrity_check"), [("ok",)])

    def test_tools_that_read_every_table(self):
        self.start()
        message, = self.sql("SELECT count(*) FROM notes_index_tokens;")
        self.assertRegex(message, "^Error: .*does not support scanning")
        with closing(sqlite3.connect(self.database)) as db:
            self.assertRaises(sqlite3.Error, list, db.iterdump())
            with closing(sqlite3.connect(self.folder / "copy.db")) as copy:
                db.backup(copy)
        self.assertEqual(self.sql(TEA + USES_TOKENS, self.folder / "copy.db"), ["2,4", "1"])

    def test_a_backup_that_repeats_a_schema_and_its_version(self):
        """A miss that the docs list, and their way out. Nothing in the file gives it away."""
        self.start()
        triggers = self.stored("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
        drop = "".join(f"DROP TRIGGER {name};" for name, _ in triggers)
        create = "".join(f"{sql};" for _, sql in triggers)
        for row, found in (5, "2,4,5"), (6, "2,4,5"):
            copy = self.folder / f"{row}.db"
            self.sql(f"{drop} INSERT INTO notes VALUES ({row}, 'tea', ''); {create}\n"
                     f".backup '{copy}'")
            self.database = copy
            self.assertEqual(self.sql(f"UPDATE notes SET body = body WHERE id = 2; {TEA}"), [found])
        self.assertEqual(self.sql(f"DROP TABLE notes_index; {CREATE} {TEA}"), ["2,4,5,6"])

    def test_writes_while_the_triggers_were_gone(self):
        for key in KEYS:
            self.start(key)
            triggers = self.stored("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
            drop = "".join(f"DROP TRIGGER {name};" for name, _ in triggers)
            create = "".join(f"{sql};\n" for _, sql in triggers)
            lines = self.sql(f"""{TEA} {drop} UPDATE notes SET body = 'steam' WHERE id = 3;
                {create} {TEA} {TEA} {USES_TOKENS}
                BEGIN; DELETE FROM notes WHERE id = 3; {TEA} ROLLBACK; {TEA}
                DELETE FROM notes WHERE id = 2; {TEA} {USES_TOKENS}
                {drop} INSERT INTO notes VALUES (5, 'tea', ''); {create} VACUUM; {TEA}""")
            self.assertEqual(lines,
                             ["2,4", "2,3,4", "2,3,4", "0", "2,4", "2,3,4", "3,4", "1", "3,4,5"])

    def test_a_backup_that_counts_up_to_the_version_of_the_last_comparison(self):
        self.start()
        triggers = self.stored("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
        drop = "".join(f"DROP TRIGGER {name};" for name, _ in triggers)
        create = "".join(f"{sql};" for _, sql in triggers)
        self.assertEqual(self.sql(drop + create + "UPDATE notes SET body = body;"), [])
        (stamp,), = self.stored("SELECT rowid FROM notes_index_config WHERE name = 'compared'")
        copy = self.folder / "copy.db"
        self.sql(f".backup '{copy}'")
        self.sql(f"{drop} INSERT INTO notes VALUES (5, 'tea', ''); {create}", copy)
        (version,), = self.stored("PRAGMA schema_version", copy)
        self.assertLess(version, stamp % 2**32)
        self.sql("".join(f"CREATE TABLE t{n}(a);" for n in range(version, stamp % 2**32)), copy)
        self.assertEqual(self.sql(TEA, copy), ["2,4,5"])

    def test_a_generated_column_has_the_same_affinity_on_every_host(self):
        self.sql("CREATE TABLE notes(id INTEGER PRIMARY KEY, title, "
                 f"body GENERATED ALWAYS AS (title)); {CREATE}")
        self.assertEqual(self.stored("SELECT affinity FROM notes_index_columns"),
                         [("INTEGER",), ("BLOB",), ("BLOB",)])

    def test_a_table_that_is_rebuilt(self):
        rebuild = """CREATE TABLE new(id INTEGER PRIMARY KEY, title {}, body);
            INSERT INTO new SELECT * FROM notes; DROP TABLE notes;
            ALTER TABLE new RENAME TO notes;"""
        self.start()
        self.assertEqual(self.sql(rebuild.format("")), [])
        self.assert_repairs()
        # Its triggers come back, but the index's columns are no longer the table's.
        for title in "TEXT", "TEXT COLLATE NOCASE":
            triggers = self.stored("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
            self.sql(rebuild.format(title) + "".join(f"{sql};" for sql, in triggers))
            self.assert_repairs()
        # The old table is kept, and has the triggers.
        self.sql("""ALTER TABLE notes RENAME TO old;
            CREATE TABLE notes(id PRIMARY KEY, title, body);
            INSERT INTO notes SELECT * FROM old;""")
        self.assert_repairs(expected="1,3")

    def test_renames(self):
        for rename, table in [("TO renamed", "renamed"), ('body TO "a ""b"""', "notes"),
                              ("id TO number", "notes")]:
            self.start()
            self.assertEqual(self.sql(f"""ALTER TABLE notes RENAME {rename};
                INSERT INTO {table} VALUES (5, 'tea', '');"""), [])
            self.assert_repairs(table, "2,4,5")

    def test_writes_between_a_rename_and_its_undoing(self):
        self.start()
        self.assertEqual(self.sql(f"""ALTER TABLE notes RENAME TO away;
            INSERT INTO away VALUES (5, 'tea', ''); ALTER TABLE away RENAME TO notes; {TEA}
            ALTER TABLE notes ADD COLUMN more; DELETE FROM notes WHERE id = 2;
            {TEA} {USES_TOKENS}"""), ["2,4,5", "4,5", "1"])

    def test_a_change_of_schema_in_the_transaction_of_a_write(self):
        self.start()
        lines = self.sql(f"""CREATE TRIGGER own AFTER DELETE ON notes BEGIN SELECT 1; END;
            BEGIN; INSERT OR IGNORE INTO notes VALUES (2, '', ''), (5, 'tea', '');
            SAVEPOINT s; DROP TRIGGER notes_index_after_insert; ROLLBACK TO s; {TEA}
            ALTER TABLE notes RENAME TO away; COMMIT; ALTER TABLE away RENAME TO notes; {TEA}""")
        self.assertEqual(lines, ["2,4,5", "2,4,5"])

    def test_private_tables_that_are_lost(self):
        for damage in ["DROP TABLE notes_index_config", "DELETE FROM notes_index_columns",
                       "DROP TABLE notes_index_columns", "DROP TABLE notes_index_rows",
                       "PRAGMA writable_schema = ON;"
                       "DELETE FROM sqlite_master WHERE name GLOB 'notes_index_tokens*'",
                       "DROP TABLE notes_index_marks",
                       "DELETE FROM notes_index_columns WHERE position > 1",
                       "DELETE FROM notes_index_config",
                       "UPDATE notes_index_columns SET name = name || 2",
                       "UPDATE notes_index_columns SET name = NULL, role = 'text'"]:
            with self.subTest(damage=damage):
                self.start()
                self.tamper(damage)
                self.assert_repairs()

    def test_a_private_table_that_leads_back_to_the_index(self):
        self.start()
        self.tamper("""CREATE TRIGGER again AFTER INSERT ON notes_index_marks BEGIN
            INSERT INTO notes_index(kmp_event, id) VALUES ('inserting', 1); END""")
        # The last statement has the index let go of what it prepared, which refers to it.
        messages = self.sql(""".dbconfig defensive off
            INSERT INTO notes VALUES (5, '', '');
            DROP TABLE notes_index;""")
        self.assertIn("the index is used by its own private tables", messages[-1])

    def test_changes_to_other_columns(self):
        self.start()
        drop = "ALTER TABLE notes DROP COLUMN b;" * (self.shell.version() >= (3, 35))
        self.assertEqual(self.sql(f"""ALTER TABLE notes ADD COLUMN a DEFAULT 'tea';
            ALTER TABLE notes RENAME a TO b; {drop} {TEA} {USES_TOKENS}"""), ["2,4", "1"])

    def test_a_later_format(self):
        self.start()
        self.tamper("UPDATE notes_index_config SET value = 3 WHERE name = 'format'")
        self.assertEqual(self.sql(TEA + "\nDELETE FROM notes;"), 2 * [
            "Error: notes_index: the index has format 3, from a later kmp; upgrade kmp"])

    def test_old_tokens_go(self):
        for key in KEYS:
            self.start(key)
            lines = self.sql("""
                REPLACE INTO notes VALUES (2, 'coffee', 1.5), (3, '', 'milk');
                INSERT INTO notes VALUES (3, '', '') ON CONFLICT(id) DO UPDATE SET body = 'cream';
                UPDATE notes SET id = 9, title = x'ff616263' WHERE id = 4; DELETE FROM notes;
                CREATE VIRTUAL TABLE temp.left USING fts5vocab(main, notes_index_tokens, row);
                SELECT count(*) FROM temp.left; SELECT count(*) FROM notes_index_rows;""")
            self.assertEqual(lines, ["0", "0"])

    def test_two_connections(self):
        self.start(KEYS[1])
        with self.connection() as ask:
            self.assertEqual(ask(TEA), "2,4")
            self.assertEqual(self.sql("INSERT INTO notes VALUES (5, 'tea', '');"), [])
            self.assertEqual(ask(f"BEGIN; DELETE FROM notes WHERE id = 2; {TEA}"), "4,5")
            self.assertEqual(self.sql(TEA), ["2,4,5"])
            self.assertEqual(ask(f"COMMIT; {TEA}"), "4,5")
            self.assertEqual(self.sql(f"{TEA} DROP TRIGGER notes_index_after_insert;"), ["4,5"])
            self.assertIn("no longer follows", ask(TEA))

    def test_a_writer_killed_in_mid_transaction(self):
        self.start()
        size = self.database.stat().st_size
        with self.connection() as ask:
            self.assertEqual(ask("""PRAGMA cache_size = 10; BEGIN; UPDATE notes SET body = 'milk';
                WITH up(n) AS (SELECT 5 UNION ALL SELECT n + 1 FROM up WHERE n < 5000)
                INSERT INTO notes SELECT n, 'black tea', n * 7919 FROM up;
                SAVEPOINT flush; SELECT count(*) FROM notes_index('tea');"""), "4997")
        self.assertGreater(self.database.stat().st_size, size, "nothing had reached the file")
        self.assertEqual(self.sql(f"PRAGMA integrity_check; {TEA}"), ["ok", "2,4"])

    def test_without_kmp_a_write_fails_and_a_read_works(self):
        self.start()
        with closing(sqlite3.connect(self.database)) as db:
            for write in ["INSERT INTO notes VALUES (5, '', '')", "UPDATE notes SET body = ''",
                          "DELETE FROM notes", "DROP TABLE notes_index"]:
                self.assertRaisesRegex(sqlite3.Error, "no such module: kmp", db.execute, write)
            self.assertEqual(db.execute("SELECT count(*) FROM notes").fetchall(), [(3,)])

    def test_format_2_is_as_it_was_pinned(self):
        pinned = shutil.copyfile(HERE / "format-2.db", self.folder / "pinned.db")
        self.assertEqual(self.sql((HERE / "format-2.sql").read_text("utf-8")), [])
        # What FTS5 keeps under the tokens is laid out as SQLite pleases.
        schema = "SELECT name, sql FROM sqlite_master WHERE name NOT GLOB '*_tokens_*'"
        self.assertEqual(self.stored(schema), self.stored(schema, pinned))
        for index in "notes_index", "words_index", "pairs_index":
            for suffix in "rows", "marks", "columns", "config":
                rows = f"SELECT * FROM {index}_{suffix}"
                self.assertEqual(self.stored(rows), self.stored(rows, pinned))
            tokens = (f"CREATE VIRTUAL TABLE temp.v USING fts5vocab(main, {index}_tokens, "
                      "instance); SELECT term, doc FROM v;")
            self.assertEqual(self.sql(tokens), self.sql(tokens, pinned))
        lines = self.sql(f"""{TEA} DELETE FROM notes WHERE id = 2; {TEA} {USES_TOKENS}
            SELECT id FROM notes_index('1.25'); SELECT word FROM words_index('tea');
            SELECT b FROM pairs_index('strasse');""", pinned)
        self.assertEqual(lines, ["-1,2,4,5", "-1,4,5", "1", "3", "tea", "milk", "7"])

    def test_the_digests_are_those_that_the_docs_describe(self):
        pinned = shutil.copyfile(HERE / "format-2.db", self.folder / "pinned.db")
        rows = self.stored(
            "SELECT digest, title, body FROM notes JOIN notes_index_rows ON number = id", pinned)
        self.assertEqual(len(rows), 4)
        for digest, *values in rows:
            self.assertEqual(digest, documented_digest(values))


if __name__ == "__main__":
    arguments = argument_parser(__doc__).parse_args()
    Lifetime.shell = Shell(arguments.shell, arguments.extension)
    unittest.main(argv=sys.argv[:1])
