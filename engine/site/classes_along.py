"""The rock class along a line: as designed, as forecast, and as met."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.base.memo import by_identity
from engine.site.alignment import Alignment
from engine.site.faces import Face
from engine.site.ground_table import DATE, DESIGN, DESIGN_CLASS, FACE, ROCK_CLASS, SOURCE
from engine.site.places import Place
from engine.site.rock_class import class_ends
from engine.site.scope import places_in
from engine.site.site import Site
from engine.tables.dates import date_of
from engine.tables.table import Table

Ends = tuple[int, int]  # the best class and the worst


class Classed(NamedTuple):
    place: Place
    source: str
    ends: Ends
    date: datetime.datetime | None


@by_identity
def _of_ground(alignment: Alignment, table: Table) -> list[Classed]:
    found = []
    for row, place in enumerate(places_in(alignment, table)):
        own = str(table.cell(row, SOURCE.key) or DESIGN)
        for source, column in ((own, ROCK_CLASS), (DESIGN, DESIGN_CLASS)) if place else ():
            if place and (ends := class_ends(table.cell(row, column.key))):
                found.append(Classed(place, source, ends, date_of(table.cell(row, DATE.key))))
    return found


def _logged(site: Site, face: Face, within: Place) -> Iterator[Classed]:
    log = site.inputs["log"]
    for entry in (one for one in face.entries if within.start <= one.metres <= within.end):
        for source, column in ((FACE, ROCK_CLASS), (DESIGN, DESIGN_CLASS)):
            if entry.place and (ends := class_ends(log.cell(entry.row, column.key))):
                yield Classed(entry.place, source, ends, entry.date)


def classes_on(site: Site, face: Face, within: Place) -> list[Classed]:
    """From the ground table, and from this face's entries."""
    rows = _of_ground(site.alignment, site.inputs["ground"])
    own = (one for one in rows if one.place.overlaps(within) and site.alignment.share(one.place.line, within.line))
    return [*own, *_logged(site, face, within)]


def worst_ends(rows: Sequence[Classed]) -> Ends | None:
    return (max(one.ends[0] for one in rows), max(one.ends[1] for one in rows)) if rows else None


def worst_class(site: Site, face: Face, within: Place, reach: float) -> int | None:
    """What was met, and what was expected wherever nobody looked for more than `reach`."""
    rows = classes_on(site, face, within)
    met = [one for one in rows if one.source == FACE]
    looks = sorted({within.start, within.end, *(at for one in met for at in (one.place.start, one.place.end))})
    unseen = [Place(within.line, *pair) for pair in pairwise(looks) if pair[1] - pair[0] > reach]
    expected = [one for one in rows if not met or any(map(one.place.overlaps, unseen))]
    ends = worst_ends([*met, *expected])
    return ends[1] if ends else None
