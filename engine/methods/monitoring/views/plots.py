"""A point's displacement and rate against time, over their limits."""

import math

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.monitoring.inputs.cells import moment_of
from engine.methods.monitoring.inputs.survey import History, Survey
from engine.methods.monitoring.maths.levels import ALARM, NORMAL, WARNING
from engine.methods.monitoring.views.standing import GRADES
from engine.presentation.figures import Axis, Band, Figure, Rule, Series, Style
from engine.tables.dates import show_date
from engine.uncertainty.arrays import Array

_TICKS, _MOST_DOTS, _HEIGHT = 5, 400, 215


def _time_axis(survey: Survey, point: int, days: Array) -> Axis:
    """It runs on to today, so that a gap in the readings shows."""
    first, last = math.floor(days[0]), math.ceil(days[-1] if survey.closed[point] else max(days[-1], survey.today))
    step, margin = max(math.ceil((last - first) / _TICKS), 1), 0.07 * max(last - first, 2)
    ticks = [(float(day), moment_of(day).date().isoformat()) for day in range(last, first - 1, -step)]
    return Axis(T("Date"), (first - margin, last + margin), ticks)


def _curve(days: Array, values: Array) -> list[Series]:
    if len(days) > _MOST_DOTS:
        return [Series("", Style.LINE, days, values)]
    tips = [f"{show_date(moment_of(day))}: {value:.2f}" for day, value in zip(days, values, strict=True)]
    return [Series("", style, days, values, tips=tips) for style in (Style.LINE, Style.POINTS)]


def _displacement(survey: Survey, point: int, history: History, name: Words) -> Figure:
    allowed, limits = float(history.allowed[-1]), survey.limits
    edges = [] if math.isnan(allowed) else [0, allowed / limits.warning_divisor, allowed / limits.alarm_divisor]
    top = 1.1 * max([float(history.size.max()), *(1.1 * edge for edge in edges)]) or 1
    bands = [
        Band(GRADES[level].label, low, high, GRADES[level].severity)
        for level, low, high in zip((NORMAL, WARNING, ALARM), edges, [*edges[1:], top], strict=False)
    ]
    series = _curve(history.days, history.size)
    if (first := survey.first_alarm(point)) is not None:
        series.append(Series(T("first alarm"), Style.RINGS, history.days[[first]], history.size[[first]]))
    axes = _time_axis(survey, point, history.days), Axis(T("Displacement (mm)"), (0, top))
    return Figure(T("Displacement of {name}", name=name), *axes, series, bands=bands, height=_HEIGHT)


def _rate(survey: Survey, point: int, history: History, name: Words) -> Figure:
    limits, has_rate = survey.limits, ~np.isnan(history.rate)
    days, rate = history.days[has_rate], history.rate[has_rate]
    series = _curve(days, rate)
    if survey.speeding_up[point]:
        series.append(Series(T("speeding up"), Style.RINGS, days[-1:], rate[-1:]))
    span = 1.1 * min(float(rate.min()), 0), 1.1 * max(float(rate.max()), limits.rapid)
    return Figure(
        T("Rate of {name}", name=name),
        _time_axis(survey, point, history.days),
        Axis(T("Rate (mm/d)"), span),
        series,
        rules=[Rule(T("rapid above {rate:g} mm/d", rate=limits.rapid), limits.rapid, upright=False)],
        bands=[Band(T("stable below {rate:g} mm/d", rate=limits.stable), 0, limits.stable, GRADES[NORMAL].severity)],
        height=_HEIGHT,
    )


def figures(survey: Survey, point: int, name: Words) -> list[Figure]:
    history = survey.history(point)
    drawn = ((_displacement, history.size), (_rate, history.rate))
    return [draw(survey, point, history, name) for draw, values in drawn if not np.isnan(values).all()]
