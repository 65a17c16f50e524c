import math

import numpy as np
import pytest
from pytest import approx

from engine.methods.flood.maths import grading, robustness
from engine.methods.flood.maths.grading import Model, Scale, grade_sections
from tests.support import TUNNEL_RISKS, TUNNELS

SCALES = (
    Scale((1600, 1200, 800)),
    Scale((0.5, 0.4, 0.3)),
    Scale((7.5, 5, 2.5)),
    Scale((1e-3, 1e-4, 1e-5), logarithmic=True),
    Scale((5, 1, 0.1)),
)
MODEL = Model(SCALES, (0.2,) * 5)
VALUES = np.array([row[1:] for row in TUNNELS])
PAPER_MASSES = np.array(
    [(0, 0, 0.818, 0.182), (0.643, 0.357, 0, 0), (0, 0.436, 0.564, 0), (0.033, 0.967, 0, 0), (0.332, 0.668, 0, 0)]
)
LIMITS = [(0, math.inf), (0, 1), (0, math.inf), (1e-300, math.inf), (0, math.inf)]


def test_the_seven_tunnels_get_the_papers_grades():
    result = grade_sections(MODEL, VALUES)
    assert result.grade.tolist() == [0, 0, 1, 1, 2, 3, 0]
    assert result.risk_value == approx(TUNNEL_RISKS, abs=0.002)


def test_worked_example_masses():
    assert grading.masses(MODEL.positions(VALUES)[2], 4) == approx(PAPER_MASSES, abs=0.005)


def test_worked_example_distances():
    printed = [0.788, 0.379, 0.905, 0.793, 0.607, 0.610, 0.311, 0.548, 0.491, 0.299]
    assert grading.distances(PAPER_MASSES)[np.triu_indices(5, 1)] == approx(printed, abs=0.001)


def test_worked_example_trust_with_the_papers_slip_corrected():
    mean = grading.mean_distances(PAPER_MASSES)
    assert mean == approx([0.744, 0.604, 0.513, 0.629, 0.514], abs=0.001)
    assert grading.trusted(mean).tolist() == [False, False, True, False, True]


def test_worked_example_weights():
    papers_trust = np.array([False, True, True, False, True])
    weights = grading.dynamic_weights(grading.entropy_shares(PAPER_MASSES), papers_trust, 0.5)
    assert weights == approx([0.115, 0.248, 0.244, 0.144, 0.249], abs=0.001)
    assert grade_sections(MODEL, VALUES).weights[2] == approx([0.134, 0.117, 0.286, 0.171, 0.292], abs=0.001)


def test_end_clouds_on_their_thresholds_give_the_papers_connection_degree():
    model = Model(SCALES, (0.2,) * 5, ends_on_thresholds=True)
    degrees = grading.connection_degrees(model.positions(VALUES), model.centres)
    assert degrees[2, 0] == approx([0, 0.007, 0.483, 0.510], abs=0.002)
    assert grade_sections(model, VALUES).grade[4] == 3


def test_a_value_on_a_threshold_is_in_the_more_severe_grade():
    on_thresholds = np.transpose([scale.thresholds for scale in SCALES])
    assert grade_sections(MODEL, on_thresholds).indicator_grades.tolist() == [[0] * 5, [1] * 5, [2] * 5]


def test_more_rain_can_give_a_safer_grade_but_not_with_fixed_weights():
    result = grade_sections(MODEL, np.array([[700, 0.3, 5.3, 4e-3, 6.6], [750, 0.3, 5.3, 4e-3, 6.6]]))
    assert result.grade.tolist() == [1, 2]
    assert result.fixed_risk_value[1] < result.fixed_risk_value[0]


def test_trend_by_hand():
    orders = grading.partial_connections(np.array([0.4, 0.4, 0.2, 0]))
    assert np.concatenate(orders) == approx([1 / 2, 2 / 3, 1, 3 / 7, 2 / 5, 15 / 29])
    assert grading.partial_connections(np.array([1.0, 0, 0]))[0].tolist() == [1, 0.5]


def plain_risk(positions, count):
    """The equations one number at a time, from positions on the grade axis."""
    size, masses = len(positions), []
    for p in positions:
        own, mass = min(max(math.ceil(p) - 1, 0), count - 1), [0.0] * count
        neighbour = own + (1 if p > own + 0.5 else -1)
        mass[own] = 1
        if 0 <= neighbour < count:
            mass[own] = math.exp(-((1.66 * (p - own - 0.5)) ** 2))
            mass[neighbour] = 1 - mass[own]
        masses.append(mass)
    mean = [math.sqrt(sum(math.dist(a, b) ** 2 / 2 for b in masses) / (size - 1)) for a in masses]
    entropy = [-sum(m * math.log(m) for m in mass if m) for mass in masses]
    shares = [e / sum(entropy) if any(entropy) else 1 / size for e in entropy]
    credit = [
        math.exp(-e) if d < sum(mean) / size - 1e-9 else (1 - e) * 0.5 ** (e + 1)
        for e, d in zip(shares, mean, strict=True)
    ]
    risk = 0
    for p, weight in zip(positions, credit, strict=True):
        member = [0.5 ** (4 * (p - k - 0.5) ** 2) for k in range(count)]
        member[0], member[-1] = 1 if p < 0.5 else member[0], 1 if p > count - 0.5 else member[-1]
        worth = [0, *((k + 0.5) / count for k in range(1, count - 1)), 1]
        risk += weight / sum(credit) * sum(m * w for m, w in zip(member, worth, strict=True)) / sum(member)
    return risk


@pytest.mark.parametrize("count", [3, 4, 5])
@pytest.mark.parametrize("size", [2, 3, 8])
def test_any_system_agrees_with_the_plain_equations(count, size):
    positions = np.random.default_rng(count * size).uniform(-1, count + 1, (100, size))
    kinds = [(lambda p: 10 * p, False), (lambda p: 7 - p, False), (lambda p: 10.0**-p, True)]
    chosen = [kinds[i % 3] for i in range(size)]
    scales = tuple(Scale(tuple(value(k) for k in range(1, count)), log) for value, log in chosen)
    values = np.column_stack([value(positions[:, i]) for i, (value, _) in enumerate(chosen)])
    result = grade_sections(Model(scales, (1 / size,) * size), values)
    assert result.risk_value == approx([plain_risk(row, count) for row in positions], abs=1e-9)


def test_a_lone_indicator_has_all_the_weight():
    result = grade_sections(Model(SCALES[:1], (1,)), np.array([[1400.0], [1e300], [0]]))
    assert (result.weights.tolist(), result.grade.tolist()) == ([[1]] * 3, [1, 0, 3])


def test_shares_under_error_follow_the_normal_distribution():
    model = Model((Scale((40, 30, 20, 10)),), (1,))
    grid = np.linspace(-6, 6, 4001)
    found = [math.ceil(5 * plain_risk([5 - 2.8 * (1 + 0.2 * z)] * 2, 5)) - 1 for z in grid]
    expected = np.bincount(found, np.exp(-(grid**2) / 2), 5)
    shares = robustness.grade_shares(model, np.array([28.0]), np.array([0.2]), [(0, math.inf)])
    assert shares == approx(expected / expected.sum(), abs=0.025)  # three standard errors of 4,000 trials


@pytest.mark.parametrize("upward", [True, False])
@pytest.mark.parametrize("index", range(5))
def test_the_nearest_change_changes_the_grade_and_nothing_nearer_does(index, upward):
    own = VALUES[3]
    change = robustness.nearest_change(MODEL, own, index, LIMITS[index], upward)
    far = min(own[index] * 100, LIMITS[index][1]) if upward else own[index] / 1000
    trials = np.tile(own, (300, 1))
    trials[:, index] = np.geomspace(own[index], change.value * (0.99 if upward else 1.01) if change else far, 300)
    assert set(grade_sections(MODEL, trials).grade) == {1}
    if change:
        trials[0, index] = change.value
        assert grade_sections(MODEL, trials[:1]).grade[0] == change.grade != 1
