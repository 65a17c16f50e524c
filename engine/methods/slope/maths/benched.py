"""The ground profile of a cut that is given by height, angle and benches."""

import math

_UPRIGHT = 0.01  # m across; a profile cannot stand quite upright
_MARGIN = 3  # heights of ground before the toe and behind the crest, so that no circle is cut short


def benched_profile(height: float, angle: float, benches: int, width: float, above: float) -> list[tuple[float, float]]:
    """From the left, with the toe at (0, 0). Angles are in degrees; `above` is the rise behind the crest."""
    rise = height / (benches + 1)
    run, points = max(rise / math.tan(math.radians(angle)), _UPRIGHT), [(-_MARGIN * height, 0.0), (0.0, 0.0)]
    for lift in range(benches + 1):
        x = points[-1][0] + run
        points += [(x, rise * (lift + 1)), *([(x + width, rise * (lift + 1))] if lift < benches else [])]
    crest = points[-1][0]
    return [*points, (crest + _MARGIN * height, height + _MARGIN * height * math.tan(math.radians(above)))]
