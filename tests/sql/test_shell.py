#!/usr/bin/env python3
"""Checks that need more than one run of the shell, or another program beside it."""

import bz2
import gzip
import itertools
import json
import lzma
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from shell import ROOT, Shell, argument_parser

GENOME = "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"
SEQKIT_EXAMPLES = Path("/usr/share/doc/seqkit-examples/tests")


class ShellTest(unittest.TestCase):
    shell: Shell

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def run_recipe(self, name, **parameters):
        """Runs a recipe with parameters. One given as bytes is saved, and names that file."""
        settings = ""
        for parameter, value in parameters.items():
            if isinstance(value, bytes):
                (self.scratch / parameter).write_bytes(value)
                value = self.scratch / parameter
            settings += f".parameter set :{parameter} \"'{value}'\"\n"
        output = self.shell.run(settings + (ROOT / "sql" / name).read_text(encoding="utf-8"))
        return output.replace(f"{self.scratch}/", "")

    def find_motif(self, fasta, motif="GGTCTC", **parameters):
        return self.run_recipe("fasta_motif.sql", file=fasta, motif=motif, **parameters)


def as_editors_save(text):
    """The same lines in other bytes, each with the encoding to name, if it needs that."""
    windows = text.replace("\n", "\r\n")
    for form in (text, text[:-1], windows, text.replace("\n", "\r")):
        yield form.encode(), ""
    for encoding in ("utf-8", "utf-16le", "utf-16be"):
        yield ("\ufeff" + windows).encode(encoding), ""
    for encoding in ("windows-1252", "utf-16le", "utf-16be"):
        yield windows.encode(encoding), encoding


def as_people_pad(text):
    for line_end in (" \t\n\n", "\u00a0\n ", "\r\r\n", "\n\ufeff"):
        yield text.replace("\n", line_end).encode(), ""


def unreadable(text):
    """Files that kmp_lines refuses, each with the encoding named and a part of the message."""
    for name, module in (("gzip", gzip), ("xz", lzma), ("bzip2", bz2)):
        yield module.compress(text.encode()), "", f"compressed with {name}"
    yield text.encode("utf-32"), "", "UTF-32"
    yield text.encode("utf-32le"), "", "UTF-32"
    yield text.encode("utf-16") + b"appended by sh\n" * 3, "", "looks like UTF-8"
    yield text.encode("utf-16be"), "", "line 1 has a NUL"
    yield text.encode("utf-16be"), "utf-16le", "line 1 ends as in utf-16be"
    yield text.encode() + "PowerShell\r\n".encode("utf-16le"), "", "looks like UTF-16"
    yield "ошибка\nсети".encode("utf-16le"), "", "line 1 looks like UTF-16"
    yield text.encode() + b"caf\xe9", "", "is not well-formed utf-8"
    yield text.encode(), "ebcdic", "unknown encoding"


class Kernels(ShellTest):
    def test_an_index_built_under_one_kernel_is_sound_under_the_others(self):
        searches = [
            "kmp_count(body, 'aba')",
            "kmp_find(body, 'éa', 2, -1)",
            "kmp_count(body, 'SSE', 'nocase noaccent')",
            "kmp_find(body, 'ab', 'word')",
            """kmp_replace(body, '["ab","É","😀b"]', '', 'any nocase')""",
        ]
        build = """
            CREATE TABLE doc(body);
            WITH RECURSIVE grow(n, seed, body) AS (
              SELECT 0, 1, '' UNION ALL
              SELECT n + 1, seed * 48271 % 2147483647,
                     substr('aaabb éß😀', 1 + seed % 9, 1) || body FROM grow WHERE n < 600)
            INSERT INTO doc SELECT body FROM grow;
        """ + "".join(f"CREATE INDEX i{n} ON doc({call});" for n, call in enumerate(searches))
        kernels = self.shell.kernels()
        for writer in kernels:
            database = str(self.scratch / f"{writer}.db")
            self.assertEqual(self.shell.run(build, writer, database), "")
            for reader in kernels:
                with self.subTest(writer=writer, reader=reader):
                    output = self.shell.run("PRAGMA integrity_check;", reader, database)
                    self.assertEqual(output, "ok\n")


class Examples(ShellTest):
    def test_the_demo_shows_each_query_and_its_result(self):
        output = self.shell.run((ROOT / "sql/demo.sql").read_text())
        rows = [re.sub(r" *│ *", "|", line) for line in output.splitlines()]
        self.assertNotIn("Error", output)
        self.assertIn("SELECT id, pos, matched FROM notes, kmp_matches(", output)
        for row in ("|1|a banana in a bandana|4|3|", "|2|1|Ana|", "|3|5|6|Straße|STRASSE|",
                    "|3|Łódź|", "|2|cake|", "|5|…Zoë’s, with crème [brûl]ée and far too…|"):
            self.assertIn(row, rows)


class FastaRecipe(ShellTest):
    def test_reads_a_file_however_it_was_saved(self):
        text = ">one\nAAGGT\nctca\n>empty\n> two\t\"café\", a|b\nGAGACC\n"
        for fasta, encoding in (*as_editors_save(text), *as_people_pad(text)):
            with self.subTest(fasta=fasta):
                output = self.find_motif(fasta, encoding=encoding)
                self.assertEqual(output, "one|+|3|8\ntwo|-|1|6\n")

    def test_takes_dna_and_rna_in_either_case(self):
        for bases, motif in itertools.product((b"GGUCUCAAGAGACC", b"ggtctcaagagacc"),
                                              ("GGUCUC", "ggtctc", "GGYCNC")):
            with self.subTest(bases=bases, motif=motif):
                self.assertEqual(self.find_motif(b">r\n" + bases, motif), "r|+|1|6\nr|-|9|14\n")

    def test_each_code_stands_for_its_bases_on_both_strands(self):
        codes = dict(A="A", C="C", G="G", T="T", U="T", R="AG", Y="CT", S="CG", W="AT", K="GT",
                     M="AC", B="CGT", D="AGT", H="ACT", V="ACG", N="ACGT")
        for code, bases in codes.items():
            expected = [f"r|{strand}|{at}|{at}"
                        for at, pair in enumerate(("AT", "CG", "GC", "TA"), 1)
                        for strand, base in zip("+-", pair) if base in bases]
            with self.subTest(code=code):
                self.assertEqual(self.find_motif(b">r\nACGTN-\n", code).split(), expected)

    def test_takes_a_motif_at_each_limit(self):
        self.assertEqual(self.find_motif(b">r\nACGTTGCA", "N" * 8), "r|+|1|8\nr|-|1|8\n")
        self.assertEqual(self.find_motif(b">r\n" + b"A" * 1000, "A" * 1000), "r|+|1|1000\n")

    def test_names_what_it_would_misread(self):
        good = b">one\nGGTCTC\n"
        for fasta, motif, message in (
            (good, "GGXC", "the motif has 'X' at 3, which is no IUPAC code"),
            (good, "N" * 8 + "R", "the motif stands for more than 65,536 sequences"),
            (good, "A" * 1001, "the motif has more than 1,000 bases"),
            (good, "", "set both :file and :motif"),
            ("absent", "A", "cannot read absent"),
            (b"", "A", "file is empty"),
            (b" \n\n", "A", "file is empty"),
            (b"\xff\xfe", "A", "file is empty"),
            (b"\nGGTCTC\n", "A", "file, line 2: expected FASTA"),
            (b"@read\nGGTCTC\n+\nIIIIII\n", "A", "file, line 1: expected FASTA"),
            (good + b"7 GGT CTC\n", "A", "file, line 3: expected a >name, or bases"),
            (good + b">protein\nMQRQNPE\n", "A", "file, line 4: expected a >name, or bases"),
            (good + b"> \nA\n", "A", "file, line 3: the record has no name"),
            (good + b">two\rGGTCTC\r", "A", "file, line 3: the line ends are a mix"),
        ):
            with self.subTest(fasta=fasta, motif=motif):
                output = self.find_motif(fasta, motif)
                self.assertIn(message, output)
                self.assertIn("Error: ", output.splitlines()[-1])
        self.assertIn("set both", self.run_recipe("fasta_motif.sql", file=good))

    def test_an_encoding_error_names_the_file_and_the_parameter(self):
        for fasta, encoding, cause in unreadable(">one\nGGTCTC\n"):
            with self.subTest(fasta=fasta):
                advice = "" if "compressed" in cause else "; set :encoding.*"
                self.assertRegex(self.find_motif(fasta, encoding=encoding),
                                 rf"^Error: .*{cause}.*\nfile was not read{advice}\n$")

    def test_takes_headers_in_another_code_page_as_its_message_says(self):
        fasta = ">1ёж плазмида\nGGTCTC\n".encode("cp1251")
        self.assertIn("or to raw if the headers are in another", self.find_motif(fasta))
        self.assertEqual(self.find_motif(fasta, encoding="raw"), "1\\xb8\\xe6|+|1|6\n")


class LogRecipe(ShellTest):
    files = {"log": "Délai: k=red42key7788\n\na|b, sésame\n", "keywords": "délai\tslow\nb\n",
             "secrets": "red42k\nkey7788\nsésame\n"}
    expected = "1|slow|Délai: k=[redacted]\n2||\n3|b|a|b, [redacted]\n"

    def run_with(self, **changes):
        clean = {role: text.encode() for role, text in self.files.items()}
        return self.run_recipe("tag_logs.sql", **{**clean, **changes})

    def tag(self, **changes):
        """The output of a run that must go well, less its last line."""
        output, summary, counts = self.run_with(**changes).rpartition("secrets: ")
        self.assertRegex(summary + counts, r"^secrets: \d+ read, \d+ occurred in the log\n$")
        return output

    def assert_stops(self, message, **changes):
        with self.subTest(changes=changes):
            output = self.run_with(**changes)
            self.assertRegex(output, rf"^[^|\n]*{message}.*\nError: nothing was printed\n$")
            self.assertNotRegex(output, "42|7788|same")

    def test_reads_each_file_however_it_was_saved(self):
        for role, text in self.files.items():
            padded = () if role == "log" else as_people_pad(text)
            for content, encoding in (*as_editors_save(text), *padded):
                with self.subTest(role=role, content=content):
                    output = self.run_with(**{role: content, f"{role}_encoding": encoding})
                    self.assertEqual(
                        output, self.expected + "secrets: 3 read, 3 occurred in the log\n")

    def test_finds_a_secret_that_is_decomposed_or_quoted(self):
        self.assertEqual(self.tag(secrets='red42key7788\n"se\u0301same"'.encode()), self.expected)

    def test_takes_one_list_alone(self):
        self.assertEqual(self.run_recipe("tag_logs.sql", log=b"a b", secrets=b"b"),
                         "1||a [redacted]\nsecrets: 1 read, 1 occurred in the log\n")
        self.assertEqual(self.run_recipe("tag_logs.sql", log=b"a b", keywords=b"b", secrets="none"),
                         "1|b|a b\nsecrets: 0 read, 0 occurred in the log\n")

    def test_counts_each_secret_once(self):
        output = self.run_with(log=b'x1 X1 "x1" p%40ss', secrets=b'"x1"\np@ss\n\np@ss\nz3\n')
        self.assertEqual(output.splitlines()[-1], "secrets: 3 read, 1 occurred in the log")

    def test_reads_lists_from_a_spreadsheet(self):
        self.assertEqual(self.tag(log=b"disk, full: x1 y2", keywords=b'"disk, full"\tstorage',
                                  secrets=b'x1,\n"y2";'),
                         "1|storage|disk, full: [redacted] [redacted]\n")

    def test_redacts_a_secret_whatever_follows_it(self):
        self.assertEqual(self.tag(log="k=red42key7788ㅠㅠ\nk=red42k\u0301".encode()),
                         "1||k=[redacted]ㅠㅠ\n2||k=[redacted]\n")

    def test_reads_a_log_with_runs_of_nuls(self):
        for encoding in ("", "raw"):
            self.assertEqual(self.tag(log=b"\0\0\0\0b\n\0\0\0red\0\00042k", log_encoding=encoding),
                             "1|b|b\n2||[redacted]\n")
        self.assertEqual(self.tag(log=b"k=" + "red42k".encode("utf-16le") + b" b"),
                         "1|b|k=[redacted] b\n")

    def test_tags_a_keyword_beside_or_across_a_colour_code(self):
        for line in ("\x1b[31mdélai\x1b[0m", "E\x1b[1;38:5:9mdélai", "dé\x1b[m\x1b[Klai",
                     "\x1b(Bdélai", "#033[31mdélai", "\\u001b[31mdélai", "^[[31mdélai"):
            output = self.tag(log=line.encode()).replace("\x1b", "^[")  # as newer shells print it
            self.assertEqual(output, f"1|slow|{line}\n".replace("\x1b", "^["))
        self.assertRegex(self.tag(log="\x1b[1mxdélai [5mdélai".encode()), r"^1\|\|")

    def test_no_colour_code_hides_a_secret(self):
        self.assertEqual(self.tag(log=b"E\x1b[1mb red42key\x1b[0m7788"), "1|b|Eb [redacted]\n")
        self.assertEqual(self.tag(log=b"pw^[(x99 key", secrets=b"pw^[(x99\nkey"),
                         "1||[redacted] [redacted]\n")
        self.assert_stops("stands alone in log, line 1", log=b"\x1b[1m442", secrets=b"PIN=442")

    def test_no_tag_shows_a_secret(self):
        self.assertEqual(self.tag(log=b"key7788", keywords=b"key7788"), "1|[redacted]|[redacted]\n")
        self.assert_stops("in keywords, line 1", log=b"a", keywords=b"a\tred42k",
                          secrets=b"red42k,zzz")

    def test_stops_rather_than_print_a_part_of_a_line_of_secrets(self):
        for line in ("red42k,other", "other; red42k", '"db","red42k"', "KEY=red42k", "a|red42k",
                     "export KEY='red42k'", "user:red42k", '["red42k"]', "- red42k", "red42k # db",
                     "KEY=red42k=="):
            self.assert_stops("secrets, line 2: a part of it stands alone in log, line 1",
                              secrets=f"sésame\n{line}\n".encode())
        self.assert_stops("in log, line 2", log=b"a4421\npin 442", secrets=b"PIN=442")

    def test_takes_a_secret_that_has_a_separator(self):
        for secret in (b"admin,x;tea=", b'"admin,x;tea="'):
            self.assertEqual(self.tag(log=b"x steam admin,x;tea=", secrets=secret),
                             "1||x steam [redacted]\n")
        self.assertEqual(self.tag(log=b"admin: admin,x", secrets=b'"admin,x"'),
                         "1||admin: [redacted]\n")
        self.assertEqual(self.tag(log=b"user user:pw1", secrets=b"user:pw1"),
                         "1||user [redacted]\n")

    def test_points_out_a_keyword_that_may_be_two_columns(self):
        self.assertEqual(
            self.tag(log=b"failed password; disk, full",
                     keywords=b"disk, full\nfailed password,auth\nx, y\tz\nabsent\n"),
            "1|disk, full|failed password; disk, full\n"
            "keywords, line 2: it tagged nothing; if it has a tag, put a tab before that\n")

    def test_prints_no_secret_whatever_encoding_the_list_is_taken_for(self):
        encodings = ("utf-8", "utf-16le", "utf-16be", "windows-1252")
        for secret, end, actual, named in itertools.product(
                ("hunter2", "Straße", "пароль", "あいこ", "中丰", "pw😀"), ("", "\n"), encodings,
                ("", "raw", *encodings[1:])):
            content = (secret + end).encode(actual, "replace")
            if content.decode(actual) == secret + end:
                with self.subTest(secret=secret + end, actual=actual, named=named):
                    output = self.run_with(log=f"k={secret}.".encode(), secrets=content,
                                           secrets_encoding=named)
                    self.assertRegex(output, r"^1\|\|k=\[redacted\]\.\n|set :secrets_encoding|"
                                             r"order in :secrets_encoding")
                    self.assertNotIn(secret, output)

    def test_prints_no_secret_of_a_log_that_is_taken_for_another_encoding(self):
        self.assert_stops("log, line 2: it has a secret in Windows-1252; set :log_encoding",
                          log="ok\nSÉSAME".encode("cp1252"), log_encoding="raw")
        self.assert_stops("log is UTF-16, but has a secret in UTF-8",
                          log="ok\n".encode("utf-16") + b"RED42K")
        self.assertEqual(self.tag(log="sésame".encode(), log_encoding="cp1252"), "1||[redacted]\n")
        self.assertEqual(self.tag(log=b"\xff " + "sésame".encode(), log_encoding="raw"),
                         "1||\\xff [redacted]\n")

    def test_an_encoding_error_names_the_file_and_the_parameter(self):
        for role, text in self.files.items():
            for content, encoding, cause in unreadable(text):
                advice = "" if "compressed" in cause else f"; .* set :{role}_encoding"
                with self.subTest(role=role, content=content):
                    self.assertRegex(
                        self.run_with(**{role: content, f"{role}_encoding": encoding}),
                        rf"^Error: .*{cause}.*\n{role} was not read{advice}\n$")

    def test_prints_nothing_of_the_log_after_a_problem(self):
        for role in self.files:
            self.assert_stops(f"cannot read the file that :{role} names", **{role: "red42k"})
            self.assert_stops(f"{role} is empty", **{role: b""})
            self.assert_stops(f"{role}, line 2: it has a NUL",
                              **{role: b"ab\nc\0d", f"{role}_encoding": "raw"})
        self.assert_stops("secrets, line 2: it has a NUL", secrets=b"ab\nc\0d")
        self.assert_stops("there is no parameter :secret", secret=b"red42k")
        for secrets, message in (
            ("red42k\u2028key7788".encode(), "line 1: it has a tab or a separator"),
            (b" \r\n", "secrets is empty"),
            (b"a\nred42k\rkey7788\r", "secrets, line 2: the line ends are a mix"),
            (b"red42k\tkey7788", "secrets, line 1: it has a tab"),
        ):
            self.assert_stops(message, secrets=secrets)
        for given in ({"log": b"a"}, {"secrets": b"a"}, {"log": b"a", "keywords": b"a"}):
            self.assertIn("set :log and :secrets", self.run_recipe("tag_logs.sql", **given))


class Genome(ShellTest):
    """Escherichia coli 536 (NCBI NC_008253) from Debian's bowtie-examples, and seqkit-examples."""

    fasta = property(lambda self: gzip.decompress(Path(GENOME).read_bytes()))

    def locate(self, path, *arguments):
        """seqkit's matches, each as (start, end, strand, record, motif)."""
        command = ["seqkit", "locate", "--threads", "1", *arguments, path]
        table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        rows = [line.split("\t") for line in table.splitlines()[1:]]
        self.assertTrue(rows)
        return sorted((int(row[4]), int(row[5]), row[3], row[0], row[2]) for row in rows)

    def test_the_recipe_agrees_with_seqkit_on_both_strands(self):
        for path, motif in (
            (Path(GENOME), "GGTCTC"),
            (Path(GENOME), "GANTC"),
            (SEQKIT_EXAMPLES / "hairpin.fa.gz", "GGUCUC"),
            (SEQKIT_EXAMPLES / "hairpin.fa.gz", "UGRNNUAG"),
            (SEQKIT_EXAMPLES / "mature.fa.gz", "ugaggua"),
            (SEQKIT_EXAMPLES / "SIRV_150601a.fasta.gz", "CCWGG"),
            (SEQKIT_EXAMPLES / "Lactococcus-lactis-phage-BK5-T-ORF25.fasta", "AAR"),
            (SEQKIT_EXAMPLES / "mouse-p53-cds.fna", "CTBC"),
            (SEQKIT_EXAMPLES / "contigs.fa", "TTT"),
            (SEQKIT_EXAMPLES / "hsa.fa", "ACTG"),
        ):
            fasta = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path
            expected = [f"{record}|{strand}|{start}|{end}" for start, end, strand, record, _
                        in self.locate(path, "--ignore-case", "--degenerate", "-p", motif)]
            with self.subTest(path=path, motif=motif):
                found = self.find_motif(fasta, motif).splitlines()
                self.assertEqual(set(found) ^ set(expected), set())
                self.assertEqual(len(found), len(expected))

    def test_positions_agree_with_seqkit_in_lines_and_joined(self):
        motifs = ["GAATTC", "AAAAAAA", "GCGCGCGC", "GCTGGTGG", "GTGCCAGCAGCCGCGGTAATAC"]
        found = self.locate(GENOME, "--only-positive-strand", "-p", ",".join(motifs))
        searches = {f"'{m}'": [row[0] for row in found if row[4] == m] for m in motifs}
        searches[f"'{json.dumps(motifs)}', 'any'"] = [row[0] for row in found]
        lines = self.scratch / "lines"
        lines.write_bytes(self.fasta.split(b"\n", 1)[1])
        script = f"""CREATE TABLE line(bases);\n.import '{lines}' line
            CREATE TABLE genome AS SELECT group_concat(bases, '') AS bases FROM line;"""
        expected = []
        for search, positions in searches.items():
            script += f"""
                SELECT json_group_array(pos) FROM genome, kmp_matches(bases, {search});
                SELECT kmp_group_positions(bases, {search}) FROM line;
                SELECT kmp_count(bases, {search}) FROM genome;
                SELECT kmp_group_count(bases, {search}) FROM line;"""
            expected += [positions, positions, len(positions), len(positions)]
        for kernel in self.shell.kernels():
            with self.subTest(kernel=kernel):
                output = self.shell.run(script, kernel).splitlines()
                self.assertTrue(list(map(json.loads, output)) == expected, "the positions differ")


class OldHost(ShellTest):
    def test_is_refused_with_both_versions_named(self):
        version = subprocess.check_output([*self.shell.command, "-version"], text=True).split()[0]
        output = self.shell.run("SELECT kmp_version();")
        self.assertRegex(output, rf"kmp.* 3\.31.* {re.escape(version)}")
        self.assertIn("no such function: kmp_version", output)


if __name__ == "__main__":
    parser = argument_parser(__doc__)
    parser.add_argument("tests", nargs="+", help="classes of this file, such as Kernels")
    arguments = parser.parse_args()
    ShellTest.shell = Shell(arguments.shell, arguments.extension)
    unittest.main(argv=[sys.argv[0], *arguments.tests])
