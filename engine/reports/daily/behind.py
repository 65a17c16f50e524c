"""The ground behind a face: what was designed, forecast and met, and how often each was right."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from engine.base.i18n import T, Words
from engine.presentation.blocks import Block, Header, Paragraph, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.project.journal import Owner
from engine.site.classes_along import Classed, Ends, classes_on, worst_ends
from engine.site.faces import Face
from engine.site.ground_table import DESIGN, FACE, FORECAST
from engine.site.places import Place
from engine.site.rock_class import show_classes
from engine.site.site import Site

_RIGHT, _WORSE, _BETTER = range(3)


@dataclass(frozen=True)
class _Look:
    place: Place
    met: int
    expected: tuple[Ends | None, Ends | None]  # by the design, and by the forecasts


def dug_by(site: Site, face: Face) -> Place | None:
    """Back to where another face has been, or to the end of the line."""
    if not ((track := Owner(site, face).track) and face.side):
        return track
    others = (Owner(site, one).track for one in site.faces if one.place != face.place)
    on_line = [one for one in others if one and site.alignment.share(one.line, track.line)]
    if face.side > 0:
        start = max(((one.end + track.start) / 2 for one in on_line if one.end <= track.start), default=0)
        return Place(track.line, start, track.end)
    end = min(((one.start + track.end) / 2 for one in on_line if one.start >= track.end), default=math.inf)
    return Place(track.line, track.start, end)


def _looks(rows: Sequence[Classed]) -> list[_Look]:
    """The latest at each place. A forecast that was made after the look foretold nothing."""
    met = sorted((one for one in rows if one.source == FACE), key=lambda one: (str(one.date or ""), one.ends[1]))
    expected, found = [one for one in rows if one.source != FACE], []
    for look in {(one.place.start, one.place.end): one for one in met}.values():
        start, end = look.place.start, look.place.end
        there = [one for one in expected if one.place.start <= end and one.place.end >= start]
        there = [one for one in there if one.place.overlaps(look.place)]
        design = [one for one in there if one.source == DESIGN]
        forecast = [
            one for one in there if one.source == FORECAST and not (one.date and look.date and one.date > look.date)
        ]
        found.append(_Look(look.place, look.ends[1], (worst_ends(design), worst_ends(forecast))))
    return found


def _outcome(met: int, expected: Ends) -> int:
    return _WORSE if met > expected[1] else _BETTER if met < expected[0] else _RIGHT


def _score(name: Words, outcomes: Counter[int]) -> tuple[Value, ...]:
    total = outcomes.total()
    return name, total, *(outcomes[one] / total if total else None for one in (_RIGHT, _WORSE, _BETTER))


def _expected(met: int, ends: Ends | None) -> Value:
    if ends and _outcome(met, ends) == _WORSE:
        return Grade("", T("{rock}, too hopeful", rock=show_classes(*ends)), Severity.MODERATE)
    return show_classes(*ends) if ends else "—"


def behind_page(site: Site, face: Face) -> list[Block]:
    dug = dug_by(site, face)
    if not (dug and (looks := _looks(classes_on(site, face, dug)))):
        return [Paragraph(T("No look at this face has given a rock class yet."))]
    looks.sort(key=lambda one: one.place.start, reverse=face.side >= 0)
    scores = [
        _score(name, Counter(_outcome(one.met, ends) for one in looks if (ends := one.expected[index])))
        for index, name in enumerate((T("Design class"), T("Forecast class")))
    ]
    rows: list[tuple[Value, ...]] = []
    for (met, expected), run in groupby(looks, lambda one: (one.met, one.expected)):
        places = [one.place for one in run]
        where = site.alignment.show(Place(dug.line, min(p.start for p in places), max(p.end for p in places)))
        rows.append((where, len(places), *(_expected(met, ends) for ends in expected), show_classes(met, met)))
    count: Header = (T("Looks"), "")
    shares: list[Header] = [(T("Right"), ".0%"), (T("The rock was worse"), ".0%"), (T("The rock was better"), ".0%")]
    return [
        ResultTable.of("", ["", count, *shares], scores),
        Paragraph(T("Each place that was looked at counts once. A range is right if it holds the class that was met.")),
        ResultTable.of("", [T("Stretch"), count, T("Design class"), T("Forecast class"), T("Class met")], rows),
    ]
