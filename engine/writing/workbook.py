"""Writes input tables that import again, and result tables that are only for reading."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from engine.base.disk import replacing
from engine.base.i18n import T, Text, Words, joined
from engine.base.progress import Progress
from engine.presentation.blocks import Field, ResultTable
from engine.presentation.severity import Grade, Severity
from engine.sheets.origin import Origin, Run
from engine.sheets.sheet import OUTPUT_MARK, Sheet, address, column_letters
from engine.tables.columns import Cell, Column, NumberColumn, storable
from engine.tables.spec import FORM_VALUE, TableSpec
from engine.tables.table import Table

_HEADER_FILL = PatternFill("solid", fgColor="DDE5EE")
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # Excel would show _x0041_ as A
_OWN_FILL = PatternFill("solid", fgColor="FFF3C4")
_WRAPPED = Alignment(wrap_text=True, vertical="center")
_SPARE_ROWS = 2000  # drop-downs reach this far below the data
_LINE_WIDTH = 72  # characters, across a form's columns
_MAX_PROMPT = 255  # Excel calls a workbook damaged if a prompt or a typed-in list is longer
_MAX_PROMPT_TITLE = 32
_MAX_CELL, _MAX_SHEET_NAME = 32_767, 28  # of a name's 31 characters, three are left for numbering twins


def write_form(
    path: Path, spec: TableSpec, table: Table, above: Sequence[Words], below: Words, reference: ResultTable
) -> None:
    """One table to fill in, between lines of text, and one to look things up in."""
    with writing(path, Progress(), 1) as writer:
        writer.write_inputs(spec, table, above)
        writer.write_line("", 1)
        writer.write_line(below, len(spec.columns))
        writer.write_output(reference)


@contextmanager
def writing(path: Path, progress: Progress, total: int) -> Iterator["Writer"]:
    with replacing(path) as draft:
        writer = Writer(progress, total)
        try:
            yield writer
        finally:
            # Saving is the only way to have openpyxl close and remove its own temporary files.
            writer.book.save(draft)
        progress.check()


def _display_width(text: str) -> int:
    return len(text) + sum(ord(character) > 0x2E7F for character in text)


def _sheet_name(title: str) -> str:
    """Excel refuses some signs, an empty name, and History."""
    name = " ".join(re.sub(r"[\\/*?:\[\]']", " ", storable(title)).split())
    while len(name.encode("utf-16-le")) > 2 * _MAX_SHEET_NAME:
        bare = name.removesuffix("…")
        name = (bare.rpartition(" ")[0] or bare[:-1]) + "…"
    return name + "_" if name.lower() in ("", "history") else name


def _cell_text(text: str) -> str:
    text = _LIKE_AN_ESCAPE.sub("_x005F_", storable(text))
    if len(text) <= _MAX_CELL:
        return text
    kept = _MAX_CELL - 200
    return text[:kept] + str(T("… [cut here: a cell cannot hold the other {count} characters]", count=len(text) - kept))


class Writer:
    def __init__(self, progress: Progress, total_rows: int) -> None:
        self.book = Workbook(write_only=True)
        self.book.properties.creator = "TunnelRisk"
        self._progress, self._total, self._written = progress, max(total_rows, 1), 0
        self._sheet: Any = None
        self._row = 0  # of those that `_append` and `_header` have written on this sheet

    def _start(self, title: Words, widths: Sequence[int], frozen: str) -> None:
        self._sheet = self.book.create_sheet(_sheet_name(str(title)))
        self._sheet.freeze_panes, self._row = frozen, 0
        for index, width in enumerate(widths):
            self._sheet.column_dimensions[column_letters(index)].width = width

    def _append(self, cells: Sequence[Any]) -> None:
        self._sheet.append(cells)
        self._written, self._row = self._written + 1, self._row + 1
        self._progress.report(min(self._written / self._total, 1))

    def _text(self, words: Words, wrap: bool = False) -> Any:
        cell: Any = WriteOnlyCell(self._sheet, _cell_text(str(words)) or None)
        if cell.value:
            cell.data_type = "s"  # never a formula or an error value
            if cell.value[0] in "=+-@#":
                cell.quotePrefix = True  # nor after it is edited in Excel
        if wrap:
            cell.alignment = _WRAPPED
        return cell

    def _header(self, titles: Sequence[Words], marked: Collection[int] = ()) -> None:
        cells = [self._text(title, wrap=True) for title in titles]
        for index, cell in enumerate(cells):
            cell.font, cell.fill = Font(bold=True), _OWN_FILL if index in marked else _HEADER_FILL
        self._sheet.append(cells)
        self._row += 1

    def _input_cell(self, column: Column, cell: Cell) -> Any:
        if not isinstance(cell, str):
            return cell
        written = self._text(column.words(cell), wrap=column.width > 30)
        if not isinstance(column, NumberColumn):
            written.number_format = "@"  # a filled cell does not take its column's format
        return written

    def _guide(self, column: Column, cells: str) -> None:
        """Shows the column's help when one of its cells is selected, and gives it its drop-down."""
        rule = DataValidation(allow_blank=True, showInputMessage=True, sqref=cells)
        rule.promptTitle = storable(str(column.name))[:_MAX_PROMPT_TITLE]
        rule.prompt = storable(str(column.help))[:_MAX_PROMPT]
        options = ",".join(storable(option).replace(",", "，").replace('"', '""') for option in column.options())
        if 0 < len(options) <= _MAX_PROMPT:
            rule.type, rule.formula1 = "list", f'"{options}"'
        self._sheet.data_validations.append(rule)

    def write_line(self, words: Words, span: int, bold: bool = False) -> None:
        """Across so many columns."""
        cell = self._text(words, wrap=True)
        cell.font = Font(bold=bold, size=14 if bold else 11)
        self._sheet.row_dimensions[self._row + 1].height = 16 * (1 + _display_width(str(words)) // _LINE_WIDTH) + 8
        if span > 1:
            self._sheet.merged_cells.add(f"{address(self._row, 0)}:{address(self._row, span - 1)}")
        self._append([cell])

    def write_inputs(self, spec: TableSpec, table: Table, above: Sequence[Words] = ()) -> Origin:
        if spec.form_heading:
            return self._write_form(spec, spec.form_heading, table)
        columns = spec.all_columns(table)
        self._start(
            spec.title,
            [max(c.width, min(_display_width(str(c.title)), 26)) + 3 for c in columns],
            address(len(above) + 1, 1),
        )
        for index, column in enumerate(columns):
            self._guide(column, f"{address(len(above) + 1, index)}:{address(len(table) + _SPARE_ROWS, index)}")
            if not isinstance(column, NumberColumn):
                self._sheet.column_dimensions[column_letters(index)].number_format = "@"  # or 1-2 becomes a date
        for line in above:
            self.write_line(line, len(columns), bold=line is above[0])
        self._header([column.title for column in columns])
        for row in zip(*(table.column(column.key) for column in columns), strict=True):
            self._append([self._input_cell(column, cell) for column, cell in zip(columns, row, strict=True)])
        indices = {column.key: index for index, column in enumerate(columns)}
        return Origin(
            [Run(0, Sheet(self._sheet.title, []), range(len(above) + 1, len(above) + len(table) + 1), indices)]
        )

    def _write_form(self, spec: TableSpec, heading: Column, table: Table) -> Origin:
        self._start(spec.title, [38, 38], "A2")
        self._header([heading.title, FORM_VALUE.title])
        for line, column in enumerate(spec.columns):
            self._guide(column, address(line + 1, 1))
            value = table.cell(0, column.key)
            if value is None and not isinstance(column, NumberColumn):
                value = ""  # written, so that it is text when it is filled in: its column holds numbers too
            self._sheet.append([self._text(column.title), self._input_cell(column, value)])
        run = Run(0, Sheet(self._sheet.title, []), range(1, len(spec.columns) + 1), {"value": 1})
        return Origin([run], {column.key: line for line, column in enumerate(spec.columns)})

    def write_output(self, table: ResultTable, to_fill: Mapping[int, Column] = {}) -> None:
        """With columns to fill in, by their places, the sheet is one that comes back."""
        sample = range(min(table.length, 50))
        widths = [max(map(_display_width, [str(f.title)[:18], *map(f.text, sample)])) + 3 for f in table.fields]
        widths = [max(width, to_fill[at].width + 3) if at in to_fill else width for at, width in enumerate(widths)]
        self._start(table.title, [min(width, 70) for width in widths], "E3" if to_fill else "A3")
        for index, column in to_fill.items():
            self._guide(column, f"{address(2, index)}:{address(table.length + 1, index)}")
        mark = self._text(
            T("Fill in under the yellow headers and import this file. A blank cell changes nothing.")
            if to_fill
            else joined((OUTPUT_MARK, table.title), ": ")
        )
        mark.font = Font(italic=True, color="595959")
        self._sheet.append([mark])
        self._header([field.title for field in table.fields], to_fill)
        makers = [self._cell_maker(field, width > 70) for field, width in zip(table.fields, widths, strict=True)]
        for row in range(table.length):
            self._append([make(row) for make in makers])

    def _cell_maker(self, field: Field, wrap: bool) -> Callable[[int], Any]:
        """Styling a cell costs far more than writing it, and a row is written at once, so cells are used again."""
        number: Any = WriteOnlyCell(self._sheet)
        if decimals := re.fullmatch(r"\.(\d)([f%])", field.format):
            number.number_format = f"0.{'0' * int(decimals[1])}".rstrip(".") + decimals[2].replace("f", "")

        @lru_cache(maxsize=256)
        def worded(text: str, severity: Severity | None) -> Any:
            cell = self._text(text, wrap)
            if severity is not None:
                cell.fill, cell.font = PatternFill("solid", fgColor=severity.colour[1:]), Font(color=severity.ink[1:])
            return cell if cell.has_style else cell.value  # openpyxl would write the next value into a plain cell

        def make(row: int) -> Any:
            value = field.value(row)
            if isinstance(value, Grade):
                return worded(str(value.label), value.severity)
            if value is None or isinstance(value, str | Text):
                return worded(str(value or ""), None)
            number.value = float(value)
            return number if decimals else number.value

        return make
