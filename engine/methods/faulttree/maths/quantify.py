"""Probabilities and importance measures on a decision diagram. Arrays run over events in the diagram's order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from engine.base.progress import Progress
from engine.methods.faulttree.maths.bdd import TRUE, Diagram
from engine.uncertainty.arrays import Array

MAX_TWO_WAY_EVENTS = 8
_CHUNK_CELLS = 2**24
_DOUBTFUL = 1e-6  # a difference this far below its terms has lost its digits


def _node_values(diagram: Diagram, low: Array, high: Array | None = None, least: bool = True) -> Array:
    """With `high`, each node takes whichever of the two probabilities makes it least, or greatest."""
    values = np.zeros((len(diagram.event), low.shape[1]))
    values[TRUE] = 1
    for event, nodes in diagram.layers:
        given, absent = values[diagram.high[nodes]], values[diagram.low[nodes]]
        chance = low[event] if high is None else np.where((given >= absent) == least, low[event], high[event])
        values[nodes] = chance * given + (1 - chance) * absent
    return values


def top_probabilities(
    diagram: Diagram, cases: Array, progress: Progress, high: Array | None = None, least: bool = True
) -> Array:
    """`cases` has a column of event probabilities for each case."""
    size = max(1, _CHUNK_CELLS // len(diagram.event))
    chunks = [slice(start, start + size) for start in range(0, cases.shape[1], size)]
    roots = [
        _node_values(diagram, cases[:, chunk], None if high is None else high[:, chunk], least)[diagram.root].copy()
        for chunk in progress.track(chunks, len(chunks))
    ]
    return np.concatenate([np.empty(0), *roots])


@dataclass(frozen=True)
class Importance:
    """The ratios are NaN where the top event is impossible."""

    top: float
    birnbaum: Array
    given: Array  # the top probability if the event occurs
    absent: Array  # and if it does not
    probabilities: Array

    def _ratio(self, above: Array | float, below: Array | float) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray(np.divide(above, below)) if self.top else np.full(len(self.birnbaum), np.nan)

    @property
    def fussell_vesely(self) -> Array:
        return self._ratio(self.probabilities * self.birnbaum, self.top)

    @property
    def achievement_worth(self) -> Array:
        return self._ratio(self.given, self.top)

    @property
    def reduction_worth(self) -> Array:
        return self._ratio(self.top, self.absent)


def importance(diagram: Diagram, probabilities: Array, progress: Progress) -> Importance:
    values = _node_values(diagram, probabilities[:, None])[:, 0]
    reach, birnbaum = np.zeros(len(values)), np.zeros(len(probabilities))
    reach[diagram.root] = 1
    for event, nodes in progress.track(diagram.layers[::-1], len(diagram.layers)):
        birnbaum[event] = reach[nodes] @ (values[diagram.high[nodes]] - values[diagram.low[nodes]])
        np.add.at(reach, diagram.high[nodes], reach[nodes] * probabilities[event])
        np.add.at(reach, diagram.low[nodes], reach[nodes] * (1 - probabilities[event]))
    top = float(values[diagram.root])

    def top_if(state: int) -> Array:
        result = top + (state - probabilities) * birnbaum
        doubtful = np.flatnonzero(result < _DOUBTFUL * top)
        cases = np.where(np.arange(len(probabilities))[:, None] == doubtful, state, probabilities[:, None])
        result[doubtful] = top_probabilities(diagram, cases, progress.part(1, 1))
        return np.asarray(result)

    return Importance(top, birnbaum, top_if(1), top_if(0), probabilities)


def top_cuts(
    diagram: Diagram, low: Array, high: Array, two_way: Sequence[int], progress: Progress
) -> tuple[Array, Array]:
    """The ends of the top probability's α-cuts, from the events'; a column is one α.

    The probability is linear in each event, so its ends are at corners. Those of the events that both favour and hinder
    the top event are tried in turn. With too many of them, each node chooses for itself, which gives outer bounds.
    """
    tried = list(two_way) if len(two_way) <= MAX_TWO_WAY_EVENTS else []
    lows, highs = [], []
    for corner in product((low, high), repeat=len(tried)):
        lows.append(low.copy())
        highs.append(high.copy())
        for event, ends in zip(tried, corner, strict=True):
            lows[-1][event] = highs[-1][event] = ends[event]
    least, greatest = (
        top_probabilities(diagram, np.hstack(lows), progress, np.hstack(highs), smallest).reshape(len(lows), -1)
        for smallest in (True, False)
    )
    return least.min(axis=0), greatest.max(axis=0)
