"""Reads the .xls files of Excel 97 to 2003, which WPS still writes."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.number_formats import PLAIN, NumberFormat, format_of
from engine.sheets.sheet import Concealed, Merge, Sheet, damaged, is_output_mark
from engine.sheets.styled_text import Font, as_read, text_cell
from engine.tables.columns import Cell


def read_xls(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    locked = FileError(T("{name} is protected by a password. Save a copy without one.", name=name))
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        return [_read_sheet(book, sheet) for sheet in progress.track(book.sheets(), book.nsheets)]
    except Cancelled:
        raise
    except Exception as error:  # a damaged file makes xlrd raise almost anything
        raise (locked if "encrypted" in str(error) else damaged(name)) from error


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index] if index < len(book.font_list) else None
    return Font(bool(font.struck_out), font.escapement == 1) if font else Font()


def _style(book: Any, style: Any) -> tuple[NumberFormat, Font]:
    known = book.format_map.get(style.format_key)
    return format_of(style.format_key, known and known.format_str), _font(book, style.font_index)


def _read_sheet(book: Any, sheet: Any) -> Sheet:
    styles = {index: _style(book, style) for index, style in enumerate(book.xf_list)}
    concealed = Concealed(
        {row for row, info in sheet.rowinfo_map.items() if info.hidden},
        {column for column, info in sheet.colinfo_map.items() if info.hidden},
    )

    def value(row: int, column: int, cell: Any) -> Cell:
        number_format, font = styles.get(cell.xf_index, (PLAIN, Font()))
        shown: Cell
        if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK) or cell.value == "":
            return None
        if cell.ctype == xlrd.XL_CELL_TEXT:
            changes = [(at, _font(book, own)) for at, own in sheet.rich_text_runlist_map.get((row, column), ())]
            runs = pairwise([(0, font), *changes, (len(cell.value), font)])
            if text := as_read((cell.value[start:end], own) for (start, own), (end, _) in runs):
                return text_cell(text)
            shown = None
        elif cell.ctype == xlrd.XL_CELL_ERROR:
            shown = str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            shown = str(bool(cell.value)).upper()
        else:
            shown = number_format.shown(float(cell.value), bool(book.datemode))
        if font.struck or shown is None:
            concealed.struck.setdefault(row, []).append(column)
            return None
        return shown

    rows = [[value(row, at, cell) for at, cell in enumerate(cells)] for row, cells in enumerate(sheet.get_rows())]
    if rows and rows[0] and is_output_mark(rows[0][0]):
        return Sheet(sheet.name, [])
    merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    return Sheet(sheet.name, rows, merges, hidden=bool(sheet.visibility), concealed=concealed)
