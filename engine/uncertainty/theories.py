"""The same intervals as evidence (belief and plausibility) and as probability."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.progress import Progress
from engine.uncertainty.arrays import Array
from engine.uncertainty.extremes import extremes
from engine.uncertainty.formula import Term
from engine.uncertainty.intervals import Interval
from engine.uncertainty.possibility import Distribution, focal_count
from engine.uncertainty.random_sets import RandomSet, product

MAX_BOXES = 10_000
_POINTS = 2**19
_SEED = 2020


@dataclass(frozen=True)
class Theories:
    evidence: RandomSet
    samples: Array  # sorted
    every_box: bool  # or else a random choice of them

    def probability(self, at_most: Array | float) -> Array:
        return np.asarray(np.searchsorted(self.samples, at_most, side="right") / len(self.samples))


def compare(formula: Term, parameters: Mapping[str, Distribution], progress: Progress) -> Theories:
    """Probability is uniform in each box. Each box gets as many points, so it lies between belief and plausibility."""
    sets, random = [one.focal for one in parameters.values()], np.random.default_rng(_SEED)
    every_box = focal_count(parameters) <= MAX_BOXES
    if every_box:
        low, high, _ = product(sets)
    else:
        picks = [random.integers(len(one.mass), size=MAX_BOXES) for one in sets]
        low = np.array([one.low[pick] for one, pick in zip(sets, picks, strict=True)])
        high = np.array([one.high[pick] for one, pick in zip(sets, picks, strict=True)])
    found = extremes(formula, dict(zip(parameters, map(Interval, low, high), strict=True)), progress)
    points = low[..., None] + (high - low)[..., None] * random.random((*low.shape, _POINTS // low.shape[1]))
    samples = np.clip(formula.at(dict(zip(parameters, points, strict=True))), found.low[:, None], found.high[:, None])
    return Theories(RandomSet.of(np.column_stack([found.low, found.high])), np.sort(samples, axis=None), every_box)
