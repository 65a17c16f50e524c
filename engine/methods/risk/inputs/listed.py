"""The hazards that an engineer has listed, each with its place on the matrix."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, render, tr
from engine.base.problems import Problem
from engine.methods.common.coverage import placed_rows
from engine.methods.common.graded import GradedRows, sound_items
from engine.methods.risk.inputs import labels
from engine.methods.risk.inputs.matrix import Matrix, RiskLevel
from engine.methods.risk.inputs.scheme import Scheme
from engine.methods.risk.inputs.tables import HAZARD, HAZARDS, STATED_LEVEL
from engine.site.conditions import Condition
from engine.site.hazards import HazardKind, listed_kind
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.numbers import fold
from engine.tables.table import Table


@dataclass(frozen=True)
class Listed:
    scheme: Scheme
    rows: GradedRows
    classes: dict[int, tuple[int, int]]  # the likelihood and the loss, by row

    def kind(self, row: int) -> HazardKind:
        return listed_kind(self.rows.table.cell(row, HAZARD.key))

    def level(self, section: int) -> RiskLevel:
        assert self.scheme.matrix
        return self.scheme.matrix.level(*self.classes[self.rows.row(section)])


def read_listed(table: Table, scheme: Scheme) -> tuple[Listed, list[Problem]]:
    problems, rows, classes = HAZARDS.check(table), table.filled_rows(), dict[int, tuple[int, int]]()
    matrix = scheme.matrix
    if matrix is None:
        return Listed(scheme, GradedRows(table, rows, np.empty(0, dtype=np.intp)), classes), problems
    for row in rows:
        found = []
        for axis in (matrix.likelihood, matrix.loss):
            cell = table.cell(row, axis.column.key)
            if (index := axis.find(cell)) is not None:
                found.append(index)
            elif cell is not None:
                problems.append(HAZARDS.problem(row, axis.column.key, axis.fault(cell)))
        if len(found) == 2:
            classes[row] = found[0], found[1]
            problems += _understated(matrix, matrix.level(*classes[row]), table.cell(row, STATED_LEVEL.key), row)
    return Listed(scheme, GradedRows(table, rows, sound_items(rows, problems)), classes), problems


def _understated(matrix: Matrix, level: RiskLevel, stated: Cell, row: int) -> Iterator[Problem]:
    """Then the list was rated on another matrix, or its numbers run the other way."""
    named = labels.find(stated, [[render(one.name, "en")] for one in matrix.levels]) if stated else None
    severity = labels.severity_named(stated) if named is None else matrix.levels[named].severity
    if severity is not None and severity > level.severity:
        message = T("the matrix gives only {level} for these classes. Check them, and the matrix.", level=level.name)
        yield HAZARDS.problem(row, STATED_LEVEL.key, message)


def with_numbers_pinned(table: Table, old: Matrix, new: Matrix) -> Table:
    """On another matrix a class's number may mean the opposite, so it is tied to the one that it was given on."""
    changes: dict[str, dict[int, Cell]] = {}
    for before, after in ((old.likelihood, new.likelihood), (old.loss, new.loss)):
        for row, cell in enumerate(table.column(before.column.key)):
            was = None if labels.label_of(cell).words else before.find(cell)
            if was is not None and (was, len(before)) != (after.find(cell), len(after)):
                own = before.cells[was]
                pinned = own if labels.label_of(own).words else tr("{number}? (on the former matrix)", number=cell)
                changes.setdefault(before.column.key, {})[row] = pinned
    return table.with_cells(changes) if changes else table


def conditions(listed: Listed, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """A hazard that is newly listed, or is rated at a higher level, ends a release on its stretch."""
    for row, place in placed_rows(site, listed.rows.table, matters):
        if row in listed.classes and listed.scheme.matrix:
            level, kind = listed.scheme.matrix.level(*listed.classes[row]), listed.kind(row)
            subject = f"listed {kind.key} {fold(kind.name) if isinstance(kind.name, str) else ''}"
            yield Condition(subject, place, level.severity, notable=bool(level.at_face), name=kind.name)
