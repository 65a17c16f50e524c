"""The search for the critical surface of any shape."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from engine.methods.slope.maths.circle_search import NEIGHBOURS, stretched, trial_ends
from engine.methods.slope.maths.evolution import Swarms, evolved
from engine.methods.slope.maths.ground import Line
from engine.methods.slope.maths.polylines import SLICES, Polylines, thinned
from engine.methods.slope.maths.shapes import Shapes
from engine.uncertainty.arrays import Array, Indices, Mask

_FEW_SLICES, _MORE_SLICES = 20, 32
_INNER = 3  # corners at first; later each stretch gets one more
_WEDGES = np.tan(np.radians([(-25, 50), (5, 65)]))  # the gradients at the toe and at the scarp
_BLOCK_DEPTHS = (0.06, 0.15, 0.35)  # under the chord, as shares of it


@dataclass(frozen=True)
class Effort:
    starts: int  # for each floor
    early: int  # generations
    middle: int
    finalists: int
    late: int


THOROUGH, QUICK = Effort(4, 8, 14, 3, 30), Effort(2, 5, 6, 1, 14)


def _blocks_on(shapes: Shapes, ends: Array, floor: int) -> Iterator[Array]:
    """Between each pair of ends, a toe wedge and a scarp with a block between: on the floor, or at several depths."""
    floors, shares, rows = np.full(len(ends), floor), np.linspace(0, 1, 25), np.arange(len(ends))[:, None]
    x, y = shapes.ends(ends, floors)
    grid, chord = x[:, :1] + shares * np.diff(x), y[:, :1] + shares * np.diff(y)
    from_ends = np.array([grid - x[:, :1], x[:, 1:] - grid])
    from_toe, from_top = np.where(np.diff(y) > 0, from_ends, from_ends[::-1])
    length = np.hypot(np.diff(x), np.diff(y))
    beds = [] if floor else [chord - depth * length for depth in _BLOCK_DEPTHS]
    for bed, (toe, scarp) in product([*beds, shapes.floor_at(floors, grid) - 0.01 * length], _WEDGES):
        wedges = np.maximum(y.min(axis=1)[:, None] + toe * from_toe, y.max(axis=1)[:, None] - scarp * from_top)
        rests = (bed >= wedges)[:, 1:-1]
        first, last = 1 + rests.argmax(axis=1), len(shares) - 2 - rests[:, ::-1].argmax(axis=1)
        picks = np.column_stack([0 * first, first, (first + last) // 2, last, 0 * first - 1])
        level = np.where((picks > 0), bed[rows, picks], chord[rows, picks])
        yield shapes.genes_of(grid[rows, picks], level, ends)[rests.any(axis=1)]


def _cracked_blocks(shapes: Shapes, floor: int) -> Array:
    """Along the floor, from its outcrop to where the crack just reaches it. They can be too thin for any grid."""
    shares = np.linspace(0, 1, 4001)
    x, y = shapes.ground.on_surface(shares[None])
    cover = (y - shapes.floor_at(np.array([floor]), x))[0]

    def borders(is_in: Mask) -> Array:
        """The first few places where it changes, each on the side where it holds."""
        at = np.flatnonzero(np.diff(is_in))[:12]
        return shares[at + ~is_in[at]]

    outcrops, cracks = borders(cover > 0), borders(cover < shapes.crack)
    pairs = [sorted(pair) for pair in product(outcrops.tolist(), cracks.tolist()) if pair[0] != pair[1]]
    return np.array([(*pair, 0.25, 0.5, 0.75, 0.1, 0.1, 0.1) for pair in pairs]).reshape(-1, 2 * _INNER + 2)


def _blocks(shapes: Shapes) -> tuple[Array, Indices]:
    ends = trial_ends(shapes.ground, 12)
    found = [(genes, floor) for floor in shapes.floors.tolist() for genes in _blocks_on(shapes, ends, floor)]
    found += [(_cracked_blocks(shapes, floor), floor) for floor in shapes.floors.tolist() if shapes.crack]
    return np.vstack([genes for genes, _ in found]), np.concatenate([np.full(len(genes), at) for genes, at in found])


def _genes_like(shapes: Shapes, lines: Polylines, inner: int) -> Array:
    """For surfaces that are already known, such as circles."""
    picks = np.linspace(0, lines.x.shape[1] - 1, inner + 2).round().astype(np.intp)
    ends = shapes.ground.shares_at(lines.x[:, [0, -1]])
    return shapes.genes_of(lines.x[:, picks], lines.y[:, picks], ends)


def _genes_with_corners(shapes: Shapes, lines: Polylines) -> tuple[Array, Indices]:
    """For what a search has found, with the floor that each rests on."""
    outlines = [Line(x, y) for x, y in zip(lines.x, lines.y, strict=True)]
    x = np.array([thinned(one, one.x + 1e-9 * np.arange(len(one.x)), 2 * _INNER + 3) for one in outlines])
    y = np.array([one.at(own) for one, own in zip(outlines, x, strict=True)])
    gaps = np.array([shapes.floor_at(np.full(len(x), floor), lines.x) - lines.y for floor in shapes.floors])
    floors = (np.abs(gaps) < 1e-4).sum(axis=2).argmax(axis=0)
    return shapes.genes_of(x, y, shapes.ground.shares_at(x[:, [0, -1]])), floors


def shapes_near(shapes: Shapes, lines: Polylines) -> Polylines:
    """Longer and shorter, deeper and shallower."""
    genes, floors = _genes_with_corners(shapes, lines)
    near = np.repeat(genes, len(NEIGHBOURS), axis=0)
    lengths, depths = np.tile(NEIGHBOURS, (len(genes), 1)).T
    near[:, :2] = stretched(shapes.ground, near[:, :2], lengths)
    near[:, near.shape[1] // 2 + 1 :] *= depths[:, None]
    found, admissible = shapes.surfaces(near, np.repeat(floors, len(NEIGHBOURS)), SLICES)
    return found[np.flatnonzero(admissible)]


def _doubled(shapes: Shapes, genes: Array, floors: Indices) -> Array:
    """With a corner in the middle of each stretch. Those on the floor go just under it, so that they stay there."""
    x, y = shapes.corners(genes, floors)
    y[:, 1:-1] = np.maximum(y, shapes.floor_at(floors, x))[:, 1:-1]
    rests = (y <= shapes.floor_at(floors, x) + 1e-9).astype(float)
    x, y, rests = ((np.repeat(one, 2, axis=1)[:, 1:] + np.repeat(one, 2, axis=1)[:, :-1]) / 2 for one in (x, y, rests))
    sunk = shapes.floor_at(floors, x) - 0.01 * (x[:, -1:] - x[:, :1])
    y[:, 1:-1] = np.where(rests == 1, sunk, y)[:, 1:-1]
    return shapes.genes_of(x, y, np.clip(genes[:, :2], 0, 1))


def _spread(genes: Array, scale: float) -> Array:
    """The root of a covariance in which neighbouring corners tend to sink together, so that shapes stay smooth."""
    inner = genes.shape[1] // 2 - 1
    apart = np.abs(np.subtract.outer(np.arange(inner), np.arange(inner))) / (inner + 1)
    root = np.zeros((len(genes), genes.shape[1], genes.shape[1]))
    root[:, 0, 0] = root[:, 1, 1] = scale * (genes[:, 1] - genes[:, 0])
    root[:, 2 : 2 + inner, 2 : 2 + inner] = scale * np.linalg.cholesky(np.exp(-3 * apart))
    root[:, 2 + inner :, 2 + inner :] = 0.4 * scale * np.linalg.cholesky(np.exp(-1.5 * apart))
    return root


def _apart(genes: Array, costs: Array, count: int) -> list[int]:
    """The best few that are not much alike."""
    depth = genes[:, genes.shape[1] // 2 + 1 :].max(axis=1)
    costs, chosen = costs.copy(), list[int]()
    while len(chosen) < count and np.isfinite(costs).any():
        best = int(costs.argmin())
        chosen.append(best)
        reach = 0.3 * (genes[best, 1] - genes[best, 0])
        has_like_ends = np.abs(genes[:, :2] - genes[best, :2]).max(axis=1) < reach
        costs[has_like_ends & (np.abs(depth - depth[best]) < 0.12)] = np.inf
    return chosen


@dataclass(frozen=True)
class ShapeSearch:
    shapes: Shapes
    factors_of: Callable[[Polylines], Array]

    def costs(self, genes: Array, floors: Indices, count: int) -> Array:
        lines, admissible = self.shapes.surfaces(genes, floors, count)
        found = np.full(len(genes), np.inf)
        if admissible.any():
            found[admissible] = self.factors_of(lines[np.flatnonzero(admissible)])
        return found

    def _evolved(self, swarms: Swarms, floors: Indices, size: int, generations: range, count: int) -> Swarms:
        def cost(genes: Array) -> Array:
            rows = genes.reshape(-1, genes.shape[-1])
            return self.costs(rows, np.repeat(floors, genes.shape[1]), count).reshape(len(genes), -1)

        return evolved(swarms, cost, size, generations)

    def run(self, known: Polylines, best: Polylines, effort: Effort) -> Polylines:
        """Many starts with few corners, then fewer with more; `best` joins those. Gives where they end, if anywhere."""
        shapes = self.shapes
        genes, floors = _blocks(shapes)
        like = _genes_like(shapes, known, _INNER)
        genes = np.vstack([genes, np.repeat(like, len(shapes.floors), axis=0)])
        floors = np.append(floors, np.tile(shapes.floors, len(like)))
        costs = self.costs(genes, floors, _FEW_SLICES)
        chosen = [
            at for one in shapes.floors for at in _apart(genes, np.where(floors == one, costs, np.inf), effort.starts)
        ]
        if not chosen:
            return known[:0]
        swarms, floors = Swarms.around(genes[chosen], _spread(genes[chosen], 0.07)), floors[chosen]
        swarms = self._evolved(swarms, floors, 24, range(effort.early), _FEW_SLICES)
        kept = np.argsort(swarms.least, kind="stable")[: 2 * effort.finalists]
        swarms, floors = swarms[kept], floors[kept]
        swarms = self._evolved(swarms, floors, 32, range(effort.early, effort.early + effort.middle), _FEW_SLICES)
        kept = np.argsort(swarms.least, kind="stable")[: effort.finalists]
        floors = floors[kept]
        genes = _doubled(shapes, swarms.best[kept], floors)
        if len(best.x):
            more, more_floors = _genes_with_corners(shapes, best)
            genes, floors = np.vstack([genes, more]), np.append(floors, more_floors)
        swarms = self._evolved(Swarms.around(genes, _spread(genes, 0.02)), floors, 32, range(effort.late), _MORE_SLICES)
        lines, admissible = shapes.surfaces(swarms.best, floors, SLICES)
        return lines[np.flatnonzero(admissible)]
