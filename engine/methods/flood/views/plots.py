"""The figures of the water-hazard method."""

import numpy as np

from engine.base.i18n import T, Words, joined
from engine.methods.flood.maths.grading import grade_expectations, memberships
from engine.methods.flood.views.survey import Survey
from engine.presentation.figures import Axis, Band, Figure, Rule, Series, Style, bar_chart, category_axis
from engine.presentation.severity import Grade
from engine.tables.numbers import show_number
from engine.uncertainty.arrays import Array, Indices
from engine.uncertainty.cloud import WIDTH_IN_EN, Cloud, expected_curve

_DROPS = 260
_MAX_NAMED = 24
_MAX_POINTS = 1000
_MEMBERSHIP = Axis(T("Membership"), (0, 1.08))


def _cloud(
    cloud: Cloud, grade: Grade | None, name: Words, x: Array, curve: Array, keep: tuple[float, float]
) -> list[Series]:
    drop_x, drop_y = cloud.drops(_DROPS, np.random.default_rng(grade.severity if grade else 9))
    kept = (drop_x >= keep[0]) & (drop_x <= keep[1])
    severity = grade.severity if grade else None
    return [Series("", Style.DROPS, drop_x[kept], drop_y[kept], severity), Series(name, Style.LINE, x, curve, severity)]


def indicator_clouds(survey: Survey, section: int, index: int) -> Figure:
    system, model = survey.system, survey.system.model
    column, scale, count = system.columns[index], model.scales[index], model.grade_count
    x = np.linspace(-0.1, count + 0.1, 40 * count + 9)
    curves, values = memberships(x, model.centres), scale.value(x)
    series = []
    for k, grade in enumerate(system.grades):
        cloud = Cloud(float(model.centres[k]), 1 / WIDTH_IN_EN, system.he)
        keep = (cloud.ex if k == 0 else 0, cloud.ex if k == count - 1 else count)
        drops, line = _cloud(cloud, grade, grade.label, x, curves[:, k], keep)
        tips = [f"{show_number(value, 3)} → {y:.2f}" for value, y in zip(values, line.y, strict=True)]
        series += [drops, Series(line.name, line.style, x, line.y, line.severity, tips)]
    value = survey.values[section, index : index + 1]
    position = float(scale.position(value)[0])
    marker = T("this section: {value}", value=show_number(value[0]))
    if not 0 <= position <= count:
        marker = T("this section: {value} (beyond the axis)", value=show_number(value[0]))
    ticks = [(k + 1.0, show_number(threshold)) for k, threshold in enumerate(scale.thresholds)]
    return Figure(
        T("Grade clouds: {indicator}", indicator=column.name),
        Axis(column.title, (x[-1], x[0]) if scale.rising else (x[0], x[-1]), ticks),
        _MEMBERSHIP,
        series,
        [Rule(marker, min(max(position, 0), count))],
        height=190,
    )


def section_cloud(survey: Survey, section: int) -> Figure:
    system, count = survey.system, survey.system.model.grade_count
    x, en = np.linspace(0, 1, 201), 1 / (count * WIDTH_IN_EN)
    risk = float(survey.grading.risk_value[section])
    clouds: list[tuple[float, Grade | None, Words]] = [
        (float(ex), grade, grade.label) for ex, grade in zip(grade_expectations(count), system.grades, strict=True)
    ]
    clouds.append((risk, None, T("this section")))
    series = []
    for ex, grade, name in clouds:
        series += _cloud(Cloud(ex, en, system.he), grade, name, x, expected_curve(x - ex, en), (0, 1))
    ticks = [(k / count, show_number(k / count, 2)) for k in range(count + 1)]
    return Figure(
        T("{name} against the standard clouds", name=survey.name(section)),
        Axis(T("Risk value U (lower is more dangerous)"), (-0.02, 1.02), ticks),
        _MEMBERSHIP,
        series,
        [Rule(f"U = {risk:.3f}", risk)],
        height=210,
    )


def weights(survey: Survey, section: int) -> Figure:
    bars = {
        T("Reliability weights"): survey.grading.weights[section],
        T("Fixed weights"): np.array(survey.system.model.fixed_weights),
    }
    names = [column.name for column in survey.system.columns]
    return bar_chart(T("Weights for {name}", name=survey.name(section)), T("Weight"), T("Indicator"), names, bars)


def all_sections(survey: Survey) -> Figure:
    risk, count = survey.grading.risk_value, survey.system.model.grade_count
    title = T("All sections side by side")
    shown: Indices = np.flatnonzero(~survey.is_open)
    total = len(shown)
    if total > _MAX_POINTS:
        shown = np.array([run[risk[run].argmin()] for run in np.array_split(shown, _MAX_POINTS)])
        title = T("All sections: the worst of every {count} in a row", count=-(-total // _MAX_POINTS))
    rows = (survey.items[shown] + 1).astype(np.float64)
    x, axis = rows, Axis(T("Row of the results"), (0, len(survey.rows) * 1.01 + 2))
    named = total <= _MAX_NAMED
    if named:
        names = [survey.name(section) for section in shown]
        x, axis = np.arange(total).astype(np.float64), category_axis(T("Section"), names, top_down=True)

    def series(name: Words, style: Style, values: Array) -> Series:
        tips = [joined((survey.name(section), f"U = {values[section]:.3f}"), ": ") for section in shown]
        across, up = (values[shown], x) if named else (x, values[shown])
        return Series(name, style, across, up, tips=tips)

    ticks = [(k / count, show_number(k / count, 2)) for k in range(count + 1)]
    risk_axis = Axis(T("Risk value U"), (-0.02, 1.02) if named else (1.02, -0.02), ticks)
    return Figure(
        title,
        *((risk_axis, axis) if named else (axis, risk_axis)),
        [
            series(T("Fixed weights"), Style.RINGS, survey.grading.fixed_risk_value),
            series(T("Reliability weights"), Style.POINTS, risk),
        ],
        bands=[Band(g.label, k / count, (k + 1) / count, g.severity) for k, g in enumerate(survey.system.grades)],
        height=max(160, 90 + 19 * total) if named else 240,
        sideways=named,
    )
