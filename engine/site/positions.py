"""Where the log has brought each face, and why that may be wrong."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from engine.base.i18n import T, Text, Words
from engine.site.alignment import Alignment
from engine.site.faces import NEARBY, ONE_ROUND, Face
from engine.site.log_entries import LogEntry
from engine.site.places import Place
from engine.site.tracks import Track
from engine.tables.columns import Cell, number

_STEPS_FOR_A_DIRECTION = 3


def _side_shown(entries: Sequence[LogEntry]) -> int:
    """What the entries say, or else the way that the last few have all gone. One step may be a slip of the pen."""
    if said := next((one.side for one in reversed(entries) if one.side), 0):
        return said
    steps = [step for one, after in pairwise(entries) if (step := after.metres - one.metres)]
    last, whole = steps[-_STEPS_FOR_A_DIRECTION:], sum(steps)
    agree = len(last) == _STEPS_FOR_A_DIRECTION and all(step * whole > 0 for step in last)
    return (1 if whole > 0 else -1) if agree else 0


class Positions:
    def __init__(self, alignment: Alignment, rules: Mapping[str, Cell], today: datetime.date) -> None:
        self._alignment, self._rules, self._today = alignment, rules, today
        self._window = datetime.timedelta(number(rules, "look_days"))

    def is_recent(self, entry: LogEntry) -> bool:
        return entry.date is None or self._today - entry.date.date() <= self._window

    def face_of(self, track: Track) -> Face:
        face = replace(track.listed or Face(None, "", "", None, (-1, 1)), name=track.name)
        sound = [one for one in track.entries if one.date and not one.fault and one.date.date() <= self._today]
        if not track.entries or track.line is None:
            return face
        line, side = track.line, face.side or _side_shown(sound)
        lately = self._lately(sound, side)
        listed = face.place.start if face.place else None
        # With no direction, the latest entry places the face, and an incident may have been anywhere behind it.
        placing = [one for one in lately if side or not one.is_incident] or lately
        reached = [one.reached(side) for one in placing]
        known = reached if listed is None else [*reached, listed]
        if side and known:
            metres = max(known, key=lambda at: side * at)
        elif reached:
            metres = reached[-1]
        else:
            metres = track.entries[-1].metres if listed is None else listed
        at = Place(line, metres, metres)
        doubts = [
            *self._faulty(track.entries, sound, at, side),
            *self._steps(lately, line, side, listed),
            *self._apart_from_the_list(sound, at, side, listed),
        ]
        ahead, chainage = (side,) if side else (-1, 1), self._alignment.chainage(line, metres)
        return replace(face, chainage=chainage, place=at, ahead=ahead, entries=sound, doubts=doubts)

    def _lately(self, sound: Sequence[LogEntry], side: int) -> list[LogEntry]:
        """The last days' entries and the one before. After an incident a face may start again from behind."""
        found: list[LogEntry] = []
        for entry in reversed(sound):
            assert entry.date and sound[-1].date
            if entry.is_incident and found and side * (entry.metres - found[-1].metres) > ONE_ROUND:
                break
            found.append(entry)
            if sound[-1].date - entry.date > self._window:
                break
        # Shifts with no time of day may be listed in any order.
        return sorted(found, key=lambda one: (one.date, side * one.metres, one.row))

    def _gap(self, line: str, start: float, end: float) -> float:
        return self._alignment.along(line, end) - self._alignment.along(line, start)

    def _faulty(self, entries: Sequence[LogEntry], sound: Sequence[LogEntry], at: Place, side: int) -> Iterator[Text]:
        sound_rows = {one.row for one in sound}
        for entry in (one for one in entries if one.row not in sound_rows):
            is_last = not sound or bool(entry.date and sound[-1].date and entry.date >= sound[-1].date)
            gap = entry.reached(side) - at.start
            if entry.fault and (is_last or self.is_recent(entry)):
                yield T("Face log, row {row}: {fault}", row=entry.row + 1, fault=entry.fault)
            elif not entry.fault and (side * gap > 0 if side else gap and entry.row > max(sound_rows, default=-1)):
                yield T("Face log, row {row} lies ahead of this face, but its date is wrong.", row=entry.row + 1)

    def _steps(self, lately: Sequence[LogEntry], line: str, side: int, listed: float | None) -> Iterator[Text]:
        """The chainage under Faces confirms a long step that ends near or behind it."""
        front, longest = next(iter(lately), None), number(self._rules, "longest_advance")
        for entry in lately[1:]:
            assert front and front.date and entry.date
            gap = self._gap(line, front.reached(side), entry.reached(side))
            step, days = side * gap if side else abs(gap), (entry.date.date() - front.date.date()).days
            values = {"row": entry.row + 1, "metres": round(abs(step), 2), "other": front.row + 1}
            past = None if listed is None else self._gap(line, listed, entry.reached(side))
            confirmed = past is not None and (side * past if side else abs(past)) <= number(self._rules, "look_reach")
            if step > longest * max(days, 1) and not confirmed:
                yield T("Face log, row {row} lies {metres:g} m from row {other}: more than is dug so soon.", **values)
            repeats = self._alignment.used_twice(Place(line, entry.metres, entry.metres))
            if step < -ONE_ROUND and not (entry.is_incident or repeats):
                yield T("Face log, row {row} lies {metres:g} m behind the earlier row {other}.", **values)
            front = entry if step >= 0 or not entry.is_incident else front

    def _apart_from_the_list(
        self, sound: Sequence[LogEntry], at: Place, side: int, listed: float | None
    ) -> Iterator[Words]:
        if listed is None or not sound or at.start == listed:
            return
        nearest = min((one.metres for one in sound), key=lambda metres: abs(metres - listed))
        if abs(self._gap(at.line, listed, nearest)) > (NEARBY if side else number(self._rules, "look_reach")):
            chainage = self._alignment.chainage(at.line, listed)
            yield T("Faces has it at {chainage}, far from all of its entries in the log.", chainage=chainage)
