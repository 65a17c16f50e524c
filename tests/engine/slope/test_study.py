import multiprocessing
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from engine.base.progress import Cancelled, Progress
from engine.methods.catalogue import METHODS
from engine.methods.slope.maths.corners import strength_at
from engine.methods.slope.maths.stability import stability
from engine.methods.slope.maths.study import ClassOutcome, Study, run_study, samples_of
from engine.tables.table import Table
from tests.support import assess, complaints, edited, with_rows

SLOPE = METHODS["slope"]
SMALL = edited(SLOPE, SLOPE.example(), "settings", runs={0: 4.0}, step={0: 3.0})


def planned(inputs):
    result = assess(SLOPE, inputs).result
    return result.first.model.case, result.first.plan


def plain_run(case, sample, point):
    """One whole run with a full search, as plain Monte Carlo makes it."""
    one = replace(
        case, strength=strength_at(case, 0, np.array(point)), hydraulics=np.array([sample, case.hydraulics[1]])
    )
    return stability(one, Progress()).history.factor


@pytest.fixture(scope="module")
def study():
    return run_study(*planned(SMALL), Progress(), processes=2)


def test_the_same_seed_gives_the_same_numbers_on_one_core(study):
    again = run_study(*planned(SMALL), Progress(), processes=1)
    assert all(np.array_equal(a.factors, b.factors) for a, b in zip(study.outcomes, again.outcomes, strict=True))
    assert 0 < study.bounds[1] < 1


def test_the_bounds_contain_plain_monte_carlo(study):
    (case, plan), random = planned(SMALL), np.random.default_rng(0)
    for place, outcome in enumerate(study.outcomes):
        ranges = outcome.ranges()
        for run, sample in enumerate(samples_of(plan, place)):
            picks = [random.integers(len(one.mass)) for one in outcome.soil.sets]
            point = [random.uniform(one.low[k], one.high[k]) for one, k in zip(outcome.soil.sets, picks, strict=True)]
            box = np.ravel_multi_index((run, *picks), (4, 1, 1, 2, 4))
            assert ranges.low[box] <= plain_run(case, sample, point) <= ranges.high[box]


@pytest.mark.parametrize(("cohesion", "friction"), [(2, 36), (9, 28)])
def test_with_points_for_intervals_the_bounds_close_on_plain_monte_carlo(cohesion, friction):
    rows = [("cohesion", cohesion, cohesion), ("friction", friction, friction)]
    case, plan = planned(with_rows(SLOPE, SMALL, "intervals", ("parameter", "min", "max"), rows))
    found = run_study(case, plan, Progress())
    plain = np.array(
        [[plain_run(case, s, (20, 18, cohesion, friction)) for s in samples_of(plan, place)] for place in (0, 1)]
    )
    assert found.ranges().low.tolist() == found.ranges().high.tolist() == approx(plain.ravel(), rel=0.01)
    assert found.bounds == approx((0.7 * (plain[0] <= 1).mean() + 0.3 * (plain[1] <= 1).mean(),) * 2)


def test_a_run_that_did_not_converge_widens_the_bounds_and_no_failure_is_not_certainty(study):
    soil = replace(study.outcomes[0].soil, share=1)
    factors = np.full((100, len(soil.points)), 2.0)
    safe = Study([ClassOutcome(soil, factors.copy())], sampled=True)
    assert (safe.bounds, safe.with_sampling_error(safe.outcomes)) == ((0, 0), (0, approx(1 - 0.025**0.01)))
    factors[:5], factors[5:7] = np.nan, 1
    assert Study([ClassOutcome(soil, factors)], sampled=True).bounds == approx((0.02, 0.07))


def test_the_factor_rises_with_strength(study):
    assert study.outcomes[0].directions()[2:].tolist() == [[4, 0, 0, 0]] * 2


def test_samples_have_their_classs_moments_and_correlations():
    _, plan = planned(SMALL)
    ks, theta_r, theta_s, alpha, n = plan.classes[0].hydraulics.draw(200_000, np.random.default_rng(0)).T
    assert [x.mean() for x in (ks, theta_r, theta_s, alpha, n)] == approx([0.0045, 0.067, 0.45, 2, 1.41], rel=0.02)
    assert [x.std() for x in (theta_r, theta_s, alpha, n)] == approx([0.015, 0.08, 1.2, 0.12], rel=0.02)
    assert stats.spearmanr(ks, n).statistic == approx(6 / np.pi * np.arcsin(0.731 / 2), abs=0.01)


def test_cancelling_leaves_no_process():
    class Impatient(Progress):
        def report(self, fraction):
            if fraction > 0.1:
                raise Cancelled

    with pytest.raises(Cancelled):
        run_study(*planned(SLOPE.example()), Impatient())
    assert multiprocessing.active_children() == []


def test_with_no_rainfall_the_intervals_alone_give_bounds():
    first = assess(SLOPE, {**SMALL, "rain": Table()})
    content = SLOPE.work_further(first, Progress()).result.to_json()
    assert (
        content["failure_probability"] == approx(content["with_sampling_error"])
        and 0 < content["failure_probability"][1] < 1
    )


@pytest.mark.parametrize(
    ("table", "changes", "column", "cause"),
    [
        ("soils", {"ks~alpha": {0: -0.9}}, "ks~alpha", "not a valid matrix"),
        ("soils", {"samples": {2: 1.0}}, "ks_sd", "none is built in"),
        ("intervals", {"max": {0: 30.0}}, "min", "nothing in common"),
    ],
)
def test_a_faulty_study_is_named_and_the_single_run_still_given(table, changes, column, cause):
    inputs = edited(SLOPE, edited(SLOPE, SMALL, "settings", rule={0: "intersection"}), table, **changes)
    assessment = assess(SLOPE, inputs)
    assert complaints(assessment)[0][2] == column and cause in complaints(assessment)[0][3]
    assert assessment.result.first.plan is None and "has not been made" in str(assessment.result.conclusion()[1].text)
