"""Weights from pairwise comparisons (Saaty's analytic hierarchy process)."""

from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array

CONSISTENT_BELOW = 0.1
_RANDOM_INDEX = (0, 0, 0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41)  # by the size of the matrix


@dataclass(frozen=True)
class Priorities:
    weights: Array
    consistency_ratio: float
    worst_pair: tuple[int, int]  # the judgement farthest from the ratio of its two weights


def priorities(matrix: Array) -> Priorities:
    size = len(matrix)
    values, vectors = np.linalg.eig(matrix)
    principal = int(values.real.argmax())
    weights = vectors[:, principal].real / vectors[:, principal].real.sum()
    ratio = max(0.0, (values[principal].real - size) / (size - 1) / _RANDOM_INDEX[size]) if size > 2 else 0.0
    misfit = np.triu(np.abs(np.log(matrix * weights / weights[:, None])).round(12))
    return Priorities(weights, float(ratio), divmod(int(misfit.argmax()), size))
