"""The answer, and the pages on the selected item. It keeps the list of items too, which stands among the inputs."""

import importlib
from bisect import bisect_right
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QTabBar, QToolButton, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.methods.common.method import Result, item_at
from engine.presentation.blocks import Block, Page
from gui.results.blocks import BlockList
from gui.results.listing import Listing
from gui.results.table import Overview
from gui.tasks import Tasks


def _built(page: Page, progress: Progress) -> Sequence[Block]:
    importlib.import_module("gui.plots.view")  # pyqtgraph is slow to load, and here that stalls nothing
    return page.build(progress)


class ResultPanel(QWidget):
    row_chosen = Signal(int)  # of the main input table

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._tasks = tasks
        self._result: Result | None = None
        self._pages: Sequence[Page] = ()
        self._wanted_page = ""
        self.conclusion, self.overview = BlockList(on_paper=False, folds=True), Overview()
        self.listing = Listing(self.overview, tasks)
        self.page_bar, self.page = QTabBar(), BlockList(folds=True)
        self.overview.setAccessibleName(tr("Results"))
        self.page_bar.setExpanding(False)
        detail = QWidget()
        detail_layout = QVBoxLayout(detail)
        detail_layout.setContentsMargins(0, 0, 0, 0)
        detail_layout.setSpacing(0)
        self.enlarge_button, bar = QToolButton(), QHBoxLayout()
        self.enlarge_button.setText("↕")
        self.enlarge_button.setToolTip(tr("Enlarge or restore the result page"))
        bar.addWidget(self.page_bar, 1)
        bar.addWidget(self.enlarge_button)
        detail_layout.addLayout(bar)
        detail_layout.addWidget(self.page)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.conclusion)
        layout.addWidget(detail, 1)
        self.conclusion.refolded.connect(self._fit_conclusion)
        self.overview.chosen.connect(self._choose)
        self.page_bar.currentChanged.connect(self._build_page)

    def show_result(self, result: Result, row: int | None, wanted: int | None = None) -> None:
        """Selects the wanted item, or that of the given input row, or else the worst."""
        self._result = result
        self._show_conclusion(result.conclusion())
        if row is None or not result.input_rows():
            item = result.worst_item()
        else:  # from a blank row, the item above it: the one that has just been typed
            item = max(bisect_right(result.input_rows(), row) - 1, 0)
        self.overview.show_table(result.overview(), item if wanted is None else wanted)
        self.listing.refilter()
        if wanted is None:
            self._list_pages()
        else:
            self._choose(wanted)

    def show_row(self, row: int) -> None:
        if self._result and (item := item_at(self._result.input_rows(), row)) is not None:
            self.overview.select(item)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_conclusion(self.conclusion.blocks)

    @property
    def _room_for_conclusion(self) -> int:
        return self.height() * 9 // 20

    def _show_conclusion(self, blocks: Sequence[Block]) -> None:
        """Where room is short every part is folded, so that a stop or a caution is not pushed out of sight."""
        self.conclusion.resize(self.width(), self.conclusion.height())
        self.conclusion.show_blocks(blocks)
        if len(blocks) > 1 and self.conclusion.height_needed() > self._room_for_conclusion:
            self.conclusion.show_blocks(blocks, all_folded=True)
        self._fit_conclusion()

    def _fit_conclusion(self) -> None:
        self.conclusion.setFixedHeight(max(0, min(self.conclusion.height_needed(), self._room_for_conclusion)))

    def _choose(self, item: int) -> None:
        self._list_pages()
        if self._result and item < len(self._result.input_rows()):
            self.row_chosen.emit(self._result.input_rows()[item])

    def _list_pages(self) -> None:
        assert self._result
        self._pages = self._result.pages(self.overview.item)
        titles = [str(page.title) for page in self._pages]
        if titles != [self.page_bar.tabText(index) for index in range(self.page_bar.count())]:
            self.page_bar.blockSignals(True)
            while self.page_bar.count():
                self.page_bar.removeTab(0)
            for title in titles:
                self.page_bar.addTab(title)
            self.page_bar.setCurrentIndex(titles.index(self._wanted_page) if self._wanted_page in titles else 0)
            self.page_bar.blockSignals(False)
        self._build_page()

    def _build_page(self) -> None:
        page = self._pages[self.page_bar.currentIndex()]
        if len(self._pages) > 1:
            self._wanted_page = str(page.title)
        self._tasks.start(self, T("Preparing the page"), partial(_built, page), self._show_page)
        # The last item's page must not stand under this one's name, even if the work is cancelled.
        self.page.viewport().hide()

    def _show_page(self, blocks: Sequence[Block]) -> None:
        self.page.viewport().show()
        self.page.show_blocks(blocks)
