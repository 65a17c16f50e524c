"""Reads the .xls files of Excel 2 to 2003, which WPS and older instruments still write."""

import io
from collections import defaultdict
from dataclasses import replace
from typing import Any

import xlrd

from engine.base.progress import Progress
from engine.sheets.grid import POINTS_IN_A_CHARACTER, UNSTYLED, Grid, Style, error_text
from engine.sheets.number_formats import DATE, format_of
from engine.sheets.sheet import Sheet, locked, or_else
from engine.sheets.styled_text import Font, split_runs
from engine.sheets.xls_records import DOUBTFUL_ZERO, UNCALCULATED, Stream, prepared


def read_xls(name: str, content: bytes, progress: Progress) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked(name)
    stream = prepared(name, content, progress)
    sheets = or_else(lambda: _sheets(stream, True, progress), list[Sheet]())
    if not sheets or any(sheet.unreadable for sheet in sheets):
        bare = _sheets(stream, False, progress)
        sheets = [plain if styled.unreadable else styled for styled, plain in zip(sheets or bare, bare, strict=True)]
    for index, sheet in enumerate(sheets):
        sheet.concealed.conditional.extend(stream.conditional.get(index, ()))
    return [replace(sheet, guessed_encoding=stream.guessed_encoding or "") for sheet in sheets]


def _sheets(stream: Stream, with_styles: bool, progress: Progress) -> list[Sheet]:
    book: Any = xlrd.open_workbook(
        file_contents=stream.content,
        formatting_info=with_styles,
        encoding_override=stream.guessed_encoding,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )
    # xlrd looks each number's style up here, and fails on one that the file does not define.
    book._xf_index_to_xl_type_map = defaultdict(lambda: xlrd.XL_CELL_NUMBER, book._xf_index_to_xl_type_map)
    styles = {index: _style(book, style) for index, style in enumerate(book.xf_list)} if with_styles else None

    def sheet(index: int, name: str) -> Sheet:
        share = progress.part(index / book.nsheets, (index + 1) / book.nsheets)
        lost = Sheet(name, [], unreadable=True)
        return or_else(lambda: _sheet(book, book.sheet_by_index(index), styles, share), lost)

    return [sheet(index, name) for index, name in enumerate(book.sheet_names())]


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index] if index < len(book.font_list) else None
    return Font(bool(font.struck_out), font.escapement == 1, font.escapement == 2) if font else Font()


def _style(book: Any, own: Any) -> Style:
    known = book.format_map.get(own.format_key)
    style = Style(format_of(own.format_key, known and known.format_str), _font(book, own.font_index))
    return UNSTYLED if style == UNSTYLED else style


def _sheet(book: Any, sheet: Any, styles: dict[int, Style] | None, progress: Progress) -> Sheet:
    grid = Grid(sheet.name, bool(book.datemode))
    for row, info in sheet.rowinfo_map.items():
        if info.hidden or info.height_mismatch:  # otherwise it fits its text, whatever height is stored
            grid.set_height(row, 0 if info.hidden else info.height / 20)
    for column, info in sheet.colinfo_map.items():
        grid.set_width(column, column, 0 if info.hidden else info.width / 256 * POINTS_IN_A_CHARACTER)
    for top, bottom, left, right in sheet.merged_cells:
        grid.merge(top, left, bottom - 1, right - 1)
    for row in progress.track(range(sheet.nrows), sheet.nrows):
        for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
            if value == "":
                continue
            if styles is None:
                style = Style(DATE) if kind == xlrd.XL_CELL_DATE else UNSTYLED
            else:
                style = styles.get(sheet.cell_xf_index(row, column), UNSTYLED)
            if kind == xlrd.XL_CELL_TEXT:
                changes = [(at, _font(book, own)) for at, own in sheet.rich_text_runlist_map.get((row, column), ())]
                grid.text(row, column, split_runs(value, changes), style)
            elif kind == xlrd.XL_CELL_ERROR and value == UNCALCULATED:
                grid.uncalculated(row, column, style)
            elif kind == xlrd.XL_CELL_ERROR and value == DOUBTFUL_ZERO:
                grid.number(row, column, 0.0, style)
                grid.calculated(row, column, is_zero=True)
            elif kind == xlrd.XL_CELL_ERROR:
                grid.word(row, column, error_text(value), style)
            elif kind == xlrd.XL_CELL_BOOLEAN:
                grid.word(row, column, "TRUE" if value else "FALSE", style)
            else:
                grid.number(row, column, float(value), style)
    return grid.sheet(bool(sheet.visibility), unstyled=styles is None)
