"""Reads .xlsx and .xlsm files.

openpyxl's public modes either hide merged ranges and trust a false sheet size, or need a second pass to tell an
empty cell from a formula with no stored value. Its sheet parser, extended here, gives all of it in one pass.
"""

import io
import warnings
import zipfile
from typing import Any
from xml.etree.ElementTree import Element

import openpyxl
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

from engine.base.disk import too_large
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.sheet import (
    Formula,
    Merge,
    Sheet,
    check_size,
    damaged,
    is_output_mark,
    is_percent_format,
    plain_cell,
)
from engine.tables.columns import Cell

MAX_UNPACKED_BYTES = 1024 * 2**20
_MAX_COLUMNS = 16_384


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Element) -> Any:
        cell: Any = super().parse_cell(element)
        if cell["value"] is None and (formula := element.find(FORMULA_TAG)) is not None:
            gives_empty_text = element.get("t") == "str" and element.find(VALUE_TAG) is not None
            if not gives_empty_text:
                cell["value"] = Formula(f"={formula.text or '…'}")
        return cell


def read_xlsx(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
        if sum(sizes.values()) > MAX_UNPACKED_BYTES:
            raise too_large(name, MAX_UNPACKED_BYTES)
        with warnings.catch_warnings(action="ignore"):
            book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, keep_links=False)
            shares = [sizes[worksheet._worksheet_path] for worksheet in book.worksheets]
            sheets = []
            for index, worksheet in enumerate(book.worksheets):
                part = progress.part(sum(shares[:index]) / sum(shares), sum(shares[: index + 1]) / sum(shares))
                sheets.append(_read_sheet(book, worksheet, shares[index], part))
            return sheets
    except (Cancelled, FileError):
        raise
    except Exception as error:  # a damaged file makes zipfile, the XML parser and openpyxl raise almost anything
        raise damaged(name) from error


def _percent_styles(book: Any) -> set[int]:
    formats = {**BUILTIN_FORMATS, **dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))}
    percent = {number for number, code in formats.items() if is_percent_format(code)}
    return {index for index, style in enumerate(book._cell_styles) if style.numFmtId in percent}


def _read_sheet(book: Any, worksheet: Any, size: int, progress: Progress) -> Sheet:
    percent_styles = _percent_styles(book)
    rows: list[list[Cell] | tuple[()]] = []
    count = 0
    with worksheet._get_source() as source:
        parser = _Parser(source, worksheet._shared_strings, True, book.epoch, book._date_formats)
        for number, found in parser.parse():
            if number < 1:
                raise ValueError(number)
            check_size(worksheet.title, number, count)
            if number % 200 == 1:
                progress.report(source.tell() / size)
            cells = _row(found, percent_styles)
            if number == 1 and cells and is_output_mark(cells[0]):
                return Sheet(worksheet.title, [])
            if cells:
                rows += [()] * (number - len(rows))
                rows[number - 1] = cells
                count += len(cells)
    merged: Any = parser.merged_cells.mergeCell if parser.merged_cells else ()
    merges = [Merge(m.min_row - 1, m.min_col - 1, m.max_row - 1, m.max_col - 1) for m in merged]
    return Sheet(worksheet.title, rows, merges, hidden=worksheet.sheet_state != "visible")


def _row(found: Any, percent_styles: set[int]) -> list[Cell]:
    cells: list[Cell] = []
    for cell in found:
        value, column = plain_cell(cell["value"], cell["style_id"] in percent_styles), cell["column"]
        if value is not None and column <= _MAX_COLUMNS:
            cells += [None] * (column - len(cells))
            cells[column - 1] = value
    return cells
