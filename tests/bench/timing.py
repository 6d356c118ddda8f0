"""Times a workload's queries in turn, on one connection, and compares their answers."""

import ctypes
import os
import random
import re
import resource
import sqlite3
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sources
from corpora import TABLES
from model import Cost, Costs, Query, Variant

KERNEL_VARIABLE = "SQLITE_KMP_KERNEL"
SECONDS_PER_CONTENDER = 0.1
FEWEST_RUNS, MOST_RUNS = 3, 40
SECONDS_FOR_FEWEST_RUNS = 1.0  # a contender slower than this is not repeated

LIBC = ctypes.CDLL(None)
M_TRIM_THRESHOLD, M_MMAP_MAX = -1, -4


class Mismatch(Exception):
    pass


@dataclass
class Contender:
    query: Query
    variant: Variant | None
    cost: Cost = field(default_factory=Cost)
    runs: int = 0
    seconds: float = 0

    def wants_a_run(self, effort: float) -> bool:
        if self.runs == 0 or self.query.name is None:
            return self.runs == 0
        if self.runs < FEWEST_RUNS:
            return self.seconds < SECONDS_FOR_FEWEST_RUNS * effort
        return self.runs < MOST_RUNS * effort and self.seconds < SECONDS_PER_CONTENDER * effort


def processor_seconds() -> float:
    """Ours and our programs', kernel included. Waiting for a busy machine does not count."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.thread_time() + children.ru_utime + children.ru_stime


class Bench:
    """Tables are in memory. `disk.NAME` is a copy in a file, and `mapped.NAME` maps that file."""

    def __init__(self, extension: Path, effort: float, scratch: Path) -> None:
        self.extension, self.effort, self.scratch = extension, effort, scratch
        self.tables: set[str] = set()
        # By default malloc keeps small blocks and returns large ones, so only large queries would
        # pay for page faults.
        LIBC.mallopt(M_MMAP_MAX, 0)
        LIBC.mallopt(M_TRIM_THRESHOLD, -1)
        # Every run prepares its statement: loading kmp would expire a kept one for some runs only.
        self.db = sqlite3.connect(":memory:", cached_statements=0)
        self.db.enable_load_extension(True)
        for library in sources.peers(), sources.sqlite_regex(), extension:
            self.db.load_extension(str(library))
        for schema in "disk", "mapped":
            self.db.execute(f"ATTACH ? AS {schema}", (str(scratch / "tables.db"),))
        self.db.execute("PRAGMA mapped.mmap_size = 1000000000")
        self.best_kernel: str = self.value("SELECT kmp_kernel()")

    def value(self, sql: str) -> Any:
        return self.db.execute(sql).fetchall()[0][0]

    def load_kmp(self, variant: Variant) -> None:
        """Loading anew also empties kmp's pattern cache, so every run pays for compiling."""
        os.environ[KERNEL_VARIABLE] = variant.kernel
        self.db.load_extension(str(variant.extension))
        if self.value("SELECT kmp_kernel()") != variant.kernel:
            raise Mismatch(f"kmp did not switch to the kernel {variant.kernel}")

    def create_tables(self, sql: str) -> None:
        for name in sorted(set(re.findall(r"\w+", sql)) & TABLES.keys() - self.tables):
            rows = [row if isinstance(row, tuple) else (row,) for row in TABLES[name]()]
            columns, slots = ("t, p", "?, ?") if len(rows[0]) == 2 else ("t", "?")
            with self.db:
                self.db.execute(f"CREATE TABLE {name}({columns})")
                self.db.executemany(f"INSERT INTO {name} VALUES ({slots})", rows)
            self.tables.add(name)
        for name in re.findall(r"\b(?:disk|mapped)\.(\w+)", sql):
            self.db.execute(f"CREATE TABLE IF NOT EXISTS disk.{name} AS SELECT * FROM main.{name}")

    def run(self, contender: Contender) -> object:
        """Runs a query once and returns its answer."""
        query, cost = contender.query, contender.cost
        if contender.variant:
            self.load_kmp(contender.variant)
        self.value("SELECT heap_peak()")
        if query.fresh_pages:
            LIBC.malloc_trim(0)
        heap_before = self.value("SELECT heap_peak()")
        extension = contender.variant.extension if contender.variant else self.extension
        start = processor_seconds()
        answer = (query.program(extension, self.scratch) if query.program
                  else self.db.execute(query.sql, query.parameters).fetchall())
        seconds = processor_seconds() - start
        cost.megabytes = max(cost.megabytes, (self.value("SELECT heap_peak()") - heap_before) / 1e6)
        cost.milliseconds = min(cost.milliseconds, seconds * 1e3 * query.scale)
        contender.runs += 1
        contender.seconds += seconds
        return answer

    def measure(self, queries: list[Query], variants: list[Variant]) -> Costs:
        contenders: list[Contender] = []
        for query in queries:
            self.create_tables(query.sql)
            contenders += ([Contender(query, variant) for variant in variants]
                           if query.calls_kmp else [Contender(query, None)])

        answers: dict[str, tuple[object, str]] = {}
        order = random.Random(0)
        while due := [each for each in contenders if each.wants_a_run(self.effort)]:
            order.shuffle(due)  # so that none always inherits the caches of the same neighbour
            for contender in due:
                query, answer = contender.query, self.run(contender)
                who = f"{query.name or query.sql} {contender.variant or ''}".strip()
                expected, first = answers.setdefault(query.question, (answer, who))
                if answer != expected:
                    raise Mismatch(f"{who} answers {answer!s:.200}, "
                                   f"but {first} answers {expected!s:.200}")

        costs: Costs = {}
        for contender in contenders:
            if contender.query.name:
                stands_for = [contender.variant] if contender.variant else variants
                by_variant = costs.setdefault(contender.query.name, {})
                by_variant.update(dict.fromkeys(stands_for, contender.cost))
        return costs
