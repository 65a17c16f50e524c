"""A pool of slip surfaces, and their factors of safety under one load case."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from engine.methods.slope.maths.case import Case, Solver
from engine.methods.slope.maths.circles import Circles
from engine.methods.slope.maths.polylines import SLICES, Polylines
from engine.methods.slope.maths.pores import Pores
from engine.methods.slope.maths.slices import Slices
from engine.uncertainty.arrays import Array


class Shape(Enum):
    CIRCLE = "circle"
    FREE = "polyline"
    GIVEN = "given"


@dataclass(frozen=True)
class Pool:
    circles: Circles
    lines: Polylines

    @classmethod
    def empty(cls) -> "Pool":
        return cls(Circles(*np.empty((6, 0))), Polylines(*np.empty((2, 0, SLICES + 1))))

    def __add__(self, other: "Pool") -> "Pool":
        return Pool(Circles.joined([self.circles, other.circles]), Polylines.joined([self.lines, other.lines]))

    @property
    def outlines(self) -> Polylines:
        return Polylines.joined([Polylines.of_circles(self.circles), self.lines])

    def slices(self, case: Case) -> Slices:
        """Of the circles, the lines, and last the case's given line, which counts however shallow it is."""
        parts = [Slices.of(case.ground, self.circles, SLICES), Slices.along(case.ground, self.lines)]
        if case.line:
            parts.append(replace(Slices.along(case.ground, case.line), depth=np.full(1, np.inf)))
        return Slices.joined(parts)


@dataclass(frozen=True)
class Slip:
    factor: float
    solver: Solver
    shape: Shape
    line: Polylines
    circle: Circles | None


@dataclass(frozen=True)
class Outcome:
    """Bishop's method is tried on the circles, and the case's own on every slip. Arrays run over times first."""

    case: Case
    pool: Pool
    pores: Pores | None = None

    @cached_property
    def _slices(self) -> Slices:
        return self.pool.slices(self.case)

    @cached_property
    def _shapes(self) -> list[Shape]:
        found = [Shape.CIRCLE] * len(self.pool.circles.x) + [Shape.FREE] * len(self.pool.lines.x)
        return found + [Shape.GIVEN] * bool(self.case.line)

    def _factors(self, solver: Solver, time: int | None = None) -> Array:
        case, slices = self.case, self._slices
        if solver is Solver.BISHOP:
            slices = slices[np.arange(len(self.pool.circles.x))]
        if not self.pores:
            water = case.still_water(slices)
        elif time is None:
            water = self.pores.throughout(slices, case.to_slices(slices))
        else:
            water = self.pores.at(slices, case.to_slices(slices), np.full(len(slices.x), time))
        return np.atleast_2d(case.factors(solver, slices, case.strength, water))

    @cached_property
    def _by_bishop(self) -> Array:
        return self._factors(Solver.BISHOP)

    @cached_property
    def _by_own(self) -> Array:
        return self._factors(self.case.solver)

    @property
    def bishop_factors(self) -> Array:
        return np.asarray(self._by_bishop.min(axis=1))

    @cached_property
    def factors(self) -> Array:
        return np.asarray(np.minimum(self.bishop_factors, self._by_own.min(axis=1)))

    @property
    def worst(self) -> int:
        return int(self.factors.argmin())

    @property
    def bishop_worst(self) -> int:
        return int(self.bishop_factors.argmin())

    @property
    def factor(self) -> float:
        return float(self.factors.min())

    def _slip(self, solver: Solver, factors: Array) -> Slip:
        at = int(factors.round(9).argmin())
        line, shape = Polylines(self._slices.edges, self._slices.bottom)[at : at + 1], self._shapes[at]
        circle = self.pool.circles[at : at + 1] if shape is Shape.CIRCLE else None
        return Slip(float(factors.min()), solver, shape, line, circle)

    def bishop(self, time: int | None = None) -> Slip:
        """The critical circle at that time, or at its own worst."""
        return self._slip(Solver.BISHOP, self._by_bishop[self.bishop_worst if time is None else time])

    def governing(self, time: int | None = None) -> Slip:
        time = self.worst if time is None else time
        return min(self.bishop(time), self._slip(self.case.solver, self._by_own[time]), key=lambda slip: slip.factor)

    def given(self, time: int) -> Slip | None:
        if not self.case.line:
            return None
        return Slip(float(self._by_own[time, -1]), self.case.solver, Shape.GIVEN, self.case.line, None)

    def compared(self, time: int) -> dict[tuple[Solver, Shape], float]:
        """Each method's least factor on each shape; infinite where it does not apply."""
        found: dict[tuple[Solver, Shape], float] = {}
        for solver in Solver:
            for shape, factor in zip(self._shapes, self._factors(solver, time)[0].tolist(), strict=False):
                found[solver, shape] = min(factor, found.get((solver, shape), np.inf))
        return found

    def with_more(self, pool: Pool) -> "Outcome":
        return replace(self, pool=self.pool + pool)
