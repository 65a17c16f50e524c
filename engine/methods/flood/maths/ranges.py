"""The grades that are possible when indicators are known only within ranges.

The method is not monotone, so the corners of the ranges do not bound it. They are tried, and a seeded search goes on
from the most and the least dangerous points found. The grade with fixed weights is monotone, and so is exact.
"""

from dataclasses import dataclass

import numpy as np

from engine.base.progress import Progress
from engine.methods.flood.maths.grading import Model, grade_sections
from engine.uncertainty.arrays import Array, Indices

REACH = 1.0  # grades beyond the ends of the axis; past that nothing changes any more
_SEED = 2022
_BUDGET, _FEWEST, _MOST = 600_000, 8, 512  # trials in one round: in all, and for one section
_STEPS = (1, 0.3, 0.1, 0.03)  # shares of each range, round by round


@dataclass(frozen=True)
class Possible:
    worst: Indices
    best: Indices
    treated_as: Indices  # at worst
    values: Array  # where the risk value was lowest


def possible_grades(model: Model, safe: Array, severe: Array, progress: Progress) -> Possible:
    """`safe` and `severe` are the two ends of each section's ranges."""
    boxes, inverse = np.unique(np.hstack([safe, severe]), axis=0, return_inverse=True)
    trials = int(np.clip(_BUDGET // max(len(boxes), 1), _FEWEST, _MOST))
    size = _BUDGET // (8 * trials)
    starts = range(0, len(boxes), size)
    parts = [_search(model, boxes[start : start + size], trials) for start in progress.track(starts, len(starts))]
    return Possible(*(np.concatenate(found)[inverse.ravel()] for found in zip(*parts, strict=True)))


def _search(model: Model, boxes: Array, trials: int) -> tuple[Indices, Indices, Indices, Array]:
    safe, severe = np.hsplit(boxes, 2)
    random, (count, width), sections = np.random.default_rng(_SEED), safe.shape, np.arange(len(safe))
    near, far = (np.clip(model.positions(ends), -REACH, model.grade_count + REACH) for ends in (safe, severe))
    first = np.clip(random.uniform(-0.5, 1.5, (trials, width)), 0, 1)  # half of the values are on an end
    first[:2] = [[1], [0]]
    shares = np.tile(first, (count, 1, 1))
    treated_as = np.full(count, model.grade_count - 1)
    for step in (*_STEPS, 0):
        positions = near[:, None] + shares * (far - near)[:, None]
        values = np.stack([scale.value(positions[..., i]) for i, scale in enumerate(model.scales)], axis=-1)
        # The ends themselves, since a value on a limit must stay exactly on it.
        values = np.where(
            (shares == 1) | (safe == severe)[:, None], severe[:, None], np.where(shares == 0, safe[:, None], values)
        )
        found = grade_sections(model, values.reshape(-1, width))
        risks, grades = found.risk_value.reshape(count, -1), found.grade.reshape(count, -1)
        treated_as = np.minimum(treated_as, found.treated_as.reshape(count, -1).min(axis=1))
        lowest = risks.argmin(axis=1)
        if not step or (grades.min() == 0 and (np.ptp(grades, axis=1) == model.grade_count - 1).all()):
            break
        moves = random.normal(0, step, (trials, width)) * (random.random((trials, width)) < 0.5)
        moves[:2] = 0
        leaders = shares[sections[:, None], np.column_stack([lowest, risks.argmax(axis=1)])]
        shares = np.clip(leaders[:, np.arange(trials) % 2] + moves, 0, 1)
    return grades.min(axis=1), grades.max(axis=1), treated_as, values[sections, lowest]
