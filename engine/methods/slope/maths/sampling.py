"""Draws a soil class's hydraulic parameters through a Gaussian copula."""

from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array

THETA_R, THETA_S = 1, 2  # their places among the five
_LEAST_PORES = 0.01
_FLOOR = np.array([0, 0, 0, 0, 1.0])


@dataclass(frozen=True)
class Hydraulics:
    """Ks (m/h), θr, θs, α (1/m), n. Ks, α and n − 1 are lognormal, and the water contents are beta."""

    means: Array
    spreads: Array
    correlation: Array

    def draw(self, count: int, random: np.random.Generator) -> Array:
        """A draw whose θr all but reaches its θs is no soil, and is drawn again."""
        values, vectors = np.linalg.eigh(self.correlation)
        root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
        least, kept = min(_LEAST_PORES, (self.means[THETA_S] - self.means[THETA_R]) / 2), np.empty((0, 5))
        while len(kept) < count:
            drawn = self._from_normal(random.standard_normal((count, 5)) @ root)
            kept = np.vstack([kept, drawn[drawn[:, THETA_S] - drawn[:, THETA_R] >= least]])
        return kept[:count]

    def _from_normal(self, normal: Array) -> Array:
        from scipy.special import betaincinv, ndtr  # too slow to load at start-up

        drawn = np.tile(self.means, (len(normal), 1))
        for index in np.flatnonzero(self.spreads).tolist():
            mean, spread = self.means[index] - _FLOOR[index], self.spreads[index]
            if index in (THETA_R, THETA_S):
                size = mean * (1 - mean) / spread**2 - 1
                drawn[:, index] = betaincinv(mean * size, (1 - mean) * size, ndtr(normal[:, index]))
            else:
                sigma = np.sqrt(np.log1p((spread / mean) ** 2))
                drawn[:, index] = _FLOOR[index] + mean * np.exp(sigma * normal[:, index] - sigma**2 / 2)
        return drawn
