"""Where the cells of a table stand in a file."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from engine.base.problems import FileProblem, Problem
from engine.sheets.sheet import Sheet
from engine.tables.columns import Column
from engine.tables.table import Table


@dataclass(frozen=True)
class Run:
    """Rows of a table, from `first` on, that stand on one sheet in one layout."""

    first: int
    sheet: Sheet
    rows: Sequence[int]
    columns: Mapping[str, int]
    top: int = 0  # the row of the header


@dataclass(frozen=True)
class Origin:
    runs: Sequence[Run]
    # For a form: the row of `runs` that holds each setting.
    lines: Mapping[str, int] | None = None

    @property
    def headers(self) -> list[str]:
        cells = (run.sheet.cell(run.top, column) for run in self.runs for column in run.columns.values())
        return [str(Column("", "").accept(cell)) for cell in cells if cell is not None]

    def locate(self, row: int | None, key: str | None) -> tuple[str, str | None]:
        if self.lines is not None:
            row, key = self.lines.get(key or ""), "value"
        if row is None:
            return self.runs[0].sheet.name, None
        run = self.runs[bisect_right(self.runs, row, key=lambda run: run.first) - 1]
        if row - run.first >= len(run.rows):
            return run.sheet.name, None
        column = run.columns.get(key or "", min(run.columns.values(), default=0))
        return run.sheet.name, run.sheet.address(run.rows[row - run.first], column) or None


@dataclass(frozen=True)
class Found:
    """The tables of a file, as they are being read."""

    tables: dict[str, Table] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    problems: list[FileProblem] = field(default_factory=list)


def locate(problems: Sequence[Problem], origins: Mapping[str, Origin]) -> list[FileProblem]:
    def place(problem: Problem) -> tuple[str | None, str | None]:
        origin = origins.get(problem.table)
        return origin.locate(problem.row, problem.column) if origin else (None, None)

    return [FileProblem(*place(problem), problem.message, problem.level) for problem in problems]
