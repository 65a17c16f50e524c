"""Gathers a sheet's cells as they are shown, by one rule for every kind of workbook."""

import math
from collections import Counter
from typing import NamedTuple

from engine.sheets.number_formats import PLAIN, NumberFormat
from engine.sheets.sheet import MAX_COLUMNS, Concealed, Formula, Merge, Sheet, check_size, is_output_mark
from engine.sheets.styled_text import Font, Runs, as_read, text_cell
from engine.tables.columns import Cell

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
# A row or a column that was dragged almost shut shows nothing, though its file does not call it hidden.
_LEAST_POINTS = 3
POINTS_IN_A_CHARACTER = 5.25  # Excel's unit of width, at its usual font


class Style(NamedTuple):
    format: NumberFormat = PLAIN
    font: Font = Font()


UNSTYLED = Style()
_UPRIGHT = Font()


def error_text(code: int) -> str:
    """By its code in .xls and .xlsb."""
    return _ERRORS.get(code, "#N/A")


class Grid:
    """Cells may come in any order. Of two at one place, the later counts, as in Excel."""

    def __init__(self, name: str, from_1904: bool = False) -> None:
        self.name, self._from_1904 = name, from_1904
        self._hidden_rows: set[int] = set()
        self._rows: list[list[Cell] | tuple[()]] = []
        self._merges: list[Merge] = []
        self._concealed = Concealed()
        self._cells: list[Cell] = []
        self._row: int | None = None
        self._count = 0
        self._was_calculated = False

    @property
    def is_output(self) -> bool:
        return bool(self._rows and self._rows[0] and is_output_mark(self._rows[0][0]))

    def number(self, row: int, column: int, value: float, style: Style) -> None:
        if not math.isfinite(value):
            self.word(row, column, "#NUM!", style)
        elif style is UNSTYLED:
            self._put(row, column, value)
        elif style.font.struck:
            self._strike(row, column)
        else:
            self._put(row, column, style.format.shown(value, self._from_1904), style.format.hides(value))

    def written_number(self, row: int, column: int, written: str, style: Style) -> None:
        """Some programs call every cell a number."""
        try:
            value = float(written)
        except ValueError:
            self.text(row, column, [(written, None)], style)
        else:
            self.number(row, column, value, style)

    def text(self, row: int, column: int, runs: Runs, style: Style) -> None:
        if style.font == _UPRIGHT and len(runs) == 1 and runs[0][1] is None:
            text = runs[0][0]
        else:
            text = as_read((part, own or style.font) for part, own in runs)
        if text.strip():
            self._put(row, column, text_cell(style.format.shown_text(text)), style.format.hides_text)
        elif any(part.strip() for part, _ in runs):
            self._strike(row, column)

    def word(self, row: int, column: int, word: str, style: Style) -> None:
        """An error, a truth value or a date that is spelled out: no format adds to these."""
        if style.font.struck:
            self._strike(row, column)
        else:
            self._put(row, column, word)

    def uncalculated(self, row: int, column: int, style: Style, formula: str = "") -> None:
        self.word(row, column, Formula(f"={formula.removeprefix('=') or '…'}"), style)

    def calculated(self, row: int, column: int, is_zero: bool) -> None:
        """Notes a formula's result. LibreOffice keeps another program's placeholders, and saves them as results."""
        if not is_zero:
            self._was_calculated = True
            self._concealed.zeros.clear()
        elif not self._was_calculated:
            self._concealed.zeros.add((row, column))

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if min(top, left, bottom, right) >= 0:
            self._merges.append(Merge(min(top, bottom), min(left, right), max(top, bottom), max(left, right)))

    def may_be_struck(self, top: int, left: int, bottom: int, right: int) -> None:
        self._concealed.conditional.append(Merge(top, left, bottom, right))

    def set_height(self, row: int, points: float) -> None:
        if points < _LEAST_POINTS:
            self._hidden_rows.add(row)

    def set_width(self, first: int, last: int, points: float) -> None:
        if points < _LEAST_POINTS:
            self._concealed.columns.update(range(max(first, 0), min(last + 1, MAX_COLUMNS)))

    def sheet(self, hidden: bool, unstyled: bool = False) -> Sheet:
        if self.is_output:
            return Sheet(self.name, [])
        check_size(self.name, len(self._rows), self._count)
        self._concealed.rows.update(row for row in self._hidden_rows if 0 <= row < len(self._rows) and self._rows[row])
        for row, count in Counter(row for row, _ in self._concealed.cells).items():
            if count == sum(cell is not None for cell in self._rows[row]):  # its formats hide the whole row
                self._concealed.rows.add(row)
        merges = [merge for merge in self._merges if merge.top < len(self._rows)]
        return Sheet(self.name, self._rows, merges, hidden, concealed=self._concealed, unstyled=unstyled)

    def _strike(self, row: int, column: int) -> None:
        self._concealed.struck.setdefault(row, []).append(column)

    def _put(self, row: int, column: int, cell: Cell, is_hidden: bool = False) -> None:
        if row != self._row:
            self._go_to(row)
        if column >= MAX_COLUMNS:
            return
        if (gap := column - len(self._cells)) >= 0:
            if gap:
                self._cells += [None] * gap
            self._cells.append(cell)
            self._count += gap + 1
        elif column >= 0:
            self._cells[column] = cell
        else:
            raise ValueError(column)
        if is_hidden:
            self._concealed.cells.add((row, column))

    def _go_to(self, row: int) -> None:
        if row < 0:
            raise ValueError(row)
        check_size(self.name, row + 1, self._count)
        self._rows += [()] * (row + 1 - len(self._rows))
        self._row = row
        self._rows[row] = self._cells = self._rows[row] or []
