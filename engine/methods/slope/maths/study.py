"""Hall's bounds on the probability of failure: random hydraulic parameters, and random sets for the strength."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from engine.base.parallel import run_in_processes
from engine.base.progress import Progress
from engine.methods.slope.maths.case import Case, LoadCase
from engine.methods.slope.maths.corners import (
    COHESION,
    FRICTION,
    SATURATED_WEIGHT,
    WEIGHT,
    Evaluator,
    candidates,
)
from engine.methods.slope.maths.sampling import Hydraulics
from engine.methods.slope.maths.slips import Pool
from engine.uncertainty import random_sets
from engine.uncertainty.arrays import Array
from engine.uncertainty.random_sets import RandomSet

FAILURE = 1.0
_SEARCHED_SAMPLES = 4
_NOTICEABLE = 0.002  # of the factor of safety; less is the search's own noise


@dataclass(frozen=True)
class SoilClass:
    key: str  # as it stands in its table
    share: float
    hydraulics: Hydraulics | None  # None with no rainfall
    sets: tuple[RandomSet, ...]  # γs, γ, c′, φ′

    def middle(self, parameter: int) -> float:
        return float(self.sets[parameter].mass @ (self.sets[parameter].low + self.sets[parameter].high) / 2)

    def pinned(self, parameter: int) -> tuple[RandomSet, ...]:
        """As if a test had found the parameter at the middle of its sources."""
        middle = self.middle(parameter)
        return (*self.sets[:parameter], RandomSet.of([(middle, middle)]), *self.sets[parameter + 1 :])

    @cached_property
    def probes(self) -> Array:
        """For each parameter, its least, middle and greatest value with the others at their middles."""
        ends = np.array([(one.low.min(), (one.low.min() + one.high.max()) / 2, one.high.max()) for one in self.sets])
        return np.asarray(np.where(np.eye(4, dtype=bool)[:, None], ends[..., None], ends[:, 1]))

    @cached_property
    def points(self) -> Array:
        corners = [_corners(sets)[0] for sets in (self.sets, *map(self.pinned, range(4)))]
        return np.unique(np.vstack([part.reshape(-1, 4) for part in (*corners, self.probes)]), axis=0)


def _corners(sets: Sequence[RandomSet]) -> tuple[Array, Array]:
    """By weak or strong, the four corners of the unit weights, and box: a point. Then each box's mass.

    The factor rises with c′ and φ′. No direction is assumed for the unit weights: all their corners are tried.
    """
    low, high, mass = random_sets.product(sets)
    ends = np.array([low, high])
    corners = [
        [
            (ends[wet, SATURATED_WEIGHT], ends[dry, WEIGHT], ends[strong, COHESION], ends[strong, FRICTION])
            for wet, dry in product((0, 1), repeat=2)
        ]
        for strong in (0, 1)
    ]
    return np.moveaxis(np.array(corners), 2, -1), mass


@dataclass(frozen=True)
class Plan:
    layer: int
    classes: Sequence[SoilClass]
    runs: int  # for each class
    seed: int


@dataclass(frozen=True)
class ClassOutcome:
    soil: SoilClass
    factors: Array  # by run and point; NaN where the seepage did not converge

    def _at(self, points: Array) -> Array:
        places = {tuple(point): place for place, point in enumerate(self.soil.points.tolist())}
        found = [places[tuple(point)] for point in points.reshape(-1, 4).tolist()]
        return self.factors[:, found].reshape(-1, *points.shape[:-1])

    @property
    def unknown(self) -> int:
        return int(np.isnan(self.factors[:, 0]).sum())

    def ranges(self, pinned: int | None = None) -> RandomSet:
        """The factor's range for each run and box. A run that did not converge may have any factor at all."""
        corners, mass = _corners(self.soil.sets if pinned is None else self.soil.pinned(pinned))
        found = self._at(corners)
        low, high = found[:, 0].min(axis=1), found[:, 1].max(axis=1)
        low, high = np.where(np.isnan(low), 0, low), np.where(np.isnan(high), np.inf, high)
        return RandomSet(low.ravel(), high.ravel(), np.tile(mass, len(found)) / len(found))

    def directions(self) -> Array:
        """By parameter, the number of runs in which the factor rises with it, falls, turns, and stays."""
        steps = np.diff(self._at(self.soil.probes)[~np.isnan(self.factors[:, 0])], axis=-1)
        up, down = (steps > _NOTICEABLE).any(axis=-1), (steps < -_NOTICEABLE).any(axis=-1)
        return np.array([up & ~down, down & ~up, up & down, ~up & ~down]).sum(axis=1).T  # type: ignore[no-any-return]

    def middles(self) -> Array:
        """Each converged run's mean factor over the boxes."""
        ranges, runs = self.ranges(), len(self.factors)
        middles = ((ranges.low + ranges.high) / 2 * ranges.mass * runs).reshape(runs, -1).sum(axis=1)
        return np.asarray(middles[np.isfinite(middles)])


def failure_bounds(ranges: RandomSet) -> tuple[float, float]:
    return float(ranges.belief(FAILURE)), float(ranges.plausibility(FAILURE))


def band_width(ranges: RandomSet) -> float:
    """The mean width of the factor's ranges, over the runs that converged."""
    known = np.isfinite(ranges.high)
    return float(np.average((ranges.high - ranges.low)[known], weights=ranges.mass[known])) if known.any() else math.nan


@dataclass(frozen=True)
class Study:
    outcomes: Sequence[ClassOutcome]
    sampled: bool
    without_storm: "Study | None" = None  # and so with no suction

    def ranges(self, pinned: int | None = None) -> RandomSet:
        """Eq. 1 of the slides: the classes are mixed by their shares of the soil samples."""
        parts = [outcome.ranges(pinned) for outcome in self.outcomes]
        return RandomSet(
            np.concatenate([part.low for part in parts]),
            np.concatenate([part.high for part in parts]),
            np.concatenate([part.mass * one.soil.share for part, one in zip(parts, self.outcomes, strict=True)]),
        )

    @cached_property
    def bounds(self) -> tuple[float, float]:
        return failure_bounds(self.ranges())

    def with_sampling_error(self, outcomes: Sequence[ClassOutcome]) -> tuple[float, float]:
        """The bounds moved outward to their 95% Clopper–Pearson limits, class by class."""
        from scipy.special import betaincinv  # too slow to load at start-up

        limits = []
        for outcome in outcomes:
            runs, (low, high) = len(outcome.factors), failure_bounds(outcome.ranges())
            if self.sampled:
                low = float(betaincinv(low * runs, (1 - low) * runs + 1, 0.025)) if low > 0 else 0
                high = float(betaincinv(high * runs + 1, (1 - high) * runs, 0.975)) if high < 1 else 1
            limits.append((low, high))
        low, high = np.average(limits, axis=0, weights=[outcome.soil.share for outcome in outcomes]).tolist()
        return low, high

    def random_width(self) -> float:
        """The 5% to 95% range of the runs' mean factors."""
        middles = [outcome.middles() for outcome in self.outcomes]
        weights = [
            np.full(len(part), outcome.soil.share / len(outcome.factors))
            for part, outcome in zip(middles, self.outcomes, strict=True)
        ]
        if not sum(map(len, middles)):
            return math.nan
        factors, masses = np.concatenate(middles), np.concatenate(weights)
        return float(np.ptp(np.quantile(factors, (0.05, 0.95), weights=masses, method="inverted_cdf")))


def samples_of(plan: Plan, place: int) -> Array:
    hydraulics = plan.classes[place].hydraulics
    return hydraulics.draw(plan.runs, np.random.default_rng([plan.seed, place])) if hydraulics else np.zeros((1, 5))


class _Worker:
    """A job is a class and a hydraulic sample; None stands for all the classes without a storm."""

    def __init__(self, case: Case, calm: Case, layer: int, pool: Pool, points: Sequence[Array]) -> None:
        self._calm, self._layer, self._points = calm, layer, points
        self._evaluators = [Evaluator(case, layer, pool, own) for own in points]

    def work(self, job: tuple[int, Array] | None, progress: Progress) -> list[Array]:
        if job:
            return [self._evaluators[job[0]].factors(job[1], progress)]
        return _without_storm(self._calm, self._layer, self._points, progress)


def _without_storm(case: Case, layer: int, points: Sequence[Array], progress: Progress) -> list[Array]:
    pool = candidates(case, layer, np.vstack(points), Pool.empty(), (), progress)
    return [Evaluator(case, layer, pool, own).factors(np.zeros(5), progress)[None] for own in points]


def run_study(
    case: Case, plan: Plan, progress: Progress, processes: int | None = None, known: Pool | None = None
) -> Study:
    """The probability is that of the storm, so no earthquake acts. `known` are the single run's slips."""
    points, calm = [soil.points for soil in plan.classes], case.under(LoadCase.NORMAL)
    if not case.storm:
        return Study([*map(ClassOutcome, plan.classes, _without_storm(calm, plan.layer, points, progress))], False)
    case = case.under(LoadCase.STORM)
    jobs = [(place, sample) for place in range(len(plan.classes)) for sample in samples_of(plan, place)]
    some = [sample for _, sample in jobs[:: max(len(jobs) // _SEARCHED_SAMPLES, 1)]][:_SEARCHED_SAMPLES]

    def setup() -> tuple[Case, Case, int, Pool, list[Array]]:
        pool = candidates(case, plan.layer, np.vstack(points), known or Pool.empty(), some, progress.part(0, 0.2))
        return case, calm, plan.layer, pool, points

    dry, *wet = run_in_processes(_Worker, setup, _Worker.work, [None, *jobs], progress.part(0.2, 1), processes)
    by_class = (np.vstack(wet[start : start + plan.runs]) for start in range(0, len(jobs), plan.runs))
    outcomes = [*map(ClassOutcome, plan.classes, by_class)]
    return Study(outcomes, True, Study([*map(ClassOutcome, plan.classes, dry)], False))
