"""A card for each face, in the colour of its decision."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QWidget

from engine.base.i18n import T, Words, joined
from engine.clearance.decisions import FaceDecision
from gui import theme
from gui.tabs.drafts import Drafts, Standing, hand_on, standing_of
from gui.widgets import empty, tooltip

_PER_ROW, _PADDING = 4, 6


class Card(QAbstractButton):
    def __init__(self, decided: FaceDecision, standing: Standing) -> None:
        super().__init__()
        self.severity, reasons = standing.severity, [one.message for one in decided.reasons]
        why: Words = next(iter([*reasons, *decided.lifted, *decided.cautions]), T("No rule objects."))
        why = T("Save the entry to see what follows from it.") if standing.severity is None else why
        self.lines = [" ".join(str(words).split()) for words in (decided.name, standing.words, why)]
        self.setAccessibleName(". ".join(self.lines))
        self.setToolTip(tooltip(joined([decided.name, standing.words, *(reasons[:5] or [why])], "\n")) or "")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, len(self.lines) * self.fontMetrics().lineSpacing() + _PADDING)

    def paintEvent(self, event: QPaintEvent) -> None:
        step, font = self.fontMetrics().lineSpacing(), self.font()
        with QPainter(self) as painter:
            painter.setPen(QColor(theme.screen.rule))
            painter.setBrush(QColor(theme.screen.header_fill if self.severity is None else self.severity.colour))
            painter.drawRoundedRect(self.rect().adjusted(0, 0, -1, -1), 3, 3)
            painter.setPen(QColor(theme.screen.ink if self.severity is None else self.severity.ink))
            for at, line in enumerate(self.lines):
                font.setBold(at == 1)
                font.setUnderline(at == 0 and self.hasFocus())
                painter.setFont(font)
                room = QRect(_PADDING, _PADDING // 2 + at * step, self.width() - 2 * _PADDING, step)
                shown = painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, room.width())
                painter.drawText(room, Qt.AlignmentFlag.AlignVCenter, shown)


class FaceCards(QWidget):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []
        self._layout = QGridLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(4)

    def show_faces(self, faces: Sequence[FaceDecision], drafts: Drafts) -> None:
        empty(self._layout)
        hand_on(drafts, faces)
        self.cards = [Card(one, standing_of(one, drafts)) for one in faces]
        for at, card in enumerate(self.cards):
            card.clicked.connect(partial(self._choose, at))
            self._layout.addWidget(card, *divmod(at, _PER_ROW))

    def _choose(self, face: int, _: bool = False) -> None:
        self.chosen.emit(face)
