"""One slope with one set of values: its pore pressures, and its factor of safety through the storm."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.bishop import SLICES, Strength, Water, safety_factors, search
from engine.methods.slope.maths.circles import Circles, Slices
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.mesh import MAX_CELLS, Mesh, mesh_for
from engine.methods.slope.maths.seepage import Flow, NotConverged
from engine.methods.slope.maths.storm_flow import Storm, storm_flow
from engine.methods.slope.maths.strata import Strata
from engine.uncertainty.arrays import Array, Indices

_SEARCHED_TIMES = 5


@dataclass(frozen=True)
class Pores:
    """The water in the cells, as stability needs it. Arrays run over cells and times; `wet`, over layers first."""

    pressure: Array
    wet: Array  # the saturated height above a cell

    def at(self, slices: Slices, to_slices: Any, times: Indices) -> Water:
        """`times` has one for each circle."""
        rows = np.repeat(times, to_slices.nnz // len(times))

        def gather(values: Array) -> Array:
            return np.asarray(
                (values[to_slices.indices, rows] * to_slices.data).reshape(*slices.x.shape, -1) @ np.ones(4)
            )

        return Water(gather(self.pressure), np.clip([gather(wet) * slices.width for wet in self.wet], 0, slices.areas))

    def throughout(self, slices: Slices, to_slices: Any) -> Water:
        """With times as the first axis of the cases."""

        def spread(values: Array) -> Array:
            return np.asarray((to_slices @ values).T.reshape(-1, *slices.x.shape))

        return Water(
            spread(self.pressure), np.clip([spread(wet) * slices.width for wet in self.wet], 0, slices.areas[:, None])
        )


@dataclass(frozen=True)
class Stability:
    factors: Array  # at each time
    circles: Circles  # the critical one at each time
    flow: Flow | None = None
    without_suction: float = math.inf  # the lowest in the storm
    without_storm: float = math.inf  # under the water table as it is drawn
    on_half_cells: float = math.inf  # the lowest factor, where a thin layer calls for it; NaN if it could not be found

    @property
    def worst(self) -> int:
        return int(self.factors.argmin())


@dataclass(frozen=True)
class Case:
    ground: Ground
    strength: Strength
    pore_ratios: Array  # ru by layer; NaN where the water table governs
    hydraulics: Array  # by layer: Ks (m/h), θr, θs, α (1/m), n
    storm: Storm | None = None
    circle: Circles | None = None  # a given one
    least_depth: float = 0.5
    water_weight: float = 9.81

    @cached_property
    def mesh(self) -> Mesh:
        assert self.storm
        return mesh_for(self.ground, self.storm.cell_width, self.storm.cell_height)

    @cached_property
    def strata(self) -> Strata:
        return Strata(self.ground, self.mesh, self.hydraulics[:, 0])

    def still_water(self, slices: Slices) -> Water:
        """Under the water table, or by ru. Suction is not counted."""
        level = self.ground.water_level(slices.x)
        heights = np.maximum(np.minimum(self.ground.levels(slices.x), level) - slices.z, 0)
        wet, pressure = -np.diff(heights, axis=0, append=0), self.water_weight * heights[0]
        if (by_ratio := ~np.isnan(self.pore_ratios)).any():
            extra = self.strength.saturated_weight - self.strength.weight
            cover = np.tensordot(self.strength.weight, slices.areas, 1) / slices.width + np.tensordot(extra, wet, 1)
            pressure = (
                np.tensordot(np.nan_to_num(self.pore_ratios), slices.shares, 1) * cover
                + slices.shares[~by_ratio].sum(axis=0) * pressure
            )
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

    def critical(self, strength: Strength, pores: Pores | None = None, time: int = 0, thorough: bool = True) -> Circles:
        """The circles where the searches end. A thorough one also keeps to the top of each lower layer in turn."""

        def factors_of(slices: Slices) -> Array:
            times = np.full(len(slices.x), time)
            return safety_factors(
                slices, strength, pores.at(slices, self.to_slices(slices), times) if pores else self.still_water(slices)
            )

        floors = range(len(self.ground.tops) + 1 if thorough else 1)
        return self.circle or Circles.joined(
            [search(self.ground, floor, self.least_depth, factors_of, thorough) for floor in floors]
        )

    def usable(self, slices: Slices) -> Array:
        """0 for each circle that counts, and infinity for the others."""
        return np.where(slices.depth >= (0 if self.circle else self.least_depth), 0, np.inf)

    def _least(self, found: Sequence[Circles], pores: Pores | None, flow: Flow | None) -> Stability:
        circles = Circles.joined(found)
        slices = Slices.of(self.ground, circles, SLICES)
        water = pores.throughout(slices, self.to_slices(slices)) if pores else self.still_water(slices)
        factors = np.atleast_2d(safety_factors(slices, self.strength, water)) + self.usable(slices)
        return Stability(factors.min(axis=1), circles[factors.argmin(axis=1)], flow)

    def stability(self, progress: Progress) -> Stability:
        if not self.storm:
            return self._least([self.critical(self.strength)], None, None)
        calm = float(replace(self, storm=None).stability(progress).factors[0])
        if not self.strata.has_thin_layer:
            return replace(self._through_storm(progress), without_storm=calm)
        found = self._through_storm(progress.part(0, 0.2))
        halved = replace(self.storm, cell_width=self.storm.cell_width / 2, cell_height=self.storm.cell_height / 2)
        finer, factor, bare = replace(self, storm=halved), math.nan, found.without_suction
        if len(finer.mesh.z) <= MAX_CELLS:
            with suppress(NotConverged):
                checked = finer._through_storm(progress.part(0.2, 1))
                factor, bare = float(checked.factors.min()), min(bare, checked.without_suction)
        return replace(found, on_half_cells=factor, without_suction=bare, without_storm=calm)

    def _through_storm(self, progress: Progress) -> Stability:
        flow = self.seep(self.hydraulics, progress.part(0, 0.6))
        pores = self.pores(flow.heads, flow.saturations)
        # Searched where the slope and its top layer of cells are wettest, and at stages of wetting up to then.
        wetness = np.maximum.accumulate(pores.pressure.mean(axis=0))
        stages = np.searchsorted(wetness, np.linspace(wetness[0], wetness[-1], _SEARCHED_TIMES))
        skin = int(pores.pressure[self.mesh.starts[1:] - 1].mean(axis=0).argmax())
        times = sorted({*np.minimum(stages, len(wetness) - 1).tolist(), skin})
        found = [self.critical(self.strength, pores, time) for time in progress.part(0.6, 1).track(times, len(times))]
        worst = self._least(found, pores, flow).worst
        least = self._least([*found, self.critical(self.strength, pores, worst)], pores, flow)
        # Without suction the worst time is when the water stands highest, which may be another.
        bare = Pores(np.maximum(pores.pressure, 0), pores.wet)
        found.append(self.critical(self.strength, bare, least.worst))
        if (highest := self._least(found, bare, flow).worst) != least.worst:
            found.append(self.critical(self.strength, bare, highest))
        return replace(least, without_suction=float(self._least(found, bare, flow).factors.min()))
