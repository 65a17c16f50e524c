"""A risk matrix as an array of the levels' ranks, with likelihood down and loss across."""

import numpy as np

from engine.uncertainty.arrays import Indices


def least_first(ranks: Indices) -> list[int]:
    """The rows by the risk that they carry. Equal ones keep their order, in the direction that the others run."""
    totals = ranks.sum(axis=1).tolist()
    rows = range(len(totals)) if totals[0] <= totals[-1] else reversed(range(len(totals)))
    return sorted(rows, key=totals.__getitem__)


def falls(ranks: Indices) -> list[tuple[int, int]]:
    """The cells that have a lower level than the one above or to the left."""
    lower = np.zeros(ranks.shape, dtype=np.bool_)
    lower[1:] |= ranks[1:] < ranks[:-1]
    lower[:, 1:] |= ranks[:, 1:] < ranks[:, :-1]
    return [(row, column) for row, column in np.argwhere(lower).tolist()]


def at_same_rank(index: int, count: int, other_count: int) -> int:
    """The class of another scale that lies as far up it. Midway between two, the worse."""
    return (2 * index * (other_count - 1) + count - 1) // (2 * (count - 1))
