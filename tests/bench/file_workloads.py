"""The sections on files: a database on disk, a text file read by lines, and the FASTA recipe."""

import subprocess
from functools import partial
from pathlib import Path

from corpora import english, fortunes, genome_fasta, table
from model import Query, Section, Target
from search_workloads import floor, labelled, like, total
from sources import HERE
from timing import Mismatch

STORAGE = {"in memory": "main", "file": "disk", "file with mmap_size": "mapped"}
FASTA_RECIPE = HERE.parents[1] / "sql/fasta_motif.sql"


def stored_finders(source: str, pattern: str) -> list[Query]:
    return [total("kmp_find", "kmp_find(t, ?1) > 0", source, pattern), floor(source, pattern),
            total("instr", "instr(t, ?1) > 0", source, pattern), *like(source, pattern, "nocase")]


def line_readers(language: str, encoding: str, line_end: str, word: str) -> list[Query]:
    text = english() if language == "English" else fortunes("ru") * 4
    lines = text.replace("\r", "").rstrip("\n").split("\n")
    content = line_end.join(lines).encode(encoding)
    file = table(f"{language}_{encoding}_{len(line_end)}".replace("-", ""), lambda: [content])
    stored = table(f"{language}_lines", lambda: lines)
    return [Query("kmp_lines", f"SELECT count(*), sum(number) FROM {file}, kmp_lines(t) "
                  "WHERE kmp_find(line, ?1, 'nocase')", (word,)),
            Query("table", f"SELECT count(*), sum(rowid) FROM {stored} "
                  "WHERE kmp_find(t, ?1, 'nocase')", (word,)),
            total("the file alone", "floor_only(t, '')", file, question="size")]


def printed_lines(command: list[str], script: str = "") -> list[str]:
    process = subprocess.run(command, input=script, capture_output=True, text=True)
    if process.returncode or process.stderr:
        raise Mismatch(f"{command[0]} failed: {process.stderr}")
    return process.stdout.splitlines()


def genome_file(scratch: Path) -> Path:
    path = scratch / "genome.fasta"
    if not path.exists():
        path.write_bytes(genome_fasta())
    return path


def motif_finders(motif: str) -> list[Query]:
    """Each gives record, strand, start and end."""
    script = FASTA_RECIPE.read_text("utf-8")

    def recipe(extension: Path, scratch: Path) -> object:
        settings = [f".load '{extension}'", f".parameter set :file \"'{genome_file(scratch)}'\"",
                    f".parameter set :motif {motif}"]
        command = ["sqlite3", *(word for line in settings for word in ("-cmd", line)), ":memory:"]
        return sorted(printed_lines(command, script))

    def seqkit(_: Path, scratch: Path) -> object:
        degenerate = [] if set(motif) <= set("ACGT") else ["--degenerate"]
        command = ["seqkit", "locate", "--threads", "1", "--ignore-case", *degenerate,
                   "--pattern", motif, str(genome_file(scratch))]
        rows = (line.split("\t") for line in printed_lines(command)[1:])
        return sorted("|".join([row[0], *row[3:6]]) for row in rows)

    return [Query("recipe", script, program=recipe), Query("seqkit", "", program=seqkit)]


SECTIONS = [
    Section("disk", "kmp_find against instr, by where the table is (the file is in the system's "
            "cache; LIKE ignores the case of ASCII)",
            {f"{label}, {place}": partial(stored_finders, f"{schema}.{source}", pattern)
             for label, (source, pattern) in labelled({"lines": ["Shakespeare"],
                                                       "docs": ["Shakespeare"]}).items()
             for place, schema in STORAGE.items()},
            [Target("speed-up", "kmp_find", ("instr",), at_least=1)]),
    Section("lines", "Searching a file through kmp_lines, against the same lines in a table; the "
            "heap includes the copy of the file that SQLite passes",
            {"English, UTF-8, LF": partial(line_readers, "English", "utf-8", "\n", "error"),
             "English, UTF-8, CRLF": partial(line_readers, "English", "utf-8", "\r\n", "error"),
             "English, UTF-16, CRLF": partial(line_readers, "English", "utf-16", "\r\n", "error"),
             "Russian, UTF-8, LF": partial(line_readers, "Russian", "utf-8", "\n", "ошибка")},
            [Target("time", "kmp_lines", ("table",), at_most=1.5),
             Target("heap ÷ file", "kmp_lines", ("the file alone",), at_most=2, unit="megabytes")],
            show_heap=["kmp_lines"]),
    Section("fasta", "sql/fasta_motif.sql in the sqlite3 shell against seqkit locate on one "
            "thread, on both strands of E. coli",
            {f"`{motif}`": partial(motif_finders, motif)
             for motif in ("GGTCTC", "GANTC", "AGAGTTTGATCMTGGCTCAG")},
            [Target("time", "recipe", ("seqkit",), at_most=1.5)]),
]
