"""Whether work may go on at a face."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from engine.base.i18n import T, Text, joined
from engine.clearance.entries import Entry
from engine.presentation.severity import Severity
from engine.site.hazards import BANDS
from engine.site.places import LEFT, MAIN, RIGHT, Place
from engine.site.site import Site

NEARBY = 30  # m


def distance(site: Site, entry: Entry, face: Place) -> float:
    """A portal counts for every tube."""
    place, alignment = entry.place, site.alignment
    shared = place and alignment.share(
        MAIN if entry.kind.at_portal and alignment.is_tube(place.line) else place.line, face.line
    )
    return alignment.distance(face, place) if place and shared else math.inf


def _reach(entry: Entry) -> float:
    """A wall is measured at a point, so it counts when it is nearby."""
    return 0 if entry.kind.covers_tunnel else NEARBY


def at_face(site: Site, entries: Sequence[Entry], face: Place) -> list[Entry]:
    """Worst first."""
    return [entry for entry in entries if distance(site, entry, face) <= _reach(entry)]


def _may_be_at(site: Site, entry: Entry, face: Place) -> bool:
    """It has no readable chainage, or the face's chainage in a tube whose name may be a slip."""
    if entry.place is None:
        return entry.kind.along_tunnel
    return {entry.place.line, face.line} != {LEFT, RIGHT} and site.alignment.distance(face, entry.place) <= _reach(
        entry
    )


def _limits(site: Site, entries: Sequence[Entry], face: Place) -> Iterator[float]:
    """On each side, where cleared ground ends, if that is nearby. Which way the face advances is not known."""
    near = [(e, e.place) for e in entries if e.place and e.kind.covers_tunnel and distance(site, e, face) <= NEARBY + 1]
    needed = {kind.key for kind in BANDS if kind.covers_tunnel}

    def cleared(metres: float) -> bool:
        there = [entry for entry, place in near if place.start <= metres <= place.end]
        return {entry.kind.key for entry in there} == needed and all(e.decided and not e.stops for e in there)

    ends = {end for _, place in near for end in (place.start, place.end)}
    for side in (-1, 1):
        ahead = sorted((end for end in ends if 0 <= side * (end - face.start) <= NEARBY), reverse=side < 0)
        yield from islice((end for end in ahead if not cleared(end + side * 0.01)), 1)


def decision(site: Site, entries: Sequence[Entry], face: Place) -> tuple[Text, Severity]:
    here = at_face(site, entries, face)
    if any(entry.stops for entry in here):
        return T("STOP"), Severity.EXTREME
    assessed = {entry.kind.key for entry in here}
    doubtful = any(
        entry.stops or not entry.decided for entry in (*here, *(e for e in entries if _may_be_at(site, e, face)))
    )
    if doubtful or any(kind.covers_tunnel and kind.key not in assessed for kind in BANDS):
        return T("NOT CLEARED: the assessment is incomplete"), Severity.HIGH
    limits = [site.alignment.chainage(face.line, limit) for limit in _limits(site, entries, face)]
    if limits:
        return T("PROCEED, but not past {chainages}", chainages=joined(limits, " / ")), Severity.MODERATE
    return T("PROCEED"), Severity.LOW
