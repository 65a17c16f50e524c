"""One row of a wide table as a form, with each column's choices and help in view."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QScrollArea, QVBoxLayout, QWidget

from engine.base.i18n import T, Words, joined
from engine.tables.grid import Grid
from gui.fields import Fields
from gui.widgets import ok_and_cancel

_MOST_CHOICES_SHOWN = 8


class RowForm(QDialog):
    """As in the table, whatever is typed is kept, and is marked there if it is wrong."""

    def __init__(self, grid: Grid, row: int, name: Words, parent: QWidget) -> None:
        super().__init__(parent)
        row = grid.table_row(row)
        self.setWindowTitle(str(joined((T("{table}, row {row}", table=grid.spec.title, row=row + 1), name), ": ")))
        columns = [column for column in grid.columns if not grid.is_locked(column)]
        self.fields = Fields(columns)
        self._before = self.fields.texts_of({column.key: grid.stored(row, column) for column in columns})
        self.fields.fill(self._before)
        for column in columns:
            choices = column.options() if len(column.options()) <= _MOST_CHOICES_SHOWN else []
            self.fields.explain(column.key, joined(choices, " · ") if choices else column.help)
        scroll, layout = QScrollArea(), QVBoxLayout(self)
        scroll.setWidget(self.fields)
        scroll.setWidgetResizable(True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout.addWidget(scroll)
        layout.addWidget(ok_and_cancel(self))
        self.fields.focus(columns[0].key)
        self.resize(720, parent.window().height() - 60)

    def changes(self) -> dict[str, str]:
        return {key: text for key, text in self.fields.typed().items() if text != self._before[key]}
