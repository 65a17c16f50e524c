"""The rows of the ground table, each checked, placed and turned into facts."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from engine.base.i18n import T, Text, Words
from engine.base.problems import Level, Problem
from engine.site import ground_table as ground
from engine.site.alignment import Alignment, Unplaced
from engine.site.faces import Headings
from engine.site.facts import ROCK_CLASS, Facts
from engine.site.ground_rows import GroundRows
from engine.site.ground_table import DESIGN, FACE, FORECAST, GROUND
from engine.site.log_table import RECORDED_BY
from engine.site.places import MAIN, Place
from engine.site.row_facts import FactReader
from engine.tables.columns import Cell, number
from engine.tables.dates import date_of
from engine.tables.numbers import show_number
from engine.tables.spec import HIDDEN, was_hidden
from engine.tables.table import Table

_Record = Mapping[str, Cell]
_SEEN_IN_A_LOOK = (ROCK_CLASS, ground.INTEGRITY.key, ground.GROUNDWATER.key)
_KILOMETRE = 1000


@dataclass(frozen=True)
class Observation:
    row: int
    place: Place
    source: str
    date: datetime.datetime | None
    origin: Words
    facts: Facts
    design_facts: Facts  # what the row quotes of the design beside its own
    is_sketch: bool  # of just its place, so that it replaces what was expected there
    is_look: bool = False  # at a face, and it says something of the ground
    misdated: bool = False
    by: str = ""  # who recorded it


class GroundReader:
    def __init__(
        self,
        rows: GroundRows,
        alignment: Alignment,
        reader: FactReader,
        headings: Headings,
        rules: _Record,
        today: datetime.date,
    ) -> None:
        self._rows, self._alignment, self._rules, self._today = rows, alignment, rules, today
        self._reader, self._headings, self._twin = reader, headings, False
        self.observations: list[Observation] = []
        self.partly_read: list[Observation] = []  # the sound cells of the refused rows
        self.refused: dict[int, Place | None] = {}  # the rows with an error, and where they claim to be
        self.problems: list[Problem] = []
        self._read(rows.table)

    def _read(self, table: Table) -> None:
        # A chainage that cannot be read is only a warning in other tables. Here nothing is left without it.
        of_cells = [one for one in GROUND.check(table) if one.column not in (ground.START.key, "to")]
        faulty, faults = defaultdict[int | None, set[str | None]](set), list[Problem]()
        for fault in (one for one in of_cells if one.level is Level.ERROR):
            faulty[fault.row].add(fault.column)
        placed = [(row, record, *self._placed(row, record)) for row, record in table.records()]
        self._twin = self._headings.has_two_tubes(place for _, _, place, _ in placed if place)
        for row, record, place, own in placed:
            faults += own
            is_placed = place is not None and not any(one.level is Level.ERROR for one in own)
            if place and is_placed and row not in faulty:
                self.observations.append(self._observed(row, record, place, faults))
                continue
            self.refused[row] = place
            if place and is_placed:
                sound = {key: cell for key, cell in record.items() if key not in faulty[row]}
                self.partly_read.append(replace(self._observed(row, sound, place, []), is_sketch=False, is_look=False))
        # Without them, the milder rows on the same ground would grade it.
        self.observations += [one for one in self.partly_read if self._lies_on_others(one.place)]
        # The log checks its own cells, in all of its rows.
        told = [one for one in of_cells if not self._rows.is_logged(one.row or 0)]
        told += [one for one in faults if one.level is not Level.ERROR or not self._rows.is_logged(one.row or 0)]
        in_order = sorted([*told, *self._doubtful_lines()], key=lambda one: one.row or 0)
        self.problems = [*map(self._rows.at_home, in_order)]

    def _lies_on_others(self, place: Place) -> bool:
        return any(
            one.place.overlaps(place) and self._alignment.share(one.place.line, place.line) for one in self.observations
        )

    def _placed(self, row: int, record: _Record) -> tuple[Place | None, list[Problem]]:
        start = record.get(ground.START.key) or (None if "to" in record else record.get(ground.FACE_AT.key))
        place = self._alignment.locate(start, record.get("to") if start else None, record.get("tube"))
        if isinstance(place, Unplaced):
            return None, [self._rows.problem(row, "to" if place.at_end else ground.START.key, place.reason)]
        stated, source = record.get("length"), record.get("source", DESIGN)
        if isinstance(stated, float):
            reach = abs(stated)
        else:
            reach = number(self._rules, "look_ahead") if source == FORECAST and ground.START.key not in record else 0
        if place.start == place.end and source != FACE and reach:
            place = self._headings.ahead_of(place, reach)
            message = T("with no far end, the row was taken to cover {extent}.", extent=self._alignment.show(place))
            return place, [self._rows.problem(row, "to", message, Level.WARNING)]
        return place, list(self._check_place(row, record, place))

    def _longest(self, record: _Record) -> float:
        return number(self._rules, "longest_design" if record.get("source", DESIGN) == DESIGN else "longest_forecast")

    def _check_place(self, row: int, record: _Record, place: Place) -> Iterator[Problem]:
        length, longest, stated = self._alignment.length(place), self._longest(record), record.get("length")
        values = {"length": show_number(length, 6), "longest": show_number(longest)}
        slipped = min(length % _KILOMETRE, -length % _KILOMETRE)
        if isinstance(stated, float) and length and abs(abs(stated) - length) > max(1, 0.02 * length):
            message = T(
                "the chainages are {length} m apart, not {stated:g} m. Mend one, or enter the break.",
                length=values["length"],
                stated=stated,
            )
            yield self._rows.problem(row, "length", message, Level.ERROR if length > 2 * abs(stated) else Level.WARNING)
        elif length > longest and not isinstance(stated, float):
            is_near_whole_kilometres = length > _KILOMETRE / 2 and 0 < slipped <= min(longest, _KILOMETRE / 5)
            if is_near_whole_kilometres and (length < 1.2 * _KILOMETRE or length > 2 * longest):
                message = T(
                    "the stretch is {length} m long, where {longest} m is the most expected. With another kilometre it "
                    "would be {meant} m. Mend it, or confirm it under Length.",
                    meant=show_number(slipped, 6),
                    **values,
                )
                yield self._rows.problem(row, "to", message)
            else:
                message = T(
                    "the stretch is {length} m long, where {longest} m is the most expected. Mend it, or confirm "
                    "it under Length.",
                    **values,
                )
                yield self._rows.problem(row, "to", message, Level.WARNING)
        elif not length and record.get("source", DESIGN) == DESIGN:
            yield self._rows.problem(
                row, "to", T("with no far end, the row counts only at its chainage."), Level.WARNING
            )
        if repeat := self._alignment.used_twice(place):
            message = T(
                "after the break {point} this chainage names two places, so the row counts at both and replaces "
                "nothing.",
                point=self._alignment.show_break(repeat),
            )
            yield self._rows.problem(row, ground.START.key, message, Level.WARNING)

    def _observed(self, row: int, record: _Record, place: Place, faults: list[Problem]) -> Observation:
        source, date = str(record.get("source", DESIGN)), date_of(record.get("date"))
        misdated = "date" in record and (date is None or date.date() > self._today)
        if date and misdated:
            faults.append(
                self._rows.problem(row, "date", T("it is in the future, so the row replaces nothing. Mend it."))
            )
        origin, quoted_in = self._rows.origin(row, source), T("design, quoted in {row}", row=self._rows.name(row))
        quoted = self._reader.classes(record.get(ground.DESIGN_CLASS.key), quoted_in)
        looks_ahead = ground.FACE_AT.key in record and place.end > place.start
        too_long = self._alignment.length(place) > self._longest(record) and "length" not in record
        doubt = self._doubt_on_sketch(place) if source == FACE else None
        if doubt and not looks_ahead:
            faults.append(self._rows.problem(row, ground.START.key, doubt, Level.WARNING))
        hidden = was_hidden(record.get(HIDDEN.key))
        unsure = looks_ahead or too_long or misdated or doubt or hidden or self._alignment.used_twice(place)
        own = self._reader.facts(row, record, place, origin, faults)
        says_something = any(not fact.vague for subject in _SEEN_IN_A_LOOK for fact in own.get(subject, ()))
        is_look = source == FACE and says_something and not hidden and not (self._twin and place.line == MAIN)
        is_sketch = source == FACE and not unsure
        date = None if misdated else date
        by = str(record.get(RECORDED_BY.key, ""))
        return Observation(row, place, source, date, origin, own, quoted, is_sketch, is_look, misdated, by)

    def _doubt_on_sketch(self, place: Place) -> Text | None:
        if self._twin and place.line == MAIN:
            return T("a sketch is of one tube, and plain K does not say which, so the row replaces nothing.")
        if self._headings.is_undug(place, number(self._rules, "sketch_reach")):
            return T("the sketch reaches past the face into rock that is not dug, so the row replaces nothing.")
        return None

    def _doubtful_lines(self) -> Iterator[Problem]:
        """Plain K that lies far from all that is known of the tubes is likely to be an adit's."""
        on_main = [
            one for one in self.observations if one.place.line == MAIN or self._alignment.is_tube(one.place.line)
        ]
        if all(one.place.line == MAIN for one in on_main):
            return
        for group in _groups(on_main):
            if all(one.place.line == MAIN for one in group):
                extent = Place(MAIN, group[0].place.start, max(one.place.end for one in group))
                yield self._rows.problem(
                    min(one.row for one in group),
                    ground.START.key,
                    _far_from_tubes(self._alignment.show(extent), len(group)),
                    Level.WARNING,
                )


def _far_from_tubes(extent: str, count: int) -> Text:
    return T(
        "the line cannot be told: {extent} (rows: {count}) is plain K, which means both tubes, but lies over 1 km from "
        "anything known of them. If it is another line, add it under Lines with the prefix K and this range.",
        extent=extent,
        count=count,
    )


def _groups(observations: Sequence[Observation]) -> Iterator[list[Observation]]:
    ordered, reach, starts = sorted(observations, key=lambda one: one.place.start), -2.0 * _KILOMETRE, []
    for index, one in enumerate(ordered):
        if one.place.start > reach + _KILOMETRE:
            starts.append(index)
        reach = max(reach, one.place.end)
    return (ordered[start:stop] for start, stop in pairwise([*starts, len(ordered)]))
