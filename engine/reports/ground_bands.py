"""What is known of the ground, as bands over the profile's hazards."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import groupby, islice

from engine.base.i18n import T, Words, joined
from engine.base.memo import by_identity
from engine.presentation.drawing import BLACK, GREY, WHITE, Label, Rect, Shape, Spot
from engine.site.facts import worst_class
from engine.site.ground_table import FORECAST
from engine.site.places import Place, joined_up
from engine.site.rock_class import show_classes
from engine.site.site import Site

# Greys, from class Ⅰ to Ⅵ, since colours stand for severity.
_CLASS_FILLS = ("#f4f5f7", "#e4e7eb", "#cfd4db", "#aab2bd", "#6b7785", "#3d4650")
_FIRST_DARK, _UNCLASSED_FILL, _LABEL_WIDTH = 4, "#dfe9f5", 14

Piece = tuple[Place, int | None, Words]  # with its worst class, and where that is known from


def _classes(site: Site, line: str) -> Iterator[Piece]:
    own = sorted((one for one in site.stretches if one.place.line == line), key=lambda one: one.place.start)
    for rock, alike in groupby(own, lambda one: worst_class(one.facts)):
        yield from ((place, rock, "") for place in joined_up(one.place for one in alike) if rock is not None)


def _forecasts(site: Site, line: str) -> list[Piece]:
    """The worse lie on top."""
    own = (
        one for one in site.ground.observations if one.source == FORECAST and site.alignment.share(one.place.line, line)
    )
    return sorted(((one.place, worst_class(one.facts), one.origin) for one in own), key=lambda piece: piece[1] or 0)


def ground_bands(site: Site, line: str) -> list[tuple[Words, list[Piece]]]:
    return _bands_by_line(site)(line)


@by_identity
def _bands_by_line(site: Site) -> Callable[[str], list[tuple[Words, list[Piece]]]]:
    """Every step of a zoom asks again."""
    return cache(partial(_bands, site))


def _bands(site: Site, line: str) -> list[tuple[Words, list[Piece]]]:
    if not any(one.place.line == line for one in site.stretches):
        return []
    bands = (T("Rock class"), list(_classes(site, line))), (T("Forecasts"), _forecasts(site, line))
    return [(name, pieces) for name, pieces in bands if pieces]


def drawn(
    site: Site, pieces: Sequence[Piece], box_of: Callable[[Place], Rect | None]
) -> Iterator[Shape | Label | Spot]:
    """A piece is named only if none of those that lie on it covers a part of its name."""
    shown = [(box, piece) for piece in pieces if (box := box_of(piece[0]))]
    for at, (box, (place, rock, origin)) in enumerate(shown, 1):
        name, middle = "" if rock is None else show_classes(rock, rock), box.x + box.width / 2
        yield Shape(box.corners(), _UNCLASSED_FILL if rock is None else _CLASS_FILLS[rock], GREY, 0.4)
        covers = (
            abs(top.x + top.width / 2 - middle) < (top.width + _LABEL_WIDTH) / 2 for top, _ in islice(shown, at, None)
        )
        if rock is not None and box.width > _LABEL_WIDTH and not any(covers):
            yield Label(box, name, 10, True, ink=WHITE if rock >= _FIRST_DARK else BLACK)
        yield Spot(box, joined((site.alignment.show(place), name, origin), "\n"))
