"""A sheet of any file as a plain grid."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple, TypeVar

from engine.base.i18n import T, spellings
from engine.base.problems import FileError, FileProblem
from engine.base.progress import Cancelled
from engine.tables.columns import Cell

# A1 of a sheet that we wrote only to be read by people starts with this. Stored workbooks rely on its wording.
OUTPUT_MARK = T("TunnelRisk output, not read on import")


MAX_COLUMNS = 16_384
MAX_ROWS, MAX_CELLS = 1_048_576, 30_000_000  # cells count up to each row's last filled one
_Read = TypeVar("_Read")


class Formula(str):
    """A formula whose value the file does not hold."""


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    def transposed(self) -> "Merge":
        return Merge(self.left, self.top, self.right, self.bottom)


@dataclass(frozen=True)
class Concealed:
    """Where the engineer sees something else than what is stored."""

    rows: set[int] = field(default_factory=set)  # hidden or filtered out, and read
    columns: set[int] = field(default_factory=set)
    struck: dict[int, list[int]] = field(default_factory=dict)  # by row, the columns; read as blank
    cells: set[tuple[int, int]] = field(default_factory=set)  # row and column; hidden by a number format, and read
    zeros: set[tuple[int, int]] = field(default_factory=set)  # of formulas, where none gives anything else
    conditional: list[Merge] = field(default_factory=list)  # the areas that a conditional format may strike out
    parts: set[tuple[int, int]] = field(default_factory=set)  # cells of which a page hides some text; read whole

    def transposed(self) -> "Concealed":
        struck: dict[int, list[int]] = {}
        for row, columns in self.struck.items():
            for column in columns:
                struck.setdefault(column, []).append(row)
        cells, zeros, parts = ({(column, row) for row, column in own} for own in (self.cells, self.zeros, self.parts))
        conditional = [one.transposed() for one in self.conditional]
        return Concealed(self.columns, self.rows, struck, cells, zeros, conditional, parts)


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0. Rows differ in length."""

    name: str
    rows: Sequence[Sequence[Cell]]
    merges: Sequence[Merge] = field(default_factory=list)
    hidden: bool = False
    delimited: bool = False  # from a text file, where a stray separator shifts a row's cells
    turned: bool = False
    # The file's areas that we laid out anew as these rows. `concealed` is then the file's.
    made_from: Sequence[Merge] = ()
    source: Callable[[int, int], str] | None = None  # the file's address for a cell that we laid out anew
    notes: Sequence[FileProblem] = ()  # what was assumed or passed over in doing so
    guessed_encoding: str = ""
    file: str = ""
    concealed: Concealed = field(default_factory=Concealed)
    unstyled: bool = False  # its styles could not be read, so number formats and struck text were not seen
    unreadable: bool = False  # missing from its workbook or damaged, and so given with no rows

    @property
    def made(self) -> bool:
        return bool(self.made_from)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def address(self, row: int, column: int) -> str:
        if self.made:
            return self.source(row, column) if self.source else ""
        return address(column, row) if self.turned else address(row, column)

    def transposed(self) -> "Sheet":
        merges = [merge.transposed() for merge in self.merges]
        return Sheet(
            self.name,
            list(zip_longest(*self.rows)),
            merges,
            self.hidden,
            turned=True,
            made_from=self.made_from,
            file=self.file,
            concealed=self.concealed if self.made else self.concealed.transposed(),
            unstyled=self.unstyled,
        )


def column_letters(column: int) -> str:
    quotient, remainder = divmod(column, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def is_output_mark(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.startswith(tuple(spellings(OUTPUT_MARK)))


def check_size(name: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        limits = {"rows": f"{MAX_ROWS:,}", "cells": f"{MAX_CELLS:,}"}
        raise FileError(
            T("{name} has more than {rows} rows or {cells} cells. Split it into parts.", name=name, **limits)
        )


def damaged(name: str) -> FileError:
    return FileError(T("{name} is damaged, cut short or not a workbook. Save it again from Excel as .xlsx.", name=name))


def locked(name: str) -> FileError:
    return FileError(T("{name} is protected by a password. Save a copy without one.", name=name))


def foreign(name: str, kind: str) -> FileError:
    return FileError(
        T("{name} is in the {kind} format, whatever its name says. Save its table as .xlsx.", name=name, kind=kind)
    )


def or_else(read: Callable[[], _Read], if_damaged: _Read) -> _Read:
    try:
        return read()
    except (Cancelled, FileError):
        raise
    except Exception:  # damage makes zipfile, expat, struct and xlrd raise almost anything
        return if_damaged
