"""Adds a sheet's readings to those that are there, so that no import takes an alarm away."""

from collections import Counter
from collections.abc import Iterator

from engine.base.i18n import T, Text, joined
from engine.methods.monitoring.inputs.tables import (
    ALLOWED,
    CHAINAGE,
    DATE,
    DISPLACEMENT,
    INCREMENT,
    MEASURES,
    POINT,
    RAW,
    READINGS,
)
from engine.tables.columns import Cell, Column
from engine.tables.merging import places_of, with_rows_added
from engine.tables.numbers import show_number
from engine.tables.table import Table

_MOST_NAMED = 5
_Change = tuple[int, Column, float, Cell]  # the given row, its column, the old value and the new


def _cells(table: Table, *keys: str) -> list[tuple[Cell, ...]]:
    return list(zip(*map(table.column, keys), strict=True))


def _changes(present: Table, given: Table) -> list[_Change]:
    return [
        (row, column, old, new)
        for row, place in (places_of(READINGS, present, given) if present else {}).items()
        for column in (*MEASURES, ALLOWED)
        if column.key in given.columns
        and isinstance(old := present.cell(place, column.key), float)
        and (new := given.cell(row, column.key)) != old
    ]


def _rivals(given: Table, changes: list[_Change]) -> set[int]:
    """The given rows that must stand beside the old ones. An increment that comes alone is the day's second."""
    points, moments = _cells(given, POINT.key, CHAINAGE.key), _cells(given, *READINGS.row_key or ())
    counts = Counter(points)

    def may_be_milder(row: int, column: Column, old: float, new: Cell) -> bool:
        if not isinstance(new, float) or column is RAW:
            return True
        if column is INCREMENT:
            return counts[points[row]] == 1
        return abs(new) < abs(old) if column is DISPLACEMENT else new > old

    disputed = {moments[change[0]] for change in changes if may_be_milder(*change)}
    return {row for row, moment in enumerate(moments) if moment in disputed}


def with_readings_added(present: Table, given: Table) -> Table:
    if not (rivals := _rivals(given, _changes(present, given))):
        return with_rows_added(READINGS, present, given)
    keys = (*(READINGS.row_key or ()), *(one.key for one in (*MEASURES, ALLOWED) if one.key in given.columns))
    known = set(_cells(present, *keys))
    new = [row for row, cells in enumerate(_cells(given, *keys)) if row in rivals and cells not in known]
    return with_rows_added(READINGS, present, given.without_rows(rivals)).followed_by(given.only(new))


def changed_readings(present: Table, given: Table) -> Iterator[Text]:
    changes = _changes(present, given)
    rivals, told = _rivals(given, changes), dict[bool, list[str]]()
    for row, column, old, new in changes:
        reading = f"{given.cell(row, POINT.key)} {given.cell(row, DATE.key)}"
        told.setdefault(row in rivals, []).append(f"{reading}: {show_number(old)} → {column.words(new)}")
    for both_stay, own in told.items():
        values = {"count": len(own), "values": joined([*own[:_MOST_NAMED], *["…"] * (len(own) > _MOST_NAMED)], "; ")}
        yield (
            T("earlier values kept beside the new, {count} ({values}): delete any that is a slip", **values)
            if both_stay
            else T("earlier values replaced, {count} ({values})", **values)
        )
