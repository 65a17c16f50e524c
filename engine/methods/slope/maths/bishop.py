"""Bishop's simplified method, and the search for the critical circle."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from engine.methods.slope.maths.circles import Circles, Slices, through_surface
from engine.methods.slope.maths.ground import Ground
from engine.uncertainty.arrays import Array

SLICES = 50
LEAST_M_ALPHA = 0.2  # where the base rises; below it the method's normal force is not to be trusted
_COARSE_SLICES = 20
_DEPTHS = (0.12, 0.3, 0.5, 0.75, 1.0)
_ROUNDS = 11
_MOVES = np.array(sorted(product((-1, 0, 1), repeat=3), key=lambda move: move != (0, 0, 0)))


@dataclass(frozen=True)
class Strength:
    """Each field runs over layers, after any axes of cases."""

    weight: Array  # kN/m³
    saturated_weight: Array
    cohesion: Array  # kPa
    friction: Array  # tan φ′


@dataclass(frozen=True)
class Water:
    pressure: Array  # on each slice's base, in kPa; suction counts below 0
    wet_areas: Array  # by layer first


def safety_factors(slices: Slices, strength: Strength, water: Water) -> Array:
    """One for each case and circle; infinite for a circle that cannot slide, or to which the method does not apply."""

    def over_layers(values: Array, parts: Array) -> Array:
        return np.asarray(sum(values[..., layer, None, None] * part for layer, part in enumerate(parts)))

    weight = over_layers(strength.weight, slices.areas) + over_layers(
        strength.saturated_weight - strength.weight, water.wet_areas
    )
    friction, cohesion = over_layers(strength.friction, slices.shares), over_layers(strength.cohesion, slices.shares)
    holding = cohesion * slices.width + np.maximum(weight - water.pressure * slices.width, 0) * friction
    driving = (weight * slices.sine).sum(axis=-1)
    lean = np.sign(driving)[..., None] * slices.sine * friction
    with np.errstate(all="ignore"):
        holding = holding / np.abs(driving)[..., None]
        # F solves Σ holding / (F cos α + lean) = 1, whose left side falls with F once every m_α is above 0.
        pole = np.maximum((-lean / slices.cosine).max(axis=-1), 0)
        factor = np.maximum((holding / slices.cosine).sum(axis=-1) * 0.8, 1.25 * pole + 1e-9)
        for _ in range(40):
            inverse = 1 / (factor[..., None] * slices.cosine + lean)
            terms = holding * inverse
            total = terms.sum(axis=-1)
            # Newton's method on 1 / Σ, which is nearly straight.
            step = np.nan_to_num(total * (total - 1) / (terms * inverse * slices.cosine).sum(axis=-1), nan=0, posinf=0)
            factor = np.maximum(factor + step, (factor + 9 * pole) / 10)
            if not (np.abs(step) > 1e-4 * factor + 1e-7)[factor > 1.01 * pole].any():
                break
        unsound = ((lean < 0) & (slices.cosine + lean / factor[..., None] < LEAST_M_ALPHA)).any(axis=-1)
    return np.where(unsound | ~(factor < 1e4), np.inf, factor)


def _landmarks(ground: Ground) -> Array:
    """The sharpest bends and the outcrops, as shares of the surface's length."""
    surface, distances, shares = ground.surface, ground.distances, np.linspace(0, 1, 400)
    bends = np.abs(np.diff(np.arctan2(np.diff(surface.y), np.diff(surface.x))))
    layers = ground.layer_at(np.interp(shares, distances, surface.x), np.interp(shares, distances, surface.y) - 1e-6)
    outcrops = np.flatnonzero(np.diff(layers))[:12]
    return np.concatenate([shares[outcrops], shares[outcrops + 1], distances[1:-1][np.argsort(-bends)[:24]]])


def _small_trials(ground: Ground, least_depth: float) -> Array:
    """Circles a few times the least depth in size, across each landmark. The grid is too coarse for them."""
    unit = least_depth / np.hypot(np.diff(ground.surface.x), np.diff(ground.surface.y)).sum()
    reach = unit * np.array(
        [(-before, after) for before, after in product((0, 1, 2, 4, 8), repeat=2) if before + after > 1]
    )
    ends = np.clip(_landmarks(ground)[:, None, None] + reach, 0, 1).reshape(-1, 2)
    return np.array([(*pair, depth) for pair in ends[ends[:, 1] > ends[:, 0]] for depth in (0.7, 1.0)]).reshape(-1, 3)


def trial_grid(ground: Ground, count: int) -> Array:
    """Ends spread over the surface, twice as densely on and near its slopes, and at its landmarks."""
    surface, distances = ground.surface, ground.distances
    shares = np.linspace(0, 1, 400)
    height = np.interp(shares, distances, surface.y)
    steep = np.convolve(np.abs(np.gradient(height)), np.hanning(61), "same")
    density = np.cumsum(1 / len(shares) + 2 * steep / (steep.sum() or 1))
    ends = np.interp(np.linspace(density[0], density[-1], count), density, shares)
    ends = np.unique(np.append(ends, _landmarks(ground)).round(9))
    levels = np.interp(ends, distances, surface.y)
    pairs = [(ends[i], ends[j]) for i, j in combinations(range(len(ends)), 2) if np.ptp(levels[i : j + 1]) > 1e-9]
    return np.array([(*pair, depth) for pair in pairs for depth in _DEPTHS]).reshape(-1, 3)


def search(
    ground: Ground, floor: int, least_depth: float, factors_of: Callable[[Slices], Array], thorough: bool
) -> Circles:
    """A coarse grid, then pattern searches from a few trials that lie apart. Gives their ends, the least first."""

    def evaluate(trials: Array, count: int) -> Array:
        slices = Slices.of(ground, through_surface(ground, trials, floor), count)
        return np.where(slices.depth >= least_depth, factors_of(slices), np.inf)

    def best_apart(trials: Array, count: int, apart: tuple[float, float, float]) -> list[Array]:
        found, starts = evaluate(trials, _COARSE_SLICES), []
        for _ in range(count):
            starts.append(trials[found.argmin()])
            found = found + 1e5 * (np.abs(trials - starts[-1]) < apart).all(axis=1)
        return starts

    starts = best_apart(trial_grid(ground, 16), 4 if thorough else 2, (0.12, 0.12, 0.3))
    if thorough and len(small := _small_trials(ground, least_depth)):
        starts += best_apart(small, 3 if ground.tops else 1, (0.03, 0.03, 1))
    best = np.array(starts)
    chords = best[:, 1:2] - best[:, :1]
    steps = np.minimum((0.03, 0.03, 0.12), chords * (0.2, 0.2, np.inf))
    for number in range(_ROUNDS * 2):
        trials = np.clip(best[:, None] + _MOVES * steps[:, None], (0, 0, 0.01), 1)
        trials[..., 0] = np.minimum(trials[..., 0], 1 - 1e-4)
        trials[..., 1] = np.maximum(trials[..., 1], trials[..., 0] + 1e-4)
        found = evaluate(trials.reshape(-1, 3), SLICES).reshape(len(best), -1)
        move = found.argmin(axis=1)
        best, steps = trials[np.arange(len(best)), move], steps * np.where(move == 0, 0.4, 0.9)[:, None]
        leader = found.min(axis=1).argmin()
        if steps[leader, 0] < min(5e-4, 0.005 * chords[leader, 0]) and number >= _ROUNDS // 2:
            break
    order = np.argsort(found.min(axis=1), kind="stable")
    return through_surface(ground, best[order], floor)
