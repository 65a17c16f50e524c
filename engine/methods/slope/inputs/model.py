"""Checks the section, the soils and the storm against one another, and turns them into a case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem, has_errors
from engine.methods.slope.inputs.settings import CIRCLE_KEYS, SETTINGS
from engine.methods.slope.inputs.soil_tables import HYDRAULICS, SOILS
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYER, LAYERS, RAIN, SOIL, SURFACE, WATER
from engine.methods.slope.maths.bishop import Strength
from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.circles import given_circle
from engine.methods.slope.maths.ground import Ground, Line
from engine.methods.slope.maths.mesh import MAX_CELLS
from engine.methods.slope.maths.storm_flow import Storm
from engine.tables.columns import Cell, number
from engine.tables.spec import TableSpec
from engine.tables.table import Inputs
from engine.uncertainty.arrays import Array

TO_METRES = np.array([0.01, 1, 1, 100, 1])  # of the hydraulic parameters
MAX_STEPS, MAX_LAYERS = 1000, 20
_TOUCHING = 0.005  # m
Rows = Sequence[tuple[int, Mapping[str, Cell]]]


@dataclass(frozen=True)
class Model:
    case: Case
    layer_names: Sequence[Words]
    setting: Mapping[str, Cell]


def _line(spec: TableSpec, rows: Rows, key: str, problems: list[Problem]) -> Line:
    x, y = (np.array([number(record, name) for _, record in rows]) for name in ("x", key))
    steps = np.diff(x) * (np.sign(np.diff(x)[np.diff(x) != 0][:1]).sum() or 1)
    for index in np.flatnonzero(steps <= 0)[:1].tolist():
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
        [r for r in inputs[s.key].records() if (s.key, r[0]) not in refused] for s in specs
    )
    if len({record["x"] for _, record in surface_rows}) < 2:
        return None, [*problems, SURFACE.problem(None, None, T("The ground profile needs at least two points."))]
    surface = _line(SURFACE, surface_rows, "y", problems)
    if not np.ptp(surface.y):
        problems.append(SURFACE.problem(None, None, T("The ground is level, so there is no slope.")))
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
            problems += [LAYERS.problem(row, LAYER.key, T("give this layer's top under Boundaries."))] if place else []
            continue
        top, above = _line(BOUNDARIES, own, "top", problems), tops[-1] if tops else surface
        x = np.unique(np.clip(np.concatenate([line.x for line in (surface, above, top)]), surface.x[0], surface.x[-1]))
        x = np.union1d(x, np.linspace(x[0], x[-1], 1001))
        excess = np.minimum(top.at(x), surface.at(x)) - above.at(x) if place else surface.at(x) - top.at(x)
        if excess.max() > _TOUCHING:
            nearest = min(own, key=lambda pair: abs(number(pair[1], "x") - x[excess.argmax()]))[0]
            crossing = T("this layer's top crosses that of the layer above it, near x = {x:.4g}.", x=x[excess.argmax()])
            problems.append(
                BOUNDARIES.problem(
                    nearest, "top", crossing if place else T("the first layer's top is the ground itself.")
                )
            )
        tops += [top] if place else []
    water = _line(WATER, water_rows, "level", problems) if water_rows else None
    if (
        water
        and (
            water.at(x := np.union1d(surface.x, np.clip(water.x, *surface.x[[0, -1]]))) > surface.at(x) + 10 * _TOUCHING
        ).any()
    ):
        message = T(
            "The water table rises above the ground, and is taken at the ground there. Standing water is not modelled."
        )
        problems.append(WATER.problem(None, None, message, Level.WARNING))
    return Ground(surface, _base(surface, tops, setting, problems), tops, water), problems


def _base(surface: Line, tops: Sequence[Line], setting: Mapping[str, Cell], problems: list[Problem]) -> float:
    toe, x = float(surface.y.min()), np.linspace(surface.x[0], surface.x[-1], 1001)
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


def read_model(inputs: Inputs, ground: Ground) -> tuple[Model | None, list[Problem]]:
    layers, setting = list(inputs["layers"].records()), SETTINGS.settings(inputs["settings"])
    problems = [problem for spec in (LAYERS, RAIN, SOILS, SETTINGS) for problem in spec.check(inputs[spec.key])]
    problems += [*LAYERS.repeats(inputs["layers"], LAYER.key), *SOILS.repeats(inputs["soils"], SOIL.key)]
    if not 0 < len(layers) <= MAX_LAYERS:
        problems.append(LAYERS.problem(None, None, T("Enter from 1 to {count} layers.", count=MAX_LAYERS)))
    if has_errors(problems):
        return None, problems
    soils = {record[SOIL.key]: means_of(record) for _, record in inputs["soils"].records()}
    storm = _storm(inputs, setting)
    problems += [*_check_layers(layers, soils, storm), *_check_storm(inputs, ground, storm)]
    for row, record in inputs["soils"].records():
        if number(record, "theta_r") >= number(record, "theta_s"):
            problems.append(SOILS.problem(row, "theta_r", T("it must be less than θs.")))
    given = [key for key in CIRCLE_KEYS if setting[key] is not None]
    circle = given_circle(ground, *(number(setting, key) for key in given)) if len(given) == len(CIRCLE_KEYS) else None
    if given and circle is None:
        message = T(
            "give all three values, for a circle that cuts the ground twice below its centre and stays above the base."
        )
        problems.append(SETTINGS.problem(0, given[-1], message))
    if has_errors(problems):
        return None, problems

    def column(key: str, fallback: str = "") -> Array:
        return np.array([number(record, key, number(record, fallback)) for _, record in layers])

    strength = Strength(
        column("weight"),
        column("saturated_weight", "weight"),
        column("cohesion"),
        np.tan(np.radians(column("friction"))),
    )
    hydraulics = np.array([soils[record[SOIL.key]] for _, record in layers] if storm else [])
    # An ru of 0 is how sheets say "none"; it must not switch the water table off.
    ratios = np.where(column("ru") > 0, column("ru"), np.nan)
    case = Case(
        ground,
        strength,
        ratios,
        hydraulics,
        storm,
        circle,
        number(setting, "least_depth"),
        number(setting, "water_weight"),
    )
    return Model(case, [str(record[LAYER.key]) for _, record in layers], setting), problems


def means_of(record: Mapping[str, Cell]) -> Array:
    return np.asarray(np.array([number(record, column.key) for column in HYDRAULICS]) * TO_METRES)


def _storm(inputs: Inputs, setting: Mapping[str, Cell]) -> Storm | None:
    periods = np.array([(number(r, "until"), number(r, "intensity") / 1000) for _, r in inputs["rain"].records()])
    if not len(periods):
        return None
    given = {key: number(setting, key) for key in ("after", "step", "cell_width", "cell_height", "suction_cap")}
    return Storm(
        periods[:, 0],
        periods[:, 1],
        background=number(setting, "background") / 24_000,
        steady_start=setting["start"] == "steady",
        **given,
    )


def _check_layers(layers: Rows, soils: Mapping[Cell, Array], storm: Storm | None) -> Iterator[Problem]:
    for row, record in layers:
        if not (record["cohesion"] or record["friction"]):
            yield LAYERS.problem(row, "friction", T("with no cohesion either, the layer has no strength."))
        if number(record, "saturated_weight") < number(record, "weight"):
            yield LAYERS.problem(
                row, "saturated_weight", T("it is less than the unit weight. Check both."), Level.WARNING
            )
        if storm and record.get("ru"):
            yield LAYERS.problem(
                row, "ru", T("with rainfall, the seepage gives the pore pressure. Clear this or the rainfall.")
            )
        if storm and record.get(SOIL.key) not in soils:
            yield LAYERS.problem(
                row, SOIL.key, T("with rainfall, each layer needs a class that is under Soil classes.")
            )


def _check_storm(inputs: Inputs, ground: Ground, storm: Storm | None) -> Iterator[Problem]:
    if storm is None:
        return
    for index in np.flatnonzero(np.diff(storm.ends) <= 0)[:1].tolist():
        yield RAIN.problem(
            inputs["rain"].filled_rows()[index + 1], "until", T("it must be later than in the row above.")
        )
    if max(len(storm.ends), (storm.ends.max() + storm.after) / storm.step) > MAX_STEPS:
        yield SETTINGS.problem(
            0, "step", T("the storm takes more than {count} steps. Use longer ones.", count=MAX_STEPS)
        )
    x = np.linspace(ground.surface.x[0], ground.surface.x[-1], 200)
    rows = (ground.surface.at(x) - ground.base) / storm.cell_height
    if np.ptp(x) / storm.cell_width * rows.mean() > MAX_CELLS or rows.max() > 400:
        yield SETTINGS.problem(0, "cell_height", T("the grid has too many cells. Use larger ones."))
    if np.ptp(ground.surface.y) < 8 * storm.cell_height or np.ptp(x) < 10 * storm.cell_width:
        yield SETTINGS.problem(
            0, "cell_height", T("the cells are coarse for so small a slope. Use smaller ones."), Level.WARNING
        )
    if storm.steady_start and not (
        ground.water and (ground.water_level(x[[0, -1]]) > ground.base + 4 * storm.cell_height).any()
    ):
        message = T("no water table lets water out at the ends, so in steady flow the slope fills up to its toe.")
        yield SETTINGS.problem(0, "start", message, Level.WARNING)
