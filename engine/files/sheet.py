"""A sheet of any file as a plain grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from engine.i18n import T, spellings
from engine.tables.columns import Cell

# A1 of a sheet that we wrote only to be read by people starts with this. Stored workbooks rely on its wording.
OUTPUT_MARK = T("TunnelRisk output, not read on import")


class Formula(str):
    """A formula whose value the file does not hold."""


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0. Rows differ in length."""

    name: str
    rows: Sequence[Sequence[Cell]]
    merges: Sequence[Merge] = field(default_factory=list)
    hidden: bool = False
    delimited: bool = False  # from a text file, where a stray separator shifts a row's cells
    turned: bool = False

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def address(self, row: int, column: int) -> str:
        return address(column, row) if self.turned else address(row, column)

    def transposed(self) -> "Sheet":
        merges = [Merge(merge.left, merge.top, merge.right, merge.bottom) for merge in self.merges]
        return Sheet(self.name, list(zip_longest(*self.rows)), merges, self.hidden, turned=True)


def column_letters(column: int) -> str:
    quotient, remainder = divmod(column, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def is_output_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith(tuple(spellings(OUTPUT_MARK)))
