from itertools import product

import numpy as np
import pyagrum
import pytest
from pytest import approx

from engine.base.progress import Progress
from engine.methods.catalogue import METHODS
from engine.methods.collapse.inputs.model import read_model
from engine.methods.collapse.maths import network as mathematics
from engine.methods.collapse.maths.ahp import priorities
from engine.methods.collapse.maths.network import Group, Network, certain, conditional_table, forward, most_probable
from engine.methods.collapse.maths.remedy import find_remedies
from tests.agrum import peer_network

NETWORK = read_model(METHODS["collapse"].blank())[0].network
UNKNOWN = np.full((1, 13, 4), 0.25)
# Meng et al. (2022), Table 4, in per cent.
TABLE_4 = """100 0 0 0, 40 60 0 0, 0 100 0 0, 0 42 58 0, 87 13 0 0, 0 100 0 0, 0 92 8 0, 0 1 99 0, 7 93 0 0, 0 100 0 0,
0 15 85 0, 0 0 100 0, 0 100 0 0, 0 62 38 0, 0 0 100 0, 0 0 73 27, 100 0 0 0, 27 73 0 0, 0 100 0 0, 0 12 88 0"""


def test_table_4():
    printed = np.array([row.split() for row in TABLE_4.split(",")], dtype=float) / 100
    assert NETWORK.tables[0][:20] == approx(printed, abs=0.10)


def test_a_table_is_the_share_of_the_clouds_drops():
    random = np.random.default_rng(0)
    drops = random.normal(0.3 + 0.7 * 2, np.abs(random.normal(0.4, 0.1, 10**6)))
    shares = np.bincount(np.digitize(drops, [1.5, 2.5, 3.5])) / len(drops)
    assert conditional_table((0.3, 0.7), 0.4, 0.1)[1] == approx(shares, abs=0.002)


def test_the_reference_posterior_and_sensitivity():
    beliefs = forward(NETWORK, UNKNOWN)
    assert mathematics.posterior(NETWORK, beliefs, certain(3))[0, 11] == approx(
        [0.0837, 0.1549, 0.2779, 0.4835], abs=1e-4
    )
    changes, probability = mathematics.mean_changes(NETWORK, beliefs, certain(3))
    assert changes[0, 11] / probability[0] == approx(0.5228, abs=1e-4)


def test_a_tie_goes_to_the_more_severe_state():
    assert most_probable(forward(NETWORK, UNKNOWN)[0, -1]) == 2  # II and III are equal by symmetry


def random_network(random):
    count = int(random.integers(1, 12))
    loose, groups = list(random.permutation(count)), []
    while len(loose) > 1 or not groups:
        size = min(int(random.integers(1, 6)), len(loose))
        groups.append(Group(tuple(map(int, loose[:size])), tuple(random.dirichlet(np.ones(size)))))
        loose = list(random.permutation([*loose[size:], count + len(groups) - 1]))
    return Network(count, tuple(groups), random.uniform(0.1, 0.5), 0.02)


@pytest.mark.parametrize("seed", range(30))
def test_random_networks_agree_with_pyagrum_forward_and_backward(seed):
    random = np.random.default_rng(seed)
    network = random_network(random)
    priors = random.dirichlet(np.ones(4), network.factor_count)
    evidence = {node: int(random.integers(4)) for node in range(network.factor_count) if random.random() < 0.4}
    beliefs = forward(network, np.array([[certain(evidence[n]) if n in evidence else p for n, p in enumerate(priors)]]))
    nodes, inference = range(beliefs.shape[1]), pyagrum.LazyPropagation(peer_network(network, priors))

    def peer(given):
        inference.setEvidence({f"n{node}": state for node, state in given.items()})
        return np.array([inference.posterior(node).toarray() for node in nodes])

    assert beliefs[0] == approx(peer(evidence), abs=1e-9)
    for size in np.flatnonzero(beliefs[0, -1] > 1e-12).tolist():
        after = mathematics.posterior(network, beliefs, certain(size))[0]
        assert after == approx(peer({**evidence, nodes[-1]: size}), abs=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_the_fewest_changes_are_those_of_a_full_enumeration(seed):
    states, controlled = np.random.default_rng(seed).integers(1, 4, 13), [4, 6, 7, 11, 12]
    trials = np.tile(states, (4**5, 1))
    trials[:, controlled] = list(product(range(4), repeat=5))
    good = trials[forward(NETWORK, certain(trials))[:, -1].argmax(axis=1) <= 1]
    best = min(((int((trial != states).sum()), int(abs(trial - states).sum())) for trial in good), default=None)
    found = find_remedies(NETWORK, certain(states), controlled, 1, Progress())
    assert [(len(r.changes), sum(states[f] - state for f, state in r.changes)) for r in found[:1]] == (
        [best] if best else []
    )


def test_a_consistent_matrix_gives_back_its_weights():
    weights = np.array([0.1, 0.2, 0.3, 0.4])
    found = priorities(weights[:, None] / weights)
    assert (found.weights, found.consistency_ratio) == (approx(weights), approx(0, abs=1e-12))


def test_the_consistency_ratio_of_three_has_a_closed_form():
    root = (3 * 4 / 2) ** (1 / 3)  # λ = 1 + ∛(a₁₂a₂₃/a₁₃) + its inverse
    found = priorities(np.array([[1, 3, 2], [1 / 3, 1, 4], [1 / 2, 1 / 4, 1]]))
    assert found.consistency_ratio == approx((1 + root + 1 / root - 3) / 2 / 0.58)
