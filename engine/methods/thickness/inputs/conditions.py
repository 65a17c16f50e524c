"""The walls' values, for telling whether anything has got worse since a release."""

from collections.abc import Callable, Iterator

from engine.methods.common.coverage import placed_rows
from engine.methods.thickness.inputs.tables import PARAMETERS, SETTINGS, SHEAR, TENSILE, WALL
from engine.methods.thickness.inputs.unread import Unread
from engine.methods.thickness.inputs.walls import OWN_COLUMNS
from engine.site.conditions import Condition
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.identity import digest
from engine.tables.table import Inputs


def conditions(inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """Which way a formula's parameter is worse is not known, so any change of those counts."""
    table, shared = inputs["sections"], digest([inputs[PARAMETERS.key], inputs[SETTINGS.key]])
    unread = Unread(table)
    for row, place in placed_rows(site, table, matters):
        yield Condition(f"wall parameters {shared}", place, 0, True, PARAMETERS.title)
        if thickness := WALL.ends(table.cell(row, WALL.key)):
            yield Condition(WALL.key, place, -thickness[0], True, WALL.name)
        for header, text in unread.of(row).items():
            yield Condition(f"wall {header} {text}", place, 0, True, header)
        for column in OWN_COLUMNS:
            if ends := column.ends(table.cell(row, column.key)):
                is_strength = column in (TENSILE, SHEAR)
                yield Condition(f"wall {column.key}", place, -ends[0] if is_strength else ends[1], True, column.name)
