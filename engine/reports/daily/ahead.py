"""The ground ahead of a face, and the days until it is reached."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from engine.base.i18n import T, Words, joined, sentences
from engine.clearance.decisions import Clearance, FaceDecision
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.clearance.face_rules import Standpoint
from engine.presentation.blocks import Block, Header, Paragraph, ResultTable, Value
from engine.presentation.severity import Grade, Severity
from engine.site.classes_along import Classed, classes_on, worst_ends
from engine.site.ground_table import DESCRIPTION, DESIGN, FACE, FORECAST
from engine.site.hazards import EVERYWHERE
from engine.site.places import Place
from engine.site.rock_class import show_classes

SIGHT = 100  # m
_LONGEST = 120  # characters
_LATELY, _LEAST_TIME, _DAY = datetime.timedelta(7), datetime.timedelta(hours=6), datetime.timedelta(1)


def present_advance(here: Standpoint) -> float | None:
    """In metres a day, over the entries of the last week."""
    since = here.site.today - _LATELY
    lately = [(one.date, one.reached(here.face.side)) for one in here.face.entries if one.date]
    if not (lately := [pair for pair in lately if pair[0].date() >= since]):
        return None
    (began, start), (ended, end) = lately[0], lately[-1]
    dug = here.site.alignment.length(Place(here.at.line, *sorted((start, end))))
    return dug / ((ended - began) / _DAY) if dug and ended - began >= _LEAST_TIME else None


def _hazard(entry: Entry | None) -> Value:
    if entry is None:
        return Grade("", NOT_ASSESSED, Severity.HIGH)
    words = joined((entry.grade_words, entry.decision), " · ")
    held = Severity.EXTREME if entry.stops else Severity.SLIGHT if entry.decided else Severity.HIGH
    return Grade("", words, max(entry.severity or Severity.SLIGHT, held))


def _classes(rows: Sequence[Classed]) -> tuple[Value, Value]:
    design, forecast = (worst_ends([one for one in rows if one.source == source]) for source in (DESIGN, FORECAST))
    shown = [show_classes(*ends) if ends else "—" for ends in (design, forecast)]
    if design and forecast and forecast[1] > design[1]:
        return shown[0], Grade("", T("{rock}, worse than designed", rock=shown[1]), Severity.MODERATE)
    return shown[0], shown[1]


def _described(here: Standpoint, at: Place) -> str:
    """In the words of forecast and design, which may name a fault that no grade does."""
    table = here.site.ground_rows.table
    rows = (one.row for stretch in here.site.stretches_on(at) for one in stretch.observations if one.source != FACE)
    text = " / ".join(dict.fromkeys(str(cell) for row in rows if (cell := table.cell(row, DESCRIPTION.key))))
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "…"


def _pieces(here: Standpoint, sight: Place, entries: Sequence[Entry]) -> Iterator[tuple[Place, tuple[Value, ...]]]:
    """The nearest first. `entries` are the worst first."""
    classes = classes_on(here.site, here.face, sight)
    places = [
        *(one.place for one in classes if one.source in (DESIGN, FORECAST)),
        *(e.place for e in entries if e.place),
    ]
    cuts = {at for one in (sight, *places) for at in (one.start, one.end) if sight.start <= at <= sight.end}
    for ends in list(pairwise(sorted(cuts)))[:: here.face.side]:
        if here.site.alignment.length(piece := Place(sight.line, *ends)) > 0:
            middle = Place(sight.line, sum(ends) / 2, sum(ends) / 2)
            there = [one for one in entries if one.place and one.place.overlaps(middle)]
            worst = (next((one for one in there if one.kind is kind), None) for kind in EVERYWHERE)
            rock = _classes([one for one in classes if one.place.overlaps(middle)])
            yield piece, (*rock, *map(_hazard, worst), _described(here, middle))


def ahead_page(clearance: Clearance, decided: FaceDecision) -> list[Block]:
    site, face, alignment = clearance.site, decided.face, clearance.site.alignment
    if not (face.place and face.side):
        return [Paragraph(T("The face's direction is not given."))]
    here = Standpoint(site, face, face.place)
    far = here.moved(face.side * SIGHT)
    sight = Place(here.at.line, *sorted((here.at.start, max(far, 0))))
    rate = present_advance(here)
    near = [e for e in clearance.entries if e.place and alignment.share(e.place.line, sight.line)]
    near = [e for e in near if e.place and e.place.overlaps(sight)]

    def when(place: Place) -> tuple[Value, ...]:
        metres = here.distance(place)
        return (
            alignment.show(Place(sight.line, place.start, place.end)),
            round(metres, 1),
            metres / rate if rate else None,
        )

    rows: list[tuple[Value, ...]] = []
    for cells, run in groupby(_pieces(here, sight, [e for e in near if e.kind.covers_tunnel]), lambda pair: pair[1]):
        ends = [at for piece, _ in run for at in (piece.start, piece.end)]
        rows.append((*when(Place(sight.line, min(ends), max(ends))), *cells))
    spots = sorted(
        ((e.place, e) for e in near if e.place and not e.kind.covers_tunnel), key=lambda p: here.distance(p[0])
    )
    others = [(*when(place), joined((e.kind.name, e.short_name), " · "), _hazard(e)) for place, e in spots]
    where: list[Header] = [T("Stretch"), (T("Metres ahead"), ""), (T("Days until"), ".1f")]
    pace: Words = (
        T("Days are counted at the advance of the last week, {rate:.1f} m a day.", rate=rate)
        if rate
        else T("The log shows no advance in the last week, so no days are counted.")
    )
    return [
        Paragraph(sentences(T("The next {metres} m.", metres=SIGHT), pace)),
        ResultTable.of(
            "", [*where, T("Design class"), T("Forecast class"), *(k.name for k in EVERYWHERE), T("Description")], rows
        ),
        *([ResultTable.of("", [*where, T("Hazard"), T("Grade")], others)] if others else []),
    ]
