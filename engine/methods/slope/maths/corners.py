"""The storm's lowest factor of safety for one hydraulic sample, at many strengths at once.

Seepage does not depend on the strength, so it is solved once. Most of the slips depend on neither, so they are sliced
once.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.case import Case, Solver
from engine.methods.slope.maths.circle_search import small_trials, trial_grid
from engine.methods.slope.maths.circles import Circles, through_surface
from engine.methods.slope.maths.critical import Searcher
from engine.methods.slope.maths.forces import Strength, Water
from engine.methods.slope.maths.polylines import SLICES
from engine.methods.slope.maths.pores import Pores
from engine.methods.slope.maths.seepage import NotConverged
from engine.methods.slope.maths.shape_search import QUICK, THOROUGH, Effort
from engine.methods.slope.maths.slices import Slices
from engine.methods.slope.maths.slips import Outcome, Pool
from engine.uncertainty.arrays import Array, Indices

SATURATED_WEIGHT, WEIGHT, COHESION, FRICTION = range(4)  # the columns of a point; φ′ is in degrees
_SCREENING_SLICES = 16
_KEPT = 2  # slips, for each screening strength
_Timed = tuple[Slices, Indices]  # slips, and the time at which each is at its worst
_NEARLY = 0.02  # of the least factor


def strength_at(case: Case, layer: int, points: Array) -> Strength:
    """The case's strength, with the layer's replaced by each point."""

    def replaced(values: Array, own: Array) -> Array:
        return np.where(np.arange(len(values)) == layer, own[..., None], values)

    given = case.strength
    return Strength(
        replaced(given.weight, points[..., WEIGHT]),
        replaced(given.saturated_weight, points[..., SATURATED_WEIGHT]),
        replaced(given.cohesion, points[..., COHESION]),
        replaced(given.friction, np.tan(np.radians(points[..., FRICTION]))),
    )


def screening_points(points: Array) -> Array:
    """A few strengths that between them have the critical slips of all; the first is the weakest."""
    low, high = points.min(axis=0), points.max(axis=0)
    shares = [(1, 1, 0, 0), (0.5, 0.5, 0.4, 0.5), (1, 1, 0, 1), (0, 0, 1, 0), (0, 0, 1, 1)]
    return np.array(list(dict.fromkeys(map(tuple, low + (high - low) * np.array(shares)))))


def _trial_wettings(case: Case) -> Pores:
    """With the water table raised nearly to the ground, wetted to some depth, and soaked."""
    mesh, level = case.mesh, case.ground.water_level(case.mesh.x)
    depth, standing = case.ground.surface.at(mesh.x) - mesh.z, level + case.ground.pond_depth(mesh.x) - mesh.z
    heads = [np.maximum(standing + 0.8 * (depth - standing), standing)]
    heads += [np.where(depth < wetted, np.maximum(standing, 0), standing) for wetted in (2, np.inf)]
    return case.pores(np.array(heads), np.ones((len(heads), 1)))


def _pores_of(case: Case, layer: int, sample: Array, progress: Progress) -> Pores | None:
    """None if the seepage did not converge."""
    hydraulics = np.where((np.arange(len(case.hydraulics)) == layer)[:, None], sample, case.hydraulics)
    try:
        flow = case.seep(hydraulics, progress)
    except NotConverged:
        return None
    return case.pores(flow.heads, flow.saturations)


def candidates(
    case: Case, layer: int, points: Array, known: Pool, samples: Sequence[Array], progress: Progress
) -> Pool:
    """What searches find at several strengths. For a storm, in trial wettings and in a few samples' own."""
    strengths, pool = [strength_at(case, layer, point) for point in screening_points(points)], known
    if not case.storm:
        for strength in progress.track(strengths, len(strengths)):
            pool += Searcher(case, strength).pool(pool, THOROUGH)
        return pool
    trials, best = _trial_wettings(case), Pool.empty()

    def search(strength: Strength, pores: Pores, time: int, effort: Effort) -> None:
        nonlocal pool, best
        searcher = Searcher(case, strength, pores, time)
        pool += searcher.pool(searcher.best(pool), effort)
        best += searcher.best(pool)

    wettings = trials.pressure.shape[1]
    for time in progress.part(0, 0.3).track(range(wettings), wettings):
        search(strengths[time % len(strengths)], trials, time, QUICK)
    for number, sample in enumerate(progress.part(0.3, 1).track(samples, len(samples))):
        if pores := _pores_of(case, layer, sample, progress.part(0.3, 0.3)):
            strength = strengths[number % len(strengths)]
            worst = Outcome(replace(case, strength=strength), best, pores).bishop_worst
            search(strength, pores, worst, QUICK if number else THOROUGH)
    return pool + Searcher(case, case.strength).around(best)


def _losses(slices: Slices, strength: Strength) -> Array:
    """What a kPa on each base takes from Bishop's sum: at a fixed trial factor, it is linear."""
    friction = np.tensordot(strength.friction, slices.shares, 1)
    lean = np.sign((slices.areas.sum(axis=0) * slices.sine).sum(axis=1, keepdims=True)) * slices.sine * friction
    return np.asarray(slices.width * friction / np.maximum(slices.cosine + lean, 0.2))


@dataclass(frozen=True)
class _Sliced:
    """Slips that every run shares."""

    slices: Slices
    to_slices: Any
    loss: Any  # by slip and cell

    @classmethod
    def of(cls, case: Case, slices: Slices, strength: Strength) -> "_Sliced":
        from scipy.sparse import eye_array, kron  # too slow to load at start-up

        losses, to_slices = _losses(slices, strength), case.to_slices(slices)
        summing = kron(eye_array(len(losses)), np.ones((1, losses.shape[1])), format="csr")
        return cls(slices, to_slices, summing @ to_slices.multiply(losses.reshape(-1, 1)))

    def at_worst(self, pores: Pores) -> tuple[Indices, Water]:
        times = (self.loss @ pores.pressure).argmax(axis=1)
        return times, pores.at(self.slices, self.to_slices, times)


class Evaluator:
    def __init__(self, case: Case, layer: int, pool: Pool, points: Array) -> None:
        self._case, self._layer, self._pool = case, layer, pool
        self._strengths, screening = strength_at(case, layer, points), screening_points(points)
        self._screening = strength_at(case, layer, screening)
        if case.storm:
            # A grid of circles catches a wetting that is like none of the trial ones.
            trials = np.vstack([trial_grid(case.ground, 12), small_trials(case.ground, case.least_depth)])
            grid = case.circle or through_surface(case.ground, trials)
            circles = Circles.joined([pool.circles, grid])
            self._fine = Slices.of(case.ground, circles, SLICES)
            middle = strength_at(case, layer, points.mean(axis=0))
            self._coarse = _Sliced.of(case, Slices.of(case.ground, circles, _SCREENING_SLICES), middle)
            others = replace(pool, circles=pool.circles if case.circle or case.circles_only else pool.circles[:0])
            self._others = _Sliced.of(case, others.slices(case), middle)

    def factors(self, sample: Array, progress: Progress) -> Array:
        """One for each point; NaN if the seepage did not converge."""
        case = self._case
        if not case.storm:
            return self._without_storm()
        if not (pores := _pores_of(case, self._layer, sample, progress)):
            return np.full(len(self._strengths.weight), np.nan)
        kept, times = self._screened(Solver.BISHOP, self._coarse, pores)
        circles = self._fine[kept], times
        by_bishop = self._at(Solver.BISHOP, circles, self._screening, pores)
        kept, times = self._screened(case.solver, self._others, pores)
        others = Slices.joined([self._others.slices[kept], circles[0]]), np.append(times, circles[1])
        by_own = self._at(case.solver, others, self._screening, pores)
        # Only a slip that governs at some screening strength, or all but, is tried at every point.
        near = (1 + _NEARLY) * np.minimum(by_bishop.min(axis=1), by_own.min(axis=1))[:, None]
        found = [np.full((len(self._strengths.weight), 1), np.inf)]
        for solver, (slices, times), screened in ((Solver.BISHOP, circles, by_bishop), (case.solver, others, by_own)):
            best = np.unique(screened.argmin(axis=1)[(screened <= near).any(axis=1)])
            if len(best):
                found.append(self._at(solver, (slices[best], times[best]), self._strengths, pores))
        return np.asarray(np.hstack(found).min(axis=1))

    def _at(self, solver: Solver, slips: _Timed, strength: Strength, pores: Pores) -> Array:
        slices, times = slips
        return self._case.factors(solver, slices, strength, pores.at(slices, self._case.to_slices(slices), times))

    def _screened(self, solver: Solver, shared: _Sliced, pores: Pores) -> tuple[Indices, Indices]:
        """The best few slips, and the time at which each is at its worst."""
        times, water = shared.at_worst(pores)
        ranks = np.argsort(self._case.factors(solver, shared.slices, self._screening, water), axis=1, kind="stable")
        kept = np.unique(ranks[:, :_KEPT])
        return kept, times[kept]

    def _without_storm(self) -> Array:
        case, strengths = self._case, self._strengths
        slices = self._pool.slices(case)
        found = [
            case.factors(solver, own, strengths, _still(case, own, strengths))
            for solver, own in ((Solver.BISHOP, slices[np.arange(len(self._pool.circles.x))]), (case.solver, slices))
        ]
        return np.asarray(np.hstack(found).min(axis=1))


def _still(case: Case, slices: Slices, strength: Strength) -> Water:
    """By ru, the pressure follows the unit weights, which differ from point to point."""
    if np.isnan(case.pore_ratios).all():
        return case.still_water(slices)
    waters = [
        replace(case, strength=replace(case.strength, weight=weight, saturated_weight=saturated)).still_water(slices)
        for weight, saturated in zip(strength.weight, strength.saturated_weight, strict=True)
    ]
    return Water(np.array([water.pressure for water in waters]), waters[0].wet_areas)
