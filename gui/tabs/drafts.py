"""Entries that are typed and not yet saved, by the face that each is for."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from engine.base.i18n import T, Words
from engine.clearance.decisions import FaceDecision
from engine.presentation.severity import Severity
from engine.site.faces import Face

Drafts = dict[Hashable, dict[str, str]]


class _FaceKey(NamedTuple):
    row: int | None
    name: str
    line: str | None
    first_metres: float | None  # of a face that has neither row nor name


class Standing(NamedTuple):
    words: Words
    severity: Severity | None  # none while a draft keeps it open


def key_of(face: Face) -> _FaceKey:
    """It stays the same while the face moves on."""
    first = face.entries[0].metres if face.entries and face.row is None and not face.name else None
    return _FaceKey(face.row, face.name, face.place.line if face.place else None, first)


def standing_of(decided: FaceDecision, drafts: Drafts) -> Standing:
    """A draft may tell of an inrush, so no PROCEED stands beside one."""
    is_open = key_of(decided.face) in drafts and bool(decided.holds_to)
    return Standing(T("Not decided yet"), None) if is_open else Standing(decided.words, decided.severity)


def hand_on(drafts: Drafts, faces: Sequence[FaceDecision]) -> None:
    """The draft of a face that was renamed, moved or removed goes to the one most like it, where it is seen."""
    keys = [key_of(one.face) for one in faces]
    for lost in [key for key in drafts if keys and key not in keys and isinstance(key, _FaceKey)]:
        likeness = {
            key: (bool(key.name) and key.name == lost.name, key.line == lost.line, key.row == lost.row) for key in keys
        }
        heir = max(keys, key=likeness.__getitem__)
        drafts[heir] = drafts.pop(lost) | drafts.get(heir, {})
