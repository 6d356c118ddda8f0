"""Times kmp against its peers. A wrong answer fails the run; a missed target is only marked."""

import argparse
import os
import re
import sqlite3
import sys
import tempfile
import time
from pathlib import Path

import against
import bulk_workloads
import file_workloads
import index_sections
import pages
import part_workloads
import query_workloads
import report
import search_box
import search_workloads
import sources
import suggestions
from model import Section, Variant
from timing import Bench, Mismatch

SECTIONS = {each.name: each for each in search_workloads.SECTIONS + query_workloads.SECTIONS
            + part_workloads.SECTIONS + bulk_workloads.SECTIONS + file_workloads.SECTIONS}
# Sections that make their own databases and tables of figures, each with its `run`.
TRIALS = (dict.fromkeys(search_box.SECTIONS, search_box.run)
          | dict.fromkeys(suggestions.SECTIONS, suggestions.run)
          | dict.fromkeys(index_sections.SECTIONS, index_sections.run))
TITLES = ({name: section.title for name, section in SECTIONS.items()}
          | search_box.SECTIONS | suggestions.SECTIONS | index_sections.SECTIONS)
SYSTEM_PYTHON = "/usr/bin/python3"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="sections:\n" + "\n".join(f"  {name:15}{title}" for name, title in TITLES.items()))
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help="default: all")
    add("--extension", type=Path, required=True, help="the kmp.so to measure")
    add("-k", "--filter", default="", metavar="REGEX", help="only workloads whose label matches")
    add("--kernel", action="append", default=[], metavar="NAME",
        help="measure this kernel in place of the best one; may be repeated")
    add("--against", type=Path, action="append", default=[], metavar="KMP.SO",
        help="time only kmp, and divide its times by this other build's; may be repeated")
    add("--effort", type=float, default=1, metavar="N", help="N times as many runs of each query")
    add("--write", action="store_true", help="rewrite the figures in the docs and the README")
    add("--docs", type=Path, default=sources.HERE.parents[1] / "docs", metavar="DIR",
        help="where --write finds performance.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - TITLES.keys():
        parser.error(f"no section {', '.join(unknown)}; choose from {', '.join(TITLES)}")
    if arguments.against and (arguments.write or len(arguments.kernel) > 1):
        parser.error("--against takes at most one --kernel, and no --write")
    builds = [path.resolve() for path in (arguments.extension, *arguments.against)]
    if len(set(builds)) < len(builds):
        parser.error("--against names a build twice; to see the noise, name a copy of the file")
    if arguments.write and (arguments.filter or SECTIONS.keys() & arguments.sections):
        parser.error(f"--write takes no --filter, and by name only {', '.join(TRIALS)}")
    narrowed = arguments.against or arguments.filter or arguments.kernel
    if narrowed and TRIALS.keys() & arguments.sections:
        parser.error(f"{', '.join(TRIALS)} take no --against, --filter or --kernel")
    trials = [] if narrowed else [*TRIALS]
    arguments.sections = arguments.sections or [*trials, *SECTIONS]
    if arguments.write and not (arguments.docs / "performance.md").exists():
        parser.error(f"{arguments.docs} has no performance.md")
    try:
        re.compile(arguments.filter)
    except re.error as error:
        parser.error(f"--filter: {error}")
    return arguments


def require_loadable_extensions() -> None:
    if hasattr(sqlite3.Connection, "enable_load_extension"):
        return
    if os.path.exists(SYSTEM_PYTHON) and not os.path.samefile(SYSTEM_PYTHON, sys.executable):
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit("This Python's sqlite3 cannot load extensions; use one that can, such as Debian's.")


def variants_for(section: Section, best: str, arguments: argparse.Namespace) -> list[Variant]:
    kernels = arguments.kernel or [best]
    if section.on_avx2_too and best == "avx512" and not (arguments.kernel or arguments.against):
        kernels = [best, "avx2"]
    return [Variant(build.resolve(), kernel) for build in (arguments.extension, *arguments.against)
            for kernel in dict.fromkeys(kernels)]


def run_section(bench: Bench, section: Section, arguments: argparse.Namespace,
                failures: list[str]) -> report.Results:
    results = report.Results(section, variants_for(section, bench.best_kernel, arguments))
    started = time.monotonic()
    for label, make_queries in section.workloads.items():
        if not re.search(arguments.filter, label):
            continue
        try:
            queries = make_queries()
            if arguments.against:
                queries = against.comparable(queries, results.variants)
            if queries:
                costs = bench.measure(queries, results.variants)
                results.workloads[label] = costs if arguments.against else section.pool(costs)
        except (Mismatch, sqlite3.Error) as error:
            failures.append(f"FAILED {section.name}, {label}: {error}")
    if results.workloads:
        table = against.table(results) if arguments.against else results.table()
        print(f"\n{section.name}: {section.title} ({time.monotonic() - started:.0f} s)\n"
              f"{report.aligned(table)}", flush=True)
    return results


def measure(names: list[str], arguments: argparse.Namespace, scratch: Path) -> None:
    try:
        bench = Bench(arguments.extension.resolve(), arguments.effort, scratch)
    except (Mismatch, sqlite3.Error) as error:
        sys.exit(f"Loading failed: {error}")
    machine = report.machine(arguments.extension, bench.value("SELECT peer_versions()"))
    print(machine, (against if arguments.against else report).LEGEND, sep="\n", flush=True)

    failures: list[str] = []
    results = {}
    for name in names:
        measured = run_section(bench, SECTIONS[name], arguments, failures)
        if measured.workloads:
            results[name] = measured
    if results:
        summary = (against if arguments.against else report).summary(list(results.values()))
        print(f"\n{report.aligned(summary)}", flush=True)
    if failures or not results:
        sys.exit("\n".join(failures) or f"No workload matches {arguments.filter}")
    if arguments.write:
        pages.write(arguments.docs, results, machine)


def main() -> None:
    require_loadable_extensions()
    arguments = parse_arguments()
    # These come first, since the others change malloc's settings and kmp's kernel for the process.
    for name in arguments.sections:
        if name in TRIALS:
            TRIALS[name](name, arguments.extension, arguments.docs if arguments.write else None)
    if names := [name for name in arguments.sections if name in SECTIONS]:
        with tempfile.TemporaryDirectory() as scratch:
            measure(names, arguments, Path(scratch))


if __name__ == "__main__":
    main()
