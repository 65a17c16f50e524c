"""Descriptions of figures. The window and the report draw them with the same code."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from engine.base.i18n import Text, Words
from engine.presentation.handles import Handles
from engine.presentation.severity import Severity

Values = NDArray[np.float64]
_MOST_BARS = 30


class Style(Enum):
    LINE = auto()
    DROPS = auto()  # a faint spray of points
    POINTS = auto()
    RINGS = auto()
    BARS = auto()  # side by side
    HOVER = auto()  # not drawn; it only answers to the mouse
    STACK = auto()  # bars on top of one another


@dataclass(frozen=True)
class Axis:
    label: Words
    limits: tuple[float, float]  # from left to right, or bottom to top; they may fall
    ticks: Sequence[tuple[float, Words]] = ()  # in place of the usual numbers


@dataclass(frozen=True)
class Series:
    name: Words  # without one it is left out of the legend
    style: Style
    x: Values
    y: Values
    severity: Severity | None = None
    tips: Sequence[Words] = ()  # what to show when the mouse is over a point, in place of its coordinates


@dataclass(frozen=True)
class Rule:
    """A line across the plot, at `value` on the x axis if it is upright."""

    name: Words
    value: float
    upright: bool = True
    reading: Callable[[float], Words] | None = None  # makes it draggable, and gives its name at each value


@dataclass(frozen=True)
class Band:
    """A stretch of the y axis, or of the x axis in a sideways figure."""

    name: Words
    low: float
    high: float
    severity: Severity


@dataclass(frozen=True)
class Area:
    """Polygons of one colour, each with a row for each corner."""

    name: Words
    polygons: Sequence[Values] | Values
    fill: str


@dataclass(frozen=True)
class Tag:
    """A few words beside a point."""

    x: float
    y: float
    text: Words


@dataclass(frozen=True)
class Figure:
    title: Words
    x: Axis
    y: Axis
    series: Sequence[Series]
    rules: Sequence[Rule] = ()
    bands: Sequence[Band] = ()
    tags: Sequence[Tag] = ()
    areas: Sequence[Area] = ()
    to_scale: bool = False  # a unit is as long on both axes
    height: int = 260  # in pixels on screen; the report keeps the proportion
    sideways: bool = False  # values lie along x, which leaves room for long names
    handles: Handles | None = None  # on screen only, and for a figure that is to scale


def padded(values: Sequence[float] | Values, share: float = 0.08) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    margin = share * ((high - low) or abs(high) or 1)
    return low - margin, high + margin


def rectangles(left: Values, right: Values, bottom: Values, top: Values) -> Values:
    return np.transpose([[left, right, right, left], [bottom, bottom, top, top]])


def step_line(name: Words, x: Values, y: Values) -> Series:
    """A line that holds each value until the next x."""
    return Series(name, Style.LINE, np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1])


def category_axis(label: Words, names: Sequence[Words], top_down: bool = False) -> Axis:
    ends = (-0.6, len(names) - 0.4)
    return Axis(label, (ends[1], ends[0]) if top_down else ends, list(enumerate(names)))


def bar_chart(title: Words, measure: Words, kind: Words, names: Sequence[Words], bars: Mapping[Text, Values]) -> Figure:
    """Bars that lie beside their names. Only the first names are drawn."""
    names = names[:_MOST_BARS]
    places = np.arange(len(names), dtype=np.float64)
    series = [Series(name, Style.BARS, values[:_MOST_BARS], places) for name, values in bars.items()]
    longest = max(float(one.x.max(initial=0)) for one in series)
    axes = Axis(measure, (0, 1.08 * longest or 1)), category_axis(kind, names, top_down=True)
    return Figure(title, *axes, series, height=90 + (9 + 8 * len(bars)) * len(names), sideways=True)
