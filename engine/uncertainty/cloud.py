"""The normal cloud model (Li et al. 2009)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array

# An interval this many En wide has a membership of one half at its ends: 2.3548.
WIDTH_IN_EN = math.sqrt(8 * math.log(2))
_QUADRATURE_POINTS = 32
_FEW = 20_000


@dataclass(frozen=True)
class Cloud:
    ex: float
    en: float
    he: float

    def drops(self, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        """The forward generator: positions of drops and their memberships."""
        spread = np.abs(random.normal(self.en, self.he, count))
        deviation = random.standard_normal(count)
        return self.ex + spread * deviation, np.exp(-0.5 * deviation**2)


def _normal_share(below: Array) -> Array:
    """Loading scipy takes longer than a usual network's tables do without it."""
    if below.size > _FEW:
        from scipy.special import ndtr

        return np.asarray(ndtr(below))
    tails = [*map(math.erfc, (below.ravel() / -math.sqrt(2)).tolist())]
    return np.asarray(np.reshape(tails, below.shape) / 2)


def interval_shares(ex: Array, en: float, he: float, edges: Sequence[float]) -> Array:
    """For each Ex, the share of the cloud's drops below, between and above the edges."""
    bounds = np.array([-np.inf, *edges, np.inf]) - ex[:, None]
    # An interval above Ex is mirrored below it, where the normal tail keeps its digits.
    above = bounds[:, :-1] > 0
    low, high = np.where(above, -bounds[:, 1:], bounds[:, :-1]), np.where(above, -bounds[:, :-1], bounds[:, 1:])
    shares = np.zeros_like(low)
    for deviation, weight in zip(*np.polynomial.hermite_e.hermegauss(_QUADRATURE_POINTS), strict=True):
        spread = abs(en + he * deviation)
        shares += weight * (_normal_share(high / spread) - _normal_share(low / spread))
    return np.asarray(shares / shares.sum(axis=1, keepdims=True))


def expected_curve(offset: Array, en: float) -> Array:
    """Membership at `offset` from Ex."""
    return np.exp(-0.5 * (offset / en) ** 2)
