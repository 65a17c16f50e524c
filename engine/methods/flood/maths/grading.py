"""The mathematics. Equation numbers are those of Jiang et al. (2022); docs/flood.md lists the differences.

Grades count from 0, the most dangerous. Arrays run over sections, then indicators, then grades.
"""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from engine.base.progress import Progress
from engine.uncertainty.arrays import Array, Indices
from engine.uncertainty.cloud import WIDTH_IN_EN, expected_curve

ROUNDING = 1e-9
_BELL = 1.66  # Eq. 1: leaves half of the mass at a grade's ends
_FARTHEST = 1e3  # in grades; every curve is flat long before, and squares stay finite
_CHUNK_CELLS = 40_000  # sections × indicators at a time, which keeps the arrays in the processor's cache


@dataclass(frozen=True)
class Scale:
    """An indicator's grade axis, on which grade k is the stretch from k to k + 1."""

    thresholds: tuple[float, ...]  # between grades 0 and 1 first
    logarithmic: bool = False

    @property
    def rising(self) -> bool:
        """Whether a larger value is more dangerous."""
        return self.thresholds[0] > self.thresholds[-1]

    def _straightened(self, values: Array) -> Array:
        """The values on a line that rises toward safety."""
        line = np.log10(values) if self.logarithmic else values
        return -line if self.rising else line

    def position(self, values: Array) -> Array:
        """Piecewise linear between the thresholds; the end grades take their neighbours' widths."""
        knots, line = self._straightened(np.array(self.thresholds)), self._straightened(values)
        piece = np.clip(np.searchsorted(knots, line) - 1, 0, len(knots) - 2)
        with np.errstate(over="ignore"):
            position = piece + 1 + (line - knots[piece]) / np.diff(knots)[piece]
        return np.asarray(np.clip(position, -_FARTHEST, _FARTHEST))

    def value(self, positions: Array) -> Array:
        knots = self._straightened(np.array(self.thresholds))
        piece = np.clip(np.floor(positions).astype(np.intp) - 1, 0, len(knots) - 2)
        line = (knots[piece] + (positions - piece - 1) * np.diff(knots)[piece]) * (-1 if self.rising else 1)
        return np.asarray(10**line if self.logarithmic else line, dtype=np.float64)


@dataclass(frozen=True)
class Model:
    scales: tuple[Scale, ...]
    fixed_weights: tuple[float, ...]
    theta: float = 0.5
    ends_on_thresholds: bool = False

    @property
    def grade_count(self) -> int:
        return len(self.scales[0].thresholds) + 1

    def positions(self, values: Array) -> Array:
        return np.column_stack([scale.position(values[:, i]) for i, scale in enumerate(self.scales)])

    @property
    def centres(self) -> Array:
        """Eq. 12: Ex of each grade's cloud, on the grade axis."""
        centres = np.arange(0.5, self.grade_count, dtype=np.float64)
        if self.ends_on_thresholds:
            centres[[0, -1]] = 1, self.grade_count - 1
        return centres


def own_grades(positions: Array, grade_count: int) -> Indices:
    """A value on a threshold is in the more severe grade."""
    return np.asarray(np.clip(np.ceil(positions - ROUNDING) - 1, 0, grade_count - 1), dtype=np.intp)


def masses(positions: Array, grade_count: int) -> Array:
    """Eq. 2."""
    inside = np.clip(positions, 0.5, grade_count - 0.5)
    own = own_grades(inside, grade_count)
    offset = inside - own - 0.5
    mass = np.exp(-((_BELL * offset) ** 2))
    neighbour = own + np.sign(offset).astype(np.intp)
    result = np.zeros((*positions.shape, grade_count))
    np.put_along_axis(result, neighbour[..., None], 1 - mass[..., None], axis=-1)
    np.put_along_axis(result, own[..., None], mass[..., None], axis=-1)
    return result


def distances(mass: Array) -> Array:
    """Eq. 3, for each pair of indicators. With masses on single grades, Jousselme's matrix is the identity."""
    return np.asarray(np.sqrt(0.5 * ((mass[..., :, None, :] - mass[..., None, :, :]) ** 2).sum(axis=-1)))


def mean_distances(mass: Array) -> Array:
    """Eq. 4, without forming the pairs: Σⱼ|mᵢ − mⱼ|² = s·|mᵢ − m̄|² + Σⱼ|mⱼ − m̄|²."""
    count = mass.shape[-2]
    centred = mass - mass.mean(axis=-2, keepdims=True)
    squares = np.einsum("...k,...k->...", centred, centred)
    return np.asarray(np.sqrt(0.5 * (count * squares + squares.sum(axis=-1, keepdims=True)) / max(count - 1, 1)))


def trusted(mean_distance: Array) -> NDArray[np.bool_]:
    """Eqs. 5 and 6."""
    return np.asarray(mean_distance < mean_distance.mean(axis=-1, keepdims=True) - ROUNDING)


def entropy_shares(mass: Array) -> Array:
    """Eq. 7."""
    entropy = -np.einsum("...k,...k->...", mass, np.log2(np.where(mass > 0, mass, 1))) + 0.0
    total = entropy.sum(axis=-1, keepdims=True)
    equal = np.full_like(entropy, 1 / entropy.shape[-1])
    return np.asarray(np.divide(entropy, total, out=equal, where=total > 0))


def dynamic_weights(entropy_share: Array, trust: NDArray[np.bool_], theta: float) -> Array:
    """Eqs. 8 and 9. A lone indicator, which the equations give 0/0, has all of the weight."""
    if entropy_share.shape[-1] == 1:
        return np.ones_like(entropy_share)
    # Every term is divided by θ, so that their sum cannot vanish for a tiny one.
    credit = np.where(trust, np.exp(-entropy_share) / theta, (1 - entropy_share) * theta**entropy_share)
    return np.asarray(credit / credit.sum(axis=-1, keepdims=True))


def memberships(positions: Array, centres: Array) -> Array:
    """Eq. 13. The end grades are half clouds, which stay at 1 outward."""
    offset = positions[..., None] - centres
    offset[..., 0] = np.maximum(offset[..., 0], 0)
    offset[..., -1] = np.minimum(offset[..., -1], 0)
    return expected_curve(offset, 1 / WIDTH_IN_EN)


def connection_degrees(positions: Array, centres: Array) -> Array:
    """Eq. 14."""
    membership = memberships(positions, centres)
    return np.asarray(membership / membership.sum(axis=-1, keepdims=True))


def grade_expectations(grade_count: int) -> Array:
    """Table 1: Ex of the standard clouds, which for four grades is (0, 0.375, 0.625, 1)."""
    expectations = (np.arange(grade_count) + 0.5) / grade_count
    expectations[[0, -1]] = 0, 1
    return expectations


def partial_connections(connection: Array) -> list[Array]:
    """Each order of partial connection number, down to a single one. 0/0 leans neither way, and is 0.5."""
    orders = [connection]
    while orders[-1].shape[-1] > 1:
        severer, safer = orders[-1][..., :-1], orders[-1][..., 1:]
        total = severer + safer
        orders.append(np.divide(severer, total, out=np.full_like(total, 0.5), where=total > 0))
    return orders[1:]


@dataclass(frozen=True)
class Grading:
    indicator_grades: Indices
    weights: Array
    connection: Array
    risk_value: Array
    grade: Indices
    trend: Array
    fixed_risk_value: Array
    fixed_grade: Indices

    @property
    def treated_as(self) -> Indices:
        """A section that fixed weights, or all of its indicators, put in a more severe grade is treated as that."""
        return np.asarray(np.min([self.grade, self.fixed_grade, self.indicator_grades.max(axis=1)], axis=0))


def _grade_chunk(model: Model, values: Array) -> Grading:
    count, positions = model.grade_count, model.positions(values)
    mass = masses(positions, count)
    weights = dynamic_weights(entropy_shares(mass), trusted(mean_distances(mass)), model.theta)
    degrees = connection_degrees(positions, model.centres)
    connection = np.einsum("ni,nik->nk", weights, degrees)  # Eq. 16
    risk = connection @ grade_expectations(count)
    fixed_risk = (degrees @ grade_expectations(count)) @ np.array(model.fixed_weights)
    return Grading(
        indicator_grades=own_grades(positions, count),
        weights=weights,
        connection=connection,
        risk_value=risk,
        grade=own_grades(risk * count, count),
        trend=partial_connections(connection)[-1][:, 0],
        fixed_risk_value=fixed_risk,
        fixed_grade=own_grades(fixed_risk * count, count),
    )


def grade_sections(model: Model, values: Array, progress: Progress | None = None) -> Grading:
    """`values` has a row for each section and a column for each indicator."""
    size = max(1, _CHUNK_CELLS // len(model.scales))
    starts = range(0, max(len(values), 1), size)
    tracked = (progress or Progress()).track(starts, len(starts))
    chunks = [_grade_chunk(model, values[start : start + size]) for start in tracked]
    return Grading(*(np.concatenate([getattr(chunk, field.name) for chunk in chunks]) for field in fields(Grading)))
