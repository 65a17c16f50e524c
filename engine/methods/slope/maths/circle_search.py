"""The search for the critical circle."""

from collections.abc import Callable
from itertools import combinations, product

import numpy as np

from engine.methods.slope.maths.circles import Circles, through_surface
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.polylines import SLICES
from engine.uncertainty.arrays import Array

_COARSE_SLICES = 20
_DEPTHS = (0.12, 0.3, 0.5, 0.75, 1.0)
_ROUNDS = 11
NEIGHBOURS = np.array([pair for pair in product((0.8, 1, 1.25), (0.87, 1, 1.15)) if pair != (1, 1)])  # length, depth
_MOVES = np.array(sorted(product((-1, 0, 1), repeat=3), key=lambda move: move != (0, 0, 0)))


def landmarks(ground: Ground) -> Array:
    """The outcrops, the marks and the sharpest bends, as shares of the surface's length."""
    surface, distances, shares = ground.surface, ground.distances, np.linspace(0, 1, 400)
    bends = np.abs(np.diff(np.arctan2(np.diff(surface.y), np.diff(surface.x))))
    layers = ground.layer_at(np.interp(shares, distances, surface.x), np.interp(shares, distances, surface.y) - 1e-6)
    outcrops = np.flatnonzero(np.diff(layers))[:12]
    sharpest = distances[1:-1][np.argsort(-bends.round(9), kind="stable")[:24]]
    return np.concatenate([shares[outcrops], shares[outcrops + 1], ground.shares_at(np.array(ground.marks)), sharpest])


def small_trials(ground: Ground, least_depth: float) -> Array:
    """Circles a few times the least depth in size, across each landmark. The grid is too coarse for them."""
    unit = least_depth / np.hypot(np.diff(ground.surface.x), np.diff(ground.surface.y)).sum()
    reach = unit * np.array(
        [(-before, after) for before, after in product((0, 1, 2, 4, 8), repeat=2) if before + after > 1]
    )
    ends = np.clip(landmarks(ground)[:, None, None] + reach, 0, 1).reshape(-1, 2)
    return np.array([(*pair, depth) for pair in ends[ends[:, 1] > ends[:, 0]] for depth in (0.7, 1.0)]).reshape(-1, 3)


def trial_ends(ground: Ground, count: int) -> Array:
    """Pairs of ends spread over the surface, twice as densely on and near its slopes, and at its landmarks."""
    surface, distances = ground.surface, ground.distances
    shares = np.linspace(0, 1, 400)
    height = np.interp(shares, distances, surface.y)
    steep = np.convolve(np.abs(np.gradient(height)), np.hanning(61), "same")
    density = np.cumsum(1 / len(shares) + 2 * steep / (steep.sum() or 1))
    ends = np.interp(np.linspace(density[0], density[-1], count), density, shares)
    ends = np.unique(np.append(ends, landmarks(ground)).round(9))
    levels = np.interp(ends, distances, surface.y)
    pairs = [(ends[i], ends[j]) for i, j in combinations(range(len(ends)), 2) if np.ptp(levels[i : j + 1]) > 1e-9]
    return np.array(pairs).reshape(-1, 2)


def trial_grid(ground: Ground, count: int) -> Array:
    return np.array([(*pair, depth) for pair in trial_ends(ground, count).tolist() for depth in _DEPTHS]).reshape(-1, 3)


def stretched(ground: Ground, ends: Array, scales: Array) -> Array:
    """Pairs of ends, with the lower of each kept in its place."""
    lower = np.take_along_axis(ends, ground.on_surface(ends)[1].argmin(axis=1, keepdims=True), axis=1)
    return np.asarray(np.clip(lower + (ends - lower) * scales[:, None], 0, 1))


def circles_near(ground: Ground, circles: Circles) -> Circles:
    """Longer and shorter, deeper and shallower."""
    ends = ground.shares_at(np.column_stack([circles.left, circles.right]))
    half = np.hypot(*(np.diff(one)[:, 0] for one in ground.on_surface(ends))) / 2
    deepest = through_surface(ground, np.column_stack([ends, np.ones(len(ends))]))
    share = np.arcsin(np.minimum(half / circles.radius, 1)) / np.arcsin(np.minimum(half / deepest.radius, 1))
    lengths, depths = np.tile(NEIGHBOURS, (len(ends), 1)).T
    ends = stretched(ground, np.repeat(ends, len(NEIGHBOURS), axis=0), lengths)
    return through_surface(ground, np.column_stack([ends, np.minimum(np.repeat(share, len(NEIGHBOURS)) * depths, 1)]))


def search_circles(
    ground: Ground, floor: int, least_depth: float, factors_of: Callable[[Circles, int], Array], thorough: bool
) -> Circles:
    """A coarse grid, then pattern searches from a few trials that lie apart. Gives their ends, the least first."""

    def evaluate(trials: Array, count: int) -> Array:
        return factors_of(through_surface(ground, trials, floor), count)

    def best_apart(trials: Array, count: int, apart: tuple[float, float, float]) -> list[Array]:
        found, starts = evaluate(trials, _COARSE_SLICES), []
        for _ in range(count):
            starts.append(trials[found.argmin()])
            found = found + 1e5 * (np.abs(trials - starts[-1]) < apart).all(axis=1)
        return starts

    starts = best_apart(trial_grid(ground, 16), 4 if thorough else 2, (0.12, 0.12, 0.3))
    if thorough and len(small := small_trials(ground, least_depth)):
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
