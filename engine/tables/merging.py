"""Adds a file's rows to a table."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from engine.tables.identity import fingerprints
from engine.tables.spec import HIDDEN, TableSpec, was_hidden
from engine.tables.table import Table

_PROVENANCE = ("document", HIDDEN.key)  # a renamed or filtered copy of a file holds the same rows


def row_marks(table: Table) -> tuple[str, ...]:
    return fingerprints(table, _PROVENANCE)


def _keys(spec: TableSpec, table: Table) -> Iterator[tuple[object, ...]]:
    """A row with none of the telling cells is told by all of its cells."""
    seen, marks = Counter[tuple[object, ...]](), cache(lambda: row_marks(table))  # slow, and seldom needed
    columns = [table.column(key) for key in spec.row_key or ()]
    for row, cells in enumerate(zip(*columns, strict=True) if columns else [()] * len(table)):
        seen[cells] += 1
        yield (*cells, seen[cells]) if cells.count(None) < len(cells) else (marks()[row],)


def _with_rows_shown(present: Table, given: Table) -> Table:
    """A row that was hidden in one file counts in full once another shows it."""
    hidden = [row for row, cell in enumerate(present.column(HIDDEN.key)) if was_hidden(cell)]
    shown = {mark for row, mark in enumerate(given.ids) if not was_hidden(given.cell(row, HIDDEN.key))}
    marks = row_marks(present) if hidden else ()
    cleared = dict.fromkeys(row for row in hidden if shown & {marks[row], present.id_of(row)})
    return present.with_cells({HIDDEN.key: cleared}) if cleared else present


def places_of(spec: TableSpec, present: Table, given: Table) -> dict[int, int]:
    """For each given row that is there already, its row."""
    rows = {key: row for row, key in enumerate(_keys(spec, present))}
    return {row: rows[key] for row, key in enumerate(_keys(spec, given)) if key in rows}


def with_rows_added(spec: TableSpec, present: Table, given: Table) -> Table:
    """A row that is there already takes the file's cells, in the columns that the file has.

    Where whole rows are compared, a row is known again even after it was mended: its identity is its first fingerprint.
    """
    given = given.only(given.filled_rows())
    if not spec.row_key:
        given = replace(given, ids=row_marks(given))
        known = {*present.ids, *(key[0] for key in _keys(spec, present))}
        new = given.only([row for row, mark in enumerate(given.ids) if mark not in known])
        return _with_rows_shown(present, given).followed_by(new)
    places = places_of(spec, present, given)
    changes = {key: {place: cells[row] for row, place in places.items()} for key, cells in given.columns.items()}
    return (present.with_cells(changes) if places else present).followed_by(given.without_rows(places))


def keeps(spec: TableSpec, before: Table, after: Table) -> bool:
    """Whether every cell that was entered is still there. Neither a form's preset nor our mark was entered."""
    return before is after or all(
        cell is None or cell == after.cell(row, key) or (key in spec.by_key and cell == spec.by_key[key].default)
        for key, cells in before.columns.items()
        if key != HIDDEN.key
        for row, cell in enumerate(cells)
    )
