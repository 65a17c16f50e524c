"""A table as it stands on a sheet."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from engine.sheets.corrections import signature
from engine.sheets.sheet import Sheet
from engine.tables.columns import Column, Heading
from engine.tables.numbers import show_number
from engine.tables.spec import FORM_VALUE, TableSpec


@dataclass(frozen=True)
class Match:
    """A sheet's column that holds one of ours."""

    column: Column
    heading: Heading
    row: int
    index: int


@dataclass(frozen=True)
class Block:
    """A header on a sheet, and the rows down to the next one."""

    spec: TableSpec
    sheet: Sheet
    top: int
    body: range
    matches: Sequence[Match]
    left_out: Collection[int] = ()  # the sheet's columns that the user does not want

    @property
    def missing(self) -> list[Column]:
        found = keys_of(self.matches)
        return [column for column in header_columns(self.spec) if column.required and column.key not in found]

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def signature(self) -> str:
        """By which a correction knows its header."""
        return signature(self.sheet.rows[self.top])

    def soundness(self, row: int) -> list[bool]:
        """For each cell of a row that stands where not just any text will do, whether it can be read."""
        cells = ((one, self.sheet.cell(row, one.index)) for one in self.matches if type(one.column) is not Column)
        return [not one.column.fault(one.column.accept(cell, one.heading)) for one, cell in cells if cell is not None]

    def header_text(self, index: int) -> str:
        cells = (self.sheet.cell(row, index) for row in range(self.top, self.body.start))
        return " ".join(" ".join(as_text(cell).split()) for cell in cells if cell is not None)


def as_text(cell: float | str) -> str:
    return cell if isinstance(cell, str) else show_number(cell)


def header_columns(spec: TableSpec) -> Sequence[Column]:
    return (spec.form_heading, FORM_VALUE) if spec.form_heading else spec.columns


def keys_of(matches: Iterable[Match]) -> set[str]:
    return {match.column.key for match in matches}
