"""The Readings table as arrays, with what is wrong in its cells. Each distinct text is read only once."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem
from engine.methods.monitoring.inputs import tables
from engine.methods.monitoring.inputs.tables import DATE, MEASURES, MINUTES_A_DAY, READINGS, TIME, minutes_of
from engine.tables.columns import Cell, Column, NumberColumn, as_array
from engine.tables.dates import date_of
from engine.tables.spec import TUBE
from engine.tables.table import Table
from engine.uncertainty.arrays import Array, Indices, Mask

_EPOCH, _DAY = datetime.datetime(2000, 1, 1), datetime.timedelta(1)
_LABELS = (tables.POINT, tables.CHAINAGE, TUBE, tables.KIND)


def day_of(moment: datetime.date) -> float:
    whole = moment if isinstance(moment, datetime.datetime) else datetime.datetime.combine(moment, datetime.time())
    return (whole - _EPOCH) / _DAY


def moment_of(day: float) -> datetime.datetime:
    return _EPOCH + datetime.timedelta(minutes=round(MINUTES_A_DAY * day))


def _day_in(cell: Cell) -> float:
    """A logger gives every row its own time, so the stored form has a short cut."""
    if isinstance(cell, str) and len(cell) in (10, 16) and cell.startswith("20") and cell[4] == cell[7] == "-":
        try:
            return (datetime.datetime.fromisoformat(cell) - _EPOCH) / _DAY
        except (ValueError, TypeError):
            pass
    return day_of(moment) if (moment := date_of(cell)) else math.nan


@dataclass(frozen=True)
class Cells:
    """By filled row. Lengths are in mm, and NaN where a cell is blank or wrong."""

    rows: Indices
    labels: Sequence[tuple[Cell, ...]]  # each distinct point, chainage, tube and kind
    label: Indices
    days: Array
    cumulative: Array
    raw: Array
    initial: Array
    increment: Array
    allowed: Array
    closed: Mask
    unreadable: Mask  # the value that would count
    empty: Mask  # no value, and not because the reading has ended
    bad_basis: Mask  # the allowed value or the first reading is wrong
    problems: Sequence[Problem]


class _Reader:
    def __init__(self, table: Table) -> None:
        self._table, self.problems = table, list[Problem]()
        is_full = None not in table.column(DATE.key)
        self.rows = np.arange(len(table)) if is_full else np.array(table.filled_rows(), dtype=np.intp)
        if len(self.rows) < len(table):
            self._table = table.only(self.rows.tolist())

    def complain(self, where: Mask, column: Column, message: Words, level: Level = Level.ERROR) -> None:
        self.problems += [READINGS.problem(row, column.key, message, level) for row in self.rows[where].tolist()]

    def _check(self, column: Column, suspect: Mask, level: Level | None = None) -> None:
        cells, indices = self._table.column(column.key), np.flatnonzero(suspect).tolist()
        faults = {cell: column.fault(cell) for cell in {cells[index] for index in indices}}
        for index in indices:
            if fault := faults[cells[index]]:
                self.problems.append(READINGS.problem(int(self.rows[index]), column.key, fault[0], level or fault[1]))

    def coded(self, column: Column) -> tuple[list[Cell], Indices]:
        if not (cells := self._table.columns.get(column.key)):
            return [None], np.zeros(len(self.rows), dtype=np.intp)
        codes = {cell: code for code, cell in enumerate(dict.fromkeys(cells))}
        return list(codes), np.fromiter(map(codes.__getitem__, cells), np.intp, len(cells))

    def checked(self, column: Column, level: Level | None = None) -> tuple[list[Cell], Indices]:
        distinct, codes = self.coded(column)
        self._check(column, np.array([bool(column.fault(cell)) for cell in distinct])[codes], level)
        return distinct, codes

    def labels(self) -> tuple[list[tuple[Cell, ...]], Indices]:
        label = np.zeros(len(self.rows), dtype=np.intp)
        for column in _LABELS:
            # A kind that we do not know is judged like the others.
            distinct, codes = self.checked(column, Level.WARNING if column is tables.KIND else None)
            label = np.unique(label * len(distinct) + codes, return_inverse=True)[1] if len(distinct) > 1 else label
        firsts = np.unique(label, return_index=True)[1].tolist()
        return [tuple(self._table.cell(index, column.key) for column in _LABELS) for index in firsts], label

    def days(self) -> Array:
        dates, codes = self.coded(DATE)
        days: Array = np.array([*map(_day_in, dates)])[codes]
        self._check(DATE, np.isnan(days))
        times, codes = self.checked(TIME)
        minutes = np.array([minutes_of(cell) or 0 for cell in times])[codes]
        return np.round(MINUTES_A_DAY * days + np.where(days % 1 == 0, minutes, 0)) / MINUTES_A_DAY

    def numbers(self, column: NumberColumn) -> tuple[Array, Mask]:
        """The values, and where a cell is wrong."""
        if not (cells := self._table.columns.get(column.key)):
            return np.full(len(self.rows), np.nan), np.zeros(len(self.rows), dtype=np.bool_)
        has_text = str in set(map(type, cells))
        values = as_array(cells) if has_text else np.array(cells, dtype=np.float64)
        given = np.array([cell is not None for cell in cells]) if has_text else ~np.isnan(values)
        wrong = given & ~column.valid.mask(values)
        self._check(column, wrong | (given & ~column.usual.mask(values)))
        return np.where(wrong, np.nan, values) * (1000 if column.unit == "m" else 1), wrong


def read_cells(table: Table) -> Cells:
    reader = _Reader(table)
    (labels, label), days = reader.labels(), reader.days()
    answers, codes = reader.checked(tables.CLOSED, Level.WARNING)
    closed = np.array([cell == "yes" for cell in answers])[codes]
    empty, unreadable, measures = np.ones_like(closed), np.zeros_like(closed), list[Array]()
    for values, wrong in map(reader.numbers, MEASURES):
        unreadable |= empty & wrong
        empty &= np.isnan(values) & ~wrong
        measures.append(values)
    empty &= ~closed
    reader.complain(empty, tables.DISPLACEMENT, T("the row has no reading. Enter it, or remove the row."))
    (initial, bad_initial), (allowed, bad_allowed) = map(reader.numbers, (tables.INITIAL, tables.ALLOWED))
    cumulative, raw, increment = measures
    return Cells(
        rows=reader.rows,
        labels=labels,
        label=label,
        days=days,
        cumulative=cumulative,
        raw=raw,
        initial=initial,
        increment=increment,
        allowed=allowed,
        closed=closed,
        unreadable=unreadable,
        empty=empty,
        bad_basis=bad_allowed | (bad_initial & np.isnan(cumulative)),
        problems=sorted(reader.problems, key=lambda problem: problem.row or 0),
    )
