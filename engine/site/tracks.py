"""Tells which face each entry of the log is of."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.site.alignment import Alignment
from engine.site.faces import NEARBY, Face
from engine.site.log_entries import LogEntry
from engine.site.log_table import NAME
from engine.site.places import Place
from engine.tables.numbers import fold
from engine.tables.table import Table

_NEXT_ROUNDS = 10  # m


@dataclass(eq=False)
class Track:
    listed: Face | None  # as Faces has it
    name: str
    line: str | None
    entries: list[LogEntry] = field(default_factory=list)

    def add(self, entries: Sequence[LogEntry]) -> None:
        self.entries += entries
        self.line = next((one.place.line for one in entries if one.place and not one.fault), self.line)

    def gap(self, entry: LogEntry) -> float:
        listed = [self.listed.place.start] if self.listed and self.listed.place else []
        return min((abs(entry.metres - at) for at in (*listed, *(e.metres for e in self.entries[-1:]))), default=0)

    def goes_on_with(self, entry: LogEntry) -> bool:
        """Under another spelling: its entries have ended, and this one starts where they left off."""
        if not (self.entries and self.may_take(entry) and in_time(self.entries[-1]) < in_time(entry)):
            return False
        first, last = self.entries[0].metres, self.entries[-1].metres
        side, step = (self.listed.side if self.listed else 0) or last - first, entry.metres - last
        return side * step >= 0 and abs(step) <= _NEXT_ROUNDS

    def may_take(self, entry: LogEntry) -> bool:
        side = (self.listed.side if self.listed else 0) or (self.entries[-1].side if self.entries else 0)
        return side * entry.side >= 0


def in_time(entry: LogEntry) -> tuple[datetime.datetime, int]:
    return entry.date or datetime.datetime.min, entry.row


class Tracks:
    def __init__(self, alignment: Alignment, listed: Sequence[Face], log: Table, entries: Sequence[LogEntry]) -> None:
        self._alignment = alignment
        self.all = [Track(face, face.name, face.place.line if face.place else None) for face in listed]
        self.strays: list[LogEntry] = []  # of no face that can be told
        groups = defaultdict[tuple[str, str | None], list[LogEntry]](list)
        for entry in sorted(entries, key=in_time):
            groups[entry.name, entry.place.line if entry.place and not entry.fault else None].append(entry)
        self._logged_names = {name for name, _ in groups if name}
        for (name, line), own in groups.items():
            if name and line is not None:
                self._track_for(name, line, own, str(log.cell(own[-1].row, NAME.key))).add(own)
        for (name, line), own in groups.items():
            if not name and line is not None:
                self._share_out(line, own)
        for own in (own for (_, line), own in groups.items() if line is None):
            self._add_faulty(own)
        for track in self.all:
            track.entries.sort(key=in_time)

    def _on(self, line: str) -> list[Track]:
        return [track for track in self.all if track.line is not None and self._alignment.share(track.line, line)]

    def _new(self, name: str, line: str) -> Track:
        self.all.append(track := Track(None, name, line))
        return track

    def _track_for(self, name: str, line: str, entries: Sequence[LogEntry], written: str) -> Track:
        """The face of that name, or else one that it carries on, or one nearby that Faces calls otherwise."""
        on_line = self._on(line)
        if namesakes := [track for track in on_line if fold(track.name) == name]:
            return min(namesakes, key=lambda track: track.gap(entries[-1]))
        if renamed := [track for track in on_line if track.goes_on_with(entries[0])]:
            return min(renamed, key=lambda track: track.gap(entries[0]))
        span = Place(line, min(one.metres for one in entries), max(one.metres for one in entries))
        spare = {
            track: self._alignment.distance(track.listed.place, span)
            for track in on_line
            if track.listed and track.listed.place and not track.entries and fold(track.name) not in self._logged_names
            if track.may_take(entries[-1]) and track.listed.side * (entries[-1].metres - entries[0].metres) > -NEARBY
        }
        if not spare or min(spare.values()) > NEARBY:
            return self._new(written, line)
        nearest = min(spare, key=spare.__getitem__)
        nearest.name = nearest.name or written
        return nearest

    def _share_out(self, line: str, entries: Sequence[LogEntry]) -> None:
        """However far the nearest face is: a slipped kilometre must hold that face, and not make another."""
        on_line = self._on(line)
        for entry in entries:
            able = [track for track in on_line if track.may_take(entry)]
            if not able:
                able = [self._new("", line)]
                on_line += able
            track = able[0] if len(able) == 1 else min(able, key=lambda one: one.gap(entry))
            track.entries.append(entry)
            track.line = track.line or line

    def _add_faulty(self, entries: Sequence[LogEntry]) -> None:
        name = entries[0].name
        owners = [
            track
            for track in self.all
            if name and (fold(track.name) == name or any(one.name == name for one in track.entries))
        ]
        for track in owners:
            track.entries += entries
        self.strays += [] if owners else entries
