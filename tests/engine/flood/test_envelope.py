import numpy as np
import pytest

from engine.methods.flood.inputs.defaults import INDICATORS
from engine.methods.flood.maths.envelope import milder_values_reach
from engine.methods.flood.maths.grading import Model, Scale, grade_sections
from tests.support import TUNNELS

SCALES = tuple(Scale(one.thresholds, one.scale == "logarithmic") for one in INDICATORS)
MODEL, HIGH = Model(SCALES, (0.2,) * 5, 0.5, False), 1


def values(positions):
    return np.stack([scale.value(positions[:, index]) for index, scale in enumerate(SCALES)], axis=1)


@pytest.mark.parametrize("seed", range(2))
def test_a_worse_indicator_lifts_the_papers_stop_but_not_the_envelopes(seed):
    random, count = np.random.default_rng(seed), 5000
    before = random.uniform(0, 4, (count, 5))
    after = before.copy()
    after[np.arange(count), random.integers(5, size=count)] -= random.exponential(0.3, count)
    stopped, still = (grade_sections(MODEL, values(one)).grade <= HIGH for one in (before, after))
    assert (stopped & ~still).any() and milder_values_reach(MODEL, values(after), HIGH)[stopped].all()


def test_the_papers_milder_tunnels_are_not_stopped():
    shuangfeng_and_taihangshan = np.array([tunnel[1:] for tunnel in TUNNELS[4:6]], dtype=float)
    assert not milder_values_reach(MODEL, shuangfeng_and_taihangshan, HIGH).any()
