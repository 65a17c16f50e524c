"""The experts' trapezoids into one probability. Equation numbers are those of Han et al. (2022)."""

from dataclasses import dataclass

import numpy as np

from engine.uncertainty.arrays import Array


@dataclass(frozen=True)
class Consensus:
    similarity: Array
    average_agreement: Array
    relative_agreement: Array
    coefficients: Array
    trapezoid: Array

    @property
    def possibility(self) -> float:
        return centroid(self.trapezoid)

    @property
    def probability(self) -> float:
        return float(onisawa(np.array(self.possibility)))


def aggregate(opinions: Array, weights: Array, beta: float) -> Consensus:
    """Eqs. 5 to 9. One expert alone agrees fully; experts who agree in nothing have equal relative agreement."""
    count = len(opinions)
    similarity = 1 - np.abs(opinions[:, None] - opinions).mean(axis=-1)
    average = (similarity.sum(axis=1) - 1) / (count - 1) if count > 1 else np.ones(1)
    relative = average / average.sum() if average.any() else np.full(count, 1 / count)
    coefficients = beta * weights / weights.sum() + (1 - beta) * relative
    return Consensus(similarity, average, relative, coefficients, np.clip(coefficients @ opinions, 0, 1))


def centroid(trapezoid: Array) -> float:
    """Eq. 10, measured from the left corner so that a narrow trapezoid keeps its digits."""
    _, b, c, d = trapezoid - trapezoid[0]
    return float(trapezoid[0] + ((d * d + d * c + c * c - b * b) / (3 * (d + c - b)) if d > 0 else 0))


def onisawa(possibility: Array) -> Array:
    """Eqs. 11 and 12."""
    with np.errstate(divide="ignore"):
        return np.asarray(10 ** (-2.301 * np.cbrt((1 - possibility) / possibility)))


def probability_cuts(trapezoid: Array, alphas: Array) -> tuple[Array, Array]:
    a, b, c, d = trapezoid
    return onisawa(a + alphas * (b - a)), onisawa(d - alphas * (d - c))
