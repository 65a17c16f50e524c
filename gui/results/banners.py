"""Findings and cautions as coloured boxes, whole or folded into a line."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QVBoxLayout, QWidget

from engine.base.i18n import T, Words
from engine.base.problems import Level
from engine.presentation.blocks import Caution, Finding
from gui import theme
from gui.widgets import label, tooltip


def _caution_colours() -> tuple[str, str]:
    return theme.screen.level_fills[Level.WARNING], theme.screen.level_inks[Level.WARNING]


class _Box(QFrame):
    def __init__(self, fill: str, border: str, *parts: QWidget) -> None:
        super().__init__()
        self.setObjectName("box")
        self.setStyleSheet(f"#box {{ background: {fill}; border: 1px solid {border}; border-radius: 3px }}")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 3, 8, 3)
        layout.setSpacing(1)
        for part in parts:
            layout.addWidget(part)


class _Summary(QAbstractButton):
    """One line, cut short to fit."""

    def __init__(self, words: Words, ink: str, details: Sequence[QWidget]) -> None:
        super().__init__()
        self._line, self._ink, self._details = " ".join(str(words).split()), ink, details
        self.setCheckable(True)
        self.setAccessibleName(self._line)
        self.setToolTip(tooltip(words) or "")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.toggled.connect(self._unfold)

    def _unfold(self, is_open: bool) -> None:
        for detail in self._details:
            detail.setVisible(is_open)

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        line = "▲ " + str(T("Fold")) if self.isChecked() else "▼ " + self._line
        with QPainter(self) as painter:
            font = self.font()
            font.setUnderline(self.hasFocus())
            painter.setFont(font)
            painter.setPen(QColor(self._ink))
            shown = self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


class Fold(_Box):
    def __init__(self, fill: str, border: str, ink: str, line: Words, details: Sequence[QWidget]) -> None:
        self.summary = _Summary(line, ink, details)
        super().__init__(fill, border, self.summary, *details)
        for detail in details:
            detail.hide()


def finding_box(finding: Finding, folded: bool = False) -> QWidget:
    """A folded one keeps its colour and its opening words."""
    fill, ink = theme.fill_and_ink(finding.severity)
    advice = [label(T("What to do: {advice}", advice=finding.advice), colour=ink)] if finding.advice else []
    parts = [label(finding.text, bold=True, colour=ink), *advice]
    return Fold(fill, theme.screen.rule, ink, finding.text, parts) if folded else _Box(fill, theme.screen.rule, *parts)


def caution_box(caution: Caution) -> QWidget:
    return _Box(*_caution_colours(), label(T("Caution: {text}", text=caution.text)))


def folded_cautions(cautions: Sequence[Caution]) -> QWidget:
    line = T("Cautions ({count}): {first}", count=len(cautions), first=cautions[0].text)
    return Fold(
        *_caution_colours(), theme.screen.ink, line, [label(T("Caution: {text}", text=one.text)) for one in cautions]
    )
