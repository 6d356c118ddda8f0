#!/usr/bin/env python3
"""Checks that need more than one run of the shell, or another program beside it."""

import gzip
import json
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from shell import ROOT, Shell, argument_parser

GENOME = "/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"


class ShellTest(unittest.TestCase):
    shell: Shell

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.scratch = Path(scratch.name)

    def find_motif(self, fasta):
        """Runs the FASTA recipe on another file."""
        path = self.scratch / "input.fasta"
        path.write_bytes(fasta)
        recipe = (ROOT / "sql/fasta_motif.sql").read_text()
        return self.shell.run(recipe.replace("sql/sample.fasta", f"'{path}'"))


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
        for row in ("|1|a banana in a bandana|4|3|", "|2|1|Ana|", "|3|5|6|Straße|STRASSE|"):
            self.assertIn(row, rows)

    def test_the_fasta_recipe_reads_files_as_editors_save_them(self):
        plain = b">one\nAAGGT\nCTCA\n>empty\n>two x\nGAGACC\n"
        for fasta in (
            plain,
            plain.rstrip(),
            plain.replace(b"\n", b" \t\n\n"),
            b"\xef\xbb\xbf" + plain.replace(b"\n", b"\r\n"),
            plain.replace(b" x", b'\t"caf\xe9", a|b'),
        ):
            with self.subTest(fasta=fasta):
                self.assertEqual(self.find_motif(fasta), "one|+|3|8\ntwo|-|1|6\n")

    def test_the_fasta_recipe_refuses_what_it_would_misread(self):
        plain = ">one\nGGTCTC\n"
        for fasta in (
            plain.encode("utf-16"),
            plain.encode("utf-16le"),
            plain.encode("utf-16be"),
            plain.replace("\n", "\r").encode(),
            gzip.compress(plain.encode(), mtime=0),
            b"GGTCTC\n",
            b">one\n1 GGT CTC\n",
        ):
            with self.subTest(fasta=fasta):
                self.assertIn("expected FASTA", self.find_motif(fasta))


class Genome(ShellTest):
    """Escherichia coli 536 (NCBI NC_008253), from Debian's bowtie-examples."""

    fasta = property(lambda self: gzip.decompress(Path(GENOME).read_bytes()))

    def locate(self, *arguments):
        """seqkit's matches, each as (start, end, strand, record, motif)."""
        command = ["seqkit", "locate", "--threads", "1", *arguments, GENOME]
        table = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        rows = [line.split("\t") for line in table.splitlines()[1:]]
        self.assertGreater(len(rows), 100)
        return sorted((int(row[4]), int(row[5]), row[3], row[0], row[2]) for row in rows)

    def test_the_recipe_agrees_with_seqkit_on_both_strands(self):
        expected = [
            f"{record}|{strand}|{start}|{end}"
            for start, end, strand, record, _ in self.locate("-p", "GGTCTC")
        ]
        self.assertEqual(self.find_motif(self.fasta).splitlines(), expected)

    def test_positions_agree_with_seqkit_in_lines_and_joined(self):
        motifs = ["GAATTC", "AAAAAAA", "GCGCGCGC", "GCTGGTGG", "GTGCCAGCAGCCGCGGTAATAC"]
        found = self.locate("--only-positive-strand", "-p", ",".join(motifs))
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
