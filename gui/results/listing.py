"""The items of a result, with a line that filters them."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from engine.base.i18n import T, tr
from engine.base.progress import Progress
from engine.presentation.blocks import ResultTable
from gui.results.table import Overview
from gui.tasks import Tasks
from gui.widgets import label


def _matching(table: ResultTable, words: Sequence[str], progress: Progress) -> set[int]:
    def matches(item: int) -> bool:
        text = " ".join(field.text(item) for field in table.fields).casefold()
        return all(word in text for word in words)

    return set(filter(matches, progress.track(range(table.length), table.length)))


class Listing(QWidget):
    def __init__(self, overview: Overview, tasks: Tasks) -> None:
        super().__init__()
        self.overview, self._tasks = overview, tasks
        self.filter, self.count = QLineEdit(clearButtonEnabled=True), label(bold=True)
        self.filter.setPlaceholderText(tr("Show only rows with these words"))
        self.filter.setAccessibleName(self.filter.placeholderText())
        self.count.setWordWrap(False)
        bar, layout = QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.filter, 1)
        bar.addWidget(self.count, 1)
        layout.setContentsMargins(2, 2, 2, 0)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(overview)
        self.setFocusProxy(overview)
        self.filter.textChanged.connect(self.refilter)

    def refilter(self) -> None:
        if words := self.filter.text().casefold().split():
            self._tasks.start(self, T("Filtering"), partial(_matching, self.overview.rows.table, words), self._keep)
        else:
            self._tasks.cancel(self)
            self._keep(None)

    def _keep(self, items: set[int] | None) -> None:
        self.overview.keep_only(items)
        hidden = 0 if items is None else self.overview.rows.table.length - len(items)
        self.count.setText(tr("Rows that the filter hides: {count}", count=hidden) if hidden else "")
