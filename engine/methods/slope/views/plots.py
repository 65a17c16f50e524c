"""The charts of the slope method."""

from collections.abc import Sequence

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.slope.maths.storm_flow import Storm
from engine.presentation.figures import Area, Axis, Figure, Rule, Series, Style, padded, rectangles
from engine.uncertainty.arrays import Array
from engine.uncertainty.random_sets import RandomSet

FACTOR = T("Factor of safety")


def outline(x: Array, top: Array, bottom: Array) -> Array:
    """Of the area between two lines."""
    return np.column_stack([np.append(x, x[::-1]), np.append(top, bottom[::-1])])


def through_the_storm(storm: Storm, factors: Array, required: float) -> list[Figure]:
    times, rains = storm.times, 1000 * storm.rains
    axis = Axis(T("Time (h)"), (0, times[-1]))
    bars = Area("", rectangles(times[:-1], times[1:], 0 * rains, rains), "#6f95bd")
    tips = Series("", Style.HOVER, (times[1:] + times[:-1]) / 2, rains)
    rules = [Rule(T("failure"), 1, upright=False)]
    lines = [
        Series(FACTOR, Style.LINE, times, factors),
        Series(T("required"), Style.LINE, times[[0, -1]], np.full(2, required)),
    ]
    return [
        Figure(T("Rainfall"), axis, Axis("mm/h", (0, 1.1 * rains.max() or 1)), [tips], areas=[bars], height=115),
        Figure(
            T("The factor of safety through the storm"),
            axis,
            Axis(FACTOR, padded([1, required, factors.min(), min(factors.max(), 10)])),
            lines,
            rules,
            height=200,
        ),
    ]


def band(title: Words, name: Words, ranges: RandomSet, rules: Sequence[Rule] = (), height: int = 230) -> Figure:
    """The cumulative belief and plausibility."""
    finite = np.isfinite(ranges.high)
    ends = np.concatenate([ranges.low[finite], ranges.high[finite], [rule.value for rule in rules]])
    x = np.linspace(*padded(ends), 500)
    upper, lower = ranges.plausibility(x), ranges.belief(x)
    area = Area("", [outline(x, upper, lower)], "#dbe7f3")
    lines = [Series(T("upper bound"), Style.LINE, x, upper), Series(T("lower bound"), Style.LINE, x, lower)]
    return Figure(
        title,
        Axis(name, (x[0], x[-1])),
        Axis(T("Probability below"), (-0.02, 1.04)),
        lines,
        rules,
        areas=[area],
        height=height,
    )
