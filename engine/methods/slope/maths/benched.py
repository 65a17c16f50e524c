"""The ground profile of a cut that is given by height, angle and benches."""

import math

_UPRIGHT = 0.01  # m across; a profile cannot stand quite upright
_MARGIN = 3  # heights of ground before the toe and behind the crest, so that no circle is cut short


def benched_profile(
    height: float, angle: float, benches: int, width: float, above: float, lift: float = 0
) -> list[tuple[float, float]]:
    """From the left, with the toe at (0, 0). Angles are in degrees; `above` is the rise behind the crest.

    Each face but the top one is `lift` high. With none given, all are equally high.
    """
    rise, points = lift or height / (benches + 1), [(-_MARGIN * height, 0.0), (0.0, 0.0)]
    for face in range(benches + 1):
        top = rise * (face + 1) if face < benches else height
        x = points[-1][0] + max((top - points[-1][1]) / math.tan(math.radians(angle)), _UPRIGHT)
        points += [(x, top), *([(x + width, top)] if face < benches else [])]
    crest = points[-1][0]
    return [*points, (crest + _MARGIN * height, height + _MARGIN * height * math.tan(math.radians(above)))]
