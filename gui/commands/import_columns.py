"""The middle of the import preview: a line for each column of a sheet, with what it is read as and its unit."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from engine.base.i18n import tr
from engine.base.problems import Level
from engine.sheets.blocks import Block, header_columns
from engine.sheets.corrections import LEFT_OUT, ONLY_KEPT, Correction
from engine.sheets.sheet import Sheet
from engine.tables.columns import Column, Heading, NumberColumn
from gui.commands.import_choice import Choice, Options, position

HEADER, VALUES, READ_AS, UNIT = range(4)
_SAMPLES, _MAX_COLUMNS = 3, 120
_TEXT = Column("", "")


@dataclass
class _Line:
    choice: Choice
    unit: QLineEdit
    index: int = -1  # the sheet's column


def _options(block: Block, by_header: bool) -> Options:
    return [
        (tr("as its header says") if by_header else tr("keep, but do not assess"), ONLY_KEPT),
        (tr("leave out"), LEFT_OUT),
        *((str(column.title), column.key) for column in header_columns(block.spec)),
    ]


class ColumnsTable(QTableWidget):
    """A spare line is hidden and never removed, since its widgets may be handling a key or showing a list."""

    corrected = Signal(int, str, str)  # the sheet's column, our column's key, and the unit

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._lines: list[_Line] = []
        self._place: Hashable = None
        self.setHorizontalHeaderLabels(
            [tr("Header in the file"), tr("First values"), tr("Read as"), tr("Unit in the file")]
        )
        self.horizontalHeader().setStretchLastSection(True)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for index, width in enumerate((220, 230, 260, 110)):
            self.setColumnWidth(index, width)

    @property
    def fields(self) -> list[QWidget]:
        return [widget for line in self._lines for widget in (line.choice, line.unit)]

    def show_cells(self, place: Hashable, sheet: Sheet, top: int, first: int) -> None:
        """The header runs from `top` to the row before `first`. What is being typed stays while `place` does."""
        rows = range(top, min(first + _SAMPLES, len(sheet.rows)))
        width = min(max(len(sheet.rows[row]) for row in rows), _MAX_COLUMNS)
        indices = [index for index in range(width) if any(sheet.cell(row, index) is not None for row in rows)]
        while len(self._lines) < len(indices):
            self._add_line()
        for number, line in enumerate(self._lines):
            index = indices[number] if number < len(indices) else -1
            if (place, index) != (self._place, line.index):
                line.index = index
                line.unit.setModified(False)
                line.choice.hidePopup()
            self.setRowHidden(number, index < 0)
            if index >= 0:
                texts = [" ".join(str(_TEXT.accept(sheet.cell(row, index)) or "").split()) for row in rows]
                self.setItem(number, HEADER, QTableWidgetItem(" ".join(texts[: first - top]).strip()))
                self.setItem(number, VALUES, QTableWidgetItem(" | ".join(texts[first - top :])))
        self.setVerticalHeaderLabels([sheet.address(top, index) for index in indices])
        if place != self._place:
            self._place = place
            self.scrollToTop()

    def show_reading(self, block: Block | None, correction: Correction | None, by_header: bool) -> None:
        options = _options(block, by_header) if block and block.spec.key != LEFT_OUT else []
        matches = {match.index: match for match in block.matches} if block else {}
        corrected = correction.columns if correction else {}
        for line in self._lines:
            match, offered = matches.get(line.index), options if line.index >= 0 else []
            # A column that is not read keeps its unit, or stepping through the choices would lose the header's.
            key, unit = corrected.get(line.index, (ONLY_KEPT, ""))
            if match:
                key, unit = match.column.key, match.heading.unit or ""
            takes_unit = match is not None and isinstance(match.column, NumberColumn)
            if not (takes_unit and line.unit.isModified()) and line.unit.text() != unit:
                line.unit.setText(unit)
            if not takes_unit:
                line.unit.setModified(False)
                if line.unit.hasFocus():
                    line.choice.setFocus()
            line.unit.setEnabled(takes_unit)
            line.unit.setPlaceholderText(_assumed_unit(match.column) if match else "")
            line.choice.offer(offered, position(offered, key) if offered else -1)
            line.choice.setEnabled(bool(offered))

    def finish_typing(self) -> None:
        for line in self._lines:
            self._enter_unit(line)

    def _add_line(self) -> None:
        number, line = len(self._lines), _Line(Choice(), QLineEdit())
        self._lines.append(line)
        self.setRowCount(number + 1)
        for column, widget, name in ((READ_AS, line.choice, tr("Read as")), (UNIT, line.unit, tr("Unit in the file"))):
            widget.setAccessibleName(name)
            self.setCellWidget(number, column, widget)
        line.choice.activated.connect(partial(self._correct, line))
        line.unit.editingFinished.connect(partial(self._enter_unit, line))

    def _enter_unit(self, line: _Line) -> None:
        if line.unit.isModified():
            self._correct(line)

    def _correct(self, line: _Line, *_: object) -> None:
        line.unit.setModified(False)
        self.corrected.emit(line.index, line.choice.currentData(), line.unit.text().strip())


def _assumed_unit(column: Column) -> str:
    fault = column.heading_fault(Heading())
    return tr("{unit} assumed", unit=column.unit) if fault and fault[1] is Level.WARNING else ""
