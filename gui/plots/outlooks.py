"""What part of each editable figure is in sight. Every edit makes the figure anew, and it must not jump."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from PySide6.QtCore import QRectF

from engine.presentation.figures import Figure


@dataclass
class Outlook:
    rect: QRectF  # in the figure's units
    width: float  # of the plot, in pixels
    extents: set[Hashable] = field(default_factory=set)  # of the figures that it suits: undo brings earlier ones back
    awaits_edit: bool = False


def _extent(figure: Figure) -> Hashable:
    return figure.x.limits, figure.y.limits


class Outlooks:
    def __init__(self) -> None:
        self._kept: dict[Hashable, Outlook] = {}

    def keep(self, figure: Figure, rect: QRectF, width: float, through_edit: bool) -> None:
        if figure.handles:
            earlier = self._kept.get(figure.handles.picture)
            extents = {_extent(figure), *(earlier.extents if earlier else ())}
            self._kept[figure.handles.picture] = Outlook(rect, width, extents, through_edit)

    def meet(self, figure: Figure) -> None:
        """A figure that has grown or shrunk by anything but a drag is shown whole."""
        if outlook := self.of(figure):
            if outlook.awaits_edit:
                outlook.extents.add(_extent(figure))
                outlook.awaits_edit = False
            elif _extent(figure) not in outlook.extents:
                self.forget(figure)

    def of(self, figure: Figure) -> Outlook | None:
        return self._kept.get(figure.handles.picture) if figure.handles else None

    def forget(self, figure: Figure) -> None:
        if figure.handles:
            self._kept.pop(figure.handles.picture, None)

    def clear(self) -> None:
        self._kept.clear()
