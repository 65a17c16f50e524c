"""The figures of the slope method."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.slope.maths.case import Case, Stability
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.storm_flow import Storm
from engine.presentation.figures import Area, Axis, Figure, Rule, Series, Style, padded, rectangles
from engine.presentation.severity import Severity
from engine.uncertainty.arrays import Array
from engine.uncertainty.random_sets import RandomSet

FACTOR = T("Factor of safety")
_LAYER_FILLS = ("#efe3c8", "#d9c7a3", "#c2b8a8", "#e3d1c3", "#b7bdb2")
_PRESSURE_EDGES = (-np.inf, -50, -10, 0, 25, 75, np.inf)
_PRESSURE_FILLS = ("#fbf6ea", "#f0e4c6", "#d8dfd5", "#b3d1ea", "#7fb0dc", "#4d88c2")


def _layer_areas(ground: Ground, names: Sequence[Words], x: Array) -> list[Area]:
    levels = np.maximum([*ground.levels(x), np.full(len(x), ground.base)], ground.base)
    outline, titles = np.append(x, x[::-1]), [*names, *[""] * len(levels)]
    return [
        Area(
            titles[place],
            [np.column_stack([outline, np.append(top, bottom[::-1])])],
            _LAYER_FILLS[place % len(_LAYER_FILLS)],
        )
        for place, (top, bottom) in enumerate(pairwise(levels))
    ]


def _pressure_areas(case: Case, heads: Array) -> list[Area]:
    mesh, pressure, areas = case.mesh, case.water_weight * heads, []
    tops = mesh.top.copy()
    tops[mesh.starts[1:] - 1] = case.ground.surface.y.max()  # the sky is painted over what is too much
    for (low, high), fill in zip(pairwise(_PRESSURE_EDGES), _PRESSURE_FILLS, strict=True):
        cells = (low <= pressure) & (pressure < high)
        name = (
            T("pore pressure < {high:g} kPa", high=high)
            if np.isinf(low)
            else f"≥ {low:g}"
            if np.isinf(high)
            else f"{low:g} ~ {high:g}"
        )
        sides = (mesh.x + side * mesh.width / 2 for side in (-1, 1))
        areas.append(Area(name, rectangles(*(edge[cells] for edge in (*sides, mesh.bottom, tops))), fill))
    surface = case.ground.surface
    sky = np.column_stack([np.append(surface.x, surface.x[[-1, 0]]), np.append(surface.y, [surface.y.max() + 0.1] * 2)])
    return [*areas, Area("", [sky], "#ffffff")]


def water_table(case: Case, heads: Array) -> tuple[Array, Array]:
    """In each column, the top of the saturated zone that stands on the base."""
    mesh, levels = case.mesh, []
    for start, stop in pairwise(mesh.starts):
        dry = np.flatnonzero(heads[start:stop] < 0)
        wet = start + max(int(dry[0]) - 1, 0) if dry.size else stop - 1
        levels.append(
            np.clip(
                mesh.z[wet] + heads[wet],
                mesh.bottom[start],
                mesh.top[stop - 1] if not dry.size else mesh.z[start + dry[0]],
            )
        )
    return mesh.x[mesh.starts[:-1]], np.array(levels)


def section(
    ground: Ground, names: Sequence[Words], case: Case | None = None, found: Stability | None = None, time: int = 0
) -> Figure:
    surface, title = ground.surface, T("The section")
    x = np.union1d(surface.x, np.linspace(surface.x[0], surface.x[-1], 200))
    areas, lines = _layer_areas(ground, names, x), [Series(T("ground"), Style.LINE, surface.x, surface.y)]
    if case and case.storm and found and found.flow:
        areas = _pressure_areas(case, found.flow.heads[time])
        lines.append(Series(T("water table"), Style.LINE, *water_table(case, found.flow.heads[time])))
        lines += [
            Series("" if place else T("layer boundary"), Style.LINE, x, np.maximum(top, ground.base), Severity.SLIGHT)
            for place, top in enumerate(ground.levels(x)[1:])
        ]
    elif ground.water:
        lines.append(Series(T("water table"), Style.LINE, x, ground.water_level(x)))
    if case and found:
        circle = found.circles[time : time + 1]
        arc = np.linspace(circle.left[0], circle.right[0], 80)
        name = T("circle ({x:.2f}, {y:.2f}), R = {radius:.2f} m", x=circle.x[0], y=circle.y[0], radius=circle.radius[0])
        lines.append(Series(name, Style.LINE, arc, circle.level(arc[None])[0], Severity.EXTREME))
        title = T("Factor of safety {factor:.3f}", factor=found.factors[time])
        if case.storm:
            title = T(
                "Factor of safety {factor:.3f} at {hours:g} h",
                factor=found.factors[time],
                hours=round(case.storm.times[time], 2),
            )
    axes = Axis("x (m)", padded(surface.x, 0.01)), Axis(T("Level (m)"), padded([ground.base, surface.y.max()], 0.03))
    return Figure(title, *axes, lines, areas=areas, height=300, to_scale=True)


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
    area = Area("", [np.column_stack([np.append(x, x[::-1]), np.append(upper, lower[::-1])])], "#dbe7f3")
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
