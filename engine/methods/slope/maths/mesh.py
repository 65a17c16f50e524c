"""The finite-difference grid: columns of level cells, each column's top one cut to the ground."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from engine.methods.slope.maths.checkerboard import Checkerboard
from engine.methods.slope.maths.ground import Ground
from engine.uncertainty.arrays import Array, Indices

MAX_CELLS = 20_000
_GROWTH = 1.3  # of the rows below the lowest ground


@dataclass(frozen=True)
class Faces:
    """Each joins a cell to another one, or to a point outside."""

    cell: Indices
    shape: Array  # area over distance
    level: Array  # of the other side
    area: Array

    def __getitem__(self, chosen: Indices) -> "Faces":
        return Faces(self.cell[chosen], self.shape[chosen], self.level[chosen], self.area[chosen])


def joined_faces(parts: Sequence[Faces]) -> Faces:
    return Faces(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Faces)))


@dataclass(frozen=True)
class Mesh:
    """Cells are numbered up each column, from the left."""

    edges: Array  # of the columns
    starts: Indices  # each column's first cell, and then the count
    bottom: Array
    top: Array

    @classmethod
    def of(cls, x_edges: Array, z_edges: Array, ground: Array) -> "Mesh":
        """`ground` is the level in the middle of each column."""
        middles = (z_edges[1:] + z_edges[:-1]) / 2
        counts = np.maximum(np.searchsorted(middles, ground), 1)
        tops = [np.append(z_edges[1:count], level) for count, level in zip(counts, ground, strict=True)]
        return cls(
            x_edges,
            np.append(0, np.cumsum(counts)),
            np.concatenate([z_edges[:count] for count in counts]),
            np.concatenate(tops),
        )

    @cached_property
    def column(self) -> Indices:
        return np.repeat(np.arange(len(self.edges) - 1), np.diff(self.starts))

    @cached_property
    def width(self) -> Array:
        return np.diff(self.edges)[self.column]

    @cached_property
    def height(self) -> Array:
        return self.top - self.bottom

    @cached_property
    def x(self) -> Array:
        return self.edges[self.column] + self.width / 2

    @cached_property
    def z(self) -> Array:
        return (self.top + self.bottom) / 2

    def _neighbours(self, side: int) -> tuple[Indices, Indices]:
        """The cells that have one of their row in the next column on that side, and those."""
        cells, other = np.arange(len(self.z)), self.column + side
        row, inside = cells - self.starts[self.column], np.clip(other, 0, len(self.edges) - 2)
        has = (other == inside) & (row < np.diff(self.starts)[inside])
        return cells[has], (self.starts[inside] + row)[has]

    @cached_property
    def links(self) -> tuple[Indices, Indices, Array]:
        """The pairs of cells that share a face, and its area over their distance."""
        below = np.flatnonzero(np.diff(self.column) == 0)
        left, right = self._neighbours(1)
        upward = self.width[below] / (self.z[below + 1] - self.z[below])
        sideways = np.minimum(self.height[left], self.height[right]) / (self.x[right] - self.x[left])
        return np.append(below, left), np.append(below + 1, right), np.append(upward, sideways)

    @cached_property
    def checkerboard(self) -> Checkerboard:
        return Checkerboard.of(self.column, np.arange(len(self.z)) - self.starts[self.column], *self.links[:2])

    def lid(self, on_top: bool = True) -> Faces:
        cell = self.starts[1:] - 1 if on_top else self.starts[:-1]
        return Faces(
            cell,
            2 * self.width[cell] / self.height[cell],
            (self.top if on_top else self.bottom)[cell],
            self.width[cell],
        )

    def sides(self, cell: Indices) -> Faces:
        return Faces(cell, 2 * self.height[cell] / self.width[cell], self.z[cell], np.zeros(len(cell)))

    @cached_property
    def _bare(self) -> tuple[Indices, Indices]:
        """A cell for each upright face that has no cell beside it, and the column that it looks into."""
        cells, last = np.arange(len(self.z)), len(self.edges) - 2
        left, right = (
            np.setdiff1d(cells[self.column != end], self._neighbours(side)[0]) for side, end in ((-1, 0), (1, last))
        )
        return np.append(left, right), np.append(self.column[left] - 1, self.column[right] + 1)

    def steps(self) -> Faces:
        """The upright faces that a sloping surface lays bare. They can seep, but catch no rain."""
        return self.sides(self._bare[0])

    def surface(self) -> tuple[Faces, Array]:
        """The lid and the steps, and the middle of the column over whose ground each of them opens."""
        middles = self.x[self.starts[:-1]]
        return joined_faces((self.lid(), self.steps())), np.append(middles, middles[self._bare[1]])

    def above(self, thickness: Array) -> Array:
        """For each cell, the sum from its middle to the surface. Cells run along the first axis."""
        total = np.cumsum(thickness, axis=0)
        return np.asarray(total[self.starts[self.column + 1] - 1] - total + thickness / 2)


def mesh_for(ground: Ground, cell_width: float, cell_height: float) -> Mesh:
    surface = ground.surface
    x_edges = np.linspace(surface.x[0], surface.x[-1], max(2, math.ceil(np.ptp(surface.x) / cell_width - 1e-9)) + 1)
    low, high = float(surface.y.min()), float(surface.y.max())
    upper = np.linspace(low, high, max(1, math.ceil((high - low) / cell_height - 1e-9)) + 1)
    depths = [0.0]
    while depths[-1] < low - ground.base:
        depths.append(depths[-1] + cell_height * min(1 + (_GROWTH - 1) * depths[-1], 4))
    lower = low - np.array(depths[:0:-1]) * (low - ground.base) / depths[-1]
    return Mesh.of(x_edges, np.append(lower, upper), surface.at((x_edges[1:] + x_edges[:-1]) / 2))
