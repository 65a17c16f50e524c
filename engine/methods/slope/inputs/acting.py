"""Checks the crack, the loads and the anchors against the section, and turns them into actions."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from engine.base.i18n import T
from engine.base.problems import Level, Problem, has_errors
from engine.methods.slope.inputs.action_tables import ANCHORS, IN_PLACE, LOADS
from engine.methods.slope.inputs.section import off_the_profile
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.maths.actions import Actions, Anchor, Load
from engine.methods.slope.maths.ground import Line
from engine.tables.columns import Cell, number
from engine.tables.table import Inputs, Table

_Record = Mapping[str, Cell]
_NEAR_THE_FACE = 0.5  # m
_EXPOSED = 0.05  # m above the ground, from where a bond counts as out of it
_SAME_HEAD, _SAME_DIP = 0.3, math.radians(5)  # m; the anchors of one row differ so much as they are built


def read_actions(inputs: Inputs, surface: Line, problems: list[Problem]) -> Actions:
    """Of tables with no faulty cell."""
    setting = SETTINGS.settings(inputs[SETTINGS.key])
    problems += _check_crack(setting, surface)
    loads = [_load(row, record, surface, problems) for row, record in inputs[LOADS.key].records()]
    rows = list(_in_place(inputs[ANCHORS.key], problems))
    anchors = {row: one for row, record in rows if (one := _anchor(row, record, surface, problems))}
    problems += _repeated(anchors, inputs[ANCHORS.key])
    return Actions(
        number(setting, "crack", 0),
        None if setting["crack_water"] is None else number(setting, "crack_water"),
        number(setting, "seismic", 0),
        loads,
        list(anchors.values()),
        crack_uplift=setting["crack_uplift"] == "yes",
    )


def _check_crack(setting: _Record, surface: Line) -> Iterator[Problem]:
    if number(setting, "crack_water", 0) > number(setting, "crack", 0):
        yield SETTINGS.problem(0, "crack_water", T("it must not be more than the crack's depth."))
    if number(setting, "crack", 0) >= np.ptp(surface.y):
        yield SETTINGS.problem(0, "crack", T("it must be less than the slope's height. Check it and its unit."))


def _load(row: int, record: _Record, surface: Line, problems: list[Problem]) -> Load:
    pressure = number(record, "load")
    ends = (number(record, "start"), pressure), (number(record, "end"), number(record, "end_load", pressure))
    (left, at_left), (right, at_right) = sorted(ends)
    if left == right:
        problems.append(LOADS.problem(row, "end", T("the strip has no width.")))
    elif right <= surface.x[0] or left >= surface.x[-1]:
        problems.append(off_the_profile(LOADS, row, "start", surface))
    return Load(left, right, at_left, at_right, record.get("permanent") == "yes")


def _in_place(table: Table, problems: list[Problem]) -> Iterator[tuple[int, _Record]]:
    for row, record in table.records():
        if record.get(IN_PLACE.key) == "no":
            problems.append(ANCHORS.problem(row, IN_PLACE.key, T("it is not, so it was not counted."), Level.WARNING))
        elif IN_PLACE.key not in record and "yes" in table.column(IN_PLACE.key):
            problems.append(ANCHORS.problem(row, IN_PLACE.key, T("other rows say yes, so say yes or no here too.")))
        else:
            yield row, record


def _repeated(anchors: Mapping[int, Anchor], table: Table) -> Iterator[Problem]:
    """The spacing already counts a row's neighbours, so a line for each anchor would multiply their force."""
    message = T(
        "an earlier row has this head and angle. Give one row for each row of anchors, not for each anchor: the "
        "spacing counts its neighbours."
    )
    firsts: list[tuple[Cell, Anchor]] = []
    for row, one in anchors.items():
        kind = table.cell(row, "kind")
        near = (other for own, other in firsts if own == kind and abs(other.dip - one.dip) < _SAME_DIP)
        if any(math.dist((one.x, one.y), (other.x, other.y)) < _SAME_HEAD for other in near):
            yield ANCHORS.problem(row, "head_x" if table.cell(row, "head_level") is None else "head_level", message)
        else:
            firsts.append((kind, one))


def _head(row: int, record: _Record, surface: Line, problems: list[Problem]) -> float:
    """Its x. On a steep face the level tells that better than a rounded x does."""
    x, level = number(record, "head_x"), number(record, "head_level")
    if math.isnan(level):
        if math.isnan(x):
            problems.append(ANCHORS.problem(row, "head_level", T("give the head's level or its x.")))
        elif not surface.x[0] <= x <= surface.x[-1]:
            problems.append(off_the_profile(ANCHORS, row, "head_x", surface))
        return x
    is_over = surface.y > level
    met = np.flatnonzero(np.diff(is_over))
    places = surface.x[met] + np.diff(surface.x)[met] * (level - surface.y[met]) / np.diff(surface.y)[met]
    if math.isnan(x):
        if len(places) != 1:
            message = T("no face is at that level, or more than one is. Check it, or give the head's x.")
            problems.append(ANCHORS.problem(row, "head_level", message))
        return float(places[0]) if len(places) else x
    if (np.abs(places - x) < _NEAR_THE_FACE).any():
        return float(places[np.abs(places - x).argmin()])
    ground = float(surface.at(np.array(x)))
    if abs(ground - level) > _NEAR_THE_FACE or not surface.x[0] <= x <= surface.x[-1]:
        message = T("the head is not on the ground, which is at {level:.2f} m there.", level=ground)
        problems.append(ANCHORS.problem(row, "head_level", message))
    return x


def _anchor(row: int, record: _Record, surface: Line, problems: list[Problem]) -> Anchor | None:
    faults: list[Problem] = []
    x = _head(row, record, surface, faults)
    length, is_active = number(record, "length"), record["kind"] == "anchor"
    if is_active and "bond" not in record:
        faults.append(ANCHORS.problem(row, "bond", T("the cell is empty. Enter a value.")))
    elif number(record, "bond", 0) > length:
        faults.append(ANCHORS.problem(row, "bond", T("it must not be more than the total length.")))
    problems += faults
    if has_errors(faults):
        return None
    distances = np.linspace(0, length, 41)
    side = 1 if surface.at(x + distances).sum() >= surface.at(x - distances).sum() else -1
    dip, force = math.radians(number(record, "dip")), number(record, "force") / number(record, "spacing")
    anchor = Anchor(
        x, float(surface.at(np.array(x))), side, dip, length, number(record, "bond", length), force, is_active
    )
    along, level = anchor.point(distances[distances >= length - anchor.bond])
    if (level - surface.at(along)).max() > _EXPOSED:
        problems.append(ANCHORS.problem(row, "dip", T("at this angle and length, its bond is not in the ground.")))
    return anchor
