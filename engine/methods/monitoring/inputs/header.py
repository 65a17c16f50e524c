"""Finds the headers of a monitoring sheet, and what stands over each column."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine.methods.monitoring.inputs.tables import CHAINAGE, DATE, MEASURES, POINT, READINGS
from engine.methods.monitoring.inputs.titles import names_a_day
from engine.sheets.blocks import as_text
from engine.sheets.finder import holds_number
from engine.sheets.sheet import Sheet
from engine.tables.columns import Cell, Heading
from engine.tables.dates import date_of
from engine.tables.headers import match_header, match_row
from engine.tables.numbers import plain

_LEADING_COLUMNS, _FURTHER_ROWS, _TITLE_ROWS = 6, 3, 30
_CAPTION = re.compile(r":|(?:日期|单位|名称|人|级别|方法|编号|里程|桩号|变形量|仪器)$")
_LABELS = [column for column in READINGS.columns if column not in MEASURES]


@dataclass(frozen=True)
class Header:
    rows: range
    paths: Mapping[int, tuple[str, ...]]  # by column, its texts from the top down, but for a date
    days: Mapping[int, tuple[int, int]]  # by column, the cell with its date
    labels: Mapping[str, tuple[int, Heading]]  # by our key, the columns that say which reading a row holds
    has_corner: bool = False  # only “Date” stands over the points, so they may as well be faces or labels


@lru_cache(maxsize=4096)
def _is_label(text: str) -> bool:
    return ":" not in plain(text) and bool(match_header(text, (POINT, DATE, CHAINAGE)))


def _labels_in(cells: Sequence[Cell]) -> list[int]:
    return [
        index
        for index, cell in enumerate(cells[:_LEADING_COLUMNS])
        if isinstance(cell, str) and not cell[:1].isdigit() and _is_label(cell)
    ]


def _is_data(cells: Sequence[Cell]) -> bool:
    return holds_number([cell for cell in cells if not names_a_day(cell)])


def _qualifies(sheet: Sheet, row: int) -> bool:
    """Whether a row over the labels names columns, and is not a title or a line of a form."""
    filled = [(index, plain(as_text(cell))) for index, cell in enumerate(sheet.rows[row]) if cell is not None]
    beside = [text for index, text in filled if index]
    if not beside or _is_data(sheet.rows[row]) or any(_CAPTION.search(text) for text in beside):
        return False
    starts_blank = len(beside) == len(filled)
    return len(beside) > 1 or (starts_blank and any(merge.top == row for merge in sheet.merges))


def _rows_of(sheet: Sheet, row: int, labels: Sequence[int], floor: int) -> range:
    top, end = row, row + 1
    while top > max(floor, row - _FURTHER_ROWS) and _qualifies(sheet, top - 1):
        top -= 1
    while end < min(row + 1 + _FURTHER_ROWS, len(sheet.rows)) and any(sheet.rows[end]):
        # “Date” may stand over a row of days, and not over a column of them.
        spans = any(merge.top == row and merge.left in labels and merge.left < merge.right for merge in sheet.merges)
        of_days = spans or sum(map(names_a_day, sheet.rows[end])) > 1
        under = (cell for index in labels if (cell := sheet.cell(end, index)) not in (None, "-"))
        if _is_data(sheet.rows[end]) or any(not (of_days and names_a_day(cell)) for cell in under):
            break
        end += 1
    return range(top, end)


def _spread(sheet: Sheet, rows: range, labels: Sequence[int]) -> dict[int, list[tuple[int, int]]]:
    """For each column, the cells that stand over it. A text file has no merges, so there a gap continues a cell."""
    merged = {
        (merge.top, column): merge.left
        for merge in sheet.merges
        if merge.top in rows
        for column in range(merge.left, merge.right + 1)
    }
    found: dict[int, list[tuple[int, int]]] = {}
    for index in range(max(len(sheet.rows[row]) for row in rows)):
        own = found[index] = []
        for row in rows:
            if sheet.cell(row, at := merged.get((row, index), index)) is not None:
                own.append((row, at))
            elif (
                not merged and index - 1 not in labels and any(sheet.cell(r, index) for r in range(row + 1, rows.stop))
            ):
                left = found.get(index - 1, [])
                own += [cell for cell in left[: len(own) + 1] if cell[0] == row and own == left[: len(own)]]
    return found


def _is_date_label(sheet: Sheet, rows: range, index: int) -> bool:
    return any(match_header(str(sheet.cell(row, index)), [DATE]) for row in rows)


def _header(sheet: Sheet, rows: range, leading: Sequence[int]) -> Header:
    paths, days = dict[int, tuple[str, ...]](), dict[int, tuple[int, int]]()
    # Beside a column of dates, 1-2 is a measuring line and not the second of January.
    has_dates = any(
        names_a_day(sheet.cell(rows.stop, index)) and _is_date_label(sheet, rows, index) for index in leading
    )
    for index, places in _spread(sheet, rows, leading).items():
        dates = (place for place in places if (date_of if has_dates else names_a_day)(sheet.cell(*place)))
        if day := next(dates, None):
            days[index] = day
        paths[index] = tuple(as_text(sheet.cell(*place) or "") for place in places if place != day)
    texts = {index: text for index, path in paths.items() if index not in days and (text := _label_text(path))}
    labels: dict[str, tuple[int, Heading]] = {}
    for index, (column, heading) in match_row(texts, _LABELS, False).items():
        labels.setdefault(column.key, (index, heading))
    corner = labels.get(DATE.key) if days and POINT.key not in labels else None
    if corner and not date_of(sheet.cell(rows.stop, corner[0])):
        labels[POINT.key] = labels.pop(DATE.key)  # the corner names the row of days
        return Header(rows, paths, days, labels, has_corner=True)
    return Header(rows, paths, days, labels)


def _label_text(path: Sequence[str]) -> str | None:
    """The lowest cell, or the one above it where that is only a unit."""
    if len(path) > 1 and re.fullmatch(r"\(?(?:mm|cm|m|-)\)?", unit := plain(path[-1])):
        path = [*path[:-2], path[-2] if unit == "-" else f"{path[-2]}({unit.strip('()')})"]
    return path[-1] if path and match_header(path[-1], _LABELS) else None


def headers_on(sheet: Sheet) -> Iterator[Header]:
    """A row of labels with another right under it is a line of a form, or names the columns further."""
    floor = 0
    for row, cells in enumerate(sheet.rows):
        if not floor and row > _TITLE_ROWS:
            return
        if row < floor or not (labels := _labels_in(cells)) or _is_data(cells):
            continue
        rows = _rows_of(sheet, row, labels, floor)
        below = next(filter(any, sheet.rows[rows.stop : rows.stop + 2]), ())
        if below and (_is_data(below) or not _labels_in(below)):
            floor = rows.stop
            yield _header(sheet, rows, labels)
