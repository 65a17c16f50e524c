"""Shows how a file's tables, columns and units were recognised, and lets the user correct that."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from engine.base.i18n import T, joined, tr
from engine.base.problems import LEVEL_NAMES
from engine.base.progress import Progress
from engine.importing.importer import Reading
from engine.sheets.arrangement import likely_header
from engine.sheets.corrections import LEFT_OUT, Correction, Corrections, signature
from engine.sheets.finder import Block, header_columns
from engine.sheets.sheet import Sheet
from engine.tables.columns import Column, NumberColumn
from gui.tasks import Tasks
from gui.widgets import label, ok_and_cancel

_SAMPLES, _MAX_COLUMNS, _MAX_LINES = 3, 120, 200
_TEXT = Column("", "")
HEADER, VALUES, READ_AS, UNIT = range(4)


@dataclass(frozen=True)
class _Place:
    sheet: Sheet
    top: int
    block: Block | None

    @property
    def signature(self) -> str:
        return signature(self.sheet.rows[self.top])


class ImportPreview(QDialog):
    def __init__(
        self,
        name: str,
        reading: Reading,
        corrections: Corrections,
        reread: Callable[[Corrections, Progress], Reading],
        tasks: Tasks,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.reading, self.corrections, self._reread, self._tasks = reading, dict(corrections), reread, tasks
        self._places: list[_Place] = []
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(str(joined((T("Import"), name, reading.method.report_title), " · ")))
        self.resize(min(900, parent.width() - 20), min(600, parent.height() - 40))
        self.place, self.header_row, self.table = QComboBox(), QSpinBox(), QComboBox()
        self.columns, self.outcome = QTableWidget(0, 4), QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.columns.setHorizontalHeaderLabels(
            [tr("Header in the file"), tr("First values"), tr("Read as"), tr("Unit in the file")]
        )
        self.columns.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.columns.setTabKeyNavigation(False)
        self.columns.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for index, width in enumerate((220, 230, 260, 110)):
            self.columns.setColumnWidth(index, width)
        self.header_row.setKeyboardTracking(False)
        self.remember = QCheckBox(tr("Remember my corrections for the next sheet with this header"))
        self.remember.setChecked(True)
        self.buttons = ok_and_cancel(self)
        self.buttons.addButton(QDialogButtonBox.StandardButton.Reset).clicked.connect(self._forget)
        self._lay_out()
        self.finished.connect(lambda: tasks.cancel(self))
        self.place.activated.connect(self._show_place)
        self.table.activated.connect(self._choose_table)
        self.header_row.valueChanged.connect(self._move_header)
        self._show(reading)

    def _lay_out(self) -> None:
        choices, layout = QHBoxLayout(), QVBoxLayout(self)
        for words, widget in (
            (T("Table in the file"), self.place),
            (T("Header row"), self.header_row),
            (T("Read as"), self.table),
        ):
            widget.setAccessibleName(str(words))
            caption = label(words)
            caption.setWordWrap(False)
            caption.setMinimumWidth(caption.sizeHint().width())
            choices.addWidget(caption)
            choices.addWidget(widget, int(widget is not self.header_row))
        layout.addLayout(choices)
        layout.addWidget(self.columns, 5)
        layout.addWidget(self.outcome, 2)
        layout.addWidget(self.remember)
        layout.addWidget(self.buttons)

    @property
    def _current(self) -> _Place:
        return self._places[self.place.currentIndex()]

    def _show(self, reading: Reading) -> None:
        before = (self._current.sheet.name, self._current.top) if self._places else None
        self.reading, used = reading, {block.sheet.name for block in reading.blocks}
        self._places = [_Place(block.sheet, block.top, block) for block in reading.blocks]
        self._places += [
            _Place(s, likely_header(s) or 0, None) for s in reading.sheets if s.rows and s.name not in used
        ]
        self.place.clear()
        for place in self._places:
            title = place.block.spec.title if place.block else T("not read")
            self.place.addItem(f"{place.sheet.name}!{place.sheet.address(place.top, 0)} → {title}")
        keys = [(place.sheet.name, place.top) for place in self._places]
        self.place.setCurrentIndex(keys.index(before) if before in keys else 0)
        tables = reading.imported.tables if reading.imported else {}
        lines = [
            T("{table} will be replaced; rows: {count}.", table=spec.title, count=len(tables[spec.key]))
            for spec in reading.specs
            if spec.key in tables and not spec.form_heading
        ]
        if reading.bad_cells:
            lines.insert(
                0,
                T(
                    "Cells that are empty or cannot be read: {count}. They will be marked for you to mend.",
                    count=reading.bad_cells,
                ),
            )
        worst_first = sorted(reading.problems, key=lambda problem: -problem.level)[:_MAX_LINES]
        lines += [joined((LEVEL_NAMES[problem.level], problem.description), ": ") for problem in worst_first]
        self.outcome.setPlainText("\n".join(map(str, lines)))
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(reading.imported is not None)
        if self._places:
            self._show_place()

    def _show_place(self) -> None:
        place = self._current
        self.header_row.blockSignals(True)
        self.header_row.setRange(1, len(place.sheet.rows))
        self.header_row.setValue(place.top + 1)
        self.header_row.blockSignals(False)
        self.table.clear()
        self.table.addItem(tr("leave out"), LEFT_OUT)
        for spec in self.reading.specs:
            self.table.addItem(str(spec.title), spec.key)
        self.table.setCurrentIndex(max(0, self.table.findData(place.block.spec.key if place.block else LEFT_OUT)))
        first = place.block.body.start if place.block else place.top + 1
        rows = range(place.top, min(first + _SAMPLES, len(place.sheet.rows)))
        width = min(max(len(place.sheet.rows[row]) for row in rows), _MAX_COLUMNS)
        indices = [index for index in range(width) if any(place.sheet.cell(row, index) is not None for row in rows)]
        self.columns.setRowCount(0)
        self.columns.setRowCount(len(indices))
        self.columns.setVerticalHeaderLabels([place.sheet.address(place.top, index) for index in indices])
        for line, index in enumerate(indices):
            texts = [" ".join(str(_TEXT.accept(place.sheet.cell(row, index)) or "").split()) for row in rows]
            self.columns.setItem(line, HEADER, QTableWidgetItem(" ".join(texts[: first - place.top]).strip()))
            self.columns.setItem(line, VALUES, QTableWidgetItem(" | ".join(texts[first - place.top :])))
            if place.block and place.block.spec.key != LEFT_OUT:
                self._offer_column(place.block, line, index)
        cells = (self.columns.cellWidget(line, column) for line in range(len(indices)) for column in (READ_AS, UNIT))
        for earlier, later in pairwise([self.table, *filter(None, cells), self.outcome]):
            self.setTabOrder(earlier, later)

    def _offer_column(self, block: Block, line: int, index: int) -> None:
        match = next((match for match in block.matches if match.index == index), None)
        choice, unit = QComboBox(), QLineEdit((match and match.heading.unit) or "")
        by_header = block.spec in self.reading.method.layouts.other_tables
        choice.addItem(tr("as its header says") if by_header else tr("keep, but do not assess"), None)
        choice.addItem(tr("leave out"), LEFT_OUT)
        for column in header_columns(block.spec):
            choice.addItem(str(column.title), column.key)
        choice.setCurrentIndex(
            max(0, choice.findData(match.column.key if match else LEFT_OUT if index in block.left_out else None))
        )
        unit.setEnabled(match is not None and isinstance(match.column, NumberColumn))
        if match and match.column.unit:
            unit.setPlaceholderText(tr("{unit} assumed", unit=match.column.unit))
        choice.activated.connect(partial(self._correct_column, index, choice, unit))
        unit.editingFinished.connect(lambda: unit.isModified() and self._correct_column(index, choice, unit))
        self.columns.setCellWidget(line, READ_AS, choice)
        self.columns.setCellWidget(line, UNIT, unit)

    def _correct_column(self, index: int, choice: QComboBox, unit: QLineEdit, *_: object) -> bool:
        unit.setModified(False)
        correction = self.corrections.get(self._current.signature) or Correction(self.table.currentData())
        # No column has this key, so the cells are only kept.
        chosen = ("?" if choice.currentData() is None else choice.currentData(), unit.text().strip())
        self._correct(replace(correction, columns={**correction.columns, index: chosen}))
        return True

    def _choose_table(self) -> None:
        self._correct(Correction(self.table.currentData()))

    def _move_header(self, number: int) -> None:
        old = self._current
        self.corrections.pop(old.signature, None)
        self._places[self.place.currentIndex()] = _Place(old.sheet, number - 1, None)
        if old.block:
            self._correct(Correction(old.block.spec.key))
        else:
            self._show_place()

    def _forget(self) -> None:
        self.corrections = {
            key: one for key, one in self.corrections.items() if key not in {p.signature for p in self._places}
        }
        self._read_again()

    def _correct(self, correction: Correction) -> None:
        if self._current.signature:
            self.corrections[self._current.signature] = correction
            self._read_again()

    def _read_again(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(False)
        self._tasks.start(self, T("Importing"), partial(self._reread, dict(self.corrections)), self._show)

    def accept(self) -> None:
        if self.reading.imported and not self._tasks.is_running(self):
            super().accept()
