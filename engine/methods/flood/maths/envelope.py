"""Whether any milder values would get a severe grade.

The paper's weights jump, so worse values can get a safer grade. A stop that follows this envelope is never lifted by a
worsening. The grade does not depend on which indicator has which position, so only sorted positions are tried: on a
lattice, once for each system.
"""

import math
from functools import lru_cache, reduce
from itertools import chain, combinations_with_replacement

import numpy as np

from engine.methods.flood.maths.grading import Model, Scale, grade_sections
from engine.uncertainty.arrays import Array, Mask

_MARGIN = 0.8  # of a step; it covers the severe grades that lie between the lattice's points
_MOST_POINTS = 130_000  # of the lattice
_FINEST = 8  # steps to a grade
_BLOCK = 512


def _steps(count: int, grade_count: int) -> int:
    return next(
        (n for n in range(_FINEST, 1, -1) if math.comb(n * (grade_count - 1) + count, count) <= _MOST_POINTS), 1
    )


def _lattice(count: int, grade_count: int) -> Array:
    steps = _steps(count, grade_count)
    points = chain.from_iterable(combinations_with_replacement(range(steps * (grade_count - 1) + 1), count))
    return 0.5 + np.fromiter(points, np.float64).reshape(-1, count) / steps


@lru_cache(maxsize=8)
def _graded_lattice(count: int, grade_count: int, theta: float, ends_on_thresholds: bool) -> tuple[Array, Array]:
    scale = Scale(tuple(map(float, range(1, grade_count))))  # on which a value is its own position
    points = _lattice(count, grade_count)
    # The outermost point stands for all beyond it, where the next cloud has faded and the grade is at its severest.
    outward = np.where(points == 0.5, -1.0, points)
    model = Model((scale,) * count, (1 / count,) * count, theta, ends_on_thresholds)
    return points, grade_sections(model, outward).risk_value


def _covered(points: Array, corners: Array) -> Mask:
    """Which points are, in every indicator, as severe as one of the corners."""
    found = np.zeros(len(points), dtype=np.bool_)
    for start in range(0, len(points), _BLOCK):
        within = (
            own[:, None] <= limits
            for own, limits in zip(points[start : start + _BLOCK].T, corners.T.copy(), strict=True)
        )
        found[start : start + _BLOCK] = reduce(np.logical_and, within).any(axis=1)
    return found


@lru_cache(maxsize=16)
def _corners(grade: int, count: int, grade_count: int, theta: float, ends_on_thresholds: bool) -> Array:
    """The mildest points that get the grade or a worse one."""
    points, risks = _graded_lattice(count, grade_count, theta, ends_on_thresholds)
    severe, corners = points[risks * grade_count <= grade + 1 + 1e-9], np.empty((0, count))
    sums = severe.sum(axis=1).round(9)
    for total in np.unique(sums)[::-1]:
        layer = severe[sums == total]
        corners = np.vstack([corners, layer[~_covered(layer, corners)]])
    return corners


def milder_values_reach(model: Model, values: Array, grade: int) -> Mask:
    """For each section, whether values that are nowhere worse than its own get the grade or a more severe one."""
    count, last = len(model.scales), model.grade_count - 0.5
    margin = _MARGIN / _steps(count, model.grade_count)
    positions = np.sort(np.clip(model.positions(values), 0.5, last), axis=1) - margin
    near = np.flatnonzero(positions[:, 0] <= grade + 1.25)  # a weighted mean is no worse than its worst part
    found = np.zeros(len(values), dtype=np.bool_)
    if near.size:
        found[near] = _covered(
            positions[near], _corners(grade, count, model.grade_count, model.theta, model.ends_on_thresholds)
        )
    return found
