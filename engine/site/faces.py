"""The faces, and what their positions say of the ground around them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.base.i18n import T, Words
from engine.base.problems import Problem
from engine.site.alignment import Alignment, Unplaced
from engine.site.log_entries import LogEntry
from engine.site.places import Place
from engine.site.tables import FACES, SIDES
from engine.tables.table import Table

ONE_ROUND = 3  # m; what is this near to a face is of that face
NEARBY = 200  # m; farther on, a row may belong to a heading that is not listed


@dataclass(frozen=True)
class Face:
    row: int | None  # under Faces; none if only the log knows it
    name: str  # the site's own, if it has one
    chainage: str  # as it was written
    place: Place | None
    ahead: tuple[int, ...]  # toward rising chainage is 1; both sides, if the direction is not given
    access: str | None = None  # the other line that is its way out
    entries: Sequence[LogEntry] = field(default=(), compare=False)  # those that moved it, the oldest first
    doubts: Sequence[Words] = field(default=(), compare=False)  # why it may stand elsewhere

    @property
    def side(self) -> int:
        """0 if the direction is not known."""
        return sum(self.ahead)

    @cached_property
    def logged_ends(self) -> tuple[float, ...]:
        metres = [one.metres for one in self.entries]
        return (min(metres), max(metres)) if metres else ()


def listed_faces(table: Table, alignment: Alignment) -> list[Face]:
    return [
        Face(
            row,
            str(record.get("name", "")),
            str(record.get("chainage", "")),
            alignment.place(record.get("chainage"), None, record.get("tube")),
            (side,) if (side := SIDES.get(str(record.get("direction")))) else (-1, 1),
            alignment.declared(str(record.get("access", ""))),
        )
        for row, record in table.records()
    ]


def face_problems(table: Table, alignment: Alignment) -> Iterator[Problem]:
    yield from (problem for problem in FACES.check(table) if problem.column != "chainage")
    for row, record in table.records():
        if isinstance(found := alignment.locate(record.get("chainage"), None, record.get("tube")), Unplaced):
            yield FACES.problem(row, "chainage", found.reason)
        if "access" in record and not alignment.declared(str(record["access"])):
            yield FACES.problem(row, "access", T("“{name}” is not under Lines.", name=record["access"]))


class Headings:
    def __init__(self, alignment: Alignment, faces: Sequence[Face]) -> None:
        self._alignment, self._placed = alignment, [(face.place, face.ahead) for face in faces if face.place]

    def _on(self, line: str) -> list[tuple[Place, tuple[int, ...]]]:
        return [(at, ahead) for at, ahead in self._placed if self._alignment.share(at.line, line)]

    def has_two_tubes(self, places: Iterable[Place]) -> bool:
        lines = {*self._alignment.tubes, *(one.line for one in places), *(at.line for at, _ in self._placed)}
        return sum(map(self._alignment.is_tube, lines)) > 1

    def ahead_of(self, point: Place, length: float) -> Place:
        """The way that the faces near it are driven; both ways if that is not known."""
        near = [ahead for at, ahead in self._on(point.line) if self._alignment.distance(at, point) <= NEARBY + length]
        sides = {side for ahead in near for side in ahead} or {-1, 1}
        start, end = (
            self._alignment.moved(point.line, point.start, side * length * (side in sides)) for side in (-1, 1)
        )
        return Place(point.line, max(start, 0), end)

    def undug(self, at: Place, side: int) -> Place:
        """From a face to the one that comes to meet it."""
        gaps = [gap for other, _ in self._on(at.line) if (gap := side * (other.start - at.start)) > 0]
        return Place(at.line, *sorted((at.start, at.start + side * min([*gaps, NEARBY]))))

    def is_undug(self, place: Place, margin: float) -> bool:
        """Whether a part of it is, by more than the margin."""
        for at, ahead in self._on(place.line):
            parts = (self.undug(at, side) for side in ahead)
            if all(place.end > part.start + margin and place.start < part.end - margin for part in parts):
                return True
        return False
