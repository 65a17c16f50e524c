"""Solves the grid's linear equations.

Coloured as a checkerboard, a cell touches only cells of the other colour. So the red ones can be eliminated all at
once, and the black ones that are left form a band of half the length, and often half the width.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from engine.uncertainty.arrays import Array, Indices

_SIDES = 4


@cache
def _band_solver() -> Any:
    from scipy.linalg.lapack import dgbsv  # too slow to load at start-up

    return dgbsv


@dataclass(frozen=True)
class Checkerboard:
    """Each red cell has four links, by side and then by cell. Where it has fewer neighbours, the rest are idle."""

    red: Indices  # of each link
    black: Indices
    link: Indices  # its place among the links given
    active: Array  # 1, or 0 where it is idle
    kept: Indices  # the black cells, in the order of the band
    band: int
    slots: Indices  # in LAPACK's band storage, for each pair of links of a red cell

    @classmethod
    def of(cls, column: Indices, row: Indices, one: Indices, other: Indices) -> "Checkerboard":
        is_red = (column + row) % 2 == 1
        red, black = np.where(is_red[one], one, other), np.where(is_red[one], other, one)
        by_cell = np.argsort(red, kind="stable")
        _, first, count = np.unique(red[by_cell], return_index=True, return_counts=True)
        side = np.arange(_SIDES)[:, None]
        link = by_cell[first + np.minimum(side, count - 1)]

        def places(order: Indices) -> Indices:
            return np.argsort(order)[black[link]]

        # The narrowest band runs along the columns, the rows or a diagonal, by the shape of the slope.
        sweeps = ((row, column), (column, row), (row, row + column), (row, row - column))
        order = min((np.lexsort((*sweep, is_red)) for sweep in sweeps), key=lambda o: np.ptp(places(o), axis=0).max())
        place = places(order)
        band = int(np.ptp(place, axis=0).max())
        slots = place * (3 * band + 1) + 2 * band + place[:, None] - place
        link, active = link.ravel(), (side < count).ravel().astype(float)
        return cls(red[link], black[link], link, active, order[: (~is_red).sum()], band, slots.ravel())

    def solve(self, diagonal: Array, by_red: Array, by_black: Array, right: Array) -> Array:
        """For cells whose links carry `by_red`·x[red] + `by_black`·x[black] from red to black. NaN if it is singular.

        `diagonal` is what a cell's equation has besides its links.
        """
        red, black, kept, band, count = self.red, self.black, self.kept, self.band, len(diagonal)
        diagonal = diagonal + np.bincount(red, by_red, count) - np.bincount(black, by_black, count)
        passed = by_red / diagonal[red]
        fill = passed.reshape(_SIDES, 1, -1) * by_black.reshape(_SIDES, -1)
        matrix = np.bincount(self.slots, fill.ravel(), len(kept) * (3 * band + 1)).reshape(len(kept), -1)
        matrix[:, 2 * band] = matrix[:, 2 * band] + diagonal[kept]
        reduced = (right + np.bincount(black, passed * right[red], count))[kept]
        _, _, of_kept, singular = _band_solver()(band, band, matrix.T, reduced, overwrite_ab=True, overwrite_b=True)
        if singular:
            return np.full(count, np.nan)
        found = np.empty(count)
        found[kept] = of_kept
        found = (right - np.bincount(red, by_black * found[black], count)) / diagonal
        found[kept] = of_kept
        return found
