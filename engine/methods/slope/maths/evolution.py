"""A seeded evolution strategy that adapts its covariance by a rank-μ update, from several starts at once."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np

from engine.uncertainty.arrays import Array, Indices


@dataclass(frozen=True)
class Swarms:
    """Each field has a row for each start."""

    mean: Array
    root: Array  # of the covariance
    best: Array
    least: Array

    @classmethod
    def around(cls, starts: Array, root: Array) -> "Swarms":
        return cls(starts, root, starts, np.full(len(starts), np.inf))

    def __getitem__(self, chosen: Indices) -> "Swarms":
        return Swarms(*(getattr(self, field.name)[chosen] for field in fields(Swarms)))


@lru_cache(maxsize=16)
def _draws(size: int, genes: int) -> Array:
    """By generation, in opposite pairs. Every start gets the same, so none depends on how many others there are."""
    half = np.random.default_rng(genes).standard_normal((97, size // 2, genes))
    return np.concatenate([half, -half], axis=1)


def evolved(swarms: Swarms, cost: Callable[[Array], Array], size: int, generations: range) -> Swarms:
    """`cost` takes genes by start and trial. Each start's best so far is always among its trials."""
    mean, root, best, least = swarms.mean, swarms.root, swarms.best, swarms.least
    rows, genes = np.arange(len(mean)), mean.shape[1]
    weights = np.log(size // 4 + 0.5) - np.log(np.arange(1, size // 4 + 1))
    weights /= weights.sum()
    rate, draws = min(0.5, 0.5 / (weights @ weights) / genes), _draws(size, genes)
    for generation in generations:
        trials = np.concatenate([best[:, None], mean[:, None] + draws[generation % len(draws)] @ root.mT], axis=1)
        costs = cost(trials)
        order = np.argsort(costs, axis=1, kind="stable")[:, : len(weights)]
        parents = trials[rows[:, None], order]
        best, least = parents[:, 0], costs[rows, order[:, 0]]
        # A trial that is not admissible is no parent, so a swarm among such trials draws in on its best.
        parents = np.where(np.isfinite(costs[rows[:, None], order])[..., None], parents, best[:, None])
        steps = parents - mean[:, None]
        covariance = (1 - rate) * root @ root.mT + rate * (steps.mT * weights) @ steps
        mean, root = weights @ parents, np.linalg.cholesky(covariance + 1e-14 * np.eye(genes))
    return Swarms(mean, root, best, least)
