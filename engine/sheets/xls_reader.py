"""Reads the .xls files of Excel 97 to 2003, which WPS still writes."""

import io
from typing import Any

import xlrd

from engine.base.i18n import T
from engine.base.problems import FileError
from engine.base.progress import Cancelled, Progress
from engine.sheets.sheet import Merge, Sheet, damaged, is_output_mark, is_percent_format, plain_cell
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


def _read_sheet(book: Any, sheet: Any) -> Sheet:
    percent = [is_percent_format(book.format_map[style.format_key].format_str or "") for style in book.xf_list]

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return plain_cell(xlrd.xldate_as_datetime(cell.value, book.datemode), False)
        return plain_cell(
            bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, percent[cell.xf_index]
        )

    rows = [list(map(value, row)) for row in sheet.get_rows()]
    if rows and rows[0] and is_output_mark(rows[0][0]):
        return Sheet(sheet.name, [])
    merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
    return Sheet(sheet.name, rows, merges, hidden=bool(sheet.visibility))
