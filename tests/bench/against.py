"""Times other builds of kmp beside this one, on kmp's own queries, to show what a change costs."""

import re
import sqlite3
from contextlib import closing
from functools import cache
from pathlib import Path
from statistics import geometric_mean

from model import Query, Variant
from report import Results, Table, figure

LEGEND = ("A ratio above 1 says that this build is slower. "
          "Queries that need something which a build lacks are skipped.")


@cache
def vocabulary(extension: Path) -> set[str]:
    """The functions, tables and options that a build has."""
    with closing(sqlite3.connect(":memory:")) as db:
        db.enable_load_extension(True)
        db.load_extension(str(extension))
        names = {name for name, in db.execute(
            "SELECT name FROM pragma_function_list UNION SELECT name FROM pragma_module_list")}
        try:
            db.execute("SELECT kmp_count('', '', '?')")
        except sqlite3.Error as error:  # it lists the options
            names.update(re.findall(r"\w+", str(error).partition("the options are")[2]))
    return names


def comparable(queries: list[Query], variants: list[Variant]) -> list[Query]:
    """The timed queries of kmp that every build can answer.

    The builds share a connection, where a function that one lacks would stay the other's.
    """
    known = [vocabulary(variant.extension) for variant in variants]
    lacking = {word for words in known for word in words if not all(word in k for k in known)}
    return [query for query in queries
            if query.name and query.calls_kmp and lacking.isdisjoint(re.findall(r"\w+", query.sql))]


def ratios(results: Results, other: Variant) -> dict[str, float]:
    """This build's time over the other's, for each query of each workload."""
    return {f"{label}: {name}": cost[results.variants[0]].milliseconds / cost[other].milliseconds
            for label, costs in results.workloads.items() for name, cost in costs.items()}


def heading(others: list[Variant]) -> list[str]:
    return [f"÷ {Path(*other.extension.parts[-2:])}" for other in others]


def table(results: Results) -> Table:
    own, *others = results.variants
    columns = [ratios(results, other) for other in others]
    times = [cost[own].milliseconds for costs in results.workloads.values()
             for cost in costs.values()]
    return [[own.kernel, "ms", *heading(others)],
            *([row, figure(time), *(figure(column[row]) for column in columns)]
              for row, time in zip(columns[0], times)),
            ["geometric mean", "", *(figure(geometric_mean(c.values())) for c in columns)]]


def summary(results: list[Results]) -> Table:
    def spread(of: list[Results], other: Variant) -> str:
        values = [value for each in of for value in ratios(each, other).values()]
        return f"{figure(geometric_mean(values))} ({figure(min(values))} to {figure(max(values))})"

    others = results[0].variants[1:]
    groups = {each.section.name: [each] for each in results} | {"every section": results}
    return [["geometric mean (range)", *heading(others)],
            *([name, *(spread(of, other) for other in others)] for name, of in groups.items())]
