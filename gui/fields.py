"""A form whose fields are a table's columns."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from engine.base.i18n import Words, joined
from engine.base.problems import Level, Problem
from engine.tables.columns import Cell, Column
from gui import theme
from gui.widgets import label, tooltip

_EXPLAINED_WIDTH = 400  # a form's least height is worked out at its least width


class _Choices(QComboBox):
    """Neither a turn of the wheel nor a guess at a half-typed word may put in a milder value."""

    def __init__(self, options: Sequence[str]) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=20)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCompleter(None)  # type: ignore[arg-type]
        self.addItems(["", *options])

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Fields(QWidget):
    edited = Signal()

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = {column.key: column for column in columns}
        self.lines: dict[str, QLineEdit] = {}
        self._widgets: dict[str, QWidget] = {}
        self._faulty: list[str] = []
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setVerticalSpacing(3)
        for column in columns:
            widget = _Choices(column.options()) if column.has_options else QLineEdit()
            line = widget if isinstance(widget, QLineEdit) else widget.lineEdit()
            assert line
            self._widgets[column.key], self.lines[column.key] = widget, line
            widget.setToolTip(tooltip(column.help) or "")
            widget.setAccessibleName(str(column.title))
            line.textChanged.connect(self.edited)
            self._layout.addRow(str(column.title), widget)

    def texts_of(self, cells: Mapping[str, Cell]) -> dict[str, str]:
        return {key: str(column.words(cells.get(key))) for key, column in self.columns.items()}

    def fill(self, texts: Mapping[str, str]) -> None:
        """A field that already says so is left alone, with its caret."""
        self.blockSignals(True)
        for key, line in self.lines.items():
            if line.text() != (text := texts.get(key, "")):
                if isinstance(box := self._widgets[key], QComboBox):
                    box.setCurrentIndex(max(box.findText(text), 0))  # where the arrow keys start from
                line.setText(text)
        self.blockSignals(False)

    def typed(self) -> dict[str, str]:
        return {key: line.text() for key, line in self.lines.items()}

    def show_field(self, key: str, shown: bool) -> None:
        self._layout.setRowVisible(self._widgets[key], shown)

    def explain(self, key: str, words: Words) -> None:
        """In a line under the field."""
        if str(words):
            row = self._layout.getWidgetPosition(self._widgets[key])[0]  # type: ignore[index]
            line = label(words, colour=theme.screen.faint_ink)
            line.setMinimumWidth(_EXPLAINED_WIDTH)
            self._layout.insertRow(row + 1, "", line)

    def focus(self, key: str) -> None:
        self._widgets[key].setFocus()
        self.lines[key].selectAll()

    def mark(self, problems: Sequence[Problem]) -> Words:
        """Colours the fields and goes to the first. Gives what is wrong, in words."""
        for key in self._faulty:
            self.lines[key].setStyleSheet("")
        self._faulty = [key for key in self.lines if any(one.column == key for one in problems)]
        for key in self._faulty:
            self.show_field(key, True)
            self.lines[key].setStyleSheet(f"background: {theme.screen.level_fills[Level.ERROR]}")
        if self._faulty:
            self.focus(self._faulty[0])
        return joined((one.message for one in problems), "\n")
