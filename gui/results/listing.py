"""The items of a result, with a line that filters them."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.base.progress import Progress
from engine.presentation.blocks import ResultTable
from engine.tables.arranging import matching
from gui.filtering import FilterLine
from gui.results.table import Overview
from gui.tasks import Tasks


def _matching(table: ResultTable, words: str, progress: Progress) -> set[int]:
    return {*matching(table.length, lambda item: "|".join(one.text(item) for one in table.fields), words, progress)}


class Listing(QWidget):
    def __init__(self, overview: Overview, tasks: Tasks) -> None:
        super().__init__()
        self.overview, self._tasks = overview, tasks
        self.filter = FilterLine()
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.filter, 1)
        bar.addWidget(self.filter.count, 1)
        layout.setContentsMargins(2, 2, 2, 0)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(overview)
        self.setFocusProxy(overview)
        self.filter.textChanged.connect(self.refilter)

    def refilter(self) -> None:
        if words := self.filter.text().strip():
            self._tasks.start(self, T("Filtering"), partial(_matching, self.overview.rows.table, words), self._keep)
        else:
            self._tasks.cancel(self)
            self._keep(None)

    def _keep(self, items: set[int] | None) -> None:
        self.overview.keep_only(items)
        self.filter.show_hidden(0 if items is None else self.overview.rows.table.length - len(items))
