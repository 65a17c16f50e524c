"""The longitudinal profile."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from engine.base.i18n import T, Words, joined
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.methods.risk.inputs.matrix import RiskLevel
from engine.presentation.drawing import BLACK, GREY, PALE, WHITE, Drawing, Label, Rect, Shape, Spot
from engine.presentation.severity import Grade, Severity
from engine.project.project import Project
from engine.reports.ground_bands import drawn, ground_bands
from engine.site.hazards import EVERYWHERE, KINDS, OTHER, HazardKind
from engine.site.places import LEFT, MAIN, RIGHT, Place, show_chainage
from engine.site.site import Site

MAX_LINES = 8
_FAR = 1000  # m
_MARGIN, _BAND, _STOP_BAR, _HEADING, _LEAST_WIDTH = 96, 16, 3, 17, 5
_KEY = tuple((one, one.words) for one in Severity if one >= Severity.LOW)
MARGINS = _MARGIN, 30


class Zoom(NamedTuple):
    """The part of the tubes that is in view, in shares of their length."""

    start: float
    end: float


WHOLE = Zoom(0, 1)


@dataclass(frozen=True)
class _Scale:
    start: float
    end: float
    width: float

    def x(self, metres: float) -> float:
        share = min(max((metres - self.start) / (self.end - self.start), 0), 1)
        return _MARGIN + share * (self.width - sum(MARGINS))

    def zoomed(self, zoom: Zoom) -> "_Scale":
        before, after = ((self.end - self.start) * share for share in (zoom.start, 1 - zoom.end))
        return _Scale(self.start + before, self.end - after, self.width)

    def shows(self, place: Place) -> bool:
        return place.start <= self.end and place.end >= self.start

    def box(self, y: float, place: Place) -> Rect | None:
        left = self.x(place.start)
        return Rect(left, y, max(self.x(place.end) - left, 1), _BAND - 2) if self.shows(place) else None

    def ticks(self) -> Iterator[float]:
        rough = (self.end - self.start) * 70 / (self.width - _MARGIN)
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        return (step * n for n in range(math.ceil(self.start / step), math.floor(self.end / step) + 1))


def _unassessed(box: Rect) -> list[Shape]:
    strokes = [
        Shape([(x, box.y + box.height), (x + 5, box.y)], stroke="#c3cad2", width=0.6)
        for x in range(int(box.x) + 1, int(box.x + box.width) - 5, 7)
    ]
    return [Shape(box.corners(), WHITE, GREY, 0.5), *strokes]


def _stop_bar(box: Rect) -> Shape:
    """It tells the stops apart in black and white too."""
    return Shape(Rect(box.x, box.y + box.height, box.width, _STOP_BAR).corners(), BLACK, None)


def _band(entries: Sequence[Entry], scale: _Scale, y: float, parts: list[Shape | Label], spots: list[Spot]) -> None:
    """The entries come worst first. Of those on the same pixels only the worst is drawn, and the worse lie on top."""
    boxes: dict[tuple[int, int], tuple[Rect, Entry]] = {}
    for entry in entries:
        if not (entry.place and scale.shows(entry.place)):
            continue
        left, right = scale.x(entry.place.start), scale.x(entry.place.end)
        if (pixels := (int(left / 2), int(right / 2))) not in boxes:
            width = max(right - left, _LEAST_WIDTH)
            boxes[pixels] = Rect((left + right - width) / 2, y, width, _BAND), entry
    for box, entry in reversed(_joined_up(list(boxes.values()))):
        grade = entry.grade if isinstance(entry.grade, Grade) else None
        if entry.section is None and box.width > 4 * _LEAST_WIDTH:  # a slip may claim a kilometre of what is graded
            box = box._replace(height=_BAND / 3)
        parts += (
            [Shape(box.corners(), grade.severity.colour, BLACK, 0.4)]
            if grade
            else [Shape(box.corners(), Severity.HIGH.colour if entry.stops else PALE, BLACK, 0.8, dashed=True)]
        )
        doubt, ink = "" if entry.decided or entry.stops else "?", grade.severity.ink if grade else BLACK
        name = joined((grade.name, doubt), " ") if grade else ""
        if grade and box.height == _BAND and box.width > 5.4 * len(str(name).encode()):
            parts.append(Label(box, name, 10, True, ink=ink))
        elif doubt and box.height == _BAND:
            parts.append(Label(box.inset(-3), doubt, 10, True, ink=ink))
        if entry.stops:
            parts.append(_stop_bar(box))
    for box, entry in reversed(boxes.values()):
        tip = joined((entry.short_name, entry.chainage, entry.grade_words), "\n")
        spots.append(Spot(box, tip, entry.jump))


def _joined_up(boxes: Sequence[tuple[Rect, Entry]]) -> list[tuple[Rect, Entry]]:
    """Neighbours that look alike become one box, which has room for its label. The order of the kinds is kept."""
    kinds = defaultdict[object, list[tuple[Rect, Entry]]](list)
    for box, entry in boxes:
        kinds[
            entry.severity, entry.stops, entry.decided, entry.section is None, entry.decided and str(entry.grade_words)
        ].append((box, entry))
    found: list[tuple[Rect, Entry]] = []
    for own in kinds.values():
        run, *rest = sorted(own, key=lambda pair: pair[0].x)
        for box, entry in rest:
            if box.x > run[0].x + run[0].width + 0.5:
                found.append(run)
                run = box, entry
            else:
                run = run[0]._replace(width=max(run[0].width, box.x + box.width - run[0].x)), run[1]
        found.append(run)
    return found


class _Sketch:
    """The profile as it is drawn, from the top down."""

    def __init__(self, site: Site, entries: Sequence[Entry], width: float, with_ground: bool) -> None:
        self._with_ground = with_ground
        self._site, self._width, self.y = site, width, 0.0
        self.parts: list[Shape | Label] = []
        self.spots: list[Spot] = []
        self._lanes = defaultdict[tuple[str, HazardKind], list[Entry]](list)
        for entry in entries:
            if entry.place:
                kind = entry.kind if entry.kind.key == OTHER.key else KINDS[entry.kind.key]
                self._lanes[entry.place.line, kind].append(entry)
        self._kinds = list(dict.fromkeys([*KINDS.values(), *(kind for _, kind in self._lanes)]))

    def add_lines(self, lines: Sequence[str], places: Sequence[Place], zoom: Zoom) -> None:
        """Lines that share their chainage, over one axis."""
        start, end, width = min(place.start for place in places), max(place.end for place in places), self._width
        scale = _Scale(start, end, width) if end > start else _Scale(max(start - 50, 0), end + 50, width)
        scale = scale.zoomed(zoom)
        for line in lines:
            self._add_line(line, scale)
        prefix, y = self._site.alignment.prefix(lines[0]) if len(lines) == 1 else "K", self.y
        for metres in scale.ticks():
            self.parts += [
                Shape([(x := scale.x(metres), y), (x, y + 4)]),
                Label(Rect(x - 34, y + 4, 68, 14), show_chainage(metres, prefix), 10),
            ]
        self.y += 20

    def _add_ground(self, line: str, scale: _Scale) -> None:
        for name, pieces in ground_bands(self._site, line):
            self.parts.append(Label(Rect(0, self.y, _MARGIN - 6, _BAND - 2), name, align=1))
            for part in drawn(self._site, pieces, partial(scale.box, self.y)):
                if isinstance(part, Spot):
                    self.spots.append(part)
                else:
                    self.parts.append(part)
            self.y += _BAND

    def _add_line(self, line: str, scale: _Scale) -> None:
        site, parts, width = self._site, self.parts, self._width
        parts.append(Label(Rect(0, self.y, _MARGIN - 4, _HEADING), site.alignment.name(line), bold=True, align=0))
        top = self.y = self.y + _HEADING
        faces = [face.place for face in site.faces if face.place and face.place.line == line]
        worked = faces or any(self._lanes[line, kind] for kind in EVERYWHERE)
        if self._with_ground:
            self._add_ground(line, scale)
        for kind in (kind for kind in self._kinds if self._lanes[line, kind] or (kind.covers_tunnel and worked)):
            parts.append(Label(Rect(0, self.y, _MARGIN - 6, _BAND), kind.name, align=1))
            lane = Rect(_MARGIN, self.y, width - sum(MARGINS), _BAND)
            parts += _unassessed(lane) if kind.covers_tunnel else [Shape(lane.corners(), WHITE, GREY, 0.5)]
            _band(self._lanes[line, kind], scale, self.y, parts, self.spots)
            self.y += _BAND + _STOP_BAR + 1
        for face in filter(scale.shows, faces):
            x, text = scale.x(face.start), T("face {chainage}", chainage=site.alignment.chainage(line, face.start))
            parts += [
                Shape([(x, top - 4), (x, self.y)], stroke=BLACK, dashed=True),
                Shape([(x, top), (x - 5, top - 9), (x + 5, top - 9)], BLACK, None),
            ]
            on_left = x > width / 2
            parts.append(Label(Rect(x - 158 if on_left else x + 8, top - 15, 150, 14), text, 10, True, on_left))


def profile(
    project: Project, entries: Sequence[Entry], width: float, levels: Sequence[RiskLevel] = (), zoom: Zoom | None = None
) -> Drawing | None:
    """None if nothing has a chainage. The tubes share an axis, and every other line has its own.

    With `levels`, the entries' grades are those, and the key names them. With a `zoom` it is for the screen,
    and shows the ground too.
    """
    site, sketch = project.site, _Sketch(project.site, entries, width, zoom is not None)
    places = [entry.place for entry in entries if entry.place] + [face.place for face in site.faces if face.place]
    if not places:
        return None
    lines = _lines_in_order(site, places)[:MAX_LINES]
    main = [line for line in lines if site.alignment.share(MAIN, line)]
    ends = [end for key in ("start", "end") if (end := site.alignment.place(project.detail(key) or None))]
    if MAIN in main and _lies_apart(places, main):
        main.remove(MAIN)
    for group in filter(None, (main, *([line] for line in lines if line not in main))):
        own = [*(place for place in places if place.line in group), *(ends if group is main else ())]
        sketch.add_lines(group, own, zoom if zoom and (group is main or not main) else WHOLE)
    legend = _legend(sketch.y + 2, [(one.severity, one.name) for one in reversed(levels)] or _KEY)
    return Drawing(T("Along the tunnel"), width, sketch.y + 18, [*sketch.parts, *legend], sketch.spots)


def _lies_apart(places: Sequence[Place], main: Sequence[str]) -> bool:
    """All of plain K is far from the tubes, so one axis would squeeze both."""
    plain, tubes = (
        [p for p in places if p.line in main and (p.line == MAIN) == is_plain] for is_plain in (True, False)
    )
    gaps = (
        min(p.start for p in upper) - max(p.end for p in lower) for upper, lower in ((plain, tubes), (tubes, plain))
    )
    return bool(tubes) and max(gaps) > _FAR


def _lines_in_order(site: Site, places: Sequence[Place]) -> list[str]:
    lines = {place.line for place in places}
    return sorted(lines, key=lambda line: (line != LEFT, line != RIGHT, not site.alignment.share(MAIN, line), line))


def _legend(y: float, key: Sequence[tuple[Severity, Words]]) -> Iterator[Shape | Label]:
    x = 4.0
    marks: list[tuple[Severity | str | None, Words]] = [
        ("stop", T("stop")),
        ("?", T("not cleared")),
        (None, NOT_ASSESSED),
    ]
    for sign, name in [*key, *marks]:
        box = Rect(x, y, 20, 12)
        if isinstance(sign, Severity):
            yield Shape(box.corners(), sign.colour, BLACK, 0.4)
        elif sign:
            yield Shape(box.corners(), WHITE, BLACK, 0.4)
            yield _stop_bar(box) if sign == "stop" else Label(box, sign, 10, True)
        else:
            yield from _unassessed(box)
        room = 12 + 5.6 * len(str(name).encode())
        yield Label(Rect(x + 24, y - 1, room, 14), name, 10, align=0)
        x += 30 + room
