"""Descriptions of diagrams, in pixels from the top left. The window and the report paint them with the same code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.base.i18n import Words
from engine.tables.table import Inputs

Point = tuple[float, float]
WIDTH = 660  # what fits a page, and the window's answer side, at full size
PAGE_HEIGHT = 890
BLACK, GREY, PALE, WHITE = "#111111", "#6b7785", "#e6ebf1", "#ffffff"


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def point(self, across: float, down: float) -> Point:
        return self.x + across * self.width, self.y + down * self.height

    def corners(self) -> list[Point]:
        return [self.point(0, 0), self.point(1, 0), self.point(1, 1), self.point(0, 1)]

    def inset(self, x: float, y: float = 0) -> "Rect":
        return Rect(self.x + x, self.y + y, self.width - 2 * x, self.height - 2 * y)


@dataclass(frozen=True)
class Shape:
    """A line through the points; with a fill, a closed one."""

    points: Sequence[Point]
    fill: str | None = None
    stroke: str | None = GREY
    width: float = 1
    dashed: bool = False
    arrow: bool = False


@dataclass(frozen=True)
class Label:
    """Text that wraps, shrinks a little and is then cut short, to stay in its rectangle."""

    rect: Rect
    text: Words
    size: int = 11
    bold: bool = False
    align: float = 0.5  # 0 left, 1 right
    ink: str = BLACK


@dataclass(frozen=True)
class Change:
    """An edit of the method's inputs."""

    name: Words
    apply: Callable[[Inputs], Inputs]


@dataclass(frozen=True)
class Jump:
    """To an item of a method's result."""

    method: str
    item: int


@dataclass(frozen=True)
class Spot:
    """A place that answers to the mouse. A click edits, jumps, or gives the drawing to show next."""

    rect: Rect
    tip: Words
    click: "Change | Jump | Callable[[], Drawing] | None" = None


@dataclass(frozen=True)
class Drawing:
    title: Words
    width: float
    height: float
    parts: Sequence[Shape | Label]
    spots: Sequence[Spot] = ()
