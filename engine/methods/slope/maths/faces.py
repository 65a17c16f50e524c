"""The face of a profile that a slip comes out of, and the profile with that face cut back."""

import math
from dataclasses import dataclass, replace

import numpy as np

from engine.methods.slope.maths.case import Case
from engine.methods.slope.maths.ground import Line, pond_on
from engine.methods.slope.maths.polylines import Polylines

_BUMP = 0.1  # of the slope's height; a ditch or a kerb that is smaller does not end a face


@dataclass(frozen=True)
class Face:
    toe: tuple[float, float]
    crest: tuple[float, float]

    @classmethod
    def above(cls, surface: Line, slip: Polylines) -> "Face | None":
        """The hillside runs on from the slip until it turns. Its toe and crest lie furthest from its chord."""
        low, high = slip.x[0, [0, -1]]
        if np.diff(surface.at(np.array([low, high])))[0] < 0:
            face = cls.above(surface.mirrored(), slip.mirrored())
            return face and cls((-face.toe[0], face.toe[1]), (-face.crest[0], face.crest[1]))
        x, y, bump = surface.x, surface.y, _BUMP * np.ptp(surface.y)
        first, last = max(int(np.searchsorted(x, low, "right")) - 1, 0), min(int(np.searchsorted(x, high)), len(x) - 1)
        while first > 0 and y[first - 1] <= y[first : last + 1].min() + bump:
            first -= 1
        while last < len(x) - 1 and y[last + 1] >= y[first : last + 1].max() - bump:
            last += 1
        x, y = x[first : last + 1], y[first : last + 1]
        over = (y - np.interp(x, x[[0, -1]], y[[0, -1]])).round(6)
        crest = len(x) - 1 - int(over[::-1].argmax())
        toe = int(over[: crest or 1].argmin())
        return cls((x[toe], y[toe]), (x[crest], y[crest])) if y[crest] > y[toe] else None

    @property
    def height(self) -> float:
        return self.crest[1] - self.toe[1]

    @property
    def angle(self) -> float:
        """Overall, in degrees."""
        return math.degrees(math.atan2(self.height, abs(self.crest[0] - self.toe[0])))

    def _far_end(self, surface: Line) -> tuple[float, float]:
        end = -1 if self.crest[0] > self.toe[0] else 0
        return surface.x[end], surface.y[end]

    def flattest(self, surface: Line) -> float:
        """A flatter cut would not come out of the ground within the profile."""
        return Face(self.toe, self._far_end(surface)).angle

    def cut_back(self, case: Case, angle: float) -> Case:
        """In one plane from the toe. The anchors whose heads are dug away go with it."""
        ground, (toe_x, toe_y) = case.ground, self.toe
        end, before = self._far_end(ground.surface)[0], toe_x - math.copysign(1e-3, self.crest[0] - toe_x)
        points = [
            (before, ground.surface.y.max() + 1),
            self.toe,
            (end, toe_y + abs(end - toe_x) * math.tan(math.radians(angle))),
        ]
        lower = ground.surface.lower_of(Line(*np.array(sorted(points)).T))
        x = np.clip(lower.x[np.abs(lower.x - toe_x) > 2e-3], *ground.surface.x[[0, -1]])
        surface = Line(x := np.union1d(x, toe_x), lower.at(x))
        ground = replace(ground, surface=surface, pond=ground.pond and pond_on(surface, ground.water))
        anchors = [one for one in case.actions.anchors if one.y - surface.at(np.array(one.x)) < 0.05]
        return replace(case.with_actions(anchors=anchors), ground=ground, line=None)
