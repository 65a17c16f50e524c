"""Turns the cells of the Sections table into distributions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T
from engine.base.problems import Problem
from engine.methods.collapse.inputs.columns import shares_of
from engine.methods.collapse.inputs.model import Model, Node
from engine.methods.collapse.inputs.tables import OBSERVED, state_key, value_key
from engine.methods.collapse.maths.network import STATES, certain
from engine.presentation.severity import NUMERALS
from engine.tables.columns import as_array
from engine.tables.spec import TableSpec
from engine.tables.table import Table
from engine.uncertainty.arrays import Array, Indices, Mask


@dataclass(frozen=True)
class Evidence:
    factors: Array  # by row, factor and state: the worse end of a range, and the prior where nothing is known
    known: Mask
    observed: Indices  # the size of a collapse that happened, or 0
    entered: Mask  # known from the row's own cells
    best: Array  # as `factors`, with the better end of each range
    vague: Mask  # something was said of it that was not understood, so it may be worse than is known

    def of(self, rows: Indices) -> "Evidence":
        factors = self.factors[rows]
        best = factors if self.best is self.factors else self.best[rows]
        return Evidence(factors, self.known[rows], self.observed[rows], self.entered[rows], best, self.vague[rows])


def measured_states(values: Array, limits: Sequence[float]) -> Indices:
    """A value on a limit is in the more severe state."""
    sign = 1 if limits[0] < limits[-1] else -1
    return np.searchsorted(sign * np.array(limits), sign * values, side="right")


def read_evidence(model: Model, spec: TableSpec, table: Table) -> tuple[Evidence, list[Problem]]:
    """A row with a problem has placeholders, and must be set aside."""
    factors = np.empty((len(table), len(model.factors), STATES))
    known = np.zeros(factors.shape[:2], dtype=np.bool_)
    problems: list[Problem] = []
    for index, node in enumerate(model.factors):
        cells = table.column(state_key(node.code))
        places = {cell: place for place, cell in enumerate(set(cells))}
        shares = np.array([shares_of(cell) or [0.0] * STATES for cell in places]).reshape(-1, STATES)
        factors[:, index] = shares[list(map(places.__getitem__, cells))]
        problems += _add_measured(node, spec, table, factors[:, index])
        known[:, index] = factors[:, index].any(axis=1)
        for row in np.flatnonzero(factors[:, index, np.array(node.prior) == 0].any(axis=1)).tolist():
            key = state_key(node.code) if cells[row] else value_key(node.code)
            problems.append(
                spec.problem(row, key, T("this is impossible, since its state has a prior of 0 under Network."))
            )
        factors[~known[:, index], index] = node.prior
    observed = [NUMERALS.index(cell) if cell in NUMERALS[:STATES] else 0 for cell in table.column(OBSERVED)]
    return Evidence(factors, known, np.array(observed, dtype=np.intp), known, factors, np.zeros_like(known)), problems


def _add_measured(node: Node, spec: TableSpec, table: Table, shares: Array) -> Iterator[Problem]:
    if not node.limits:
        return
    values = as_array(table.column(value_key(node.code)))
    rows = np.flatnonzero(~np.isnan(values))
    states, picked = measured_states(values[rows], node.limits), shares[rows].any(axis=1)
    clash = picked & (shares[rows, states] == 0)
    for row, state in zip(rows[clash].tolist(), states[clash].tolist(), strict=True):
        message = T(
            "this value is state {state}, but {factor} says otherwise. Clear one of the two.",
            state=NUMERALS[state],
            factor=node.title,
        )
        yield spec.problem(row, value_key(node.code), message)
    shares[rows[~picked]] = certain(states[~picked])
