"""One slope with one set of values: its pore pressures, and the factors of safety of any slips in it."""

from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.actions import Actions, Push
from engine.methods.slope.maths.bishop import bishop
from engine.methods.slope.maths.circles import Circles
from engine.methods.slope.maths.forces import Forces, Strength, Water, forces_on
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.mesh import Mesh, mesh_for
from engine.methods.slope.maths.polylines import Polylines
from engine.methods.slope.maths.pores import Pores
from engine.methods.slope.maths.rigorous import morgenstern_price, spencer
from engine.methods.slope.maths.seepage import Flow
from engine.methods.slope.maths.slices import Slices, by_layer
from engine.methods.slope.maths.storm_flow import Storm, storm_flow
from engine.methods.slope.maths.strata import Strata
from engine.uncertainty.arrays import Array, Mask


class Solver(Enum):
    BISHOP = "bishop"
    SPENCER = "spencer"
    MORGENSTERN_PRICE = "morgenstern_price"

    def solve(self, slices: Slices, forces: Forces) -> tuple[Array, Mask]:
        """The factors, and where the moments balance."""
        if self is Solver.BISHOP:
            factors = bishop(slices, forces)
            return factors, np.isfinite(factors)
        return (spencer if self is Solver.SPENCER else morgenstern_price)(slices, forces)


class LoadCase(Enum):
    NORMAL = "normal"
    STORM = "storm"
    BARE_STORM = "storm_without_suction"
    EARTHQUAKE = "earthquake"


@dataclass(frozen=True)
class Case:
    ground: Ground
    strength: Strength
    pore_ratios: Array  # ru by layer; NaN where none is given
    hydraulics: Array  # by layer: Ks (m/h), θr, θs, α (1/m), n
    storm: Storm | None = None
    circle: Circles | None = None  # a given one
    least_depth: float = 0.5
    water_weight: float = 9.81
    actions: Actions = field(default_factory=Actions)
    solver: Solver = Solver.SPENCER  # beside Bishop's
    line: Polylines | None = None  # a given one
    circles_only: bool = False

    @cached_property
    def mesh(self) -> Mesh:
        assert self.storm
        return mesh_for(self.ground, self.storm.cell_width, self.storm.cell_height)

    @cached_property
    def strata(self) -> Strata:
        return Strata(self.ground, self.mesh, self.hydraulics[:, 0])

    def still_water(self, slices: Slices) -> Water:
        """Under the water table or by ru, whichever is more. Suction is not counted."""
        level = self.ground.water_level(slices.x)
        heights = np.maximum(np.minimum(slices.heights, level - slices.z), 0)
        wet, pressure = by_layer(heights), self.water_weight * heights[0]
        if not np.isnan(self.pore_ratios).all():
            extra = self.strength.saturated_weight - self.strength.weight
            cover = np.tensordot(self.strength.weight, slices.areas, 1) / slices.width + np.tensordot(extra, wet, 1)
            by_layers = np.maximum(np.nan_to_num(self.pore_ratios)[:, None, None] * cover, pressure)
            pressure = (by_layers * slices.shares).sum(axis=0)
        if self.ground.pond:
            depth = self.ground.pond_depth(slices.x)
            pressure = pressure + self.water_weight * np.where(depth > 0, level + depth - slices.z - heights[0], 0)
        return Water(pressure, wet * slices.width)

    def seep(self, hydraulics: Array, progress: Progress) -> Flow:
        assert self.storm
        return storm_flow(self.strata, self.storm, hydraulics, progress)

    def pores(self, heads: Array, saturations: Array) -> Pores:
        """Suction counts in proportion to the effective saturation, up to the cap."""
        assert self.storm
        mesh, heads = self.mesh, heads.T
        pressure = np.maximum(self.water_weight * heads * saturations.T, -self.storm.suction_cap)
        wet = np.clip(mesh.height[:, None] / 2 + heads, 0, mesh.height[:, None])
        layers = range(len(self.ground.tops) + 1)
        return Pores(pressure, np.array([mesh.above(wet * (self.strata.layers == layer)[:, None]) for layer in layers]))

    def to_slices(self, slices: Slices) -> Any:
        return self.strata.interpolation(slices.x, slices.z)

    def with_actions(self, **changes: Any) -> "Case":
        return replace(self, actions=replace(self.actions, **changes))

    def mirrored(self) -> "Case":
        circle, line = self.circle and self.circle.mirrored(), self.line and self.line.mirrored()
        return replace(self, ground=self.ground.mirrored(), actions=self.actions.mirrored(), circle=circle, line=line)

    def without_pond(self) -> "Case":
        """As just after it has drained away: the ground under it is still soaked."""
        return replace(self, ground=replace(self.ground, pond=None))

    def under(self, load: LoadCase) -> "Case":
        """A storm and an earthquake do not come together."""
        if load in (LoadCase.NORMAL, LoadCase.EARTHQUAKE):
            seismic = self.actions.seismic * (load is LoadCase.EARTHQUAKE)
            return replace(self.with_actions(seismic=seismic), storm=None)
        given = self.actions.crack_water
        return self.with_actions(seismic=0, crack_water=self.actions.crack if given is None else given)

    def solve(self, solver: Solver, slices: Slices, strength: Strength, water: Water) -> tuple[Array, Mask]:
        """The least factors under the loads that may come and go, and where the moments balance."""
        actions = self.actions
        if actions.crack_uplift and actions.crack:
            uplift = actions.uplift(slices, self.water_weight)
            water = replace(water, pressure=np.where(uplift > 0, np.maximum(water.pressure, uplift), water.pressure))
        push, nails = Push.total([*actions.pushes(self.ground, slices, self.water_weight)]), actions.nails(slices)
        factors, balanced = solver.solve(slices, forces_on(slices, strength, water, push, nails, actions.seismic))
        for load in actions.passing_loads(self.ground, slices):
            loaded = Push.total([Push(load, 0 * load, 0 * load), *filter(None, [push])])
            forces = forces_on(slices, strength, water, loaded, nails, actions.seismic)
            other, other_balanced = solver.solve(slices, forces)
            factors, balanced = np.minimum(factors, other), np.where(other < factors, other_balanced, balanced)
        return factors, balanced

    def factors(self, solver: Solver, slices: Slices, strength: Strength, water: Water) -> Array:
        """Infinite for a slip that is too shallow to count."""
        found, _ = self.solve(solver, slices, strength, water)
        return np.where(slices.depth >= (0 if self.circle else self.least_depth), found, np.inf)
