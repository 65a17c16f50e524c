"""The mathematics. In a matrix, the row affects the column."""

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.bool_]


def _product(left: Matrix, right: Matrix) -> Matrix:
    return np.asarray(left.astype(np.float32) @ right.astype(np.float32) > 0)


def reachability(adjacency: Matrix) -> Matrix:
    """Eqs. 2 and 3 of Han et al. (2022)."""
    reach = adjacency | np.eye(len(adjacency), dtype=np.bool_)
    while not np.array_equal(reach, further := _product(reach, reach)):
        reach = further
    return reach


def levels(reach: Matrix) -> list[list[int]]:
    """Direct causes first. A factor is on top when all that it reaches also reach it."""
    one_way, left, found = reach & ~reach.T, np.ones(len(reach), dtype=np.bool_), []
    while left.any():
        top = left & ~one_way[:, left].any(axis=1)
        found.append(np.flatnonzero(top).tolist())
        left &= ~top
    return found


def clusters(reach: Matrix) -> list[list[int]]:
    """The sets of factors that all affect one another; a factor in none is one by itself."""
    mutual = reach & reach.T
    return [np.flatnonzero(row).tolist() for factor, row in enumerate(mutual) if row.argmax() == factor]


def skeleton(reach: Matrix, sets: list[list[int]]) -> Matrix:
    """The arrows between clusters that no longer path implies."""
    firsts = [members[0] for members in sets]
    arrows = reach[np.ix_(firsts, firsts)] & ~np.eye(len(sets), dtype=np.bool_)
    return arrows & ~_product(arrows, arrows)
