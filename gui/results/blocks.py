"""Findings, tables and figures as widgets."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from engine.i18n import T
from engine.presentation import Block, Caution, Finding, Heading, Paragraph, ResultTable
from engine.problems import Level
from gui.results.table import InlineTable
from gui.theme import HEADER_FILL, INK, LEVEL_FILLS, LEVEL_INKS, PAPER, RULE
from gui.widgets import empty, label


def _box(fill: str, border: str, *parts: QWidget) -> QFrame:
    frame = QFrame()
    frame.setObjectName("box")
    frame.setStyleSheet(f"#box {{ background: {fill}; border: 1px solid {border}; border-radius: 3px }}")
    layout = QVBoxLayout(frame)
    layout.setContentsMargins(8, 4, 8, 4)
    layout.setSpacing(1)
    for part in parts:
        layout.addWidget(part)
    return frame


def widgets_for(block: Block) -> list[QWidget]:
    if isinstance(block, Heading | Paragraph):
        return [label(block.text, bold=isinstance(block, Heading))]
    if isinstance(block, Caution):
        warning = Level.WARNING
        return [_box(LEVEL_FILLS[warning], LEVEL_INKS[warning], label(T("Caution: {text}", text=block.text)))]
    if isinstance(block, Finding):
        fill, ink = (HEADER_FILL, INK) if block.severity is None else (block.severity.colour, block.severity.ink)
        advice = [label(T("What to do: {advice}", advice=block.advice), colour=ink)] if block.advice else []
        return [_box(fill, RULE, label(block.text, bold=True, colour=ink), *advice)]
    if isinstance(block, ResultTable):
        return [*([label(block.title, bold=True)] if block.title else []), InlineTable(block)]
    from gui.plots.view import FigureView  # loads pyqtgraph

    return [FigureView(block)]


class BlockList(QScrollArea):
    def __init__(self, on_paper: bool = True) -> None:
        super().__init__()
        self.blocks: Sequence[Block] = ()
        content = QWidget()
        self._layout = QVBoxLayout(content)
        self._layout.setSpacing(4)
        self._layout.setContentsMargins(*[6 if on_paper else 0] * 4)
        if on_paper:
            content.setObjectName("paper")
            content.setStyleSheet(f"#paper {{ background: {PAPER} }}")
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        empty(self._layout)
        for block in blocks:
            for widget in widgets_for(block):
                self._layout.addWidget(widget)
                widget.show()  # now, so that the page keeps its height and its scroll position
        self._layout.addStretch()

    def height_needed(self) -> int:
        return self._layout.totalHeightForWidth(self.width())
