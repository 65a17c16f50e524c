"""A face's time line, from which an entry is corrected and a notice is printed again."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from engine.base.i18n import T
from engine.presentation.blocks import ResultTable
from engine.project.journal import Record
from engine.reports.daily.timeline import Event, timeline_table
from gui.results.table import ResultModel, ResultView
from gui.widgets import button, label, make_current


class _Lines(ResultView):
    def fit_columns(self) -> None:
        """The last column takes what the others leave."""
        table, measure = self.rows.table, self.fontMetrics().horizontalAdvance
        for index, field in enumerate(table.fields[:-1]):
            texts = (str(field.title), *map(field.text, range(min(table.length, 60))))
            self.setColumnWidth(index, min(max(map(measure, texts)) + 20, 200))
        self.horizontalHeader().setStretchLastSection(True)


class RecordView(QWidget):
    def __init__(
        self,
        correct: Callable[[int], None],
        reprint: Callable[[Record], None],
        show_photos: Callable[[Sequence[str]], None],
    ) -> None:
        super().__init__()
        self.events: Sequence[Event] = ()
        self.lines, self._whole = _Lines(ResultModel(ResultTable("", [], 0))), label()
        self.lines.setWordWrap(False)
        self.lines.setSelectionBehavior(self.lines.SelectionBehavior.SelectRows)
        self.lines.setSelectionMode(self.lines.SelectionMode.SingleSelection)
        self._whole.setMaximumHeight(5 * self.fontMetrics().lineSpacing())
        self._correct, self._reprint = correct, reprint
        self._correcting, self._reprinting = (
            button(name, self._open) for name in (T("Correct the entry…"), T("Reprint the notice…"))
        )
        self.photos = button(T("Photographs…"), lambda: show_photos(self._chosen().photos))
        layout, bar = QVBoxLayout(self), QHBoxLayout()
        for one in (self._correcting, self._reprinting, self.photos):
            bar.addWidget(one)
        bar.addStretch()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.lines, 1)
        layout.addWidget(self._whole)
        layout.addLayout(bar)
        self.setFocusProxy(self.lines)
        self.lines.activated.connect(self._open)
        self.lines.selectionModel().currentRowChanged.connect(self._follow)

    def show_events(self, events: Sequence[Event]) -> None:
        self.events = events
        self.lines.rows.show(timeline_table(events), range(len(events)))
        self.lines.fit_columns()
        make_current(self.lines, self.lines.rows.index(0, 0))
        self._follow(self.lines.currentIndex())

    def _chosen(self) -> Event:
        return self.events[self.lines.currentIndex().row()]

    def _follow(self, index: QModelIndex) -> None:
        event = self.events[index.row()] if index.isValid() else None
        self._whole.setText(str(event.tell()) if event else "")
        self._correcting.setEnabled(bool(event and event.entry is not None))
        self._reprinting.setEnabled(bool(event and event.notice))
        self.photos.setEnabled(bool(event and event.photos))

    def _open(self) -> None:
        if (event := self._chosen()).notice:
            self._reprint(event.notice)
        elif event.entry is not None:
            self._correct(event.entry)
