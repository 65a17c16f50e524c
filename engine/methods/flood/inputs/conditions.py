"""The indicators' values, row by row, for telling whether anything has got worse since a release."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from engine.methods.common.coverage import Coverage, placed_rows
from engine.methods.flood.inputs.ground import Link
from engine.methods.flood.inputs.system import read_system
from engine.methods.flood.maths.grading import Scale
from engine.site.conditions import Condition, also_apart
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Column
from engine.tables.table import Inputs, Table

_HUGE = 1e12  # stands for the open end of a range


def _condition(column: Column, scale: Scale, place: Place, *ends: float) -> Condition:
    sign = 1 if scale.rising else -1
    badness = min(max(sign * end for end in ends), _HUGE)
    return Condition(column.key, place, badness, badness >= sign * scale.thresholds[1], column.name)


def conditions(inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    if (system := read_system(inputs)[0]) is None:
        return
    table, coverage = inputs["sections"], Coverage(site, Table(), 0, [])
    rows = list(placed_rows(site, table, matters))
    observations = [one for one in site.ground.observations if matters(one.place)]
    places = {*(place for _, place in rows), *(site.extent(one.place) for one in observations)}
    for column, scale in zip(system.columns, system.model.scales, strict=True):
        link, condition = Link(column, coverage), partial(_condition, column, scale)
        for seen in observations:
            for fact in link.in_row(seen):
                one = condition(site.extent(seen.place), fact.low, fact.high)
                yield from also_apart(replace(one, date=seen.date, replaces=seen.is_sketch), "ground")
        for fact in link.converted(site.everywhere):
            yield from (replace(condition(place, fact.low, fact.high), usual=True) for place in places)
        for row, place in rows:
            if isinstance(cell := table.cell(row, column.key), float):
                yield from also_apart(condition(place, cell), "sections")
