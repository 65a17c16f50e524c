"""Where along which tube a section lies."""

import re
from dataclasses import dataclass
from functools import lru_cache

from engine.base.i18n import T, Words
from engine.tables.chainage import parse_chainage
from engine.tables.columns import Cell

LEFT, RIGHT = "left", "right"
_TUBES = (
    (LEFT, r"[^右]*左[^右]*|.*\bleft\b.*|[lz]|zdk?|zk"),
    (RIGHT, r"[^左]*右[^左]*|.*\bright\b.*|[ry]|ydk?|yk"),
    ("", r"d\d?|ch\.?"),
)


@dataclass(frozen=True, slots=True)
class Place:
    tube: str  # LEFT, RIGHT, nothing for a single tube, or the site's own name
    start: float
    end: float

    def distance_to(self, other: "Place") -> float:
        return max(self.start - other.end, other.start - self.end, 0)


@lru_cache(maxsize=256)
def _tube(name: str) -> str:
    return next((tube for tube, pattern in _TUBES if re.fullmatch(pattern, name, re.IGNORECASE)), name)


def place_of(start: Cell, end: Cell = None, tube: Cell = None) -> Place | None:
    """None unless what is given is readable and of one tube."""
    given = [parse_chainage(str(cell)) for cell in (start, end) if cell is not None]
    ends = [chainage for chainage in given if chainage]
    tubes = {_tube(str(tube or "")), *(_tube(chainage.line.removesuffix("K")) for chainage in ends)} - {""}
    if not ends or len(ends) < len(given) or len(tubes) > 1:
        return None
    return Place(tubes.pop() if tubes else "", min(one.metres for one in ends), max(one.metres for one in ends))


def places_in(text: str) -> list[Place | None]:
    """Chainages with commas between."""
    return [place_of(part.strip()) for part in re.split("[,，;；、]", text) if part.strip()]


def tube_name(tube: str) -> Words:
    return {LEFT: T("Left tube"), RIGHT: T("Right tube"), "": T("Tunnel")}.get(tube, tube)


def show_chainage(metres: float, tube: str = "") -> str:
    kilometres, rest = divmod(round(metres, 2), 1000)
    return f"{ {LEFT: 'Z', RIGHT: 'Y'}.get(tube, '') }K{kilometres:.0f}+" + f"{rest:06.2f}".rstrip("0").rstrip(".")
