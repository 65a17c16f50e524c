"""The picture of the cross-section."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.slope.inputs.settings import SOLVER_NAMES
from engine.methods.slope.maths.actions import Anchor, Load
from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.ground import Ground, Line
from engine.methods.slope.maths.polylines import Polylines
from engine.methods.slope.maths.slips import Outcome, Shape, Slip
from engine.methods.slope.views.plots import outline
from engine.presentation.figures import Area, Axis, Figure, Series, Style, Tag, padded, rectangles
from engine.presentation.severity import Severity
from engine.tables.numbers import show_number
from engine.uncertainty.arrays import Array

_LAYER_FILLS = ("#efe3c8", "#d9c7a3", "#c2b8a8", "#e3d1c3", "#b7bdb2")
_POND_FILL, _LOAD_FILL, _TENDON_FILL, _BOND_FILL = "#cfe3f5", "#b9a7d1", "#30343a", "#7d8793"
_LOAD_HEIGHT = 0.1  # of the slope's, for the heaviest
_ROOM_FOR_TAGS = 0.15  # of the picture's height
_PRESSURE_EDGES = (-np.inf, -50, -10, 0, 25, 75, np.inf)
_PRESSURE_FILLS = ("#fbf6ea", "#f0e4c6", "#d8dfd5", "#b3d1ea", "#7fb0dc", "#4d88c2")


def _layer_areas(ground: Ground, names: Sequence[Words], x: Array) -> list[Area]:
    levels = np.maximum([*ground.levels(x), np.full(len(x), ground.base)], ground.base)
    titles = [*names, *[""] * len(levels)]
    return [
        Area(
            titles[place],
            [outline(x, top, bottom)],
            _LAYER_FILLS[place % len(_LAYER_FILLS)],
        )
        for place, (top, bottom) in enumerate(pairwise(levels))
    ]


def _pressure_name(low: float, high: float) -> Words:
    if np.isinf(low):
        return T("pore pressure < {high:g} kPa", high=high)
    return f"≥ {low:g}" if np.isinf(high) else f"{low:g} ~ {high:g}"


def _pressure_areas(case: Case, heads: Array) -> list[Area]:
    mesh, pressure, areas = case.mesh, case.water_weight * heads, []
    left, right, tops = mesh.x - mesh.width / 2, mesh.x + mesh.width / 2, mesh.top.copy()
    tops[mesh.starts[1:] - 1] = case.ground.surface.y.max()  # the sky is painted over what is too much
    for (low, high), fill in zip(pairwise(_PRESSURE_EDGES), _PRESSURE_FILLS, strict=True):
        cells = (low <= pressure) & (pressure < high)
        polygons = rectangles(left[cells], right[cells], mesh.bottom[cells], tops[cells])
        areas.append(Area(_pressure_name(low, high), polygons, fill))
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


def section(ground: Ground, names: Sequence[Words], wet: tuple[Case, Array] | None = None) -> Figure:
    """With `wet`, the case and its pressure heads, those take the place of the layers' colours."""
    surface = ground.surface
    x = np.union1d(surface.x, np.linspace(surface.x[0], surface.x[-1], 200))
    areas, lines = _layer_areas(ground, names, x), [Series(T("ground"), Style.LINE, surface.x, surface.y)]
    if wet:
        areas = _pressure_areas(*wet)
        lines.append(Series(T("water table"), Style.LINE, *water_table(*wet)))
        lines += [
            Series("" if place else T("layer boundary"), Style.LINE, x, np.maximum(top, ground.base), Severity.SLIGHT)
            for place, top in enumerate(ground.levels(x)[1:])
        ]
    elif ground.water:
        lines.append(Series(T("water table"), Style.LINE, x, ground.water_level(x)))
    tops = surface.at(x) + ground.pond_depth(x)
    if ground.pond:
        areas.append(Area(T("standing water"), [outline(x, tops, surface.at(x))], _POND_FILL))
    axes = Axis("x (m)", padded(surface.x, 0.01)), Axis(T("Level (m)"), padded([ground.base, tops.max()], 0.03))
    return Figure(T("The section"), *axes, lines, areas=areas, height=300, to_scale=True)


def _with_loads(figure: Figure, surface: Line, loads: Sequence[Load]) -> Figure:
    heaviest = max(1, *(max(one.at_left, one.at_right) for one in loads))
    scale = _LOAD_HEIGHT * np.ptp(surface.y) / heaviest
    strips, tags = [], []
    for load in loads:
        x = np.unique(np.clip(surface.x, load.left, load.right))
        top = surface.at(x) + scale * np.interp(x, (load.left, load.right), (load.at_left, load.at_right))
        strips.append(outline(x, top, surface.at(x)))
        amount = "~".join(dict.fromkeys(show_number(round(one, 1)) for one in (load.at_left, load.at_right)))
        tags.append(Tag(float(x[0]), float(top.max()), f"{amount} kPa"))
    highest = max(tag.y for tag in tags) + _ROOM_FOR_TAGS * np.ptp(figure.y.limits)
    y = replace(figure.y, limits=(figure.y.limits[0], max(figure.y.limits[1], highest)))
    return replace(figure, y=y, areas=[*figure.areas, Area(T("load"), strips, _LOAD_FILL)], tags=tags)


def _with_anchors(figure: Figure, surface: Line, anchors: Sequence[Anchor]) -> Figure:
    def bar(anchor: Anchor, start: float, thickness: float) -> Array:
        x, y = anchor.point(np.array([start, anchor.length]))
        half = thickness * np.ptp(surface.x) / np.cos(anchor.dip) / 2
        return outline(x, y + half, y - half)

    tendons = Area(T("anchors and nails"), [bar(one, 0, 0.004) for one in anchors], _TENDON_FILL)
    bonds = Area(T("bond"), [bar(one, one.length - one.bond, 0.012) for one in anchors], _BOND_FILL)
    return replace(figure, areas=[*figure.areas, bonds, tendons])


def slip_points(surface: Line, line: Polylines) -> Array:
    """Rows of x and level, from the ground to the ground: a crack is part of it."""
    points = line.corners()
    first, last = (
        np.array([[x, level]]) for x, level in zip(points[[0, -1], 0], surface.at(points[[0, -1], 0]), strict=True)
    )
    return np.vstack([first[first[:, 1] > points[0, 1] + 1e-3], points, last[last[:, 1] > points[-1, 1] + 1e-3]])


def slip_name(slip: Slip) -> Words:
    shape: Words = T("given surface") if slip.shape is Shape.GIVEN else T("critical surface")
    if circle := slip.circle:
        shape = T(
            "circle ({x:.2f}, {y:.2f}), R = {radius:.2f} m", x=circle.x[0], y=circle.y[0], radius=circle.radius[0]
        )
    return T("{shape}: {factor:.3f} by {method}", shape=shape, factor=slip.factor, method=SOLVER_NAMES[slip.solver])


def with_slips(figure: Figure, title: Words, outcome: Outcome, time: int) -> Figure:
    """The governing slip, beside Bishop's circle and the given surface, and all that acts on the slope."""
    case, governing = outcome.case, outcome.governing(time)
    surface = case.ground.surface
    others = [(outcome.bishop(time), Severity.MODERATE), (outcome.given(time), Severity.LOW)]
    shown = [
        (slip, look)
        for slip, look in others
        if slip and (slip.shape, slip.solver) != (governing.shape, governing.solver)
    ]
    lines = []
    for slip, look in (*shown, (governing, Severity.EXTREME)):
        points = slip_points(surface, slip.line)
        lines.append(Series(slip_name(slip), Style.LINE, points[:, 0], points[:, 1], look))
    # A deep base would leave the slope itself small.
    ends = [float(one.point(np.array(one.length))[1]) for one in case.actions.anchors]
    levels = [one.y for one in (*figure.series, *lines)] + [top.y for top in case.ground.tops]
    lowest = min(*ends, *(float(one.min()) for one in levels))
    bottom, top = figure.y.limits
    y = replace(figure.y, limits=(max(bottom, lowest - 0.2 * np.ptp(surface.y)), top))
    figure = replace(figure, title=title, y=y, series=[*figure.series, *lines])
    figure = _with_loads(figure, surface, case.actions.loads) if case.actions.loads else figure
    return _with_anchors(figure, surface, case.actions.anchors) if case.actions.anchors else figure
