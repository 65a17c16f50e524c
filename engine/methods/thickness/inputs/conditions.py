"""The walls' values, for telling whether anything has got worse since a release."""

from collections.abc import Callable, Iterator

from engine.methods.common.coverage import placed_rows
from engine.methods.thickness.inputs.tables import PARAMETERS, SETTINGS, SHEAR, TENSILE, WALL
from engine.methods.thickness.inputs.walls import OWN_COLUMNS
from engine.site.conditions import Condition
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.identity import digest
from engine.tables.table import Inputs


def conditions(inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """Which way a formula's parameter is worse is not known, so any change of those counts."""
    table, shared = inputs["sections"], digest([inputs[PARAMETERS.key], inputs[SETTINGS.key]])
    for row, place in placed_rows(site, table, matters):
        yield Condition(f"wall parameters {shared}", place, 0, True, PARAMETERS.title)
        if isinstance(thickness := table.cell(row, WALL.key), float):
            yield Condition(WALL.key, place, -thickness, True, WALL.name)
        for column in OWN_COLUMNS:
            if ends := column.ends(table.cell(row, column.key)):
                is_strength = column in (TENSILE, SHEAR)
                yield Condition(f"wall {column.key}", place, -ends[0] if is_strength else ends[1], True, column.name)
