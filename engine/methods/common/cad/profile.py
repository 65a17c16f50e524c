"""Turns lines of a drawing into a profile: points in metres, with x rising."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.base.i18n import T, Words
from engine.methods.common.cad.lines import CadLine
from engine.presentation.drawing import Point
from engine.uncertainty.arrays import Array

WALL_OFFSET = 0.01  # m
FEW_POINTS, MAX_POINTS = 20, 300  # a line of few is taken point for point
_DIGITS, _NOISE = 3, 0.001  # a millimetre
_LEAST_WIDTH, _USUAL_WIDTHS, _FARTHEST = 0.5, (5, 2000), 1e7  # m
_COARSE = 0.1  # m
_FARTHEST_USUAL = (1e5, 9e3)  # m, in x and in level; beyond lie a map's coordinates


@dataclass(frozen=True)
class Placement:
    """How the drawing's coordinates become the section's."""

    metres_per_unit: float = 1
    scales: Point = (1, 1)  # the n of 1:n, across and up
    offsets: Point = (0, 0)  # m, added after scaling
    level_in_z: bool = False
    tolerance: float = 0.02  # m


@dataclass(frozen=True)
class Profile:
    points: Array  # where it is refused, as they were drawn
    refusal: Words = ""
    notes: Sequence[Words] = ()
    cautions: Sequence[Words] = ()


def _upper_side(ring: Array) -> Array:
    """Of the two ways round from its left end to its right, the one with more area under it."""
    corners, (x, level) = ring[:-1], ring[:-1].T
    left, right = (np.where(np.abs(x - end) <= _NOISE, level, -np.inf).argmax() for end in (x.min(), x.max()))
    corners, span = np.roll(corners, -left, axis=0), (right - left) % len(corners)
    ways = corners[: span + 1], np.concatenate([corners[:1], corners[span:][::-1]])
    return max(ways, key=lambda way: np.trapezoid(way[:, 1] - level.min(), way[:, 0]))


def _placed(lines: Sequence[CadLine], placement: Placement) -> list[Array]:
    """Each from left to right, the leftmost first."""
    axes = np.eye(3)[:, :2]
    if placement.level_in_z:
        longest = max(lines, key=lambda line: line.size).points
        chord = (longest[-1] - longest[0]) * (1, 1, 0)
        along = chord / np.linalg.norm(chord) if chord.any() else np.eye(3)[0]
        axes = np.column_stack([along * np.sign(along[np.abs(along).argmax()]), (0, 0, 1)])
    parts = [line.points @ axes * placement.metres_per_unit * placement.scales + placement.offsets for line in lines]
    parts = [_upper_side(part) if line.is_closed else part for line, part in zip(lines, parts, strict=True)]
    parts = [part[::-1] if part[0, 0] > part[-1, 0] else part for part in parts]
    parts.sort(key=lambda part: (round(part[0, 0], _DIGITS), part[-1, 0]))
    for at, part in enumerate(parts):  # an upright part has no left end, so it goes by its neighbour
        if len(parts) > 1 and np.ptp(part[:, 0]) < _NOISE:
            near, far = np.abs(part[[0, -1], 1] - (parts[at - 1][-1, 1] if at else parts[1][0, 1]))
            parts[at] = part[::-1] if (near > far) == bool(at) else part
    return parts


def _strayings(points: Array, finest: float) -> Array:
    """For each point, the tolerance up to which Douglas and Peucker's thinning keeps it."""
    kept, spans = np.zeros(len(points)), [(0, len(points) - 1, np.inf)]
    kept[[0, -1]] = np.inf
    while spans:
        first, last, limit = spans.pop()
        if last - first < 2:
            continue
        chord, between = points[last] - points[first], points[first + 1 : last] - points[first]
        shares = np.clip(between @ chord / (chord @ chord or 1), 0, 1)
        distances = np.hypot(*(between - shares[:, None] * chord).T)
        if distances.max() > finest:
            farthest = first + 1 + int(distances.argmax())
            kept[farthest] = min(distances.max(), limit)
            spans += [(first, farthest, kept[farthest]), (farthest, last, kept[farthest])]
    return kept


def _thinned(points: Array, tolerance: float) -> tuple[Array, float]:
    """The tolerance is doubled for as long as it leaves too many points."""
    strayings = _strayings(points, tolerance)
    while (strayings > tolerance).sum() > MAX_POINTS:
        tolerance *= 2
    return points[strayings > tolerance], tolerance


def _with_walls_offset(points: Array) -> tuple[Array, int]:
    """Also gives the number of points that were moved."""
    x = points[:, 0].tolist()
    for at in range(1, len(x)):
        if x[at] <= x[at - 1]:
            x[at] = round(x[at - 1] + WALL_OFFSET, _DIGITS)
    return np.column_stack([x, points[:, 1]]), int((points[:, 0] != x).sum())


def _refusal(points: Array) -> Words:
    x = points[:, 0]
    if not np.abs(points).max() <= _FARTHEST:
        return T("The line lies more than 10,000 km from the origin. Check the unit, then enter where its left end is.")
    if np.ptp(x) < _LEAST_WIDTH:
        return T("The line is only {width:.3g} m wide. Check the unit and the scale.", width=np.ptp(x))
    if (back := np.flatnonzero(np.maximum.accumulate(x) - x > _NOISE)).size:
        return T(
            "The line overhangs or doubles back at x = {x:.2f} m, level {level:.2f} m. In your CAD program, trim it "
            "there or make it upright.",
            x=x[back[0] - 1],
            level=points[back[0] - 1, 1],
        )
    return ""


def _cautions(lines: Sequence[CadLine], parts: Sequence[Array], placement: Placement) -> Iterator[Words]:
    width = parts[-1][-1, 0] - parts[0][0, 0]
    if not _USUAL_WIDTHS[0] <= width <= _USUAL_WIDTHS[1]:
        yield T("A width of {width:,.1f} m is unusual for a slope. Check the unit and the scale.", width=width)
    if (np.abs(parts[0][0]) > _FARTHEST_USUAL).any():
        yield T("These look like a map's or a sheet's coordinates. Enter the x and level of the line's left end.")
    if any(line.is_closed for line in lines):
        yield T("The line is closed, so only its upper side is taken.")
    if any(line.hidden for line in lines):
        yield T("The line's layer is hidden in the drawing, so it may be out of date.")
    gap = max((np.hypot(*(after[0] - before[-1])) for before, after in pairwise(parts)), default=0)
    if gap > WALL_OFFSET:
        yield T("The chosen lines do not meet. Gaps of up to {gap:.2f} m are bridged straight.", gap=gap)
    if placement.level_in_z and not all(line.stands_upright or line.is_flat for line in lines):
        yield T("The line bends in plan. Its x is measured along the straight line between its ends.")
    elif not placement.level_in_z and not all(line.is_flat for line in lines):
        yield T("The line also rises and falls in Z, which is left out. Check which axis holds the level.")


def profile_of(lines: Sequence[CadLine], placement: Placement) -> Profile:
    """Several lines are joined from left to right."""
    parts = _placed(lines, placement)
    points = np.concatenate(parts)
    if refusal := _refusal(points):
        return Profile(points, refusal)
    notes, cautions = list[Words](), list(_cautions(lines, parts, placement))
    points = np.column_stack([np.maximum.accumulate(points[:, 0]), points[:, 1]]).round(_DIGITS) + 0.0
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    if (drawn := len(points)) > FEW_POINTS:
        points, tolerance = _thinned(points, placement.tolerance)
        thinning = T(
            "{drawn} points are thinned to {kept}, within {tolerance:g} m of the drawn line.",
            drawn=drawn,
            kept=len(points),
            tolerance=tolerance,
        )
        (cautions if tolerance > max(placement.tolerance, _COARSE) else notes).append(thinning)
    points, moved = _with_walls_offset(points)
    if moved:
        notes.append(T("Points of upright steps, each offset by 0.01 m: {count}.", count=moved))
    return Profile(points, "", notes, cautions)


def lies_apart(one: Array, other: Array) -> bool:
    """Whether two lines are too far from each other to be of one section."""
    gap_across, gap_up = np.maximum(one.min(axis=0) - other.max(axis=0), other.min(axis=0) - one.max(axis=0))
    return bool(gap_across > 0 or gap_up > max(np.ptp(one[:, 1]), np.ptp(other[:, 1]), 5))
