"""Puts handles on a slope's section."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from engine.base.i18n import T, joined
from engine.methods.slope.inputs.lines import LEAST_STEP, SlopeLine, lines_of
from engine.methods.slope.inputs.list_table import NAME
from engine.methods.slope.inputs.slopes import OneSlope
from engine.methods.slope.inputs.tables import BOUNDARIES, LAYER
from engine.presentation.drawing import Change, Point
from engine.presentation.figures import Figure
from engine.presentation.handles import HandleLine, Handles
from engine.tables.table import Inputs


def _move(line: SlopeLine, drawn: Mapping[int, Point], index: int, to: Point) -> Change:
    def apply(inputs: Inputs) -> Inputs:
        is_as_drawn = line.points(inputs) == drawn  # if not, the row may be another point's by now
        return line.with_point(inputs, list(drawn)[index], to) if is_as_drawn else inputs

    return Change(T("moving a point of “{line}”", line=line.name), apply)


def draggable(section: Figure, slope: OneSlope) -> Figure:
    """A line that follows from the slope's height and angle has no rows to edit, and so no handles."""
    owner = None if slope.row is None else slope.place[NAME.key]
    lines = [
        HandleLine(line.name, list(points.values()), partial(_move, line, points), LEAST_STEP)
        for line in lines_of(owner, slope.inputs[BOUNDARIES.key].column(LAYER.key))
        if line.key not in slope.made and (points := line.points(slope.inputs))
    ]
    return replace(section, handles=Handles((slope.identity, owner), lines)) if lines else section


def sketch_of(section: Figure, slope: OneSlope) -> Figure:
    """Sketches stand one under another, so each says whose it is."""
    title = joined((str(slope.place[NAME.key] or ""), section.title), ": ")
    return draggable(replace(section, title=title), slope)
