"""Checks the soils, the storm and any given slip against the ground, and turns them into a case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.i18n import T, Words
from engine.base.problems import Level, Problem, has_errors
from engine.methods.slope.inputs.acting import read_actions
from engine.methods.slope.inputs.action_tables import ANCHORS, LOADS
from engine.methods.slope.inputs.section import Rows, read_line
from engine.methods.slope.inputs.settings import CIRCLE_KEYS, SETTINGS
from engine.methods.slope.inputs.soil_tables import HYDRAULICS, SOILS
from engine.methods.slope.inputs.tables import LAYER, LAYERS, RAIN, SLIP, SOIL
from engine.methods.slope.maths.case import Case, Solver
from engine.methods.slope.maths.circles import Circles, given_circle
from engine.methods.slope.maths.criteria import Criteria
from engine.methods.slope.maths.forces import Strength
from engine.methods.slope.maths.ground import Ground
from engine.methods.slope.maths.mesh import MAX_CELLS
from engine.methods.slope.maths.polylines import Polylines, given_polyline
from engine.methods.slope.maths.storm_flow import Storm
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs
from engine.uncertainty.arrays import Array

TO_METRES = np.array([0.01, 1, 1, 100, 1])  # of the hydraulic parameters
MAX_STEPS, MAX_LAYERS = 1000, 20
_MAX_ROWS = 400  # of cells, in one column of the grid
_CHECKED = (LAYERS, RAIN, SOILS, SLIP, LOADS, ANCHORS, SETTINGS)


@dataclass(frozen=True)
class Model:
    case: Case
    layer_names: Sequence[Words]
    setting: Mapping[str, Cell]

    @property
    def criteria(self) -> Criteria:
        normal = number(self.setting, "required")
        storm, earthquake = (number(self.setting, key, normal) for key in ("required_storm", "required_earthquake"))
        suction, pond = (self.setting[key] == "yes" for key in ("rely_on_suction", "rely_on_pond"))
        return Criteria(normal, storm, earthquake, suction, pond)

    @property
    def studied_case(self) -> Case:
        return self.case if self.criteria.relies_on_pond else self.case.without_pond()


def read_model(inputs: Inputs, ground: Ground) -> tuple[Model | None, list[Problem]]:
    layers, setting = list(inputs["layers"].records()), SETTINGS.settings(inputs["settings"])
    problems = [problem for spec in _CHECKED for problem in spec.check(inputs[spec.key])]
    problems += [*LAYERS.repeats(inputs["layers"], LAYER.key), *SOILS.repeats(inputs["soils"], SOIL.key)]
    if not 0 < len(layers) <= MAX_LAYERS:
        problems.append(LAYERS.problem(None, None, T("Enter from 1 to {count} layers.", count=MAX_LAYERS)))
    if has_errors(problems):
        return None, problems
    soils = {record[SOIL.key]: means_of(record) for _, record in inputs["soils"].records()}
    storm = _storm(inputs, setting)
    problems += [*_check_layers(layers, soils, storm), *_check_storm(inputs, ground, storm)]
    problems += _check_mantle(layers, ground, number(setting, "least_depth"))
    for row, record in inputs["soils"].records():
        if number(record, "theta_r") >= number(record, "theta_s"):
            problems.append(SOILS.problem(row, "theta_r", T("it must be less than θs.")))
    actions = read_actions(inputs, ground.surface, problems)
    circle = _circle(setting, ground, actions.crack, problems)
    line = _slip(list(inputs[SLIP.key].records()), ground, actions.crack, problems)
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
        actions,
        Solver(setting["solver"]),
        line,
        setting["shapes"] == "circles",
    )
    return Model(case, [str(record[LAYER.key]) for _, record in layers], setting), problems


def _circle(setting: Mapping[str, Cell], ground: Ground, crack: float, problems: list[Problem]) -> Circles | None:
    given = [key for key in CIRCLE_KEYS if setting[key] is not None]
    circle = given_circle(ground, *(number(setting, key) for key in given)) if len(given) == len(CIRCLE_KEYS) else None
    if given and circle is None:
        message = T("give all three values, for a circle that cuts the ground twice below its centre.")
        problems.append(SETTINGS.problem(0, given[-1], message))
    return circle and circle.cracked(ground, crack)


def _slip(rows: Rows, ground: Ground, crack: float, problems: list[Problem]) -> Polylines | None:
    if not rows:
        return None
    faults: list[Problem] = []
    line = read_line(SLIP, rows, "slip", faults)
    found = None if faults or len(rows) < 2 else given_polyline(ground, line, crack)
    if not (found or faults):
        message = T("the slip surface must run under the ground and reach it at both ends, or end at the crack.")
        faults.append(SLIP.problem(rows[0][0], "slip", message))
    elif found and found.y.min() < ground.base - 1e-6:
        lowest = min(rows, key=lambda pair: number(pair[1], "slip"))[0]
        faults.append(SLIP.problem(lowest, "slip", T("it is below the base, at {level:g} m.", level=ground.base)))
    problems += faults
    return found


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


def _check_mantle(layers: Rows, ground: Ground, least_depth: float) -> Iterator[Problem]:
    """By its usual thickness on the slope, since any layer is thin where it ends."""
    x = ground.surface.even_steps()
    levels = ground.levels(x)
    if len(levels) < 2:
        return
    thickness = (levels[0] - levels[1])[np.abs(np.gradient(levels[0], x)) > 0.1]
    thickness = thickness[thickness > 0.01]
    usual = float(np.median(thickness)) if thickness.size else np.inf
    if usual < least_depth:
        message = T(
            "it is about {thickness:.2g} m thick, so no slip within it was tried. Lower the least slip depth if such "
            "a slip matters.",
            thickness=usual,
        )
        yield LAYERS.problem(layers[0][0], LAYER.key, message, Level.WARNING)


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
    if np.ptp(x) / storm.cell_width * rows.mean() > MAX_CELLS or rows.max() > _MAX_ROWS:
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
