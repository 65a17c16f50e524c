"""The mathematics: conditional tables from weights, and exact inference. After Meng et al. (2022).

Each node feeds one other, so the network is a tree, and one pass up and one down are exact. States count from 0.
Arrays run over sections, then nodes, then states.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce

import numpy as np

from engine.base.progress import Progress
from engine.uncertainty.arrays import Array, Indices
from engine.uncertainty.cloud import interval_shares

STATES = 4
MAX_PARENTS = 8  # a table of 65,536 rows
ROUNDING = 1e-9
_EDGES = (1.5, 2.5, 3.5)
_CERTAIN: Array = np.eye(STATES)
_CERTAIN.flags.writeable = False
_CHUNK_CELLS = 2**19


@lru_cache(maxsize=64)
def conditional_table(weights: tuple[float, ...], en: float, he: float) -> Array:
    """A row for each combination of the parents' states, the first parent varying slowest."""
    scores = reduce(np.add.outer, [weight * np.arange(1.0, STATES + 1) for weight in weights]).ravel()
    distinct, rows = np.unique(scores.round(14), return_inverse=True)
    return interval_shares(distinct, en, he, _EDGES)[rows]


@dataclass(frozen=True)
class Group:
    parents: tuple[int, ...]
    weights: tuple[float, ...]


@dataclass(frozen=True)
class Network:
    """The factors are the first nodes. Each group comes after its parents, and the last is the top event."""

    factor_count: int
    groups: tuple[Group, ...]
    en: float = 0.12
    he: float = 0.01

    @cached_property
    def tables(self) -> list[Array]:
        return [conditional_table(group.weights, self.en, self.he) for group in self.groups]

    @cached_property
    def influence(self) -> Array:
        """For each node, the product of the weights between it and the top event."""
        influence = np.ones(self.factor_count + len(self.groups))
        for node, group in reversed(list(enumerate(self.groups, self.factor_count))):
            influence[list(group.parents)] = influence[node] * np.array(group.weights)
        return influence

    def chunks(self, count: int) -> list[slice]:
        size = max(1, _CHUNK_CELLS // max(map(len, self.tables)))
        return [slice(start, start + size) for start in range(0, count, size)]


def _joint(beliefs: Array) -> Array:
    """The joint distribution of independent nodes, the first varying slowest."""
    joint = np.ones((len(beliefs), 1))
    for node in range(beliefs.shape[1]):
        joint = (joint[:, :, None] * beliefs[:, node, None, :]).reshape(len(beliefs), -1)
    return joint


def forward(network: Network, factors: Array, progress: Progress | None = None) -> Array:
    """Eq. 4: every node's distribution, from the factors'."""
    beliefs = np.concatenate([factors, np.empty((len(factors), len(network.groups), STATES))], axis=1)
    chunks = network.chunks(len(factors))
    for chunk in (progress or Progress()).track(chunks, len(chunks)):
        for node, (group, table) in enumerate(zip(network.groups, network.tables, strict=True), network.factor_count):
            # In two halves, which spares forming the joint distribution of all the parents.
            first, second = map(_joint, np.array_split(beliefs[chunk, group.parents], 2, axis=1))
            rest = (first @ table.reshape(first.shape[1], -1)).reshape(len(first), -1, STATES)
            beliefs[chunk, node] = (second[:, None] @ rest)[:, 0]
    return beliefs


def backward(network: Network, beliefs: Array, outcome: Array) -> Array:
    """For each state of each node, the probability of the outcome given that state and the rest of the evidence.

    `outcome` is 1 at the top event's states that count, and 0 at the others.
    """
    likelihood = np.empty_like(beliefs)
    likelihood[:, -1] = outcome
    groups = list(enumerate(zip(network.groups, network.tables, strict=True), network.factor_count))
    for chunk in network.chunks(len(beliefs)):
        for node, (group, table) in reversed(groups):
            parents, rest = beliefs[chunk, group.parents], likelihood[chunk, node] @ table.T
            for place, parent in enumerate(group.parents):
                rest = rest.reshape(len(rest), STATES, -1)
                likelihood[chunk, parent] = np.einsum("nsr,nr->ns", rest, _joint(parents[:, place + 1 :]))
                rest = np.einsum("nsr,ns->nr", rest, parents[:, place])
    return likelihood


def posterior(network: Network, beliefs: Array, outcome: Array) -> Array:
    """Eq. 6, which is Bayes' rule. The outcome must be possible."""
    joint = beliefs * backward(network, beliefs, outcome)
    return np.asarray(joint / joint.sum(axis=-1, keepdims=True))


def mean_changes(network: Network, beliefs: Array, outcome: Array) -> tuple[Array, Array]:
    """Eq. 5 before its division: each factor's mean absolute change of the outcome's probability, and that."""
    probability = beliefs[:, -1] @ outcome
    given = backward(network, beliefs, outcome)[:, : network.factor_count]
    return np.abs(given - probability[:, None, None]).mean(axis=-1), probability


def most_probable(distribution: Array) -> Indices:
    """The more severe state on a tie."""
    top = distribution >= distribution.max(axis=-1, keepdims=True) - ROUNDING
    return np.asarray(STATES - 1 - top[..., ::-1].argmax(axis=-1))


def certain(state: int | Indices) -> Array:
    return np.asarray(_CERTAIN[state])


def worse(first: Array, second: Array) -> Array:
    """The least distribution that is, at every state, as likely as either to be there or beyond."""
    return np.asarray(np.diff(np.minimum(first.cumsum(axis=-1), second.cumsum(axis=-1)), axis=-1, prepend=0))
