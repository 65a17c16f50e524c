"""A storm on a slope: where the water starts, where it may enter and leave, and how it then flows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.base.progress import Progress
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.mesh import joined_faces
from engine.methods.slope.maths.seepage import Flow, Seepage
from engine.methods.slope.maths.soil import Soil
from engine.methods.slope.maths.strata import Strata
from engine.uncertainty.arrays import Array

_FILM = 1e-6  # m; a pond's line may run along dry ground, give or take rounding


@dataclass(frozen=True)
class Storm:
    ends: Array  # of each period, in hours
    intensities: Array  # m/h
    after: float = 12
    step: float = 1
    background: float = 0  # m/h, before, during and after
    steady_start: bool = False
    cell_width: float = 1.5
    cell_height: float = 0.5
    suction_cap: float = 20  # kPa

    @cached_property
    def times(self) -> Array:
        edges = np.unique([0, *self.ends, self.ends[-1] + self.after])
        counts = np.ceil(np.diff(edges) / self.step - 1e-9).astype(int)
        return np.concatenate(
            [[0.0], *(np.linspace(a, b, n + 1)[1:] for a, b, n in zip(edges[:-1], edges[1:], counts, strict=True))]
        )

    @property
    def rains(self) -> Array:
        period = np.searchsorted(self.ends, (self.times[1:] + self.times[:-1]) / 2)
        return np.asarray(np.append(self.intensities, 0)[period] + self.background)


def _pond_level(ground: Ground, x: Array) -> Array:
    """Minus infinity where no water stands."""
    depth = ground.pond_depth(x)
    return np.where(depth > _FILM, ground.surface.at(x) + depth, -np.inf)


def _resting_level(ground: Ground, x: Array) -> Array:
    return np.maximum(ground.water_level(x), _pond_level(ground, x))


def storm_flow(strata: Strata, storm: Storm, hydraulics: Array, progress: Progress) -> Flow:
    """The ends are held at the water table below it, and are closed above it. So is the base.

    Standing water keeps its level, takes the rain that falls on it, and is the water table of the ground under it.
    """
    ground, mesh, by_layer = strata.ground, strata.mesh, Soil(*hydraulics.T)
    level = _resting_level(ground, mesh.x)
    at_ends = (mesh.column == 0) | (mesh.column == mesh.column[-1])
    ends = np.flatnonzero(at_ends & (mesh.z < level))
    end_levels = _resting_level(ground, np.where(mesh.column[ends] == 0, mesh.edges[0], mesh.edges[-1]))
    surface, outside = mesh.surface()
    pond = _pond_level(ground, outside)
    submerged, exposed = np.flatnonzero(pond > surface.level), np.flatnonzero(pond <= surface.level)
    held, held_levels = joined_faces((mesh.sides(ends), surface[submerged])), np.append(end_levels, pond[submerged])
    soil, link_ks = by_layer[strata.layers], strata.link_ks(by_layer.ks)
    seepage = Seepage(mesh, soil, link_ks, surface[exposed], held, held_levels)
    head = np.maximum(level - mesh.z, by_layer.head_draining(storm.background)[strata.layers])
    if storm.steady_start:
        head = seepage.steady(head, storm.background, progress)
    return seepage.run(head, storm.times, storm.rains, progress)
