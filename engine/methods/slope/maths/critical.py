"""Searches a slope in one state of wetness for its critical circles and other surfaces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from engine.methods.slope.maths.case import Case, Solver
from engine.methods.slope.maths.circle_search import circles_near, search_circles
from engine.methods.slope.maths.circles import Circles
from engine.methods.slope.maths.forces import Strength
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.polylines import SLICES, Polylines
from engine.methods.slope.maths.pores import Pores
from engine.methods.slope.maths.shape_search import THOROUGH, Effort, ShapeSearch, shapes_near
from engine.methods.slope.maths.shapes import Shapes
from engine.methods.slope.maths.slices import Slices
from engine.methods.slope.maths.slips import Pool
from engine.uncertainty.arrays import Array

_Slips = TypeVar("_Slips", Circles, Polylines)
_MOST_HEADS = 16


@dataclass(frozen=True)
class Searcher:
    """It always searches ground that rises to the right, so that a slope and its mirror image get the same answer."""

    case: Case
    strength: Strength
    pores: Pores | None = None
    time: int = 0

    @cached_property
    def _is_turned(self) -> bool:
        surface = self.case.ground.surface
        levels = surface.at(np.linspace(surface.x[0], surface.x[-1], 101))
        return bool(levels @ np.linspace(-1, 1, 101) < 0)

    @cached_property
    def _own(self) -> Case:
        return replace(self.case.mirrored() if self._is_turned else self.case, strength=self.strength)

    @cached_property
    def _ground(self) -> Ground:
        """A slip may come out just above a row of anchors, and so escape it."""
        heads = sorted({anchor.x for anchor in self._own.actions.anchors})
        return replace(self._own.ground, marks=heads[:: len(heads) // _MOST_HEADS + 1])

    @property
    def _cracks(self) -> Sequence[float]:
        """A crack does not keep the ground from slipping elsewhere."""
        return sorted({0, self.case.actions.crack})

    def _turned(self, slips: _Slips) -> _Slips:
        return slips.mirrored() if self._is_turned else slips

    def _factors(self, solver: Solver, slices: Slices) -> Array:
        """Of slices in the turned ground."""
        if self.pores:
            to_slices = self.case.strata.interpolation(-slices.x if self._is_turned else slices.x, slices.z)
            water = self.pores.at(slices, to_slices, np.full(len(slices.x), self.time))
        else:
            water = self._own.still_water(slices)
        return self._own.factors(solver, slices, self.strength, water).round(9)

    def circles(self, thorough: bool, solver: Solver = Solver.BISHOP) -> Circles:
        """Where the searches end. A thorough one also keeps to the top of each lower layer in turn."""
        case = self.case

        def search(floor: int, crack: float) -> Circles:
            def factors_of(circles: Circles, count: int) -> Array:
                return self._factors(solver, Slices.of(self._ground, circles.cracked(self._ground, crack), count))

            found = search_circles(self._ground, floor, case.least_depth, factors_of, thorough)
            return self._turned(found.cracked(self._ground, crack))

        floors = range(len(case.ground.tops) + 1 if thorough else 1)
        return case.circle or Circles.joined([search(floor, crack) for floor in floors for crack in self._cracks])

    def _shape_search(self, crack: float) -> ShapeSearch:
        def factors_of(lines: Polylines) -> Array:
            return self._factors(self.case.solver, Slices.along(self._ground, lines))

        return ShapeSearch(Shapes(self._ground, crack), factors_of)

    def pool(self, known: Pool, effort: Effort | None) -> Pool:
        """Where the searches end. With no effort, only circles are searched, and briefly."""
        case = self.case
        circles = self.circles(effort is THOROUGH)
        if case.circles_only and not case.circle:
            circles = Circles.joined([circles, self.circles(effort is THOROUGH, case.solver)])
        found = replace(Pool.empty(), circles=circles)
        if case.circle or case.circles_only or not effort:
            return found
        best = self.best(known).lines
        starts = found + known
        outlines = Pool(self._turned(starts.circles), self._turned(starts.lines)).outlines
        outlines = Polylines.joined([outlines, *filter(None, [self._own.line])])
        ends = [
            self._shape_search(crack).run(outlines, self._turned(self._with_crack(best, crack)), effort)
            for crack in self._cracks
        ]
        return replace(found, lines=self._turned(Polylines.joined(ends)))

    def _with_crack(self, lines: Polylines, crack: float) -> Polylines:
        """Those that end in a crack; with no depth, those that do not."""
        gaps = (self.case.ground.surface.at(lines.x) - lines.y)[:, [0, -1]].max(axis=1)
        return lines[np.flatnonzero((gaps > 0.01) == (crack > 0))]

    def best(self, pool: Pool) -> Pool:
        """Its critical circle and its critical line."""
        ground, circles, lines = self._ground, self._turned(pool.circles), self._turned(pool.lines)
        if len(circles.x):
            circles = circles[self._factors(Solver.BISHOP, Slices.of(ground, circles, SLICES)).argmin(0, keepdims=True)]
        if len(lines.x):
            lines = lines[self._factors(self.case.solver, Slices.along(ground, lines)).argmin(0, keepdims=True)]
        return Pool(self._turned(circles), self._turned(lines))

    def around(self, pool: Pool) -> Pool:
        """Slips that are like these."""
        case, lines = self.case, [pool.lines[:0]]
        if case.circle:
            return Pool.empty()
        for crack in self._cracks:
            if len((own := self._with_crack(pool.lines, crack)).x):
                lines.append(self._turned(shapes_near(Shapes(self._ground, crack), self._turned(own))))
        circles = circles_near(case.ground, pool.circles)
        return Pool(
            Circles.joined([circles.cracked(case.ground, crack) for crack in self._cracks]), Polylines.joined(lines)
        )
