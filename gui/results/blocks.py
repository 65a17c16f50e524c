"""Findings, tables and figures as widgets."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QScrollArea, QSlider, QVBoxLayout, QWidget

from engine.base.i18n import T, joined
from engine.base.problems import Level
from engine.presentation.blocks import (
    Banner,
    Block,
    Caption,
    Caution,
    Chapter,
    Finding,
    Heading,
    Opinion,
    Paragraph,
    ResultTable,
    Selector,
)
from engine.presentation.drawing import Change, Drawing, Jump
from gui.plots.outlooks import Outlooks
from gui.results.drawing_view import DrawingView
from gui.results.table import InlineTable, ResultModel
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


def _widgets_for(block: Block, change: Callable[[Change | Jump], None], outlooks: Outlooks) -> list[QWidget]:
    if isinstance(block, Heading | Paragraph | Chapter | Banner | Caption | Opinion):
        return [label(block.text, bold=not isinstance(block, Paragraph))]
    if isinstance(block, Caution):
        warning = Level.WARNING
        return [_box(LEVEL_FILLS[warning], LEVEL_INKS[warning], label(T("Caution: {text}", text=block.text)))]
    if isinstance(block, Finding):
        fill, ink = (HEADER_FILL, INK) if block.severity is None else (block.severity.colour, block.severity.ink)
        advice = [label(T("What to do: {advice}", advice=block.advice), colour=ink)] if block.advice else []
        return [_box(fill, RULE, label(block.text, bold=True, colour=ink), *advice)]
    if isinstance(block, ResultTable):
        return [*([label(block.title, bold=True)] if block.title else []), InlineTable(ResultModel(block))]
    if isinstance(block, Drawing):
        return [DrawingView(block, change)]
    if isinstance(block, Selector):
        return [SelectorView(block, change, outlooks)]
    from gui.plots.editable_view import EditableView  # these load pyqtgraph
    from gui.plots.view import FigureView

    return [EditableView(block, change, outlooks) if block.handles else FigureView(block)]


def _fill(
    layout: QVBoxLayout, blocks: Sequence[Block], change: Callable[[Change | Jump], None], outlooks: Outlooks
) -> None:
    empty(layout)
    for block in blocks:
        for widget in _widgets_for(block, change, outlooks):
            layout.addWidget(widget)
            widget.show()  # now, so that the page keeps its height and its scroll position


class SelectorView(QWidget):
    def __init__(self, selector: Selector, change: Callable[[Change | Jump], None], outlooks: Outlooks) -> None:
        super().__init__()
        self._selector, self._change, self._outlooks, self._chosen = selector, change, outlooks, label()
        self.control: QSlider | QComboBox
        if selector.slider:
            self.control = QSlider(Qt.Orientation.Horizontal)
            self.control.setMaximum(len(selector.options) - 1)
            self.control.setValue(selector.first)
            self.control.valueChanged.connect(self._show)
        else:
            self.control = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.control.addItems([str(option) for option in selector.options])
            self.control.setCurrentIndex(selector.first)
            self.control.currentIndexChanged.connect(self._show)
        self.control.setAccessibleName(str(selector.title))
        self._chosen.setFixedWidth(180)
        bar, self._content, layout = QHBoxLayout(), QVBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self._chosen)
        bar.addWidget(self.control, 1)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(bar)
        layout.addLayout(self._content)
        self._show(selector.first)

    def _show(self, index: int) -> None:
        selector = self._selector
        self._chosen.setText(str(joined((selector.title, selector.options[index] if selector.slider else ""), ": ")))
        _fill(self._content, selector.build(index), self._change, self._outlooks)


class BlockList(QScrollArea):
    change_asked = Signal(object)

    def __init__(self, on_paper: bool = True) -> None:
        super().__init__()
        self.blocks: Sequence[Block] = ()
        self.outlooks = Outlooks()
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
        _fill(self._layout, blocks, self.change_asked.emit, self.outlooks)
        self._layout.addStretch()

    def height_needed(self) -> int:
        return self._layout.totalHeightForWidth(self.width())
