"""Applies the rules to every row of one method's result."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from engine.base.i18n import Words, sentences
from engine.clearance import event_rules
from engine.clearance.ground_rules import RULES, Assessed
from engine.clearance.lifts import Lifts
from engine.clearance.objections import Lifted, Objection, bad_input
from engine.methods.common.coverage import PLACE_KEYS
from engine.methods.common.hazard import Hazard
from engine.methods.common.sections import name_with_chainage
from engine.methods.common.signs import Decision, Reason, Record, Signs, Verdict
from engine.site.ground_table import FACE
from engine.site.hazards import HazardKind
from engine.site.places import Place
from engine.site.site import Site

_NO_OBJECTION = Verdict()


def _latest_date(signs: Signs) -> datetime.datetime | None:
    dates = (signs.date, *(one.date for one in (signs.stretch.observations if signs.stretch else ())))
    return max(filter(None, dates), default=None)


def without_repeats(objections: list[Objection]) -> list[Objection]:
    """The worst first. A doubt beside a stop of the same hazard at the same place adds nothing until that is lifted."""
    stopped = {(one.hazard, one.place) for one in objections if one.decision is Decision.STOP}
    kept: dict[tuple[object, ...], Objection] = {}
    for one in sorted(objections, key=lambda one: (-one.decision, not one.blocks_way)):
        if not (one.rule == "unknown" and (one.hazard, one.place) in stopped):
            kept.setdefault((one.rule, one.hazard, one.place, one.name, one.lifted), one)
    return list(kept.values())


class Judge:
    def __init__(self, site: Site, lifts: Lifts, kind: HazardKind, hazard: Hazard, is_rated: bool = False) -> None:
        """Where the engineer has rated a row, even an uneventful one may hold a face."""
        self._passes_over = site.focus is not None and not is_rated
        self._site, self._lifts, self.kind, self.hazard = site, lifts, kind, hazard
        self._places: dict[int, Place | None] = {}

    @cached_property
    def items(self) -> list[int]:
        """Those that are neither plans nor history."""
        left_out = {*self.hazard.left_out, *(self.hazard.uneventful if self._passes_over else ())}
        return [item for item in range(len(self.hazard.rows.rows)) if item not in left_out]

    def place(self, item: int) -> Place | None:
        if item not in self._places:
            table, row = self.hazard.rows.table, self.hazard.rows.rows[item]
            self._places[item] = self._site.alignment.place(*(table.cell(row, key) for key in PLACE_KEYS))
        return self._places[item]

    def _at(self, item: int, objection: Objection, date: datetime.datetime | None, seen: bool) -> Objection:
        place = self.place(item)
        return replace(objection, place=place, name="" if place else self._name(item), date=date, seen=seen)

    def _name(self, item: int) -> Words:
        """The site's refused rows come last, and are known by their own table and row."""
        table, row, site = self.hazard.rows.table, self.hazard.rows.rows[item], self._site
        if self.hazard.first_stretch is not None and len(table) - row <= len(site.ground.refused):
            return site.ground_rows.name(list(site.ground.refused)[row - len(table)])
        return name_with_chainage(table, row)

    def own(self, item: int) -> Iterator[Objection]:
        """To the row as it was assessed."""
        if self.kind not in RULES:
            return
        if (section := self.hazard.rows.section_of(item)) is None:
            yield self._at(item, bad_input(self.kind), date=None, seen=True)
            return
        if self.hazard.is_past(section):
            return
        signs = self.hazard.signs(section)
        assessed = Assessed(self._site, self.kind, self.hazard, section, signs, partial(self.place, item))
        seen = any(one.source == FACE for one in signs.stretch.observations) if signs.stretch else False
        for rule in RULES[self.kind]:
            if (objection := rule(assessed)) and objection.decision is not Decision.PROCEED:
                yield self._at(item, objection, _latest_date(signs), seen and objection.lifted is Lifted.BY_RELEASE)

    @cached_property
    def records(self) -> list[Record]:
        return list(self.hazard.records())

    @cached_property
    def _recorded(self) -> list[tuple[Record, Objection]]:
        found = ((record, one) for record in self.records for one in event_rules.in_an_assessment(self._site, record))
        return [(record, self._at(record.item, one, record.date, seen=True)) for record, one in found if one.decision]

    @cached_property
    def events(self) -> list[Objection]:
        site = self._site
        sketched = [
            replace(one, place=site.extent(sketch.place), date=sketch.date, seen=True)
            for sketch in (site.sketches if self.kind.covers_tunnel else ())
            for one in event_rules.in_a_sketch(site, sketch)
            if one.decision and one.hazard is self.kind
        ]
        return [*(one for _, one in self._recorded), *sketched]

    @cached_property
    def _events_by_item(self) -> dict[int, list[Objection]]:
        """A row answers for the events of its own section, and for any on its place."""
        found = defaultdict[int, list[Objection]](list)
        for record, one in self._recorded:
            for item in {record.item, *record.history}:
                found[item].append(one)
        placed = [(one.place, one) for one in self.events if one.place]
        own = [(item, place) for item in self.items if (place := self.place(item))] if placed else []
        ends = np.array([(place.start, place.end) for _, place in own]).reshape(-1, 2)
        for where, one in placed:
            for at in np.flatnonzero((ends[:, 0] <= where.end) & (ends[:, 1] >= where.start)):
                item, place = own[at]
                if self._site.meet(place, where):
                    found[item].append(one)
        return found

    def _raised(self, item: int) -> list[Objection]:
        return [*self.own(item), *self._events_by_item.get(item, ())]

    def _reasons(self, item: int) -> list[Reason]:
        left = without_repeats([part for one in self._raised(item) for part in self._lifts.remainder(one).objections])
        return [one.reason(self._site) for one in left]

    def verdict(self, item: int) -> Verdict:
        if not (raised := self._raised(item)):
            return _NO_OBJECTION
        return verdict_on(raised, self._lifts, partial(self._reasons, item))


def verdict_on(raised: Sequence[Objection], lifts: Lifts, explain: Callable[[], Sequence[Reason]]) -> Verdict:
    remainders = [*map(lifts.remainder, raised)]
    decisions = (one.decision for remainder in remainders for one in remainder.objections)
    rulings = dict.fromkeys(ruling for remainder in remainders for ruling in remainder.rulings)
    released = (one.decision for one, left in zip(raised, remainders, strict=True) if any(r.date for r in left.rulings))
    lifted = sentences(*map(lifts.describe, rulings)) if rulings else ""
    return Verdict(max(decisions, default=Decision.PROCEED), explain, lifted, max(released, default=Decision.PROCEED))
