"""The rules on how far the invert and the lining may lag behind a face."""

import datetime
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.base.i18n import T, Text, Words
from engine.clearance.face_rules import Effect, Standpoint
from engine.clearance.objections import Lifted, Objection, guard
from engine.methods.common.signs import Decision
from engine.site.classes_along import worst_class
from engine.site.disagreements import are_rivals
from engine.site.ground_rows import beside
from engine.site.hazards import COLLAPSE
from engine.site.log_entries import LogEntry
from engine.site.log_table import INVERT, LINING
from engine.site.places import Place
from engine.site.rock_class import CLASSES, show_classes
from engine.site.rules_table import INVERT_KEYS, LINING_KEYS

_MOST_RIVALS = 6
_WORKS = ((INVERT.key, T("Invert"), INVERT_KEYS), (LINING.key, T("Lining"), LINING_KEYS))


@dataclass(frozen=True)
class Lag:
    key: str
    name: Text
    written: str = ""  # where it was last recorded to be
    date: datetime.datetime | None = None
    span: Place | None = None  # from there to the face; none if that cannot be so
    metres: float = 0
    rock: int = 0  # the worst class on the span
    allowed: float = math.inf

    @property
    def is_exceeded(self) -> bool:
        return self.metres > self.allowed


def _lag(here: Standpoint, key: str, name: Text, limits: Sequence[str]) -> Lag:
    """By the last entry that gives it, or by the worst of those of that shift and place."""
    log = here.site.inputs["log"]
    cells = log.column(key)
    entries = [*islice((one for one in reversed(here.face.entries) if cells[one.row]), _MOST_RIVALS)]
    rivals = [*entries[:1], *(one for one in entries[1:] if are_rivals(log, one, entries[0]))]
    found = (_lag_by(here, one, key, name, limits) for one in rivals)
    return max(found, key=lambda lag: lag.metres if lag.span else math.inf, default=Lag(key, name))


def _lag_by(here: Standpoint, entry: LogEntry, key: str, name: Text, limits: Sequence[str]) -> Lag:
    site, cell = here.site, here.site.inputs["log"].cell(entry.row, key)
    written, place = str(cell), beside(site.alignment, cell, here.at)
    is_ahead = place is not None and here.side(place) * here.face.side > 0
    if place is None or is_ahead or not site.alignment.share(place.line, here.at.line):
        return Lag(key, name, written, entry.date)
    span = Place(here.at.line, min(place.end, here.at.start), max(place.start, here.at.start))
    rock = worst_class(site, here.face, span, here.setting("look_reach"))
    rock = len(CLASSES) - 1 if rock is None else rock
    up_to_its_class = (site.rules[one] for one in limits[: rock + 1])
    allowed = min((limit for limit in up_to_its_class if isinstance(limit, float)), default=math.inf)
    return Lag(key, name, written, entry.date, span, here.distance(place), rock, allowed)


def lags(here: Standpoint) -> list[Lag]:
    return [_lag(here, *one) for one in _WORKS]


def _finding(lag: Lag) -> Words:
    if lag.span is None:
        return T("{works}: “{text}” is no chainage behind this face.", works=lag.name, text=lag.written)
    return T(
        "{works} is {metres:g} m behind the face, where class {rock} allows {allowed:g} m.",
        works=lag.name,
        metres=round(lag.metres, 2),
        rock=show_classes(lag.rock, lag.rock),
        allowed=lag.allowed,
    )


def lagging_works(here: Standpoint) -> Iterator[tuple[Effect, Objection]]:
    """Within one look's advance of its limit, the face may go only as far as that."""
    decision = guard(here.site, "distances")
    for lag in (lag for lag in lags(here) if lag.written and decision):
        remedy = T("Bring it up, and enter where it has got to.") if lag.span else T("Correct the entry.")
        objection = Objection(lag.key, decision, COLLAPSE, _finding(lag), remedy, Lifted.NEVER, lag.span, date=lag.date)
        if lag.span is None or lag.is_exceeded:
            yield Effect(decision if lag.span else Decision.NOT_CLEARED, ""), objection
        elif here.face.side and (left := lag.allowed - lag.metres) < here.setting("look_reach"):
            limit = here.moved(here.face.side * left)
            yield Effect(Decision.PROCEED, "", limit, lag.key), objection
