"""What a benchmark is made of: sections of workloads, their queries, and targets."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Query:
    """One contender. A query that calls kmp is run on each variant."""

    name: str | None  # its column; None for a query that only vouches for an answer, untimed
    sql: str
    parameters: tuple[str | bytes | int, ...] = ()
    question: str = "count"  # a workload's queries of the same question must agree
    scale: float = 1  # its time is multiplied by this
    fresh_pages: bool = False  # it gets its memory from the system, not from what malloc kept
    # Answers in place of `sql` by running another program, given kmp's file and a scratch folder.
    program: Callable[[Path, Path], object] | None = None

    @property
    def calls_kmp(self) -> bool:
        return "kmp_" in self.sql


@dataclass(frozen=True)
class Variant:
    """A build of kmp, on one of its kernels."""

    extension: Path
    kernel: str

    def __str__(self) -> str:
        return f"({self.extension}, {self.kernel})"


@dataclass
class Cost:
    milliseconds: float = float("inf")
    megabytes: float = 0  # the most that the query added to SQLite's heap


# One workload's costs, by query name, then by variant; a peer has the same under every variant.
Costs = dict[str, dict[Variant, Cost]]


@dataclass(frozen=True)
class Target:
    """Compares a query with the best of its rivals: a speed-up `at_least`, or a cost `at_most`.

    With no rivals, `at_most` limits the cost itself.
    """

    title: str
    subject: str
    rivals: tuple[str, ...]
    at_least: float = 0
    at_most: float = 0
    unit: str = "milliseconds"

    def value(self, costs: Costs, variant: Variant) -> float:
        own: float = getattr(costs[self.subject][variant], self.unit)
        best: float = min((getattr(costs[name][variant], self.unit) for name in self.rivals),
                          default=1)
        return best / own if self.at_least else own / best


# By label. The queries are made on demand, since some take a while.
Workloads = dict[str, Callable[[], list[Query]]]


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    workloads: Workloads
    targets: list[Target]
    mean_at_least: float = 0  # for the geometric mean of the first target's speed-ups
    on_avx2_too: bool = False  # where AVX-512 is the best kernel
    show_heap: list[str] = field(default_factory=list)  # query names
    # Turns one workload's costs into the columns to show, where it has too many queries for those.
    pool: Callable[[Costs], Costs] = lambda costs: costs
