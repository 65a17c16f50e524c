"""One row of a wide table as a form, with each column's choices and help in view."""

from PySide6.QtWidgets import QDialog, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import joined, tr
from engine.tables.grid import Area, Grid
from engine.tables.table import Table
from gui.fields import Fields
from gui.widgets import ok_and_cancel

_MOST_CHOICES_SHOWN = 8


class RowForm(QDialog):
    """As in the table, whatever is typed is kept, and is marked there if it is wrong."""

    def __init__(self, grid: Grid, row: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("{table}, row {row}", table=grid.spec.title, row=row + 1))
        self._row, self.fields = row, Fields(grid.columns)
        self._before = {column.key: grid.text(row, at) for at, column in enumerate(grid.columns)}
        self.fields.fill(self._before)
        for column in grid.columns:
            choices = column.options() if len(column.options()) <= _MOST_CHOICES_SHOWN else []
            self.fields.explain(column.key, joined(choices, " · ") if choices else column.help)
        scroll, layout = QScrollArea(), QVBoxLayout(self)
        scroll.setWidget(self.fields)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        layout.addWidget(scroll)
        layout.addWidget(ok_and_cancel(self))
        self.resize(720, parent.window().height() - 60)

    def applied_to(self, grid: Grid) -> Table:
        """Only the fields that were changed."""
        typed = self.fields.typed()
        for key in (key for key, text in typed.items() if text != self._before[key]):
            at = grid.place_of(self._row, key)[1]
            grid = Grid(grid.spec, grid.filled([Area(range(self._row, self._row + 1), range(at, at + 1))], typed[key]))
        return grid.table
