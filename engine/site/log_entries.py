"""When and where each entry of the face log was made."""

import datetime
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.base.i18n import T, Text
from engine.base.memo import by_identity
from engine.base.problems import Problem
from engine.site.alignment import Alignment, Unplaced
from engine.site.log_table import CHAINAGE, DATE, DIRECTION, DUG_TO, INCIDENT, LOG, NAME
from engine.site.places import LEFT, MAIN, RIGHT, Place
from engine.site.tables import SIDES
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell
from engine.tables.dates import date_of
from engine.tables.numbers import fold
from engine.tables.spec import TUBE
from engine.tables.table import Table

# A side drift is also called left or right, in either tube.
_TUBE_IN_A_NAME = {
    LEFT: re.compile(r"左[洞线幅]|^左$|\bleft\b(?!.*drift)", re.IGNORECASE),
    RIGHT: re.compile(r"右[洞线幅]|^右$|\bright\b(?!.*drift)", re.IGNORECASE),
}
_KEYS = tuple(column.key for column in (DATE, NAME, CHAINAGE, DUG_TO, TUBE, DIRECTION))


class LogEntry(NamedTuple):
    row: int
    is_incident: bool
    date: datetime.datetime | None
    name: str  # folded
    place: Place | None
    metres: float  # where the face stood afterwards, as it is written
    side: int  # 1 toward rising chainage, and 0 if it does not say
    fault: Text | None  # why it cannot move a face

    def reached(self, side: int) -> float:
        """A round's ends may be written either way round."""
        return (self.place.end if side > 0 else self.place.start) if self.place and side else self.metres


_Reading = tuple[datetime.datetime | None, str, Place | None, float, int, Text | None]


class _Reader:
    """It keeps what it has read, since a new entry leaves thousands of others as they were."""

    def __init__(self, alignment: Alignment, faces: Table, longest: float) -> None:
        self._alignment, self._longest = alignment, longest
        self.known: dict[tuple[Cell, ...], _Reading] = {}
        self._listed: dict[str, set[str]] = {}
        for _, record in faces.records():
            if "name" in record and (place := alignment.place(record.get("chainage"), None, record.get(TUBE.key))):
                self._listed.setdefault(fold(str(record["name"])), set()).add(place.line)

    def _lines_of(self, name: str) -> set[str]:
        named = {line for line, words in _TUBE_IN_A_NAME.items() if words.search(name)}
        return self._listed.get(fold(name)) or {*filter(None, [self._alignment.declared(name)])} or named

    def _placed(self, name: str, place: Place) -> tuple[Place, Text | None]:
        lines, alignment = self._lines_of(name), self._alignment
        if place.line == MAIN and len(lines) == 1:
            place = Place(next(iter(lines)), place.start, place.end)
        if lines and place.line not in lines and all(map(alignment.is_tube, {place.line, *lines})):
            return place, T("{place} is not in the tube of “{name}”. Mend one.", place=alignment.show(place), name=name)
        if (length := alignment.length(place)) > self._longest:
            message = T("{length:g} m is too long for one round. A forecast belongs under Ground.", length=length)
            return place, message
        return place, None

    def read(self, cells: tuple[Cell, ...]) -> _Reading:
        date, name, start, end, tube, direction = cells
        found, written = self._alignment.locate(start, end, tube), parse_chainage(str(end or start))
        place, fault = (None, found.reason) if isinstance(found, Unplaced) else self._placed(str(name or ""), found)
        side = SIDES.get(str(direction), 0)
        reading = date_of(date), fold(str(name or "")), place, written.metres if written else 0, side, fault
        return self.known.setdefault(cells, reading)


@by_identity
def _readers(alignment: Alignment, faces: Table) -> dict[float, _Reader]:
    return {}


def read_entries(log: Table, alignment: Alignment, faces: Table, longest_round: float) -> list[LogEntry]:
    """In the order of the rows."""
    reader = _readers(alignment, faces).setdefault(longest_round, _Reader(alignment, faces, longest_round))
    cells, incidents = list(zip(*map(log.column, _KEYS), strict=True)), log.column(INCIDENT.key)
    return [
        LogEntry(row, incidents[row] is not None, *(reader.known.get(cells[row]) or reader.read(cells[row])))
        for row in log.filled_rows()
    ]


def entry_problems(log: Table, entries: Sequence[LogEntry], today: datetime.date) -> Iterator[Problem]:
    yield from (one for one in LOG.check(log) if one.column not in (CHAINAGE.key, DUG_TO.key))
    for entry in entries:
        if entry.fault:
            yield LOG.problem(entry.row, CHAINAGE.key, entry.fault)
        if entry.date and entry.date.date() > today:
            yield LOG.problem(entry.row, DATE.key, T("it is in the future, so the row replaces nothing. Mend it."))
