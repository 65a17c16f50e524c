"""The record of what was decided, issued and corrected. It is only ever added to."""

import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from engine.base.clock import now
from engine.base.memo import by_identity
from engine.project.project import Project
from engine.site.faces import Face
from engine.site.places import Place
from engine.site.site import Site
from engine.tables.columns import Cell
from engine.tables.dates import show_date
from engine.tables.numbers import fold
from engine.tables.table import Table

DECISION, NOTICE, CORRECTION = "decision", "notice", "correction"
_KEYS = ("time", "kind", "by", "face", "line", "metres", "side", "data")
_BESIDE_A_TRACK = 30  # m


@dataclass(frozen=True)
class Record:
    id: str
    time: str
    kind: str
    by: str
    face: str  # its name at the time
    line: str
    metres: float | None
    side: float
    data: str  # JSON, read only when it is wanted

    @classmethod
    def made(cls, kind: str, by: str, face: str, at: Place | None, side: int, content: Mapping[str, Any]) -> "Record":
        line, metres = (at.line, float(at.start)) if at else ("", None)
        return cls(
            secrets.token_hex(7),
            show_date(now()),
            kind,
            by,
            face,
            line,
            metres,
            side,
            json.dumps(content, ensure_ascii=False),
        )

    @property
    def content(self) -> dict[str, Any]:
        try:
            found = json.loads(self.data, parse_int=float)
        except (ValueError, RecursionError):
            return {}
        return found if isinstance(found, dict) else {}


def _number(cell: Cell) -> float | None:
    return cell if isinstance(cell, float) else None


@by_identity
def _latest_first(journal: Table) -> list[int]:
    return sorted(range(len(journal)), key=[*map(str, journal.column("time"))].__getitem__)[::-1]


def records(journal: Table, *kinds: str) -> Iterator[Record]:
    """The latest first."""
    own_kinds = journal.column("kind")
    for row in (row for row in _latest_first(journal) if own_kinds[row] in kinds):
        texts = {key: str(journal.cell(row, key) or "") for key in ("time", "kind", "by", "face", "line", "data")}
        metres, side = _number(journal.cell(row, "metres")), _number(journal.cell(row, "side")) or 0
        yield Record(journal.id_of(row) or "", metres=metres, side=side, **texts)


def with_records(project: Project, made: Iterable[Record]) -> Project:
    if not (made := list(made)):
        return project
    added = Table.from_rows(_KEYS, [[getattr(one, key) for key in _KEYS] for one in made])
    return replace(project, journal=project.journal.followed_by(replace(added, ids=tuple(one.id for one in made))))


def united(journal: Table, other: Table) -> Table:
    known = set(journal.ids)
    new = [row for row, one in enumerate(other.ids) if one not in known] if other is not journal else []
    return journal.followed_by(other.only(new)) if new else journal


class Owner:
    """Tells which records are of a face. Faces may have no name, or get another."""

    def __init__(self, site: Site, face: Face) -> None:
        self._site, self._face = site, face
        self._others = {fold(one.name) for one in site.faces} - {"", fold(face.name)}
        listed = None if face.row is None else site.alignment.place(site.inputs["faces"].cell(face.row, "chainage"))
        track = [*(one.start for one in (face.place, listed) if one), *face.logged_ends]
        self.track = face.place and Place(face.place.line, min(track), max(track))

    def passed(self, place: Place) -> bool:
        alignment, track = self._site.alignment, self.track
        return bool(
            track and alignment.share(place.line, track.line) and alignment.distance(track, place) <= _BESIDE_A_TRACK
        )

    def owns(self, record: Record) -> bool:
        face, name = self._face, fold(record.face)
        if name in self._others or record.side * face.side < 0:
            return False
        if record.metres is None or face.place is None:
            return bool(name) and name == fold(face.name)
        is_namesake = (
            bool(name) and name == fold(face.name) and self._site.alignment.share(record.line, face.place.line)
        )
        return is_namesake or self.passed(Place(record.line, record.metres, record.metres))
