"""Gaps and overlaps in what is assessed, and what has no usable chainage."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.base.i18n import T, Words, joined
from engine.clearance.entries import Entry
from engine.clearance.face_rules import NO_LENGTH
from engine.presentation.blocks import ResultTable
from engine.reports.profile import MAX_LINES
from engine.site.hazards import INRUSH
from engine.site.places import MAIN, Place
from engine.site.site import Site

_Row = tuple[Words, Words, Words, Words]


def _gaps_and_overlaps(site: Site, line: str, lane: list[tuple[Place, Entry]]) -> Iterator[_Row]:
    (reach, farthest), *rest = sorted(lane, key=lambda pair: (pair[0].start, pair[0].end))
    for place, entry in rest:
        between = Place(line, *sorted((place.start, min(reach.end, place.end))))
        if site.alignment.length(between) > NO_LENGTH:
            kind = T("gap") if place.start > reach.end else T("overlap")
            yield kind, entry.kind.name, site.alignment.show(between), joined((farthest.short_name, entry.short_name))
        reach, farthest = (place, entry) if place.end > reach.end else (reach, farthest)


def chainage_checks(site: Site, entries: Sequence[Entry]) -> ResultTable:
    places = [entry.place for entry in entries if entry.place]
    tubes = [tube for tube in site.tubes_with(places) if any(place.line == tube for place in places)]
    lanes = defaultdict[tuple[str, str], list[tuple[Place, Entry]]](list)
    merged: dict[tuple[Words, ...], list[Words]] = {}
    for entry in entries:
        if (
            entry.place
            and entry.place.end > entry.place.start
            and entry.kind.covers_tunnel
            and entry.section is not None
        ):
            for line in tubes if entry.place.line == MAIN and tubes else [entry.place.line]:
                lanes[entry.kind.key, line].append((entry.place, entry))
    for (_, line), lane in sorted(lanes.items()):
        for kind, hazard, chainage, names in _gaps_and_overlaps(site, line, lane):
            merged.setdefault((kind, chainage, names), []).append(hazard)
    rows: list[_Row] = [(kind, joined(hazards), chainage, names) for (kind, chainage, names), hazards in merged.items()]
    unplaced = (
        entry for entry in entries if entry.hazard and (entry.kind is not INRUSH or entry.chainage) and not entry.place
    )
    rows += [(T("no usable chainage"), entry.kind.name, entry.chainage, entry.name) for entry in unplaced]
    rows += [(T("no usable chainage"), "", face.chainage, T("Faces")) for face in site.faces if not face.place]
    if len(lines := {place.line for place in places}) > MAX_LINES:
        rows.append((T("too many lines to draw"), "", "", joined(map(site.alignment.name, sorted(lines)[:20]))))
    return ResultTable.of(T("Chainage checks"), [T("Kind"), T("Hazard"), T("Chainage"), T("Sections")], rows)
