"""Writes input tables that import again, and result tables that are only for reading."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from engine.base.disk import replacing
from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import FileError
from engine.base.progress import Progress
from engine.presentation.blocks import Field, ResultTable
from engine.presentation.severity import Grade, Severity
from engine.sheets.origin import Origin, Run
from engine.sheets.sheet import MAX_ROWS, OUTPUT_MARK, Sheet
from engine.tables.columns import Cell, Column, NumberColumn, storable
from engine.tables.spec import FORM_VALUE, TableSpec
from engine.tables.table import Table

_HEADER_FILL, _OWN_FILL = "#DDE5EE", "#FFF3C4"
_WRAPPED = {"text_wrap": True, "valign": "vcenter"}
_AS_TEXT = {"num_format": "@"}  # or 1-2, typed in, becomes a date
_SPARE_ROWS = 2000  # drop-downs reach this far below the data
_LINE_WIDTH = 72  # characters, across a form's columns
_MAX_PROMPT = 255  # Excel calls a workbook damaged if a prompt or a typed-in list is longer
_MAX_PROMPT_TITLE = 32
_ROWS_PER_REPORT = 20
_WIDEST_OUTPUT = 70  # characters; a column that needs more wraps
_MAX_CELL, _MAX_SHEET_NAME = 32_767, 28  # of a name's 31 characters, three are left for numbering twins

_Styled = tuple[str | float, Any]  # a cell's content, and its format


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
    with replacing(path) as draft, TemporaryDirectory() as scratch, draft.open("wb") as file:
        book = Workbook(file, {"constant_memory": True, "tmpdir": scratch})
        book.set_properties({"author": "TunnelRisk"})
        try:
            yield Writer(book, progress, total)
        finally:
            _close(book)  # also the only way to have it let go of its temporary files
        progress.check()


def _close(book: Workbook) -> None:
    try:
        book.close()
    except FileCreateError as error:
        raise error.args[0] from None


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
    text = storable(text)
    if len(text) <= _MAX_CELL:
        return text
    kept = _MAX_CELL - 200
    return text[:kept] + str(T("… [cut here: a cell cannot hold the other {count} characters]", count=len(text) - kept))


class Writer:
    """Each sheet is written from the top down, a row at a time."""

    def __init__(self, book: Workbook, progress: Progress, total_rows: int) -> None:
        self._book = book
        self._format = cache(lambda **style: book.add_format(style) if style else None)
        self._progress, self._total, self._written = progress, max(total_rows, 1), 0
        self._sheet: Any = None
        self._row = 0

    def _start(self, title: Words, widths: Sequence[int], frozen: tuple[int, int], texts: Collection[int] = ()) -> None:
        name, taken = _sheet_name(str(title)), {sheet.name.lower() for sheet in self._book.worksheets()}
        names = (f"{name}{twin or ''}" for twin in count())
        self._sheet, self._row = self._book.add_worksheet(next(one for one in names if one.lower() not in taken)), 0
        self._sheet.freeze_panes(*frozen)
        for index, width in enumerate(widths):
            self._sheet.set_column(index, index, width, self._format(**_AS_TEXT) if index in texts else None)

    def _append(self, cells: Sequence[_Styled]) -> None:
        sheet, row = self._sheet, self._row
        if row == MAX_ROWS:
            raise FileError(T("{name} has more rows than a sheet can hold.", name=sheet.name))
        for column, (content, style) in enumerate(cells):
            if not isinstance(content, str):
                sheet.write_number(row, column, content, style)
            elif content.startswith("<r>"):  # XlsxWriter would take it for its own markup
                sheet.write_rich_string(row, column, *content[:2], content[2:], *filter(None, [style]))
            elif content:
                sheet.write_string(row, column, content, style)
            elif style:
                sheet.write_blank(row, column, None, style)
        if self._written % _ROWS_PER_REPORT == 0:
            self._progress.report(min(self._written / self._total, 1))
        self._written, self._row = self._written + 1, row + 1

    def _text(self, words: Words, **style: object) -> _Styled:
        text = _cell_text(str(words))
        if text.startswith(("=", "+", "-", "@", "#")):
            style["quote_prefix"] = True  # so that it does not become a formula when it is edited in Excel
        return text, self._format(**style)

    def _number(self, number: float, style: Any = None) -> _Styled:
        return (number, style) if math.isfinite(number) else self._text(str(number))

    def _header(self, titles: Sequence[Words], marked: Collection[int] = ()) -> None:
        fills = (_OWN_FILL if index in marked else _HEADER_FILL for index in count())
        self._append([self._text(title, bold=True, bg_color=next(fills), **_WRAPPED) for title in titles])

    def _input_cell(self, column: Column, cell: Cell) -> _Styled:
        if not isinstance(cell, str):
            return ("", None) if cell is None else self._number(cell)
        style = (_WRAPPED if column.width > 30 else {}) | ({} if isinstance(column, NumberColumn) else _AS_TEXT)
        return self._text(column.words(cell), **style)

    def _guide(self, column: Column, index: int, first_row: int, last_row: int) -> None:
        """Shows the column's help when one of its cells is selected, and gives it its drop-down."""
        rule: dict[str, object] = {
            "validate": "any",
            "show_error": False,
            "input_title": storable(str(column.name))[:_MAX_PROMPT_TITLE],
            "input_message": storable(str(column.help))[:_MAX_PROMPT],
        }
        options = [storable(option).replace(",", "，").replace('"', '""') for option in column.options()]
        if 0 < len(",".join(options)) <= _MAX_PROMPT:
            rule |= {"validate": "list", "source": options}
        self._sheet.data_validation(first_row, index, min(max(last_row, first_row), MAX_ROWS - 1), index, rule)

    def write_line(self, words: Words, span: int, bold: bool = False) -> None:
        """Across so many columns."""
        cell = self._text(words, bold=bold, font_size=14 if bold else 11, **_WRAPPED)
        self._sheet.set_row(self._row, 16 * (1 + _display_width(str(words)) // _LINE_WIDTH) + 8)
        if span > 1:
            self._sheet.merge_range(self._row, 0, self._row, span - 1, "", cell[1])
        self._append([cell])

    def write_inputs(self, spec: TableSpec, table: Table, above: Sequence[Words] = ()) -> Origin:
        if spec.form_heading:
            return self._write_form(spec, spec.form_heading, table)
        columns, first = spec.all_columns(table), len(above) + 1
        widths = [max(c.width, min(_display_width(str(c.title)), 26)) + 3 for c in columns]
        texts = [index for index, column in enumerate(columns) if not isinstance(column, NumberColumn)]
        self._start(spec.title, widths, (first, 1), texts)
        for index, column in enumerate(columns):
            self._guide(column, index, first, len(table) + _SPARE_ROWS)
        for line in above:
            self.write_line(line, len(columns), bold=line is above[0])
        self._header([column.title for column in columns])
        for row in zip(*(table.column(column.key) for column in columns), strict=True):
            self._append([self._input_cell(column, cell) for column, cell in zip(columns, row, strict=True)])
        indices = {column.key: index for index, column in enumerate(columns)}
        return Origin([Run(0, Sheet(self._sheet.name, []), range(first, first + len(table)), indices)])

    def _write_form(self, spec: TableSpec, heading: Column, table: Table) -> Origin:
        self._start(spec.title, [38, 38], (1, 0))
        self._header([heading.title, FORM_VALUE.title])
        for line, column in enumerate(spec.columns, 1):
            self._guide(column, 1, line, line)
            value = table.cell(0, column.key)
            if value is None and not isinstance(column, NumberColumn):
                value = ""  # written, so that it is text when it is filled in: its column holds numbers too
            self._append([self._text(column.title), self._input_cell(column, value)])
        run = Run(0, Sheet(self._sheet.name, []), range(1, len(spec.columns) + 1), {"value": 1})
        return Origin([run], {column.key: line for line, column in enumerate(spec.columns)})

    def write_output(self, table: ResultTable, to_fill: Mapping[int, Column] = {}) -> None:
        """With columns to fill in, by their places, the sheet is one that comes back."""
        sample = range(min(table.length, 50))
        widths = [max(map(_display_width, [str(f.title)[:18], *map(f.text, sample)])) + 3 for f in table.fields]
        widths = [max(width, to_fill[at].width + 3) if at in to_fill else width for at, width in enumerate(widths)]
        self._start(table.title, [min(width, _WIDEST_OUTPUT) for width in widths], (2, 4 if to_fill else 0))
        for index, column in to_fill.items():
            self._guide(column, index, 2, table.length + 1)
        mark = (
            T("Fill in under the yellow headers and import this file. A blank cell changes nothing.")
            if to_fill
            else joined((OUTPUT_MARK, table.title), ": ")
        )
        self._append([self._text(mark, italic=True, font_color="#595959")])
        self._header([field.title for field in table.fields], to_fill)
        makers = [
            self._cell_maker(field, width > _WIDEST_OUTPUT) for field, width in zip(table.fields, widths, strict=True)
        ]
        for row in range(table.length):
            self._append([make(row) for make in makers])

    def _cell_maker(self, field: Field, wrap: bool) -> Callable[[int], _Styled]:
        digits = None
        if decimals := re.fullmatch(r"\.(\d)([f%])", field.format):
            digits = self._format(num_format=f"0.{'0' * int(decimals[1])}".rstrip(".") + decimals[2].replace("f", ""))

        @lru_cache(maxsize=256)
        def worded(text: str, severity: Severity | None) -> _Styled:
            colours = {} if severity is None else {"bg_color": severity.colour, "font_color": severity.ink}
            return self._text(text, **colours, **(_WRAPPED if wrap else {}))

        def make(row: int) -> _Styled:
            value = field.value(row)
            if isinstance(value, float):
                return self._number(value, digits)
            if isinstance(value, Grade):
                return worded(str(value.label), value.severity)
            if value is None or isinstance(value, str | Text):
                return worded(str(value or ""), None)
            return self._number(float(value), digits)

        return make
