"""The figures of the thickness method."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.base.i18n import T, Text, Words, joined
from engine.methods.thickness.inputs.model import Parameter
from engine.presentation.figures import Axis, Figure, Rule, Series, Style, category_axis, padded, step_line
from engine.tables.units import show_unit
from engine.uncertainty.arrays import Array
from engine.uncertainty.formula import parse
from engine.uncertainty.possibility import Staircase, propagate
from engine.uncertainty.theories import Theories

REQUIRED = T("Required thickness l (m)")
_DEGREE = Axis(T("Degree"), (-0.02, 1.06))


def _axis(name: Words, stairs: Staircase, rules: Sequence[Rule]) -> Axis:
    return Axis(name, padded([stairs.low[0], stairs.high[0], *(rule.value for rule in rules)]))


def distribution(title: Words, name: Words, stairs: Staircase, rules: Sequence[Rule] = (), height: int = 200) -> Figure:
    line = Series(T("possibility π"), Style.LINE, *stairs.outline())
    return Figure(title, _axis(name, stairs, rules), Axis(T("Possibility"), (0, 1.08)), [line], rules, height=height)


def parameter_distribution(parameter: Parameter) -> Figure:
    stairs = propagate(parse("x"), {"x": parameter.distribution}).scaled(1 / parameter.factor)
    name = joined((parameter.title, f"({show_unit(parameter.unit)})" if parameter.unit else ""), " ")
    return distribution(parameter.title, name, stairs, height=150)


def _possibility_lines(stairs: Staircase, axis: Axis, complementary: bool) -> list[Series]:
    x = np.unique(np.concatenate([axis.limits, stairs.low, stairs.high]))
    necessity, possibility = stairs.above(x) if complementary else stairs.below(x, or_at=True)
    return [step_line(T("possibility Π"), x, possibility), step_line(T("necessity N"), x, necessity)]


def cumulative(stairs: Staircase, rules: Sequence[Rule], complementary: bool) -> Figure:
    title = T("That more than a thickness is required") if complementary else T("That a thickness is enough")
    axis = _axis(REQUIRED, stairs, rules)
    return Figure(title, axis, _DEGREE, _possibility_lines(stairs, axis, complementary), rules, height=220)


def draggable(stairs: Staircase, start: float) -> Rule:
    def reading(value: float) -> Words:
        (low, high), (least, most) = stairs.below(value, or_at=True), stairs.above(value)
        return f"[N, Π]: l ≤ {value:.3f} m [{low:.3g}, {high:.3g}]; l > {value:.3f} m [{least:.3g}, {most:.3g}]"

    return Rule(reading(start), start, reading=reading)


def three_theories(
    title: Words, name: Words, stairs: Staircase, theories: Theories, factor: float = 1, shift: float = 0
) -> Figure:
    """Cumulative, for factor · l + shift."""
    scaled, rules = stairs.scaled(factor, shift), [Rule(T("the bound"), 0)] if shift else []
    axis = _axis(name, scaled, rules)
    x = np.linspace(*axis.limits, 400)
    at = (x - shift) / factor
    shares: list[Array] = [theories.evidence.plausibility(at), theories.probability(at), theories.evidence.belief(at)]
    shares = shares if factor > 0 else [1 - share for share in reversed(shares)]
    lines = [
        Series(n, Style.LINE, x, y)
        for n, y in zip((T("plausibility"), T("probability"), T("belief")), shares, strict=True)
    ]
    return Figure(title, axis, _DEGREE, [*_possibility_lines(scaled, axis, False), *lines], rules, height=240)


def side_by_side(models: Mapping[Text, Staircase], wall: Rule) -> Figure:
    places = np.arange(len(models), dtype=np.float64)
    low, high = (np.array([getattr(one, end)[0] for one in models.values()]) for end in ("low", "high"))
    bars = [Series(T("at least"), Style.STACK, low, places), Series(T("possibly"), Style.STACK, high - low, places)]
    axes = (
        Axis(REQUIRED, (0, 1.08 * max(high.max(), wall.value))),
        category_axis(T("Model"), list(models), top_down=True),
    )
    return Figure(T("The models side by side"), *axes, bars, [wall], height=100 + 22 * len(models), sideways=True)
