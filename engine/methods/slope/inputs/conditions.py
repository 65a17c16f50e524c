"""The slopes' inputs, for telling whether anything has changed since a release."""

from collections.abc import Callable, Iterator

from engine.methods.common.coverage import PLACE_KEYS
from engine.methods.slope.inputs.slopes import split
from engine.site.conditions import Condition
from engine.site.hazards import SLOPE
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.identity import digest
from engine.tables.table import Inputs


def conditions(inputs: Inputs, site: Site, matters: Callable[[Place], bool]) -> Iterator[Condition]:
    """Only a run tells whether a change is for the worse, so any change counts."""
    for slope in split(inputs)[0]:
        if (place := site.alignment.place(*map(slope.place.get, PLACE_KEYS))) and matters(place):
            content = digest(slope.inputs[key] for key in sorted(slope.inputs))
            yield Condition(
                f"slope {content} {(slope.record or {}).get('groundwater')}", site.extent(place), 0, True, SLOPE.name
            )
            for one in slope.unread:
                yield Condition(f"slope {one.label} {one.cell}", site.extent(place), 0, True, one.label or SLOPE.name)
