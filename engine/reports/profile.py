"""The longitudinal profile, and the overlaps and gaps in chainage."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.base.i18n import T, Words, joined
from engine.clearance.entries import NOT_ASSESSED, Entry
from engine.presentation.blocks import ResultTable
from engine.presentation.drawing import BLACK, GREY, PALE, WHITE, Drawing, Jump, Label, Rect, Shape, Spot
from engine.presentation.severity import Grade, Severity
from engine.project.project import Project
from engine.site.hazards import BANDS
from engine.site.places import LEFT, RIGHT, Place, place_of, places_in, show_chainage, tube_name

MAX_TUBES = 4
_MARGIN, _BAND, _STOP_BAR, _HEADING, _LEAST_WIDTH = 96, 16, 3, 17, 5
_KEY = (
    (Severity.LOW, T("low")),
    (Severity.MODERATE, T("moderate")),
    (Severity.HIGH, T("high")),
    (Severity.EXTREME, T("extreme")),
)


def faces_of(project: Project) -> list[Place]:
    return [face for face in places_in(project.detail("faces")) if face]


@dataclass(frozen=True)
class _Scale:
    start: float
    end: float
    width: float

    def x(self, metres: float) -> float:
        return _MARGIN + (metres - self.start) / (self.end - self.start) * (self.width - _MARGIN - 30)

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
        assert entry.place
        left, right = scale.x(entry.place.start), scale.x(entry.place.end)
        if (pixels := (int(left / 2), int(right / 2))) not in boxes:
            width = max(right - left, _LEAST_WIDTH)
            boxes[pixels] = Rect((left + right - width) / 2, y, width, _BAND), entry
    for box, entry in reversed(boxes.values()):
        grade = entry.grade if isinstance(entry.grade, Grade) else None
        parts += (
            [Shape(box.corners(), grade.severity.colour, BLACK, 0.4)]
            if grade
            else [Shape(box.corners(), PALE, BLACK, 0.8, dashed=True)]
        )
        # A numeral alone would mislead: I is the worst for water, and the best for collapse.
        doubt, ink = "" if entry.decided or entry.stops else "?", grade.severity.ink if grade else BLACK
        fits = grade and box.width > 5.2 * len(str(grade.label).encode()) + 8 * len(doubt)
        if words := joined((grade.label, doubt), " ") if grade and fits else doubt:
            parts.append(Label(box, words, 10, True, ink=ink))
        if entry.stops:
            parts.append(_stop_bar(box))
        tip = joined((entry.name, entry.chainage, entry.grade_words), "\n")
        spots.append(Spot(box, tip, Jump(entry.method.key, entry.row)))


def profile(project: Project, entries: Sequence[Entry], width: float) -> Drawing | None:
    """None if nothing has a chainage."""
    lanes, faces = defaultdict(list), faces_of(project)
    for entry in entries:
        if entry.place:
            lanes[entry.place.tube, entry.kind.key].append(entry)
    places = [entry.place for entry in entries if entry.place] + faces
    if not places:
        return None
    tubes = sorted({place.tube for place in places}, key=lambda tube: (tube != LEFT, tube != RIGHT, tube))[:MAX_TUBES]
    places += filter(None, (place_of(project.detail(key) or None) for key in ("start", "end")))
    start, end = min(place.start for place in places), max(place.end for place in places)
    scale, y = _Scale(start, end, width) if end > start else _Scale(max(start - 50, 0), end + 50, width), 0.0
    parts: list[Shape | Label] = []
    spots: list[Spot] = []
    for tube in tubes:
        parts.append(Label(Rect(0, y, _MARGIN - 4, _HEADING), tube_name(tube), bold=True, align=0))
        top = y = y + _HEADING
        for kind in BANDS:
            parts += [
                Label(Rect(0, y, _MARGIN - 6, _BAND), kind.name, align=1),
                *_unassessed(Rect(_MARGIN, y, width - _MARGIN - 30, _BAND)),
            ]
            _band(lanes[tube, kind.key], scale, y, parts, spots)
            y += _BAND + _STOP_BAR + 1
        for face in (face for face in faces if face.tube == tube):
            x, text = scale.x(face.start), T("face {chainage}", chainage=show_chainage(face.start, tube))
            parts += [
                Shape([(x, top - 4), (x, y)], stroke=BLACK, dashed=True),
                Shape([(x, top), (x - 5, top - 9), (x + 5, top - 9)], BLACK, None),
            ]
            on_left = x > width / 2
            parts.append(Label(Rect(x - 158 if on_left else x + 8, top - 15, 150, 14), text, 10, True, on_left))
    for metres in scale.ticks():
        parts += [
            Shape([(x := scale.x(metres), y), (x, y + 4)]),
            Label(Rect(x - 32, y + 4, 64, 14), show_chainage(metres), 10),
        ]
    y += 22
    return Drawing(T("Along the tunnel"), width, y + 16, [*parts, *_legend(y)], spots)


def _legend(y: float) -> Iterator[Shape | Label]:
    x = 4.0
    for sign, name in (*_KEY, ("stop", T("stop")), ("?", T("not decided")), (None, NOT_ASSESSED)):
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


def chainage_checks(project: Project, entries: Sequence[Entry]) -> ResultTable:
    lanes, rows = defaultdict(list), list[tuple[Words, Words, Words, Words]]()
    for entry in entries:
        if entry.place and entry.place.end > entry.place.start and entry.kind.covers_tunnel:
            lanes[entry.method.key, entry.place.tube].append((entry.place, entry))
    for (_, tube), lane in lanes.items():
        (reach, farthest), *rest = sorted(lane, key=lambda pair: (pair[0].start, pair[0].end))
        for place, entry in rest:
            if abs(place.start - reach.end) > 0.005:
                ends = sorted((place.start, min(reach.end, place.end)))
                kind = T("gap") if place.start > reach.end else T("overlap")
                rows.append(
                    (
                        kind,
                        entry.kind.name,
                        " ~ ".join(show_chainage(end, tube) for end in ends),
                        joined((farthest.name, entry.name)),
                    )
                )
            reach, farthest = (place, entry) if place.end > reach.end else (reach, farthest)
    unplaced = (entry for entry in entries if entry.hazard and entry.kind.along_tunnel and not entry.place)
    rows += [(T("no usable chainage"), entry.kind.name, entry.chainage, entry.name) for entry in unplaced]
    if None in places_in(project.detail("faces")):
        rows.append((T("no usable chainage"), "", project.detail("faces"), T("Face positions")))
    if len(tubes := {entry.place.tube for entry in entries if entry.place}) > MAX_TUBES:
        rows.append((T("too many tubes to draw"), "", "", joined(map(tube_name, sorted(tubes)[:20]))))
    return ResultTable.of(T("Chainage checks"), [T("Kind"), T("Hazard"), T("Chainage"), T("Sections")], rows)
