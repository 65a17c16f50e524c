"""What an empty tab shows."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import Words
from gui import theme
from gui.widgets import button, label, without_marks

Starters = Sequence[tuple[Words, Callable[[], object]]]


class Welcome(QScrollArea):
    def __init__(
        self, title: Words, subtitle: Words, introduction: Words, starters: Starters, hint: Words = ""
    ) -> None:
        super().__init__()
        content, heading = QWidget(), label(title)
        content.setMaximumWidth(720)
        heading.setStyleSheet("font-size: 16pt; font-weight: bold")
        layout = QVBoxLayout(content)
        layout.setContentsMargins(40, 12, 40, 12)
        layout.setSpacing(10)
        layout.addStretch(1)
        for widget in (heading, label(subtitle, colour=theme.screen.faint_ink), label(introduction)):
            layout.addWidget(widget)
        for name, run in starters:
            start = button(without_marks(name), run)
            start.setMinimumSize(260, 32)
            layout.addWidget(start, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(label(hint, colour=theme.screen.faint_ink))
        layout.addStretch(2)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignHCenter)
