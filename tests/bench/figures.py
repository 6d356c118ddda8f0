"""The table of figures that a trial gives."""

from dataclasses import dataclass, field
from pathlib import Path

import report
from model import Target


@dataclass
class Figures:
    """A table whose cells may have targets, which are marked on the terminal only."""

    rows: dict[str, dict[str, tuple[str, str]]] = field(default_factory=dict)
    values: dict[str, list[float]] = field(default_factory=dict)  # by column

    def add(self, row: str, column: str, value: float | str, at_least: float = 0,
            at_most: float = 0) -> None:
        mark = ""
        if not isinstance(value, str):
            self.values.setdefault(column, []).append(value)
            if at_least or at_most:
                mark = report.MARKS[report.verdict(Target("", "", (), at_least, at_most), value)]
            value = report.figure(value)
        self.rows.setdefault(row, {})[column] = value, mark

    def table(self, with_marks: bool) -> report.Table:
        columns = list(next(iter(self.rows.values())))
        return [["", *columns],
                *([row, *("".join(cells[column][:1 + with_marks]) for column in columns)]
                  for row, cells in self.rows.items())]

    def show(self, heading: str) -> None:
        print(f"\n{heading}\n{report.aligned(self.table(with_marks=True))}", flush=True)

    def publish(self, docs: Path, place: str) -> None:
        publish(docs, place, report.markdown(self.table(with_marks=False)))


def publish(docs: Path, place: str, text: str) -> None:
    report.rewrite(docs / "performance.md", {place: text})
