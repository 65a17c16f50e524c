"""Stretches of a line, and the usual names of the two tubes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from engine.base.i18n import T, Words

LEFT, RIGHT = "left", "right"
MAIN = ""  # plain K: the only tube, or both of two
_OTHER_WORKS = re.compile(r"斜井|竖井|横洞|平导|通道|匝道|adit|shaft|passage|ramp", re.IGNORECASE)
_BY_WAY_OF = re.compile(r"工区|[正主]洞")  # a work area is named for its adit, and lies on the main line
_USUAL_LINES = (
    (
        MAIN,
        r"(?:d\d?)?k?|ch\.?|左右[洞线幅]|[双正主][洞线]|both(?: tubes)?|main(?: line| tunnel)?",
    ),
    (MAIN, r"[^左右]*(?:工区|[正主]洞)"),
    (LEFT, r"[^右]*左[^右]*|.*\bleft\b.*|(?:l|z|zd|dz)k?"),
    (RIGHT, r"[^左]*右[^左]*|.*\bright\b.*|(?:r|y|yd|dy)k?"),
)


@dataclass(frozen=True, slots=True)
class Place:
    line: str  # LEFT, RIGHT, MAIN, or the site's own name or prefix
    start: float  # chainages in metres, the lower first
    end: float

    def overlaps(self, other: "Place") -> bool:
        """In chainage alone. Stretches that only touch do not, but a point on an end does."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        return shared > 0 or (shared == 0 and (self.start == self.end or other.start == other.end))


@lru_cache(maxsize=256)
def usual_line(name: str) -> str | None:
    """What a prefix or a name means on any site."""
    if _OTHER_WORKS.search(name) and not _BY_WAY_OF.search(name):
        return None
    return next((line for line, pattern in _USUAL_LINES if re.fullmatch(pattern, name, re.IGNORECASE)), None)


def may_be_a_tube(line: str) -> bool:
    """Whether a line that nobody has declared could be a slip for a tube's name, as YZK is."""
    is_prefix = re.fullmatch(r"[A-Z\d]+K|[A-Z]{2,4}", line)
    return bool(re.fullmatch(r"[ZYDLRK]+", line)) if is_prefix else not _OTHER_WORKS.search(line)


def show_chainage(metres: float, prefix: str = "K") -> str:
    kilometres, rest = divmod(round(max(metres, 0), 2), 1000)
    return f"{prefix}{kilometres:.0f}+" + f"{rest:06.2f}".rstrip("0").rstrip(".")


def usual_name(line: str) -> Words:
    return {LEFT: T("Left tube"), RIGHT: T("Right tube"), MAIN: T("Main line")}.get(line, line)


def joined_up(places: Iterable[Place]) -> list[Place]:
    """Those of one line that touch or overlap become one."""
    runs: list[Place] = []
    for place in sorted(places, key=lambda one: (one.line, one.start)):
        last = runs.pop() if runs and runs[-1].line == place.line and runs[-1].end >= place.start else place
        runs.append(Place(place.line, last.start, max(last.end, place.end)))
    return runs
