"""The fewest changes to controlled factors that bring a section to an acceptable grade."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from engine.base.progress import Progress
from engine.methods.collapse.maths.network import STATES, Network, certain, forward, most_probable
from engine.uncertainty.arrays import Array

_BUDGET = 60_000  # trials in one round of the search
_MOST_REMEDIES = 3
_Changes = tuple[tuple[int, int], ...]  # factor, new state


@dataclass(frozen=True)
class Remedy:
    changes: _Changes
    outcome: Array  # the top event's distribution afterwards
    proven: bool  # that no smaller set of factors will do


def find_remedies(
    network: Network, factors: Array, controlled: Sequence[int], acceptable: int, progress: Progress
) -> list[Remedy]:
    """Fewest factors first, then the smallest steps, then the least risk left. Empty if no change is enough."""
    now = factors @ np.arange(STATES)
    levers = sorted((f for f in controlled if now[f] > 0), key=lambda f: -network.influence[f] * now[f])

    def enough(trials: Iterable[_Changes]) -> list[tuple[_Changes, Array]]:
        listed = list(trials)
        changed = np.tile(factors, (len(listed), 1, 1))
        for trial, changes in zip(changed, listed, strict=True):
            for factor, state in changes:
                trial[factor] = certain(state)
        outcomes = forward(network, changed, progress)[:, -1]
        return [(listed[i], outcomes[i]) for i in np.flatnonzero(most_probable(outcomes) <= acceptable)]

    def to_best(chosen: Iterable[int]) -> _Changes:
        return tuple((factor, 0) for factor in sorted(chosen))

    if not enough([to_best(levers)]):
        return []
    proven, found = True, []
    for size in range(1, len(levers) + 1):
        proven = proven and math.comb(len(levers), size) <= _BUDGET
        if found := enough(map(to_best, combinations(levers, size) if proven else [levers[:size]])):
            break
    if len(found) * (STATES - 1) ** len(found[0][0]) <= _BUDGET:
        steps = ([[(f, state) for state in range(math.ceil(now[f]))] for f, _ in changes] for changes, _ in found)
        found = enough(changes for choices in steps for changes in product(*choices))
    found.sort(key=lambda trial: (sum(now[f] - state for f, state in trial[0]), trial[1][acceptable + 1 :].sum()))
    best: dict[tuple[int, ...], Remedy] = {}
    for changes, outcome in found:
        best.setdefault(tuple(factor for factor, _ in changes), Remedy(changes, outcome, proven))
    return list(best.values())[:_MOST_REMEDIES]
