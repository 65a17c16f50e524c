"""The storm's lowest factor of safety for one hydraulic sample, at many strengths at once.

Seepage does not depend on the strength, so it is solved once. The circles depend on neither, so they are sliced once.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.bishop import SLICES, Strength, Water, safety_factors, trial_grid
from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.circles import Circles, Slices, through_surface
from engine.methods.slope.maths.seepage import NotConverged
from engine.uncertainty.arrays import Array

SATURATED_WEIGHT, WEIGHT, COHESION, FRICTION = range(4)  # the columns of a point; φ′ is in degrees
_SCREENING_SLICES = 16
_KEPT = 5  # circles, for each screening strength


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
    """A few strengths that between them have the critical circles of all."""
    low, high = points.min(axis=0), points.max(axis=0)
    shares = [(heavy, heavy, *rest) for heavy, *rest in product((0, 1), (0, 0.4, 1), (0, 1))]
    return np.unique(low + (high - low) * np.array(shares), axis=0)


def candidate_circles(case: Case, layer: int, points: Array, progress: Progress) -> Circles:
    """A grid, and the ends of searches with the slope dry, soaked, and wetted down to several depths."""
    if case.circle:
        return case.circle
    screening = screening_points(points)
    strengths = [strength_at(case, layer, point) for point in screening[[0, len(screening) // 2, -1]]]
    strengths += [
        strength_at(case, layer, np.where(np.arange(4) == FRICTION, one, other))
        for one, other in (screening[[0, -1]], screening[[-1, 0]])
    ]
    if not case.storm:
        return Circles.joined(
            [case.critical(strength) for strength in strengths + [strength_at(case, layer, p) for p in screening]]
        )
    mesh, level = case.mesh, case.ground.water_level(case.mesh.x)
    depth, standing = case.ground.surface.at(mesh.x) - mesh.z, level - mesh.z
    heads = [standing, *(np.where(depth < wetted, np.maximum(standing, 0), standing) for wetted in (1.2, 2.5, np.inf))]
    heads += [standing + share * (depth - standing) for share in (0.4, 0.8)]
    pores = case.pores(np.array(heads), np.ones((len(heads), 1)))
    # Dry and soaked, the search is the thorough one.
    searches = list(product(strengths, range(len(heads))))
    found = [
        case.critical(strength, pores, time, thorough=time in (0, 3))
        for strength, time in progress.track(searches, len(searches))
    ]
    return Circles.joined([through_surface(case.ground, trial_grid(case.ground, 14)), *found])


class Evaluator:
    def __init__(self, case: Case, layer: int, circles: Circles, points: Array) -> None:
        self._case, self._layer, self._points = case, layer, points
        fine = Slices.of(case.ground, circles, SLICES)
        usable = np.flatnonzero(case.usable(fine) == 0)
        self._fine, self._coarse = fine[usable], Slices.of(case.ground, circles[usable], _SCREENING_SLICES)
        self._weakest = strength_at(case, layer, points.min(axis=0))
        self._screening = strength_at(case, layer, screening_points(points))
        if case.storm:
            self._to_coarse, self._to_fine = case.to_slices(self._coarse), case.to_slices(self._fine)
            self._loss = self._pressure_losses(strength_at(case, layer, points.mean(axis=0)))

    def _pressure_losses(self, strength: Strength) -> Array:
        """By circle and cell, what a kPa there takes from Bishop's sum: at a fixed trial factor, it is linear."""
        from scipy.sparse import eye_array, kron  # too slow to load at start-up

        slices = self._coarse
        friction = np.tensordot(strength.friction, slices.shares, 1)
        lean = np.sign((slices.areas.sum(axis=0) * slices.sine).sum(axis=1, keepdims=True)) * slices.sine * friction
        losses = slices.width * friction / np.maximum(slices.cosine + lean, 0.2)
        summing = kron(eye_array(len(losses)), np.ones((1, _SCREENING_SLICES)), format="csr")
        return np.asarray((summing @ self._to_coarse.multiply(losses.reshape(-1, 1))).toarray())

    def factors(self, sample: Array, progress: Progress) -> Array:
        """One for each point; NaN if the seepage did not converge."""
        case, strength = self._case, strength_at(self._case, self._layer, self._points)
        if not case.storm:
            return np.asarray(safety_factors(self._fine, strength, _still(case, self._fine, strength)).min(axis=1))
        hydraulics = np.where((np.arange(len(case.hydraulics)) == self._layer)[:, None], sample, case.hydraulics)
        try:
            flow = case.seep(hydraulics, progress)
        except NotConverged:
            return np.full(len(self._points), np.nan)
        pores = case.pores(flow.heads, flow.saturations)
        times = (self._loss @ pores.pressure).argmax(axis=1)
        screened = safety_factors(self._coarse, self._screening, pores.at(self._coarse, self._to_coarse, times))
        kept = np.unique(np.argsort(screened, axis=1)[:, :_KEPT])
        # Small circles near the face follow the sample's own seepage, so the least cohesive case gets its own search.
        time = int(times[screened[0].argmin()])
        own = Slices.of(case.ground, case.critical(self._weakest, pores, time, thorough=self._layer > 0), SLICES)
        rows, shared = (kept[:, None] * SLICES + np.arange(SLICES)).ravel(), self._fine[kept]
        factors = [
            safety_factors(shared, strength, pores.at(shared, self._to_fine[rows], times[kept])),
            safety_factors(own, strength, pores.at(own, case.to_slices(own), np.full(len(own.x), time)))
            + case.usable(own),
        ]
        return np.asarray(np.hstack(factors).min(axis=1))


def _still(case: Case, slices: Slices, strength: Strength) -> Water:
    """By ru, the pressure follows the unit weights, which differ from point to point."""
    waters = [
        replace(case, strength=replace(case.strength, weight=weight, saturated_weight=saturated)).still_water(slices)
        for weight, saturated in zip(strength.weight, strength.saturated_weight, strict=True)
    ]
    return Water(np.array([water.pressure for water in waters]), waters[0].wet_areas)
