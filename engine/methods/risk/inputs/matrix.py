"""Checks the matrix, its levels and its classes against one another."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.base.problems import Level, Problem, has_errors
from engine.methods.common.signs import Decision
from engine.methods.risk.inputs import labels, presets
from engine.methods.risk.inputs.tables import (
    GOES_ON,
    LEVEL,
    LEVELS,
    LIKELIHOOD,
    LIKELIHOODS,
    LOSS,
    LOSSES,
    MATRIX,
    SEVERITY,
)
from engine.methods.risk.maths.matrix import at_same_rank, falls, least_first
from engine.presentation.severity import Grade, Severity
from engine.tables.columns import Cell, Column
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs, Table
from engine.uncertainty.arrays import Indices

_AT_FACE = {presets.STOP: Decision.STOP, presets.NOT_CLEARED: Decision.NOT_CLEARED, GOES_ON: Decision.PROCEED}
_USUALLY = {Severity.EXTREME: Decision.STOP, Severity.HIGH: Decision.NOT_CLEARED}
_MOST_CLASSES = 9


@dataclass(frozen=True)
class RiskLevel:
    name: Words
    severity: Severity
    acceptance: Words
    requires: Words
    at_face: Decision

    @property
    def grade(self) -> Grade:
        return Grade("", self.name, self.severity)

    @property
    def is_loosened(self) -> bool:
        return self.at_face < _USUALLY.get(self.severity, Decision.PROCEED)


@dataclass(frozen=True)
class Axis:
    """Its classes count from 0, the least."""

    column: Column
    cells: Sequence[Cell]
    records: Sequence[dict[str, Cell]]  # what the table of classes says of each

    def __len__(self) -> int:
        return len(self.cells)

    def name(self, index: int) -> Words:
        return self.column.words(self.cells[index])

    def find(self, cell: Cell) -> int | None:
        names = [
            [own, *filter(None, (r.get("class"), r.get("meaning")))]
            for own, r in zip(self.cells, self.records, strict=True)
        ]
        return None if cell is None else labels.find(cell, names)

    def by_rank(self, cell: Cell) -> int | None:
        """Of one of our own classes."""
        ours = [text.message for text in self.column.stock]
        return at_same_rank(ours.index(str(cell)), len(ours), len(self)) if cell in ours else None

    def fault(self, cell: Cell) -> Words:
        names = joined(map(self.name, range(len(self))))
        return T("“{text}” is not one of: {options}.", text=self.column.words(cell), options=names)


@dataclass(frozen=True)
class Matrix:
    likelihood: Axis
    loss: Axis
    levels: Sequence[RiskLevel]  # the least first
    ranks: Indices  # by likelihood and loss

    @cached_property
    def mark(self) -> str:
        """It changes with the classes and their order."""
        return "m" + hashlib.sha256(repr((self.likelihood.cells, self.loss.cells)).encode()).hexdigest()[:8]

    def level(self, likelihood: int, loss: int) -> RiskLevel:
        return self.levels[int(self.ranks[likelihood, loss])]


def _read_levels(table: Table) -> tuple[list[tuple[Cell, RiskLevel]], list[Problem]]:
    problems = [*LEVELS.check(table), *LEVELS.repeats(table, LEVEL.key)]
    found = []
    for row, record in table.records():
        if SEVERITY.key not in record:
            problems.append(
                LEVELS.problem(row, SEVERITY.key, T("say how severe this level is. Numbers run either way."))
            )
        elif not has_errors(problems):
            severity = Severity[str(record[SEVERITY.key]).upper()]
            name, acceptance, requires = (
                LEVELS.by_key[k].words(record.get(k)) for k in ("level", "acceptance", "requires")
            )
            at_face = _AT_FACE.get(str(record.get("at_face")), _USUALLY.get(severity, Decision.PROCEED))
            found.append((record[LEVEL.key], RiskLevel(name, severity, acceptance, requires, at_face)))
    return sorted(found, key=lambda pair: (pair[1].severity, pair[1].at_face)), problems


def _axis(column: Column, cells: Sequence[Cell], spec: TableSpec, table: Table, problems: list[Problem]) -> Axis:
    records: list[dict[str, Cell]] = [{} for _ in cells]
    problems += spec.check(table)
    for row, record in table.records():
        found = (labels.find(record.get(key), [[cell] for cell in cells]) for key in ("class", "meaning"))
        if (index := next((one for one in found if one is not None), None)) is None:
            problems.append(spec.problem(row, "class", T("the matrix has no such class."), Level.WARNING))
        else:
            records[index] = record
    return Axis(column, cells, records)


def _rows_by_classes(table: Table, names: Sequence[Cell]) -> tuple[dict[tuple[Cell, Cell], int], list[Problem]]:
    """The row of each likelihood and loss. `names` are those of the levels."""
    rows, problems = dict[tuple[Cell, Cell], int](), list[Problem]()
    for row, record in table.records():
        if rows.setdefault((record[LIKELIHOOD.key], record[LOSS.key]), row) != row:
            problems.append(MATRIX.problem(row, LOSS.key, T("an earlier row has this pair of classes.")))
        if labels.find(record[LEVEL.key], [[name] for name in names]) is None:
            message = T("“{name}” is not under Risk levels.", name=LEVEL.words(record[LEVEL.key]))
            problems.append(MATRIX.problem(row, LEVEL.key, message))
    return rows, problems


def read_matrix(inputs: Inputs) -> tuple[Matrix | None, list[Problem]]:
    table = inputs[MATRIX.key]
    levels, of_levels = _read_levels(inputs[LEVELS.key])
    problems = [*MATRIX.check(table), *of_levels]
    if has_errors(problems):
        return None, problems
    names = [name for name, _ in levels]
    rows, problems = _rows_by_classes(table, names)
    if problems:
        return None, problems
    down, across = (list(dict.fromkeys(pair[side] for pair in rows)) for side in (0, 1))
    if not all(1 < len(one) <= _MOST_CLASSES for one in (down, across)):
        return None, [MATRIX.problem(0, None, T("A matrix has 2 to 9 classes on each side."))]
    if missing := next(((a, b) for a in down for b in across if (a, b) not in rows), None):
        pair = {"likelihood": LIKELIHOOD.words(missing[0]), "loss": LOSS.words(missing[1])}
        return None, [MATRIX.problem(0, None, T("No row gives the level of {likelihood} × {loss}.", **pair))]
    ranks = np.array(
        [[labels.find(table.cell(rows[a, b], LEVEL.key), [[n] for n in names]) for b in across] for a in down]
    )
    severities = np.array([level.severity for _, level in levels])[ranks]
    rising, rightward = least_first(severities), least_first(severities.T)
    down, across = [down[at] for at in rising], [across[at] for at in rightward]
    for a, b in falls(severities[rising][:, rightward]):
        message = T("it is lower than that of a lesser likelihood or loss.")
        problems.append(MATRIX.problem(rows[down[a], across[b]], LEVEL.key, message))
    if not problems and -1 in map(labels.direction, (down, across)):
        message = T("by the classes' names the levels run the wrong way. Mend their Severity.")
        problems.append(LEVELS.problem(0, SEVERITY.key, message))
    if problems:
        return None, problems
    likelihood = _axis(LIKELIHOOD, down, LIKELIHOODS, inputs[LIKELIHOODS.key], problems)
    loss = _axis(LOSS, across, LOSSES, inputs[LOSSES.key], problems)
    return Matrix(likelihood, loss, [level for _, level in levels], ranks[rising][:, rightward]), problems
