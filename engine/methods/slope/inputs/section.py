"""Checks the lines of the section against one another, and turns them into the ground."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from engine.base.i18n import T, sentences
from engine.base.problems import Level, Problem
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYER, LAYERS, SURFACE, WATER
from engine.methods.slope.maths.ground import PUDDLE, Ground, Line, pond_on
from engine.tables.columns import Cell, number
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs

_TOUCHING = 0.005  # m
_FAR_HEIGHTS, _FAR = 4, 40  # slope heights, and m; a line further off than both is taken to be on another datum
Rows = Sequence[tuple[int, Mapping[str, Cell]]]


def read_line(spec: TableSpec, rows: Rows, key: str, problems: list[Problem]) -> Line:
    x, y = (np.array([number(record, name) for _, record in rows]) for name in ("x", key))
    steps = np.diff(x)
    direction = next((np.sign(step) for step in steps if step), 1)
    for index in np.flatnonzero(steps * direction <= 0)[:1].tolist():
        message = T(
            "the line doubles back or stands upright here. Let x only rise or only fall; offset a wall by 0.01 m."
        )
        problems.append(spec.problem(rows[index + 1][0], "x", message))
    return Line(np.sort(x), y[np.argsort(x)])


def read_ground(inputs: Inputs) -> tuple[Ground | None, list[Problem]]:
    """A ground comes even with problems, so that it can be drawn while it is being typed."""
    specs, setting = (SURFACE, BOUNDARIES, WATER), SETTINGS.settings(inputs["settings"])
    problems = [problem for spec in specs for problem in spec.check(inputs[spec.key])]
    refused = {(problem.table, problem.row) for problem in problems}
    surface_rows, boundary_rows, water_rows = (
        [(row, record) for row, record in inputs[spec.key].records() if (spec.key, row) not in refused]
        for spec in specs
    )
    if len({record["x"] for _, record in surface_rows}) < 2:
        message = sentences(
            T("The ground profile needs at least two points."),
            T("Or give the slope a row under Slopes, with its height and angle in columns."),
        )
        return None, [*problems, SURFACE.problem(None, None, message)]
    surface = read_line(SURFACE, surface_rows, "y", problems)
    if not np.ptp(surface.y):
        problems.append(SURFACE.problem(None, None, T("The ground is level, so there is no slope.")))
    tops = _tops(inputs, surface, boundary_rows, problems)
    water = read_line(WATER, water_rows, "level", problems) if water_rows else None
    ground = Ground(surface, _base(surface, tops, setting, problems), tops, water, pond_on(surface, water))
    if water:
        problems += _apart_from(surface, water, WATER, water_rows[0][0], "level")
        x = np.union1d(surface.x, np.clip(water.x, *surface.x[[0, -1]]))
        if (water.at(x) > surface.at(x) + ground.pond_depth(x) + PUDDLE).any():
            message = T(
                "The water table slopes above the ground, and is taken at the ground there. Draw standing water level."
            )
            problems.append(WATER.problem(None, None, message, Level.WARNING))
    return ground, problems


def _tops(inputs: Inputs, surface: Line, boundary_rows: Rows, problems: list[Problem]) -> list[Line]:
    """Of each layer but the first, whose top is the ground."""
    layers = [(row, record.get(LAYER.key)) for row, record in inputs["layers"].records()]
    for row, record in boundary_rows:
        if record[LAYER.key] not in [name for _, name in layers]:
            problems.append(
                BOUNDARIES.problem(row, LAYER.key, T("“{name}” is not under Layers.", name=record[LAYER.key]))
            )
    tops: list[Line] = []
    for place, (row, name) in enumerate(layers):
        own = [(r, record) for r, record in boundary_rows if record[LAYER.key] == name]
        if not own:
            if place:
                problems.append(LAYERS.problem(row, LAYER.key, T("give this layer's top under Boundaries.")))
            continue
        top = read_line(BOUNDARIES, own, "top", problems)
        above = tops[-1] if tops else surface
        x = np.unique(np.clip(np.concatenate([line.x for line in (surface, above, top)]), surface.x[0], surface.x[-1]))
        x = np.union1d(x, surface.even_steps())
        excess = np.minimum(top.at(x), surface.at(x)) - above.at(x) if place else surface.at(x) - top.at(x)
        if excess.max() > _TOUCHING:
            nearest = min(own, key=lambda pair: abs(number(pair[1], "x") - x[excess.argmax()]))[0]
            crossing = T("this layer's top crosses that of the layer above it, near x = {x:.4g}.", x=x[excess.argmax()])
            problems.append(
                BOUNDARIES.problem(
                    nearest, "top", crossing if place else T("the first layer's top is the ground itself.")
                )
            )
        problems += _apart_from(surface, top, BOUNDARIES, own[0][0], "top")
        if place:
            tops.append(top)
    return tops


def off_the_profile(spec: TableSpec, row: int, key: str, surface: Line) -> Problem:
    ends = {"first": surface.x[0], "last": surface.x[-1]}
    return spec.problem(row, key, T("it is off the profile, which runs from {first:.7g} to {last:.7g} m.", **ends))


def _is_beside(surface: Line, line: Line) -> bool:
    return bool(np.ptp(line.y) and (line.x[-1] <= surface.x[0] or line.x[0] >= surface.x[-1]))


def is_astray(surface: Line, line: Line) -> bool:
    """A line from another drawing or datum would touch no slip, and leave the slope dry or without its weak layer."""
    far = max(_FAR_HEIGHTS * float(np.ptp(surface.y)), _FAR)
    return _is_beside(surface, line) or bool(
        line.y.max() < surface.y.min() - far or line.y.min() > surface.y.max() + far
    )


def _apart_from(surface: Line, line: Line, spec: TableSpec, row: int, key: str) -> Iterator[Problem]:
    """It may truly lie there, so the slope keeps its factor. A reservation holds its verdict."""
    if _is_beside(surface, line):
        yield replace(off_the_profile(spec, row, "x", surface), level=Level.WARNING)
    elif is_astray(surface, line):
        message = T(
            "it is far from the ground, which lies from {low:.7g} to {high:.7g} m. Give a level on the same datum, not "
            "a depth; leave out a line that truly lies so far off.",
            low=surface.y.min(),
            high=surface.y.max(),
        )
        yield spec.problem(row, key, message, Level.WARNING)


def _base(surface: Line, tops: Sequence[Line], setting: Mapping[str, Cell], problems: list[Problem]) -> float:
    toe, x = float(surface.y.min()), surface.even_steps()
    lowest = min([toe, *(float(top.at(x).min()) for top in tops)])
    base = number(setting, "base", lowest - (float(np.ptp(surface.y)) or 1))
    if base > toe:
        problems.append(
            SETTINGS.problem(0, "base", T("it must not be above the lowest ground, {level:g} m.", level=toe))
        )
    elif tops and tops[-1].at(x).max() < base:
        message = T("a layer lies wholly below it, and is not assessed. Lower the base if that layer is weak.")
        problems.append(SETTINGS.problem(0, "base", message, Level.WARNING))
    return min(base, toe)
