"""How the site's monitoring sheets get into the Readings table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from engine.base.i18n import T, render
from engine.base.problems import FileProblem, Level
from engine.methods.monitoring.inputs.header import headers_on
from engine.methods.monitoring.inputs.phrases import OF_MONITORING, VAGUE
from engine.methods.monitoring.inputs.tables import (
    ALLOWED,
    DISPLACEMENT,
    INCREMENT,
    RAW,
    READINGS,
)
from engine.methods.monitoring.inputs.titles import Title, names_a_day
from engine.methods.monitoring.inputs.unfolding import Record, Unfolding, says_displacement
from engine.sheets.finder import holds_number
from engine.sheets.layouts import Layouts
from engine.sheets.origin import Found
from engine.sheets.sheet import Merge, Sheet
from engine.tables.headers import match_header, match_row
from engine.tables.table import EXTRA, Inputs

_TITLE_ROWS = 6


def _tables_on(sheet: Sheet) -> Iterator[Unfolding]:
    """The lines between one table's last numbers and the next header are the next one's title."""
    headers, start = list(headers_on(sheet)), 0
    title = Title(bool(OF_MONITORING.search(PurePath(sheet.file).stem))).then([[sheet.name]])
    for header, following in zip(headers, [*headers[1:], None], strict=False):
        title = title.then(sheet.rows[start : header.rows.start])
        start = stop = following.rows.start if following else len(sheet.rows)
        while following and start > max(header.rows.stop, stop - _TITLE_ROWS) and _is_title(sheet, start - 1):
            start -= 1
        yield Unfolding(sheet, header, range(header.rows.stop, start), title)


def _is_title(sheet: Sheet, row: int) -> bool:
    cells = [cell for cell in sheet.rows[row] if cell is not None]
    is_form = (
        any(match_header(cell, READINGS.columns) for cell in cells[:1] if isinstance(cell, str)) and len(cells) > 1
    )
    return len(cells) < 2 or is_form or not (holds_number(cells) or any(map(names_a_day, cells[:1])))


def _reads_as_it_stands(table: Unfolding) -> bool:
    header, title = table.header, table.title
    if header.days or table.by_row is not None or any(one.series for one in table.columns):
        return False
    texts = {index: path[0] for index, path in header.paths.items() if path}
    matches = match_row(texts, READINGS.columns, False)
    keys = {index: column.key for index, (column, _) in matches.items()}
    required = {column.key for column in READINGS.columns if column.required}
    if not required <= {*keys.values()} or (title.allowed and ALLOWED.key not in keys.values()) or title.initial:
        return False
    for one in table.columns:
        is_total = says_displacement(header.paths[one.index]) and title.measure in (None, DISPLACEMENT.key)
        measure = DISPLACEMENT.key if one.said.measure == VAGUE and is_total else one.said.measure
        if keys.get(one.index) != measure or (title.unit and not one.said.unit):
            return False
    return True


def _laid_out(sheet: Sheet, tables: Sequence[Unfolding]) -> Sheet:
    records: list[Record] = [record for table in tables for record in table.records()]
    given = dict.fromkeys(key for record in records for key in record)
    ours = [column for column in READINGS.columns if column.key in given or column.required or column is DISPLACEMENT]
    # A column that was set aside must not be taken for one of ours now.
    extra = [key for key in given if key.startswith(EXTRA)]
    names = [key.removeprefix(EXTRA) for key in extra]
    names = [f"[{name}]" if match_header(name, READINGS.columns) else name for name in names]
    keys = [*(column.key for column in ours), *extra]
    rows = [[record[key].cell if key in record else None for key in keys] for record in records]

    def source(row: int, column: int) -> str:
        if not 0 < row <= len(records):
            taken = next((record[keys[column]] for record in records if keys[column] in record), None)
            return sheet.address(tables[0].header.rows.start, taken.column if taken else 0)
        taken = records[row - 1].get(keys[column]) or records[row - 1][next(reversed(records[row - 1]))]
        return sheet.address(taken.row, taken.column)

    return replace(
        sheet,
        rows=[[*(render(column.title, "en") for column in ours), *names], *rows],
        merges=[],
        made_from=[Merge(t.header.rows.start, 0, t.body.stop - 1, max(t.header.paths)) for t in tables],
        source=source,
        notes=[note for table in tables for note in table.notes.values()],
    )


def _prepare(sheet: Sheet) -> Sheet:
    tables = [table for table in _tables_on(sheet) if table.columns]
    return sheet if all(map(_reads_as_it_stands, tables)) else _laid_out(sheet, tables)


def _complete(inputs: Inputs, found: Found) -> None:
    if not (table := found.tables.get(READINGS.key)) or INCREMENT.key not in table.columns:
        return
    rows = zip(*(table.column(column.key) for column in (DISPLACEMENT, RAW, INCREMENT)), strict=True)
    summed = (row for row, (total, raw, step) in enumerate(rows) if step and total is None and raw is None)
    if (row := next(summed, None)) is not None:
        message = T("These are increments, and are added up. The sum is right only if no reading is missing.")
        found.problems.append(
            FileProblem(*found.origins[READINGS.key].locate(row, INCREMENT.key), message, Level.WARNING)
        )


LAYOUTS = Layouts(prepare=_prepare, complete=_complete)
