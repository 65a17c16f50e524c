"""The tunnel's lines and the breaks in their chainage: where a written chainage is, and how far apart two are."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from engine.base.i18n import T, Text, Words, joined
from engine.base.problems import Problem
from engine.site.places import LEFT, MAIN, RIGHT, Place, show_chainage, usual_line, usual_name
from engine.site.tables import BREAKS, LINES
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell
from engine.tables.numbers import fold, plain
from engine.tables.table import Table

_PREFIX = re.compile(r"[A-Z][A-Z\d]*K|[A-Z]{1,4}")


@dataclass(frozen=True)
class Unplaced:
    """Why some cells name no place."""

    reason: Text
    at_end: bool = False  # the fault is in the cell of the far end


@dataclass(frozen=True)
class Break:
    line: str
    back: float
    ahead: float  # above `back`, chainage is skipped; below it, chainage is used twice


class Alignment:
    def __init__(self, lines: Table, breaks: Table) -> None:
        self.problems = [*LINES.check(lines), *BREAKS.check(breaks)]
        self.tubes: list[str] = []  # those that are declared
        self._by_name: dict[str, str] = {}
        self._by_prefix: dict[str, str] = {}
        self._names: dict[str, str] = {}
        self.junctions: dict[str, float] = {}  # the main line's chainage at which a line joins it
        self._plain: list[Place] = []  # where plain K is one line's
        for row, record in lines.records():
            if "name" in record:
                self.problems += self._add_line(row, record)
        self.breaks: list[Break] = []
        for row, record in breaks.records():
            self.problems += self._add_break(row, record)

    def _add_line(self, row: int, record: dict[str, Cell]) -> Iterator[Problem]:
        name = str(record["name"])
        prefixes = [part for part in re.split(r"[\s,;、/]+", plain(str(record.get("prefix", ""))).upper()) if part]
        is_tube = record.get("kind") == "tube" or ("kind" not in record and usual_line(name) is not None)
        sides = [side for word in (name, *prefixes) if (side := usual_line(word))]
        line = self._by_name.setdefault(fold(name), sides[0] if sides and is_tube else name)
        self._names.setdefault(line, name)
        if junction := parse_chainage(str(record.get("joins", ""))):
            self.junctions[line] = junction.metres
        if is_tube and line not in self.tubes:
            self.tubes.append(line)
        for prefix in prefixes:
            if usual_line(prefix) == MAIN:
                yield from self._claim_plain(row, record, line, is_tube)
            elif not _PREFIX.fullmatch(prefix):
                yield LINES.problem(row, "prefix", T("“{text}” is not a prefix such as XJK.", text=prefix))
            elif self._by_prefix.setdefault(prefix, line) != line:
                yield LINES.problem(row, "prefix", T("“{name}” is used twice. Give each row its own.", name=prefix))

    def _claim_plain(self, row: int, record: dict[str, Cell], line: str, is_tube: bool) -> Iterator[Problem]:
        ends = [end.metres for key in ("from", "to") if (end := parse_chainage(str(record.get(key, ""))))]
        if len(ends) == 2 or is_tube:
            self._plain.append(Place(line, *(sorted(ends) if len(ends) == 2 else (0, math.inf))))
        else:
            yield LINES.problem(row, "from", T("give From and To, or plain K cannot be told from the main line."))

    def _add_break(self, row: int, record: dict[str, Cell]) -> Iterator[Problem]:
        if "back" not in record or "ahead" not in record:
            return
        place = self._read(record["back"], record["ahead"], record.get("tube"))
        back = parse_chainage(str(record["back"]))
        if isinstance(place, Unplaced):
            yield BREAKS.problem(row, "ahead" if place.at_end else "back", place.reason)
        elif any(self.share(place.line, one.line) and place.overlaps(_zone(one)) for one in self.breaks):
            yield BREAKS.problem(row, "back", T("it overlaps a break in an earlier row."))
        elif back:
            self.breaks.append(Break(place.line, back.metres, place.end if back.metres == place.start else place.start))

    def declared(self, name: str) -> str | None:
        """The line with this name or prefix under Lines."""
        return self._by_name.get(fold(name)) or self._by_prefix.get(name.upper())

    def is_tube(self, line: str) -> bool:
        return line in (LEFT, RIGHT) or line in self.tubes

    def share(self, one: str, other: str) -> bool:
        """Plain K is of every tube, and of no other line."""
        return one == other or (one == MAIN and self.is_tube(other)) or (other == MAIN and self.is_tube(one))

    def _line_of(self, prefixes: set[str], name: str, start: float, end: float) -> str | Unplaced:
        known = {self._by_prefix.get(prefix, usual_line(prefix)) for prefix in prefixes}
        own = {prefix for prefix in prefixes if prefix not in self._by_prefix and usual_line(prefix) is None}
        named = self.declared(name) or usual_line(name)
        lines = {line for line in (*known, named) if line}
        is_off_the_tubes = bool(lines) and not any(map(self.is_tube, lines))
        # Beside a prefix that is no tube's, an undeclared name only describes that line.
        if named is None and not own and not is_off_the_tubes:
            own = {name}
        elif named and not self.is_tube(named) and len(own) == 1:
            own = set()
        claims = {one.line for one in self._plain if one.overlaps(Place("", start, end))}
        lines = lines | own or (claims if len(claims) == 1 or not all(map(self.is_tube, claims)) else set())
        if len(lines) > 1:
            names = joined(map(self.name, sorted(lines)), " / ")
            return Unplaced(T("the line cannot be told: {lines}. Mend a prefix, or the row's Tube.", lines=names))
        return lines.pop() if lines else MAIN

    def _read(self, start: Cell, end: Cell, line: Cell) -> Place | Unplaced:
        ends = []
        for at_end, cell in enumerate((start, end)):
            if cell is not None:
                if (chainage := parse_chainage(str(cell))) is None:
                    reason = T("“{text}” is not a chainage. Write it as K12+850, or in metres.", text=cell)
                    return Unplaced(reason, bool(at_end))
                ends.append(chainage)
        if not ends:
            return Unplaced(T("the cell is empty. Enter a value."))
        low, high = min(one.metres for one in ends), max(one.metres for one in ends)
        found = self._line_of({one.line for one in ends}, str(line or ""), low, high)
        return found if isinstance(found, Unplaced) else Place(found, low, high)

    def locate(self, start: Cell, end: Cell = None, line: Cell = None) -> Place | Unplaced:
        place = self._read(start, end, line)
        if isinstance(place, Unplaced) or not self.breaks:
            return place
        for one in self._breaks_on(place.line):
            if one.back < place.start and place.end < one.ahead and (place.line or not one.line):
                return Unplaced(T("there is no such chainage: the break {point} skips it.", point=self.show_break(one)))
        return place

    def place(self, start: Cell, end: Cell = None, line: Cell = None) -> Place | None:
        found = self.locate(start, end, line)
        return found if isinstance(found, Place) else None

    def _breaks_on(self, line: str) -> list[Break]:
        return [one for one in self.breaks if self.share(line, one.line)]

    def along(self, line: str, metres: float) -> float:
        """The chainage without what breaks skip. What is used twice counts once, so no distance is too long."""
        if not self.breaks:
            return metres
        skips = (one for one in self._breaks_on(line) if one.ahead > one.back)
        return metres - sum(min(max(metres - one.back, 0), one.ahead - one.back) for one in skips)

    def moved(self, line: str, metres: float, by: float) -> float:
        """The chainage that lies `by` metres further up the line, or down it."""
        reached = metres + by
        for one in sorted(self._breaks_on(line), key=lambda one: one.back, reverse=by < 0):
            if by > 0 and metres < one.ahead and one.back < min(reached, one.ahead):
                reached += one.ahead - max(one.back, metres)
            elif by < 0 and metres > one.back and one.ahead > max(reached, one.back):
                reached -= min(one.ahead, metres) - one.back
        return reached

    def length(self, place: Place) -> float:
        twice = sum(
            one.back - one.ahead
            for one in self._breaks_on(place.line)
            if place.start < one.ahead < one.back < place.end and (place.line or not one.line)
        )
        return self.along(place.line, place.end) - self.along(place.line, place.start) + twice

    def distance(self, one: Place, other: Place) -> float:
        """Along the line of either, whichever is shorter."""
        first, second = sorted((one, other), key=lambda place: place.start)
        lines = {one.line, other.line or one.line}
        return max(min(self.along(line, second.start) - self.along(line, first.end) for line in lines), 0)

    def other_readings(self, at: Place, place: Place) -> Iterator[tuple[Place, Break]]:
        """Where a place may also lie as seen from a point, if both are on chainage that is used twice."""
        if (one := self.used_twice(at)) and place.start <= one.back and place.end >= one.ahead:
            start, end, length = max(place.start, one.ahead), min(place.end, one.back), one.back - one.ahead
            yield from ((Place(place.line, start + shift, end + shift), one) for shift in (length, -length))

    def used_twice(self, place: Place) -> Break | None:
        """The break after which this chainage comes again, so that it names two places."""
        repeats = (one for one in self._breaks_on(place.line) if one.ahead < one.back)
        return next((one for one in repeats if one.ahead <= place.start and place.end <= one.back), None)

    def name(self, line: str) -> Words:
        return self._names.get(line) or usual_name(line)

    def prefix(self, line: str) -> str:
        own = next((prefix for prefix, owner in self._by_prefix.items() if owner == line), None)
        undeclared = line not in self._names and _PREFIX.fullmatch(line)
        return own or {LEFT: "ZK", RIGHT: "YK"}.get(line) or (line if undeclared else "K")

    def chainage(self, line: str, metres: float) -> str:
        return show_chainage(metres, self.prefix(line))

    def cells(self, place: Place) -> tuple[str, str, str | None]:
        """From, To and Tube, as `locate` would read them."""
        name = place.line if place.line and self.prefix(place.line) == "K" else None
        return self.chainage(place.line, place.start), self.chainage(place.line, place.end), name

    def show(self, place: Place) -> str:
        start, end, name = self.cells(place)
        return f"{name or ''} {' ~ '.join(dict.fromkeys((start, end)))}".strip()

    def show_break(self, one: Break) -> str:
        return f"{self.chainage(one.line, one.back)} = {self.chainage(one.line, one.ahead)}"


def _zone(one: Break) -> Place:
    return Place(one.line, min(one.back, one.ahead), max(one.back, one.ahead))
