"""How the layers lie in the grid, whose level cells do not follow their boundaries."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from engine.methods.slope.maths.ground import Ground, shares_by_layer
from engine.methods.slope.maths.mesh import Mesh
from engine.uncertainty.arrays import Array, Indices

_FOLLOWING_DEPTH = 2.0  # within about this of the surface or a boundary, values are interpolated along it
_RESOLVED = 3  # cells


@dataclass(frozen=True)
class Strata:
    ground: Ground
    mesh: Mesh
    ks: Array  # each layer's usual one

    @cached_property
    def layers(self) -> Indices:
        """Of the cells."""
        return self.ground.layer_at(self.mesh.x, self.mesh.z)

    @cached_property
    def has_thin_layer(self) -> bool:
        """Thin beside the steps that the grid makes of its top and bottom, and unlike a neighbour."""
        mesh, edges = self.mesh, self.ground.levels(self.mesh.edges)
        step = np.abs(np.diff(edges)) + mesh.height[mesh.starts[1:] - 1].mean()
        thickness = -np.diff(edges[:, 1:] + edges[:, :-1], axis=0) / 2
        thin = (thickness > 0.01) & (thickness < _RESOLVED * np.maximum(step[1:], step[:-1]))
        unlike = np.diff(self.ks) != 0
        return bool(((thin.sum(axis=1) >= _RESOLVED) & (unlike | np.append(False, unlike[:-1]))).any())

    @cached_property
    def _link_shares(self) -> Array:
        one, other, _ = self.mesh.links
        cover = self.ground.levels(self.mesh.x)[1:] - self.mesh.z
        return shares_by_layer(cover[:, one], cover[:, other])

    def link_ks(self, ks: Array) -> Array:
        """The layers between two cells act in series, so a tight seam holds water even if no cell lies in it."""
        return np.asarray(1 / ((1 / ks) @ self._link_shares))

    @cached_property
    def _spans(self) -> tuple[Indices, Indices]:
        """By column and layer, the first and last of the cells that tell the pressure there.

        A tighter layer's cells do not: they are still dry when water stands on it.
        """
        mesh, count = self.mesh, len(self.ks)
        first, last = (np.repeat(ends[:, None], count, axis=1) for ends in (mesh.starts[:-1], mesh.starts[1:] - 1))
        for layer in range(count):
            tighter = self.ks[self.layers] < self.ks[layer]
            lowest = mesh.starts[:-1] + np.bincount(mesh.column, self.layers > layer).astype(np.intp)
            highest = mesh.starts[1:] - 1 - np.bincount(mesh.column, self.layers < layer).astype(np.intp)
            below, above = np.maximum(lowest - 1, first[:, layer]), np.minimum(highest + 1, last[:, layer])
            present = lowest <= highest
            first[:, layer] = np.where(present & tighter[below], lowest, first[:, layer])
            last[:, layer] = np.where(present & tighter[above], highest, last[:, layer])
        return first, last

    def interpolation(self, x: Array, z: Array) -> Any:
        """A sparse matrix from values in the cells to values at points."""
        from scipy.sparse import csr_array  # too slow to load at start-up

        mesh, x, z = self.mesh, x.ravel(), z.ravel()
        middles, points = mesh.x[mesh.starts[:-1]], np.arange(len(x))
        place = np.interp(x, middles, np.arange(len(middles)))
        left = np.minimum(place.astype(np.intp), max(len(middles) - 2, 0))
        levels, column_levels = self.ground.levels(x), self.ground.levels(middles)
        layer = (levels[1:] > z).sum(axis=0)
        bounds = np.array([layer, np.minimum(layer + 1, len(levels) - 1)])
        bound_levels = levels[bounds, points]
        nearness = np.exp(-np.abs(bound_levels - z) / _FOLLOWING_DEPTH)
        nearness[1] *= bounds[1] > layer
        nearness /= np.maximum(nearness.sum(axis=0), 1)
        span = mesh.top.max() - mesh.bottom.min() + 1
        ladder, cells, weights = mesh.z + mesh.column * span, [], []
        for column, share in ((left, 1 - place + left), (np.minimum(left + 1, len(middles) - 1), place - left)):
            level = z + ((column_levels[bounds, column] - bound_levels) * nearness).sum(axis=0)
            first, last = (ends[column, layer] for ends in self._spans)
            lower = np.clip(np.searchsorted(ladder, level + column * span) - 1, first, np.maximum(last - 1, first))
            upper = np.minimum(lower + 1, last)
            rise = np.clip((level - mesh.z[lower]) / np.maximum(mesh.z[upper] - mesh.z[lower], 1e-9), -1, 1)
            cells += [lower, upper]
            weights += [share * (1 - rise), share * rise]
        rows = np.arange(0, 4 * len(x) + 1, 4)
        return csr_array((np.ravel(weights, "F"), np.ravel(cells, "F"), rows), shape=(len(x), len(mesh.z)))
