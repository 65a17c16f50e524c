"""Findings, tables and figures as widgets."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QScrollArea,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from engine.base.i18n import joined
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
from gui import theme
from gui.plots.outlooks import Outlooks
from gui.results.banners import Fold, caution_box, finding_box, folded_cautions
from gui.results.drawing_view import DrawingView
from gui.results.table import InlineTable, ResultModel
from gui.widgets import empty, label


def _widgets_for(block: Block, change: Callable[[Change | Jump], None], outlooks: Outlooks) -> list[QWidget]:
    if isinstance(block, Heading | Paragraph | Chapter | Banner | Caption | Opinion):
        return [label(block.text, bold=not isinstance(block, Paragraph))]
    if isinstance(block, Caution):
        return [caution_box(block)]
    if isinstance(block, Finding):
        return [finding_box(block)]
    if isinstance(block, ResultTable):
        return [*([label(block.title, bold=True)] if block.title else []), InlineTable(ResultModel(block))]
    if isinstance(block, Drawing):
        return [DrawingView(block, change)]
    if isinstance(block, Selector):
        return [SelectorView(block, change, outlooks)]
    from gui.plots.editable_view import EditableView  # these load pyqtgraph
    from gui.plots.view import FigureView

    return [EditableView(block, change, outlooks) if block.handles else FigureView(block)]


def _folded_widgets(
    blocks: Sequence[Block], change: Callable[[Change | Jump], None], outlooks: Outlooks, first_too: bool
) -> Iterator[QWidget]:
    """Of findings in a row only the first is whole, and all the cautions share a line."""
    cautions = [block for block in blocks if isinstance(block, Caution)]
    for before, block in zip([None, *blocks], blocks, strict=False):
        if isinstance(block, Finding):
            yield finding_box(block, folded=first_too or isinstance(before, Finding | Caution))
        elif not isinstance(block, Caution):
            yield from _widgets_for(block, change, outlooks)
        elif cautions:
            yield folded_cautions(cautions)
            cautions = []


def _fill(layout: QBoxLayout, widgets: Iterable[QWidget]) -> None:
    empty(layout)
    for widget in widgets:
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
        blocks = selector.build(index)
        _fill(self._content, (one for block in blocks for one in _widgets_for(block, self._change, self._outlooks)))


class BlockList(QScrollArea):
    change_asked = Signal(object)
    refolded = Signal()

    def __init__(self, on_paper: bool = True, folds: bool = False, across: bool = False) -> None:
        super().__init__()
        self._folds, self._across = folds, across
        self.blocks: Sequence[Block] = ()
        self._widgets: list[QWidget] = []
        self.outlooks = Outlooks()
        self._is_cut = False  # its first picture is not whole
        content = QWidget()
        self._layout = (QHBoxLayout if across else QVBoxLayout)(content)
        self._layout.setSpacing(4)
        self._layout.setContentsMargins(*[6 if on_paper else 0] * 4)
        if on_paper:
            content.setObjectName("paper")
            content.setStyleSheet(f"#paper {{ background: {theme.screen.base} }}")
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_blocks(self, blocks: Sequence[Block], all_folded: bool = False) -> None:
        self.blocks = blocks
        # A drawing's height follows its width, so a bar that comes and goes with the height can recurse without end.
        has_drawing, policies = any(isinstance(block, Drawing | Selector) for block in blocks), Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(policies.ScrollBarAlwaysOn if has_drawing else policies.ScrollBarAsNeeded)
        change, outlooks = self.change_asked.emit, self.outlooks
        whole = (widget for block in blocks for widget in _widgets_for(block, change, outlooks))
        self._widgets = list(_folded_widgets(blocks, change, outlooks, all_folded) if self._folds else whole)
        for fold in (widget for widget in self._widgets if isinstance(widget, Fold)):
            fold.summary.toggled.connect(self.refolded)
        self._fit_picture()
        if self._is_cut:
            self._make_room()
        _fill(self._layout, self._widgets)
        for widget in self._widgets if self._across else ():
            self._layout.setStretchFactor(widget, 1)
        self._layout.addStretch()

    def _make_room(self) -> None:
        """Above the picture only findings and cautions stay, and if need be the first finding folds too."""
        at = next(at for at, widget in enumerate(self._widgets) if hasattr(widget, "fit_height"))
        self._widgets[: at + 1] = sorted(self._widgets[: at + 1], key=lambda widget: isinstance(widget, QLabel))
        self._fit_picture()
        if self._is_cut and isinstance(first := self.blocks[0], Finding):
            self._widgets[0] = finding_box(first, folded=True)
            self._fit_picture()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_picture()

    def _fit_picture(self) -> None:
        """The first picture shrinks, within reason, until it is whole without scrolling."""
        margins = self._layout.contentsMargins()
        width = self.width() - margins.left() - margins.right() - self.verticalScrollBar().sizeHint().width()
        room = self.height() - margins.top() - margins.bottom()
        self._is_cut = False
        for widget in self._widgets if self._folds else ():
            if fit := getattr(widget, "fit_height", None):
                fit(room)
                self._is_cut = widget.height() > room
                return
            widget.ensurePolished()
            wanted = widget.heightForWidth(width) if widget.hasHeightForWidth() else widget.sizeHint().height()
            room -= min(max(wanted, widget.minimumHeight()), widget.maximumHeight()) + self._layout.spacing()

    def height_needed(self) -> int:
        for widget in self._widgets:
            widget.updateGeometry()
        wraps = self._layout.hasHeightForWidth()
        return self._layout.totalHeightForWidth(self.width()) if wraps else self._layout.totalSizeHint().height()
