"""The head of the import preview: where each file's tables will go, and how."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from engine.base.i18n import T, tr
from engine.base.problems import Level
from engine.importing.placing import Mode
from engine.importing.plan import Part
from gui import theme
from gui.commands.import_choice import Choice
from gui.widgets import tooltip

FILE, TAB, HOW, OUTCOME = range(4)
_MODES = {Mode.ADD: T("add and update"), Mode.REPLACE: T("replace"), Mode.LEAVE: T("leave out")}
_MAX_SHOWN = 6


class PartsTable(QTableWidget):
    mode_chosen = Signal(object, object)  # a part, and its mode

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._parts: Sequence[Part] = ()
        self.setHorizontalHeaderLabels([tr("File"), tr("Goes to"), tr("How"), tr("What happens")])
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWordWrap(False)
        for index, width in enumerate((200, 200, 130)):
            self.setColumnWidth(index, width)

    def choice(self, row: int) -> Choice:
        """A row keeps its box, and so the keyboard's focus."""
        if not isinstance(box := self.cellWidget(row, HOW), Choice):
            box = Choice()
            box.setAccessibleName(tr("How"))
            box.activated.connect(partial(self._choose, row))
            self.setCellWidget(row, HOW, box)
        return box

    def _choose(self, row: int, index: int) -> None:
        self.mode_chosen.emit(self._parts[row], self._parts[row].offered[index])

    def show_parts(self, parts: Sequence[Part]) -> None:
        self._parts = parts
        self.setRowCount(max(self.rowCount(), len(parts)))
        for row in range(self.rowCount()):  # a spare row is only hidden, since its box may be in use
            self.setRowHidden(row, row >= len(parts))
            self.choice(row).setEnabled(row < len(parts) and bool(parts[row].offered))
        for row, part in enumerate(parts):
            for column, words in ((FILE, part.file), (TAB, part.topic.question), (OUTCOME, part.outcome)):
                item = QTableWidgetItem(str(words))
                item.setToolTip(tooltip(words) or "")
                item.setBackground(
                    QColor(theme.screen.level_fills[Level.WARNING] if part.mode is Mode.LEAVE else theme.screen.base)
                )
                self.setItem(row, column, item)
            options = [(str(_MODES[mode]), mode.name) for mode in part.offered]
            self.choice(row).offer(options, part.offered.index(part.mode) if part.offered else -1)
        rows = min(len(parts), _MAX_SHOWN) * self.verticalHeader().defaultSectionSize()
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2 * self.frameWidth())
