"""A drop-down that can be brought up to date while the user is working it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox

Options = Sequence[tuple[str, str]]  # the text, and a key


class Choice(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self._options: Options = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def offer(self, options: Options, chosen: int) -> None:
        """An open list stays open, unless its lines change under the user's hand."""
        if options != self._options:
            self._options = options
            self.hidePopup()
            self.clear()
            for text, key in options:
                self.addItem(text, key)
        if chosen != self.currentIndex():
            self.setCurrentIndex(chosen)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a box must not change how a sheet is read."""
        event.ignore()


def position(options: Options, key: str) -> int:
    """The first option stands for a key that is not offered."""
    return next((index for index, (_, own) in enumerate(options) if own == key), 0)
