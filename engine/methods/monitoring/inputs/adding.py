"""Adds a sheet's readings to those that are there, so that no import takes an alarm away."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from engine.base.i18n import T, Text, joined
from engine.methods.monitoring.inputs.tables import (
    ALLOWED,
    CHAINAGE,
    DATE,
    DISPLACEMENT,
    INCREMENT,
    INITIAL,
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
_TELLING = (*MEASURES, INITIAL, ALLOWED)


class _Change(NamedTuple):
    row: int  # of those given
    column: Column
    old: float  # or what stood for it: another kind of measure, or the allowed value of an earlier row
    new: Cell
    is_stand_in: bool


def _cells(table: Table, *keys: str) -> list[tuple[Cell, ...]]:
    return list(zip(*map(table.column, keys), strict=True))


def _least_allowed(table: Table) -> dict[tuple[Cell, ...], float]:
    least: dict[tuple[Cell, ...], float] = {}
    for point, allowed in zip(_cells(table, POINT.key, CHAINAGE.key), table.column(ALLOWED.key), strict=True):
        if isinstance(allowed, float):
            least[point] = min(allowed, least.get(point, allowed))
    return least


def _changes(present: Table, given: Table) -> list[_Change]:
    least_allowed = cache(partial(_least_allowed, present))

    def stand_in(column: Column, row: int, place: int) -> Cell:
        """What counted for a blank cell, and would no longer once it is filled."""
        if column is ALLOWED:
            return least_allowed().get((present.cell(place, POINT.key), present.cell(place, CHAINAGE.key)))
        outranked = (RAW,) if column is INITIAL else MEASURES[MEASURES.index(column) + 1 :]
        dropped = (one for one in outranked if column is INITIAL or given.cell(row, one.key) is None)
        return next((cell for one in dropped if (cell := present.cell(place, one.key)) is not None), None)

    changes = []
    for row, place in (places_of(READINGS, present, given) if present else {}).items():
        for column in (column for column in _TELLING if column.key in given.columns):
            old, new = present.cell(place, column.key), given.cell(row, column.key)
            is_filled = old is None and new is not None
            old = stand_in(column, row, place) if is_filled else old
            if isinstance(old, float) and new != old:
                changes.append(_Change(row, column, old, new, is_filled))
    return changes


def _rivals(given: Table, changes: list[_Change]) -> set[int]:
    """The given rows that must stand beside the old ones. An increment that comes alone is the day's second."""
    points, moments = _cells(given, POINT.key, CHAINAGE.key), _cells(given, *READINGS.row_key or ())
    counts = Counter(points)

    def may_be_milder(change: _Change) -> bool:
        row, column, old, new, is_stand_in = change
        if not isinstance(new, float) or column in (RAW, INITIAL) or (is_stand_in and column is not ALLOWED):
            return True
        if column is INCREMENT:
            return counts[points[row]] == 1
        return abs(new) < abs(old) if column is DISPLACEMENT else new > old

    disputed = {moments[change.row] for change in changes if may_be_milder(change)}
    return {row for row, moment in enumerate(moments) if moment in disputed}


def with_readings_added(present: Table, given: Table) -> Table:
    if not (rivals := _rivals(given, _changes(present, given))):
        return with_rows_added(READINGS, present, given)
    keys = (*(READINGS.row_key or ()), *(one.key for one in _TELLING if one.key in given.columns))
    known = set(_cells(present, *keys))
    new = [row for row, cells in enumerate(_cells(given, *keys)) if row in rivals and cells not in known]
    return with_rows_added(READINGS, present, given.without_rows(rivals)).followed_by(given.only(new))


def changed_readings(present: Table, given: Table) -> Iterator[Text]:
    changes = _changes(present, given)
    rivals, told = _rivals(given, changes), dict[bool, list[str]]()
    for row, column, old, new, _ in changes:
        reading = f"{given.cell(row, POINT.key)} {given.cell(row, DATE.key)}"
        told.setdefault(row in rivals, []).append(f"{reading}: {show_number(old)} → {column.words(new)}")
    for both_stay, own in told.items():
        values = {"count": len(own), "values": joined([*own[:_MOST_NAMED], *["…"] * (len(own) > _MOST_NAMED)], "; ")}
        yield (
            T("earlier values kept beside the new, {count} ({values}): delete any that is a slip", **values)
            if both_stay
            else T("earlier values replaced, {count} ({values})", **values)
        )
