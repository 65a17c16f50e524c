"""Where a line from a drawing can go."""

from collections.abc import Sequence
from functools import partial

from engine.base.i18n import T, Words, joined
from engine.methods.common.commands import ImportLine, LineOwner, LineSlot
from engine.methods.slope.inputs.lines import Point, SlopeLine, lines_of
from engine.methods.slope.inputs.list_table import ABOVE, FACES, GRADIENT, LIFT, NAME, SHAPE, SLOPES
from engine.methods.slope.inputs.settings import SETTINGS
from engine.methods.slope.inputs.slopes import OneSlope, split
from engine.methods.slope.inputs.tables import LAYER, LAYERS, SURFACE
from engine.tables.table import Inputs

_SHAPE_KEYS = [column.key for column in (*SHAPE, ABOVE, GRADIENT, FACES, LIFT)]


def _drawn_in_place_of_shape(inputs: Inputs, row: int, line: SlopeLine, points: Sequence[Point]) -> Inputs:
    slopes = inputs[SLOPES.key].with_cells({key: {row: None} for key in _SHAPE_KEYS})
    return {**line.with_points(inputs, points), SLOPES.key: slopes}


def _slot(inputs: Inputs, slope: OneSlope | None, line: SlopeLine) -> LineSlot:
    present, count = list(line.points(inputs).values()), len(line.rows(inputs))
    if slope and slope.row is not None and line.key == SURFACE.key and (slope.record or {}).keys() & set(_SHAPE_KEYS):
        present = present or list(SlopeLine(line.table, None).points(slope.inputs).values())
        loss = T("The slope's height, angle and benches are cleared under Slopes.")
        return LineSlot(line.name, line.key, present, loss, partial(_drawn_in_place_of_shape, inputs, slope.row, line))
    replaced: Words = T("It replaces the rows that this line has now: {count}.", count=count) if count else ""
    return LineSlot(line.name, line.key, present, replaced, partial(line.with_points, inputs))


def _owners(inputs: Inputs) -> list[LineOwner]:
    """A slope under Slopes with no name can have no rows. The one that Settings names is offered even if it is new."""
    slopes, owners = split(inputs)[0], []
    unlisted = joined((str(inputs[SETTINGS.key].cell(0, "name") or ""), T("(the slope that Settings names)")), " ")
    for item, slope in enumerate(slopes):
        name = None if slope.row is None else slope.place[NAME.key]
        if name or slope.row is None:
            layers = [record.get(LAYER.key) for _, record in slope.inputs[LAYERS.key].records()]
            slots = [_slot(inputs, slope, line) for line in lines_of(name, layers[1:])]
            owners.append(LineOwner(str(name) if name else unlisted, item, slots))
    if slopes[-1].row is not None:
        owners.append(LineOwner(unlisted, None, [_slot(inputs, None, line) for line in lines_of(None, ())]))
    return owners


IMPORT_LINE = ImportLine(
    T("Import a line from DXF"),
    T("For the slope"),
    T("A layer's top is offered once the layer is under Layers."),
    _owners,
)
