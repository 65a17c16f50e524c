"""The faces side by side, each with its decision."""

from collections.abc import Hashable, Sequence

from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QTabBar

from engine.clearance.decisions import FaceDecision
from gui import theme
from gui.tabs.drafts import Drafts, key_of, standing_of
from gui.widgets import without_mnemonic


def _swatch(colour: str) -> QIcon:
    picture = QPixmap(12, 24)
    picture.fill(QColor(colour))
    return QIcon(picture)


class FaceBar(QTabBar):
    def __init__(self) -> None:
        super().__init__(expanding=False)
        self._keys: list[Hashable] = []
        self.setStyleSheet(f"QTabBar::tab {{ height: {2 * self.fontMetrics().lineSpacing() + 10}px }}")

    @property
    def key(self) -> Hashable:
        return self._keys[self.currentIndex()] if self._keys else None

    def show_faces(self, faces: Sequence[FaceDecision], drafts: Drafts) -> None:
        chosen, self._keys = self.key, [key_of(one.face) for one in faces]
        self.blockSignals(True)
        while self.count() > len(faces):
            self.removeTab(0)
        while self.count() < len(faces):
            self.addTab("")
        for index, one in enumerate(faces):
            standing = standing_of(one, drafts)
            self.setTabText(index, without_mnemonic(f"{' '.join(str(one.name).split())}\n{standing.words}"))
            self.setTabIcon(
                index, _swatch(theme.screen.header_fill if standing.severity is None else standing.severity.colour)
            )
        if chosen in self._keys:
            self.setCurrentIndex(self._keys.index(chosen))
        self.blockSignals(False)

    def show_no_decisions(self) -> None:
        for index in range(self.count()):
            self.setTabText(index, self.tabText(index).partition("\n")[0] + "\n…")
            self.setTabIcon(index, _swatch(theme.screen.header_fill))

    def turn(self, step: int) -> None:
        if self.count():
            self.setCurrentIndex((self.currentIndex() + step) % self.count())
