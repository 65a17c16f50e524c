"""The slices above slip surfaces. None of it depends on the soil, so it is built once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from engine.methods.slope.maths.circles import Circles
from engine.methods.slope.maths.ground import Ground, shares_by_layer
from engine.methods.slope.maths.polylines import Polylines
from engine.uncertainty.arrays import Array, Indices

_LAYERED = ("areas", "shares")
_ON_THE_LINE = 1e-6  # m; a base that runs along a boundary is in the layer above it


@dataclass(frozen=True)
class Slices:
    """Arrays run over surfaces and slices; `areas` and `shares`, over layers first."""

    edges: Array
    bottom: Array  # at the edges
    top: Array
    x: Array
    z: Array  # of the base
    width: Array
    sine: Array  # of the base's slope, positive where it falls to the right
    cosine: Array
    areas: Array
    shares: Array  # of the base
    depth: Array  # each surface's greatest; −1 if it leaves the ground
    pivot: Array  # the level of each circle's centre

    @classmethod
    def of(cls, ground: Ground, circles: Circles, count: int) -> "Slices":
        edges = circles.edges(count)
        width, x = np.diff(edges), (edges[:, 1:] + edges[:, :-1]) / 2
        z, levels, bottom, tops = circles.level(x), ground.levels(x), circles.level(edges), ground.levels(edges)
        above = np.maximum(levels - z, 0)
        sine, on_base = (circles.x[:, None] - x) / circles.radius[:, None], bottom <= circles.base[:, None]
        if on_base.any():
            sine = np.where(on_base[:, 1:] | on_base[:, :-1], -np.sin(np.arctan2(np.diff(bottom), width)), sine)
        depth = np.where((levels[0] - z).min(axis=1) < -1e-6, -1, above[0].max(axis=1))
        parts = by_layer(above * width), _shares(tops, bottom)
        return cls(edges, bottom, tops[0], x, z, width, sine, np.sqrt(1 - sine**2), *parts, depth, circles.y)

    @classmethod
    def along(cls, ground: Ground, lines: Polylines) -> "Slices":
        edges, bottom = lines.x, lines.y
        (tops, under), width, rise = ground.across(edges), np.maximum(np.diff(edges), 1e-9), np.diff(bottom)
        x, z, length = edges[:, :-1] + width / 2, bottom[:, :-1] + rise / 2, np.sqrt(width**2 + rise**2)
        above, cover = under - z * width, tops[0] - bottom
        leaves = (cover.min(axis=1) < -1e-6) | ((above[0] / width).min(axis=1, where=width > 1e-4, initial=0) < -1e-4)
        parts = by_layer(np.maximum(above, 0)), _shares(tops, bottom)
        depth = np.where(leaves, -1, cover.max(axis=1))
        return cls(edges, bottom, tops[0], x, z, width, -rise / length, width / length, *parts, depth, depth * np.nan)

    @classmethod
    def joined(cls, parts: Sequence["Slices"]) -> "Slices":
        axes = {one.name: int(one.name in _LAYERED) for one in fields(Slices)}
        return cls(*(np.concatenate([getattr(part, name) for part in parts], axis) for name, axis in axes.items()))

    def __getitem__(self, chosen: Indices) -> "Slices":
        return Slices(*(getattr(self, one.name).take(chosen, int(one.name in _LAYERED)) for one in fields(Slices)))

    @property
    def heights(self) -> Array:
        """Of each layer's top over the base."""
        return np.asarray(np.cumsum(self.areas[::-1], axis=0)[::-1] / self.width)


def by_layer(under_tops: Array) -> Array:
    parts = under_tops.copy()
    parts[:-1] -= under_tops[1:]
    return parts


def _shares(tops: Array, bottom: Array) -> Array:
    """A base that crosses a boundary is shared between the layers, or the search would hunt for the rounding."""
    cover = tops[1:] - bottom - _ON_THE_LINE
    return shares_by_layer(cover[..., :-1], cover[..., 1:])
