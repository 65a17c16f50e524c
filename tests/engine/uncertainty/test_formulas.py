import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from engine.base.progress import Progress
from engine.uncertainty.extremes import extremes
from engine.uncertainty.formula import FormulaError, parse
from engine.uncertainty.intervals import Interval
from engine.uncertainty.possibility import Sources, Trapezoid, cuts, propagate
from engine.uncertainty.random_sets import RandomSet
from engine.uncertainty.theories import compare


def over(text, **ranges):
    found = extremes(
        parse(text), {name: Interval(*np.array(ends, dtype=float)[:, None]) for name, ends in ranges.items()}
    )
    return found.low[0], found.high[0], found.slack


@pytest.mark.parametrize(
    ("text", "ranges", "expected"),
    [
        ("x*(1-x)", {"x": (0.1, 0.8)}, (0.09, 0.25)),
        ("x^2", {"x": (-1, 2)}, (0, 4)),
        ("x·x", {"x": (-1, 2)}, (0, 4)),
        ("l = lambda² − 2×lambda×y + 2*y^2 - 2*y", {"lambda": (0, 3), "y": (0, 2)}, (-1, 9)),
        ("1/(x^2-x+1)", {"x": (0, 2)}, (1 / 3, 4 / 3)),
        ("sin(x)+cos(x)", {"x": (0, 3)}, (math.sin(3) + math.cos(3), math.sqrt(2))),
        ("x^x", {"x": (0.1, 1)}, (math.exp(-1 / math.e), 1)),
        ("sqrt(x)-x", {"x": (0, 1)}, (0, 0.25)),
        ("min(x, 1-x, 0.4) + abs(y)", {"x": (0, 1), "y": (-2, 1)}, (0, 2.4)),
    ],
)
def test_turning_points_are_found(text, ranges, expected):
    assert over(text, **ranges) == approx((*expected, 0), abs=1e-8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(x-1)", "divides by “x - 1”"),
        ("x/(x-0.7)", "divides by “x - 0.7”"),
        ("sqrt(x-1)", "no finite value"),
        ("tan(x)^0", "no finite value"),
        ("x*9^9^9^9", "no finite value"),
        ("__import__('os').getcwd()", "not arithmetic"),
        ("x.real", "not arithmetic"),
        ("log(x)", "not arithmetic"),
        ("x if x else 1", "not a formula"),
        ("2x", "not a formula"),
        ("x # + 1", "not a formula"),
    ],
)
def test_what_is_not_arithmetic_or_has_no_value_is_refused(text, cause):
    with pytest.raises(FormulaError) as refusal:
        over(text, x=(0, 2))
    assert cause in str(refusal.value.reason)


VALUES = st.integers(-200, 200).map(lambda number: number / 100)
PAIRS = st.tuples(VALUES, VALUES).map(sorted)
DISTRIBUTIONS = st.one_of(
    PAIRS.map(lambda ends: Sources.of_range(*ends)),
    st.lists(PAIRS, min_size=1, max_size=4).map(lambda intervals: Sources(RandomSet.of(intervals))),
    st.tuples(*[VALUES] * 4).map(lambda corners: Trapezoid(tuple(sorted(corners)))),
)
FORMULAS = st.sampled_from(["x*y", "x*(1-x)+y", "x^3-x*y", "exp(x)/(3+y)", "sin(3*x)*y+x"]).map(parse)


@given(FORMULAS, DISTRIBUTIONS, DISTRIBUTIONS)
def test_cuts_nest_and_hold_every_sampled_point(formula, x, y):
    alphas, random = np.linspace(0, 1, 9), np.random.default_rng(0)
    found = cuts(formula, {"x": x, "y": y}, alphas)
    assert (np.diff(found.low) >= -1e-8).all() and (np.diff(found.high) <= 1e-8).all()
    boxes = {"x": x.cut(alphas), "y": y.cut(alphas)}
    values = formula.at({name: box.low + (box.high - box.low) * random.random((200, 9)) for name, box in boxes.items()})
    assert (values >= found.low - 1e-8).all() and (values <= found.high + 1e-8).all()


@given(FORMULAS, DISTRIBUTIONS, DISTRIBUTIONS, VALUES)
def test_equations_9_to_14(formula, x, y, value):
    stairs = propagate(formula, {"x": x, "y": y})
    (necessary, possible), (necessary_not, possible_not) = stairs.below(value, or_at=True), stairs.above(value)
    assert possible == approx(max(stairs.levels[stairs.low <= value], default=0))
    assert possible_not == approx(max(stairs.levels[stairs.high > value], default=0))
    assert possible + necessary_not == approx(1) == possible_not + necessary
    assert necessary <= possible and possible + possible_not >= 1 >= necessary + necessary_not
    assert (max(possible, possible_not), min(necessary, necessary_not)) == (1, 0)


@given(FORMULAS, DISTRIBUTIONS, DISTRIBUTIONS)
def test_probability_lies_between_belief_and_plausibility(formula, x, y):
    found, values = compare(formula, {"x": x, "y": y}, Progress()), np.linspace(-8, 8, 50)
    assert (found.evidence.belief(values) <= found.probability(values) + 1e-12).all()
    assert (found.probability(values) <= found.evidence.plausibility(values) + 1e-12).all()


def test_the_slides_friction_angles():
    sources = RandomSet.of([(28, 45), (36, 41.6), (32.4, 40.5), (36, 45.1)])
    assert (sources.belief(41.6), sources.plausibility(33)) == (0.5, 0.5)
    both = [sources.combined(rule) for rule in ("intersection", "union")]
    assert [(one.low[0], one.high[0]) for one in both] == [(36, 40.5), (28, 45.1)]
    assert RandomSet.of([(1, 2), (3, 4)]).combined("intersection") is None
